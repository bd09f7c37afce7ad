"""A planned day as tables, which the CSV files, the workbook, the page and the UI all show."""

from collections.abc import Sequence
from numbers import Number
from typing import Any, NamedTuple

from unhas_pipeline.domain.changes import Change
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports.wording import (
    fuel_minutes,
    kilograms,
    landing,
    moment,
    overweight,
    progress,
)
from unhas_pipeline.reports.wording import shown as shown

_SCHEDULE = (
    "aircraft leg origin destination departure arrival passengers seats distance_nm cost cargo_kg "
    "load_kg payload_kg landing_fuel_minutes full_tank_minutes latest_departure remark flight"
)
_SCHEDULE_TO_READ = (
    "aircraft leg flight origin destination departure arrival latest_departure passengers seats "
    "cargo_kg load_kg payload_kg remark landing_fuel_minutes full_tank_minutes distance_nm cost"
)


class Sheet(NamedTuple):
    """Rows under their column names."""

    columns: Sequence[str]
    rows: Sequence[Sequence[object]]

    @classmethod
    def fetched(cls, cursor: Any) -> "Sheet":
        """The result of a query."""
        return cls([column[0] for column in cursor.description], cursor.fetchall())

    def only(self, columns: Sequence[str]) -> "Sheet":
        """Give a sheet of these columns, in this order."""
        places = [self.columns.index(name) for name in columns]
        return Sheet(columns, [tuple(row[place] for place in places) for row in self.rows])

    def numeric(self) -> list[bool]:
        """Tell for each column whether it holds numbers, and so goes to the right with
        its heading.
        """
        columns = zip(self.columns, *self.rows, strict=True)
        return [any(isinstance(value, Number) for value in values) for values in columns]

    def without_blanks(self) -> "Sheet":
        """Give the sheet without the columns that say nothing in any row."""
        return self.only(
            [
                name
                for name, *values in zip(self.columns, *self.rows, strict=True)
                if not values or any(value not in (None, "") for value in values)
            ]
        )


def has_cargo(problem: Problem) -> bool:
    """Whether any cargo is new or carried over."""
    return any(request.pieces for request in problem.requests)


def leg_cells(flight: Flight) -> tuple[str, int, str, str]:
    """The cells that name a leg."""
    return flight.aircraft, flight.leg, flight.origin, flight.destination


def schedule_file(planned: PlannedDay) -> Sheet:
    """A row for each leg, with the same columns on every day, as programs need."""
    problem, rows = planned.problem, []
    for f in planned.outcome.plan.flights:
        *cells, number = _schedule_row(f)
        utc = (moment(problem, f.departure).utc, landing(problem, f).utc)
        rows.append((*cells, problem.rules.rules, number, *utc, progress(problem, f)))
    *columns, last = _SCHEDULE.split()
    return Sheet([*columns, "rules", last, "departure_utc", "arrival_utc", "progress"], rows)


def schedule(plan: Plan) -> Sheet:
    """A row for each leg, with the columns that say something on this day."""
    sheet = Sheet(_SCHEDULE.split(), [*map(_schedule_row, plan.flights)])
    wanted = [name for name in _SCHEDULE_TO_READ.split() if name != "cargo_kg" or plan.cargo_aboard]
    return sheet.only(wanted).without_blanks()


def spillage(planned: PlannedDay) -> Sheet:
    """A row for the waiting passengers of a request."""
    columns = (
        "request_id requested_day origin destination passengers reason cost_to_fly "
        "booking_reference organisation detail waits_at next_served"
    )
    rows = []
    for spill in planned.outcome.plan.spillage:
        r = planned.problem.request[spill.request_id]
        cost = spill.cost_to_fly and round(spill.cost_to_fly, 2)
        why = (spill.passengers, spill.reason.value, cost)
        rows.append(
            (
                r.request_id,
                r.requested_day,
                r.origin,
                r.destination,
                *why,
                r.booking_reference,
                r.organisation,
                spill.detail,
                spill.waits_at or r.origin,
                planned.problem.next_served(spill.waits_at or r.origin, r.destination),
            )
        )
    return Sheet(columns.split(), rows)


def cargo(planned: PlannedDay) -> Sheet:
    """A row for the cargo of a request that waits for one reason, then for each consignment."""
    request, plan = planned.problem.request, planned.outcome.plan
    rows = [
        (
            *_cargo_cells(request[left.request_id], left.pieces),
            "waits",
            "",
            left.reason.value,
            left.detail,
            left.waits_at or request[left.request_id].origin,
        )
        for left in plan.cargo_left
    ]
    for sent in plan.consignments:
        legs = ", ".join(f"{aircraft} leg {leg}" for aircraft, leg in sent.legs)
        cells = _cargo_cells(request[sent.request_id], sent.pieces)
        rows.append((*cells, "flies", legs, "", "", ""))
    columns = (
        "request_id requested_day origin destination booking_reference organisation priority "
        "pieces cargo_kg status legs reason detail waits_at"
    )
    return Sheet(columns.split(), rows)


def changes(found: Sequence[Change]) -> Sheet:
    """A row for each aircraft or request that fares differently."""
    return Sheet(Change._fields, found)


def _schedule_row(flight: Flight) -> tuple[object, ...]:
    return (
        *leg_cells(flight),
        clock(flight.departure),
        clock(flight.arrival),
        flight.passengers,
        flight.seats,
        round(flight.distance_nm, 1),
        round(flight.cost, 2),
        *map(kilograms, (flight.cargo_kg, flight.load_kg, flight.payload_kg)),
        *map(fuel_minutes, (flight.landing_fuel_minutes, flight.full_tank_minutes)),
        None if flight.latest_departure is None else clock(flight.latest_departure),
        overweight(flight),
        flight.number,
    )


def _cargo_cells(r: Request, pieces: int) -> tuple[object, ...]:
    trip = (r.request_id, r.requested_day, r.origin, r.destination)
    who = (r.booking_reference, r.organisation, r.priority.value)
    return *trip, *who, pieces, kilograms(pieces * r.piece_kg)
