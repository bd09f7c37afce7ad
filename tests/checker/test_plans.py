"""The checker accepts a plan written out by hand, and names each way of spoiling it."""

from dataclasses import replace
from datetime import timedelta

import pytest

from tests.cargo_days import MONDAY
from tests.cases import DAY, EAST, HUB, WEST, aircraft, problem, request
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.domain.plan import Flight, Party, Plan, Reason, Spill
from unhas_pipeline.domain.rules import Rules

BOOKING = request("WEST", "EAST", 8)
GOOD = problem(BOOKING, fleet=map(aircraft, "AB"))
FLIGHTS = (
    Flight("A", 1, "HUB", "WEST", 360, 420, 100, 1000, 10, 0),
    Flight("A", 2, "WEST", "HUB", 480, 540, 100, 1000, 10, 6),
    Flight("B", 1, "HUB", "EAST", 600, 690, 150, 1500, 10, 6),
    Flight("B", 2, "EAST", "HUB", 750, 840, 150, 1500, 10, 0),
)
PARTY = Party("WEST-EAST", 6, (("A", 2), ("B", 1)))
PLAN = Plan(FLIGHTS, (PARTY,), (Spill("WEST-EAST", 2, Reason.CHOICE),))


def with_flight(index, **changes):
    return replace(
        PLAN,
        flights=tuple(replace(f, **changes) if n == index else f for n, f in enumerate(FLIGHTS)),
    )


def with_booking(**changes):
    return {"requests": (replace(BOOKING, **changes),)}


def with_network(**changes):
    return {"network": replace(GOOD.network, **changes)}


def test_a_good_plan_has_no_faults():
    assert plan_faults(GOOD, PLAN) == []


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        (with_flight(0, departure=359, arrival=419), "outside the flying day"),
        (with_flight(0, arrival=392), "wrong flight time"),
        (with_flight(0, cost=900), "wrong distance or cost"),
        (with_flight(0, departure=361, arrival=421), "turnaround at WEST"),
        (with_flight(2, departure=599, arrival=689), "misses its connection at HUB"),
        (with_flight(2, departure=363, arrival=453), "leave HUB too close together"),
        (with_flight(3, origin="WEST"), "starts where the aircraft is not"),
        (with_flight(3, leg=3), "numbered out of turn"),
        (with_flight(1, passengers=5), "miscounts"),
        (with_flight(3, destination="MOON"), "unknown airport MOON"),
        (replace(PLAN, spillage=()), "6 fly or wait, of 8"),
        (replace(PLAN, parties=(replace(PARTY, legs=(("A", 2),)),)), "not flown from its origin"),
        (replace(PLAN, parties=(replace(PARTY, legs=(("A", 9),)),)), "a leg that nobody flies"),
    ],
)
def test_a_spoilt_plan(plan, fault):
    assert fault in "\n".join(plan_faults(GOOD, plan))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        (with_network(fleet=(aircraft("A", seats=5), aircraft("B"))), "6 passengers for 5 seats"),
        (
            with_network(fleet=(aircraft("A", range_nm=199), aircraft("B"))),
            "out of range on WEST-HUB",
        ),
        (with_network(airports=(HUB, WEST, replace(EAST, runway_m=900))), "runway at EAST"),
        (with_network(grounded=frozenset("B")), "B: is out of service"),
        (with_network(closed_airports=frozenset({"WEST"})), "WEST is closed"),
        (with_network(closed_legs=frozenset({("EAST", "HUB")})), "closed leg EAST-HUB"),
        (with_booking(pickup=Window(0, 479)), "pickup window"),
        (with_booking(delivery=Window(691, 900)), "delivery window"),
        (with_booking(requested_day=DAY - timedelta(1)), "must fly"),
        ({"rules": Rules(max_transfers=0)}, "transfers more often"),
        ({"rules": Rules(min_flown_share=0.8)}, "below the floor"),
        ({"rules": Rules(daily_budget=4999)}, "over the daily budget"),
        ({"overrides": Overrides(routes={"A": ()})}, "pinned route"),
        ({"overrides": Overrides(must_fly=frozenset({"WEST-EAST"}))}, "against an override"),
        ({"overrides": Overrides(seats=(SeatPin("WEST-EAST", "A", 7),))}, "fewer than 7 on A"),
        ({"overrides": Overrides(transfer_airports=frozenset())}, "transfers at HUB"),
    ],
)
def test_a_stricter_day(changes, fault):
    assert fault in "\n".join(plan_faults(replace(GOOD, **changes), PLAN))


def test_cargo_that_must_fly_may_not_be_left_even_in_part():
    day = replace(MONDAY.problem, overrides=Overrides(must_fly=frozenset({"boxes", "samples"})))
    faults = [fault for fault in plan_faults(day, MONDAY.outcome.plan) if "override" in fault]
    assert faults == ["boxes: is spilled against an override"]


@pytest.mark.parametrize(
    ("route", "fault"),
    [
        ("HUB WEST", "does not start and end"),
        ("HUB WEST HUB EAST HUB WEST HUB", "passes its hub 2 times"),
        ("HUB WEST EAST WEST EAST HUB", "repeats the leg WEST-EAST"),
        ("HUB WEST EAST WEST HUB WEST HUB", "lands 3 times at WEST"),
        ("HUB WEST EAST WEST HUB EAST WEST HUB", "flies 7 legs"),
        ("HUB WEST EAST HUB EAST WEST HUB", "needs 898 minutes"),
    ],
)
def test_a_route_that_breaks_a_rule(route, fault):
    assert fault in "\n".join(route_faults(GOOD, {"A": tuple(route.split())}))
