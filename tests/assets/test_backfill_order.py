"""Backfills whose runs come in the worst orders, and days that are launched out of turn."""

import shutil
from datetime import date

import dagster as dg
import pytest
from dagster._core.execution.backfill import BulkActionStatus, PartitionBackfill
from unhas_pipeline.assets.daily import DAILY_KEYS
from unhas_pipeline.assets.failures import run_cause

from tests.assets.ticks import Daemon
from tests.folders import FRIDAY, HEADER, MONDAY, SATURDAY, SUNDAY, THURSDAY, Workspace
from unhas_pipeline.domain.clock import now

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore:Function `AssetSelection.sources`"),  # Dagster's own call
]

DAYS = [THURSDAY, FRIDAY, SATURDAY]
VERSIONS = "SELECT day, version FROM plans ORDER BY ALL"
APPROVAL = 'timezone = "UTC"\nrest_weekdays = []\napproval = true\n'
COMING = [date(2026, 3, 12), date(2026, 3, 13)]


@pytest.fixture
def instance():
    with dg.instance_for_test() as instance:
        yield instance


def on(day, **tags):
    return dg.RunRequest(partition_key=str(day), tags={"dagster/partition": str(day), **tags})


def backfill(daemon, days, assets=None, name="b"):
    """Store a backfill of assets or of the job, and return the request for each day's run."""
    keys = [str(day) for day in days]
    stored = PartitionBackfill(
        name, BulkActionStatus.REQUESTED, False, {}, 0.0, partition_names=keys
    )
    if assets:
        stored = PartitionBackfill.from_asset_partitions(
            name,
            daemon.repository.asset_graph,
            keys,
            [*map(dg.AssetKey, assets)],
            backfill_timestamp=now().timestamp(),
            tags={},
            dynamic_partitions_store=daemon.instance,
            all_partitions=False,
            title=None,
            description=None,
            run_config=None,
        )
    daemon.instance.add_backfill(stored)
    return [on(day, **{"dagster/backfill": name}) for day in days]


def planned_by_the_cli(space, tmp_path_factory):
    other = Workspace(tmp_path_factory.mktemp("cli"))
    shutil.copytree(space.data, other.data)
    other.plan(DAYS[0], DAYS[-1])
    return other.tables(), other.files()


def test_assets_that_run_apart_and_last_day_first_give_what_the_cli_does(
    space, instance, tmp_path_factory
):
    daemon = Daemon(space.fill(THURSDAY, FRIDAY), instance)
    requests = backfill(daemon, DAYS, DAILY_KEYS)[::-1]
    for assets in (["carryover", "mgh_weights"], ["optimised_plan"], ["published_schedule"]):
        assert daemon.run(requests, assets) == [True] * 3
    assert (space.tables(), space.files()) == planned_by_the_cli(space, tmp_path_factory)
    assert (space.sql(VERSIONS), space.files("drafts")) == ([(day, 1) for day in DAYS], {})


def test_each_backfill_of_the_job_plans_each_day_once_with_its_own_config(space, instance):
    daemon = Daemon(space.fill(THURSDAY, FRIDAY), instance)
    first, second = (backfill(daemon, DAYS[:2], name=name)[::-1] for name in "ab")
    assert daemon.run(first) + daemon.run(second, select="all") == [True] * 4
    assert space.sql(VERSIONS) == [(day, version) for day in DAYS[:2] for version in (1, 2)]
    days = space.sql("SELECT selection, stale FROM days ORDER BY day")
    assert days == [("all", False), ("keep", False)]


def test_a_day_that_has_failed_is_not_tried_again_by_the_next(space, instance):
    space.fill(FRIDAY).write(f"requests/{THURSDAY}.csv", HEADER + "HUB,NOWHERE,1\n")
    daemon = Daemon(space, instance)
    assert daemon.run(backfill(daemon, DAYS[:2])) == [False, False]
    cause = run_cause(instance, instance.get_runs()[0].run_id)
    assert f"{THURSDAY} is not published" in cause and space.files() == {}


def test_a_backfill_of_drafts_and_one_that_approves_them_keep_the_order(space, instance):
    daemon = Daemon(space.fill(THURSDAY, FRIDAY), instance)
    drafting = backfill(daemon, DAYS[:2], ["optimised_plan"])[::-1]
    assert daemon.run(drafting, ["optimised_plan"]) == [True, True]
    assert (len(space.files("drafts")), space.files()) == (2, {})
    approving = backfill(daemon, DAYS[:2], ["published_schedule"], "c")[::-1]
    assert daemon.run(approving, ["published_schedule"], approved_by="Officer") == [True, True]
    assert space.sql("SELECT carried_in FROM days ORDER BY day") == [(0,), (1,)]
    assert space.sql("SELECT version, approved_by FROM plans") == [(1, "Officer")] * 2


def test_monday_records_the_rest_days_after_a_published_friday(space, instance):
    space.fill(FRIDAY, MONDAY).plan(FRIDAY)
    assert Daemon(space, instance).run([on(MONDAY)]) == [True]
    carried = space.sql("SELECT day, carried_in FROM days ORDER BY day")
    assert carried == [(FRIDAY, 0), (SATURDAY, 1), (SUNDAY, 1), (MONDAY, 1)]


def test_under_approval_a_day_names_the_day_that_it_waits_for(space, instance, clock):
    daemon = Daemon(space.fill(*COMING, settings=APPROVAL), instance)
    assert (daemon.run([on(COMING[1])]), space.files("drafts")) == ([False], {})
    cause = run_cause(instance, instance.get_runs()[0].run_id)
    assert f"{COMING[0]} has neither a plan nor a draft" in cause
    assert daemon.run([*map(on, COMING)]) == [True, True]
    caveat = f"starts from the draft of {COMING[0]}, which is not published"
    shown = instance.get_latest_materialization_event(dg.AssetKey("optimised_plan"))
    assert caveat in shown.asset_materialization.metadata["remarks"].value
    logged = instance.all_logs(instance.get_runs()[0].run_id)
    assert [entry.level for entry in logged if caveat in entry.user_message] == [30]
