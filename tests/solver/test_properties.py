"""What must hold on any day."""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import pytest

from tests.cases import DAY, ENOUGH_SECONDS, planned
from tests.solver.random_days import random_day
from unhas_pipeline.domain.problem import ComingDay, Outlook
from unhas_pipeline.domain.progress import silent
from unhas_pipeline.solver.bound.tree import lower_bound
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.trips import Rank

pytestmark = pytest.mark.slow


def waiting_by_rank(day, plan):
    rank = {name: g.trip.rank for g in group_requests(day) for name, _ in g.members}
    return [sum(n for name, n in plan.waiting.items() if rank[name] == r) for r in reversed(Rank)]


def value(day, plan):
    penalties = sum(day.request[name].spill_penalty * n for name, n in plan.waiting.items())
    return day.weighted_cost(plan) + penalties


@pytest.mark.parametrize("seed", range(24))
def test_random_days_give_flyable_plans_and_lose_nobody(seed):
    day = random_day(seed, airports=8, fleet=4, requests=12)
    rule = ("all", "knee", "price=150", "spill=6")[seed % 4]
    outcome = planned(day, rule, effort=0.1, solver=("highs", "auto")[seed % 2])
    assert outcome.plan.flown + outcome.plan.spilled == day.passengers
    [chosen] = [step for step in outcome.front if step.chosen]
    assert (chosen.spilled, chosen.cost) == (outcome.plan.spilled, pytest.approx(outcome.plan.cost))
    assert all(one.spilled < other.spilled for one, other in pairwise(outcome.front))


@pytest.mark.parametrize("seed", range(6))
def test_random_horizons_give_flyable_plans_on_each_day(seed):
    today = random_day(seed, airports=6, fleet=4, requests=7)
    later = [
        ComingDay(
            DAY + timedelta(n),
            replace(today.network, grounded=frozenset({f"A{n}"})),
            tuple(
                replace(r, request_id=f"{n}{r.request_id}", requested_day=DAY + timedelta(n))
                for r in random_day(seed + 100 * n, airports=6, fleet=4, requests=7).requests
            ),
        )
        for n in (1, 2)
    ]
    first = planned(today, "lookahead", Outlook(tuple(later)), effort=0.1, delay_price=10)
    waiting = today.left_waiting(first.plan)
    tomorrow = replace(
        today, day=later[0].day, network=later[0].network, requests=waiting + later[0].requests
    )
    outlook = Outlook((later[1],), intentions=first.intentions)
    second = planned(tomorrow, "lookahead", outlook, effort=0.1, delay_price=10)
    booked = today.passengers + sum(request.passengers for request in later[0].requests)
    assert first.plan.flown + second.plan.flown + second.plan.spilled == booked


@pytest.mark.parametrize("seed", range(20))
def test_tabu_search_finds_the_exact_optimum(seed):
    day = random_day(seed, airports=4, fleet=2, requests=3, max_legs=4)
    exact = planned(day, method="exact")
    tabu = planned(day)
    assert exact.notes[0] == "The exact method proved this plan optimal."
    assert waiting_by_rank(day, tabu.plan) == waiting_by_rank(day, exact.plan)
    assert value(day, tabu.plan) == pytest.approx(value(day, exact.plan))


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_never_exceeds_the_exact_optimum(seed):
    day = random_day(seed, airports=4, fleet=2, requests=3, max_legs=4)
    optimum = planned(day, method="exact").plan
    # The bound is capped at the cost of the plan that it is given, so give it a far dearer one.
    dearer = replace(optimum, flights=tuple(replace(f, cost=3 * f.cost) for f in optimum.flights))
    bound = lower_bound(day, dearer, ENOUGH_SECONDS, silent).weighted_cost
    assert 0.3 * day.weighted_cost(optimum) <= bound <= day.weighted_cost(optimum) + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_gurobi_and_highs_agree(seed):
    day = random_day(seed, airports=6, fleet=3, requests=8)
    outcomes = [planned(day, solver=solver, effort=0.1) for solver in ("gurobi", "highs")]
    assert [outcome.solver for outcome in outcomes] == ["gurobi", "highs"]
    one, other = (
        (o.plan.cost, o.plan.spilled, sum(p.passengers * p.transfers for p in o.plan.parties))
        for o in outcomes
    )
    assert one == pytest.approx(other)


def test_the_same_seed_gives_the_same_plan_whatever_the_order_of_the_requests():
    day = random_day(3, airports=10, fleet=5, requests=16)
    shuffled = replace(day, requests=day.requests[::-1])
    assert planned(day, "knee", seed=5, effort=0.1) == planned(shuffled, "knee", seed=5, effort=0.1)
