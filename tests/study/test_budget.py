"""The study for a budget, on three days whose best timetables can be counted out."""

import re
import shutil
from dataclasses import replace
from datetime import timedelta
from itertools import combinations, product
from types import SimpleNamespace

import pytest

from tests.folders import AIRPORTS, FRIDAY, MONDAY, THURSDAY, Workspace
from tests.study.studies import brief_of, files_in, fill, lease, page, studied, table
from unhas_pipeline.domain.intentions import IntendedParty, Intention
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning import day as planning
from unhas_pipeline.study.budget import stages
from unhas_pipeline.study.budget.points import Service, reserve_of
from unhas_pipeline.study.fleets import present_fleet
from unhas_pipeline.study.playing import play
from unhas_pipeline.study.scenarios import Scenario, Trial, figures_of

pytestmark = pytest.mark.slow

WEDNESDAY = THURSDAY - timedelta(1)
DAYS = WEDNESDAY, THURSDAY, FRIDAY
BOOKED = {"WEST": (5, 1, 3), "EAST": (1, 2, 0)}
CALL = {"WEST": 2020 * 22 / 3, "EAST": 3030 * 22 / 3}
"""What one weekday's flight to a strip adds to the month."""


def network(space, airports=AIRPORTS):
    fill(space, fleet=[lease("A", seats=20, mgh=1), lease("B", 20, mgh=1)], settings="")
    space.write("airports.csv", airports)
    for number, day in enumerate(DAYS):
        rows = (f"HUB,{c},{n[number]},<{c}>\n" for c, n in BOOKED.items() if n[number])
        space.write(f"requests/{day}.csv", "from,to,pax,organisation\n" + "".join(rows))
    return space


def with_column(name, **cells):
    header, *rows = AIRPORTS.splitlines()
    return "\n".join([f"{header},{name}", *(f"{r},{cells.get(r.split(',')[0], '')}" for r in rows)])


def best_for(budget, lost_days):
    """The least harm over all 64 timetables."""
    choices, found = [c for size in range(4) for c in combinations(range(3), size)], []
    for timetable in product(choices, repeat=2):
        bill = lost = moved = 0
        for (code, counts), days in zip(BOOKED.items(), timetable, strict=True):
            bill += CALL[code] * len(days)
            lost += 0 if days else sum(counts)
            moved += sum(
                n * min((abs(d - to) for to in days), default=0) for d, n in enumerate(counts)
            )
        found += [lost_days * lost + moved] * (bill <= budget + 0.001)
    return min(found)


@pytest.mark.parametrize(
    "budget",
    [
        3 * CALL["WEST"] + 2 * CALL["EAST"],
        2 * CALL["WEST"] + CALL["EAST"],
        2 * CALL["WEST"] + CALL["EAST"] - 1,
        CALL["WEST"] + CALL["EAST"] - 1,
    ],
)
@pytest.mark.parametrize("lost_days", [10, 0.5])
def test_it_does_the_least_harm_with_a_lost_passenger_as_so_many_days(space, budget, lost_days):
    found = studied(network(space), first=WEDNESDAY, budget=budget, lost_passenger_days=lost_days)
    assert found.is_met and found.chosen.bill() <= budget + 0.005
    lost, moved, *_ = found.chosen.toll
    assert (lost_days * lost + moved, found.chosen.late) == (best_for(budget, lost_days), 0)
    rows = table(space, "curve", "bill", "harm", "service")
    within = [(float(harm), service) for bill, harm, service in rows if float(bill) <= budget + 0.5]
    assert (min(within)[0], "chosen") in within


def test_a_budget_that_loses_too_many_cannot_be_met(space):
    fill(space, "HUB,WEST,10", "HUB,EAST,11", fleet=[lease("A", seats=30, mgh=1)], settings="")
    found = studied(space, budget=1010 * 22)
    assert (found.is_affordable, found.is_met, found.chosen.toll.lost) == (True, False, 22)
    assert "cannot be met with at most 1.0% of passengers lost or without a seat" in page(space)
    assert "loses few enough costs about 33,330." in page(space)  # WEST's 20 may be lost


def test_steps_that_end_above_the_budget_are_followed_by_dropping_strips(space, monkeypatch):
    monkeypatch.setattr(stages.BudgetStages, "_descend", lambda *_: iter(()))
    monkeypatch.setattr(stages.BudgetStages, "_look_further", lambda *_: iter(()))
    fill(space, "HUB,WEST,15", "HUB,EAST,11", fleet=[lease("A", seats=30, mgh=1)], settings="")
    found = studied(space, budget=2020 * 22)
    assert (found.is_affordable, found.chosen.toll.lost) == (True, 22)


def test_the_bill_counts_those_who_still_wait_at_the_end(space):
    fill(space, "HUB,WEST,15", fleet=[lease("A", mgh=1)])
    brief = brief_of(space, budget=1)
    scenario = Scenario(
        present_fleet(brief), 2, 0.1, in_full=True, timetable=brief.weeks(2).studied
    )
    played = play(brief, scenario)
    trial = Trial(played, figures_of(brief, scenario.fleet, played.days))
    assert Service.of(brief, trial).bill() == pytest.approx(2020 * 22 * 30 / 20)


def test_a_choice_is_played_on_varied_weeks_too(space):
    days = [THURSDAY + timedelta(n) for n in (0, 1, 4, 5, 6, 7)]
    fill(space, "HUB,WEST,6", days=days)
    space.write(f"requests/{days[-1]}.csv", "from,to,pax\nHUB,WEST,10\n")
    chosen = studied(space, last=days[-1], budget=10**6).chosen
    assert len({each.booked for each in (chosen, *chosen.varied)}) > 1
    assert "On the weeks studied and on varied ones" in page(space)


def test_it_says_that_it_does_not_fly_the_weekly_schedule(space):
    network(space).write(
        "weekly_schedule.csv", "flight,weekdays,aircraft,route\nU1,Thu,A,HUB 08:00 WEST HUB"
    )
    studied(space, budget=10**6)
    assert "The weekly schedule is not taken into account" in page(space)


@pytest.fixture(scope="module")
def cut(tmp_path_factory):
    """EAST is essential. It keeps two days, but its bookings can share one flight."""
    airports = with_column("essential,closes", EAST="yes,17:00", WEST=",", HUB=",")
    space = network(Workspace(tmp_path_factory.mktemp("budget")), airports)
    studied(space, first=WEDNESDAY, budget=60_000)
    return space


def test_an_essential_strip_keeps_its_number_of_days_and_each_loss_is_named(cut):
    columns = "strip", "days_today", "days_then", "passengers", "moved", "days_moved"
    assert table(cut, "timetable", *columns) == [
        ("EAST", "Mon/Tue/Wed/Thu/Sat/Sun", "Mon/Tue/Thu/Fri/Sat/Sun", "3", "1", "1"),
        ("WEST", "Mon/Tue/Wed/Thu/Fri/Sat/Sun", "Mon/Tue/Wed/Fri/Sat/Sun", "9", "1", "1"),
    ]
    assert table(cut, "organisations", "organisation", "moved") == [
        ("<EAST>", "1"),
        ("<WEST>", "1"),
    ]
    assert table(cut, "rebookings", "destination", "moves_to") == [("EAST", "Thu"), ("WEST", "Fri")]
    assert "That costs 51,847 a month" in page(cut) and "<WEST>" not in page(cut)
    assert (cut.path / "out" / "timetable.html").read_text(encoding="utf-8").count("●") == 4 + 2 * 4


def test_the_curve_serves_better_with_each_step(cut):
    rows = table(cut, "curve", "bill", "lost_pct", "moved_pct", "service")
    assert ("51847", "0", "16.67", "chosen") in rows and ("37033", "0", "41.67", "") in rows
    losses = [(float(lost), float(moved)) for _, lost, moved, _ in rows]
    assert losses == sorted(losses, reverse=True) and losses[-1] == (0, 0)


def test_the_curve_goes_on_below_the_budget_without_the_strip_that_is_dearest_a_head(space):
    studied(network(space), first=WEDNESDAY, budget=10**6)
    assert "25" in [lost for (lost,) in table(space, "curve", "lost_pct")]  # EAST's 3 of 12


@pytest.mark.parametrize(("extra", "reserve"), [(0, 0), (0.04, 0.0241), (0.06, 0.025)])
def test_the_reserve_is_half_a_standard_error_and_has_a_limit(space, extra, reserve):
    """Two Thursdays' hours differ by so much from their mean."""
    brief = brief_of(network(space), WEDNESDAY, budget=1)
    days = [
        SimpleNamespace(hours={"A": hours}, plan=SimpleNamespace(day=THURSDAY))
        for hours in (1 - extra, 1 + extra)
    ]
    service = SimpleNamespace(trial=SimpleNamespace(played=SimpleNamespace(days=days)))
    assert reserve_of(brief, service) == pytest.approx(reserve, abs=0.0005)


def test_the_page_says_what_the_budget_has_left_for_a_busier_month(space):
    fill(space, "HUB,WEST,10", days=[THURSDAY + timedelta(n) for n in (0, 1, 4, 5, 6)])
    space.write(f"requests/{THURSDAY + timedelta(7)}.csv", "from,to,pax\nHUB,EAST,10\n")
    studied(space, last=THURSDAY + timedelta(7), budget=10**6)
    assert "leaves room for 2.5% more flying" in page(space)


def test_its_files_are_the_inputs_with_the_new_fleet_and_weekdays(cut, space):
    given = DataFolder(network(space, (cut.data / "airports.csv").read_text("utf-8")).data).airports
    for name in ("airports.csv", "fleet.csv"):
        shutil.copyfile(cut.path / "out" / name, space.data / name)
    folder, days = DataFolder(space.data), {"WEST": (0, 1, 2, 4, 5, 6), "EAST": (0, 1, 3, 4, 5, 6)}
    assert [*folder.airports] == [replace(a, open_weekdays=days.get(a.code)) for a in given]
    assert [a.code for a in folder.airports if a.essential] == ["EAST"]
    assert [each.aircraft.name for each in folder.leases] == ["A"]


def test_a_budget_that_nothing_meets_says_so_with_the_least(space):
    network(
        space, with_column("essential,open_weekdays", EAST="yes,", WEST=",Wed/Thu/Fri", HUB=",")
    )
    result = space.run("study", WEDNESDAY, FRIDAY, "--out", "out", "--budget", 1000)
    assert result.code == 0 and "A budget of 1,000 cannot be met" in result.text, result.text
    assert re.search("That costs 22,220 a month.* it loses 9,", result.text)
    assert ("WEST", "never") in table(space, "airports", "code", "open_weekdays")
    shutil.copyfile(space.path / "out" / "airports.csv", space.data / "airports.csv")
    assert "can never fly: WEST is served on no weekday" in space.run("validate").text


def test_a_strip_that_is_dropped_keeps_the_weekdays_that_were_not_studied(space):
    network(space, with_column("open_weekdays", WEST="Mon/Wed", EAST="Tue/Thu"))
    studied(space, first=WEDNESDAY, budget=1)
    expected = [("EAST", "Tue"), ("WEST", "Mon")]
    assert sorted(table(space, "timetable", "strip", "days_then")) == expected
    assert {*expected} < {*table(space, "airports", "code", "open_weekdays")}
    assert "No longer served on the weekdays studied" in page(space)


def test_a_timetable_that_is_kept_closes_nothing(space):
    studied(network(space), first=WEDNESDAY, budget=10**6)
    assert re.search("keep the (fleet and the )?timetable", page(space))
    assert {days for (days,) in table(space, "airports", "open_weekdays")} == {""}


def test_a_study_leaves_no_files_of_the_other_kind_and_replaces_none_of_the_user(cut, space):
    shutil.copytree(cut.path / "out", out := space.path / "out")
    studied(network(space))
    assert {"airports.csv", "timetable.html", "curve.csv"}.isdisjoint(files_in(out))
    (out / "airports.csv").write_text("Mine")
    text = space.run("study", THURSDAY, FRIDAY, "--out", "out", "--budget", 1).text
    assert "has airports.csv, which a study would replace" in text


@pytest.mark.parametrize("budget", ["-1", "nan", "inf"])
def test_a_budget_must_be_an_amount(space, budget):
    result = network(space).run("study", THURSDAY, FRIDAY, "--out", "out", f"--budget={budget}")
    assert (result.code, "must be an amount" in result.text) == (1, True)


@pytest.mark.parametrize(
    ("west", "east", "expected"),
    [
        ((2, 4), (2, 3, 4), FRIDAY),
        ((2, 3), (2, 4), WEDNESDAY),
        ((0,), (0, 4), MONDAY),  # that of its own week is before the days, so another stands in
        ((2,), (4,), None),
    ],
)
def test_a_booking_moves_to_the_nearest_day_of_both_ends_and_the_later(space, west, east, expected):
    fill(space, days=[*DAYS, MONDAY])
    rows = "from,to,pax,priority\nWEST,EAST,2,\nWEST,EAST,1,evacuation\n"
    space.write(f"requests/{THURSDAY}.csv", rows)
    weeks = brief_of(space, WEDNESDAY, MONDAY).weeks(4)
    [moved] = weeks.rebookings({"WEST": west, "EAST": east})
    assert (moved.request.passengers, moved.day) == (2, expected)


def test_only_the_weekdays_that_a_change_touches_are_planned_again(space, monkeypatch):
    brief = brief_of(network(space), WEDNESDAY, budget=1)
    before = Scenario(present_fleet(brief), 3, 0.02, timetable=brief.weeks(3).studied)
    start, planned, plan = play(brief, before), [], planning.plan
    monkeypatch.setattr(planning, "plan", lambda i, h: planned.append(i.day) or plan(i, h))
    timetable = ("EAST", (2, 3)), ("WEST", (2, 4))
    after = play(brief, replace(before, timetable=timetable, reuses=True), start)
    assert planned == [THURSDAY, FRIDAY] and after.days[0] == start.days[0]


def test_a_plan_flies_past_a_closed_strip_with_those_who_stay_on_board():
    def party(destination, *legs):
        return IntendedParty("H", destination, THURSDAY, 1, tuple(("A", leg) for leg in legs))

    routes = {"A": ("H", "X", "Y", "H"), "B": ("H", "X", "H")}
    plan = Intention(THURSDAY, routes, (party("X", 1), party("Y", 1, 2)))
    assert plan.skipping({"X"}) == Intention(THURSDAY, {"A": ("H", "Y", "H")}, (party("Y", 1),))
