"""Hours are kept for the coming days' bookings. Tiny weeks are checked by enumeration."""

import os
import random
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import product

import pytest

from tests.cases import DAY, EAST, HUB, WEST, aircraft, planned, problem, reasons, request
from tests.solver.field_cases import FIELD
from tests.solver.flown import at
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.logbook import Check, Logbook
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.problem import ComingDay, Outlook

AIRPORTS = (HUB, WEST, replace(EAST, runway_m=500))
SHORT = aircraft(runway_m=400)
"""The cheaper one, and the only one that can land at EAST."""
OTHER = aircraft("B", cost_per_nm=20, seats=6)
MINUTES = {"WEST": 140, "EAST": 200}
WEEKS = range(int(os.environ.get("UNHAS_TEST_GRID_DAYS", "25")) // 2)


def days_of(bookings, fleet=(SHORT, OTHER), logbook=None, **rules):
    """`bookings` has the passengers to each strip, day by day."""
    days = []
    for number, counts in enumerate(bookings):
        day = DAY + timedelta(number)
        requests = [
            request("HUB", to, n, request_id=f"HUB-{to}" + "'" * number, requested_day=day)
            for to, n in counts.items()
        ]
        plain = problem(*requests, fleet=fleet, airports=AIRPORTS, rules=replace(FIELD, **rules))
        days.append(replace(plain, day=day, logbook=logbook or Logbook()))
    return days


def outlook_of(days):
    return Outlook(
        sharing_hours=tuple(ComingDay(d.day, d.network, d.requests, d.overrides) for d in days)
    )


def first_of(days, select="all", **options):
    return planned(days[0], select, outlook_of(days[1:]), effort=0.2, **options)


def flown_in_turn(days, foresees=True):
    """How many wait on each evening. Each day gets the hours and passengers of the one before."""
    logbook, waiting, counts = days[0].logbook, (), []
    for number, day in enumerate(days):
        day = replace(day, logbook=logbook, requests=(*waiting, *day.requests))
        plan = first_of([day, *days[number + 1 :] * foresees], explains=False).plan
        logbook, waiting = logbook.after(day.day, plan.hours), day.left_waiting(plan)
        counts.append(plan.spilled)
    return counts


def check_in(hours):
    return Logbook(checks=(Check("A", DAY, hours),))


WEST_THEN_EAST = [{"WEST": 5}, {}, {}, {"EAST": 5}]


@pytest.mark.parametrize("method", ["tabu", "exact"])
@pytest.mark.parametrize("select", ["all", "knee", "lookahead"])
@pytest.mark.parametrize(("minutes", "flies"), [(340, "A"), (339, "B")])
def test_an_aircraft_keeps_its_hours_for_what_only_it_can_fly(minutes, flies, select, method):
    outcome = first_of(
        days_of(WEST_THEN_EAST, logbook=check_in(minutes / 60)), select, method=method
    )
    assert (list(outcome.plan.routes), outcome.plan.spilled) == ([flies], 0)
    note = "A keeps its hours for the bookings up to Thu 16 Apr, because of its check."
    assert (note in outcome.notes) == (flies == "B")


def test_so_it_does_for_a_day_that_is_two_weeks_ahead():
    days = days_of([{"WEST": 5}, *[{"WEST": 1}] * 13, {"EAST": 5}], logbook=check_in(5))
    assert list(first_of(days).plan.routes) == ["B"]


def test_and_for_a_route_that_the_officer_has_set():
    days = days_of([{"WEST": 5}, {}], logbook=check_in(4))
    days[1] = replace(days[1], overrides=Overrides({"A": ("HUB", "WEST", "HUB")}))
    assert list(first_of(days).plan.routes) == ["B"]


@pytest.mark.parametrize(("today", "left"), [(9, 9), (10, 0)])
def test_today_s_passengers_wait_only_for_more_than_themselves(today, left):
    plan = first_of(days_of([{"EAST": today}, {"EAST": 10}], logbook=check_in(4))).plan
    assert reasons(plan) == ({("HUB-EAST", "maintenance"): left} if left else {})
    assert all(
        "keeps its hours for the bookings up to Tue 14 Apr" in s.detail for s in plan.spillage
    )


@pytest.mark.parametrize(
    "change",
    [
        {"priority": Priority.EVACUATION},
        {"priority": Priority.HIGH},
        {"confirmed": True},
        {"requested_day": DAY - timedelta(7)},
    ],
)
def test_those_with_a_claim_do_not_wait_for_a_crowd(change):
    days = days_of([{"EAST": 1}, {"EAST": 9}], logbook=check_in(4))
    days[0] = replace(days[0], requests=(replace(days[0].requests[0], **change),))
    assert first_of(days).plan.flown == 1


def test_the_day_off_falls_where_it_harms_least():
    week = [{"EAST": count} for count in (5, 6, 2, 7, 4, 8, 3)]
    assert flown_in_turn(days_of([*week, {}])) == [0, 0, 2, 0, 0, 0, 0, 0]
    week[-1] = {"EAST": 1}
    assert flown_in_turn(days_of([*week, {}])) == [0, 0, 0, 0, 0, 0, 1, 0]


def test_hours_for_every_second_day_are_not_spent_in_the_first_half_of_the_week():
    days = days_of([{"EAST": 5}] * 6, max_week_hours=10)
    assert flown_in_turn(days) == [5, 0, 5, 0, 5, 0]


def test_a_re_plan_keeps_the_hours_too():
    days = days_of([{"WEST": 5}, {"EAST": 5}], logbook=check_in(7))
    plan = first_of(days).plan
    more = request("HUB", "WEST", 2, request_id="more")
    again = first_of([at(plan.flights[0].arrival, days[0], plan, more), days[1]]).plan
    assert (again.spilled, again.hours) == (0, {"A": 140 / 60, "B": 140 / 60})


def tiny_week(seed):
    draw = random.Random(seed)
    strips = draw.choice((["WEST"], ["EAST"], MINUTES, MINUTES))
    bookings = [
        {to: draw.randint(1, 12) for to in strips if draw.random() < 0.7}
        for _ in range(draw.choice((4, 7, 7)))
    ]
    past = tuple(
        (DAY - timedelta(back), name, draw.choice((1.0, 2.5)))
        for back in range(1, draw.choice((1, 4, 7)))
        for name in "AB"
    )
    checks = tuple(Check(name, DAY, draw.randint(3, 14)) for name in "AB" if draw.random() < 0.4)
    limits = {
        "max_week_hours": draw.choice((10, 14, 34)),
        "max_month_hours": draw.choice((20, 120)),
    }
    return days_of(bookings, logbook=Logbook(past, checks), max_legs=2, **limits)


def least_harm(days):
    """The fewest who never fly, and then the fewest days of waiting, by trying every choice.

    With two legs a day, each aircraft stays or flies to one strip. Within the hours that a day
    is given, it takes the carried-over first and then as many as it can, as every plan does.
    """
    rules, logbook = days[0].rules, days[0].logbook

    @cache
    def is_within(name, minutes):
        flown = {(d - DAY).days: 60 * h for d, own, h in logbook.hours if own == name}
        flown |= dict(enumerate(minutes))
        week = [flown.get(len(minutes) - 1 - back, 0) for back in range(7)]
        return not minutes[-1] or (
            sum(week) <= 60 * rules.max_week_hours
            and not all(week)
            and sum(flown.values()) <= 60 * rules.max_month_hours
            and all(sum(minutes) <= 60 * c.hours_left for c in logbook.checks if c.aircraft == name)
        )

    def least(of_a, of_b, waiting):
        if len(of_a) == len(days):
            return waiting.total(), 0
        new = Counter({r.destination: r.passengers for r in days[len(of_a)].requests})
        booked, ways = waiting + new, {}
        for a, b in product((None, *booked), (None, *booked.keys() - {"EAST"})):
            then = (*of_a, MINUTES.get(a, 0)), (*of_b, MINUTES.get(b, 0))
            if is_within("A", then[0]) and is_within("B", then[1]):
                left = booked - Counter({a: SHORT.seats}) - Counter({b: OTHER.seats})
                ways[then] = left, ((left - new).total(), left.total())
        harms = []
        for (a, b), (left, on_the_day) in ways.items():
            within = (each for (x, y), (_, each) in ways.items() if x <= a and y <= b)
            if on_the_day == min(within):
                never, waited = least(a, b, left)
                harms.append((never, waited + left.total()))
        return min(harms)

    return least((), (), Counter())


def harm_of(days, foresees=True):
    counts = flown_in_turn(days, foresees)
    return counts[-1], sum(counts)


@pytest.mark.slow
@pytest.mark.parametrize("seed", WEEKS)
def test_a_tiny_week_flies_as_many_as_any_way_to_fly_it_and_about_as_soon(seed):
    days = tiny_week(seed)
    (never, waited), (fewest, least) = harm_of(days), least_harm(days)
    assert never == fewest
    assert least <= waited <= 1.1 * least


def test_without_foresight_some_of_those_weeks_would_do_more():
    assert any(harm_of(days, foresees=False) > least_harm(days) for days in map(tiny_week, WEEKS))
