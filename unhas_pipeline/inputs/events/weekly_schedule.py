"""The file of the weekly schedule."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path

from unhas_pipeline.domain.clock import spelt_weekdays
from unhas_pipeline.domain.rules import MAX_LEGS
from unhas_pipeline.domain.weekly import Rotation
from unhas_pipeline.inputs.cells.weekdays import weekdays
from unhas_pipeline.inputs.cells.words import Conventions, Names, text, yes_or_no
from unhas_pipeline.inputs.events.operations import aircraft_column
from unhas_pipeline.inputs.events.routes import TimedRoute, parse_timed_route
from unhas_pipeline.inputs.faults import FIRST_DESK_ROW, Fault, InputError
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.network.edited_tables import EditedTable, TableShape
from unhas_pipeline.inputs.network.periods import PERIOD_RULES, period_columns, with_periods
from unhas_pipeline.inputs.tables.columns import Column

STEM = "weekly_schedule"
HEADER = ("flight", "weekdays", "aircraft", "route", "first_day", "last_day", "always")


def schedule_shape(airports: Names, fleet: Names) -> TableShape:
    """Describe the columns and the checks of the schedule's table."""
    columns = (
        Column(
            "flight", "flight number,flight no,flight nr", _number, fallbacks="vol,numéro de vol"
        ),
        Column(
            "weekdays",
            "days,weekday,days of the week,operating days",
            weekdays,
            fallbacks="jours,day",
        ),
        aircraft_column(fleet),
        Column(
            "route",
            "routing,stops",
            lambda cell, conventions: _route(cell, airports, conventions),
            fallbacks="itinéraire,trajet",
        ),
        *period_columns("from,from date,valid from", "to,to date,valid until", required=False),
        Column(
            "always",
            "fly always,always fly,always flies",
            yes_or_no,
            required=False,
            fallbacks="toujours",
        ),
    )
    return TableShape(STEM, columns, PERIOD_RULES, ("flight", "weekdays", "first_day"))


def rotations_of(edited: EditedTable) -> tuple[Rotation, ...]:
    """Read a table's rotations, in an order that does not depend on that of the rows."""
    rotations = []
    for row, period in with_periods(edited.table):
        route, times = row["route"]
        take_offs = [times.get(leg) for leg in range(1, len(route))]
        rotations.append(
            replace(
                Rotation.of(row["flight"], row["aircraft"], route, take_offs),
                weekdays=row["weekdays"],
                first_day=period.first,
                last_day=period.last,
                always=bool(row["always"]),
                row=period.row,
            )
        )
    if faults := list(_repeats(edited.path, rotations)):
        raise InputError(faults)
    return tuple(sorted(rotations, key=lambda each: (each.flight, each.weekdays, each.first_day)))


def _number(cell: Cell, conventions: Conventions) -> str:
    """Read a flight number as overrides and records spell it: in capitals, and without spaces."""
    return "".join(text(cell, conventions).upper().split())


def _route(cell: Cell, airports: Names, conventions: Conventions) -> TimedRoute:
    route, times = parse_timed_route(text(cell, conventions), airports, conventions)
    if not route or 1 not in times:
        raise ValueError("lacks the time of its first take-off; write it as in JUB 08:00 WAU JUB")
    if len(route) > MAX_LEGS + 1:
        raise ValueError(f"has more than {MAX_LEGS} legs")
    for origin, destination in pairwise(route):
        if origin == destination:
            raise ValueError(f"flies from {origin} to {origin}")
    return route, times


def _repeats(path: Path, rotations: Sequence[Rotation]) -> Iterator[Fault]:
    for one, other in combinations(rotations, 2):
        days = sorted({*one.weekdays} & {*other.weekdays})
        overlap = max(one.first_day, other.first_day) <= min(one.last_day, other.last_day)
        if one.flight == other.flight and days and overlap:
            where = f"row {one.row}" if (one.row or 0) < FIRST_DESK_ROW else "another row"
            cause = f"{one.flight} on {spelt_weekdays(days)} is in {where} too"
            yield Fault(path, other.row, f"{cause}; give it another number, or other dates")
