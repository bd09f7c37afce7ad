"""Matching a booking desk's header to the columns, where the headings alone would mislead."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from unhas_pipeline.inputs.bookings.cargo import CARGO, PIECES
from unhas_pipeline.inputs.bookings.columns import ADULTS, BOOKING_COLUMNS
from unhas_pipeline.inputs.bookings.exports import translated
from unhas_pipeline.inputs.cells.words import Conventions, Reader
from unhas_pipeline.inputs.formats.grids import Cell, GridRow, cell_at
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.tables.columns import Column, Place, read_header, unsuited
from unhas_pipeline.inputs.tables.heading import Fit

NAME = re.compile(
    r"^(?!.*(org|agency|airport|project|file)).*(names?\b|\b(pr[ée])?noms?\b)"
    r"|^(passenger|passager|travell?er|voyageur|nombre)s?$",
    re.IGNORECASE,
)
SERIAL = re.compile(
    r"^(#|n[or°º]?\.?|s[/. ]*no?\.?|(serial|sr|sl|seq|row|line|item|ordre)\.?"
    r"( ?(no\.?|#|number))?)$",
    re.IGNORECASE,
)
_NUMBERED_COUNT = re.compile(r"(pax|passenger)s?[ _.]*#", re.IGNORECASE)
_SEAT = re.compile(r"(seat|siege)(no|nr|number)?")
_OTHER_QUANTITY = re.compile(r"kg|lb|weight|poids|%|cancel|annul|wait|attente|standby|no.?show")
_ROUTE_HEADINGS = (
    "route",
    "routing",
    "sector",
    "leg",
    "itinerary",
    "fromto",
    "trajet",
    "itineraire",
)
_BETWEEN_ENDS = re.compile(
    r"\s*(?:-+>|=>|[-\u2013\u2014\u2192>/,])\s*|\s+(?:to|vers|à)\s+|\s+", re.I
)
_VAGUE = {"date": ("date", "day"), "status": ("status", "statut", "etat")}
SURELY_SERIAL = 5
"""A column that counts 1, 2, 3 through this many rows has serial numbers."""


def fit_requests(
    given: Mapping[str, str],
    headings: list[str],
    below: Sequence[GridRow],
    columns: Sequence[Column],
) -> Fit:
    """Match the columns, after the setting `columns` and the presets have had their say."""
    known = {*_ROUTE_HEADINGS, *(heading for column in columns for heading in column.ranks)}
    ours = translated(headings, given, lambda text: folded(_unbracketed(text)) in known)
    fit = _fit([heading or "" for heading in ours], below, columns)
    fit.header.ignored.update({p: headings[p] for p, text in enumerate(ours) if text is None})
    fit.header.headings.extend(headings)
    return fit


def _fit(headings: list[str], below: Sequence[GridRow], columns: Sequence[Column]) -> Fit:
    """Match the columns, having set aside the headings that only seem to be theirs."""
    by_name = {column.name: column for column in columns}
    claims = {name: _claims(headings, column) for name, column in by_name.items()}
    aside = _vague(headings, claims) | _not_airports(below, claims, by_name)
    no_counts, notes = _not_counts(headings, below, claims["passengers"])
    aside |= no_counts | unsuited(headings, below, columns)
    kept = ["" if position in aside else heading for position, heading in enumerate(headings)]
    for position in set(claims["passengers"]) - aside:
        if not _OTHER_QUANTITY.search(kept[position].lower()):
            kept[position] = _unbracketed(kept[position])
    columns = [c for c in columns if c not in BOOKING_COLUMNS or read_header(kept, [c]).places]
    header = read_header(kept, [column for column in columns if column != PIECES])
    if CARGO.name in header.places:
        header = read_header(kept, columns)
        columns = [replace(c, blank_allowed=True) if c.totalled else c for c in columns]
        notes += _counts_of_what(kept, header.places)
    header.unknown.update({position: headings[position] for position in aside})
    routes = [p for p, heading in header.unknown.items() if folded(heading) in _ROUTE_HEADINGS]
    if not routes or header.places.keys() & {"origin", "destination"}:
        return Fit(header, columns, notes=notes)
    del header.unknown[routes[0]]
    ends = {"origin": 0, "destination": 1}
    header.places.update(dict.fromkeys(ends, Place(routes[0], "")))
    columns = [
        replace(c, read=_end(c.read, ends[c.name])) if c.name in ends else c for c in columns
    ]
    return Fit(header, columns, plain=False, notes=notes)


def _counts_of_what(headings: list[str], places: dict[str, Place]) -> list[str]:
    """Beside cargo, a Quantity could be that of its pieces."""
    heading = headings[places["passengers"].position] if "passengers" in places else ""
    if PIECES.name in places or folded(heading) not in ("count", "quantity", "qty", "nombre"):
        return []
    return [f"{heading!r} is read as passengers; if it counts the cargo, head it pieces"]


def _unbracketed(heading: str) -> str:
    return re.sub(r"(?<=.) ?[(\[].*[)\]]$", "", heading)


def _claims(headings: list[str], column: Column) -> list[int]:
    """The positions of the headings that could be a column's."""
    return [
        p for p, text in enumerate(headings) if text and folded(_unbracketed(text)) in column.ranks
    ]


def _vague(headings: list[str], claims: dict[str, list[int]]) -> set[int]:
    """Beside "Travel date", a plain "Date" is some other date, such as that of booking."""
    aside: set[int] = set()
    for name, words in _VAGUE.items():
        vague = {p for p in claims[name] if folded(_unbracketed(headings[p])) in words}
        aside |= vague if len(vague) < len(claims[name]) else set()
    return aside


def _not_airports(
    below: Sequence[GridRow], claims: dict[str, list[int]], columns: dict[str, Column]
) -> set[int]:
    """Columns such as Dep and Arr that hold times, or nothing beside a From and a To."""
    aside: set[int] = set()
    for name in ("origin", "destination"):
        read, rivals = columns[name].read, claims[name]
        filled = {p: {cell_at(row, p) for row in below} - {""} for p in rivals}
        timed = {p for p in rivals if filled[p] and all(_is_time(c, read) for c in filled[p])}
        others = [p for p in rivals if p not in timed]
        if len(others) > 1:
            others = [p for p in others if any(_reads(read, c) for c in filled[p])] or others
            others = others if any(filled[p] for p in others) else others[:1]
        aside |= set(rivals) - set(others)
    return aside


def _reads(read: Reader, cell: Cell) -> bool:
    try:
        read(cell, Conventions())
    except ValueError:
        return False
    return True


def _is_time(cell: Cell, airports: Reader) -> bool:
    return bool(re.match(r"\d\d?[:.h]\d\d", str(cell))) and not _reads(airports, cell)


def _not_counts(
    headings: list[str], below: Sequence[GridRow], claims: list[int]
) -> tuple[set[int], list[str]]:
    """Columns that seem to count passengers but hold their seats, names or serial numbers."""
    named = any(NAME.search(text) for p, text in enumerate(headings) if p not in claims)
    aside = {p for p, text in enumerate(headings) if named and _SEAT.fullmatch(folded(text))}
    notes = []
    for position in claims:
        heading = headings[position]
        words = [str(cell) for row in below if (cell := cell_at(row, position)) != ""]
        figures = [int(word) for word in words if word.isdecimal() and len(word) < 10]
        in_order = figures == list(range(1, len(figures) + 1))
        sure = in_order and len(figures) >= SURELY_SERIAL
        if _NUMBERED_COUNT.fullmatch(heading):
            serial = sure or (
                named and is_numbering(figures) and (1 in figures or len(figures) > 2)
            )
        else:
            serial = sure and named and not counts_adults(heading)
        if serial:
            aside.add(position)
            notes.append(f"{heading!r} numbers the rows, so it is not read as a count")
        elif NAME.search(heading) and _are_names(words):
            aside.add(position)
        elif in_order and len(figures) > 2 and not counts_adults(heading):
            notes.append(
                f"{heading!r} runs 1, 2, 3 as if it numbered the rows, but is read as a count"
            )
    return aside, notes


def counts_adults(heading: str) -> bool:
    """Whether a heading of the count leaves out the children, if there are any."""
    return folded(heading) in map(folded, ADULTS.split(","))


def _are_names(words: list[str]) -> bool:
    no_digits = not any(re.search(r"\d", word) for word in words)
    return no_digits and 2 * sum(bool(re.search(r"\w[ ,.]+\w", w)) for w in words) > len(words)


def is_numbering(figures: Sequence[int]) -> bool:
    """Whether figures number rows: shuffled, with a few gaps, or starting again at 1."""
    if len(figures) < 2:
        return False
    steps = [after - before for before, after in pairwise(figures) if after != 1]
    rising = all(step > 0 for step in steps) and 2 * steps.count(1) >= max(len(steps), 1)
    return rising or sorted(figures) == list(range(1, len(figures) + 1))


def _end(airports: Reader, index: int) -> Reader:
    """Reads one end of a route such as JUB-WAU. An airport's name may have dashes and spaces."""

    def read(cell: Cell, conventions: Conventions) -> object:
        text = str(cell)
        cuts = [(text[: cut.start()], text[cut.end() :]) for cut in _BETWEEN_ENDS.finditer(text)]
        whole = [ends for ends in cuts if all(_reads(airports, end) for end in ends)]
        routes = {tuple(airports(end, conventions) for end in ends) for ends in whole}
        if len(routes) == 1:
            return routes.pop()[index]
        if len(cuts) == 1:
            return airports(cuts[0][index], conventions)
        raise ValueError("is not in a route of two known airports, such as JUB-WAU")

    return read
