"""A day that goes wrong, through the commands.

A flies 9 passengers HUB 06:00 WEST 07:00, and home. B, at twice the price, stands by.
"""

from datetime import datetime
from zoneinfo import ZoneInfo

import dagster as dg
import pytest
import time_machine
from unhas_pipeline.assets.definitions import build_definitions

from tests.folders import FRIDAY, HEADER, THURSDAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.reports import day_files
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths
from unhas_pipeline.warehouse.tables import TABLES

pytestmark = pytest.mark.slow

WESTWARD = HEADER + "HUB,WEST,9\n"
MOVED = "day,aircraft,leg,departure,arrival,destination,cancelled\n"
CANCELLED = "day,request,passengers,reason\n"
TOTALS = "SELECT requested, carried_in, flown, spilled, cancelled FROM days ORDER BY day"


@pytest.fixture(autouse=True)
def _without_files(monkeypatch):
    """They take much of the time, and other tests have them."""
    for writer in ("day_files", "papers"):
        monkeypatch.setattr(day_files, writer, lambda *_: {})


def legs(space, day=THURSDAY):
    query = """SELECT concat_ws(' ', aircraft, origin, strftime(departure, '%H:%M'), destination,
        passengers) FROM flights WHERE day = ? ORDER BY aircraft, leg"""
    return [leg for (leg,) in space.sql(query, day)]


def test_a_breakdown_leaves_the_flown_leg_and_the_aircraft_where_it_is(space):
    space.fill(THURSDAY, FRIDAY, requests=WESTWARD + "WEST,HUB,4\n").plan()
    space.write("outages.csv", f"aircraft,from,to\nA,{THURSDAY} 06:30,{THURSDAY}\n")
    assert "A spends the night at WEST" in space.plan(THURSDAY, "--from", "06:30")
    rescued = legs(space)
    assert rescued[:2] == ["A HUB 06:00 WEST 9", "B HUB 07:00 WEST 0"]
    assert space.sql(
        "SELECT status, planned_aircraft, aircraft FROM planned_vs_actual WHERE day = ? ORDER BY 1",
        THURSDAY,
    ) == [("added", None, "B"), ("as planned", "A", "A"), ("other aircraft", "A", "B")]
    assert "has begun, so its flights stand" in space.plan(THURSDAY, "--seed", 5)
    assert legs(space) == rescued
    (space.path / "routes.csv").write_text("aircraft,route\nA,HUB WEST HUB\n")
    assert "start at WEST, where it is" in space.run("check", FRIDAY, "routes.csv").text
    space.plan()
    assert space.sql(
        "SELECT origin FROM flights WHERE day = ? AND aircraft = 'A' AND leg = 1", FRIDAY
    ) == [("WEST",)]


def test_no_shows_free_no_seat_and_a_carried_over_passenger_can_cancel(space):
    space.fill(THURSDAY, settings="max_legs = 2", requests=HEADER + "HUB,WEST,13\n")
    space.write("outages.csv", "aircraft,from,to\nB,,\n")
    space.write(f"requests/{FRIDAY}.csv", HEADER + "HUB,EAST,0\n")
    space.plan()
    rows = f"{THURSDAY},HUB-WEST,3,no-show\n{FRIDAY},HUB-WEST,1,cancelled\n"
    space.write("cancellations.csv", CANCELLED + rows)
    assert "7 flown, 3 waiting, 3 cancelled" in space.plan()
    for flags in (["--keep"], ["--from", "06:01"]):
        space.plan(THURSDAY, *flags)
        assert space.sql(TOTALS) == [(13, 0, 7, 3, 3), (0, 3, 2, 0, 1)]
    assert space.sql(
        "SELECT max(version), bool_or(stale) FROM plans JOIN days USING (day) WHERE day = ?", FRIDAY
    ) == [(1, False)]
    assert space.sql("SELECT passengers, cancelled, still_waiting FROM request_outcomes") == [
        (13, 4, 0)
    ]
    assert space.sql("SELECT passengers, flown_on_day FROM service_level") == [(10, 7)]


def test_a_diversion_is_carried_over_from_where_it_lands(space):
    space.fill(THURSDAY, FRIDAY, requests=WESTWARD).plan()
    space.write("movements.csv", f"{MOVED}{THURSDAY},A,1,06:10,08:10,EAST\n")
    assert "the aircraft is at EAST" in space.plan()
    assert legs(space) == ["A HUB 06:10 EAST 9"]
    assert space.sql(TOTALS) == [(9, 0, 0, 9, 0), (9, 9, 18, 0, 0)]
    assert space.sql("SELECT DISTINCT request_id FROM journeys WHERE origin = 'EAST'") == [
        (f"{THURSDAY}/HUB-WEST",)
    ]
    assert space.sql("SELECT weight FROM fleet_days WHERE aircraft = 'A' AND day = ?", FRIDAY) == [
        (pytest.approx(10 ** (2 / 60 - 1)),)
    ]
    space.write("movements.csv", f"{MOVED}{THURSDAY},A,7,,,,yes\n")
    result = space.run("plan")
    assert (result.code, "movements.csv, row 2: leg 7 of A" in result.text) == (1, True)
    assert "row 2" in space.run("plan", FRIDAY).text
    space.write("movements.csv", MOVED)
    space.plan()
    assert space.sql(TOTALS) == [(9, 0, 9, 0, 0)] * 2


def test_an_evacuation_is_planned_from_the_launchpad(space):
    space.fill(THURSDAY, requests=WESTWARD).plan()
    before = legs(space)
    space.write(
        f"requests/{THURSDAY}.csv", "from,to,pax,priority\nHUB,WEST,9,\nHUB,EAST,1,evacuation\n"
    )
    job = build_definitions(space.data, WarehousePaths(space.warehouse)).resolve_job_def("plan_day")
    config = {"resources": {"pipeline": {"config": {"from": "10:00"}}}}
    result = job.execute_in_process(config, partition_key=str(THURSDAY))
    assert dg.AssetKey("actual_day") in [
        e.asset_key for e in result.get_asset_materialization_events()
    ]
    assert set(before) < set(legs(space))
    [(departure,)] = space.sql("SELECT departure FROM journey_times WHERE destination = 'EAST'")
    assert "10:00" <= f"{departure:%H:%M}" <= "10:30"


@pytest.mark.parametrize(("now", "stands"), [("05:59", False), ("06:00", True)])
def test_a_day_that_was_published_ahead_begins_by_the_clock(space, now, stands):
    zone = ZoneInfo(DataFolder(space.fill(THURSDAY, requests=WESTWARD).data).settings.timezone)
    moment = datetime.fromisoformat(f"{THURSDAY} {now}").replace(tzinfo=zone).timestamp()
    with time_machine.travel(moment - 43_200):
        space.plan()
    space.write("outages.csv", f"aircraft,from,to\nA,{THURSDAY},{THURSDAY}\n")
    with time_machine.travel(moment, tick=False):
        space.plan(THURSDAY)
    assert legs(space)[0] == f"{'A' if stands else 'B'} HUB 06:00 WEST 9"


def test_a_day_is_stale_only_while_it_would_be_handed_something_else(space):
    space.fill(THURSDAY, FRIDAY, requests=WESTWARD).plan()
    friday, stale = legs(space, FRIDAY), "SELECT day FROM days WHERE stale"
    space.write(f"requests/{THURSDAY}.csv", HEADER + "HUB,WEST,10\n")
    space.plan(THURSDAY, "--keep")
    assert space.sql(stale) == []
    space.write("movements.csv", f"{MOVED}{THURSDAY},A,1,06:00,07:10\n")
    space.plan(THURSDAY)
    assert space.sql(stale) == []
    space.write("movements.csv", f"day,aircraft,leg,cancelled\n{THURSDAY},A,2,yes\n")
    space.plan(THURSDAY)
    assert space.sql(stale) == [(FRIDAY,)]
    space.write("movements.csv", MOVED)
    assert "Nothing to plan" in space.plan()
    space.write("actual_hours.csv", "day,aircraft,hours\n2015-04-01,A,59\n")  # B is cheaper now
    space.write("movements.csv", f"{MOVED}{THURSDAY},A,1,06:00,07:10\n")
    space.plan()
    assert (legs(space, FRIDAY), space.sql(stale)) == (friday, [])


def test_a_reference_that_has_a_passengers_name_is_not_stored(space):
    rows = "HUB,WEST,Ayen Deng,Deng/2\nHUB,WEST,Jo Wani,Deng/2\nHUB,WEST,Ann Lado,BK-7\n"
    space.fill(THURSDAY, requests=f"from,to,name,booking\n{rows}")
    space.write("cancellations.csv", f"{CANCELLED}{THURSDAY},DENG/2,1\n")
    text = space.plan()
    assert space.sql(
        "SELECT left(booking_reference, 4), passengers, cancelled FROM request_outcomes ORDER BY 1"
    ) == [("BK-7", 1, 0), ("REF-", 2, 1)]
    stored = [space.sql(f"FROM {table.name}") for table in TABLES]
    assert "deng" not in f"{text}{stored}".lower()


def test_taking_an_alternative_gives_the_plan_that_was_shown(space):
    requests = HEADER + "HUB,WEST,9\nHUB,EAST,1\nEAST,WEST,1\nWEST,HUB,30\n"
    space.fill(THURSDAY, requests=requests).plan("--select", "all")
    with snapshot(space.warehouse) as db:
        shown = reading.published_day(db, THURSDAY).outcome.front[-1]
    assert not shown.chosen
    text = space.plan(THURSDAY, "--select", f"spill={shown.spilled}", "--seed", 9)
    assert "one of the alternatives that were shown" in text
    waiting = space.sql("SELECT request_id, sum(passengers) FROM spillage GROUP BY 1")
    assert (dict(waiting), space.sql("SELECT cost FROM days")) == (
        shown.waiting,
        [(pytest.approx(shown.cost),)],
    )


def test_what_if_starts_from_the_published_plan(space):
    space.fill(THURSDAY).plan("--select", "all")
    text = space.run("what-if", THURSDAY, "--set", "seed=1").text
    assert [line.split()[1:3] for line in text.splitlines() if line.startswith("2015")] == [
        ["5,000", "2,000"]
    ]


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        ((THURSDAY, "--from", "25:00"), 2, ""),
        (("--from", "11:00"), 2, ""),
        ((THURSDAY, FRIDAY, "--from", "11:00"), 2, ""),
        ((THURSDAY, "--from", "11:00"), 1, "is not published, so it cannot be planned from 11:00"),
    ],
)
def test_from_needs_a_time_and_one_published_day(space, arguments, code, cause):
    result = space.fill(THURSDAY, FRIDAY).run("plan", *arguments)
    assert (result.code, cause in result.text, space.sql("FROM days")) == (code, True, [])


def test_a_draft_is_not_published_once_its_day_has_moved_on(space):
    space.fill(THURSDAY).plan()
    space.plan(THURSDAY, "--draft", "--select", "all")
    space.write("movements.csv", f"{MOVED}{THURSDAY},A,1,06:05\n")
    result = space.run("approve", THURSDAY, "--by", "Duty officer")
    assert (result.code, "the movements changed" in result.text) == (1, True)
