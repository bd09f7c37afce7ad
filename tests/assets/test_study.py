"""The fleet study among the plans' runs."""

import dagster as dg
import pytest
import requests
from unhas_pipeline.assets.history import under_way
from unhas_pipeline.assets.study_runs import STUDY_JOB, fail_superseded, refuse_to_hold_up_plans

from tests.assets.server import LOCATION, serving, wait_for
from tests.assets.test_backfills import JOB
from tests.assets.ticks import Daemon
from tests.folders import FRIDAY, THURSDAY
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.warehouse.store import WarehousePaths

STARTED = dg.DagsterRunStatus.STARTED
LAUNCH = """mutation($params: ExecutionParams!) { launchRun(executionParams: $params) {
    __typename ... on LaunchRunSuccess { run { id } } } }"""
STATUS = "query($id: ID!) { runOrError(runId: $id) { ... on Run { status } } }"


def config(**terms):
    return {
        "ops": {"read_study": {"config": {"first": str(THURSDAY), "last": str(FRIDAY), **terms}}}
    }


def start(daemon, **terms):
    job = daemon.repository.get_job(STUDY_JOB)
    return daemon.instance.create_run_for_job(job, run_config=config(**terms), status=STARTED)


@pytest.mark.slow
def test_a_study_from_the_ui_is_served_and_a_day_is_planned_while_another_runs(space):
    space.fill(THURSDAY, FRIDAY, settings=f"first_day = {THURSDAY}\nlast_day = {FRIDAY}")
    with serving(space) as server:

        def launch(**terms):
            params = {
                "selector": {**LOCATION, "jobName": STUDY_JOB},
                "runConfigData": config(**terms),
            }
            return server.ask(LAUNCH, params=params)["launchRun"]["run"]["id"]

        def status(run):
            return server.ask(STATUS, id=run)["runOrError"]["status"]

        short = launch(effort=0.01)
        wait_for(lambda: status(short) in ("SUCCESS", "FAILURE"))
        page = requests.get(f"{server.url}/published/studies/{THURSDAY}_{FRIDAY}/", timeout=60)
        assert status(short) == "SUCCESS" and "Lease 1 aircraft" in page.text
        assert space.sql("FROM days") == []
        endless = launch(effort=1000, out="endless")
        try:
            wait_for(lambda: (space.path / "studies" / "endless").exists())
            assert server.backfill([THURSDAY], **JOB) == "COMPLETED_SUCCESS"
            assert status(endless) == "STARTED"
        finally:
            server.ask(
                "mutation($id: String!) { terminateRun(runId: $id) { __typename } }", id=endless
            )


def test_the_sensor_does_not_wait_for_a_study(space):
    with dg.instance_for_test() as instance:
        daemon = Daemon(space.fill(THURSDAY), instance)
        start(daemon)
        assert not under_way(instance, WarehousePaths(space.warehouse))
        daemon.leave([dg.RunRequest(partition_key=str(THURSDAY))])
        assert under_way(instance, WarehousePaths(space.warehouse))


@pytest.mark.parametrize(("places", "is_refused"), [(1, True), (2, False), (-1, False)])
def test_a_study_does_not_take_the_last_place_in_a_queue(space, places, is_refused):
    coordinator = {"module": "dagster", "class": "QueuedRunCoordinator"}
    overrides = {
        "run_coordinator": coordinator,
        "concurrency": {"runs": {"max_concurrent_runs": places}},
    }
    with dg.instance_for_test(overrides) as instance:
        start(Daemon(space.fill(THURSDAY), instance))
        if is_refused:
            with pytest.raises(UnhasError, match="would hold up the nightly plan"):
                refuse_to_hold_up_plans(instance)
        else:
            assert refuse_to_hold_up_plans(instance) is None


def test_a_finished_study_closes_the_killed_run_of_the_same_study_only(space):
    with dg.instance_for_test() as instance:
        daemon = Daemon(space.fill(THURSDAY), instance)
        killed, other, own = start(daemon), start(daemon, seed=5), start(daemon)
        fail_superseded(instance, own.run_id)
        statuses = [instance.get_run_by_id(run.run_id).status for run in (killed, other, own)]
        assert statuses == [dg.DagsterRunStatus.FAILURE, STARTED, STARTED]
