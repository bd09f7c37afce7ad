"""Declaring a table's columns, and finding them in a header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

from unhas_pipeline.inputs.cells import moments, units, words
from unhas_pipeline.inputs.formats.grids import Cell, GridRow, cell_at
from unhas_pipeline.inputs.formats.text import folded

_NAMES_A_PERSON = re.compile(r"(passenger|person|travell?er)(?!s)", re.IGNORECASE)
"""Such a heading is no misspelt count: it belongs to a list with a row for each passenger."""
_NO_LENGTH = re.compile(r"elev|alt|width|largeur", re.IGNORECASE)
_MOMENTS = (moments.day, moments.time_of_day, moments.deadline, moments.stamp, moments.time_stamp)
_LONGEST_HEADING, _NEAR = 100, 0.85
_BY_NAME, _BY_OTHER_HEADING, _WITH_AFFIX, _BY_FALLBACK = range(4)
"""How well a heading fits a column, best first."""


@dataclass(frozen=True)
class Column:
    """A column: how it may be headed, how it is read, and what its values must satisfy."""

    name: str
    other_headings: str = ""
    """Set apart by commas. Case, spaces and punctuation do not count."""
    read: words.Reader = words.text
    required: bool = True
    """Whether the header must have it."""
    blank_allowed: bool = False
    """Whether a required column may have empty cells. An optional one always may."""
    blank_means_all: bool = False
    """If so, a sign for nothing such as n/a is not taken for an empty cell."""
    span: tuple[float, float] | None = None
    unique: bool = False
    totalled: bool = False
    """Whether a Total row is checked against its sum."""
    fallbacks: str = ""
    """Headings that count only where the header has none of the others; the earlier, the better."""
    unit: str = ""
    """The unit that its name stands for, in words."""
    vague: str = ""
    """Fallbacks that may mean something else, and count only if a cell below suits the column."""
    with_unit: str = ""
    """Vague headings that moreover need a unit."""

    @cached_property
    def headings(self) -> list[str]:
        """The column's name and its other headings, folded."""
        return [folded(name) for name in (self.name, *self.other_headings.split(",")) if name]

    @cached_property
    def ranks(self) -> dict[str, int]:
        """How well each of its headings and fallbacks fits."""
        spare = [*_each(self.fallbacks), *_each(self.vague), *_each(self.with_unit)]
        ranks = {name: _BY_FALLBACK + n for n, name in enumerate(spare)}
        return ranks | dict.fromkeys(self.headings, _BY_OTHER_HEADING)


def _each(headings: str) -> tuple[str, ...]:
    return tuple(folded(name) for name in headings.split(",") if name)


class Place(NamedTuple):
    """Where a column stands, and the unit or time zone that its heading gives."""

    position: int
    unit: str
    heading: str = ""


@dataclass(frozen=True)
class Header:
    """A row read as a header."""

    places: dict[str, Place]
    unknown: dict[int, str]
    """The headings that are no column's, by position."""
    faults: list[str]
    ignored: dict[int, str] = field(default_factory=dict)
    """The columns that are known to be of no use, such as those that a form adds by itself."""
    headings: list[str] = field(default_factory=list)
    """All headings as the file has them, where some were read under other names."""


class _Reading(NamedTuple):
    """A column that a heading may stand for, how well it fits, and the unit that it gives."""

    name: str
    rank: int
    unit: str


class _Match(NamedTuple):
    rank: int
    place: Place


def read_header(headings: Sequence[Cell], columns: Sequence[Column]) -> Header:
    """Match a row's cells to columns."""
    texts = {position: str(cell) for position, cell in enumerate(headings) if cell != ""}
    matches: dict[str, list[_Match]] = {}
    for position, heading in texts.items():
        if fit := next(_fits(heading, columns), None):
            matches.setdefault(fit.name, []).append(
                _Match(fit.rank, Place(position, fit.unit, heading))
            )
    places, faults = {}, []
    for name, found in matches.items():
        best = [match.place for match in found if match.rank == min(found).rank]
        places[name] = best[0]
        if len(best) > 1:
            both = " and ".join(repr(texts[place.position]) for place in best)
            faults.append(f"the columns {both} could each be {name}; rename or remove one")
    used = {place.position for place in places.values()}
    unknown = {position: text for position, text in texts.items() if position not in used}
    absent = [column for column in columns if column.name not in places]
    faults += filter(None, (_hint(heading, absent) for heading in unknown.values()))
    return Header(places, unknown, faults)


def unsuited(
    headings: Sequence[str], below: Sequence[GridRow], columns: Sequence[Column]
) -> set[int]:
    """The positions of the vague headings whose cells show that they mean something else."""
    aside = set()
    for column in (c for c in columns if c.vague or c.with_unit):
        vague = _each(column.vague) + _each(column.with_unit)
        for position, heading in enumerate(headings):
            if not any(word in folded(heading) for word in vague):
                continue
            fit = next(_fits(heading, columns), None)
            if fit and fit.name == column.name and fit.rank >= column.ranks[vague[0]]:
                filled = {cell_at(row, position) for row in below} - {""}
                lacks_unit = not fit.unit and folded(heading) in _each(column.with_unit)
                if lacks_unit or (filled and not any(_suits(column, c, fit.unit) for c in filled)):
                    aside.add(position)
    return aside


def _suits(column: Column, cell: Cell, unit: str) -> bool:
    try:
        value = column.read(cell, words.Conventions(decimal_mark=".", unit=unit))
    except ValueError:
        return False
    return not column.span or column.span[0] <= value <= column.span[1]


def _fits(heading: str, columns: Sequence[Column]) -> Iterator[_Reading]:
    """The columns that a heading may stand for, likeliest first."""
    if len(heading) > _LONGEST_HEADING:
        return
    whole, (outside, unit) = folded(heading), units.bracketed(heading)
    for name, given in ((whole, units.sign_in(heading)), (folded(outside), unit)):
        for column in sorted((c for c in columns if name in c.ranks), key=lambda c: c.ranks[name]):
            rank = _BY_NAME if whole == column.headings[0] else column.ranks[name]
            yield _Reading(column.name, rank, given)
    for pattern in (units.MEASURE, units.ZONE, units.WEIGHT):
        for name, affix in units.affixed(outside, pattern):
            for column in columns:
                if name in column.ranks and _affixes(column) is pattern and _has_unit(column):
                    yield _Reading(column.name, max(column.ranks[name], _WITH_AFFIX), affix + unit)


def is_moment(column: Column) -> bool:
    """Whether it holds dates or times, so that its heading may give a zone."""
    return column.read in _MOMENTS or column.name.endswith("_at")


def _has_unit(column: Column) -> bool:
    return bool(column.span) or is_moment(column)


def _affixes(column: Column) -> re.Pattern[str]:
    """The words that may give a column's unit or zone in a heading."""
    if is_moment(column):
        return units.ZONE
    return units.WEIGHT if column.unit.startswith("kilograms") else units.MEASURE


def _hint(heading: str, absent: Sequence[Column]) -> str | None:
    """What an unknown heading may be meant for. Following a hint never loses its unit."""
    if len(heading) > _LONGEST_HEADING or _NAMES_A_PERSON.match(heading):
        return None
    known = {spelling: column for column in absent for spelling in column.headings}
    for spelling in get_close_matches(folded(heading), list(known), n=1, cutoff=_NEAR):
        return _meant(heading, known[spelling])
    for column in absent:
        name, unit = units.split(heading, _affixes(column))
        if unit and _takes(column, unit):
            if len(name) > 5 and get_close_matches(name, column.headings, n=1, cutoff=_NEAR):
                return _meant(heading, column)
            if column.required and column.unit and not _NO_LENGTH.search(name):
                return f"if {heading!r} is meant for {column.name}, head it {_as(column, unit)}"
    return None


def _meant(heading: str, column: Column) -> str:
    _, unit = units.split(heading, _affixes(column))
    return f"the column {heading!r} is unknown; did you mean {_as(column, unit)}?"


def _takes(column: Column, unit: str) -> bool:
    """Whether a column's reader makes something of a unit."""
    if not column.span:
        return is_moment(column)
    try:
        column.read("60", words.Conventions(unit=unit))
    except ValueError:
        return False
    return True


def _as(column: Column, unit: str) -> str:
    """A heading to suggest."""
    if unit and _has_unit(column):
        return f"{column.other_headings.split(',')[0] if column.unit else column.name} ({unit})"
    return f"{column.name}, which is in {column.unit}" if column.unit else column.name
