"""Declaring a table's columns, and finding them in a header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from unhas_pipeline.inputs.tables import cells
from unhas_pipeline.inputs.tables.grids import Cell
from unhas_pipeline.inputs.text import folded

_NAMES_A_PERSON = re.compile(r"(passenger|person|travell?er)(?!s)", re.IGNORECASE)
"""Such a heading is no misspelt count: it belongs to a list with a row for each passenger."""


@dataclass(frozen=True)
class Column:
    """A column: how it may be headed, how it is read, and what its values must satisfy."""

    name: str
    other_headings: str = ""
    """Set apart by commas. Case, spaces and punctuation do not count."""
    read: cells.Reader = cells.text
    required: bool = True
    """Whether the header must have it."""
    blank_allowed: bool = False
    """Whether a required column may have empty cells. An optional one always may."""
    span: tuple[float, float] | None = None
    unique: bool = False
    totalled: bool = False
    """Whether a Total row is checked against its sum."""

    @property
    def headings(self) -> list[str]:
        """Its name and its other headings, folded."""
        return [folded(name) for name in (self.name, *self.other_headings.split(",")) if name]


class Place(NamedTuple):
    """Where a column stands, and the unit that its heading gives in brackets."""

    position: int
    unit: str


@dataclass(frozen=True)
class Header:
    """A row read as a header."""

    places: dict[str, Place]
    unknown: dict[int, str]
    """The headings that are no column's, by position."""
    faults: list[str]


def read_header(headings: Sequence[Cell], columns: Sequence[Column]) -> Header:
    """Match a row's cells to columns."""
    known = {heading: column.name for column in columns for heading in column.headings}
    matches: dict[str, list[Place]] = {}
    unknown = {}
    for position, heading in enumerate(map(str, headings)):
        bracketed = re.fullmatch(r"(.+?) ?[(\[](.*)[)\]]", heading)
        if folded(heading) in known:
            matches.setdefault(known[folded(heading)], []).append(Place(position, ""))
        elif bracketed and folded(bracketed[1]) in known:
            place = Place(position, folded(bracketed[2]))
            matches.setdefault(known[folded(bracketed[1])], []).append(place)
        elif heading:
            unknown[position] = heading
    places, faults = {}, []
    for name, found in matches.items():
        exact = [place for place in found if folded(str(headings[place.position])) == folded(name)]
        places[name] = (exact or found)[0]
        if len(exact or found) > 1:
            both = " and ".join(repr(headings[place.position]) for place in found)
            faults.append(f"the columns {both} could each be {name}; rename or remove one")
        unknown |= {p.position: str(headings[p.position]) for p in found if p != places[name]}
    absent = {heading: name for heading, name in known.items() if name not in places}
    for heading in unknown.values():
        near = get_close_matches(folded(heading), list(absent), n=1, cutoff=0.85)
        if near and not _NAMES_A_PERSON.match(heading):
            faults.append(f"the column {heading!r} is unknown; did you mean {absent[near[0]]}?")
    return Header(places, unknown, faults)
