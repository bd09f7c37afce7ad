"""What the planner refuses: a day that is too large, and overrides that contradict one another."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain import rules
from unhas_pipeline.domain.errors import OverridesError, UnhasError
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_BLACKOUTS
from unhas_pipeline.solver.day.blackouts import blackouts
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.routes import lay_out_route
from unhas_pipeline.solver.day.starts import start_state
from unhas_pipeline.solver.day.time_steps import least_duty

_MOST_FOR_EXACT = (4, 6, 8)
"""Aircraft, airports and groups."""


def refuse_oversize(problem: Problem, groups: Sequence[Group]) -> None:
    """Stop at once if the day is past a size limit."""
    if cause := oversize(problem, groups):
        raise UnhasError(cause)


def oversize(problem: Problem, groups: Sequence[Group]) -> str | None:
    """Which size limit the day is past, if any."""
    for count, limit, noun in (
        (len(problem.network.fleet), rules.MAX_AIRCRAFT, "aircraft"),
        (len(problem.network.airports), rules.MAX_AIRPORTS, "airports"),
        (problem.passengers, rules.MAX_PASSENGERS, "passengers"),
        (sum(r.pieces for r in problem.requests), rules.MAX_PIECES, "pieces of cargo"),
        (len(groups), rules.MAX_REQUEST_GROUPS, "different requests"),
        (len(list(blackouts(problem))), MAX_BLACKOUTS, "barred spans from outages and closures"),
    ):
        if count > limit:
            return f"{problem.day} has {count:,} {noun}; the limit is {limit:,}"
    return None


def refuse_for_exact(problem: Problem, groups: Sequence[Group]) -> None:
    """Stop if the exact method does not take the day."""
    sizes = (len(problem.network.available), len(problem.network.airports), len(groups))
    if any(size > most for size, most in zip(sizes, _MOST_FOR_EXACT, strict=True)):
        raise UnhasError(
            "The exact method takes at most {} aircraft, {} airports and {} requests; "
            "{} has {}, {} and {}".format(*_MOST_FOR_EXACT, problem.day, *sizes)
        )
    if any(start.visited for start in problem.starts.values()):
        raise UnhasError("The exact method cannot go on once an aircraft has flown; use tabu.")
    if any(blackouts(problem)) or problem.overrides.departures:
        raise UnhasError(
            "The exact method takes no times in outages, closures or routes; use tabu."
        )
    if any(group.trip.leg for group in groups):
        raise UnhasError("The exact method cannot put a booking on one flight; use tabu.")
    if any(group.trip.together for group in groups):
        raise UnhasError("The exact method cannot keep a booking together; use tabu.")
    if not problem.rules.in_the_field and any(group.trip.is_cargo for group in groups):
        raise UnhasError("The exact method plans for urgent cargo only under the field rules.")


def refuse_contradictions(problem: Problem) -> None:
    """Stop if the overrides clash in a way that shows without a search."""
    routes, seats = problem.overrides.routes, [*_seat_clashes(problem)]
    if (faults := route_faults(problem, routes)) or seats:
        unflyable = [name for name in routes if route_faults(problem, {name: routes[name]})]
        raise OverridesError(
            problem.day,
            [*(("routes", fault) for fault in faults), *(("seats", text) for _, text in seats)],
            [*((unflyable or routes) if faults else ()), *(name for name, _ in seats)],
        )
    if tight := [name for name, route in routes.items() if route and _is_too_tight(problem, name)]:
        cause = "misses the limits of daylight or duty, by about a minute"
        raise OverridesError(problem.day, [("routes", f"{name}: {cause}") for name in tight], tight)


def _is_too_tight(problem: Problem, name: str) -> bool:
    """The checker gives a pinned route the benefit of a rounded minute, and the search does not."""
    aircraft = problem.network.aircraft[name]
    legs = lay_out_route(problem, aircraft, problem.overrides.routes[name])
    duty = least_duty(legs[-1].offset, legs[0].latest, legs[-1].earliest, legs[-1].minutes)
    is_late = any(leg.earliest > leg.latest for leg in legs)
    return is_late or duty > start_state(problem, aircraft).longest_duty


def refuse_unmet(
    problem: Problem, waiting: Mapping[Group, int], causes: Mapping[Group, str]
) -> None:
    """Stop if even the plan that flies the most leaves somebody whom an override puts on board.

    `causes` are for the groups that wait for another reason than the overrides or a lack of seats.
    """
    unmet, is_explained = list[tuple[str, tuple[str, str]]](), True
    for group, left in waiting.items():
        trip, cause = group.trip, f": {causes[group]}" if group in causes else ""
        for name, count in group.waiting_members(left).items():
            if trip.aircraft:
                flight = trip.aircraft + f", leg {trip.leg}" * bool(trip.leg)
                unmet.append((name, ("seats", f"{count} of {name} cannot fly on {flight}{cause}")))
            elif name in problem.overrides.must_fly:
                unmet.append((name, ("must_fly", f"{count} of {name} cannot be flown{cause}")))
            else:
                continue
            is_explained &= bool(cause)
    if unmet:
        names, clashes = zip(*unmet, strict=True)
        given = () if is_explained else ((f"given {key}", text) for key, text in _limiting(problem))
        raise OverridesError(problem.day, [*clashes, *given], names)


def _limiting(problem: Problem) -> Iterator[tuple[str, str]]:
    overrides = problem.overrides
    for name, route in overrides.routes.items():
        yield "routes", f"{name} {'flies ' + ' '.join(route) if route else 'does not fly'}"
    for pin in overrides.seats:
        yield "seats", f"{pin.passengers} of {pin.request_id} on {pin.flight or pin.aircraft}"
    if overrides.transfer_airports is not None:
        yield "transfer_airports", " ".join(sorted(overrides.transfer_airports)) or "none"


def _seat_clashes(problem: Problem) -> Iterator[tuple[str, str]]:
    """Give each seat override that cannot be kept, with its request."""
    seats, pinned = problem.overrides.seats, Counter[str]()
    available = {aircraft.name for aircraft in problem.network.available}
    for pin in seats:
        pinned[name := pin.request_id] += pin.passengers
        if pin.aircraft not in available:
            yield name, f"{name} is put on {pin.aircraft}, which cannot fly that day"
    for name, count in pinned.items():
        aircraft = {pin.aircraft for pin in seats if pin.request_id == name}
        if problem.request[name].together and len(aircraft) > 1:
            yield name, f"{name} flies together, but is put on {len(aircraft)} aircraft"
        if count > (booked := problem.request[name].passengers):
            yield name, f"{count} of {name} are placed, but it has {booked} passengers"
