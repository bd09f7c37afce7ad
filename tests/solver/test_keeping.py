"""Planning a published day again: stand-ins, alternatives and prices."""

from dataclasses import replace

import pytest

from tests.cases import aircraft, planned, problem, request
from tests.solver.random_days import random_day, random_field_day
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.solver.planner import plan_day


def again(day, old_day, old, select="all", **options):
    published = PlannedDay(old_day, old, month=None)
    options = Options(Selection.parse(select), effort=0.05, **options)
    outcome = plan_day(day, options, published=published)
    assert plan_faults(day, outcome.plan) == []
    return outcome


@pytest.mark.parametrize(("load", "stand_in"), [(10, "Small"), (11, "Large")])
def test_a_stand_in_fits_the_load(load, stand_in):
    large = aircraft("Large", seats=30, cost_per_nm=25)
    day = problem(request("HUB", "WEST", load), fleet=[aircraft(seats=30, cost_per_nm=5), large])
    kept = planned(day).plan
    fleet = (*day.network.fleet, aircraft("Small", cost_per_nm=20))
    network = replace(day.network, fleet=fleet, grounded=frozenset("A"))
    plan = planned(replace(day, network=network, keep=kept)).plan
    assert (plan.routes, plan.spilled) == ({stand_in: kept.routes["A"]}, 0)


@pytest.mark.parametrize("seed", range(6))
def test_an_alternative_is_the_very_plan_that_was_shown(seed):
    day = (random_day, random_field_day)[seed % 2](seed, airports=8, fleet=4, requests=16)
    bookings = tuple(replace(r, priority=Priority.NORMAL) for r in day.requests)
    day = replace(day, requests=bookings, rules=replace(day.rules, min_flown_share=0))
    first = planned(day, effort=0.05)
    assert len(first.front) > 1
    for step in first.front[:4]:
        plan = again(day, day, first, f"spill={step.spilled}", seed=99).plan
        assert (plan.cost, plan.waiting) == (pytest.approx(step.cost), step.waiting)


def test_the_cost_to_fly_stays_while_the_routes_do():
    day = problem(request("HUB", "WEST", 8), request("HUB", "EAST", 1))
    first = planned(day, "spill=1")
    more = replace(day, requests=(*day.requests, request("WEST", "HUB", 1)), keep=first.plan)
    [spill] = first.plan.spillage
    assert spill.reason == Reason.CHOICE
    assert again(replace(day, keep=first.plan), day, first).plan == first.plan
    assert again(more, day, first).plan.spillage == (spill,)


def test_a_price_that_two_groups_share_says_so():
    day = problem(request("HUB", "WEST", 8), request("HUB", "EAST", 1), request("EAST", "HUB", 1))
    out, back = sorted(planned(day, "spill=2").plan.spillage, key=lambda s: s.request_id)
    assert "HUB-EAST" in out.detail
    assert "EAST-HUB" in back.detail
