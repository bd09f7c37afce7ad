"""Each neighbourhood, the tabu list and the pruning, on two aircraft and four strips."""

import numba
import numpy as np
import pytest

from tests.cases import HUB, aircraft, airport, problem, request
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.tabu import walks
from unhas_pipeline.solver.tabu.candidates import layout_of
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.kernel import (
    neighbourhoods,
    prices,
    pruning,
    relays,
    routes,
    sketches,
    tabu,
    trials,
)

pytestmark = pytest.mark.slow

STRIPS = [airport(code, 20 + 10 * n, 15 * n) for n, code in enumerate("WXYZ")]
DAY = problem(request("HUB", "W", 6), fleet=map(aircraft, "AB"), airports=(HUB, *STRIPS))
INSTANCE = build_instance([DAY], group_requests(DAY))
START = layout_of(INSTANCE, {"A": ("HUB", "W", "X", "HUB"), "B": ("HUB", "Y", "HUB")})


@numba.njit(_nrt=False)
def set_out(instance, walker):
    trials.set_out(instance, walker)
    prices.adapt_prices(instance, walker)
    trials.keep(instance, walker)


@numba.njit(_nrt=False)
def undo(instance, walker):
    trials.undo_routes(instance, walker)


def walker_at(instance, start):
    record = walks._walker(walks.Walk(instance, start, 0, (1, 1)), seed=1)
    set_out(instance.record, record)
    return record


@pytest.fixture
def walker():
    return walker_at(INSTANCE, START)


def neighbours(walker, move, *arguments):
    """All that a move draws, each as the stops of A and of B."""
    call = numba.njit(_nrt=False)(lambda instance, record, rest: move(instance, record, *rest))
    found = set()
    for _ in range(3000):
        if call(INSTANCE.record, walker, arguments):
            flown = walker["plan"]["days"][0]["routes"][:2]
            found.add(
                "/".join(
                    "".join(INSTANCE.codes[s][0] for s in r["stops"][1 : r["legs"]]) for r in flown
                )
            )
        undo(INSTANCE.record, walker)
    return found - {"WX/Y"}


@pytest.mark.parametrize(
    ("move", "arguments", "expected"),
    [
        (neighbourhoods.swap_stops, (0, 0, 1), "YX/W XY/W WY/X YW/X"),
        (neighbourhoods.relocate_stop, (0, 0, 0, 1), "X/WY X/YW W/XY W/YX"),
        (neighbourhoods.swap_routes, (0, 0, 0, 1), "Y/WX"),
        (neighbourhoods.swap_adjacent_stops, (0, 0), "XW/Y"),
        (neighbourhoods.remove_stop, (0, 0), "W/Y X/Y"),
        (neighbourhoods.remove_stop, (0, 1), "WX/"),
        (neighbourhoods.add_stop, (0, 1), "WX/WY WX/YW WX/XY WX/YX WX/ZY WX/YZ"),
        (neighbourhoods.replace_stop, (0, 1), "WX/W WX/X WX/Z WX/"),
    ],
)
def test_a_neighbourhood_draws_exactly_its_neighbours(walker, move, arguments, expected):
    assert neighbours(walker, move, *arguments) == set(expected.split())


def test_a_meeting_puts_both_aircraft_at_one_airport_and_drops_no_stop(walker):
    found = [pair.split("/") for pair in neighbours(walker, relays.meet, 0, 0, 1)]
    assert {stop for one, other in found for stop in set(one) & set(other)} >= set("WXYZ")
    assert all(set(one + other) >= set("WXY") for one, other in found)
    assert any("W" not in one for one, _ in found)


def test_a_meeting_moves_for_both_aircraft_at_once():
    start = layout_of(INSTANCE, {"A": ("HUB", "W", "X", "HUB"), "B": ("HUB", "X", "HUB")})
    found = neighbours(walker_at(INSTANCE, start), relays.move_meeting, 0, 1)
    assert {"WY/Y", "WZ/Z"} <= found
    assert not any("X" in pair for pair in found)


@numba.njit(_nrt=False)
def share_shunned(walker, outcomes):
    for succeeded in outcomes:
        tabu.remember(walker, 7, succeeded)
    shunned = 0
    for _ in range(4000):
        shunned += tabu.is_shunned(walker, 7)
    return shunned / 4000


def test_a_change_is_tried_ever_less_as_it_fails_until_it_succeeds(walker):
    """Each failure adds 0.3 to the odds against it, up to 60 of them."""
    assert share_shunned(walker, np.zeros(0, bool)) == 0
    assert share_shunned(walker, np.zeros(10, bool)) == pytest.approx(3 / 4, abs=0.03)
    assert share_shunned(walker, np.zeros(500, bool)) == pytest.approx(18 / 19, abs=0.02)
    assert share_shunned(walker, np.ones(1, bool)) == 0


@numba.njit(_nrt=False)
def keep_first_stops(instance, walker, aircraft, count):
    sketch = sketches.sketch_of(walker, 0, 0, aircraft)
    sketch.count = count
    routes.redraw(instance, walker, 0, aircraft, sketch)
    return pruning.least_penalty(instance, walker), tabu.is_tabu(walker)


def test_pruning_prices_those_whom_a_neighbour_cannot_fly(walker):
    assert keep_first_stops(INSTANCE.record, walker, 0, 1)[0] == 0
    assert keep_first_stops(INSTANCE.record, walker, 0, 0)[0] == pytest.approx(
        6 * walker["prices"]["of_group"][0]
    )


@numba.njit(_nrt=False)
def steps_taken(instance, walker, tries):
    for slot in range(len(walker.tabu.until)):
        walker.tabu.until[slot] = 1 << 40
    before = walker.tabu.steps
    for _ in range(tries):
        tabu.try_neighbour(instance, walker, np.inf)
    return walker.tabu.steps - before


def test_a_tabu_neighbour_is_taken_only_if_it_is_the_best_so_far(walker):
    walker["tabu"]["best_objective"] = 0
    assert steps_taken(INSTANCE.record, walker, 200) == 0
    walker["tabu"]["best_objective"] = np.inf
    assert steps_taken(INSTANCE.record, walker, 200) > 0
