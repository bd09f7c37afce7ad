"""Each field rule at its limit and one step past it, on the case of `field_cases.py`."""

from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import pytest

from tests.cases import DAY, ENOUGH_SECONDS, aircraft, planned, reasons, request
from tests.solver import oracle
from tests.solver.field_cases import (
    EAST_TRIP,
    OVERHEAD,
    THESIS,
    WEST_TRIP,
    both_methods,
    field,
    plan_of,
)
from tests.solver.grid_days import field_day
from tests.solver.random_days import random_field_day
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.problem import ComingDay, Outlook, Problem
from unhas_pipeline.domain.progress import silent
from unhas_pipeline.domain.start import Start
from unhas_pipeline.solver.bound.tree import lower_bound
from unhas_pipeline.solver.planner import seat_routes

FOUR = request("HUB", "WEST", 4)


class Case(NamedTuple):
    at_limit: Problem
    past_it: Problem
    reason: Reason
    waiting: int
    cost: float


def case(build, limit, past, reason, waiting=4, cost=WEST_TRIP):
    return Case(build(limit), build(past), reason, waiting, cost)


def by_rule(name, **others):
    return lambda value: field(FOUR, rules={name: value, **others})


def by_aircraft(name, booking=FOUR, **others):
    return lambda value: field(booking, plane={name: value, **others}, rules={"max_legs": 2})


def by_network(name, **rules):
    return lambda value: field(FOUR, network={name: frozenset({value})}, rules=rules)


def by_closing(**rules):
    return lambda value: field(FOUR, west={"opens": 600, "closes": value}, rules=rules)


def by_transfers(value):
    # The helicopter cannot reach EAST and come back; the aeroplane cannot land at the helipad.
    fleet = (aircraft("Heli", runway_m=50, range_nm=290), aircraft("Plane"))
    booking = request("WEST", "EAST", 4)
    return field(booking, fleet=fleet, west={"runway_m": 50}, hub={"transfers": value})


OTHER_TYPE, ITS_TYPE = ("WEST", "Helicopter"), ("WEST", "Test")
CASES = {
    # Two legs of 70 minutes and a turnaround, from 06:00.
    "block time": case(by_rule("day_closes", day_opens=360), 560, 559, Reason.BLOCK_TIME),
    # From 09:18 to sunset is 525 minutes.
    "daylight": case(by_rule("sunset_margin_minutes"), 525, 526, Reason.DAYLIGHT),
    # 200 nm, and 50 minutes of overhead and reserve at 101 kt, make 284.167 nm.
    "fuel reserve": case(by_aircraft("range_nm"), 284.167, 284.166, Reason.FUEL_RESERVE),
    "payload": case(by_aircraft("payload_kg"), 400, 399.9, Reason.PAYLOAD, waiting=1),
    "payload for nobody": case(
        by_aircraft("payload_kg", replace(FOUR, passengers=1)), 100, 99.9, Reason.PAYLOAD, waiting=1
    ),
    # It leaves with fuel for both legs and the reserve: 168.812 minutes, at a kilogram each.
    "weight of fuel": case(
        by_aircraft("useful_load_kg", fuel_kg_per_hour=60), 568.812, 568.811, Reason.PAYLOAD, 1
    ),
    "block hours": case(by_rule("max_block_hours"), 140 / 60, 139 / 60, Reason.CREW_HOURS),
    "duty": case(by_rule("max_duty_hours"), 200 / 60, 199 / 60, Reason.CREW_HOURS),
    # 100 nm at 180 kt is 34 minutes, and the flight takes 70.
    "journey time": case(by_rule("max_detour_minutes"), 36, 35, Reason.JOURNEY_TIME),
    "transfers": case(
        by_transfers, None, False, Reason.TRANSFER_AIRPORT, cost=WEST_TRIP + EAST_TRIP
    ),
    # The turnaround must fit between opening and closing.
    "opening hours": case(by_closing(), 660, 659, Reason.OPENING_HOURS),
    "weekdays": case(by_network("unserved"), "EAST", "WEST", Reason.NOT_SERVED),
    "type": case(by_network("closed_to_types"), OTHER_TYPE, ITS_TYPE, Reason.CLOSED),
    "thesis opening hours": case(by_closing(**THESIS), 660, 659, Reason.OPENING_HOURS, cost=2000),
    "thesis weekdays": case(
        by_network("unserved", **THESIS), "EAST", "WEST", Reason.NOT_SERVED, cost=2000
    ),
    "thesis type": case(
        by_network("closed_to_types", **THESIS), OTHER_TYPE, ITS_TYPE, Reason.CLOSED, cost=2000
    ),
}
each_rule = pytest.mark.parametrize("rule", CASES.values(), ids=CASES)


@both_methods
@each_rule
def test_at_the_limit_all_fly(rule, method):
    plan = plan_of(rule.at_limit, method)
    assert (plan.spilled, plan.cost) == (0, pytest.approx(rule.cost))


@both_methods
@each_rule
def test_one_step_past_it_they_wait_for_that_reason(rule, method):
    [booking] = rule.past_it.requests
    plan = plan_of(rule.past_it, method)
    assert reasons(plan) == {(booking.request_id, rule.reason.value): rule.waiting}


@each_rule
def test_the_rule_binds_under_lookahead(rule):
    day, tomorrow = rule.past_it, DAY + timedelta(1)
    booked = (replace(day.requests[0], request_id="next", requested_day=tomorrow),)
    outlook = Outlook((ComingDay(tomorrow, rule.at_limit.network, booked),))
    assert planned(day, "lookahead", outlook, effort=0.1).plan.spilled == rule.waiting


@each_rule
def test_the_rule_outranks_a_kept_plan(rule):
    assert plan_of(replace(rule.past_it, keep=plan_of(rule.at_limit))).spilled == rule.waiting


@each_rule
def test_the_rule_binds_on_given_routes(rule):
    routes = oracle.best_plan(rule.at_limit).routes
    assert seat_routes(rule.at_limit, routes, Options()).plan.spilled == 0
    if rule.reason in (Reason.PAYLOAD, Reason.JOURNEY_TIME, Reason.TRANSFER_AIRPORT):
        plan = seat_routes(rule.past_it, routes, Options()).plan
        assert (plan.spilled, plan_faults(rule.past_it, plan)) == (rule.waiting, [])
    else:
        assert route_faults(rule.past_it, routes) != []


@both_methods
def test_the_first_take_off_is_at_first_light(method):
    out, back = plan_of(field(FOUR), method).flights
    assert (out.departure, out.arrival, back.departure, back.arrival) == (358, 428, 488, 558)


@both_methods
def test_a_late_opening_delays_the_start_and_not_the_crew(method):
    day = field(FOUR, west={"opens": 700}, rules={"max_duty_hours": 200 / 60})
    assert [flight.departure for flight in plan_of(day, method).flights] == [630, 760]


@both_methods
def test_the_thesis_rules_ignore_the_field_limits(method):
    strict = THESIS | {"max_block_hours": 1, "max_detour_minutes": 0, "sunset_margin_minutes": 700}
    plan = plan_of(field(FOUR, plane={"payload_kg": 100, "range_nm": 201}, rules=strict), method)
    assert (plan.spilled, plan.cost) == (0, pytest.approx(2000))


@both_methods
@pytest.mark.parametrize("rules", [{}, THESIS])
@pytest.mark.parametrize(("unserved", "spilled"), [("WEST", 1), ("EAST", 0), ("HUB", 0)])
def test_nobody_waits_by_choice_for_a_day_without_service(unserved, spilled, rules, method):
    bookings = (request("HUB", "WEST", 9), request("HUB", "EAST", 1))
    day = field(*bookings, rules=rules, unserved_next=frozenset({unserved}))
    assert plan_of(day, method, "price=0").spilled == spilled


@both_methods
def test_a_scarce_flight_goes_where_the_next_day_has_no_service(method):
    bookings = (FOUR, request("HUB", "EAST", 1))
    day = field(*bookings, rules={"max_legs": 2}, unserved_next=frozenset({"EAST"}))
    assert plan_of(day, method).waiting == {"HUB-WEST": 4}


@pytest.mark.parametrize(
    ("limit", "past"),
    [
        # The last landing is due at 17:03, and the tanks hold 594.06 minutes.
        (Start("WEST", ready=953), Start("WEST", ready=954)),
        (Start("WEST", fuel_used_minutes=494.65), Start("WEST", fuel_used_minutes=494.66)),
        (Start("WEST", block_minutes=410), Start("WEST", block_minutes=411)),
        (Start("WEST", ready=950, duty_from=300), Start("WEST", ready=951, duty_from=300)),
    ],
)
def test_an_aircraft_goes_on_from_its_start_state(limit, past):
    plan = plan_of(field(request("WEST", "HUB", 4), starts={"A": limit}))
    assert (plan.routes, plan.cost) == ({"A": ("WEST", "HUB")}, pytest.approx(1000 + OVERHEAD))
    assert plan_of(field(request("WEST", "HUB", 4), starts={"A": past})).spilled == 4


def bound_under(day, optimum):
    # The bound is capped at the cost of the plan that it is given, so give it a far dearer one.
    dearer = replace(optimum, flights=tuple(replace(f, cost=3 * f.cost) for f in optimum.flights))
    return lower_bound(day, dearer, ENOUGH_SECONDS, silent).weighted_cost


@each_rule
def test_the_bound_allows_a_plan_at_the_limit(rule):
    assert 0 < bound_under(rule.at_limit, oracle.best_plan(rule.at_limit)) <= rule.cost + 1e-6


def test_the_bound_prices_the_overhead():
    day = field(FOUR)
    assert bound_under(day, oracle.best_plan(day)) == pytest.approx(WEST_TRIP, rel=1e-3)


@pytest.mark.parametrize("seed", range(40))
def test_the_bound_never_exceeds_the_brute_force(seed):
    day = field_day(seed)
    optimum = oracle.best_plan(day)
    assert bound_under(day, optimum) <= day.weighted_cost(optimum) + 1e-6


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_never_exceeds_the_exact_optimum(seed):
    day = replace(random_field_day(seed, airports=4, fleet=2, requests=3, max_legs=4), starts={})
    optimum = plan_of(day, "exact")
    assert bound_under(day, optimum) <= day.weighted_cost(optimum) + 1e-6
