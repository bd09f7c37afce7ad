"""Limits on the time on the ground, and borders. They hold under both sets of rules."""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, airport, planned, problem, reasons, request
from tests.solver.field_cases import THESIS, WEST_TRIP, both_methods, field, plan_of
from tests.solver.flown import at
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.errors import OverridesError
from unhas_pipeline.domain.network import Outage
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.rules import Rules

THERE_AND_BACK = ("HUB", "WEST", "HUB")


def parked(limit, **changes):
    """Some land at WEST by 08:00, and others leave it from 12:00."""
    out = request("HUB", "WEST", 2, delivery=Window(0, 480))
    back = request("WEST", "HUB", 1, pickup=Window(720))
    return field(out, back, west={"max_ground_minutes": limit}, **changes)


@both_methods
@pytest.mark.parametrize("rules", [{}, THESIS])
@pytest.mark.parametrize(("limit", "visits"), [(240, 1), (239, 2)])
def test_an_aircraft_comes_twice_rather_than_stand_too_long(method, rules, limit, visits):
    plan = plan_of(parked(limit, rules=rules), method)
    assert (plan.spilled, plan.routes["A"].count("WEST")) == (0, visits)


def test_those_whom_the_limit_leaves_are_told_why():
    plan = plan_of(parked(239, rules={"max_legs": 2}))
    assert (reasons(plan), plan.cost) == (
        {("WEST-HUB", "ground time"): 1},
        pytest.approx(WEST_TRIP),
    )
    assert "the ground time at WEST (239 minutes)" in plan.spillage[0].detail


def test_the_checker_refuses_one_minute_more():
    plan = plan_of(parked(240))
    assert plan_faults(parked(239), plan) == [
        "A leg 2: the ground time at WEST is over 239 minutes"
    ]


def test_the_latest_take_off_keeps_the_limit():
    out, back = plan_of(field(request("HUB", "WEST", 1), west={"max_ground_minutes": 75})).flights
    assert back.latest_departure == out.arrival + 75


@pytest.mark.parametrize(("leaves", "is_refused"), [(540, False), (541, True)])
def test_fixed_take_offs_keep_the_limit(leaves, is_refused):
    pins = Overrides({"A": THERE_AND_BACK}, departures={"A": {1: 400, 2: leaves}})
    day = field(west={"max_ground_minutes": 70}, overrides=pins)
    if is_refused:
        with pytest.raises(OverridesError, match="more than its ground time of 70"):
            plan_of(day)
    else:
        assert [f.departure for f in plan_of(day).flights] == [400, leaves]


@pytest.mark.parametrize(("extra", "visits"), [(0, 1), (1, 2)])
def test_a_re_plan_counts_the_time_since_the_landing(extra, visits):
    day = field(request("HUB", "WEST", 1), west={"max_ground_minutes": 120})
    landing = (plan := plan_of(day)).flights[0].arrival
    late = request("WEST", "HUB", 1, pickup=Window(landing + 120 + extra))
    again = plan_of(at(landing + 5, day, plan, late))
    assert (again.spilled, again.routes["A"].count("WEST")) == (0, visits)


def test_the_checker_counts_it_too():
    day = field(request("HUB", "WEST", 1), west={"max_ground_minutes": 121})
    landing = (plan := plan_of(day)).flights[0].arrival
    rest = at(landing + 5, day, plan, request("WEST", "HUB", 1, pickup=Window(landing + 121)))
    tighter = replace(rest.network, airports=(HUB, replace(WEST, max_ground_minutes=120), EAST))
    faults = plan_faults(replace(rest, network=tighter), plan_of(rest))
    assert faults == ["A: the ground time at WEST is over 120 minutes"]


def test_an_aircraft_that_could_not_leave_in_time_still_flies_home():
    day = field(request("HUB", "WEST", 1), west={"max_ground_minutes": 70})
    landing = (plan := plan_of(day)).flights[0].arrival
    outcome = planned(at(landing + 5, day, plan, outages=(Outage("A", landing, landing + 200),)))
    assert outcome.plan.flights[1].departure == landing + 200
    assert "A stands at WEST for 200 minutes" in " ".join(outcome.warnings)


def abroad(hub_customs=True, west_customs=True, *more, **changes):
    airports = (
        replace(HUB, country="North", customs=hub_customs),
        replace(WEST, country="South", customs=west_customs),
        *more,
    )
    return problem(request("HUB", "WEST", 3), airports=airports, **changes)


EXIT = airport("EXIT", -30, 20, country="North", customs=True)
ENTRY = airport("ENTRY", -70, 20, country="South", customs=True)


@both_methods
def test_a_leg_crosses_a_border_between_airports_with_customs(method):
    assert plan_of(abroad(), method).routes == {"A": THERE_AND_BACK}


@both_methods
@pytest.mark.parametrize("lacking", ["HUB", "WEST"])
def test_without_customs_at_either_end_they_wait(method, lacking):
    day = abroad(lacking != "HUB", lacking != "WEST")
    plan = plan_of(day, method)
    assert reasons(plan) == {("HUB-WEST", "customs"): 3}
    assert f"no customs at {lacking}" in plan.spillage[0].detail
    assert f"no customs at {lacking}" in route_faults(day, {"A": THERE_AND_BACK})[0]


def test_an_aircraft_lands_just_for_customs_on_both_sides():
    day = abroad(False, False, EXIT, ENTRY, rules=Rules(turnaround_minutes=30), fleet=[aircraft()])
    assert plan_of(day).routes == {"A": ("HUB", "EXIT", "ENTRY", "WEST", "ENTRY", "EXIT", "HUB")}
