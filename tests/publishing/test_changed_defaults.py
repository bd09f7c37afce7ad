"""A folder that was planned with the thesis rules and Juba's clock, because it set neither."""

from datetime import timedelta

import dagster as dg
import pytest
import requests

from tests.assets.ticks import Daemon
from tests.folders import FRIDAY, MONDAY, THURSDAY
from tests.warehouse.test_upgrade import unpacked
from tests.web.desks import served, text_of
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot

pytestmark = pytest.mark.slow

TUESDAY = MONDAY + timedelta(1)
RULES, ZONE = 'rules = "thesis"', 'timezone = "Africa/Juba"'
OLD, NEW = ("thesis", "Africa/Juba"), ("field", "Africa/Ndjamena")


@pytest.fixture
def old(space):
    return unpacked(space, 3)


def add(space, lines):
    space.write("settings.toml", (space.data / "settings.toml").read_text() + lines)


def under(space, day):
    with snapshot(space.warehouse) as db:
        rules = reading.published_day(db, day).problem.rules
    return rules.rules, rules.timezone


def told(text):
    return [text.count(line) for line in (RULES, ZONE)]


def test_old_days_and_drafts_stay_and_the_first_new_plan_says_what_to_add(old):
    papers, flights = old.files(), old.sql("FROM flights ORDER BY ALL")
    approved = old.run("approve", MONDAY, "--by", "Ann")
    assert (approved.code, told(approved.text), under(old, MONDAY)) == (0, [1, 1], OLD)
    text = old.plan()
    assert (told(text), under(old, TUESDAY)) == ([1, 1], NEW)
    assert "changed" not in approved.text + text
    assert b"add this line" in old.files()[str(TUESDAY)]["index.html"]
    assert old.sql("FROM days WHERE stale OR inputs_changed") == []
    assert old.sql("FROM flights WHERE day < ? ORDER BY ALL", MONDAY) == flights
    assert papers.items() <= old.files().items()
    assert told(old.plan()) == [0, 0]


@pytest.mark.parametrize(
    ("lines", "counts", "expected"),
    [
        (f"{RULES}\n{ZONE}", [0, 0], OLD),
        (RULES, [0, 1], ("thesis", NEW[1])),
        ('rules = "field"\ntimezone = "Africa/Ndjamena"', [0, 0], NEW),
    ],
)
def test_a_setting_ends_the_advice_either_way(old, lines, counts, expected):
    add(old, lines)
    assert (told(old.plan()), under(old, TUESDAY)) == (counts, expected)
    assert bool(old.sql("FROM days WHERE inputs_changed")) == (expected == NEW)


def test_validation_advises_too_and_names_the_defaults_in_force(old):
    text = old.run("validate").text
    assert told(text) == [1, 1]
    assert "Plans keep the field rules, by the clock of Africa/Ndjamena." in text


def test_a_hub_on_juba_s_clock_is_told_of_the_rules_alone(old):
    airports = old.data / "airports.csv"
    moved = airports.read_text(encoding="utf-8").replace("12.13,15.03", "15.59,32.55")
    old.write("airports.csv", moved)  # to Khartoum
    assert told(old.plan(MONDAY, "--draft")) == [1, 0]


def test_a_published_day_keeps_its_defaults_when_it_is_planned_again(old):
    flights = old.sql("FROM flights ORDER BY ALL")
    assert told(old.plan(THURSDAY, "--from", "10:00")) == [1, 1]
    old.plan(FRIDAY)
    assert (under(old, THURSDAY), under(old, FRIDAY)) == (OLD, OLD)
    assert old.sql("FROM flights ORDER BY ALL") == flights
    assert old.sql("FROM days WHERE stale OR inputs_changed") == []
    add(old, 'rules = "field"')
    assert "rules was thesis, is field" in old.plan(FRIDAY)  # of Thursday
    assert under(old, FRIDAY) == ("field", OLD[1])


def test_a_day_of_this_release_follows_a_line_that_is_removed(space):
    space.fill(THURSDAY).plan()
    text = space.fill(rules=None).plan()
    assert ("rules was thesis, is field" in text, told(text)) == (True, [0, 0])


def test_the_sensor_posts_the_advice_once_and_flags_nothing(old, webhook):
    add(old, webhook.setting)
    with dg.instance_for_test() as instance:
        daemon = Daemon(old, instance)
        daemon.watch()
        old.write("notes.txt", "Makes the sensor look again")
        daemon.watch()
    assert [told(post["text"]) for post in webhook.notices] == [[1, 0], [0, 1]]
    assert old.sql("FROM days WHERE stale OR inputs_changed") == []


def test_the_desk_advises_until_the_line_is_there(old):
    with served(old) as url:
        page = text_of(requests.get(f"{url}/desk/{THURSDAY}", timeout=60))
        assert (told(page), "08:35" in page) == ([1, 1], True)
        add(old, RULES)
        assert told(text_of(requests.get(f"{url}/desk/seats", timeout=60))) == [0, 1]
