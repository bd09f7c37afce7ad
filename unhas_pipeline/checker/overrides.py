"""Whether a plan does what the tasking officer decided, as far as the day still allowed."""

from collections.abc import Iterator

from unhas_pipeline.checker.past import flown_legs
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem


def override_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Every override that a plan breaks."""
    yield from _routes(problem, plan)
    overrides, flown = problem.overrides, flown_legs(problem)
    begun = {party.request_id for party in plan.people_aboard if party.legs[0] in flown}
    begun |= {cargo.request_id for cargo in plan.cargo_aboard if cargo.legs[0] in flown}
    for request_id in sorted(overrides.must_fly & {*plan.waiting, *plan.waiting_pieces} - begun):
        yield f"{request_id}: is spilled against an override"
    for pin in overrides.seats:
        on_board = sum(
            party.passengers
            for party in plan.people_aboard
            if party.request_id == pin.request_id
            and (
                party.legs[0] in flown
                or any(name == pin.aircraft and pin.leg in (0, leg) for name, leg in party.legs)
            )
        )
        if on_board < pin.passengers:
            where = pin.flight or pin.aircraft
            yield f"{pin.request_id}: has fewer than {pin.passengers} on {where}"


def _routes(problem: Problem, plan: Plan) -> Iterator[str]:
    """A pin lapses once the aircraft has really flown another way."""
    for name, route in problem.overrides.routes.items():
        flown = len(problem.past.of(name)) if problem.past else 0
        whole = plan.routes.get(name, ())
        if flown and whole[: flown + 1] != route[: flown + 1]:
            continue
        if whole != route:
            yield f"{name}: does not fly its pinned route"
            continue
        for leg in range(flown + 1, len(route)):
            fixed = problem.overrides.departures.get(name, {}).get(leg)
            if fixed is not None and plan.flight[name, leg].departure != fixed:
                yield f"{name} leg {leg}: does not leave at {clock(fixed)}, as it is pinned to"
