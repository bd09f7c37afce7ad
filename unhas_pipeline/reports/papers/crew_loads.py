"""Who and what is on a leg, as few rows of a crew's page: one for all who do the same."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.plan import LegId, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports.content.name_lists import spelt
from unhas_pipeline.reports.content.rides import Load, LoadOnLeg
from unhas_pipeline.reports.papers.pdf.layout import WIDTH_MM, Cell, PaperRow, filled
from unhas_pipeline.reports.papers.pdf.lettering import unbroken
from unhas_pipeline.reports.wording import amount, flight_name

_INDENT_MM = 14
LOAD_COLUMNS = (
    Cell("Count", _INDENT_MM - 2, bold=True, right=True),
    Cell("", 2),
    Cell("On leaving", 58, bold=True),
    Cell("Going to", 20, bold=True),
    Cell("On landing", 54, bold=True),
    Cell("", 44, bold=True, right=True, alert=True),
)


class _Move(NamedTuple):
    """What sets a row apart, in the order of the rows."""

    is_cargo: bool
    stays: bool
    start: str
    destination: str
    end: str
    priority: Priority


def load_rows(problem: Problem, plan: Plan, rides: Sequence[LoadOnLeg]) -> Iterator[PaperRow]:
    """Bookings and names stand where they get on, which is where the crew checks them."""
    alike = defaultdict(list)
    for ride in rides:
        called, request = partial(_connection, plan, ride), ride.load.request
        trip = (ride.start(called), request.destination, ride.end(called), request.priority)
        alike[_Move(bool(ride.load.pieces), not ride.gets_on, *trip)].append(ride.load)
    for move, loads in sorted(alike.items()):
        count = "cargo" if move.is_cargo else str(sum(load.passengers for load in loads))
        urgency = {Priority.HIGH: "High priority", Priority.EVACUATION: "EVACUATION"}
        texts = (count, "", move.start, move.destination, move.end, urgency.get(move.priority, ""))
        yield PaperRow(filled(LOAD_COLUMNS, texts), ruled=True)
        if move.is_cargo or not move.stays:
            yield _indented(unbroken("; ".join(_who(problem, load) for load in loads)))
    if not rides:
        yield _indented("Empty leg")


def _connection(plan: Plan, ride: LoadOnLeg, leg: LegId) -> str:
    other = plan.flight[leg]
    return (
        f"{flight_name(other)}, {clock(other.arrival if leg == ride.before else other.departure)}"
    )


def _who(problem: Problem, load: Load) -> str:
    request = load.request
    booking = request.booking_reference or request.booked_id.removeprefix(f"{problem.day}/")
    if names := spelt(load.names, load.passengers):
        return f"{booking}: {names}"
    owner = request.organisation and f" ({request.organisation})"
    return f"{booking}{owner}: {load.passengers or amount(request, 0, load.pieces)}"


def _indented(text: str) -> PaperRow:
    return PaperRow([Cell("", _INDENT_MM), Cell(text, WIDTH_MM - _INDENT_MM)])
