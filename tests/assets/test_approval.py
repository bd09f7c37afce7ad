"""Nights under the setting `approval`, tick by tick."""

from datetime import UTC, date, datetime, time, timedelta

import dagster as dg
import pytest
import time_machine

from tests.assets.ticks import Daemon
from tests.folders import ONE_FOR_EAST

pytestmark = pytest.mark.slow

TOMORROW = date(2026, 3, 12)
SETTINGS = 'timezone = "UTC"\nrest_weekdays = []\napproval = true\n'
PLANS = "SELECT version, approved_by, unapproved FROM plans"


@pytest.fixture
def daemon(space, webhook, clock):
    settings = f'{SETTINGS}publish_unapproved_at = "20:00"\n{webhook.setting}'
    with dg.instance_for_test() as instance:
        yield Daemon(space.fill(TOMORROW, settings=settings), instance)


@pytest.fixture
def set_clock(clock):
    def to(hour, minute):
        clock.move_to(datetime.combine(TOMORROW - timedelta(1), time(hour, minute), UTC))

    to(17, 0)
    return to


def test_the_night_drafts_once_and_publishes_it_at_the_deadline(space, daemon, webhook, set_clock):
    assert daemon.run(daemon.night_before(TOMORROW)) == [True]
    schedule = space.files("drafts")[str(TOMORROW)]["schedule.csv"]
    assert daemon.run(daemon.night_before(TOMORROW)) == [True]
    with time_machine.travel(datetime(2026, 3, 11, 19, 59, 59, tzinfo=UTC), tick=False):
        assert (daemon.watch(), daemon.watch(), space.files()) == ([], [], {})
    assert [(n["event"], n["day"]) for n in webhook.notices] == [("draft_ready", str(TOMORROW))]
    set_clock(20, 0)
    assert daemon.run(daemon.watch()) == [True]
    assert (space.sql(PLANS), daemon.watch()) == ([(1, None, True)], [])
    files = space.files()[str(TOMORROW)]
    assert files["schedule.csv"] == schedule and b"unapproved" in files["crew.pdf"]


def test_a_draft_that_no_longer_holds_is_made_again(space, daemon, webhook, set_clock):
    daemon.run(daemon.night_before(TOMORROW))
    space.write(f"requests/{TOMORROW}.csv", ONE_FOR_EAST + "WEST,HUB,2\n")
    assert daemon.run(daemon.watch()) == [True]
    assert [notice["event"] for notice in webhook.notices] == ["draft_ready"] * 2
    request = dg.RunRequest(partition_key=str(TOMORROW))
    assert daemon.run([request], ["published_schedule"]) == [True]
    assert space.files() == {}
    daemon.run([request], ["published_schedule"], approved_by="Duty officer")
    set_clock(20, 0)
    assert (space.sql(PLANS), daemon.watch()) == ([(1, "Duty officer", False)], [])
    assert space.sql("SELECT requested FROM days") == [(12,)]


def test_an_approval_just_before_the_deadline_s_run_stands(space, daemon, set_clock):
    space.plan(TOMORROW)
    set_clock(20, 0)
    queued = daemon.watch()
    assert space.run("approve", TOMORROW, "--by", "Duty officer").code == 0
    assert daemon.run(queued) == [True]
    assert space.sql(PLANS) == [(1, "Duty officer", False)]
