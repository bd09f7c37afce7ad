"""The cancellations file: passengers who cancel or do not show up."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.records import Cancellation
from unhas_pipeline.domain.rules import MAX_PASSENGERS
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.bookings.columns import COUNT, COUNT_HEADINGS, says_cancelled
from unhas_pipeline.inputs.bookings.reading import PERSONAL
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.cells.words import Conventions, Names
from unhas_pipeline.inputs.events.operations import DAY
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.examples import is_example
from unhas_pipeline.inputs.tables.table import ByDay, Form, Rows, TableReader

_FORM = Form(day_columns=("day",), personal=PERSONAL, private=lambda _: True)
_NO_SHOW = re.compile("noshows?|ns|didnotshow(up)?|absente?s?|non(presente?e?s?|presentation)")
_MOST_LISTED = 5


def _count(cell: Cell, conventions: Conventions) -> float | None:
    return None if folded(str(cell)) in ("all", "tous", "tout") else COUNT(cell, conventions)


def _reason(cell: Cell, _: Conventions) -> str:
    if _NO_SHOW.fullmatch(folded(str(cell))):
        return "no-show"
    if says_cancelled(cell):
        return "cancelled"
    raise ValueError("is neither cancelled nor no-show")


_COLUMNS = (
    replace(DAY, fallbacks="travel date,date of travel,date de vol,date de voyage,jour"),
    Column(
        "request",
        "request id",
        fallbacks="booking reference,booking ref,booking id,booking,reference,ref,pnr,demande,"
        "référence de réservation,réservation,route,trajet",
    ),
    Column(
        "passengers",
        COUNT_HEADINGS,
        _count,
        required=False,
        blank_allowed=True,
        blank_means_all=True,
        span=(1, MAX_PASSENGERS),
        fallbacks="passagers,nombre de passagers,nb pax,personnes,places,nombre",
    ),
    Column("reason", "", _reason, required=False, fallbacks="motif,raison,status,statut,type"),
)


def read_cancellations(reader: TableReader, path: Path, airports: Names) -> ByDay:
    """The file, faults and all, without the example's row once its airports are gone."""
    table = reader.read(path, _COLUMNS, form=_FORM)
    for number, row in list(table.rows.items()):
        ends = str(row["request"]).split("-")
        if all(map(is_example, ends)) and not all(map(airports.knows, ends)):
            del table.rows[number]
    return ByDay(table, "day")


def cancellations_of(path: Path, rows: Rows, names: RequestNames) -> list[Cancellation]:
    """A day's rows, each of one of these requests."""
    found, faults, taken = [], [], Counter[str]()
    for number, row in rows.items():
        count = row["passengers"]
        try:
            parts = _one_booking(_named(row, names))
            key = parts[0].booked_id if parts[1:] else parts[0].request_id
            whole = [r for r in names.requests if r.booked_id == parts[0].booked_id]
            for tally, among in {key: parts, f"all of {parts[0].booked_id}": whole}.items():
                taken[tally] += count or 0
                _require_enough(among, taken[tally], count or 0)
        except ValueError as error:
            faults.append(Fault(path, number, f"request {names.about(row['request'], error)}"))
        else:
            source = f"{path.name}, row {number}"
            found.append(Cancellation(key, count, row["reason"] or "cancelled", source))
    if faults:
        raise InputError(faults)
    return found


def in_order(rows: Iterable[Cancellation]) -> tuple[Cancellation, ...]:
    """Sort cancellations. Those with a count come first, so that the others take what is left."""
    return tuple(sorted(rows, key=lambda c: (not c.passengers, c.request, c.reason, c.passengers)))


def sure_faults(path: Path, rows: Rows, names: RequestNames, day: date) -> list[Fault]:
    """What is wrong whichever of the earlier requests among `names` turn out to be carried over."""
    faults, taken = [], Counter[tuple[Request, ...]]()
    for number, row in rows.items():
        count = row["passengers"] or 0
        try:
            found = _named(row, names)
            among = tuple(_one_booking([r for r in found if r.requested_day == day]) or found)
            taken[among] += count
            _require_enough(among, taken[among], count)
        except ValueError as error:
            faults.append(Fault(path, number, f"request {names.about(row['request'], error)}"))
    return faults


def _named(row: dict[str, Any], names: RequestNames) -> list[Request]:
    """A count of passengers cannot mean a request that has only cargo."""
    found = names(row["request"])
    if row["passengers"] and not (found := [request for request in found if request.passengers]):
        raise ValueError("has only cargo; leave passengers empty to cancel it")
    return found


def _one_booking(found: list[Request]) -> list[Request]:
    if len(ids := sorted({request.booked_id for request in found})) > 1:
        listed = " or ".join(ids[:_MOST_LISTED]) + " or others" * (len(ids) > _MOST_LISTED)
        raise ValueError(f"could be {listed}; write the id")
    return found


def _require_enough(requests: Sequence[Request], taken: int, by_this_row: int) -> None:
    if by_this_row and taken > (booked := sum(request.passengers for request in requests)):
        rows = "this row cancels" if taken == by_this_row else "the rows up to here cancel"
        raise ValueError(f"has {counted(booked, 'passenger')}, but {rows} {taken}")
