"""`unhas plan` as users run it, with Dagster in a second process."""

import subprocess
import sys

import dagster as dg
import pytest
from unhas_pipeline.assets.connections import kept_open
from unhas_pipeline.assets.failures import run_cause, was_refused
from unhas_pipeline.assets.history import dagster_home

from tests.folders import FRIDAY, HEADER, THURSDAY, Workspace
from unhas_pipeline.warehouse.store import Site

STEP = """
import os, signal
from unhas_pipeline.assets import dispatch
from unhas_pipeline.pipeline.steps import Pipeline
started = dispatch._start()
dispatch._start, Pipeline.warm_up = lambda: started, lambda *_: None
Pipeline.{} = lambda *_: {}
"""


def history(space):
    return dg.DagsterInstance.from_config(str(dagster_home(Site(space.warehouse).state)))


def run_plan(space, prelude=""):
    process = space.start("plan", prelude=prelude)
    output, _ = process.communicate()  # returns only once both processes have let go of the pipe
    return process.returncode, output


def events(space):
    with history(space) as instance:
        return [
            [(entry.step_key, entry.dagster_event_type) for entry in instance.all_logs(run.run_id)]
            for run in instance.get_runs()
        ]


def test_two_processes_do_and_record_what_one_does(space, tmp_path_factory):
    apart = Workspace(tmp_path_factory.mktemp("apart"))
    for each in (space, apart):
        each.fill(THURSDAY).write(f"requests/{FRIDAY}.csv", HEADER + "HUB,NOWHERE,1\n")
    together = space.run("plan")
    code, output = run_plan(apart)
    assert code == together.code == 1
    assert output.endswith(together.text.partition("Error: ")[2] + "\n")
    assert (apart.tables(), apart.files()) == (space.tables(), space.files())
    assert events(apart) == events(space)
    with history(apart) as instance:
        failed, succeeded = instance.get_runs()
        assert succeeded.is_success
        assert was_refused(instance, failed.run_id)
        assert f"{FRIDAY}.csv, row 2: " in run_cause(instance, failed.run_id)


@pytest.mark.parametrize(
    ("step", "action", "code", "said", "recorded"),
    [
        ("weigh", "1 / 0", 1, "ZeroDivisionError", "in <lambda>"),
        ("weigh", "signal.raise_signal(signal.SIGINT)", 130, "Interrupted.", "interrupted"),
        ("weigh", "os._exit(9)", 9, "", "killed"),
        ("check", "['A flies too far']", 1, "not published:\n  A flies too far", "can_be_flown"),
    ],
)
def test_a_run_that_is_stopped_is_recorded_as_failed(space, step, action, code, said, recorded):
    ended, output = run_plan(space.fill(THURSDAY), STEP.format(step, action))
    assert (ended, space.files()) == (code, {})
    assert said in output
    assert ("Traceback" in output) == (action == "1 / 0")
    with history(space) as instance:
        [run] = instance.get_runs()
        assert run.is_failure
        assert recorded in run_cause(instance, run.run_id)


def test_the_death_of_dagster_s_process_gets_a_sentence(space):
    code, output = run_plan(space.fill(THURSDAY), STEP.format("weigh", "started.kill()"))
    assert code == 1
    assert output.startswith(f"Error: Dagster's process ended during the run of {THURSDAY}.")


def test_dagster_s_process_leaves_the_other_libraries_to_the_command():
    script = "import sys, unhas_pipeline.assets.jobs; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"dagster", "duckdb", "numba", "numpy", "pandas"}.intersection(imported) == {"dagster"}


def test_dagster_s_files_stay_open_within_the_block_only(space):
    def open_files():  # SQLite removes a file's log when its last connection closes
        instance.get_runs(), instance.all_asset_keys(), instance.all_instigator_state()
        return {path.name for path in space.path.rglob("*.db-wal")}

    with history(space) as instance:
        with kept_open():
            assert open_files() == {"index.db-wal", "runs.db-wal", "schedules.db-wal"}
        assert open_files() == set()
