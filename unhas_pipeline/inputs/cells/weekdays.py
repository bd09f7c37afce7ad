"""Reading days of the week, such as Mon/Thu, Mon-Fri or "du lundi au vendredi"."""

import re
from itertools import pairwise

from unhas_pipeline.inputs.cells.words import Conventions, text
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.formats.text import folded

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FRENCH = ("lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche")
_DAYS = {
    f"{name}s"[:length]: day
    for names in (WEEKDAYS, _FRENCH)
    for day, name in enumerate(names)
    for length in range(2, len(name) + 2)
} | {"weds": 2}
_RUNS = {
    "daily|all|alldays|everyday|touslesjours|tous|tlj|quotidien|77|7j7": range(7),
    "weekdays|ensemaine": range(5),
    "never|jamais": range(0),
    "weekends?": range(5, 7),
}
_THROUGH = re.compile(r"[-\u2013\u2014]|\b(?:to|through|thru|au|à|a)\b", re.IGNORECASE)
_FILLERS = ("and", "et", "on", "only", "every", "from", "du", "de", "le", "les")
_UNREADABLE = "is not days of the week such as Mon/Thu or Mon-Fri"


def weekdays(cell: Cell, conventions: Conventions) -> tuple[int, ...]:
    """The days in order, with 0 for Monday. Numbers are refused, as weeks start differently."""
    spelling = text(cell, conventions)
    for words, run in _RUNS.items():
        if re.fullmatch(words, folded(spelling)):
            return tuple(run)
    lists = [_listed(part) for part in _THROUGH.split(spelling)]
    days = {day for listed in lists for day in listed}
    if not any(len(listed) == 1 for listed in lists[1:-1]):  # Mon-Wed-Fri is a list
        for (*_, first), (last, *_) in pairwise(lists):
            days.update((first + step) % 7 for step in range((last - first) % 7))
    return tuple(sorted(days))


def _listed(part: str) -> list[int]:
    words = [word for word in map(folded, re.split(r"[\W_]+", part)) if word not in ("", *_FILLERS)]
    if not words or not _DAYS.keys() >= set(words):
        raise ValueError(_UNREADABLE)
    return [_DAYS[word] for word in words]
