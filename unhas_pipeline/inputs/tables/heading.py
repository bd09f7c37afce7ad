"""Finding the header in a file: on which sheet, in which row, and whether it takes two rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.inputs.faults import Fault, refuse
from unhas_pipeline.inputs.formats.grids import Grid, GridRow
from unhas_pipeline.inputs.tables.columns import Column, Header, read_header, unsuited

_HEADER_WITHIN = 30
UNIT = re.compile(
    r"[(\[]\D+[)\]]|m|ft|km|nm|kts?|km/h|h|hours|deg|pax|[-°$€£]|UTC|GMT|LT|[Ll]ocal|hh:mm"
    r"|min|t|(kg|lbs?)(/hr?)?"
)


class Fit(NamedTuple):
    """A row's headings, matched to the columns."""

    header: Header
    columns: Sequence[Column]
    """The columns, with the readers that this header calls for."""
    plain: bool = True
    """False if a required column is only inferred, so that a better header would win."""
    notes: Sequence[str] = ()

    @property
    def missing(self) -> list[str]:
        """The required columns that it lacks."""
        return [c.name for c in self.columns if c.required and c.name not in self.header.places]

    @property
    def is_sure(self) -> bool:
        """Whether it plainly has every required column, so that the search may stop at it."""
        return self.plain and not self.missing

    @property
    def merit(self) -> tuple[bool, bool, int, int]:
        """The higher, the likelier that this is the header."""
        return not self.missing, self.is_sure, len(self.header.places), -len(self.header.faults)


Fitter = Callable[[list[str], Sequence[GridRow], Sequence[Column]], Fit]
"""Matches headings to columns, and may look at the first rows under them."""


def by_headings(headings: list[str], below: Sequence[GridRow], columns: Sequence[Column]) -> Fit:
    """Match the columns by their headings, and by the cells only where those are vague."""
    aside = unsuited(headings, below, columns)
    header = read_header(["" if p in aside else text for p, text in enumerate(headings)], columns)
    header.unknown.update({position: headings[position] for position in aside})
    return Fit(header, columns)


class Heading(NamedTuple):
    """A header, and the one or two rows that it stands in."""

    grid: Grid
    rows: list[GridRow]
    fit: Fit

    @property
    def has_rows_below(self) -> bool:
        """Whether anything follows it."""
        return self.rows[-1] is not self.grid.top[-1]


def find_heading(
    path: Path, grids: Sequence[Grid], columns: Sequence[Column], fitter: Fitter, notes: list[Fault]
) -> Heading:
    """The header of the one grid that has the table, or else what comes nearest to one."""
    tries: list[Heading] = []
    for grid in grids:
        tries += [_best(grid, columns, fitter)] if grid.top else []
        if grid.separator and tries and tries[-1].fit.is_sure and tries[-1].has_rows_below:
            break
    if not tries:
        required = ", ".join(column.name for column in columns if column.required)
        raise refuse(path, None, f"is empty; it needs at least a header with {required}")
    found = [t for t in tries if not t.fit.missing] or [max(tries, key=lambda t: t.fit.merit)]
    found = [t for t in found if t.has_rows_below] or found[:1]
    found = [t for t in found if t.fit.plain] or found
    if len(found) > 1 and found[0].grid.sheet is not None:
        names = " and ".join(repr(t.grid.sheet) for t in found)
        cause = f"the sheets {names} each hold such a table; keep or show only one"
        raise refuse(path, None, cause)
    for other in tries:
        if other is not found[0] and other.grid.sheet is not None:
            cause = f"the sheet {other.grid.sheet!r} is not read, only {found[0].grid.sheet!r}"
            is_blank_form = not other.fit.missing and len(other.grid.top) == len(other.rows)
            notes.append(Fault(path, None, cause, harmless=is_blank_form))
    return found[0]


def _best(grid: Grid, columns: Sequence[Column], fitter: Fitter) -> Heading:
    tries = []
    for heading in _readings(grid, columns, fitter):
        if heading.fit.is_sure:
            return heading
        tries.append(heading)
    return next((t for t in tries if not t.fit.missing), max(tries, key=lambda t: t.fit.merit))


def _readings(grid: Grid, columns: Sequence[Column], fitter: Fitter) -> Iterator[Heading]:
    """Try each row as a header, along with the next row where the two make more sense
    than either.
    """

    def read(first: int, last: int, headings: list[str]) -> Heading:
        fit = fitter(headings, grid.top[last + 1 :], columns)
        return Heading(grid, grid.top[first : last + 1], fit)

    for index, row in enumerate(grid.top[:_HEADER_WITHIN]):
        options = [read(index, index, list(map(str, row.cells)))]
        for below in grid.top[index + 1 : index + 2]:
            lower = list(map(str, below.cells))
            if below.number == row.number + 1 and _may_be_headings(lower):
                pair = read(index, index + 1, _joined(list(map(str, row.cells)), lower, columns))
                alone = read(index + 1, index + 1, lower)
                options += [pair] if pair.fit.merit > alone.fit.merit else []
        yield max(options, key=lambda option: option.fit.merit)


def _may_be_headings(words: list[str]) -> bool:
    units = all(UNIT.fullmatch(word) for word in words if word)
    return not units and not any(re.match(r"\d|#[a-z]", word) for word in words)


def _joined(upper: list[str], lower: list[str], columns: Sequence[Column]) -> list[str]:
    """Join two rows into one heading for each column.

    An upper one also covers the empty cells to its right.
    """
    headings, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        if above and UNIT.fullmatch(below) and below != "pax":
            headings.append(f"{above} ({below.strip('()[]')})")
        elif below and read_header([f"{group} {below}"], columns).places:
            headings.append(f"{group} {below}".strip())
        else:
            headings.append(below or above)
    return headings
