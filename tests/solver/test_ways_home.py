"""An aircraft that is away may leave for its hub on any weekday."""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, airport, planned, problem, reasons, request
from tests.solver.field_cases import both_methods
from tests.solver.flown import at
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.network import Shutdown
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.start import Start
from unhas_pipeline.solver.day.timetable import with_excuses

EASTWARD = request("HUB", "EAST", 4)


def stranded(*requests, unserved=("WEST",), network=None, start=None, **changes):
    network = {"unserved": frozenset(unserved), **(network or {})}
    starts = {"A": start or Start("WEST")}
    return with_excuses(problem(*requests, network=network, starts=starts, **changes))


def plan_of(day, method="tabu"):
    return planned(day, method=method, effort=0.1).plan


@both_methods
def test_it_flies_home_and_works(method):
    plan = plan_of(stranded(EASTWARD), method)
    assert (plan.routes, plan.flown) == ({"A": ("WEST", "HUB", "EAST", "HUB")}, 4)


@both_methods
@pytest.mark.parametrize("unserved", [(), ("WEST",), ("HUB",), ("HUB", "WEST")])
def test_it_flies_home_with_nothing_to_carry(unserved, method):
    assert plan_of(stranded(unserved=unserved), method).routes == {"A": ("WEST", "HUB")}


@both_methods
def test_the_strip_stays_without_service(method):
    plan = plan_of(stranded(request("HUB", "WEST", 1), request("WEST", "HUB", 2)), method)
    assert plan.routes == {"A": ("WEST", "HUB")}
    assert {reason for _, reason in reasons(plan)} == {"not served that day"}
    assert plan.spilled == 3


def test_a_late_booking_gets_no_seat_from_there_either():
    first = plan_of(stranded(EASTWARD))
    assert plan_of(stranded(EASTWARD, request("WEST", "HUB", 2), keep=first)).spilled == 2


@both_methods
@pytest.mark.parametrize(
    "closure",
    [{"closed_airports": frozenset(["WEST"])}, {"closed_to_types": frozenset([("WEST", "Test")])}],
)
def test_a_closure_still_holds_it(closure, method):
    plan = plan_of(stranded(EASTWARD, network=closure), method)
    assert (plan.flights, reasons(plan)) == ((), {("HUB-EAST", "closed"): 4})


def test_it_leaves_when_a_closure_ends():
    plan = plan_of(stranded(network={"shutdowns": (Shutdown("WEST", 0, 600),)}))
    assert [flight.departure for flight in plan.flights] == [600]


@both_methods
@pytest.mark.parametrize(("used", "route"), [(0, ("WEST", "HUB")), (30, ("WEST", "FUEL", "HUB"))])
def test_it_refuels_off_the_timetable_only_if_it_must(used, route, method):
    day = stranded(
        unserved=("WEST", "FUEL"),
        start=Start("WEST", fuel_used_minutes=used),
        airports=(HUB, WEST, EAST, airport("FUEL", -50, 10, refuel=True)),
        fleet=[aircraft(range_nm=120)],
    )
    assert plan_of(day, method).routes == {"A": route}
    assert bool(route_faults(day, {"A": ("WEST", "FUEL", "HUB")})) == (not used)


def test_one_that_has_landed_there_today_flies_on_with_those_on_board():
    triangle = Overrides({"A": ("HUB", "WEST", "EAST", "HUB")})
    first = plan_of(problem(EASTWARD, overrides=triangle))
    plan = plan_of(with_excuses(at(450, problem(EASTWARD), first, unserved=frozenset(["WEST"]))))
    assert (plan.routes, plan.flown) == (first.routes, 4)


@pytest.mark.parametrize(
    ("unserved", "route", "is_legal"),
    [
        ("WEST", "WEST HUB EAST HUB", True),
        ("WEST", "WEST HUB WEST HUB", False),
        ("HUB", "WEST EAST HUB", True),
        ("HUB", "WEST HUB EAST HUB", False),
        ("EAST", "WEST EAST HUB", False),
    ],
)
def test_the_checker_excuses_the_way_home_alone(unserved, route, is_legal):
    faults = route_faults(stranded(unserved=[unserved]), {"A": tuple(route.split())})
    assert faults == ([] if is_legal else [f"A: {unserved} is not served that day"])


def test_the_checker_lets_nobody_board_there():
    day = stranded(request("WEST", "HUB", 2), unserved=())
    shut = replace(day, network=replace(day.network, unserved=frozenset(["WEST"])))
    assert plan_faults(shut, plan_of(day)) == [
        "WEST-HUB: is flown, though WEST is not served that day"
    ]
