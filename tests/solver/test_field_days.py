"""The brute force agrees with the checker, and each rule decides some of the field days."""

from dataclasses import replace
from functools import cache

import pytest

from tests.solver import oracle
from tests.solver.grid_days import field_day
from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.checker.plans import plan_faults

SEEDS = range(200)


@cache
def best_plan(seed):
    return oracle.best_plan(field_day(seed))


def in_rules(**changes):
    return lambda day: replace(day, rules=replace(day.rules, **changes))


def in_network(**changes):
    return lambda day: replace(day, network=replace(day.network, **changes))


def in_each(part, **changes):
    def lifted(day):
        each = tuple(replace(one, **changes) for one in getattr(day.network, part))
        return in_network(**{part: each})(day)

    return lifted


LIFTS = {
    "block time": in_each("fleet", overhead_minutes=0),
    "daylight": in_rules(daylight=False),
    "fuel": in_each("fleet", range_nm=10_000),
    "payload": in_each("fleet", payload_kg=None),
    "weight of fuel": in_each("fleet", fuel_kg_per_hour=None),
    "block hours": in_rules(max_block_hours=24),
    "duty": in_rules(max_duty_hours=24),
    "journey time": in_rules(max_detour_minutes=1440),
    "transfer airports": in_each("airports", transfers=True),
    "opening": in_each("airports", opens=0),
    "closing": in_each("airports", closes=1440),
    "served weekdays": in_network(unserved=frozenset()),
    "closure by type": in_network(closed_to_types=frozenset()),
    "prompt evacuation": in_rules(evacuation_slack_minutes=1440),
    "start states": lambda day: replace(day, starts={}),
}


def test_the_checker_accepts_the_best_plans():
    for seed in SEEDS:
        day, plan = field_day(seed), best_plan(seed)
        assert plan_faults(day, plan) + late_evacuations(day, plan) == [], seed


@pytest.mark.parametrize("rule", LIFTS)
def test_lifting_a_rule_changes_the_best_plan_of_some_day(rule):
    def changes(seed):
        day = field_day(seed)
        if (lifted := LIFTS[rule](day)) == day:
            return False
        before = oracle.score_of(day, best_plan(seed))
        after = oracle.score_of(lifted, oracle.best_plan(lifted))
        return (before.waiting, pytest.approx(before.value)) != after

    assert any(map(changes, SEEDS))
