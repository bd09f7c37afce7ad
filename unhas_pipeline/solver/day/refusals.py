"""What the planner refuses: a day that is too large, and overrides that contradict one another."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain import rules
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_BLACKOUTS
from unhas_pipeline.solver.day.blackouts import blackouts
from unhas_pipeline.solver.day.groups import Group, waiting_requests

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
    if problem.starts:
        raise UnhasError("The exact method needs every aircraft fresh at its hub; use tabu.")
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
    if clashes := list(_clashes(problem)):
        raise overrides_error(problem, clashes)


def refuse_unmet(problem: Problem, waiting: Mapping[Group, int]) -> None:
    """Stop if even the plan that flies the most leaves somebody whom an override puts on board."""
    unmet = [
        f"seats: {count} of {request_id} cannot fly on {group.trip.aircraft}"
        + f", leg {group.trip.leg}" * bool(group.trip.leg)
        for group in waiting
        if group.trip.aircraft
        for request_id, count in group.waiting_members(waiting[group]).items()
    ] + [
        f"must_fly: {count} of {request_id} cannot be flown"
        for request_id, count in waiting_requests(waiting).items()
        if request_id in problem.overrides.must_fly
    ]
    if unmet:
        raise overrides_error(problem, [*unmet, *(f"given {text}" for text in _limiting(problem))])


def overrides_error(problem: Problem, clashes: Sequence[str]) -> UnhasError:
    """The error that lists what clashes."""
    return UnhasError(
        "\n  ".join([f"The overrides of {problem.day} cannot all be kept:", *clashes])
    )


def _limiting(problem: Problem) -> Iterator[str]:
    overrides = problem.overrides
    for name, route in overrides.routes.items():
        yield f"routes: {name} {'flies ' + ' '.join(route) if route else 'stays at its hub'}"
    for pin in overrides.seats:
        yield f"seats: {pin.passengers} of {pin.request_id} on {pin.flight or pin.aircraft}"
    if overrides.transfer_airports is not None:
        yield f"transfer_airports: {' '.join(sorted(overrides.transfer_airports)) or 'none'}"


def _clashes(problem: Problem) -> Iterator[str]:
    overrides = problem.overrides
    yield from (f"routes: {fault}" for fault in route_faults(problem, overrides.routes))
    available = {aircraft.name for aircraft in problem.network.available}
    pinned: Counter[str] = Counter()
    for pin in overrides.seats:
        pinned[pin.request_id] += pin.passengers
        if pin.aircraft not in available:
            yield f"seats: {pin.request_id} is put on {pin.aircraft}, which cannot fly that day"
    for request_id, count in pinned.items():
        aircraft = {pin.aircraft for pin in overrides.seats if pin.request_id == request_id}
        if problem.request[request_id].together and len(aircraft) > 1:
            yield f"seats: {request_id} flies together, but is put on {len(aircraft)} aircraft"
        if count > (booked := problem.request[request_id].passengers):
            yield f"seats: {count} of {request_id} are placed, but it has {booked} passengers"
