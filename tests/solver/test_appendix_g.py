"""The situations of Yang 2022, Appendix G, with the answers worked out afresh.

AP1 is at the right angle, with AP2 300 nm north of it and AP3 400 nm east, so AP2-AP3 is 500 nm.
All are a shade shorter, to keep the times whole. AP2 has no fuel. Both aircraft fly 200 kt with 15
seats: One from AP1 at 11 a mile with 600 nm of range, Two from AP3 at 18 a mile with 1,000 nm.
"""

from dataclasses import replace

import pytest

from tests.cases import aircraft, airport, planned, problem, request
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.rules import Rules

AIRPORTS = (
    airport("AP1", 0, refuel=True),
    airport("AP2", 0, 299.9),
    airport("AP3", 399.9, refuel=True),
)
ONE = aircraft("One", speed_kt=200, cost_per_nm=11, seats=15, range_nm=600, hub="AP1")
TWO = aircraft("Two", speed_kt=200, cost_per_nm=18, seats=15, range_nm=1000, hub="AP3")
RULES = Rules(day_opens=0, day_closes=16 * 60, max_legs=4)
ON_TIME = request("AP3", "AP2", 15, pickup=Window(60, 300), delivery=Window(60, 360))
ANY_TIME = request("AP3", "AP2", 15)

# Each is the request, changes to the day, the passengers flown and the cost.
SITUATIONS = {
    # One alone cannot be at AP2 by 06:00. Two flies there and back, 1,000 x 18.
    "control": (ON_TIME, {}, 15, 18_000),
    # The thesis sends Two back by AP1, 1,200 x 18. Handing over at AP1 is cheaper where there is
    # time for it: 800 x 18 + 600 x 11.
    "1 one-way leg": (
        ON_TIME,
        {"network": {"closed_legs": frozenset({("AP2", "AP3")})}},
        15,
        21_000,
    ),
    "1 one-way leg, no time to hand over": (
        ON_TIME,
        {
            "network": {"closed_legs": frozenset({("AP2", "AP3")})},
            "rules": replace(RULES, transfer_minutes=120),
        },
        15,
        21_600,
    ),
    # The thesis flies One 1,000 nm on 600 nm of range. It must go by AP1 both ways.
    "2 cheaper aircraft, out of range": (
        ON_TIME,
        {"fleet": (replace(ONE, hub="AP3"), TWO)},
        15,
        15_400,
    ),
    "2 cheaper aircraft": (
        ON_TIME,
        {"fleet": (replace(ONE, hub="AP3", range_nm=1000), TWO)},
        15,
        11_000,
    ),
    # Two takes 15 direct and One the other 3 by AP1: 18,000 + 1,400 x 11.
    "3 nobody spilled": (
        replace(ANY_TIME, passengers=18),
        {"rules": replace(RULES, max_transfers=0)},
        18,
        33_400,
    ),
    # One refuels at AP1 on the way, 1,400 x 11.
    "4 range": (ANY_TIME, {"fleet": (ONE, replace(TWO, range_nm=450))}, 15, 15_400),
    # One alone needs 10 hours, and a handover ends at 07:00; Two's 6 hours alone fit.
    "5 short day": (ANY_TIME, {"rules": replace(RULES, day_closes=6 * 60)}, 15, 18_000),
    "5 short day, handed over": (
        ANY_TIME,
        {"fleet": (ONE, replace(TWO, range_nm=450)), "rules": replace(RULES, day_closes=7 * 60)},
        15,
        21_000,
    ),
    # Nothing that leaves AP3 at 04:00 is at AP2 by 06:00, whatever left AP1 before.
    "6 window that no connection meets": (
        replace(ANY_TIME, pickup=Window(240, 300), delivery=Window(0, 360)),
        {},
        0,
        0,
    ),
    "7 split between aircraft": (replace(ANY_TIME, passengers=30), {}, 30, 33_400),
    "8 one aircraft, twice": (replace(ANY_TIME, passengers=30), {"fleet": (TWO,)}, 30, 36_000),
    # With two legs each, and Two short of range, they must meet at AP1.
    "9 transfer": (
        ANY_TIME,
        {"fleet": (ONE, replace(TWO, range_nm=450)), "rules": replace(RULES, max_legs=2)},
        15,
        21_000,
    ),
    "budget": (
        replace(ANY_TIME, passengers=30),
        {"rules": replace(RULES, daily_budget=20_000)},
        15,
        15_400,
    ),
}


@pytest.mark.parametrize(
    ("method", "solver"), [("exact", "gurobi"), ("exact", "highs"), ("tabu", "auto")]
)
@pytest.mark.parametrize("name", SITUATIONS)
def test_situation(name, method, solver):
    booking, changes, flown, cost = SITUATIONS[name]
    day = problem(booking, **{"fleet": (ONE, TWO), "airports": AIRPORTS, "rules": RULES} | changes)
    plan = planned(day, method=method, solver=solver).plan
    assert (plan.flown, plan.cost) == (flown, pytest.approx(cost, rel=0.002))
