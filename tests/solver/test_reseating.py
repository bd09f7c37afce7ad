"""The search's own repairs of a seating: rebooking and shifting."""

import numba
import pytest

from tests.cases import aircraft, problem, request
from tests.solver.test_moves import walker_at
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.schedule import Journey, Ride, Schedule
from unhas_pipeline.solver.tabu.conversions import layout_like
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.kernel import neighbourhoods, rebooking, seating, shifting

pytestmark = pytest.mark.slow


def walker_with(to_west, seats_on_b):
    """A flies to WEST and EAST, and B to WEST. Those for WEST sit in A, and ten for EAST wait."""
    fleet = aircraft("A"), aircraft("B", seats=seats_on_b)
    day = problem(request("HUB", "WEST", to_west), request("HUB", "EAST", 10), fleet=fleet)
    instance = build_instance([day], group_requests(day))
    west, east = (
        [group.trip.destination for group in instance.groups].index(code)
        for code in ("WEST", "EAST")
    )
    routes = {"A": ("HUB", "WEST", "EAST", "HUB"), "B": ("HUB", "WEST", "HUB")}
    start = layout_like(
        instance, Schedule(routes, {}, {Journey(west, (Ride("A", 1, 1),)): to_west})
    )
    return instance.record, walker_at(instance, start), west, east


@numba.njit(_nrt=False)
def shift(instance, walker, group):
    shifting.shift_others(instance, walker, group)


@numba.njit(_nrt=False)
def swap_and_rebook(instance, walker):
    neighbourhoods.swap_routes(instance, walker, 0, 0, 0, 1)
    seating.clear_changed_routes(instance, walker)
    rebooking.rebook_lifted(instance, walker)


def test_others_move_to_another_aircraft_for_those_who_have_no_choice():
    instance, walker, west, east = walker_with(to_west=10, seats_on_b=10)
    assert walker["plan"]["waiting"][[west, east]].tolist() == [0, 10]
    shift(instance, walker, east)
    assert walker["plan"]["waiting"][[west, east]].tolist() == [0, 0]


def test_nobody_is_moved_off_without_another_seat():
    instance, walker, west, east = walker_with(to_west=10, seats_on_b=4)
    shift(instance, walker, east)
    assert walker["plan"]["waiting"][[west, east]].tolist() == [0, 6]


def test_a_party_gets_its_ride_back_on_a_changed_route():
    instance, walker, west, east = walker_with(to_west=7, seats_on_b=10)
    swap_and_rebook(instance, walker)
    assert walker["plan"]["waiting"][[west, east]].tolist() == [0, 10]
    assert walker["plan"]["days"][0]["routes"]["legs"][:2].tolist() == [2, 3]
