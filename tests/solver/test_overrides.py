"""Overrides are kept or refused, and a kept plan changes as little as it can."""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, planned, problem, request
from unhas_pipeline.domain.changes import changes
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Selection
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.domain.rules import Rules

FLEET = (aircraft("A"), aircraft("Dear", cost_per_nm=20))
WESTWARD, EASTWARD = request("HUB", "WEST", 9), request("HUB", "EAST", 1)
TO_EAST = ("HUB", "EAST", "HUB")


def with_overrides(**overrides):
    return problem(WESTWARD, EASTWARD, fleet=FLEET, overrides=Overrides(**overrides))


@pytest.mark.parametrize("method", ["tabu", "exact"])
def test_a_pinned_route_is_flown_and_used(method):
    plan = planned(with_overrides(routes={"Dear": TO_EAST}), method=method).plan
    assert plan.routes == {"A": ("HUB", "WEST", "HUB"), "Dear": TO_EAST}


def test_an_empty_route_keeps_an_aircraft_at_its_hub():
    assert list(planned(with_overrides(routes={"A": ()})).plan.routes) == ["Dear"]


def test_a_pinned_route_is_flown_on_a_day_without_requests():
    day = problem(overrides=Overrides(routes={"A": TO_EAST}))
    assert planned(day).plan.routes == {"A": TO_EAST}


@pytest.mark.parametrize("method", ["tabu", "exact"])
def test_passengers_are_put_on_an_aircraft(method):
    day = replace(with_overrides(seats=(SeatPin("HUB-WEST", "Dear", 2),)), rules=Rules(max_legs=3))
    assert planned(day, method=method).plan.flight["Dear", 1].passengers >= 2


def test_a_request_that_must_fly_is_not_spilled():
    assert planned(with_overrides(), "price=0").plan.spilled == 1
    assert planned(with_overrides(must_fly=frozenset({"HUB-EAST"})), "price=0").plan.spilled == 0


def test_another_point_of_the_front_is_chosen():
    outcome = planned(with_overrides(selection=Selection("spill", 1)), "all")
    assert (outcome.plan.spilled, outcome.selection) == (1, "spill=1")


@pytest.mark.parametrize(("allowed", "flown"), [({"HUB"}, 5), ({"EAST"}, 0), (set(), 0)])
def test_transfers_happen_only_where_allowed(allowed, flown):
    day = problem(
        request("WEST", "EAST", 5),
        fleet=(aircraft("Heli", runway_m=50, range_nm=210), aircraft("Plane")),
        airports=(HUB, replace(WEST, runway_m=50), EAST),
        overrides=Overrides(transfer_airports=frozenset(allowed)),
    )
    assert planned(day).plan.flown == flown


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        ({"routes": {"A": ("WEST", "HUB")}}, ["routes: A: does not start and end at its hub"]),
        (
            {"seats": (SeatPin("HUB-EAST", "A", 1), SeatPin("HUB-EAST", "Dear", 1))},
            ["2 of HUB-EAST are placed, but it has 1"],
        ),
        (
            {"routes": {"A": TO_EAST}, "seats": (SeatPin("HUB-WEST", "A", 3),)},
            ["3 of HUB-WEST cannot fly on A", "A flies HUB EAST HUB"],
        ),
        (
            {"routes": {"A": (), "Dear": TO_EAST}, "must_fly": frozenset({"HUB-WEST"})},
            ["must_fly: 9 of HUB-WEST", "A does not fly"],
        ),
    ],
)
def test_contradictions_are_named(overrides, named):
    with pytest.raises(UnhasError) as refusal:
        planned(replace(with_overrides(**overrides), rules=Rules(max_transfers=0)))
    assert [text for text in named if text not in str(refusal.value)] == []


def test_pinned_routes_that_cannot_be_kept_apart_are_named():
    day = replace(
        with_overrides(routes={"A": TO_EAST, "Dear": TO_EAST}), rules=Rules(day_closes=603)
    )
    with pytest.raises(UnhasError, match="routes of A, Dear: no timetable"):
        planned(day)


def test_a_late_booking_with_a_free_seat_changes_nothing_else():
    # The published plan uses the dear aircraft, which a fresh plan would not.
    published = planned(with_overrides(routes={"A": ()})).plan
    late = request("WEST", "HUB", 2)
    day = problem(WESTWARD, EASTWARD, late, fleet=FLEET, keep=published)
    plan = planned(day, "knee").plan
    assert [change.subject for change in changes(day, published, plan)] == ["WEST-HUB"]
    assert plan.spilled == 0


def test_a_grounded_aircraft_moves_only_its_own_passengers():
    fleet = (*FLEET, aircraft("Spare", cost_per_nm=25))
    day = problem(WESTWARD, EASTWARD, fleet=fleet, rules=Rules(max_legs=2))
    published = planned(day).plan
    assert published.routes == {"A": TO_EAST, "Dear": ("HUB", "WEST", "HUB")}
    without = replace(day, network=replace(day.network, grounded=frozenset("A")), keep=published)
    changed = [change.subject for change in changes(without, published, planned(without).plan)]
    assert changed == ["A", "Spare", "HUB-EAST"]
