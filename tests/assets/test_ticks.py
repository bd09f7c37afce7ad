"""Nights that go wrong, tick by tick."""

import errno
import os
from datetime import datetime, timedelta

import dagster as dg
import pytest
import time_machine
from filelock import FileLock
from unhas_pipeline.assets import night_runs, nightly, watching
from unhas_pipeline.assets.failures import AlertedError

from tests.assets.ticks import Daemon
from tests.folders import FRIDAY, HEADER, ONE_FOR_EAST, THURSDAY
from tests.publishing.test_renames import failing_renames
from unhas_pipeline.domain.clock import today
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import alerts, staleness
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse.store import WarehousePaths

pytestmark = pytest.mark.slow

FAULTY = HEADER + "HUB,NOWHERE,1\n"
MORE = ONE_FOR_EAST + "WEST,HUB,1\n"
BOOKINGS = f"date,{HEADER}{THURSDAY},HUB,WEST,2\n{FRIDAY},HUB,WEST,3\n"
EVERY_DAY = 'timezone = "UTC"\nrest_weekdays = []\n'


@pytest.fixture
def start(space, webhook, clock):
    """Fills the folder and starts the daemon."""

    def started(*days, settings=""):
        return Daemon(space.fill(*days, settings=webhook.setting + settings), instance)

    with dg.instance_for_test() as instance:
        yield started


def days_of(requests):
    return [datetime.fromisoformat(request.partition_key).date() for request in requests]


def versions(space):
    return dict(space.sql("SELECT day, max(version) FROM plans GROUP BY day"))


def events(webhook):
    return [(notice["event"], notice["day"]) for notice in webhook.notices]


def test_a_late_files_run_is_tried_again_after_a_kill(space, start):
    daemon = start(settings=f"first_day = {THURSDAY}")
    assert daemon.run(daemon.night_before(THURSDAY)) == [False]
    space.write(f"requests/{THURSDAY}.csv", ONE_FOR_EAST)
    daemon.leave(daemon.watch())
    assert daemon.run(daemon.watch()) == [True]
    assert (versions(space), daemon.watch()) == ({THURSDAY: 1}, [])


def test_a_day_that_always_crashes_is_tried_thrice_and_then_hourly(start, monkeypatch):
    daemon = start(THURSDAY)
    monkeypatch.setattr(Pipeline, "handover", lambda *_: 1 / 0)
    daemon.run(daemon.night_before(THURSDAY))
    assert [daemon.run(daemon.watch()) for _ in range(3)] == [[False], [False], []]
    due = daemon.instance.get_run_records(limit=1)[0].end_time + night_runs.PAUSE_SECONDS
    for moment, expected in ((due - 1, []), (due + 0.001, [THURSDAY])):
        with time_machine.travel(moment, tick=False):
            assert days_of(daemon.watch()) == expected


def test_a_faulty_file_is_tried_once_for_each_change_even_back(space, start):
    daemon = start()
    space.write(f"requests/{THURSDAY}.csv", FAULTY)
    assert daemon.run(daemon.night_before(THURSDAY)) == [False]
    for content in (FAULTY + "HUB,WEST,1\n", FAULTY) * 2:
        assert daemon.watch() == []
        space.write(f"requests/{THURSDAY}.csv", content)
        assert daemon.run(daemon.watch()) == [False]


def test_running_an_earlier_nights_run_again_does_not_end_this_night(space, start):
    daemon = start(THURSDAY)
    earlier = daemon.night_before(THURSDAY)
    daemon.run(earlier)
    assert daemon.run(daemon.night_before(FRIDAY)) == [False]
    daemon.run(earlier)
    space.write(f"requests/{FRIDAY}.csv", ONE_FOR_EAST)
    assert days_of(daemon.watch()) == [FRIDAY]


def test_a_cancelled_run_stays_cancelled(start):
    daemon = start(THURSDAY)
    daemon.leave(daemon.night_before(THURSDAY), dg.DagsterRunStatus.CANCELED)
    assert daemon.watch() == []


def test_a_queued_run_leaves_a_day_that_was_published_meanwhile(space, start):
    daemon = start(THURSDAY, FRIDAY)
    queued = daemon.night_before(FRIDAY)
    space.plan(THURSDAY, "--select", "all")
    assert daemon.run(queued) == [True, True]
    assert versions(space) == {THURSDAY: 1, FRIDAY: 1}
    assert space.sql("SELECT selection FROM days ORDER BY day") == [("all",), ("price=0",)]


def test_a_stale_tomorrow_is_planned_once_its_file_is_mended_and_then_left_alone(space, start):
    daemon = start(THURSDAY, FRIDAY)
    space.plan()
    space.plan(THURSDAY, "--select", "all")
    space.write(f"requests/{FRIDAY}.csv", FAULTY)
    assert daemon.run(daemon.night_before(FRIDAY)) == [False]
    assert daemon.watch() == []
    space.write(f"requests/{FRIDAY}.csv", MORE)
    assert daemon.run(daemon.watch()) == [True]
    assert versions(space) == {THURSDAY: 2, FRIDAY: 2}
    space.plan(THURSDAY)
    assert daemon.watch() == []


def test_a_day_before_those_loaded_is_planned(space, start):
    daemon = start(settings=EVERY_DAY)
    yesterday, tomorrow = today() - timedelta(1), today() + timedelta(1)
    assert daemon.run(daemon.night_before(tomorrow)) == [False]
    space.write(f"requests/{yesterday}.csv", ONE_FOR_EAST)
    assert daemon.run(daemon.watch()) == [True]
    assert versions(space) == {yesterday: 1}
    assert days_of(daemon.night_before(tomorrow)) == [today()]


def test_a_missed_tick_is_made_up_on_the_last_day(space, start):
    daemon = start(today(), settings=f"{EVERY_DAY}last_day = {today()}")
    assert daemon.run(daemon.night_before(today())) == [True]
    assert versions(space) == {today(): 1}


def test_a_failing_sensor_alerts_once_for_each_spell(start, webhook, monkeypatch):
    daemon = start()
    for spell in (1, 2):
        with monkeypatch.context() as patch:
            patch.setattr(watching.Watch, "tick", lambda _: 1 / 0)
            for _ in range(2):
                with pytest.raises(AlertedError):
                    daemon.watch()
        daemon.watch()
        assert events(webhook) == [("run_failed", None)] * spell
    assert webhook.notices[0]["text"] == "A tick of watch_inputs failed: division by zero"


@pytest.mark.parametrize("disk_is_full", [False, True])
def test_a_failing_schedule_alerts(start, webhook, monkeypatch, disk_is_full):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    daemon = start(THURSDAY)
    monkeypatch.setattr(nightly, "first_requests", lambda *_: 1 / 0)
    if disk_is_full:
        monkeypatch.setattr(alerts, "put", full)
    with pytest.raises(AlertedError):
        daemon.night_before(THURSDAY)
    assert events(webhook) == [("run_failed", str(THURSDAY))]


def test_a_tick_that_dagster_fails_alerts_and_its_night_is_made_up(space, start, webhook):
    tomorrow = today() + timedelta(1)
    daemon = start(tomorrow, settings=EVERY_DAY)
    daemon.fail_tick("nightly_plan", "the code server is unreachable")
    assert daemon.run(daemon.watch()) == [True]
    assert (daemon.watch(), versions(space)) == ([], {tomorrow: 1})
    assert events(webhook) == [("run_failed", str(tomorrow))]
    assert "the code server is unreachable" in webhook.notices[0]["text"]


def test_a_mistyped_date_is_named_and_flags_no_day(space, start, webhook):
    daemon = start()
    space.write("bookings.csv", BOOKINGS)
    space.plan()
    space.write("bookings.csv", BOOKINGS + "2015-04-31,HUB,WEST,1\n")
    daemon.watch(), daemon.watch()
    assert events(webhook) == [("run_failed", None)]
    for text in (webhook.notices[0]["text"], daemon.skipped, space.run("plan").text):
        assert "bookings.csv, row 4" in text
    assert space.sql("SELECT day FROM days WHERE inputs_changed") == []
    space.write("bookings.csv", BOOKINGS + f"{FRIDAY},HUB,NOWHERE,1\n")
    daemon.watch()
    assert events(webhook)[1:] == [("inputs_changed", str(FRIDAY))]
    assert "bookings.csv, row 4" in webhook.notices[1]["text"]


def test_a_change_is_told_despite_faulty_hours_a_webhook_that_is_down_and_a_restart(
    space, start, webhook
):
    daemon = start(THURSDAY)
    space.plan()
    space.write(f"requests/{THURSDAY}.csv", MORE)
    space.write("actual_hours.csv", f"day,aircraft,hours\n{THURSDAY},A,many\n")
    webhook.status = 503
    daemon.watch()
    assert space.sql("SELECT inputs_changed FROM days") == [(True,)]
    webhook.status, daemon = 204, Daemon(space, daemon.instance)
    daemon.watch(), daemon.watch()
    assert events(webhook) == [("inputs_changed", str(THURSDAY)), ("run_failed", None)]
    assert "actual_hours.csv, row 2" in webhook.notices[1]["text"]


def test_a_change_that_a_command_noticed_first_is_told(space, start, webhook):
    daemon = start(THURSDAY)
    space.plan()
    space.write(f"requests/{THURSDAY}.csv", MORE)
    space.plan()
    daemon.watch()
    assert events(webhook) == [("inputs_changed", str(THURSDAY))]


def test_an_idle_tick_opens_nothing_and_reading_holds_no_lock(space, start, webhook, monkeypatch):
    def compare(*arguments, real=staleness.review):
        with FileLock(WarehousePaths(space.warehouse).state / "lock", timeout=0):
            return real(*arguments)

    daemon = start(THURSDAY)
    space.plan()
    monkeypatch.setattr(staleness, "review", compare)
    daemon.watch()
    with monkeypatch.context() as patch:
        patch.setattr(DataFolder, "__init__", None)
        patch.setattr(watching, "open_store", None)
        assert daemon.watch() == []
    path = space.data / f"requests/{THURSDAY}.csv"
    before = path.stat()
    path.write_text(ONE_FOR_EAST.replace("9", "8"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))  # as some copying tools do
    daemon.watch()
    assert events(webhook) == [("inputs_changed", str(THURSDAY))]


def test_a_day_planned_again_during_the_reading_is_not_flagged(space, start, webhook, monkeypatch):
    def compare(*arguments, real=staleness.review):
        monkeypatch.setattr(staleness, "review", real)
        found = real(*arguments)
        space.plan(THURSDAY)
        return found

    daemon = start(THURSDAY)
    space.plan()
    space.write(f"requests/{THURSDAY}.csv", MORE)
    monkeypatch.setattr(staleness, "review", compare)
    daemon.watch(), daemon.watch()
    assert (space.sql("SELECT inputs_changed FROM days"), webhook.notices) == ([(False,)], [])


def test_a_blocked_warehouse_alerts_and_is_published_once_it_is_free(space, start, webhook):
    daemon = start(THURSDAY, FRIDAY)
    with failing_renames(errno.EACCES, lambda *paths: space.warehouse in paths):
        assert daemon.run(daemon.night_before(FRIDAY)) == [True, True]
        daemon.watch(), daemon.watch()
    assert events(webhook) == [("run_failed", None)]
    assert "warehouse.duckdb could not be replaced" in webhook.notices[0]["text"]
    daemon.watch()
    assert versions(space) == {THURSDAY: 1, FRIDAY: 1}


def test_records_are_taken_in_and_the_night_repairs_the_day_they_make_stale(space, start, webhook):
    daemon = start(THURSDAY, FRIDAY)
    space.plan()
    routes = "SELECT aircraft, origin, destination FROM flights WHERE day = ? ORDER BY ALL"
    before = space.sql(routes, FRIDAY)
    space.write("movements.csv", f"day,aircraft,leg,departure\n{THURSDAY},A,9,06:00\n")
    daemon.watch(), daemon.watch()
    assert "movements.csv, row 2" in webhook.notices[0]["text"]
    space.write("movements.csv", "day,aircraft,leg,departure\n")
    space.write("cancellations.csv", f"day,request\n{THURSDAY},HUB-EAST\n")
    daemon.watch(), daemon.watch()
    assert space.sql("SELECT cancelled, stale FROM days ORDER BY day") == [(1, False), (0, True)]
    assert events(webhook) == [("run_failed", None), ("inputs_changed", str(FRIDAY))]
    assert "OUTDATED.txt" in space.files()[str(FRIDAY)]
    shown = daemon.instance.get_latest_materialization_event(dg.AssetKey("actual_day"))
    assert shown.asset_materialization.metadata["cancelled"].value == 1
    assert daemon.run(daemon.night_before(FRIDAY)) == [True]
    assert space.sql("SELECT carried_in, stale FROM days WHERE day = ?", FRIDAY) == [(0, False)]
    assert space.sql(routes, FRIDAY) == before
