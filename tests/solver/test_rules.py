"""Each rule on the three-airport case of `tests/cases.py`, for both methods."""

from dataclasses import replace
from datetime import timedelta

import pytest

from tests.cases import DAY, EAST, HUB, WEST, aircraft, airport, planned, problem, reasons, request
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.rules import Rules

YESTERDAY = DAY - timedelta(1)
ONE_TRIP = Rules(max_legs=2)
HELIPAD = replace(WEST, runway_m=50)


@pytest.fixture(params=["tabu", "exact"])
def plan(request):
    return lambda day, select="all": planned(day, select, method=request.param).plan


def test_a_leg_costs_its_miles_and_takes_whole_minutes(plan):
    out, back = plan(problem(request("HUB", "WEST", 4))).flights
    # 100 nm at 101 kt is 59.4 minutes, and the turnaround is an hour.
    assert (out.departure, out.arrival, back.departure, back.arrival) == (360, 420, 480, 540)
    assert out.cost == back.cost == pytest.approx(1000)


def test_a_request_is_split_over_two_trips(plan):
    result = plan(problem(request("HUB", "WEST", 15)))
    assert result.routes == {"A": ("HUB", "WEST", "HUB", "WEST", "HUB")}
    assert result.flown == 15


def test_the_hub_is_passed_only_once(plan):
    # A third trip would fit in 6 legs and in the day, but needs a second pass.
    assert reasons(plan(problem(request("HUB", "WEST", 25)))) == {("HUB-WEST", "no seats"): 5}


def test_no_leg_is_repeated_away_from_the_hub(plan):
    near = (HUB, airport("X", 20), airport("Y", 40))
    result = plan(problem(request("X", "Y", 30), airports=near))
    # X-Y is flown once; ten more go X-HUB-Y; a third landing at X is not allowed.
    assert result.flown == 20
    assert [(f.origin, f.destination) for f in result.flights].count(("X", "Y")) == 1


def test_passengers_stay_on_board_through_a_stop(plan):
    places = (HUB, EAST, airport("MID", 70))
    result = plan(
        problem(
            request("HUB", "MID", 4),
            request("HUB", "EAST", 6),
            request("MID", "EAST", 4),
            airports=places,
        )
    )
    assert result.routes == {"A": ("HUB", "MID", "EAST", "HUB")}
    assert {p.request_id: (len(p.legs), p.transfers) for p in result.parties}["HUB-EAST"] == (2, 0)


def test_a_transfer_joins_a_helicopter_to_an_aeroplane(plan):
    # The helicopter cannot reach EAST and come back; the aeroplane cannot land at the helipad.
    fleet = (aircraft("Heli", runway_m=50, range_nm=210), aircraft("Plane"))
    result = plan(problem(request("WEST", "EAST", 5), fleet=fleet, airports=(HUB, HELIPAD, EAST)))
    [party] = result.parties
    assert party.legs == (("Heli", 2), ("Plane", 1))
    assert result.flight["Plane", 1].departure - result.flight["Heli", 2].arrival == 60


@pytest.mark.parametrize(("max_transfers", "flown"), [(1, 0), (2, 5)])
def test_two_transfers_are_a_setting(plan, max_transfers, flown):
    places = (
        HUB,
        airport("PAD1", -30, runway_m=50),
        airport("FAR", 150),
        airport("PAD2", 180, runway_m=50),
    )
    fleet = (
        aircraft("Heli1", runway_m=50, range_nm=70),
        aircraft("Plane"),
        aircraft("Heli2", runway_m=50, range_nm=70, hub="FAR"),
    )
    rules = Rules(max_transfers=max_transfers, max_legs=2)
    assert (
        plan(problem(request("PAD1", "PAD2", 5), fleet=fleet, airports=places, rules=rules)).flown
        == flown
    )


def test_a_short_runway_needs_the_dearer_aircraft(plan):
    fleet = (aircraft("Cheap"), aircraft("Heli", runway_m=50, cost_per_nm=30))
    result = plan(problem(request("HUB", "WEST", 3), fleet=fleet, airports=(HUB, HELIPAD)))
    assert list(result.routes) == ["Heli"]


def test_an_aircraft_lands_only_to_refuel(plan):
    # EAST and back is 300 nm. With 170 nm of range it needs the fuel at 70 nm in both directions.
    places = (HUB, EAST, airport("FUEL", 70, refuel=True))
    result = plan(
        problem(request("HUB", "EAST", 3), fleet=[aircraft(range_nm=170)], airports=places)
    )
    assert result.routes == {"A": ("HUB", "FUEL", "EAST", "FUEL", "HUB")}


def test_an_airport_can_have_its_own_turnaround(plan):
    places = (HUB, replace(WEST, turnaround_minutes=25))
    out, back = plan(problem(request("HUB", "WEST", 3), airports=places)).flights
    assert back.departure - out.arrival == 25


def test_departures_and_arrivals_are_kept_apart(plan):
    day = problem(request("HUB", "WEST", 20), fleet=map(aircraft, "AB"), rules=ONE_TRIP)
    assert sorted(flight.departure for flight in plan(day).flights) == [360, 366, 480, 486]


def test_separation_can_cost_a_flight(plan):
    both_at_six = request("HUB", "WEST", 20, pickup=Window(360, 365))
    assert plan(problem(both_at_six, fleet=map(aircraft, "AB"), rules=ONE_TRIP)).flown == 10


def test_time_windows_set_the_departures(plan):
    out = request("HUB", "WEST", 3, pickup=Window(600, 630))
    back = request("WEST", "HUB", 3, delivery=Window(900, 960))
    assert [flight.departure for flight in plan(problem(out, back)).flights] == [630, 840]


def test_mgh_weights_choose_the_aircraft_but_not_the_cost_shown(plan):
    fleet = (aircraft("Cheap"), aircraft("Unused", cost_per_nm=20))
    result = plan(problem(request("HUB", "WEST", 3), fleet=fleet, weights={"Unused": 0.4}))
    assert (list(result.routes), result.cost) == (["Unused"], pytest.approx(4000))


@pytest.mark.parametrize(("to_east", "spilled"), [(3, 3), (4, 0)])
def test_the_floor_limits_what_is_spilled_to_save_cost(plan, to_east, spilled):
    # 3 of 12 is a quarter; 4 of 13 is more.
    day = problem(request("HUB", "WEST", 9), request("HUB", "EAST", to_east))
    assert plan(day, "price=0").spilled == spilled


@pytest.mark.parametrize(
    "change",
    [{"requested_day": YESTERDAY}, {"priority": Priority.EVACUATION}, {"priority": Priority.HIGH}],
)
def test_the_carried_over_and_the_urgent_are_never_spilled_by_choice(plan, change):
    day = problem(request("HUB", "WEST", 9), request("HUB", "EAST", 1, **change))
    assert plan(day, "price=0").spilled == 0


def test_scarce_seats_go_to_evacuations_then_the_carried_over(plan):
    day = problem(
        request("HUB", "WEST", 6, request_id="new"),
        request("HUB", "WEST", 6, request_id="carried", requested_day=YESTERDAY),
        request("HUB", "WEST", 6, request_id="evacuation", priority=Priority.EVACUATION),
        rules=ONE_TRIP,
    )
    assert plan(day).waiting == {"new": 6, "carried": 2}


def test_one_evacuation_outranks_a_full_aircraft(plan):
    day = problem(
        request("HUB", "WEST", 10),
        request("HUB", "EAST", 1, priority=Priority.EVACUATION),
        rules=ONE_TRIP,
    )
    assert plan(day).waiting == {"HUB-WEST": 10}


@pytest.mark.parametrize(("penalty", "spilled"), [(2900, 1), (3100, 0)])
def test_a_spill_penalty_is_weighed_against_the_cost_of_flying(plan, penalty, spilled):
    # Adding EAST costs 3,000.
    day = problem(request("HUB", "WEST", 9), request("HUB", "EAST", 1, spill_penalty=penalty))
    assert plan(day, "price=0").spilled == spilled


def test_equal_cost_goes_to_less_passenger_time():
    places = (HUB, airport("X", 100), airport("Y", 0, 100))
    day = problem(request("HUB", "X", 1), request("HUB", "Y", 8), airports=places)
    assert planned(day).plan.routes == {"A": ("HUB", "Y", "X", "HUB")}
