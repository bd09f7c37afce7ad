"""Versions, flight numbers and the mark on an outdated day, through `unhas plan`."""

import shutil
from datetime import UTC

from tests.folders import FRIDAY, HEADER, ONE_FOR_EAST, THURSDAY
from tests.reports.papers import page_text
from unhas_pipeline.reports.pages.banners import with_banner

WARNING = "This day needs a new plan."


def pages(space, day):
    return {path: path.read_bytes() for path in space.path.glob(f"published/{day}/*.html")}


def test_a_page_has_the_warehouse_s_version_and_lists_the_flights_withdrawn(space):
    space.fill(THURSDAY).plan()
    space.write(f"requests/{THURSDAY}.csv", HEADER + "HUB,EAST,1\n")
    space.plan(THURSDAY)
    [(issued,)] = space.sql("SELECT published_at FROM plans WHERE version = 2")
    text = page_text(space.path / f"published/{THURSDAY}/index.html")
    assert "Version 2, issued" in text and f"({issued.replace(tzinfo=UTC):%H:%M}Z)" in text
    assert "was to leave UN101 A HUB WEST" in text
    assert f"after {THURSDAY}/HUB-EAST 1 waiting 1 on A" in text
    assert "A 1 UN103 HUB EAST" in text
    before = pages(space, THURSDAY)
    for name in ("warehouse.duckdb.state", "published"):
        shutil.rmtree(space.path / name)
    space.plan()
    assert pages(space, THURSDAY) == before


def test_a_stale_day_says_so_on_its_pages_until_it_is_repaired(space):
    space.fill(THURSDAY, FRIDAY).plan()
    space.plan(THURSDAY, "--select", "all")
    stale = {path.name: page_text(path) for path in pages(space, FRIDAY)}
    assert stale["index.html"].startswith(f"{WARNING} An earlier day has changed")
    assert stale["itineraries.html"].startswith(f"{WARNING} Ask the booking office")
    space.plan()
    assert not any(WARNING in page_text(path) for path in pages(space, FRIDAY))


def test_undoing_a_change_gives_the_pages_back_as_they_were(space):
    space.fill(THURSDAY).plan()
    before = pages(space, THURSDAY)
    space.write(f"requests/{THURSDAY}.csv", ONE_FOR_EAST + "WEST,HUB,2\n")
    space.plan()
    space.plan()
    assert [page.count(WARNING.encode()) for page in pages(space, THURSDAY).values()] == [1, 1]
    space.write(f"requests/{THURSDAY}.csv", ONE_FOR_EAST)
    space.plan()
    assert pages(space, THURSDAY) == before


def test_a_new_mark_replaces_the_old_on_a_page_written_on_windows(tmp_path):
    page = b"<body>\r\n<p>Plan</p>\r\n"
    for text in ("First\ncause\n", "Second\n"):
        page = with_banner(page, WARNING, text)
    (tmp_path / "index.html").write_bytes(page)
    assert page_text(tmp_path / "index.html") == f"{WARNING} Second Plan"
