"""What counts as a change to a published day's input."""

import shutil
from datetime import timedelta

import pytest
from filelock import FileLock

from tests.folders import AIRPORTS, FLEET, FRIDAY, THURSDAY, Workspace
from tests.reports.papers import says_on_every_page
from unhas_pipeline.domain.clock import today
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.follow_up import follow_up
from unhas_pipeline.solver import planner
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.store import WarehousePaths

FLAGGED = "SELECT day FROM days WHERE inputs_changed"


def digest(space, day=THURSDAY):
    return read_inputs(DataFolder(space.data), day, Handover()).digest


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    space = Workspace(tmp_path_factory.mktemp("planned")).fill(THURSDAY)
    space.plan(THURSDAY, "--rules", "field")
    return space


@pytest.fixture
def published(space, planned):
    shutil.copytree(planned.path, space.path, dirs_exist_ok=True)
    return space


@pytest.mark.parametrize(
    ("name", "content", "named"),
    [
        ("airports.csv", AIRPORTS.replace("2000,no", "50,no", 1), "WEST: runway_m was 2000, is 50"),
        ("fleet.csv", FLEET.replace("10,10,", "10,4,"), "aircraft A: seats was 10, is 4"),
        ("fleet.csv", FLEET.replace("\nB,", "\nC,"), "aircraft B is gone; aircraft C is new"),
        ("settings.toml", "turnaround_minutes = 45", "turnaround_minutes was 60, is 45"),
        ("outages.csv", f"aircraft,from,to\nA,{THURSDAY},\n", "the outage of A is new"),
        (f"overrides/{THURSDAY}.toml", 'must_fly = ["HUB-EAST"]', "overrides: must_fly changed"),
    ],
)
def test_an_edit_flags_the_day_and_is_named(published, name, content, named):
    published.write(name, content)
    assert named in published.plan()
    assert published.sql(FLAGGED) == [(THURSDAY,)]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("fleet.csv", "\n".join(FLEET.replace(",", ";").splitlines()[n] for n in (0, 2, 1))),
        ("settings.toml", 'select = "all"\nseed = 4\nrules = "thesis"'),
        (f"overrides/{THURSDAY}.toml", "# Nothing yet"),
        ("outages.csv", f"aircraft,from,to\nA,{FRIDAY},\n"),
        ("actual_hours.csv", "day,aircraft,hours\n2015-04-01,A,9\n"),
    ],
)
def test_what_leaves_the_plan_right_flags_nothing(published, name, content):
    published.write(name, content)
    assert "has changed" not in published.plan()
    assert published.sql(FLAGGED) == []


def test_the_papers_of_a_flagged_day_say_so_until_the_edit_is_undone(published):
    before, folder = published.files(), published.path / "published" / str(THURSDAY)
    assert not says_on_every_page(folder, "NEEDS A NEW PLAN")
    published.write("fleet.csv", FLEET.replace("10,10,", "10,4,"))
    published.plan()
    assert says_on_every_page(folder, "NEEDS A NEW PLAN")
    published.write("fleet.csv", FLEET)
    published.plan()
    assert published.files() == before


@pytest.mark.parametrize(("days_ago", "is_flagged"), [(1, False), (0, True)])
def test_today_s_fleet_says_nothing_of_a_day_that_has_flown(
    space, monkeypatch, clock, days_ago, is_flagged
):
    day = today() - timedelta(days_ago)
    space.fill(day, settings='timezone = "UTC"').plan()
    monkeypatch.setattr(reading, "first_published_at", lambda *_: 86_400)
    space.write("fleet.csv", FLEET.replace("10,10,", "10,4,"))
    pipeline = space.pipeline()
    assert bool(follow_up(pipeline.folder, pipeline.open).warnings()) == is_flagged


def test_the_search_holds_no_lock_and_rests_on_what_was_read_before_it(space, monkeypatch):
    def edit_meanwhile(*arguments, search=planner.plan_day):
        with FileLock(WarehousePaths(space.warehouse).state / "lock", timeout=0):
            space.write("fleet.csv", FLEET.replace("10,10,", "10,4,"))
        return search(*arguments)

    monkeypatch.setattr(planner, "plan_day", edit_meanwhile)
    space.fill(THURSDAY).plan()
    assert space.sql("SELECT DISTINCT seats FROM flights") == [(10,)]
    assert "seats was 10, is 4" in space.plan()


def test_a_second_warehouse_leaves_the_first_one_s_files_alone(published):
    before = published.files()
    text = published.plan(THURSDAY, "--select", "all", "--warehouse", "trial.duckdb")
    published.plan(THURSDAY, "--draft", "--warehouse", "trial.duckdb")
    assert f"trial.duckdb.published/{THURSDAY}/index.html" in text
    assert (published.files(), published.files("drafts")) == (before, {})
    assert b"EAST" in published.files("trial.duckdb.published")[str(THURSDAY)]["schedule.csv"]


def test_a_lone_warehouse_of_any_name_has_published_and_keeps_it(space):
    space.fill(THURSDAY).plan("--warehouse", "ops.duckdb")
    before = space.files()
    space.plan("--select", "all")
    space.plan("--warehouse", "ops.duckdb")
    assert before and space.files() == before


def test_a_review_after_a_new_plan_for_the_rest_of_the_day_rewrites_no_papers(space):
    space.fill(THURSDAY).plan()
    space.write("outages.csv", f"aircraft,first_day,last_day\nA,{THURSDAY} 05:00,{THURSDAY} 12:00")
    space.plan(THURSDAY, "--from", "05:00")
    assert space.sql("FROM planned_vs_actual WHERE status <> 'as planned'")

    def written():
        return {
            p: (p.stat().st_ino, p.stat().st_mtime_ns) for p in space.path.glob("published/*/*")
        }

    before = written()
    follow_up(DataFolder(space.data), space.pipeline().open)
    assert before and written() == before


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("closures.csv", f"airport,first_day,last_day,type\nWEST,{THURSDAY},{THURSDAY},Test\n"),
        (
            "airports.csv",
            AIRPORTS.replace("refuel", "refuel,open_weekdays").replace(",no\n", ",no,Fri\n"),
        ),
    ],
)
def test_a_closure_by_type_or_weekday_changes_only_its_own_days(space, name, content):
    before = digest(space.fill(THURSDAY, FRIDAY)), digest(space, FRIDAY)
    space.write(name, content)
    assert digest(space) != before[0]
    assert digest(space, FRIDAY) == before[1]


def test_cargo_and_its_pieces_are_a_change(space):
    header = "origin,destination,passengers,cargo_kg,pieces\n"
    digests = [
        digest(space.fill(THURSDAY, requests=f"{header}HUB,WEST,9,{cargo}\n"))
        for cargo in (",", "0,0", "40,", "40.0,1", "41,1", "40,2")
    ]
    assert [digests.index(each) for each in digests] == [0, 0, 2, 2, 4, 5]
