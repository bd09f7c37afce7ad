"""The PDF with a page for each aircraft: its legs, loads and fuel, and who is on each leg."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight, LegId, Plan
from unhas_pipeline.domain.positions import Away, has_fuel, nights_away
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports.content.disruptions import replan_sentence
from unhas_pipeline.reports.content.flight_changes import change_of, lost_flights
from unhas_pipeline.reports.content.name_lists import NameList, spelt
from unhas_pipeline.reports.content.rides import Load, LoadOnLeg, rides_by_leg
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.papers.pdf.layout import WIDTH_MM, Cell, Paper, PaperRow, filled, pdf
from unhas_pipeline.reports.papers.pdf.lettering import unbroken
from unhas_pipeline.reports.summary import SCHEDULE_KEY, rules_sentence
from unhas_pipeline.reports.wording import (
    airport_name,
    amount,
    clock_sentence,
    flight_name,
    fuel_minutes,
    landing,
    long_date,
    moment,
    overweight,
    progress,
    shown,
)

_INDENT_MM = 14
LOAD_COLUMNS = (
    Cell("Count", _INDENT_MM - 2, bold=True, right=True),
    Cell("", 2),
    Cell("On leaving", 58, bold=True),
    Cell("Going to", 20, bold=True),
    Cell("On landing", 54, bold=True),
    Cell("", 44, bold=True, right=True, alert=True),
)
_SMALL, _GAP = 8, 6
_LEG_COLUMNS = (
    Cell("Flight", 16),
    Cell("Route", 28),
    Cell("Leaves", 18),
    Cell("Lands", 18),
    Cell("Latest take-off", 18),
    Cell("On board,\nof seats", 18, right=True),
    Cell("Cargo, kg", 13, right=True),
    Cell("Load,\nkg", 13, right=True),
    Cell("Payload,\nkg", 16, right=True),
    Cell("Landing fuel, min", 16, right=True),
    Cell("Full tank, min", 16, right=True),
)


class _Move(NamedTuple):
    """What sets a row apart, in the order of the rows."""

    is_cargo: bool
    stays: bool
    start: str
    destination: str
    end: str
    priority: Priority


def crew_papers(planned: PlannedDay, issue: Issue, name_list: NameList) -> bytes:
    """The file, for a day with flights."""
    problem, plan, rides = planned.problem, planned.outcome.plan, rides_by_leg(planned, name_list)
    papers = [
        Paper(name, [*_page(planned, problem.network.aircraft[name], issue, rides)])
        for name in {**plan.routes, **(issue.before or plan).routes}
        if name in problem.network.aircraft
    ]
    footer = f"{problem.day}. {issue.stamp(problem)}"
    return pdf(papers, f"Crew papers {problem.day}", footer, issue.warning)


def _page(
    planned: PlannedDay, aircraft: Aircraft, issue: Issue, rides: Mapping[LegId, list[LoadOnLeg]]
) -> Iterator[PaperRow]:
    problem, plan = planned.problem, planned.outcome.plan
    flights = [flight for flight in plan.flights if flight.aircraft == aircraft.name]
    title = [
        Cell(aircraft.name, 110, bold=True),
        Cell(long_date(problem.day), 80, bold=True, right=True),
    ]
    yield PaperRow(title, size=14)
    about = Cell(f"{aircraft.type}, hub {aircraft.hub}".lstrip(", "), 90)
    yield PaperRow([about, Cell(issue.stamp(problem), 100, bold=True, right=True)])
    if remarks := " ".join(_remarks(problem, plan, aircraft, flights, issue)):
        yield PaperRow([Cell(remarks, bold=True, alert=True)])
    if not flights:
        return
    yield PaperRow(_LEG_COLUMNS, _SMALL, _GAP)
    for flight in flights:
        yield PaperRow(filled(_LEG_COLUMNS, _leg_texts(problem, flight)), ruled=True)
        if issue.before and (change := change_of(flight, plan, issue.before)):
            yield PaperRow(
                [Cell(f"{flight_name(flight)}: {change}", bold=True, alert=True)], _SMALL
            )
    yield PaperRow(LOAD_COLUMNS, _SMALL, _GAP)
    for flight in flights:
        yield _leg_heading(problem, aircraft, flight)
        yield from load_rows(problem, plan, rides[flight.aircraft, flight.leg])
        for each in () if progress(problem, flight) else planned.standby:
            if room := each.room_on(plan, flight, problem.rules.passenger_kg):
                who = f"Standby, only if checked in: {room} to {each.destination}"
                yield PaperRow([Cell(f"{who}, {each.label}".rstrip(", "))], _SMALL)
    notes = (rules_sentence(problem.rules), clock_sentence(problem), *SCHEDULE_KEY)
    yield PaperRow([Cell(" ".join(notes))], _SMALL, _GAP, ruled=True)
    yield PaperRow(
        [Cell(f"Captain's signature: {'_' * 44}   Date and time: {'_' * 24}")], gap=2 * _GAP
    )


def _remarks(
    problem: Problem, plan: Plan, aircraft: Aircraft, flights: Sequence[Flight], issue: Issue
) -> Iterator[str]:
    if problem.past:
        yield replan_sentence(problem)
    if aircraft.name in problem.network.grounded:
        yield "Out of service: no further leg is to be flown."
    for outage in (each for each in problem.network.outages if each.aircraft == aircraft.name):
        ends = f" until {moment(problem, outage.ends)}" if outage.ends < MINUTES_PER_DAY else ""
        yield f"Out of service from {moment(problem, outage.begins)}{ends}."
    lately = {flight.number for flight in (issue.before or plan).flights}
    own = (f.number for f in issue.withdrawn if f.aircraft == aircraft.name)
    if dropped := [number for number in own if number not in lately]:
        yield f"Withdrawn earlier: {', '.join(dropped)}."
    yield from lost_flights(aircraft.name, plan, issue.before or plan)
    if not flights:
        yield "This aircraft no longer flies on this day."
        return
    if flights[0].origin != aircraft.hub:
        yield f"Starts the day at {flights[0].origin}, away from its hub."
    if night := nights_away(problem, Plan(tuple(flights))).get(aircraft.name):
        yield (
            f"Night stop at {airport_name(problem, night.place)}."
            if night.why is Away.NIGHT_STOP
            else f"Ends the day at {night.place}, away from its hub."
        )


def _leg_texts(problem: Problem, f: Flight) -> tuple[str, ...]:
    leaves, lands = "\n".join(moment(problem, f.departure)), "\n".join(landing(problem, f))
    latest = "" if f.latest_departure is None else "\n".join(moment(problem, f.latest_departure))
    weights = (f.cargo_kg or None, f.load_kg, f.payload_kg)
    fuel = map(fuel_minutes, (f.landing_fuel_minutes, f.full_tank_minutes))
    return (
        flight_name(f),
        f"{f.origin} → {f.destination}",
        leaves,
        lands,
        progress(problem, f) or latest,
        f"{f.passengers} / {f.seats}",
        *map(shown, (*weights, *fuel)),
    )


def _leg_heading(problem: Problem, aircraft: Aircraft, f: Flight) -> PaperRow:
    route = " → ".join(airport_name(problem, code) for code in (f.origin, f.destination))
    fuel = f"{'Fuel' if has_fuel(problem, aircraft, f.origin) else 'No fuel'} at {f.origin}"
    if f.least_fuel_kg is not None:
        fuel += f"; leave with at least {math.ceil(f.least_fuel_kg - 1e-6):,} kg"
    excess = overweight(f)
    remark = ", ".join(filter(None, (progress(problem, f) or fuel, excess)))
    cells = [
        Cell(f"{flight_name(f)} · {moment(problem, f.departure)} · {route}", 110, bold=True),
        Cell(remark, 80, bold=bool(excess), right=True, alert=bool(excess)),
    ]
    return PaperRow(cells, gap=2, heading=True)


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
