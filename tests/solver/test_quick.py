"""The short search for the fullest plan."""

import pytest

from tests.cases import DAY, aircraft, planned, problem, reasons, request
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.intentions import Intention, intention_of
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.solver.planner import plan_quickly

DAYS = [
    problem(request("HUB", "WEST", 9), request("HUB", "EAST", 1), rules=Rules(rules=rules))
    for rules in ("thesis", "field")
] + [
    problem(request("WEST", "EAST", 45), fleet=[aircraft(), aircraft("B", cost_per_nm=20)]),
    problem(request("HUB", "WEST", 9), fleet=[]),
]


@pytest.mark.parametrize("day", DAYS)
def test_on_a_small_day_it_is_as_good_as_the_planner(day):
    quick, full = plan_quickly(day, Options()), planned(day).plan
    assert plan_faults(day, quick) == []
    assert (quick.spilled, quick.cost) == (full.spilled, pytest.approx(full.cost))


def test_a_start_that_cannot_be_flown_is_dropped():
    start = Intention(DAY, {"A": ("HUB", "EAST", "WEST", "EAST", "WEST", "EAST", "HUB")}, ())
    plan = plan_quickly(DAYS[0], Options(effort=0.01), start)
    assert (plan_faults(DAYS[0], plan), plan.spilled, round(plan.cost)) == ([], 0, 5000)


def test_a_plan_passes_to_other_aircraft_without_the_flights_that_find_none():
    fleet = [aircraft(), aircraft("B", cost_per_nm=20)]
    day = problem(
        request("HUB", "WEST", 4), request("HUB", "EAST", 5), fleet=fleet, rules=Rules(max_legs=2)
    )
    start = intention_of(DAY, planned(day).plan).flown_by({"A": "N"})
    assert start.routes == {"N": ("HUB", "EAST", "HUB")}
    assert [(party.passengers, party.legs[0][0]) for party in start.parties] == [(5, "N")]


def test_a_plan_without_explanations_has_the_same_flights():
    day = problem(
        request("HUB", "WEST", 9), request("HUB", "EAST", 1), fleet=[aircraft(range_nm=250)]
    )
    bare, full = planned(day, explains=False).plan, planned(day).plan
    assert (bare.flights, bare.parties) == (full.flights, full.parties)
    assert reasons(bare) == {("HUB-EAST", "no seats"): 1} != reasons(full)
