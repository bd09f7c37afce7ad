"""Prompt evacuations on the case of `field_cases.py`.

Alone, an evacuee from EAST lands at HUB at 10:18. By way of WEST, it is 189 minutes later. Under
the thesis rules these are 10:00 and 179 minutes.
"""

from dataclasses import replace

import pytest

from tests.cases import aircraft, reasons, request
from tests.solver.field_cases import (
    EAST_TRIP,
    THESIS,
    TRIANGLE,
    WEST_TRIP,
    both_methods,
    field,
    plan_of,
)
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.plan import Reason

FROM_EAST = request("EAST", "HUB", 1, priority=Priority.EVACUATION)
FROM_WEST = request("WEST", "HUB", 1, priority=Priority.EVACUATION)
FOUR = request("HUB", "WEST", 4)


def landing(plan, booking):
    parties = [party for party in plan.parties if party.request_id == booking.request_id]
    return max(plan.flight[party.legs[-1]].arrival for party in parties)


@both_methods
@pytest.mark.parametrize(("slack", "cost"), [(189, TRIANGLE), (188, WEST_TRIP + EAST_TRIP)])
def test_the_slack_decides_whether_the_cheaper_route_will_do(slack, cost, method):
    plan = plan_of(field(FROM_EAST, FOUR, rules={"evacuation_slack_minutes": slack}), method)
    assert (plan.spilled, plan.cost) == (0, pytest.approx(cost))
    assert landing(plan, FROM_EAST) <= 618 + slack


@both_methods
@pytest.mark.parametrize(("rules", "slack"), [({}, 189), (THESIS, 179)])
def test_a_prompt_evacuation_displaces_those_who_cannot_go_after_it(rules, slack, method):
    def with_slack(minutes):
        early = replace(FOUR, delivery=Window(0, 480))
        day = field(FROM_EAST, early, rules=rules | {"evacuation_slack_minutes": minutes})
        return plan_of(day, method)

    assert with_slack(slack).spilled == 0
    assert reasons(with_slack(slack - 1)) == {("HUB-WEST", Reason.EVACUATION.value): 4}


@both_methods
@pytest.mark.parametrize(("ready", "spilled"), [(640, 0), (641, 4)])
def test_in_its_own_window_it_lands_as_soon_as_that_allows(ready, spilled, method):
    # To leave EAST at 13:20, the aircraft leaves HUB by 10:40. A second trip would end in the dark.
    evacuee = replace(FROM_EAST, pickup=Window(800))
    plan = plan_of(field(evacuee, request("HUB", "EAST", 4, pickup=Window(ready))), method)
    assert (landing(plan, evacuee), plan.spilled) == (900, spilled)


@both_methods
def test_the_faster_aircraft_goes_whatever_it_costs(method):
    fleet = (aircraft("Cheap"), aircraft("Fast", speed_kt=202, cost_per_nm=50))
    assert list(plan_of(field(FROM_EAST, fleet=fleet), method).routes) == ["Fast"]


@both_methods
def test_two_at_once_take_an_aircraft_each(method):
    plan = plan_of(field(FROM_EAST, FROM_WEST, fleet=map(aircraft, "AB")), method)
    assert plan.cost == pytest.approx(WEST_TRIP + EAST_TRIP)
    assert landing(plan, FROM_WEST) <= 558 + 30
    assert landing(plan, FROM_EAST) <= 618 + 30


@both_methods
def test_two_at_once_both_fly_with_one_aircraft(method):
    # One after the other, in either order, the second lands at 14:38.
    plan = plan_of(field(FROM_EAST, FROM_WEST), method)
    assert plan.spilled == 0
    assert max(landing(plan, FROM_EAST), landing(plan, FROM_WEST)) <= 878


@both_methods
def test_a_large_evacuation_is_timed_by_its_last_trip(method):
    crowd = replace(FROM_WEST, passengers=3)
    plan = plan_of(field(crowd, plane={"seats": 2}, rules={"evacuation_slack_minutes": 0}), method)
    assert (plan.spilled, landing(plan, crowd)) == (0, 818)


def test_an_evacuation_outranks_a_kept_plan():
    plan = plan_of(field(FROM_EAST, FOUR, keep=plan_of(field(FOUR))))
    assert (plan.routes, plan.spilled) == ({"A": ("HUB", "EAST", "HUB", "WEST", "HUB")}, 0)
    assert landing(plan, FROM_EAST) <= 618 + 30
