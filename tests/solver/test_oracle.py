"""Tiny days against brute force, and the promise that no free seat goes past somebody who waits."""

import os
from dataclasses import replace

import pytest

from tests.cases import HUB, aircraft, airport, planned, problem, request
from tests.solver import oracle
from tests.solver.grid_days import (
    STEP_NM,
    field_day,
    grid_day,
    guarded_day,
    priced_day,
    troubled_day,
)
from tests.solver.random_days import random_day, random_field_day
from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Options
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.milp.model import Model, Solution
from unhas_pipeline.solver.planner import seat_routes
from unhas_pipeline.solver.seating.journeys import Journeys

pytestmark = pytest.mark.slow

SEEDS = range(int(os.environ.get("UNHAS_TEST_GRID_DAYS", "25")))
HARD = (1382, 1685)  # two legs with one deadline; a recombined start that is over the budget


def assert_best(day, plan):
    found, best = oracle.score_of(day, plan), oracle.score_of(day, oracle.best_plan(day))
    assert (found.waiting, found.value) == (best.waiting, pytest.approx(best.value))
    assert oracle.needlessly_waiting(day, plan) == set()
    assert late_evacuations(day, plan) == []


def exactly(day):
    """The exact method's plan, or None where it refuses what it may refuse."""
    urgent_cargo = any(r.pieces and r.priority != Priority.NORMAL for r in day.requests)
    try:
        return planned(day, method="exact").plan
    except UnhasError:
        if day.starts or (urgent_cargo and not day.rules.in_the_field):
            return None
        raise


@pytest.mark.parametrize("seed", sorted({*SEEDS, *HARD}))
def test_the_search_finds_the_best_plan(seed):
    day = grid_day(seed)
    assert_best(day, planned(day, effort=0.3, solver=("highs", "auto")[seed % 2]).plan)


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_the_exact_method_finds_the_best_plan(seed):
    day = grid_day(seed)
    assert_best(day, planned(day, method="exact").plan)


@pytest.mark.parametrize("seed", SEEDS[::8])
def test_nobody_waits_beside_a_free_seat_under_any_rule(seed):
    day = random_day(seed, airports=7, fleet=3, requests=14)
    rule = ("all", "knee", "price=150")[seed % 3]
    assert oracle.needlessly_waiting(day, planned(day, rule, effort=0.02).plan) == set()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_finds_the_best_plan_of_a_field_day(seed):
    day = field_day(seed)
    assert_best(day, planned(day, effort=0.3, solver=("highs", "auto")[seed % 2]).plan)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_finds_the_best_plan_of_a_troubled_day(seed):
    day = troubled_day(seed)
    assert_best(day, planned(day, effort=0.3, solver=("highs", "auto")[seed % 2]).plan)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_finds_the_best_plan_of_a_priced_day(seed):
    day = priced_day(seed)
    assert_best(day, planned(day, effort=0.3, solver=("highs", "auto")[seed % 2]).plan)


@pytest.mark.parametrize("seed", SEEDS)
def test_both_methods_find_the_best_plan_of_a_guarded_day(seed):
    day = guarded_day(seed)
    assert_best(day, planned(day, effort=0.3, solver=("highs", "auto")[seed % 2]).plan)
    is_plain = not (day.network.outages or day.network.shutdowns or day.rules.hour_price)
    if (
        seed % 2
        and is_plain
        and not any(r.together for r in day.requests)
        and (plan := exactly(day))
    ):
        assert_best(day, plan)


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_the_exact_method_finds_the_best_plan_of_a_priced_day(seed):
    day = replace(priced_day(seed), starts={})
    day = replace(day, rules=replace(day.rules, rules="field", hour_price=0))
    assert_best(day, planned(day, method="exact").plan)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_exact_method_finds_the_best_plan_of_a_field_day(seed):
    day = field_day(seed)
    plan = exactly(day)
    if plan is None:
        day = replace(day, starts={}, rules=replace(day.rules, rules="field"))
        plan = planned(day, method="exact").plan
    assert_best(day, plan)


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_nothing_waits_beside_free_payload_under_any_rule(seed):
    day = random_field_day(seed, airports=7, fleet=3, requests=14)
    rule = ("all", "knee", "price=150")[seed % 3]
    assert oracle.needlessly_waiting(day, planned(day, rule, effort=0.02).plan) == set()


EVACUEE = request(
    "FAR",
    "HUB",
    1,
    priority=Priority.EVACUATION,
    pickup=Window(480, 540),
    delivery=Window(510, 570),
)
HALF_HOUR = problem(
    EVACUEE, fleet=[aircraft(speed_kt=120)], airports=(HUB, airport("FAR", STEP_NM))
)


@pytest.mark.parametrize("method", ["tabu", "exact"])
@pytest.mark.parametrize("passengers", [1, 8, 10])
def test_two_windows_that_ask_the_same_count_once(method, passengers):
    day = replace(HALF_HOUR, requests=(replace(EVACUEE, passengers=passengers),))
    plan = planned(day, method=method).plan
    assert (plan.flown, plan.cost) == (passengers, pytest.approx(1200))


def test_a_solver_that_seats_nobody_loses_nobody(monkeypatch):
    def nobody_flies(self, model, aim, limits, start=None):
        return Solution(list(model.lower), False)

    monkeypatch.setattr(Model, "allows", lambda self, values: False)
    monkeypatch.setattr(Engine, "minimise", nobody_flies)
    assert planned(HALF_HOUR).plan.flown == 1


def test_journeys_that_the_milp_was_not_offered_are_still_filled(monkeypatch):
    monkeypatch.setattr(Journeys, "best", lambda self, groups, most: [])
    day = problem(request("HUB", "WEST", 7), request("HUB", "EAST", 7, priority=Priority.HIGH))
    plan = seat_routes(day, {"A": ("HUB", "WEST", "EAST", "HUB")}, Options()).plan
    assert plan.waiting == {"HUB-WEST": 4}
