"""What sets a day apart once it is under way, or follows one that went wrong."""

from collections.abc import Sequence

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.wording import amount, moment


def replan_sentence(problem: Problem) -> str:
    """Say from when the day was planned again, if only its rest was."""
    if problem.past is None:
        return ""
    return (
        f"Planned again from {moment(problem, problem.past.until)}. "
        f"{counted(len(problem.past.flights), 'leg')} "
        f"{'had' if problem.past.binding else 'will have'} left by then."
    )


def withdrawn_flights(problem: Problem, flights: Sequence[Flight]) -> Sheet:
    """A row for each flight of an earlier version that no longer flies."""
    rows = [
        (f.number, f.aircraft, f.origin, f.destination, moment(problem, f.departure))
        for f in flights
    ]
    return Sheet(("flight", "aircraft", "from", "to", "was to leave"), rows)


def cancellations(planned: PlannedDay) -> Sheet:
    """A row for each cancellation and no-show that the plan has taken in."""
    rows = [
        (
            f"{r.origin}-{r.destination}",
            amount(r, r.passengers, r.pieces),
            reason,
            r.requested_day,
            r.booking_reference,
            r.organisation,
        )
        for r, reason in planned.cancelled
    ]
    columns = ("route", "who", "reason", "asked for", "booking", "organisation")
    return Sheet(columns, rows).without_blanks()


def aircraft_away(planned: PlannedDay) -> Sheet:
    """A row for each aircraft that starts or ends the day away from its hub."""
    problem, routes, rows = planned.problem, planned.outcome.plan.routes, []
    nights = planned.nights
    for aircraft in problem.network.fleet:
        route = routes.get(aircraft.name) or (problem.start(aircraft).place,)
        if {route[0], route[-1]} != {aircraft.hub}:
            why = nights[aircraft.name].why.value if aircraft.name in nights else ""
            rows.append((aircraft.name, aircraft.hub, route[0], route[-1], why))
    columns = ("aircraft", "hub", "starts the day at", "ends the day at", "why")
    return Sheet(columns, rows).without_blanks()
