"""Designing a weekly schedule, and the varied weeks that it is judged on."""

import random
import shutil
from dataclasses import replace
from datetime import timedelta
from statistics import fmean, pstdev

import pytest

from tests.cases import problem, request
from tests.folders import HEADER, MONDAY, THURSDAY
from tests.study.studies import fill, lease, page, studied, table
from unhas_pipeline.study.varying import Demand

DAYS = [MONDAY + timedelta(n) for n in (0, 1, 7, 8)]
TOP = "flight,weekdays,aircraft,route\n"


def days_with(*counts):
    """One Monday for each count to WEST."""
    days = (MONDAY + timedelta(weeks=n) for n in range(len(counts)))
    return [
        replace(problem(*[request("HUB", "WEST", n, requested_day=day)] * bool(n)), day=day)
        for day, n in zip(days, counts, strict=True)
    ]


def test_weeks_that_are_all_alike_are_not_varied():
    demand = Demand(days_with(7, 7))
    assert ([day.passengers for day in demand.varied(1)], demand.scatter) == ([7, 7], 0)


def test_varied_weeks_differ_as_much_as_the_real_ones():
    draw = random.Random(0)
    counts = [round(draw.gauss(40, 8)) * (draw.random() < 0.8) for _ in range(200)]
    varied = [day.passengers for day in Demand(days_with(*counts)).varied(1)]
    for figure in (fmean, pstdev):
        assert figure([*filter(None, varied)]) == pytest.approx(
            figure([*filter(None, counts)]), rel=0.15
        )
    assert varied.count(0) == pytest.approx(counts.count(0), abs=15)


def two_weeks(space, schedule=""):
    """Mondays have about 8 for WEST, and Tuesdays about 3 for EAST."""
    rest = 'rest_weekdays = ["wednesday", "thursday", "friday", "saturday", "sunday"]\n'
    fleet = [lease("A"), lease("Big", 20, seats=20)]
    fill(space, fleet=fleet, settings=f'{rest}rules = "field"', days=())
    for day, row in zip(
        DAYS, ("HUB,WEST,7", "HUB,EAST,3", "HUB,WEST,8", "HUB,EAST,3"), strict=True
    ):
        space.write(f"requests/{day}.csv", f"{HEADER}{row}\n")
    if schedule:
        space.write("weekly_schedule.csv", TOP + schedule)
    return space


@pytest.mark.slow
def test_the_design_is_the_cheapest_that_flies_everybody_and_is_ready_to_use(space):
    result = two_weeks(space).run("study", DAYS[0], DAYS[-1], "--out", "out", "--weekly")
    assert result.code == 0, result.text
    rows = table(space, "comparison", "schedule", "weeks", "above_free_pct", "on_day_pct")
    assert ("designed", "as booked", "0", "100") in rows
    assert all(
        word[-1] in "05"
        for (route,) in table(space, "weekly_schedule", "route")
        for word in route.split()
        if ":" in word
    )
    assert "Tuesday" in (space.path / "out" / "timetable.html").read_text("utf-8")
    shutil.copyfile(space.path / "out" / "weekly_schedule.csv", space.data / "weekly_schedule.csv")
    assert space.run("validate").code == 0
    space.write(f"requests/{DAYS[1]}.csv", HEADER + "HUB,WEST,2\n")  # never booked on a Tuesday
    space.plan(*DAYS[:2])
    assert space.sql("SELECT sum(flown), sum(spilled) FROM days") == [(9, 0)]


@pytest.mark.slow
def test_the_present_schedule_keeps_its_times_and_each_change_has_its_gain(space):
    two_weeks(space, "U1,Mon/Sat,Big,HUB 09:00 WEST 12:00 HUB\n")
    studied(space, first=DAYS[0], last=DAYS[-1], weekly=True)
    rows = table(space, "weekly_schedule", "flight", "weekdays", "aircraft", "route")
    route = "HUB 09:00 WEST 12:00 HUB"
    assert {("U1", "Mon", "A", route), ("U1", "Sat", "Big", route)} < {*rows}
    monday, tuesday = (
        next(
            row
            for row in table(
                space, "changes", "weekday", "change", "cost_a_month", "more_passengers_a_month"
            )
            if row[0] == day
        )
        for day in ("Mon", "Tue")
    )
    assert monday[1] == "Fly U1 with A in place of Big" and float(monday[2]) < -9000
    assert "EAST" in tuesday[1] and float(tuesday[3]) > 10
    assert "The present schedule flies" in page(space)


def test_a_design_takes_no_budget(space):
    result = fill(space, "HUB,WEST,1").run(
        "study", THURSDAY, THURSDAY, "--out", "o", "--weekly", "--budget", 5
    )
    assert (result.code, "without a budget" in result.text) == (1, True)
