"""Runs of the job: how they fail, and whose they are."""

import shutil

import dagster as dg
import pytest
from unhas_pipeline.assets.failures import run_cause, was_refused
from unhas_pipeline.assets.history import dagster_home, fail_abandoned_runs, mark_alive

from tests.assets.ticks import Daemon
from tests.folders import FLEET, FRIDAY, HEADER, THURSDAY, Workspace
from unhas_pipeline.warehouse.store import WarehousePaths

pytestmark = pytest.mark.slow

STEP = """
import os, signal
from unhas_pipeline.publishing.steps import Pipeline
Pipeline.plan = lambda *_: {}
"""
STARTED, FAILURE = dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.FAILURE


def history(space):
    return dg.DagsterInstance.from_config(str(dagster_home(WarehousePaths(space.warehouse).state)))


def on(day):
    return dg.RunRequest(partition_key=str(day), tags={"dagster/partition": str(day)})


@pytest.fixture
def instance():
    with dg.instance_for_test() as instance:
        yield instance


@pytest.mark.parametrize(
    ("name", "content", "asset"),
    [
        (f"requests/{THURSDAY}.csv", HEADER + "HUB,WEST,-1\n", "validated_requests"),
        ("fleet.csv", FLEET.replace("10,10,", "10,-4,"), "fleet"),
        ("settings.toml", "\nmax_legs = 0", "airports"),
    ],
)
def test_a_fault_is_one_sentence_and_a_failed_check(space, instance, name, content, asset):
    space.fill(THURSDAY).write(name, content)
    assert Daemon(space, instance).run([on(THURSDAY)]) == [False]
    [run] = instance.get_runs()
    [failure] = instance.all_logs(run.run_id, dg.DagsterEventType.STEP_FAILURE)
    data = failure.dagster_event.event_specific_data
    sentence = data.user_failure_data.description
    assert f"{name}, row 2: " in sentence and "\n" not in sentence
    assert (data.error.cause, data.error.context) == (None, None)
    assert was_refused(instance, run.run_id) and run_cause(instance, run.run_id) == sentence
    key = dg.AssetCheckKey(dg.AssetKey(asset), "is_valid")
    check = instance.get_latest_asset_check_evaluation_record(key).evaluation
    assert (check.passed, check.description) == (False, sentence)


@pytest.mark.parametrize(
    ("action", "code", "said", "recorded"),
    [
        ("1 / 0", 1, "ZeroDivisionError", "division by zero"),
        ("signal.raise_signal(signal.SIGINT)", 130, "Interrupted.", ""),
        ("os._exit(9)", 9, "", "killed"),
    ],
)
def test_a_run_that_is_stopped_is_recorded_as_failed(space, action, code, said, recorded):
    process = space.fill(THURSDAY).start("plan", prelude=STEP.format(action))
    output, _ = process.communicate()
    assert (process.returncode, space.files(), said in output) == (code, {}, True)
    assert ("Traceback" in output) == (action == "1 / 0")
    space.keeps_history = True
    space.plan()
    with history(space) as instance:
        again, stopped = instance.get_runs()
        assert again.is_success and stopped.is_failure
        assert recorded in run_cause(instance, stopped.run_id)


def test_a_run_at_work_is_never_taken_for_killed(space, monkeypatch, clock):
    """As between a failed step and the end of its run, when the run would be reported twice."""
    found, space.keeps_history = [], True

    def look(*_):
        with history(space) as instance:
            clock.shift(3600)
            fail_abandoned_runs(instance, WarehousePaths(space.warehouse))
            found.extend(run.status for run in instance.get_runs())

    monkeypatch.setattr("unhas_pipeline.assets.metadata.of_actual", lambda *_: look() or {})
    space.fill(THURSDAY).plan()
    assert found == [STARTED]


def test_a_run_that_has_its_killed_parent_s_tags_is_not_taken_for_killed(space, instance):
    daemon = Daemon(space.fill(THURSDAY), instance)
    parent = daemon.leave([on(THURSDAY)])
    mark_alive(instance, parent, WarehousePaths(space.warehouse))
    tags = instance.get_run_by_id(parent.run_id).tags
    again = daemon.leave(
        [on(THURSDAY).with_replaced_attrs(tags=tags)], dg.DagsterRunStatus.STARTING
    )
    instance.report_dagster_event(dg.DagsterEvent("PIPELINE_START", "plan_day"), again.run_id)
    shutil.rmtree(
        WarehousePaths(space.warehouse).state / "processes"
    )  # which frees its lock, as a kill does
    fail_abandoned_runs(instance, WarehousePaths(space.warehouse))
    statuses = [instance.get_run_by_id(run.run_id).status for run in (parent, again)]
    assert statuses == [FAILURE, STARTED]


def test_a_run_that_starts_while_it_is_looked_at_is_not_taken_for_killed(space, instance):
    run = Daemon(space.fill(THURSDAY), instance).leave([on(THURSDAY)], dg.DagsterRunStatus.STARTING)
    start, read = dg.DagsterEvent("PIPELINE_START", "plan_day"), instance.get_run_records

    def read_and_start(*arguments):
        records = read(*arguments)
        instance.report_dagster_event(start, run.run_id)
        return records

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(instance, "get_run_records", read_and_start)
        fail_abandoned_runs(instance, WarehousePaths(space.warehouse))
    assert instance.get_run_by_id(run.run_id).status == STARTED


def test_a_shared_home_keeps_the_runs_and_limits_of_others(space, tmp_path_factory, monkeypatch):
    @dg.asset(pool="warehouse")
    def fleet(): ...

    home, other = tmp_path_factory.mktemp("home"), Workspace(tmp_path_factory.mktemp("other"))
    monkeypatch.setenv("DAGSTER_HOME", str(home))
    theirs = dg.Definitions([fleet], jobs=[dg.define_asset_job("plan_day")])
    with dg.DagsterInstance.from_config(str(home)) as instance:
        runs = [
            instance.create_run_for_job(theirs.resolve_job_def("plan_day"), status=STARTED),
            Daemon(other.fill(THURSDAY), instance).leave([on(THURSDAY)]),
            Daemon(space.fill(THURSDAY), instance).leave([on(THURSDAY)]),
        ]
        space.keeps_history = True
        space.plan()
        statuses = [instance.get_run_by_id(run.run_id).status for run in runs]
    assert statuses == [STARTED, STARTED, FAILURE]
    assert not (home / "dagster.yaml").exists()


def test_the_lineage_has_the_day_before_the_events_and_the_columns(space, instance):
    graph = Daemon(space.fill(THURSDAY), instance).repository.asset_graph
    parents = {
        key.path[0]: {parent.path[0] for parent in graph.get(key).parent_keys}
        for key in graph.get_all_asset_keys()
    }
    assert "actual_day" in parents["actual_day"]
    assert {"outages", "closures", "overrides", "records"} < parents["optimised_plan"]
    assert {"published_schedule", "records"} < parents["actual_day"]
    schema = graph.get(dg.AssetKey("fleet")).metadata["dagster/column_schema"]
    assert "seats" in [column.name for column in schema.columns]


def test_assets_run_one_at_a_time_publish_the_very_draft(space, instance):
    daemon = Daemon(space.fill(THURSDAY), instance)
    for asset in ("airports", "validated_requests", "carryover", "mgh_weights", "optimised_plan"):
        assert daemon.run([on(THURSDAY)], [asset], select="all") == [True]
    assert (space.files(), [*space.files("drafts")]) == ({}, [str(THURSDAY)])
    for _ in range(2):
        assert daemon.run([on(THURSDAY)], ["published_schedule"]) == [True]
    assert space.sql("SELECT version, spilled FROM plans") == [(1, 0)]
    assert space.files("drafts") == {}


@pytest.mark.parametrize(("config", "selection"), [({}, "keep"), ({"keep": False}, "price=0")])
def test_a_backfill_keeps_a_stale_day_unless_asked_otherwise(space, instance, config, selection):
    space.fill(THURSDAY, FRIDAY).plan()
    space.plan(THURSDAY, "--select", "all")
    assert Daemon(space, instance).run([on(FRIDAY)], **config) == [True]
    assert space.sql("SELECT selection, stale FROM days WHERE day = ?", FRIDAY) == [
        (selection, False)
    ]


def test_a_current_day_is_kept_until_it_is_asked_something_else(space, instance):
    space.fill(THURSDAY).plan()
    daemon, found = Daemon(space, instance), []
    for settings in (None, 'select = "all"'):
        if settings:
            space.write("settings.toml", settings)
        daemon.run([on(THURSDAY)])
        found += space.sql("SELECT selection FROM days")
    assert found == [("keep",), ("all",)]


def test_a_backfill_whose_run_failed_to_start_is_made_up(space, instance):
    daemon = Daemon(space.fill(THURSDAY, FRIDAY), instance)
    first, second = (
        on(d).with_replaced_attrs(tags={**on(d).tags, "dagster/backfill": "b"})
        for d in (THURSDAY, FRIDAY)
    )
    instance.report_run_failed(daemon.leave([first], dg.DagsterRunStatus.STARTING))
    job = daemon.repository.get_job("plan_day")
    job.execute_in_process(None, instance, str(FRIDAY), raise_on_error=False, tags=second.tags)
    assert daemon.run(daemon.watch()) == [True, True]
    assert (len(space.sql("FROM days")), daemon.watch()) == (2, [])
