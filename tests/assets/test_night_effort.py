"""The nightly plan's longer search, and what may happen while it lasts."""

from datetime import UTC, date, datetime

import dagster as dg
import pytest
import time_machine

from tests.assets.ticks import Daemon
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.publishing import drafts, steps
from unhas_pipeline.publishing.night_search import search_at_night
from unhas_pipeline.warehouse.store import WarehousePaths

TODAY, TOMORROW = date(2026, 3, 11), date(2026, 3, 12)
EVERY_DAY = 'timezone = "UTC"\nrest_weekdays = []\n'


@pytest.fixture
def start(space, clock):
    def started(*days, settings=""):
        space.fill(*days).write("settings.toml", EVERY_DAY + settings)
        return Daemon(space, instance)

    with dg.instance_for_test() as instance:
        yield started


@pytest.mark.parametrize(
    ("given", "effort"),
    [({}, 8), ({"effort": 1}, 1), ({"night_effort": 3}, 3), ({"effort": 2, "night_effort": 8}, 8)],
)
def test_the_default_gives_way_to_a_set_effort(given, effort):
    assert Settings(**given).effort_at_night == effort


@pytest.mark.slow
def test_only_the_schedule_s_tomorrow_is_searched_harder(space, start):
    daemon = start(TODAY, TOMORROW)
    assert daemon.run(daemon.night_before(TOMORROW)) == [True, True]
    efforts = [space.pipeline().published(day).outcome.effort for day in (TODAY, TOMORROW)]
    assert (efforts, daemon.watch()) == ([1, 8], [])
    assert daemon.run([dg.RunRequest(partition_key=str(TOMORROW))]) == [True]
    assert space.sql("SELECT selection FROM days WHERE day = ?", TOMORROW) == [("keep",)]


def searches(at, seconds_at_effort_1, **given):
    """The effort and time limit of each search, and the effort of the one that is taken."""
    settings, made = Settings(timezone="UTC", publish_unapproved_at="20:00", **given), []
    with time_machine.travel(datetime.fromisoformat(at).replace(tzinfo=UTC), tick=False) as clock:

        def search(options):
            effort = options.long_effort or options.effort
            pace = seconds_at_effort_1[len(made)]
            made.append((round(effort, 3), options.time_limit and round(options.time_limit)))
            clock.shift(min(effort * pace, options.time_limit or 1e9))
            return effort

        return made, round(search_at_night(TOMORROW, settings, search), 3)


@pytest.mark.parametrize(
    ("at", "paces", "made", "taken"),
    [
        ("2026-03-11 17:00", (15, 15), [(1, None), (8, 8625)], 8),
        ("2026-03-11 19:50", (60, 60), [(1, None), (3.5, 420)], 3.5),
        ("2026-03-11 19:50", (60, 600), [(1, None), (3.5, 420)], 1),
        ("2026-03-11 19:59", (20,), [(1, None)], 1),
        ("2026-03-11 21:00", (20,), [(1, None)], 1),
        ("2026-03-12 05:00", (20,), [(1, None)], 1),
    ],
)
def test_the_search_ends_in_time_for_the_deadline(at, paces, made, taken):
    assert searches(at, paces) == (made, taken)


def test_a_deadline_before_the_planning_hour_is_that_of_the_next_day():
    assert searches("2026-03-11 21:00", (15, 15), plan_at="21:00")[1] == 8


@pytest.mark.slow
@pytest.mark.parametrize("approves", [False, True])
def test_what_an_officer_makes_during_the_search_stands(space, start, monkeypatch, approves):
    def search(*arguments):
        space.plan(TOMORROW, "--select", "all")
        if approves:
            space.run("approve", TOMORROW, "--by", "Officer")
        return search_at_night(*arguments)

    daemon = start(TOMORROW, settings='approval = true\nselect = "price=0"\neffort = 0.2')
    monkeypatch.setattr(steps, "search_at_night", search)
    assert daemon.run(daemon.night_before(TOMORROW)) == [True]
    draft = drafts.load(WarehousePaths(space.warehouse), TOMORROW)
    stands = space.pipeline().published(TOMORROW) if approves else draft.planned
    assert (stands.outcome.selection, draft is None) == ("all", approves)
