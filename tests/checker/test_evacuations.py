"""A, flying straight there from 05:58, could land the evacuees from WEST at EAST at 10:47."""

from dataclasses import replace

import pytest

from tests.checker.field_plan import day, plan
from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan, Reason, Spill
from unhas_pipeline.domain.start import Start

PLAN = replace(plan(), consignments=())
"""It lands them at 12:40, which is 113 minutes later."""


def evacuation(booking=None, **changes):
    urgent = {"priority": Priority.EVACUATION, "cargo_kg": 0, "pieces": 0}
    return day(booking=urgent | (booking or {}), **changes)


def both(**changes):
    return {"a": changes, "b": changes}


def test_the_slack_exactly_and_a_minute_less():
    assert late_evacuations(evacuation(rules={"evacuation_slack_minutes": 113}), PLAN) == []
    assert late_evacuations(evacuation(rules={"evacuation_slack_minutes": 112}), PLAN) == [
        "WEST-EAST: the evacuation lands at 12:40, though A could land it at 10:47"
    ]


@pytest.mark.parametrize(("reason", "count"), [(Reason.NO_SEATS, 1), (Reason.REST_DAY, 0)])
def test_it_may_wait_only_on_a_rest_day(reason, count):
    waiting = Plan(spillage=(Spill("WEST-EAST", 6, reason),))
    assert len(late_evacuations(evacuation(), waiting)) == count


@pytest.mark.parametrize(
    "changes",
    [
        both(seats=5),
        both(payload_kg=599),
        both(range_nm=500),
        {"rules": {"max_detour_minutes": 74}},
        {"rules": {"max_block_hours": 328 / 60}},
        {"rules": {"daily_budget": 1e6}},
        {"east": {"opens": 730}},
        {"network": {"closed_legs": frozenset({("WEST", "EAST")})}},
        {"booking": {"pickup": Window(1)}},
        {"booking": {"cargo_kg": 10, "pieces": 1}},
        {"booking": {"priority": Priority.HIGH}},
        {"overrides": Overrides(routes={"A": ("HUB", "WEST", "HUB")})},
        {"starts": {"A": Start("HUB", 400)}},
    ],
)
def test_no_fault_where_the_straight_flight_proves_nothing(changes):
    assert late_evacuations(evacuation(**changes), PLAN) == []


def test_one_evacuation_may_delay_another():
    today = evacuation()
    second = replace(today.requests[0], request_id="second")
    assert late_evacuations(replace(today, requests=(*today.requests, second)), PLAN) == []
