"""Planning the rest of a day that has begun."""

import os
import random

import pytest

from tests.cases import aircraft, planned, problem, request
from tests.solver.flown import at
from tests.solver.random_days import random_day, random_field_day
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.network import Outage, Shutdown
from unhas_pipeline.domain.overrides import Overrides

pytestmark = pytest.mark.slow

SEEDS = range(int(os.environ.get("UNHAS_TEST_GRID_DAYS", "25")) // 5)
TRIANGLE = ("HUB", "WEST", "EAST", "HUB")


def plan_of(day):
    return planned(day, effort=0.3).plan


def legs(plan):
    return [(f.aircraft, f.origin, f.destination, f.departure) for f in plan.flights]


def test_a_breakdown_leaves_the_flown_leg_and_sends_another_aircraft_for_the_rest():
    fleet = [aircraft(), aircraft("B", cost_per_nm=20)]
    day = problem(request("HUB", "WEST", 5), request("WEST", "HUB", 4), fleet=fleet)
    plan = plan_of(at(450, day, plan_of(day), outages=(Outage("A", 450, 1440),)))
    assert legs(plan) == [
        ("A", "HUB", "WEST", 360),
        ("B", "HUB", "WEST", 450),
        ("B", "WEST", "HUB", 570),
    ]
    assert plan.flown == 9


def test_those_on_board_wait_where_the_aircraft_broke_down():
    day = problem(request("HUB", "EAST", 5))
    first = plan_of(problem(*day.requests, overrides=Overrides(routes={"A": TRIANGLE})))
    later = at(450, day, first, outages=(Outage("A", 450, 1440),))
    plan = plan_of(later)
    assert (plan.flown, [(s.passengers, s.waits_at) for s in plan.spillage]) == (0, [(5, "WEST")])


def test_a_late_booking_gets_no_seat_on_a_flight_that_has_gone():
    day = problem(request("HUB", "WEST", 5))
    plan = plan_of(at(361, day, plan_of(day), request("HUB", "WEST", 2, request_id="late")))
    assert [flight.passengers for flight in plan.flights] == [5, 0, 2, 0]


@pytest.mark.parametrize(("minute", "on_the_first_leg"), [(360, 7), (361, 5)])
def test_a_leg_has_left_only_after_its_minute(minute, on_the_first_leg):
    day = problem(request("HUB", "WEST", 5))
    plan = plan_of(at(minute, day, plan_of(day), request("HUB", "WEST", 2, request_id="late")))
    assert plan.flights[0].passengers == on_the_first_leg


def test_an_evacuation_diverts_the_aircraft_that_gets_it_there_soonest():
    """A is at WEST from 07:00. B, at the hub, could not land the evacuee before 10:30."""
    fleet = [aircraft(), aircraft("B", cost_per_nm=11)]
    bookings = request("HUB", "WEST", 5), request("WEST", "EAST", 5)
    day = problem(*bookings, fleet=fleet)
    evacuee = request("WEST", "HUB", 1, priority=Priority.EVACUATION)
    first = plan_of(day)
    assert first.routes == {"A": TRIANGLE}
    plan = plan_of(at(450, day, first, evacuee))
    [party] = [party for party in plan.parties if party.request_id == evacuee.request_id]
    assert (party.legs, plan.flight["A", 2].arrival, plan.spilled) == ((("A", 2),), 540, 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_with_no_news_the_rest_of_the_day_stays_as_it_is(seed):
    day = (random_day, random_field_day)[seed % 2](seed, airports=7, fleet=3, requests=12)
    first = planned(day, effort=0.05).plan
    again = planned(at(random.Random(seed).randrange(400, 900), day, first), effort=0.05).plan
    assert again.spilled <= first.spilled
    if again.waiting == first.waiting:
        assert legs(again) == legs(first)


@pytest.mark.parametrize("seed", SEEDS)
def test_mishaps_change_no_flown_leg_and_lose_nobody(seed):
    draw = random.Random(seed)
    day = (random_day, random_field_day)[seed % 2](seed, airports=7, fleet=3, requests=12)
    plan = planned(day, effort=0.05).plan
    for minute in sorted(draw.sample(range(400, 950), 2)):
        ends = draw.choice((minute + 120, 1440))
        outage = Outage(draw.choice(day.network.fleet).name, minute, ends)
        closure = Shutdown(draw.choice(day.network.airports).code, minute, ends)
        network = day.network
        day = at(
            minute,
            day,
            plan,
            outages=(*network.outages, outage),
            shutdowns=(*network.shutdowns, closure),
        )
        gone = [flight for flight in plan.flights if flight.departure < minute]
        plan = planned(day, effort=0.05).plan
        assert [flight for flight in plan.flights if flight.departure < minute] == gone
        assert plan.flown + plan.spilled == day.passengers
