"""Days in order, through `unhas plan`."""

import json
import shutil
from dataclasses import replace
from datetime import date

import pytest

from tests.folders import (
    DATA,
    FLEET,
    FRIDAY,
    HEADER,
    MONDAY,
    ONE_FOR_EAST,
    SATURDAY,
    SUNDAY,
    THURSDAY,
)
from unhas_pipeline.solver import planner

pytestmark = pytest.mark.slow

WESTWARD = HEADER + "HUB,WEST,9\n"


def test_the_spilled_wait_over_the_weekend_and_keep_their_request(space):
    space.fill(FRIDAY).write(f"requests/{MONDAY}.csv", WESTWARD)
    space.plan()
    assert space.sql(
        "SELECT day, requested, carried_in, flown, spilled, rest_day FROM days ORDER BY day"
    ) == [
        (FRIDAY, 10, 0, 9, 1, False),
        (SATURDAY, 0, 1, 0, 1, True),
        (SUNDAY, 0, 1, 0, 1, True),
        (MONDAY, 9, 1, 10, 0, False),
    ]
    assert space.sql(
        "SELECT DISTINCT request_id, requested_day FROM journeys WHERE destination = 'EAST'"
    ) == [(f"{FRIDAY}/HUB-EAST", FRIDAY)]
    assert space.sql("SELECT reason FROM spillage WHERE day = ?", SUNDAY) == [("rest day",)]
    assert "Nothing to plan" in space.plan()


def test_a_missing_file_stops_the_chain(space):
    result = space.fill(THURSDAY, MONDAY).run("plan")
    assert result.code == 1
    assert f"{FRIDAY}.csv: the request file is missing" in result.text
    assert space.sql("SELECT day FROM days") == [(THURSDAY,)]
    assert f"{FRIDAY} is not published" in space.run("plan", MONDAY).text


def test_planning_a_day_again_makes_later_ones_stale_until_they_are_repaired(space):
    space.fill(THURSDAY, FRIDAY).plan()
    assert f"from {FRIDAY} on are now stale" in space.plan(THURSDAY, "--select", "all", "--seed", 7)
    assert space.sql("SELECT stale FROM days ORDER BY day") == [(False,), (True,)]
    assert "OUTDATED.txt" in space.files()[str(FRIDAY)]
    assert f"{FRIDAY} needs a new plan" in space.run("plan", SATURDAY).text
    space.plan()
    assert space.sql("SELECT stale, carried_in FROM days WHERE day = ?", FRIDAY) == [(False, 0)]
    assert "OUTDATED.txt" not in space.files()[str(FRIDAY)]
    versions = space.sql(
        "SELECT spilled, seed, settings FROM plans WHERE day = ? ORDER BY version", THURSDAY
    )
    assert [(n, seed, json.loads(text)["select"]) for n, seed, text in versions] == [
        (1, 0, "price=0"),
        (0, 7, "all"),
    ]


def test_a_changed_file_is_flagged_and_planned_again_only_on_request(space):
    space.fill(THURSDAY).plan()
    space.write(f"requests/{THURSDAY}.csv", ONE_FOR_EAST.replace(",", ";"))
    assert "has changed" not in space.plan()
    space.write(f"requests/{THURSDAY}.csv", ONE_FOR_EAST + "WEST,HUB,2\n")
    assert f"The input of {THURSDAY} has changed" in space.plan()
    assert space.sql("SELECT requested, inputs_changed FROM days") == [(10, True)]
    assert space.plan(THURSDAY, "--keep").count("Changed:") == 1
    assert space.sql("SELECT flown, spilled, inputs_changed FROM days") == [(11, 1, False)]
    assert b"WEST-HUB,not booked" in space.files()[str(THURSDAY)]["changes.csv"]


def test_lookahead_records_the_files_it_saw_and_is_not_outdated_by_them(space):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY, "--select", "lookahead", "--mgh", "off")
    assert space.sql("SELECT spilled FROM days") == [(1,)]
    assert space.sql("SELECT file FROM plan_inputs WHERE lookahead") == [
        (f"requests/{FRIDAY}.csv",)
    ]
    space.write(f"requests/{FRIDAY}.csv", WESTWARD)
    space.plan()
    assert space.sql("SELECT count(*) FROM days WHERE stale OR inputs_changed") == [(0,)]


def test_weights_count_opening_and_actual_hours_and_start_afresh_each_month(space):
    days = [date(2015, 4, 29), date(2015, 4, 30), date(2015, 5, 1)]
    space.fill(*days, requests=WESTWARD)
    space.write("actual_hours.csv", "day,aircraft,hours\n2015-04-01,A,6\n2015-04-29,A,3:00\n")
    space.plan()
    rows = space.sql(
        "SELECT hours, month_hours, weight FROM utilisation WHERE aircraft = 'A' ORDER BY day"
    )
    assert rows == [
        (3, 9, pytest.approx(10**-0.9)),
        (2, 11, pytest.approx(10**-0.85)),
        (2, 2, pytest.approx(0.1)),
    ]


def test_outages_closures_and_leases_hold_for_their_days_and_leave_the_past_alone(space):
    space.fill(THURSDAY, FRIDAY, MONDAY, settings=f"rest_days = [{FRIDAY}]")
    space.write("outages.csv", f"aircraft,from,to\nA,{FRIDAY},{FRIDAY}\n")
    space.write("closures.csv", f"airport,from,to\nEAST,{FRIDAY},{SUNDAY}\n")
    space.plan(THURSDAY, FRIDAY, "--select", "all")
    assert space.sql("SELECT DISTINCT day, aircraft FROM flights ORDER BY day") == [
        (THURSDAY, "A"),
        (FRIDAY, "B"),
    ]
    assert space.sql("SELECT sum(passengers), min(reason) FROM spillage WHERE day = ?", FRIDAY) == [
        (1, "closed")
    ]
    past = space.sql("FROM utilisation ORDER BY ALL")
    lines = FLEET.replace(",60", ",5").splitlines()
    space.write("fleet.csv", f"{lines[0]},last_day\n{lines[1]},{SUNDAY}\n{lines[2]},\n")
    space.plan()
    assert space.sql("FROM utilisation WHERE day <= ? ORDER BY ALL", FRIDAY) == past
    assert space.sql("SELECT aircraft FROM utilisation WHERE day = ?", MONDAY) == [("B",)]


def test_nobody_waits_by_choice_for_an_airport_that_closes_next_day(space):
    space.fill(THURSDAY).write("closures.csv", f"airport,from,to\nEAST,{FRIDAY},{FRIDAY}\n")
    space.plan()
    assert space.sql("SELECT flown, spilled FROM days") == [(10, 0)]


def test_overrides_last_through_every_planning(space):
    space.fill(THURSDAY).write(
        f"overrides/{THURSDAY}.toml", 'must_fly = ["hub-east"]\n[routes]\nA = ""\n'
    )
    space.plan()
    space.plan(THURSDAY, "--seed", 3)
    assert space.sql("SELECT DISTINCT aircraft, spilled FROM flights JOIN days USING (day)") == [
        ("B", 0)
    ]


@pytest.mark.parametrize(
    "command", [("plan",), ("plan", "--draft"), ("what-if", THURSDAY, "--without", "B")]
)
def test_a_faulty_plan_is_never_shown(space, monkeypatch, command):
    def lose_the_spillage(*arguments, search=planner.plan_day):
        outcome = search(*arguments)
        return replace(outcome, plan=replace(outcome.plan, spillage=()))

    monkeypatch.setattr(planner, "plan_day", lose_the_spillage)
    result = space.fill(THURSDAY).run(*command)
    assert result.code == 1
    assert "0 fly or wait, of 1" in result.text
    assert (space.sql("FROM days"), space.files(), space.files("drafts")) == ([], {}, {})


def test_aircraft_take_turns_in_the_simple_case(space):
    shutil.copytree(DATA / "simple", space.data)
    space.plan("--select", "all")
    front = dict(
        space.sql("SELECT spilled, round(cost) FROM pareto_front WHERE day = '2015-04-13'")
    )
    assert front[0] <= 17_409
    assert front[5] <= 14_199
    fleets = space.sql("SELECT list_sort(list(DISTINCT aircraft)) FROM flights GROUP BY day")
    assert len(fleets) == 5
    assert len({tuple(fleet) for (fleet,) in fleets}) > 1
    assert space.sql(
        "SELECT count(*) FROM utilisation "
        "WHERE abs(weight - pow(10, (month_hours - hours) / 60 - 1)) > 1e-9"
    ) == [(0,)]


def test_the_sample_beats_the_thesis(space):
    space.plan("2015-04-13", "--rules", "thesis", "--select", "all", "--effort", 0.1)
    [(flown, cost)] = space.sql("SELECT flown, cost FROM days")
    assert flown == 371
    assert cost < 78_401


def test_prices_are_in_real_money_although_all_weights_are_a_tenth(space):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY, "--select", "price=2900")
    assert space.sql("SELECT spilled FROM days") == [(1,)]
