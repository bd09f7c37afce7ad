"""The rule on check-in, at its limit and one minute past.

The last trip to WEST that gets home by 18:00 leaves at 15:00.
"""

import os
import random
from dataclasses import replace

import pytest

from tests.cases import planned, problem, reasons, request
from tests.solver.field_cases import both_methods
from tests.solver.flown import at
from tests.solver.random_days import random_day, random_field_day
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.check_in import CheckIn, Due, due_for
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.domain.plan import Reason

SEEDS = range(int(os.environ.get("UNHAS_TEST_GRID_DAYS", "20")) // 5)
WESTWARD = request("HUB", "WEST", 4)
TWICE = Overrides({"A": ("HUB", "WEST") * 2 + ("HUB",)}, departures={"A": {1: 480, 3: 780}})


def due(take_off, passengers, airport="HUB"):
    return Due("HUB-WEST", airport, take_off, passengers)


def take_offs(day, method="tabu"):
    plan = planned(day, method=method, effort=0.1).plan
    return sorted((plan.flight[p.legs[0]].departure, p.passengers) for p in plan.parties)


@both_methods
@pytest.mark.parametrize(("now", "expected"), [(500, [(590, 4)]), (810, [(900, 4)]), (811, [])])
def test_passengers_leave_as_soon_as_they_can_check_in(now, expected, method):
    assert take_offs(problem(WESTWARD, check_in=CheckIn(now, 90)), method) == expected


@both_methods
@pytest.mark.parametrize("pickup", [Window(), Window(0, 900)])
def test_those_who_miss_it_are_told_so(pickup, method):
    day = problem(replace(WESTWARD, pickup=pickup), check_in=CheckIn(811, 90))
    [spill] = planned(day, method=method, effort=0.1).plan.spillage
    assert spill.reason == Reason.CHECK_IN
    assert "flights before 15:01" in spill.detail


@pytest.mark.parametrize(
    ("told", "expected"),
    [
        ([due(480, 4)], [(480, 4)]),
        ([due(479, 4)], [(480, 4)]),
        ([due(481, 4)], [(780, 4)]),
        ([due(480, 4, "EAST")], [(780, 4)]),
        ([due(480, 3)], [(480, 3), (780, 1)]),
        ([due(780, 3), due(480, 1)], [(480, 1), (780, 3)]),
    ],
)
def test_only_as_many_as_were_due_by_then_take_a_flight_whose_check_in_is_over(told, expected):
    filler = request("HUB", "WEST", 10 - sum(n for t, n in expected if t == 780), request_id="late")
    day = problem(WESTWARD, filler, overrides=TWICE, check_in=CheckIn(421, 60, tuple(told)))
    plan = planned(day, effort=0.1).plan
    own = (p for p in plan.parties if p.request_id == "HUB-WEST")
    assert sorted((plan.flight[p.legs[0]].departure, p.passengers) for p in own) == expected
    assert plan.spilled == 0


def test_a_party_that_stays_together_waits_for_its_newest_member():
    day = problem(
        replace(WESTWARD, together=True), overrides=TWICE, check_in=CheckIn(421, 60, (due(480, 3),))
    )
    assert take_offs(day) == [(780, 4)]


def test_evacuees_and_cargo_do_not_check_in():
    evacuees = replace(WESTWARD, priority=Priority.EVACUATION, pieces=1, cargo_kg=20)
    cargo = request("HUB", "WEST", 0, request_id="box", pieces=1, cargo_kg=20)
    plan = planned(problem(evacuees, cargo, check_in=CheckIn(360, 720)), effort=0.1).plan
    assert (plan.flights[0].departure, plan.flown, len(plan.consignments)) == (360, 4, 2)


def test_those_who_have_flown_in_go_on_at_once():
    triangle = Overrides({"A": ("HUB", "WEST", "EAST", "HUB")})
    day = problem(request("HUB", "EAST", 5), overrides=triangle)
    later = replace(at(470, day, planned(day).plan), check_in=CheckIn(470, 720))
    plan = planned(later, effort=0.1).plan
    assert (plan.flown, plan.flight["A", 2].departure) == (5, 480)


def test_a_pin_on_the_later_flight_leaves_the_earlier_to_those_who_are_due_for_it():
    bookings = replace(WESTWARD, passengers=12)
    first = planned(problem(bookings, overrides=TWICE), effort=0.1).plan
    later = first.flight["A", 3].passengers
    pinned = replace(TWICE, seats=(SeatPin("HUB-WEST", "A", later, "UN103", 3),))
    day = problem(bookings, overrides=pinned, keep=first, check_in=CheckIn(470, 60, due_for(first)))
    assert take_offs(day) == [(480, 12 - later), (780, later)]


def test_a_booking_that_has_grown_keeps_its_early_seats():
    first = planned(problem(WESTWARD, overrides=TWICE), effort=0.1).plan
    check_in = CheckIn(470, 60, due_for(first))
    day = problem(replace(WESTWARD, passengers=6), overrides=TWICE, keep=first, check_in=check_in)
    assert take_offs(day) == [(480, 4), (780, 2)]


def test_a_window_that_is_over_is_blamed_if_the_check_in_is_not_the_obstacle():
    day = problem(replace(WESTWARD, pickup=Window(0, 300)), check_in=CheckIn(400, 60))
    assert reasons(planned(day, effort=0.1).plan) == {("HUB-WEST", "time window"): 4}


@pytest.mark.parametrize(
    ("check_in", "is_fine"),
    [
        (CheckIn(300, 60), True),
        (CheckIn(301, 60), False),
        (CheckIn(301, 60, (due(360, 4),)), True),
        (CheckIn(301, 60, (due(361, 4),)), False),
        (CheckIn(301, 60, (due(360, 3),)), False),
        (CheckIn(301, 60, (due(360, 4, "EAST"),)), False),
    ],
)
def test_the_checker_knows_the_limit(check_in, is_fine):
    day = problem(WESTWARD)
    faults = plan_faults(replace(day, check_in=check_in), planned(day, effort=0.1).plan)
    assert faults == ([] if is_fine else ["HUB-WEST: leaves at 06:00, but its check-in is over"])


@pytest.mark.slow
@pytest.mark.parametrize("cheapest", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_late_bookings_on_random_days_keep_the_rule_and_cost_nobody_a_seat(seed, cheapest):
    draw = random.Random(seed)
    day = (random_day, random_field_day)[seed % 2](seed, airports=6, fleet=3, requests=9)
    first = planned(day, effort=0.05).plan
    later = at(minute := draw.randrange(330, 700), day, first)
    grown = tuple(
        replace(r, passengers=r.passengers + 2 * (r.priority == Priority.NORMAL and not r.together))
        if draw.random() < 0.5 and r.requested_day == day.day
        else r
        for r in day.requests
    )
    check_in = CheckIn(minute, draw.choice((60, 180)), due_for(first, later.past.used_up))
    later = replace(later, requests=grown, check_in=check_in)
    assert planned(later, effort=0.05, cheapest=cheapest).plan.flown >= first.flown
