"""Backfills on the real daemon. Set UNHAS_TEST_DAYS=30 for a whole month."""

import os
from datetime import date, timedelta

import pytest
from unhas_pipeline.assets.daily import DAILY_KEYS

from tests.assets.server import LOCATION, serving
from tests.folders import HEADER, Workspace

COUNT = int(os.environ.get("UNHAS_TEST_DAYS", "4"))
DAYS = [date(2015, 6, 2) - timedelta(COUNT - n) for n in range(COUNT)]
"""They cross a weekend and the end of May."""
TARGETS = {
    "assets": {"assetSelection": [{"path": [key]} for key in ("airports", "fleet", *DAILY_KEYS)]},
    "job": {
        "selector": {"partitionSetName": "plan_day_partition_set", "repositorySelector": LOCATION}
    },
}


def filled(space):
    return space.fill(
        *(day for day in DAYS if day.weekday() < 5),
        settings=f"first_day = {DAYS[0]}\nlast_day = {DAYS[-1]}",
    )


@pytest.mark.parametrize("target", TARGETS)
def test_a_backfill_gives_the_same_warehouse_as_the_cli(space, tmp_path_factory, target):
    by_cli = filled(Workspace(tmp_path_factory.mktemp("cli")))
    by_cli.plan()
    with serving(filled(space)) as server:
        assert server.backfill(DAYS, **TARGETS[target]) == "COMPLETED_SUCCESS"
        assert "Monday 1 June 2015" in server.follow("page").text
        workbook = space.path / f"published/{DAYS[-1]}/plan.xlsx"
        assert server.follow("workbook").content == workbook.read_bytes()
    log = (space.path / "server.log").read_text()
    assert "DEBUG" not in log and "Warning" not in log, log
    assert (space.tables(), space.files()) == (by_cli.tables(), by_cli.files())


def test_no_day_is_published_after_a_failed_one(space):
    filled(space).write(f"requests/{DAYS[1]}.csv", HEADER + "HUB,NOWHERE,1\n")
    with serving(space) as server:
        assert server.backfill(DAYS[:3], **TARGETS["job"]) == "COMPLETED_FAILED"
    assert space.sql("SELECT day FROM days") == [(DAYS[0],)]
