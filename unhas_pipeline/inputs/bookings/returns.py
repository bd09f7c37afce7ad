"""Return trips: a row with a return date also asks for the way back on that day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from unhas_pipeline.inputs.bookings.columns import WINDOWS
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.tables.remarks import RowRemark, gathered


class Return(NamedTuple):
    """A row that has a return date."""

    file: Path
    number: int
    row: dict[str, Any]
    faults: list[Fault]
    day: date
    """That of the way out."""


def returning_rows(
    day: date, returns: Sequence[Return], own: Iterable[dict[str, Any]], notes: list[Fault]
) -> Iterator[tuple[Path, int, dict[str, Any]]]:
    """The rows for the way back, without those that the day lists under the same reference."""
    if faults := [fault for back in returns for fault in back.faults]:
        raise InputError(faults)
    listed = {
        (row["origin"], row["destination"], row["booking_reference"])
        for row in own
        if row["passengers"] or not row["cargo_kg"]
    }
    remarks: dict[Path, list[RowRemark]] = defaultdict(list)
    for path, number, row, _, out in returns:
        origin, destination, reference = row["destination"], row["origin"], row["booking_reference"]
        twice = (origin, destination, reference) in listed
        if twice and reference:
            cause = f"has a return on {day} that has its own row there, and counts once"
        else:
            cause = f"adds a return on {day}" + ", beside a row for the same route" * twice
            plain = dict.fromkeys((*WINDOWS, "priority", "cargo_kg", "pieces"))
            back = {"origin": origin, "destination": destination, "listed_on": out}
            yield path, number, row | plain | back
        remarks[path].append(RowRemark(number, cause, harmless=not twice))
    for path, alike in remarks.items():
        notes += gathered(path, alike, lambda _: [day])
