"""Backfills on the real daemon. Set UNHAS_TEST_DAYS=30 for a whole month."""

import os
import shutil
from datetime import date, timedelta

import pytest
from unhas_pipeline.assets.daily import DAILY_KEYS

from tests.assets.server import LOCATION, serving
from tests.folders import HEADER, ONE_FOR_EAST, Workspace

pytestmark = pytest.mark.slow

COUNT = int(os.environ.get("UNHAS_TEST_DAYS", "4"))
DAYS = [date(2015, 6, 2) - timedelta(COUNT - n) for n in range(COUNT)]
"""They cross a weekend and the end of May."""
ASSETS = {"assetSelection": [{"path": [key]} for key in ("airports", "fleet", *DAILY_KEYS)]}
JOB = {"selector": {"partitionSetName": "plan_day_partition_set", "repositorySelector": LOCATION}}

SLOW_STEPS = """
import sys, time

if "multiprocessing.spawn" in " ".join(sys.orig_argv):
    from unhas_pipeline.assets import metadata

    def slowly(describe, seconds):
        return lambda *arguments: time.sleep(seconds) or describe(*arguments)

    metadata.of_fleet = slowly(metadata.of_fleet, 7)
    metadata.of_weights = slowly(metadata.of_weights, 3)
"""
"""In each run's process, two steps outlast a tick of the daemon, which then splits the days."""


def filled(space):
    return space.fill(
        *(day for day in DAYS if day.weekday() < 5),
        settings=f"first_day = {DAYS[0]}\nlast_day = {DAYS[-1]}",
    )


def assert_as_by_the_cli(space, server, tmp_path_factory):
    assert "Monday 1 June 2015" in server.follow("page").text
    workbook = space.path / f"published/{DAYS[-1]}/plan.xlsx"
    assert server.follow("workbook").content == workbook.read_bytes()
    by_cli = Workspace(tmp_path_factory.mktemp("cli"))
    shutil.copytree(space.data, by_cli.data)
    by_cli.plan()
    assert (space.tables(), space.files()) == (by_cli.tables(), by_cli.files())


def test_a_backfill_of_the_assets_gives_the_same_warehouse_as_the_cli(
    space, tmp_path_factory, monkeypatch
):
    (space.path / "sitecustomize.py").write_text(SLOW_STEPS)
    monkeypatch.setenv("PYTHONPATH", str(space.path), prepend=os.pathsep)
    with serving(filled(space)) as server:
        assert server.backfill(DAYS, **ASSETS) == "COMPLETED_SUCCESS"
        assert_as_by_the_cli(space, server, tmp_path_factory)
        runs = server.ask("{ runsOrError { ... on Runs { count } } }")["runsOrError"]["count"]
        assert runs > COUNT + 1
    log = (space.path / "server.log").read_text()
    assert "DEBUG" not in log and "Warning" not in log, log


def test_the_job_publishes_no_day_after_a_failed_one_until_it_is_mended(space, tmp_path_factory):
    faulty = filled(space).write(f"requests/{DAYS[1]}.csv", HEADER + "HUB,NOWHERE,1\n")
    with serving(space) as server:
        assert server.backfill(DAYS[:3], **JOB) == "COMPLETED_FAILED"
        assert space.sql("SELECT day FROM days") == [(DAYS[0],)]
        faulty.write_text(ONE_FOR_EAST)
        assert server.backfill(DAYS[1:], **JOB) == "COMPLETED_SUCCESS"
        assert_as_by_the_cli(space, server, tmp_path_factory)
