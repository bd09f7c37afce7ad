"""What a walk may change, the budget, and days whose optimum needs a relay."""

import numba
import numpy as np
import pytest

from benchmarks.relays import proved_days
from tests.cases import HUB, aircraft, airport, planned, problem, request
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.tabu import stem
from unhas_pipeline.solver.tabu.candidates import layout_of
from unhas_pipeline.solver.tabu.effort import work_for
from unhas_pipeline.solver.tabu.focus import some_aircraft
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.walks import Walk, Walks

STRIPS = [airport(f"S{n}", 100 if n < 6 else -100, 3 * n) for n in range(12)]
DAY = problem(
    *(request("HUB", strip.code, 1) for strip in STRIPS),
    fleet=[aircraft(f"A{n:02}") for n in range(12)],
    airports=(HUB, *STRIPS),
)
INSTANCE = build_instance([DAY], group_requests(DAY))
ONE_EACH = {f"A{n:02}": ("HUB", f"S{n}", "HUB") for n in range(12)}
START = layout_of(INSTANCE, ONE_EACH)


def test_a_focused_walk_merges_its_own_routes_and_leaves_the_others():
    (candidates,) = Walks(0).run([Walk(INSTANCE, START, 2e5, (0.1, 0.01), aircraft=[0, 1, 2])])
    routes = candidates[0].named_routes(INSTANCE, 0)
    assert candidates[0].spilled == 0
    assert len(routes.keys() & {"A00", "A01", "A02"}) == 1
    assert all(routes[f"A{n:02}"] == ONE_EACH[f"A{n:02}"] for n in range(3, 12))


def test_a_start_without_a_timetable_is_no_result_after_a_step_that_changes_nothing():
    """Serving a group on a pinned route is such a step. Only one can leave at six."""
    at_six = [request("HUB", to, 10, pickup=Window(360, 360)) for to in ("WEST", "EAST")]
    pins = Overrides({"A": ("HUB", "WEST", "HUB")}, (SeatPin("HUB-WEST", "A", 10),))
    day = problem(*at_six, fleet=map(aircraft, "AB"), overrides=pins)
    instance = build_instance([day], group_requests(day))
    both = layout_of(instance, {"B": ("HUB", "EAST", "HUB")})
    walks = [Walk(instance, both, 2e4, (tolerance, 0.01)) for tolerance in (0.02, 0.1, 1, 5)]
    assert min(each.spilled for found in Walks(0).run(walks) for each in found) == 10


def test_a_focus_takes_a_few_aircraft_that_mostly_fly_the_same_way():
    random = np.random.default_rng(0)
    picks = [some_aircraft(INSTANCE, START, 0, random) for _ in range(200)]
    assert {len(pick) for pick in picks} == {3, 4, 5}
    assert {number for pick in picks for number in pick} == set(range(12))
    assert sum(len({number < 6 for number in pick}) == 1 for pick in picks) > 100


def test_a_few_passengers_get_more_work_between_many_airports_than_between_two():
    def work(trips):
        bookings = [request(a, b, 1, request_id=f"R{n}") for n, (a, b) in enumerate(trips)]
        day = problem(*bookings, fleet=DAY.network.fleet[:4], airports=DAY.network.airports)
        return work_for(build_instance([day], group_requests(day)), 1)

    assert work([(f"S{n}", f"S{n + 6}") for n in range(5)]) > 10 * work([("S0", "S6")] * 5)


@pytest.mark.parametrize(("effort", "populations"), [(1, 1), (1.9, 1), (3.1, 3)])
def test_a_great_effort_is_shared_by_populations_that_the_last_merges(
    monkeypatch, effort, populations
):
    calls, grow = [], stem.grow_stem

    def noted(walks, instance, starts, work, demand):
        calls.append((len(starts), work))
        return grow(walks, instance, starts, work, demand)

    monkeypatch.setattr(stem, "grow_stem", noted)
    assert planned(problem(request("HUB", "WEST", 4)), effort=effort).plan.cost == pytest.approx(
        2000
    )
    assert len(calls) == populations
    assert calls[-1][0] == max(populations - 1, 1)
    assert len({work for _, work in calls}) == 1


def test_code_outside_the_kernel_may_still_count_from_the_end():
    assert numba.njit(lambda numbers, index: numbers[index])(np.arange(5)[1:], -1) == 4


@pytest.mark.slow
@pytest.mark.parametrize("first", [0, 20])
def test_the_search_finds_the_optimum_that_needs_a_relay(first):
    day = next(day for day in proved_days(range(first, first + 20)) if day.needs_transfer)
    plan = planned(day.problem).plan
    assert (plan.spilled, plan.cost) == (0, pytest.approx(day.optimum.cost))
