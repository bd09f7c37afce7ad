"""What holds for each page of the desk that is read by GET."""

import errno
import shutil

import pytest
import requests

from tests.folders import FRIDAY, THURSDAY, Workspace
from tests.web.desks import TWO_AGENCIES, fill, served, text_of
from unhas_pipeline.inputs.bookings.listings import booking_key
from unhas_pipeline.web.routes import _PAGES

TROUBLE = "The nights are not planned."


@pytest.fixture(scope="module")
def space(tmp_path_factory):
    """It has a draft, and a published day with news that nothing has taken in yet."""
    space = fill(Workspace(tmp_path_factory.mktemp("pages")), THURSDAY, FRIDAY)
    space.plan(THURSDAY)
    space.plan(FRIDAY, "--draft")
    space.write(f"requests/{THURSDAY}.csv", TWO_AGENCIES + "WEST,HUB,1,K3\n")
    return space


def read_all(space):
    [(number,)] = space.sql("SELECT min(flight_number) FROM flights")
    form = {"to": "WFP", "by": "Ayen", "choice": "stop", "action": "hold", "q": "ayen"}
    paths = [
        path.replace(":path", "").format(
            day=day,
            number=number,
            kind="html",
            key="gone",
            table="fleet",
            booking=booking_key("K1"),
        )
        for day in (THURSDAY, FRIDAY)
        for _, path, _ in _PAGES
    ]
    with served(space, trouble=lambda: TROUBLE) as url:
        return [requests.get(f"{url}/desk{path}", form, timeout=120) for path in paths]


def test_no_address_changes_anything_by_get(space):
    def files():
        return {path: path.stat().st_mtime_ns for path in space.path.rglob("*")}

    before, replies = files(), read_all(space)
    assert {reply.status_code for reply in replies} == {200, 400, 405}
    assert files() == before
    assert not any(reply.cookies for reply in replies)


def test_each_page_tells_of_trouble_with_the_nights(space):
    pages = [reply for reply in read_all(space) if "html" in reply.headers["Content-Type"]]
    assert any("Check in by" in page.text for page in pages)
    assert [page.url for page in pages if TROUBLE not in text_of(page)] == []


def test_it_is_told_even_if_the_disk_is_too_full_to_make_the_page(space, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shutil, "copyfile", full)
    with served(space, trouble=lambda: TROUBLE) as url:
        reply = requests.get(f"{url}/desk/", timeout=120)
    assert reply.status_code == 503
    assert TROUBLE in text_of(reply) and "No space left" in text_of(reply)
