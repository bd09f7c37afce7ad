"""Every spilled passenger has a true reason, and the plan is published all the same."""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, airport, planned, problem, reasons, request
from unhas_pipeline.domain.demand import Priority, Window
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
    assert outcome.warnings == (
        "Only 4 of 6 passengers can fly, below the floor of 75%.",
        f"2 passengers cannot fly: {reason}.",
    )


def test_a_choice_says_what_flying_them_would_cost():
    outcome = planned(problem(request("HUB", "WEST", 9), request("HUB", "EAST", 1)), "spill=1")
    [spill] = outcome.plan.spillage
    assert (spill.reason, spill.cost_to_fly) == ("chosen to save cost", pytest.approx(3000))
    assert [(step.spilled, round(step.cost), step.waiting) for step in outcome.front] == [
        (0, 5000, {}),
        (1, 2000, {"HUB-EAST": 1}),
    ]
    assert outcome.warnings == ()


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
    assert (grounded.plan.flights, reasons(grounded.plan)) == ((), {("HUB-WEST", "no seats"): 4})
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
