"""Remarks on rows, gathered so that a thousand alike make one note."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.inputs.cells.words import Remark
from unhas_pipeline.inputs.faults import Fault

_MOST_RUNS = 20


class LeftOut(Remark):
    """Raised by a reader whose cell says that the whole row does not count."""


class Waitlisted(LeftOut):
    """A row that is left out because it waits for a free seat."""


class RowRemark(NamedTuple):
    """A remark on one row."""

    row: int
    cause: str
    kind: str = ""
    """What remarks that are alike have in common, if not all of their cause."""
    harmless: bool = False


def gathered(
    path: Path, remarks: Iterable[RowRemark], days_of: Callable[[int], Iterable[date | None]]
) -> list[Fault]:
    """Give one note for each kind of remark and each day that its rows are for."""
    groups: dict[tuple[str, bool, date | None], list[RowRemark]] = defaultdict(list)
    for remark in sorted(remarks):
        for day in days_of(remark.row):
            groups[remark.kind or remark.cause, remark.harmless, day].append(remark)
    return [
        Fault(path, first.row, first.cause + _likewise([r.row for r in more]), day, harmless)
        for (_, harmless, day), (first, *more) in groups.items()
    ]


def _likewise(rows: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for row in rows:
        if not runs or row > runs[-1][-1] + 1:
            runs.append([])
        runs[-1].append(row)
    shown = ", ".join(f"{r[0]}-{r[-1]}" if r[1:] else str(r[0]) for r in runs[:_MOST_RUNS])
    more = sum(map(len, runs[_MOST_RUNS:]))
    listed = f"; likewise {'rows' if rows[1:] else 'row'} {shown}" if rows else ""
    return f"{listed} and {more:,} more" if more else listed
