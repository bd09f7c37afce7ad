"""The schedule and the sensors."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import dagster as dg
import pytest
from unhas_pipeline.assets.definitions import build_definitions
from unhas_pipeline.assets.history import dagster_home
from unhas_pipeline.assets.reloading import reload_note

from tests.assets.server import serving, wait_for
from tests.assets.ticks import Daemon
from tests.folders import AIRPORTS, FRIDAY, MONDAY, ONE_FOR_EAST, SATURDAY, SUNDAY, THURSDAY
from unhas_pipeline.warehouse.store import WarehousePaths


@pytest.mark.slow
def test_a_night_on_the_real_daemon(space, webhook):
    """Started without requests, it fails for want of them, catches up, and flags a change."""
    notices = webhook.notices
    zone = f"Etc/GMT{datetime.now(UTC).hour - 12:+d}"  # where it is noon, and far from midnight
    fires = datetime.now(ZoneInfo(zone)) - timedelta(minutes=1)
    yesterday, today, tomorrow = (fires.date() + timedelta(n) for n in (-1, 0, 1))
    settings = (
        f'timezone = "{zone}"\nplan_at = "{fires:%H:%M}"\nrest_weekdays = []\n{webhook.setting}'
    )
    with serving(space.fill(settings=settings)) as server:
        wait_for(lambda: notices)
        assert (notices[0]["event"], notices[0]["day"]) == ("run_failed", str(tomorrow))
        assert f"{tomorrow}.csv: the request file is missing" in notices[0]["text"]
        space.write(f"requests/{yesterday}.csv", ONE_FOR_EAST)
        wait_for(lambda: space.sql("FROM days"))
        space.write(f"requests/{yesterday}.csv", ONE_FOR_EAST + "WEST,HUB,1\n")
        for day in (today, tomorrow):
            space.write(f"requests/{day}.csv", ONE_FOR_EAST)
        wait_for(lambda: len(space.sql("FROM days")) == 3 and len(notices) > 1)
        space.write(f"requests/{tomorrow + timedelta(9)}.csv", ONE_FOR_EAST)
        wait_for(lambda: server.offered_days()[-1] == str(tomorrow + timedelta(9)))
        assert server.offered_days()[0] == str(yesterday)
    assert [(n["event"], n["day"]) for n in notices[1:]] == [("inputs_changed", str(yesterday))]
    days = space.sql("SELECT requested, inputs_changed FROM days ORDER BY day")
    assert days == [(10, True), (10, False), (10, False)]


def definitions(space):
    return build_definitions(space.data, WarehousePaths(space.warehouse))


def test_the_schedule_asks_for_missed_days_in_order_up_to_a_missing_file(space):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    defs = definitions(space)
    schedule = defs.resolve_schedule_def("nightly_plan")
    assert (schedule.cron_schedule, schedule.execution_timezone) == ("0 17 * * *", "Etc/GMT")
    context = dg.build_schedule_context(
        scheduled_execution_time=datetime(2015, 4, 22, 17), repository_def=defs.get_repository_def()
    )
    requested = [request.partition_key for request in schedule.evaluate_tick(context).run_requests]
    assert requested == [str(day) for day in (FRIDAY, SATURDAY, SUNDAY, MONDAY)]


def test_any_instance_comes_to_show_the_days_that_the_cli_planned(space):
    space.keeps_history = True
    space.fill(THURSDAY).plan()
    key = dg.AssetKey("published_schedule")
    with dg.DagsterInstance.from_config(
        str(dagster_home(WarehousePaths(space.warehouse).state))
    ) as own:
        assert own.get_materialized_partitions(key) == {str(THURSDAY)}
        shown = own.get_latest_materialization_event(key).asset_materialization.metadata
        assert shown["cost"].value == 2000
        assert "data:image/png" in shown["front"].value
    with dg.instance_for_test() as other:
        definitions(space).resolve_sensor_def("watch_inputs").evaluate_tick(
            dg.build_sensor_context(other)
        )
        assert other.get_materialized_partitions(key) == {str(THURSDAY)}


@pytest.mark.parametrize(
    ("is_planned", "name", "content", "reloads"),
    [
        (True, f"requests/{THURSDAY}.csv", ONE_FOR_EAST + "WEST,HUB,1\n", False),
        (False, "fleet.csv", "", False),
        (False, f"requests/{MONDAY}.csv", ONE_FOR_EAST, True),
        (True, "settings.toml", 'plan_at = "18:00"', True),
        (False, "airports.csv", AIRPORTS.replace("Central,0.0,0,", "Central,-1.3,36.9,"), True),
    ],
    ids=["more", "faulty", "later", "hour", "zone"],
)
def test_the_sensor_asks_for_a_reload_when_the_days_or_the_hour_change(
    space, is_planned, name, content, reloads
):
    space.fill(THURSDAY).write("settings.toml", "effort = 0.2")
    if is_planned:
        space.plan()
    with dg.instance_for_test() as instance:
        daemon = Daemon(space, instance)
        space.write(name, content)
        daemon.watch()
    assert reload_note(WarehousePaths(space.warehouse)).exists() == reloads


def test_the_sample_of_init_has_a_partition_for_each_coming_day(space):
    space.run("init", ".", "--sample")
    days = definitions(space).resolve_job_def("plan_day").partitions_def.get_partition_keys()
    assert days == sorted(path.stem for path in space.data.glob("requests/*"))
