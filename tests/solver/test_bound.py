"""The lower bound's parts against independent answers, and how it stops."""

import threading
from dataclasses import replace
from itertools import pairwise, product
from types import SimpleNamespace

import numpy as np
import pytest

from tests.cases import (
    EAST,
    ENOUGH_SECONDS,
    HUB,
    WEST,
    aircraft,
    airport,
    planned,
    problem,
    request,
)
from tests.solver import oracle
from tests.solver.grid_days import grid_day, troubled_day
from tests.solver.random_days import random_day
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.progress import silent
from unhas_pipeline.solver.bound import simplex, tree
from unhas_pipeline.solver.bound.cuts import Separator
from unhas_pipeline.solver.bound.fleet import Fleet
from unhas_pipeline.solver.bound.rows import Routes, Rows
from unhas_pipeline.solver.milp.highs import quiet_highs
from unhas_pipeline.solver.tabu.instance import build_instance

GO_ON = np.zeros(1, bool)


def dearer(plan):
    """The bound is capped at the cost of the plan that it is given."""
    return replace(plan, flights=tuple(replace(f, cost=3 * f.cost) for f in plan.flights))


def covering(draw, rows=12, columns=40):
    """A programme of small whole numbers, so with many ties, whose last row is empty."""
    entries = draw.integers(-1, 3, (rows, columns)) * (draw.random((rows, columns)) < 0.4)
    least = draw.integers(-1, 3, rows).astype(float)
    entries[-1], least[-1] = 0, -1
    costs = np.concatenate([np.zeros(rows), np.ones(rows), draw.integers(1, 5, columns) / 20])
    return simplex.Programme(np.hstack([-np.eye(rows), np.eye(rows), entries]), least, costs)


def least_cost(programme):
    highs = quiet_highs()
    amounts = highs.addVariables(len(programme.costs))
    for entries, least in zip(programme.matrix, programme.least, strict=True):
        highs.addConstr((amounts * entries).sum() == least)
    highs.minimize((amounts * programme.costs).sum())
    return highs.getObjectiveValue()


@pytest.mark.parametrize("seed", range(20))
def test_the_simplex_method_agrees_with_highs_from_any_start_and_with_a_row_added(seed):
    draw = np.random.default_rng(seed)
    programme = covering(draw)
    basis, start = simplex.Basis.blank(programme), draw.random(len(programme.costs)) < seed / 25
    start[len(programme.least) - 1] = True
    assert simplex.solve(programme, start, basis, GO_ON)
    cost = least_cost(programme)
    assert programme.costs[basis.columns] @ basis.values == pytest.approx(cost)
    assert basis.duals @ programme.least == pytest.approx(cost)
    programme.matrix[-1, -40:], programme.least[-1] = draw.integers(0, 2, 40), 4
    rise = simplex.rise_with_row(programme, basis, simplex.Basis.blank(programme), 99, 9.0, GO_ON)
    assert cost + rise == pytest.approx(least_cost(programme))


def every_route(day, instance, number):
    plane, legs = instance.fleet[number], day.rules.max_legs
    for length in range(1, legs):
        for stops in product(instance.codes, repeat=length):
            route = (plane.hub, *stops, plane.hub)
            if not route_faults(day, {plane.name: route}):
                yield route


def price_of(day, instance, number, route, size, rows, duals):
    plane, stops = instance.fleet[number], instance.stops(route)
    miles = sum(instance.record["distance"][leg] for leg in pairwise(stops))
    price = miles * plane.cost_per_nm * day.weight(plane.name)
    for inside, weights, least, dual in zip(*rows[:3], duals, strict=True):
        exits = sum(inside[a] and not inside[b] for a, b in pairwise(stops))
        price -= dual * (min(exits * weights[size], least) if least > 0 else exits * weights[size])
    return price


@pytest.mark.parametrize("seed", range(12))
def test_pricing_finds_the_least_price_of_all_the_routes_that_the_checker_allows(seed):
    day, draw = random_day(seed, airports=4, fleet=2, requests=1), np.random.default_rng(seed)
    twin = replace(day.network.fleet[0], name="Twin", cost_per_nm=15)
    network = replace(day.network, fleet=(*day.network.fleet, twin))
    day = replace(day, network=network, rules=replace(day.rules, daily_budget=None))
    instance = build_instance([day], [])
    fleet = Fleet(instance, GO_ON)
    least = draw.choice([-2.0, 0.0, 1.0, 1.0, 1.0, 2.0], 70)  # more rows than a word has bits
    weights = draw.choice([0, 0.4, 1], (70, len(fleet.seats))) * np.where(least > 0, 1, -1)[:, None]
    rows = Rows(draw.random((70, 4)) < 0.4, weights, least, least != 1)
    duals = draw.random(70) * np.where(least > 0, 900, 200)
    prices = (
        [price_of(day, instance, n, r, size, rows, duals) for r in every_route(day, instance, n)]
        for n, size in enumerate(fleet.size)
    )
    expected = sum(min([0, *of_aircraft]) for of_aircraft in prices)
    assert fleet.cheapest(rows, duals, np.zeros(3))[0] == pytest.approx(expected)


def test_a_cut_is_found_on_two_airports_that_are_each_served_well_enough():
    # One tour of 10 seats serves WEST's 6 and EAST's 6, but not the 12 together.
    day = problem(request("HUB", "WEST", 6), request("HUB", "EAST", 6))
    instance, demand = build_instance([day], []), np.zeros((3, 3), int)
    tour = instance.stops(("HUB", "WEST", "EAST", "HUB"))
    demand[tour[0], tour[1:3]] = 6
    routes = Routes(np.zeros(1, np.int16), np.array([tour], np.int16), np.ones(1))
    separator, no_sets = Separator(Fleet(instance, GO_ON), demand), np.zeros((0, 3), bool)
    cuts = separator.broken(routes, np.ones(1), no_sets)
    assert (len(cuts.sets), cuts.weights.tolist()) == (1, [[0.5]])
    assert cuts.sets[0, tour[1]] == cuts.sets[0, tour[2]] != cuts.sets[0, tour[0]]
    assert not len(separator.broken(routes, np.full(1, 2.0), no_sets).sets)


def test_a_cut_that_the_quick_search_misses_does_not_end_the_proof(monkeypatch):
    """Two neighbours of 6 passengers each need two flights of 10 seats, not one tour."""
    day = problem(
        *(request("HUB", code, 6) for code in ("WEST", "NEAR", "EAST")),
        fleet=map(aircraft, "AB"),
        airports=(HUB, WEST, EAST, airport("NEAR", -100, 5)),
    )
    plan, broken = planned(day, effort=0.1).plan, Separator.broken

    def half_blind(separator, routes, usage, starts):
        cuts = broken(separator, routes, usage, starts)
        return cuts if not len(usage) or len(starts) > 100 else cuts.only([])

    monkeypatch.setattr(Separator, "broken", half_blind)
    bound = tree.lower_bound(day, dearer(plan), ENOUGH_SECONDS, silent)
    assert bound.weighted_cost == pytest.approx(plan.cost, rel=1e-3)


@pytest.mark.parametrize("draw", [grid_day, troubled_day])
@pytest.mark.parametrize("seed", range(25))
def test_the_bound_never_exceeds_the_brute_force(draw, seed):
    day = draw(seed)
    optimum = oracle.best_plan(day)
    bound = tree.lower_bound(day, dearer(optimum), ENOUGH_SECONDS, silent)
    assert bound.weighted_cost <= day.weighted_cost(optimum) + 1e-6


def test_a_route_may_use_its_range_to_the_last_mile():
    day = problem(request("HUB", "WEST", 4), fleet=[aircraft(range_nm=200 + 1e-9)])
    bound = tree.lower_bound(day, dearer(planned(day, effort=0.1).plan), ENOUGH_SECONDS, silent)
    assert bound.weighted_cost == pytest.approx(2000, rel=1e-3)


@pytest.fixture(scope="module")
def busy():
    """A day whose tree is not finished in minutes, and a plan."""
    day = random_day(0, airports=25, fleet=12, requests=60)
    return day, planned(day, effort=0.02).plan


def test_nodes_that_forget_their_routes_prove_the_same(monkeypatch):
    day = random_day(1, airports=6, fleet=3, requests=8)
    plan = planned(day, effort=0.1).plan
    warm = tree.lower_bound(day, dearer(plan), ENOUGH_SECONDS, silent).weighted_cost
    monkeypatch.setattr(tree, "_WARM_NODES", 2)
    cold = tree.lower_bound(day, dearer(plan), ENOUGH_SECONDS, silent).weighted_cost
    assert cold == pytest.approx(warm, rel=1e-3)
    assert cold <= day.weighted_cost(plan)


def test_the_bound_stops_when_its_time_is_up(busy, monkeypatch):
    """By a clock that stands still until the root is solved, and then shows the deadline."""
    seconds, shares, grow = [0.0], [], tree._Tree.grow

    def grow_at_the_deadline(self, solver):
        seconds.append(1.5)
        grow(self, solver)

    monkeypatch.setattr(tree, "time", SimpleNamespace(monotonic=lambda: seconds[-1]))
    monkeypatch.setattr(tree._Tree, "grow", grow_at_the_deadline)
    bound = tree.lower_bound(*busy, 1.5, lambda _, share: shares.append(share))
    assert (set(shares), shares[-1]) == ({0, 1}, 1)
    assert 0 < bound.weighted_cost < busy[0].weighted_cost(busy[1])


def test_ctrl_c_ends_the_bound_and_its_threads(busy):
    before = set(threading.enumerate())

    def interrupt(stage, share):
        if share > 0.01:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        tree.lower_bound(*busy, 60, interrupt)
    for thread in set(threading.enumerate()) - before:
        thread.join(ENOUGH_SECONDS)
        assert not thread.is_alive()
