"""Checking the Total rows of a table."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from itertools import accumulate

from unhas_pipeline.inputs.cells.words import Conventions, Remark
from unhas_pipeline.inputs.formats.grids import UNSAVED, GridRow
from unhas_pipeline.inputs.formats.text import western_digits
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.remarks import RowRemark

_WEIGHT = re.compile(r"\d[\d.,]* ?(kgs?|lbs?)\b", re.IGNORECASE)
_MOST_SUBTOTALS = 40
"""A total may sum the rows since any of so many totals before it."""
_ROUNDING = 0.051
"""A total may be rounded to one decimal."""


def wrong_totals(
    body: Body,
    column: Column,
    amounts: Mapping[int, float],
    left_out: set[int],
    conventions: Conventions,
) -> Iterator[tuple[int, str]]:
    """A total sums the table, the rows above it, or those since an earlier total.

    It may count the rows that are left out or hidden, or not. One without a label is noted.
    """
    place, numbers = body.header.places.get(column.name), list(amounts)
    running = [
        [0, *accumulate(0 if number in skipped else amounts[number] for number in numbers)]
        for skipped in (left_out, set(), body.formatting.hidden_rows)
    ]
    earlier = [0]
    for row in body.totals:
        cell = row.cells[place.position] if place else ""
        words = western_digits(str(cell) or _elsewhere(body, column, row))
        figures, end = _figures(words, column), bisect_left(numbers, row.number)
        sums = [s[end] - s[start] for s in running for start in (0, *earlier[-_MOST_SUBTOTALS:])]
        sums += [s[-1] for s in running]
        labelled = re.search(r"[^\W\d]", "".join(map(str, row.cells)))
        uncalculated = cell == UNSAVED or (
            place and (row.number, place.position) in body.formatting.doubtful
        )
        if figures and not uncalculated and not _agrees(figures[-1], sums, column, conventions):
            since = running[0][end] - running[0][earlier[-1]]
            added = since if earlier[-1] < end else running[0][-1]
            cause = f"the total says {figures[-1]}, but the rows add up to {added:g}"
            yield (
                row.number,
                cause if labelled else f"has only a number; taken for a total, {cause}",
            )
        elif not labelled and column == body.count:
            cause = "has only a number, and was taken for a total"
            body.remarks.append(RowRemark(row.number, cause, harmless=end - earlier[-1] != 1))
        earlier += [end] if end > earlier[-1] else []


def _elsewhere(body: Body, column: Column, row: GridRow) -> str:
    """Where the count's total may stand, if not under it: in no other amount's place or unit."""
    if column != body.count:
        return ""
    places = body.header.places
    taken = {places[c.name].position for c in body.columns if c.totalled and c.name in places}
    return _WEIGHT.sub("", " ".join(str(c) for p, c in enumerate(row.cells) if p not in taken))


def _figures(words: str, column: Column) -> list[str]:
    """A weight keeps its unit and the spaces between its thousands."""
    is_weight = column.unit == "kilograms"
    return re.findall(r"\d[\d.,' ]*[a-zA-Z]*" if is_weight else r"\d[\d.,:]*", words)


def _agrees(figure: str, sums: list[float], column: Column, conventions: Conventions) -> bool:
    try:
        value = column.read(figure, conventions)
    except Remark as remark:
        value = remark.value
    except ValueError:
        return any(re.sub(r"\D", "", figure) == f"{total:.0f}" for total in sums)
    return any(abs(value - total) < _ROUNDING for total in sums)
