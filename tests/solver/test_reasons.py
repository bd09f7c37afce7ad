"""Every spilled passenger has a true reason, and the plan is published all the same."""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, airport, planned, problem, reasons, request
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.rules import Rules

FINE, STUCK = request("HUB", "WEST", 4), request("HUB", "EAST", 2)
SHORT = [aircraft(range_nm=210)]
VIA_FUEL = (HUB, WEST, EAST, airport("FUEL", 70, refuel=True))


@pytest.mark.parametrize(
    ("stuck", "changes", "reason"),
    [
        (
            STUCK,
            {"airports": (HUB, WEST, replace(EAST, runway_m=50))},
            "no aircraft can land there",
        ),
        (STUCK, {"fleet": SHORT}, "out of range"),
        (STUCK, {"rules": Rules(day_closes=590)}, "out of range"),
        (STUCK, {"network": {"closed_airports": frozenset({"EAST"})}}, "closed"),
        (
            STUCK,
            {
                "fleet": SHORT,
                "airports": VIA_FUEL,
                "network": {"closed_airports": frozenset({"FUEL"})},
            },
            "closed",
        ),
        (
            STUCK,
            {"network": {"closed_legs": frozenset({("HUB", "EAST"), ("WEST", "EAST")})}},
            "closed",
        ),
        (replace(STUCK, delivery=Window(0, 440)), {}, "time window"),
        (STUCK, {"rules": Rules(max_legs=2)}, "no seats"),
        (STUCK, {"rules": Rules(daily_budget=3500)}, "over budget"),
    ],
)
def test_the_reason_names_what_is_in_the_way(stuck, changes, reason):
    outcome = planned(problem(FINE, stuck, **changes))
    assert reasons(outcome.plan) == {("HUB-EAST", reason): 2}
    assert outcome.warnings[:2] == (
        "Only 4 of 6 passengers can fly, which is less than the aim of 75%.",
        f"2 passengers cannot fly: {reason}.",
    )
    assert all('rules = "field"' in warning for warning in outcome.warnings[2:])


def test_a_choice_says_what_flying_them_would_cost():
    outcome = planned(problem(request("HUB", "WEST", 9), request("HUB", "EAST", 1)), "spill=1")
    [spill] = outcome.plan.spillage
    assert (spill.reason, spill.cost_to_fly) == ("chosen to save cost", pytest.approx(3000))
    assert [(step.spilled, round(step.cost), step.waiting) for step in outcome.front] == [
        (0, 5000, {}),
        (1, 2000, {"HUB-EAST": 1}),
    ]
    assert [warning.split()[0] for warning in outcome.warnings] == ["Daylight"]


def test_a_request_can_wait_for_two_reasons():
    # Two trips take 20 of the 25; one trip takes 10.
    day = problem(request("HUB", "WEST", 25), rules=Rules(min_flown_share=0.4))
    assert reasons(planned(day, "price=0").plan) == {
        ("HUB-WEST", "no seats"): 5,
        ("HUB-WEST", "chosen to save cost"): 10,
    }


@pytest.mark.parametrize("select", ["all", "knee", "lookahead"])
def test_a_grounded_fleet_and_an_empty_day_give_plans_without_flights(select):
    grounded = planned(problem(FINE, network={"grounded": frozenset("A")}), select)
    assert (grounded.plan.flights, reasons(grounded.plan)) == (
        (),
        {("HUB-WEST", "aircraft grounded"): 4},
    )
    assert planned(problem(), select).plan.flights == ()


def test_the_urgent_who_lose_a_scarce_seat_are_never_called_a_choice():
    # One trip only: WEST with 5 evacuees and 3 others, or the nearer NEAR with 5 evacuees alone.
    urgent = {"priority": Priority.EVACUATION}
    day = problem(
        request("HUB", "WEST", 5, **urgent),
        request("WEST", "HUB", 3),
        request("HUB", "NEAR", 5, **urgent),
        airports=(HUB, WEST, airport("NEAR", 30)),
        rules=Rules(max_legs=2, min_flown_share=0),
    )
    assert reasons(planned(day, "price=0").plan) == {
        ("HUB-WEST", "no seats"): 5,
        ("WEST-HUB", "chosen to save cost"): 3,
    }


def why(day):
    [spill] = planned(day).plan.spillage
    return spill.passengers, spill.reason.value, spill.detail.removeprefix("Held back by ")


NEAR = airport("NEAR", 20)
# Each aircraft just reaches MID and back, so HUB-FAR needs a transfer there.
RELAY = {
    "airports": (airport("HUB", 0), airport("MID", 100), airport("FAR", 200)),
    "fleet": [aircraft(range_nm=201), aircraft("B", range_nm=201, hub="FAR")],
}
HUB_FAR = request("HUB", "FAR", 4)


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        (
            problem(HUB_FAR, **RELAY, overrides=Overrides(transfer_airports=frozenset())),
            (4, "override", "your choice of airports for changing aircraft."),
        ),
        (
            problem(HUB_FAR, **RELAY, rules=Rules(max_transfers=0)),
            (4, "transfer limit", "the limit on transfers (max_transfers = 0)."),
        ),
        (
            problem(HUB_FAR, **RELAY, network={"grounded": frozenset("B")}),
            (4, "aircraft grounded", "the grounding of B."),
        ),
        (
            problem(FINE, overrides=Overrides(routes={"A": ()})),
            (4, "override", "your route for A."),
        ),
        (
            problem(request("WEST", "EAST", 5), airports=(replace(HUB, runway_m=999), WEST, EAST)),
            (5, "hub unusable", "the runway at HUB: A cannot use its own hub (999 m of 1000 m)."),
        ),
        (
            # A third trip fits the day and the legs, but passes the hub and lands once too often.
            problem(request("HUB", "NEAR", 30), airports=(HUB, NEAR)),
            (
                10,
                "no seats",
                "the limit on hub passes (max_hub_passes = 1) "
                "and the limit on landings (max_landings = 2).",
            ),
        ),
        (
            problem(request("HUB", "NEAR", 20, pickup=Window(0, 420)), airports=(HUB, NEAR)),
            (10, "time window", "the time window (pickup 00:00-07:00)."),
        ),
        (
            problem(FINE, STUCK, rules=Rules(max_legs=2)),
            (2, "no seats", "the limit on legs (max_legs = 2)."),
        ),
        (
            # Of the two that are grounded, only B could land at EAST.
            problem(
                STUCK,
                airports=(HUB, replace(EAST, runway_m=50)),
                fleet=[aircraft(), aircraft("B", runway_m=50), aircraft("C")],
                network={"grounded": frozenset("BC")},
            ),
            (2, "aircraft grounded", "the grounding of B."),
        ),
        (
            # Either of the two would do, so one is named.
            problem(FINE, fleet=map(aircraft, "AB"), network={"grounded": frozenset("AB")}),
            (4, "aircraft grounded", "the grounding of A."),
        ),
        (
            # The grounded aircraft has no more range than the other, so its outage is not to blame.
            problem(
                STUCK,
                fleet=[*SHORT, aircraft("B", range_nm=210)],
                network={"grounded": frozenset("B")},
            ),
            (2, "out of range", "the range between refuellings (range_nm)."),
        ),
        (
            problem(
                STUCK, airports=(HUB, EAST), network={"closed_legs": frozenset([("HUB", "EAST")])}
            ),
            (2, "closed", "the closure of the route HUB-EAST."),
        ),
        (
            problem(STUCK, rules=Rules(day_closes=599)),
            (2, "out of range", "the flying day of 06:00-09:59 (day_opens, day_closes)."),
        ),
    ],
)
def test_the_detail_names_the_limit_that_binds(day, expected):
    assert why(day) == expected


@pytest.mark.parametrize("seed", range(4))
def test_a_setting_is_named_before_a_limit_that_nobody_can_lift(seed):
    """Only B has the range from M to N, and it cannot land at either end."""
    ends = airport("H", 0, runway_m=300), airport("L", 460, runway_m=300)
    airports = (*ends, airport("M", 60, refuel=True), airport("N", 400, refuel=True))
    small = {"speed_kt": 120, "range_nm": 125, "runway_m": 0}
    fleet = (
        aircraft("A", hub="H", **small),
        aircraft("B", hub="M", speed_kt=250),
        aircraft("C", hub="L", **small),
    )
    day = problem(request("H", "L", 4), airports=airports, fleet=fleet)
    [spill] = planned(day, seed=seed, effort=0.05).plan.spillage
    assert "max_transfers = 1" in spill.detail
