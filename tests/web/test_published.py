"""The published files over HTTP, without Dagster."""

import re
import socket
from contextlib import contextmanager

import pytest
import requests

from tests.folders import FRIDAY, HEADER, THURSDAY, Workspace
from tests.web import desks


@contextmanager
def served(space):
    with desks.served(space) as url:
        yield f"{url}/published"


@pytest.fixture(scope="module")
def two_days(tmp_path_factory):
    """Thursday is planned again with nobody left waiting, which makes Friday stale."""
    space = Workspace(tmp_path_factory.mktemp("served")).fill(THURSDAY, FRIDAY)
    space.plan()
    space.write(f"requests/{THURSDAY}.csv", HEADER + "HUB,WEST,9\n")
    space.plan(THURSDAY)
    return space


@pytest.fixture(scope="module")
def url(two_days):
    with served(two_days) as url:
        yield url


def test_the_index_has_the_latest_day_first_and_says_which_is_stale(url):
    _, friday, thursday = requests.get(url).text.split('<div class="day">')
    assert "Friday 17 April" in friday and "Needs a new plan," in friday
    assert "9 flying, 0 waiting, cost 2,000" in thursday and "Version 2" in thursday
    assert "warning" not in thursday


def test_each_link_of_the_index_gives_its_file(url, two_days):
    links = re.findall(r'href="(2015[^"]*)"', requests.get(url).text)
    assert {f"{FRIDAY}/", f"{THURSDAY}/plan.xlsx", f"{THURSDAY}/changes.csv"} <= set(links)
    for link in links:
        path = two_days.path / "published" / re.sub("/$", "/index.html", link)
        content, ways_back = re.subn(b"<nav .*</nav>\n", b"", requests.get(f"{url}/{link}").content)
        assert (content, ways_back) == (path.read_bytes(), path.suffix == ".html")


def test_a_page_is_never_cached_and_its_links_are_relative_to_its_day(url):
    reply = requests.get(f"{url}/{FRIDAY}")
    assert reply.url == f"{url}/{FRIDAY}/"
    assert reply.headers["Content-Type"] == "text/html; charset=utf-8"
    assert reply.headers["Cache-Control"] == "no-store"


@pytest.mark.parametrize(
    "path", ["2015-04-20/", "2015-04-16/none.csv", "%2e%2e/warehouse.duckdb", "2015-04-16/%00"]
)
def test_what_is_no_day_s_file_is_not_found(url, path):
    assert requests.get(f"{url}/{path}").status_code == 404


def test_hidden_files_and_links_are_not_served(space):
    folder = space.fill().path / "published" / str(FRIDAY)
    folder.mkdir(parents=True)
    for name in ("note.txt", ".note.txt"):
        (folder / name).write_text("A note")
    (folder / "fleet.csv").symlink_to(space.data / "fleet.csv")
    with served(space) as url:
        found = {p.name: requests.get(f"{url}/{FRIDAY}/{p.name}").ok for p in folder.iterdir()}
    assert found == {"note.txt": True, ".note.txt": False, "fleet.csv": False}


@pytest.mark.parametrize("method", ["PUT", "POST", "DELETE"])
def test_nothing_can_be_written(url, method):
    assert requests.request(method, f"{url}/{FRIDAY}/schedule.csv").status_code == 405


@pytest.mark.parametrize(("host", "status"), [("localhost:8000", 200), ("other.invalid", 400)])
def test_only_this_machine_s_names_are_answered(url, host, status):
    assert requests.get(f"{url}/", headers={"Host": host}).status_code == status


def test_the_index_tells_of_a_missing_and_of_a_damaged_warehouse(space):
    with served(space.fill()) as url:
        assert "No day is published yet" in requests.get(url).text
        space.warehouse.write_text("Not a database")
        assert "is damaged" in requests.get(url).text


def test_a_port_in_use_is_refused_in_a_sentence(space):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = space.fill().run("ui", "--port", taken.getsockname()[1])
    assert result.code == 1 and "choose another with --port" in result.text


def test_a_draft_is_listed_and_served_but_not_its_stored_plan(space):
    space.fill(THURSDAY).plan("--draft")
    with served(space) as url:
        [link] = re.findall(r'href="(/drafts[^"]*)"', requests.get(url).text)
        page = url.removesuffix("/published") + link
        assert "This is a draft" in requests.get(page).text
        assert requests.get(f"{page}.draft.json").status_code == 404
