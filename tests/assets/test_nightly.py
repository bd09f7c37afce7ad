"""The schedule and the sensors."""

import json
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import dagster as dg
import pytest
from unhas_pipeline.assets.definitions import build_definitions
from unhas_pipeline.assets.history import dagster_home

from tests.assets.server import serving, wait_for
from tests.folders import FRIDAY, MONDAY, ONE_FOR_EAST, SATURDAY, SUNDAY, THURSDAY
from unhas_pipeline.warehouse.store import Site


@pytest.fixture
def webhook():
    """A mock's address, and the notices that it has received."""
    notices = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            notices.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(204)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        threading.Thread(target=mock.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{mock.server_port}/", notices
        mock.shutdown()


def test_a_night_on_the_real_daemon(space, webhook):
    """It catches up, fails without tomorrow's file, plans the late file, and flags a change."""
    url, notices = webhook
    fires = datetime.now(UTC) + timedelta(seconds=100)
    today, tomorrow = fires.date(), fires.date() + timedelta(1)
    settings = (
        f'timezone = "UTC"\nplan_at = "{fires:%H:%M}"\nrest_weekdays = []\nwebhook_url = "{url}"'
    )
    with serving(space.fill(today, settings=settings)):
        wait_for(lambda: notices)
        assert (notices[0]["event"], notices[0]["day"]) == ("run_failed", str(tomorrow))
        assert f"{tomorrow}.csv: the request file is missing" in notices[0]["text"]
        assert space.sql("SELECT day FROM days") == [(today,)]
        space.write(f"requests/{today}.csv", ONE_FOR_EAST + "WEST,HUB,1\n")
        space.write(f"requests/{tomorrow}.csv", ONE_FOR_EAST)
        wait_for(lambda: len(space.sql("FROM days")) == 2 and len(notices) > 1)
    assert (notices[1]["event"], notices[1]["day"]) == ("inputs_changed", str(today))
    assert space.sql("SELECT requested, carried_in, inputs_changed FROM days ORDER BY day") == [
        (10, 0, True),
        (10, 1, False),
    ]


def definitions(space):
    return build_definitions(space.data, Site(space.warehouse))


def test_the_schedule_asks_for_missed_days_in_order_up_to_a_missing_file(space):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    defs = definitions(space)
    schedule = defs.resolve_schedule_def("nightly_plan")
    assert (schedule.cron_schedule, schedule.execution_timezone) == ("0 17 * * *", "Africa/Juba")
    context = dg.build_schedule_context(
        scheduled_execution_time=datetime(2015, 4, 22, 17), repository_def=defs.get_repository_def()
    )
    requested = [request.partition_key for request in schedule.evaluate_tick(context).run_requests]
    assert requested == [str(day) for day in (FRIDAY, SATURDAY, SUNDAY, MONDAY)]


def test_any_instance_comes_to_show_the_days_that_the_cli_planned(space):
    space.fill(THURSDAY).plan()
    key = dg.AssetKey("published_schedule")
    with dg.DagsterInstance.from_config(str(dagster_home(Site(space.warehouse).state))) as own:
        assert own.get_materialized_partitions(key) == {str(THURSDAY)}
        shown = own.get_latest_materialization_event(key).asset_materialization.metadata
        assert shown["cost"].value == 2000
        assert "data:image/png" in shown["front"].value
    with dg.instance_for_test() as other:
        definitions(space).resolve_sensor_def("watch_inputs").evaluate_tick(
            dg.build_sensor_context(other)
        )
        assert other.get_materialized_partitions(key) == {str(THURSDAY)}


def test_a_killed_run_does_not_hold_up_the_queue(space):
    kill = (
        "import os, unhas_pipeline.pipeline.steps as s; s.Pipeline.weigh = lambda *_: os._exit(9)"
    )
    space.fill(THURSDAY).start("plan", prelude=kill).communicate()
    space.plan()
    with dg.DagsterInstance.from_config(str(dagster_home(Site(space.warehouse).state))) as own:
        assert [run.status.value for run in own.get_runs()] == ["SUCCESS", "FAILURE"]


def test_the_sample_of_init_has_a_partition_for_each_coming_day(space):
    space.run("init", ".", "--sample")
    days = definitions(space).resolve_job_def("plan_day").partitions_def.get_partition_keys()
    assert days == sorted(path.stem for path in space.data.glob("requests/*"))
