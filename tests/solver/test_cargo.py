"""Light cargo on the case of `field_cases.py`, with a payload of 1,000 kg and pieces of 100."""

from dataclasses import replace
from datetime import timedelta

import pytest

from tests.cases import DAY, request
from tests.solver.field_cases import (
    EAST_TRIP,
    THESIS,
    TRIANGLE,
    WEST_TRIP,
    both_methods,
    field,
    plan_of,
)
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.plan import Reason

FOUR = request("HUB", "WEST", 4)
ONE_TRIP = {"max_legs": 2}
URGENT = [Priority.HIGH, Priority.EVACUATION]
both_rule_sets = pytest.mark.parametrize(("rules", "cost"), [({}, WEST_TRIP), (THESIS, 2000)])


def cargo(destination, pieces, priority=Priority.NORMAL):
    load = {"cargo_kg": 100.0 * pieces, "pieces": pieces}
    return request("HUB", destination, 0, request_id="cargo", priority=priority, **load)


def day_of(*requests, **changes):
    return field(*requests, plane={"payload_kg": 1000}, **changes)


def left(plan):
    return [(cargo.pieces, cargo.reason) for cargo in plan.cargo_left]


@both_methods
@both_rule_sets
@pytest.mark.parametrize(("pieces", "waiting"), [(6, []), (7, [(1, Reason.PAYLOAD)])])
def test_normal_cargo_takes_the_payload_that_passengers_leave(pieces, waiting, rules, cost, method):
    plan = plan_of(day_of(FOUR, cargo("WEST", pieces), rules=rules), method)
    assert (plan.spilled, left(plan), plan.cost) == (0, waiting, pytest.approx(cost))
    out = plan.flights[0]
    assert (out.passengers, out.cargo_kg, out.load_kg, out.payload_kg) == (4, 600, 1000, 1000)


@both_methods
@both_rule_sets
def test_normal_cargo_causes_no_stop(rules, cost, method):
    plan = plan_of(day_of(FOUR, cargo("EAST", 2), rules=rules), method)
    assert (left(plan), plan.cost) == ([(2, Reason.NO_FLIGHT)], pytest.approx(cost))


@both_methods
def test_cargo_takes_no_seat(method):
    full = replace(FOUR, passengers=10, cargo_kg=50.0, pieces=1)
    plan = plan_of(field(full, plane={"payload_kg": 1050}), method)
    assert (plan.spilled, left(plan), plan.cost) == (0, [], pytest.approx(WEST_TRIP))


@both_methods
def test_cargo_has_no_limit_on_its_journey_time(method):
    day = day_of(cargo("EAST", 2, Priority.HIGH), rules={"max_detour_minutes": 0})
    plan = plan_of(day, method)
    assert (left(plan), plan.cost) == ([], pytest.approx(EAST_TRIP))


@both_methods
@pytest.mark.parametrize("select", ["all", "price=0"])
@pytest.mark.parametrize("priority", URGENT)
def test_urgent_cargo_causes_a_stop(priority, select, method):
    day = day_of(request("WEST", "HUB", 1), cargo("EAST", 2, priority))
    plan = plan_of(day, method, select)
    assert (plan.spilled, left(plan), plan.cost) == (0, [], pytest.approx(TRIANGLE))


@pytest.mark.parametrize(("rules", "method"), [({}, "tabu"), ({}, "exact"), (THESIS, "tabu")])
@pytest.mark.parametrize("priority", URGENT)
@pytest.mark.parametrize(("pieces", "spilled"), [(6, 0), (7, 1)])
def test_urgent_cargo_goes_before_normal_passengers(pieces, spilled, priority, rules, method):
    plan = plan_of(day_of(FOUR, cargo("WEST", pieces, priority), rules=rules | ONE_TRIP), method)
    assert (plan.spilled, left(plan)) == (spilled, [])


@both_methods
@pytest.mark.parametrize(
    ("people", "priority", "spilled"),
    [
        ({"priority": Priority.HIGH}, Priority.HIGH, 0),
        ({"requested_day": DAY - timedelta(1)}, Priority.HIGH, 0),
        ({"requested_day": DAY - timedelta(1)}, Priority.EVACUATION, 1),
        ({"priority": Priority.EVACUATION}, Priority.EVACUATION, 0),
    ],
)
def test_urgent_passengers_and_urgent_cargo_take_turns(people, priority, spilled, method):
    day = day_of(replace(FOUR, **people), cargo("WEST", 7, priority), rules=ONE_TRIP)
    plan = plan_of(day, method)
    assert (plan.spilled, plan.waiting_pieces.total()) == (spilled, 1 - spilled)


@both_methods
@pytest.mark.parametrize("priority", Priority)
def test_what_is_left_flies_the_next_day(priority, method):
    evacuees = replace(FOUR, priority=Priority.EVACUATION)
    today = day_of(evacuees, cargo("WEST", 9, priority), rules=ONE_TRIP)
    plan = plan_of(today, method)
    assert left(plan) == [(3, Reason.PAYLOAD)]
    assert today.left_waiting(plan) == (cargo("WEST", 3, priority),)
    next_day = DAY + timedelta(1)
    requests = (*today.left_waiting(plan), replace(FOUR, requested_day=next_day))
    plan = plan_of(replace(today, day=next_day, requests=requests), method)
    assert (plan.spilled, left(plan), plan.flights[0].cargo_kg) == (0, [], 300)
