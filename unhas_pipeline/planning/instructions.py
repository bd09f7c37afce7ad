"""Reading a day's overrides against the plan that it has already."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from unhas_pipeline.checker.overrides import override_faults
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import LegId, Plan, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.timetable import with_excuses
from unhas_pipeline.solver.replan.remainder import lapsed_pins


def with_flights_found(
    problem: Problem, plans: Sequence[Plan], old: PlannedDay | None
) -> tuple[Problem, tuple[str, ...]]:
    """The day with each flight that an override names as a leg of a pinned route; and warnings.

    `plans` are the day's so far, oldest first.
    """
    given, excused = problem.overrides, with_excuses(problem)
    routes, legs, warnings = dict(given.routes), dict[str, LegId](), []
    gone = {flight.number for flight in problem.standing}
    for number in sorted({*given.holds, *(pin.flight for pin in given.seats)} - {"", *gone}):
        found, minute = _leg_of(excused, plans, number), given.holds.get(number)
        was_held = old and old.problem.overrides.holds.get(number) == minute
        if was_held and minute is not None and not isinstance(found, str):
            (name, leg), route = found
            alone = Overrides({name: route}, departures={name: {leg: minute}})
            if route_faults(replace(excused, overrides=alone), alone.routes):
                found = "it can no longer leave then"
        if isinstance(found, str):
            warnings.append(f"Your decision on {number} no longer counts, because {found}.")
        else:
            legs[number], routes[found[0][0]] = found
    departures = {
        name: dict(times)
        for name, times in given.departures.items()
        if routes.get(name) == given.routes.get(name)
    }
    for number in given.holds.keys() & legs.keys():
        departures.setdefault(legs[number][0], {})[legs[number][1]] = given.holds[number]
    seats = tuple(
        replace(pin, aircraft=legs[pin.flight][0], leg=legs[pin.flight][1]) if pin.flight else pin
        for pin in given.seats
        if not pin.flight or pin.flight in legs
    )
    overrides = replace(given, routes=routes, departures=departures, seats=seats)
    return replace(problem, overrides=overrides), tuple(warnings)


def _leg_of(problem: Problem, plans: Sequence[Plan], number: str) -> tuple[LegId, Route] | str:
    """Find a flight's leg and its aircraft's route, or say why it has none any longer."""
    if not plans:
        return "the day has no plan yet"
    if not any(flight.number == number for plan in plans for flight in plan.flights):
        raise UnhasError(
            f"A decision for {problem.day} names {number}, which is no flight of that day."
        )
    flight = next((each for each in plans[-1].flights if each.number == number), None)
    if flight is None:
        return "that flight is withdrawn"
    name, sector = flight.aircraft, (flight.origin, flight.destination)
    route = problem.overrides.routes.get(name, plans[-1].routes[name])
    if problem.past and name in lapsed_pins(problem.overrides, problem.past):
        route = plans[-1].routes[name]
    places = [leg for leg, ends in enumerate(pairwise(route), start=1) if ends == sector]
    if not places or route_faults(replace(problem, overrides=Overrides()), {name: route}):
        return f"{name} no longer flies that route"
    return (name, min(places, key=lambda leg: abs(leg - flight.leg))), route


def already_held(problem: Problem, own: Overrides, old: PlannedDay) -> Iterator[str]:
    """A note on each new override that the old plan keeps. `own` are the overrides as written."""
    now, then, plan = problem.overrides, old.problem.overrides, old.outcome.plan
    singles = {
        **{
            f"that route for {name}": Overrides({name: route}, departures={name: times})
            for name, route in own.routes.items()
            for times in [own.departures.get(name, {})]
            if route != then.routes.get(name)
            or times.items() - then.departures.get(name, {}).items()
        },
        **{
            f"{pin.request_id} on {pin.flight or pin.aircraft}": Overrides(seats=(pin,))
            for pin in now.seats
            if pin not in then.seats
        },
        **{
            f"{name} flying": Overrides(must_fly=frozenset([name]))
            for name in sorted((now.must_fly - then.must_fly) & old.problem.request.keys())
        },
    }
    for what, single in singles.items():
        if not any(override_faults(replace(old.problem, overrides=single), plan)):
            yield f"Your decision changes nothing, as the plan already has {what}."
    for flight in plan.flights:
        if now.holds.get(flight.number) == flight.departure != then.holds.get(flight.number):
            what = f"{flight.number} at {clock(flight.departure)}"
            yield f"Your decision changes nothing, as the plan already has {what}."
