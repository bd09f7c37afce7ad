"""`unhas plan --draft` and `unhas approve`."""

import shutil
from datetime import timedelta

import pytest

from tests.folders import (
    AIRPORTS,
    FRIDAY,
    HEADER,
    MONDAY,
    ONE_FOR_EAST,
    THURSDAY,
    Workspace,
)
from tests.publishing.test_faults import KILL_AT_RENAME
from tests.publishing.test_names import NAMES, THIRTEEN
from tests.reports.papers import page_text, says_on_every_page
from unhas_pipeline.domain.clock import today
from unhas_pipeline.solver import planner

pytestmark = pytest.mark.slow

OFFICER = "Duty <officer>"
APPROVAL = 'timezone = "UTC"\nrest_weekdays = []\napproval = true\n'


def approve(space, day):
    return space.run("approve", day, "--by", OFFICER)


def test_a_draft_is_marked_and_is_published_as_it_is(space, monkeypatch):
    assert f"unhas approve {THURSDAY}" in space.fill(THURSDAY).plan("--draft", "--select", "all")
    folder, drafted = space.path / "drafts" / str(THURSDAY), space.files("drafts")[str(THURSDAY)]
    assert not space.warehouse.exists() and space.files() == {}
    assert says_on_every_page(folder, "DRAFT")
    assert all(page_text(page).startswith("This is a draft") for page in folder.glob("*.html"))
    monkeypatch.setattr(planner, "plan_day", None)
    assert approve(space, THURSDAY).code == 0
    assert space.sql("SELECT version, spilled, approved_by FROM plans") == [(1, 0, OFFICER)]
    assert space.files()[str(THURSDAY)]["schedule.csv"] == drafted["schedule.csv"]
    assert not says_on_every_page(space.path / "published" / str(THURSDAY), "DRAFT")
    assert b"Duty &lt;officer&gt;" in space.files()[str(THURSDAY)]["index.html"]
    again = approve(space, THURSDAY)
    assert (again.code, "has no draft" in again.text) == (1, True)


@pytest.mark.parametrize("flags", [["--select", "all"], ["--keep"], ["--from", "06:30"]])
def test_drafting_a_published_day_changes_nothing_until_it_is_approved(space, flags):
    space.fill(THURSDAY, FRIDAY).plan()
    space.write(f"requests/{THURSDAY}.csv", ONE_FOR_EAST + "WEST,HUB,2\n")
    space.write("actual_hours.csv", "day,aircraft,hours\n2015-04-01,A,1\n")
    before = space.warehouse.read_bytes(), space.files()
    space.plan(THURSDAY, "--draft", *flags)
    assert (space.warehouse.read_bytes(), space.files()) == before
    assert b"WEST-HUB" in space.files("drafts")[str(THURSDAY)]["changes.csv"]
    assert approve(space, THURSDAY).code == 0
    assert space.sql("SELECT requested, inputs_changed FROM days WHERE day = ?", THURSDAY) == [
        (12, False)
    ]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (
            lambda s: s.write("airports.csv", AIRPORTS.replace("2000,no", "50,no", 1)),
            "airport WEST: runway_m was 2000, is 50",
        ),
        (
            lambda s: s.write(f"requests/{FRIDAY}.csv", ONE_FOR_EAST.replace("9", "8")),
            f"request {FRIDAY}/HUB-WEST: passengers was 9, is 8",
        ),
        (
            lambda s: s.write("cancellations.csv", f"day,request\n{THURSDAY},HUB-EAST\n"),
            f"the carryover of {THURSDAY}/HUB-EAST is gone",
        ),
        (lambda s: s.plan(THURSDAY, "--select", "all"), "the hours planned this month changed"),
    ],
)
def test_approval_names_what_is_no_longer_the_draft_s(space, change, named):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    space.plan(FRIDAY, "--draft")
    change(space)
    result = approve(space, FRIDAY)
    assert (result.code, named in result.text) == (1, True), result.text
    assert space.sql("SELECT day FROM days") == [(THURSDAY,)]


def test_drafts_on_drafts_approved_in_turn_are_the_plans_of_plain_planning(space, tmp_path_factory):
    plain = Workspace(tmp_path_factory.mktemp("plain"))
    for each in (space, plain):
        each.fill(THURSDAY, FRIDAY, MONDAY).write(f"requests/{FRIDAY}.csv", HEADER + "WEST,EAST,1")
    plain.plan("--select", "lookahead")
    said = [
        space.plan(day, "--draft", "--select", "lookahead") for day in (THURSDAY, FRIDAY, MONDAY)
    ]
    assert f"starts from the draft of {FRIDAY}" in said[2]
    assert b"from the draft of" in space.files("drafts")[str(MONDAY)]["index.html"]
    assert f"unhas approve {THURSDAY}" in approve(space, FRIDAY).text
    assert [approve(space, day).code for day in (THURSDAY, FRIDAY, MONDAY)] == [0, 0, 0]
    assert space.tables() == plain.tables()
    assert not any(b"draft" in files["index.html"] for files in space.files().values())


def test_a_draft_with_nobody_carried_in_says_so_and_fails_if_somebody_is(space):
    assert "has nobody who was left waiting" in space.fill(THURSDAY, FRIDAY).plan(FRIDAY, "--draft")
    space.plan(THURSDAY)
    assert f"the carryover of {THURSDAY}/HUB-EAST is new" in approve(space, FRIDAY).text


def test_a_draft_starts_from_records_that_are_not_yet_taken_in(space):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    space.write("cancellations.csv", f"day,request\n{THURSDAY},HUB-EAST\n")
    space.plan(FRIDAY, "--draft")
    assert space.sql("SELECT cancelled FROM days") == [(0,)]
    assert approve(space, FRIDAY).code == 0
    assert space.sql("SELECT cancelled, carried_in FROM days ORDER BY day") == [(1, 0), (0, 0)]


def test_names_follow_from_draft_to_draft_and_are_not_in_the_stored_one(space):
    space.fill(THURSDAY, requests=THIRTEEN, settings="max_legs = 2")
    space.write(f"requests/{FRIDAY}.csv", HEADER)
    space.write("outages.csv", "aircraft,from,to\nB,,\n")
    space.plan("--draft")
    friday = space.files("drafts")[str(FRIDAY)]
    assert NAMES[12].encode() in friday["crew.pdf"] and b"Nyakong" not in friday[".draft.json"]


@pytest.mark.parametrize(("days", "spilled"), [((), 0), ((THURSDAY,), 1)])
def test_without_approval_a_due_day_takes_its_draft_and_a_named_one_is_planned_afresh(
    space, days, spilled
):
    space.fill(THURSDAY).plan("--draft", "--select", "all")
    space.plan(*days)
    assert space.sql("SELECT spilled, approved_by, unapproved FROM plans") == [
        (spilled, None, False)
    ]
    assert space.files("drafts") == {}


def test_under_approval_only_days_that_are_over_are_published(space, webhook, clock):
    days = [today() + timedelta(n) for n in (-1, 0, 1)]
    for _ in range(2):
        space.fill(*days, settings=APPROVAL + webhook.setting).plan()
    assert space.sql("SELECT day FROM days") == [(days[0],)]
    assert [(n["event"], n["day"]) for n in webhook.notices] == [
        ("draft_ready", str(day)) for day in days[1:]
    ]
    assert [approve(space, day).code for day in days[1:]] == [0, 0]


@pytest.mark.parametrize("count", [1, 2])
def test_a_kill_leaves_a_draft_whole_or_absent(space, count):
    space.keeps_history = True
    space.fill(THURSDAY).plan("--draft")
    before = space.files("drafts")
    prelude = KILL_AT_RENAME.format(count=count)
    process = space.start("plan", THURSDAY, "--draft", "--select", "all", prelude=prelude)
    process.communicate()
    assert (process.returncode, space.files("drafts")) == (9, before if count == 1 else {})
    assert approve(space, THURSDAY).code == (0 if count == 1 else 1)
    shutil.rmtree(space.path / "drafts")
    assert "Draft: " in space.plan(THURSDAY, "--draft")
