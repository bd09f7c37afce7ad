"""A trip that the fleet could fly on another day is not called out of range."""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, planned, problem, request
from tests.solver.field_cases import FIELD
from tests.solver.flown import at
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.network import Outage
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.start import Start

WESTWARD = request("HUB", "WEST", 4)
ALL_DAY = {"grounded": frozenset("A")}
downtimes = pytest.mark.parametrize("network", [ALL_DAY, {"outages": (Outage("A", 270, 1440),)}])


def why(day):
    [spill] = planned(day, effort=0.1).plan.spillage
    return spill.reason.value, spill.detail


@downtimes
@pytest.mark.parametrize("rules", [Rules(), FIELD])
@pytest.mark.parametrize(
    "others",
    [[], [aircraft("B", range_nm=150)], [aircraft("B", runway_m=1500)], [aircraft("B", seats=1)]],
)
def test_the_aircraft_that_could_fly_it_is_grounded(others, rules, network):
    airports = (HUB, replace(WEST, runway_m=1200), EAST)
    booking = replace(WESTWARD, passengers=9)
    day = problem(booking, fleet=[aircraft(), *others], airports=airports, network=network)
    assert why(replace(day, rules=rules)) == (
        "aircraft grounded",
        "Held back by the grounding of A.",
    )


def test_a_window_that_only_the_grounding_spoils():
    booking = replace(WESTWARD, pickup=Window(0, 480))
    day = problem(booking, network={"outages": (Outage("A", 0, 481),)})
    assert why(day)[0] == "aircraft grounded"


@downtimes
@pytest.mark.parametrize(
    ("plane", "reason"),
    [({"range_nm": 150}, "out of range"), ({"runway_m": 1500}, "no aircraft can land there")],
)
def test_a_grounded_aircraft_that_could_not_fly_it_is_not_the_reason(plane, reason, network):
    airports = (HUB, replace(WEST, runway_m=1200), EAST)
    day = problem(WESTWARD, fleet=[aircraft(**plane)], airports=airports, network=network)
    assert why(day)[0] == reason


@pytest.mark.parametrize(("minute", "rules"), [(901, Rules()), (600, Rules(max_legs=2))])
def test_the_rest_of_the_day_has_no_room_for_it(minute, rules):
    day = problem(request("HUB", "EAST", 1), rules=rules)
    assert why(at(minute, day, planned(day).plan, WESTWARD))[0] == "too late in the day"


def test_a_trip_that_is_too_long_is_out_of_range_late_in_the_day_too():
    day = problem(WESTWARD, fleet=[aircraft(range_nm=150)], starts={"A": Start("HUB", ready=1000)})
    assert why(day)[0] == "out of range"


def test_a_lack_of_seats_is_not_blamed_on_the_hour():
    day = problem(replace(WESTWARD, passengers=21), starts={"A": Start("HUB", ready=400)})
    assert "time that is left" not in why(day)[1]


def test_its_aircraft_has_too_little_fuel_to_come_home():
    day = problem(WESTWARD, starts={"A": Start("EAST", fuel_used_minutes=560)})
    assert why(day)[0] == "aircraft away"
