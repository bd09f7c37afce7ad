"""The enumeration that the relay benchmark takes its optima from."""

import math
from dataclasses import replace

import pytest

from benchmarks.relay_days import relay_day
from benchmarks.relay_optimum import optima
from tests.cases import aircraft, airport, problem, request
from tests.solver import oracle
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.rules import Rules


def crossing(due, ready=0, **changes):
    """Two passengers fly towards each other's hubs. A swap at MID saves the long way home."""
    places = {"W": (-150, 0), "E": (150, 0), "MID": (0, 0)}
    places |= {"P1": (-140, 30), "D1": (140, 45), "P2": (130, -20), "D2": (-145, -40)}
    rules = Rules(0, 600, 4, 0, 1, turnaround_minutes=5, separation_minutes=0, transfer_minutes=20)
    return problem(
        request("P1", "D1", 1, pickup=Window(0, 40), delivery=Window(latest=due)),
        request("P2", "D2", 1, pickup=Window(ready)),
        fleet=[aircraft(hub, hub=hub, range_nm=2000) for hub in "WE"],
        airports=[airport(code, *place) for code, place in places.items()],
        rules=replace(rules, **changes),
        overrides=Overrides(transfer_airports=frozenset({"MID"})),
    )


@pytest.mark.parametrize(
    ("day", "swaps"),
    [
        (crossing(due=218), True),  # 19 + 5 + 86 to MID, 20 to change, and 88 on
        (crossing(due=217), False),
        (crossing(due=218, ready=46), True),  # the other lands at MID 79 minutes later...
        (crossing(due=218, ready=47), False),  # ...and needs its turnaround
        (crossing(due=218, max_legs=3), False),
    ],
)
def test_it_agrees_with_brute_force(day, swaps):
    best, plan = optima(day)[-1], oracle.best_plan(day)
    assert (plan.spilled, plan.cost) == (0, pytest.approx(best.cost))
    assert ("MID" in best.routes["W"]) == swaps


def test_a_day_that_must_leave_somebody_has_no_optimum():
    assert optima(crossing(due=150))[-1].cost == math.inf


def test_it_refuses_a_day_that_its_proof_does_not_cover():
    with pytest.raises(ValueError, match="one landing an airport"):
        optima(crossing(due=218, max_landings=2))


def test_a_number_always_draws_the_same_day():
    assert relay_day(3) == relay_day(3) != relay_day(4)
