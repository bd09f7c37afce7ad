"""`unhas study`, which runs the Dagster job."""

import os

import pytest
from unhas_pipeline.assets import study as job

from tests.folders import FRIDAY, HEADER, MONDAY, SATURDAY, SUNDAY, THURSDAY
from tests.study.studies import FLEET_HEADER, files_in, fill, lease, studied, table
from unhas_pipeline.study import playing

STUDY = ("study", THURSDAY, FRIDAY, "--out")
pytestmark = pytest.mark.slow

KILLED_IN_THE_THIRD = """
import itertools, os, unhas_pipeline.study.playing as playing

play, count = playing.play, itertools.count(1)
playing.play = lambda *given: os._exit(9) if next(count) == 3 else play(*given)
"""


@pytest.fixture
def plays(monkeypatch):
    """The keys of the scenarios that this process plays."""
    keys, play = [], playing.play
    monkeypatch.setattr(playing, "play", lambda *a: keys.append(a[1].key) or play(*a))
    return keys


def test_it_writes_its_folder_at_low_priority_and_nothing_else(space, niceness):
    fill(space, "HUB,WEST,20")
    (space.path / "quotes.csv").write_text(FLEET_HEADER + lease("Big", 25, seats=20, hub=""))
    before = set(space.path.rglob("*"))
    result = space.run(*STUDY, "out", "--offers", "quotes.csv")
    assert result.code == 0, result.text
    assert "Lease 1 aircraft. It flies 100% of passengers" in result.text
    assert "for 151,500 a month, 30,300 less (17%) than the present 2" in result.text
    assert table(space, "fleet", "aircraft", "hub") == [("Big", "HUB")]
    new = set(space.path.rglob("*")) - before
    assert {path.relative_to(space.path).parts[0] for path in new} == {"out"}
    assert os.nice(0) == niceness[0] == job._NICENESS


def test_after_a_kill_it_repeats_nothing_and_gives_the_same_answer(space, plays):
    killed = fill(space, "HUB,WEST,10").start(*STUDY, "cut", prelude=KILLED_IN_THE_THIRD)
    assert (killed.communicate() and killed.returncode) == 9
    finished = {path.stem for path in space.path.glob("cut/.study/*/*.json")}
    assert len(finished) == 2 and not (space.path / "cut" / "index.html").exists()
    assert space.run(*STUDY, "cut").code == 0
    assert len(set(plays)) == len(plays) > 0 and finished.isdisjoint(plays)
    studied(space)
    assert files_in(space.path / "cut") == files_in(space.path / "out")


def test_ctrl_c_says_that_the_study_can_go_on(space):
    interrupt = KILLED_IN_THE_THIRD.replace(
        "os._exit(9)", "os.kill(os.getpid(), 2) or play(*given)"
    )
    process = fill(space, "HUB,WEST,10").start(*STUDY, "out", prelude=interrupt)
    text, _ = process.communicate()
    assert process.returncode == 130 and "The same command goes on" in text, text
    assert "Traceback" not in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*STUDY, "data"), "is the data folder"),
        ((*STUDY, "data/fleet.csv"), "is a file"),
        ((*STUDY, "mine"), "mine has fleet.csv, which a study would replace"),
        ((*STUDY, "out", "--target", "99"), "target"),
        ((*STUDY, "out", "--celery"), "Set CELERY_BROKER_URL and CELERY_RESULT_BACKEND"),
        (("study", THURSDAY, MONDAY, "--out", "out"), f"{MONDAY}.csv: the request file is missing"),
        (("study", SATURDAY, SUNDAY, "--out", "out"), "No passenger is booked"),
    ],
)
def test_what_cannot_be_studied_is_refused_before_any_work(space, plays, arguments, message):
    fill(space, "HUB,WEST,10")
    (space.path / "mine").mkdir()
    (space.path / "mine" / "fleet.csv").write_text("My own")
    result = space.run(*arguments)
    assert (result.code, plays) == (1, []) and message in result.text, result.text
    assert (space.path / "mine" / "fleet.csv").read_text() == "My own"


def test_a_fault_on_the_last_day_names_its_row_before_any_work(space, plays):
    fill(space, "HUB,WEST,10").write(f"requests/{FRIDAY}.csv", HEADER + "HUB,NOWHERE,1\n")
    assert f"{FRIDAY}.csv, row 2: destination 'NOWHERE'" in space.run(*STUDY, "out").text
    assert plays == []
