"""Routes of the officer's that end away from the hub."""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, airport, problem, request
from tests.solver.field_cases import FIELD, THESIS, both_methods, field, plan_of
from tests.solver.flown import at
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.errors import OverridesError
from unhas_pipeline.domain.handover import handover_of
from unhas_pipeline.domain.network import Outage
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.positions import nights_away
from unhas_pipeline.domain.start import Start
from unhas_pipeline.solver.day.timetable import with_excuses

OUT = Overrides({"A": ("HUB", "WEST")})
STOP = {"night_stop": True}


def night(*requests, west=STOP, **changes):
    return with_excuses(field(*requests, west=west, overrides=OUT, **changes))


@both_methods
@pytest.mark.parametrize("rules", [{}, THESIS])
def test_a_route_ends_at_a_night_stop_and_the_next_day_starts_there(method, rules):
    day = night(request("HUB", "WEST", 4), rules=rules)
    plan = plan_of(day, method)
    assert (plan.routes, plan.flown) == (OUT.routes, 4)
    assert str(nights_away(day, plan)["A"]) == "night stop at WEST"
    morning = field(west=STOP, rules=rules, starts=handover_of(day, plan).starts)
    assert plan_of(morning, method).routes == {"A": ("WEST", "HUB")}


def test_it_may_end_at_another_aircraft_s_hub_but_nowhere_else():
    assert (
        plan_of(night(west={}, fleet=[aircraft(), aircraft("B", hub="WEST")])).routes == OUT.routes
    )
    with pytest.raises(OverridesError, match="WEST is no hub, and has no night_stop"):
        plan_of(night(west={}))


def test_the_search_leaves_no_aircraft_away_even_once_the_route_is_lifted():
    kept = plan_of(night(request("HUB", "WEST", 4)))
    day = with_excuses(field(request("HUB", "WEST", 4), west=STOP, keep=kept))
    assert plan_of(day).routes == {"A": ("HUB", "WEST", "HUB")}
    assert "does not start and end at its hub" in plan_faults(day, kept)[0]


def test_a_night_stop_serves_an_airport_that_is_too_far_for_one_day():
    far = airport("FAR", 700, refuel=True, night_stop=True)
    pins = Overrides({"A": ("HUB", "FAR")})
    day = problem(request("HUB", "FAR", 3), airports=(HUB, far), rules=FIELD, overrides=pins)
    assert plan_of(with_excuses(day)).flown == 3


def test_it_flies_although_its_hub_is_closed():
    airports = (HUB, replace(WEST, **STOP), replace(EAST, refuel=True, **STOP))
    day = problem(
        request("WEST", "EAST", 2),
        airports=airports,
        network={"closed_airports": frozenset(["HUB"])},
        starts={"A": Start("WEST")},
        overrides=Overrides({"A": ("WEST", "EAST")}),
    )
    assert plan_of(with_excuses(day)).flown == 2


@pytest.mark.parametrize(("range_nm", "is_refused"), [(284.2, False), (284.1, True)])
def test_it_keeps_the_fuel_to_get_away_again(range_nm, is_refused):
    """Two legs of 100 nm, two overheads and the reserve come to 284.17 nm."""
    day = night(plane={"range_nm": range_nm})
    if is_refused:
        with pytest.raises(OverridesError, match="the next day's flight to fuel"):
            plan_of(day)
    else:
        morning = replace(day, overrides=Overrides(), starts=handover_of(day, plan_of(day)).starts)
        assert plan_of(with_excuses(morning)).routes == {"A": ("WEST", "HUB")}


@both_methods
@pytest.mark.parametrize(("useful_kg", "flown"), [(738, 4), (737, 3)])
def test_that_fuel_counts_against_the_load(method, useful_kg, flown):
    """At 120 kg an hour, two legs of 69.41 minutes and the reserve take 337.6 kg."""
    plane = {"useful_load_kg": useful_kg, "fuel_kg_per_hour": 120}
    day = night(request("HUB", "WEST", 4), plane=plane)
    plan = plan_of(day, method)
    assert (plan.flown, plan.flights[0].least_fuel_kg) == (flown, pytest.approx(337.6, abs=0.1))
    morning = replace(day, requests=(), overrides=Overrides(), starts=handover_of(day, plan).starts)
    assert plan_of(with_excuses(morning)).routes == {"A": ("WEST", "HUB")}


def test_a_re_plan_keeps_the_night_stop():
    day = night(request("HUB", "WEST", 4))
    plan = plan_of(day)
    for minute in (plan.flights[0].departure - 40, plan.flights[0].arrival + 5):
        assert plan_of(at(minute, day, plan)).routes == OUT.routes


def test_a_breakdown_at_a_night_stop_is_no_night_stop():
    day = field(request("HUB", "WEST", 4), west=STOP)
    landing = (plan := plan_of(day)).flights[0].arrival
    broken = at(landing + 5, day, plan, outages=(Outage("A", landing, 1440),))
    assert str(nights_away(broken, plan_of(broken))["A"]) == "grounded at WEST"
