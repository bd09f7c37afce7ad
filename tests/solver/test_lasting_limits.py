"""A crew's week, month and day off, and maintenance. The trip to WEST takes 140 minutes."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.cases import DAY, aircraft, planned, reasons, request
from tests.solver.field_cases import THESIS, both_methods, field, plan_of
from tests.solver.flown import at
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.errors import OverridesError
from unhas_pipeline.domain.logbook import Check, Logbook
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.solver.day.timetable import with_excuses

TRIP, MINUTE = 140 / 60, 1 / 60
GO = request("HUB", "WEST", 3)


def before(days):
    return DAY - timedelta(days)


def book(hours, *checks, first=date.min):
    """`hours` are by the number of days before."""
    return Logbook(tuple((before(back), "A", h) for back, h in hours.items()), checks, first)


CASES = {
    "week": lambda over: {"logbook": book({7: 8, 6: 34 - TRIP + over})},
    "week with two crews": lambda over: {
        "logbook": book({6: 68 - TRIP + over}),
        "plane": {"crews": 2},
    },
    "month": lambda over: {"logbook": book({13: 50, 12: 120 - TRIP + over})},
    "month with two crews": lambda over: {
        "logbook": book({12: 240 - TRIP + over}),
        "plane": {"crews": 2},
    },
    "opening balance of the month": lambda over: {
        "logbook": book({1: 120 - TRIP + over}, first=DAY)
    },
    # 12 days before the 13th, of which 6 are in the week.
    "opening balance in the week": lambda over: {
        "logbook": book({1: 2 * (14 - TRIP + over)}, first=DAY),
        "rules": {"max_week_hours": 14},
    },
    "opening balance at the limit's pace": lambda over: {
        "logbook": book({1: 100}, first=DAY),
        "rules": {"max_week_hours": 7 * (TRIP - over)},
    },
    "day off": lambda over: {"logbook": book(dict.fromkeys(range(2 - bool(over), 9), 1))},
    "check": lambda over: {"logbook": book({4: 5, 3: 2}, Check("A", before(3), 2 + TRIP - over))},
    "due day": lambda over: {"logbook": book({}, Check("A", before(3), None, before(bool(over))))},
    "the latest row": lambda over: {
        "logbook": book(
            {2: 3},
            Check("A", before(9), 0),
            Check("A", DAY, TRIP - over),
            Check("A", before(-1), 100),
        )
    },
}


@both_methods
@pytest.mark.parametrize("case", CASES)
def test_at_the_limit_they_fly_and_a_minute_past_it_they_wait(case, method):
    within, past = (field(GO, **CASES[case](over)) for over in (0, MINUTE))
    plan = plan_of(within, method)
    reason = "maintenance" if past.logbook.checks else "crew hours"
    assert (plan.flown, reasons(plan_of(past, method))) == (3, {("HUB-WEST", reason): 3})
    assert plan_faults(past, plan)


def test_two_crews_need_no_day_off_and_an_opening_balance_says_nothing_of_one():
    week = dict.fromkeys(range(1, 8), 1)
    assert plan_of(field(GO, logbook=book(week), plane={"crews": 2})).flown == 3
    assert plan_of(field(GO, logbook=book(week, first=before(5)))).flown == 3


def test_the_limits_hold_for_an_evacuation_too():
    day = field(replace(GO, priority=Priority.EVACUATION), logbook=book({1: 33}))
    [spill] = plan_of(day).spillage
    assert "the hours of A, which has 1 h 00 min left to its limit of 34 hours" in spill.detail


def test_another_aircraft_takes_over():
    day = field(GO, fleet=[aircraft(), aircraft("B", cost_per_nm=20)], logbook=book({1: 33}))
    assert list(plan_of(day).routes) == ["B"]


def test_the_thesis_rules_only_warn():
    outcome = planned(field(GO, rules=THESIS, logbook=book({1: 33}, Check("A", DAY, 1))))
    assert outcome.plan.flown == 3
    assert "hours in 7 days" in " ".join(outcome.warnings)
    assert "left to its check" in " ".join(outcome.warnings)


@pytest.mark.parametrize(("over", "flown"), [(0, 6), (MINUTE, 3)])
def test_a_re_plan_counts_what_has_flown_that_day(over, flown):
    day = field(GO, logbook=book({}, Check("A", DAY, 2 * TRIP - over)))
    plan = plan_of(day)
    assert (
        plan_of(at(plan.flights[1].arrival, day, plan, replace(GO, request_id="more"))).flown
        == flown
    )


@pytest.mark.parametrize(
    ("check", "is_refused"),
    [
        (Check("A", DAY, TRIP), False),
        (Check("A", DAY, TRIP - MINUTE), True),
        (Check("A", DAY, None, before(-3)), False),
        (Check("A", DAY, None, before(-2)), True),
    ],
)
def test_a_night_stop_leaves_the_hours_and_a_flying_day_to_come_home(check, is_refused):
    day = field(
        west={"night_stop": True},
        overrides=Overrides({"A": ("HUB", "WEST")}),
        logbook=book({}, check),
        shut_ahead={before(-3): frozenset()},
    )
    assert bool(route_faults(with_excuses(day), day.overrides.routes)) == is_refused
    if is_refused:
        with pytest.raises(OverridesError, match="its check"):
            plan_of(with_excuses(day))
