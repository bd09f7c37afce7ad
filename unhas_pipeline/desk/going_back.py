"""Letting a plan go back to what it was when a decision is lifted or undone.

The least change would leave the plan as the decision made it. So each decision notes what it did
to the aircraft, and without it the day is first tried with their old routes and take-offs.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.planning.decisions import has_lapsed
from unhas_pipeline.register.things import Value


def effect_of(before: Plan, after: Plan, subject: str) -> Value:
    """What a decision has changed, for the register. `subject` may be a booking that it moved."""
    old, new = _days_of(before), _days_of(after)
    changed = (name for name in {*old, *new} if old.get(name) != new.get(name))
    return {
        "aircraft": {
            name: [old.get(name, [[], []]), new.get(name, [[], []])[0]] for name in sorted(changed)
        },
        "seats": [
            [subject, p.passengers, *p.legs[0]] for p in before.parties if p.request_id == subject
        ],
        "waiting": dict(before.waiting),
        "added_cost": after.cost - before.cost,
    }


def gone_back(least: Draft, effect: Value, plan_with: Callable[[Overrides], Draft]) -> Draft | None:
    """The plan as it was before a decision, if that still serves as well as `least`.

    `plan_with` plans the day under other overrides.
    """
    now, lost = least.planned.outcome.plan, least.planned.set_aside
    inputs = least.inputs.deciding(each for each in least.inputs.decisions if each not in lost)
    given, may_wait = inputs.problem.overrides, now.waiting | Counter[str](effect["waiting"])
    most_cost = now.cost + max(-effect["added_cost"], 0) + 1
    for pins in _pins(effect, now):
        # A take-off time would tie its flight to the aircraft that has it now.
        for holds in ({}, given.holds)[: 1 + bool(given.holds)]:
            with suppress(UnhasError):
                planned = plan_with(pins.under(replace(given, holds=holds))).planned
                plan = planned.outcome.plan
                keeps_all = not any(has_lapsed(each, planned) for each in inputs.decisions)
                if keeps_all and plan.waiting <= may_wait and plan.cost <= most_cost:
                    return replace(
                        least, planned=replace(_unpinned(planned, given, pins), set_aside=lost)
                    )
    return None


def _unpinned(planned: PlannedDay, given: Overrides, pins: Overrides) -> PlannedDay:
    """A plan that does not show its old routes as the officer's."""
    seats = tuple(pin for pin in planned.problem.overrides.seats if pin not in pins.seats)
    problem = replace(planned.problem, overrides=replace(given, seats=seats))
    return replace(
        planned, problem=problem, outcome=replace(planned.outcome, effects=(), advice=())
    )


def _pins(effect: Value, now: Plan) -> Iterator[Overrides]:
    """The old routes with their take-offs, and then without. Routes changed since then stay."""
    old = {
        name: was
        for name, (was, route) in effect["aircraft"].items()
        if list(now.routes.get(name, ())) in (route, was[0])
    }
    routes = {name: tuple(route) for name, (route, _) in old.items()}
    times = {name: dict(enumerate(take_offs, start=1)) for name, (_, take_offs) in old.items()}
    seats = tuple(
        SeatPin(request, aircraft, count, leg=leg)
        for request, count, aircraft, leg in effect["seats"]
    )
    if seats:
        held = {pin.aircraft: now.routes.get(pin.aircraft, ()) for pin in seats}
        yield Overrides(held | routes, seats, departures=times)
    if routes:
        yield Overrides(routes, departures=times)
        yield Overrides(routes)


def _days_of(plan: Plan) -> dict[str, list[list[object]]]:
    return {
        name: [list(route), [f.departure for f in plan.flights if f.aircraft == name]]
        for name, route in plan.routes.items()
    }
