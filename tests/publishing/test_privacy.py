"""Who can read the files that hold passengers' names."""

import errno
import os
import stat
import zipfile
from pathlib import Path

import pytest
import requests
from unhas_pipeline.assets.history import dagster_home

from tests.folders import FRIDAY, THURSDAY
from tests.web.desks import TWO_AGENCIES, Officer, fill, served
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.follow_up import follow_up

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
NAME = "Ayen Deng"
PAPERS = {"crew.pdf", "plan.xlsx", "itineraries.html"}


@pytest.fixture(autouse=True)
def umask_that_hides_nothing():
    before = os.umask(0)
    yield
    os.umask(before)


def open_files(space):
    """Those that another user can read, but for the request files that the test has written."""

    def walk(folder):
        for path in folder.iterdir():
            if stat.S_IMODE(path.stat().st_mode) & 0o077 and path != space.data / "requests":
                yield from walk(path) if path.is_dir() else [path]

    return set(walk(space.path))


def has_name(path):
    if path.suffix != ".xlsx":
        return path.suffix == ".pdf" or NAME.encode() in path.read_bytes()
    with zipfile.ZipFile(path) as book:
        return any(NAME.encode() in book.read(part) for part in book.namelist())


def assert_only_names_are_closed(space):
    readable = open_files(space)
    assert [path for path in readable if has_name(path)] == []
    for folder in (space.path / f"published/{THURSDAY}", space.path / f"drafts/{FRIDAY}"):
        assert {path.name for path in {*folder.iterdir()} - readable} == PAPERS
        assert all(has_name(folder / name) for name in PAPERS)
    assert space.warehouse in readable
    assert not any("warehouse.duckdb.state" in path.parts for path in readable)


@pytest.fixture
def worked(space):
    """A published day, a draft, and a booking that was taken at the desk."""
    space.keeps_history = True
    fill(space, THURSDAY, FRIDAY).plan(THURSDAY)
    space.plan(FRIDAY, "--draft")
    with served(space) as url, requests.Session() as session:
        booking = {"origin": "WEST", "destination": "HUB", "passengers": 1, "names": NAME}
        Officer(session, url, "Bol").post(FRIDAY, "bookings", **booking)
    assert has_name(space.data / "desk/register.sqlite")
    return space


def test_whatever_is_written_with_names_is_closed_and_the_rest_is_not(worked):
    assert_only_names_are_closed(worked)
    worked.write(f"requests/{THURSDAY}.csv", TWO_AGENCIES + "WEST,HUB,1,K3\n")
    follow_up(DataFolder(worked.data), worked.pipeline().open)
    assert (worked.path / f"published/{THURSDAY}/OUTDATED.txt").exists()
    assert_only_names_are_closed(worked)


def test_files_that_were_left_open_are_closed_by_the_next_command(worked):
    for path in worked.path.rglob("*"):
        path.chmod(0o755 if path.is_dir() else 0o644)
    assert worked.run("approve", "2015-04-20", "--by", "Bol").code == 1
    assert_only_names_are_closed(worked)


def test_papers_stay_closed_on_their_way_to_another_mount(space, monkeypatch):
    def rename(source, target, rename=Path.rename):
        if ("warehouse.duckdb.state" in source.parts) != ("warehouse.duckdb.state" in target.parts):
            raise OSError(errno.EXDEV, "Invalid cross-device link")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", rename)
    fill(space, THURSDAY, FRIDAY).plan(THURSDAY)
    space.plan(FRIDAY, "--draft")
    assert_only_names_are_closed(space)


def test_a_new_data_folder_is_closed(space):
    assert space.run("init", ".").code == 0
    assert open_files(space) == set() != {*space.data.iterdir()}


def test_a_history_that_is_made_elsewhere_is_closed(space, monkeypatch):
    monkeypatch.setenv("DAGSTER_HOME", str(space.path / "history"))
    assert (dagster_home(space.path / "state") / "dagster.yaml").exists()
    assert open_files(space) == set()
