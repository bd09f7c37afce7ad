"""What the desk promises besides its pages: who may post, and that nothing is lost."""

import shutil
import threading

import pytest
import requests
from unhas_pipeline.assets.history import open_history

from tests.folders import THURSDAY, Workspace
from tests.web.desks import BOOKED, Officer, changes, fill, served, text_of
from unhas_pipeline.desk import drafting, limit_watch
from unhas_pipeline.inputs.formats.text import MAX_FILE_BYTES
from unhas_pipeline.warehouse.store import WarehousePaths

BOOKING = {"origin": "WEST", "destination": "HUB", "passengers": 1}


@pytest.fixture
def officer(space):
    with served(fill(space)) as url, requests.Session() as session:
        yield Officer(session, url)


@pytest.mark.parametrize(
    ("header", "status"),
    [
        ({"Origin": "http://elsewhere.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Host": "elsewhere.example"}, 400),
        ({}, 200),
    ],
)
def test_only_its_own_pages_may_post(space, officer, header, status):
    form = {"by": "Ayen", **BOOKING}
    reply = officer.session.post(f"{officer.url}/{THURSDAY}/bookings", form, headers=header)
    assert (reply.status_code, len(changes(space))) == (status, int(status == 200))


def test_an_upload_has_the_limits_and_the_errors_of_an_input_file(space, officer):
    def upload(content):
        url, form = f"{officer.url}/{THURSDAY}/upload", {}
        return officer.ended(officer.session.post(url, form, files={"file": ("a.csv", content)}))

    assert "a.csv, row 2" in text_of(upload(BOOKED + "HUB,WEST,many\n"))
    assert "MB" in upload(b"x" * (MAX_FILE_BYTES + 1)).text
    assert changes(space) == []


@pytest.mark.parametrize(
    ("setting", "name"), [("", "Ayen"), ('user_header = "X-Remote-User"', "Bol")]
)
def test_the_proxy_s_name_counts_only_if_a_setting_says_so(space, setting, name):
    with served(fill(space, settings=setting)) as url, requests.Session() as session:
        session.headers["X-Remote-User"] = "Bol"
        Officer(session, url).post(THURSDAY, "bookings", **BOOKING)
    assert [by for by, _ in changes(space)] == [name]


def test_a_faulty_booking_is_refused_in_words_and_not_stored(space, officer):
    reply = officer.post(THURSDAY, "bookings", **BOOKING | {"passengers": "-1"})
    assert (reply.status_code, changes(space)) == (400, [])
    assert "Passengers" in text_of(reply)
    assert str(space.path) not in reply.text


def test_long_work_blocks_no_page_and_can_be_cancelled(space, officer, monkeypatch):
    stopped = threading.Event()

    def endless(_backend, _edit, _day, _order, progress):
        try:
            while not stopped.wait(0.01):
                progress("Searching", 0.5)
        finally:
            stopped.set()

    monkeypatch.setattr(drafting, "propose", endless)
    form = {"by": "Ayen"}
    working = officer.session.post(f"{officer.url}/{THURSDAY}/plan", form)
    assert 'value="0.5"' in working.text
    assert "is under way" in text_of(officer.get(""))
    officer.choose(working, "stop")
    assert stopped.wait(60)
    assert changes(space) == []


def test_the_fleet_page_does_not_wait_for_a_slow_look_ahead(officer, monkeypatch):
    may_end = threading.Event()
    monkeypatch.setattr(limit_watch, "limits_ahead", lambda *_: may_end.wait() and [])
    with monkeypatch.context() as patch:
        patch.setattr(limit_watch, "_LONG_SECONDS", 0)
        officer.post(THURSDAY, "bookings", **BOOKING)
        waiting = text_of(officer.get("fleet"))
    may_end.set()
    assert "still working out" in waiting and "hours in 7 days" in waiting
    assert "still working out" not in text_of(officer.get("fleet"))


def test_what_it_publishes_is_a_run_and_follows_from_the_data_folder(space, officer, tmp_path):
    officer.post(THURSDAY, "bookings", **BOOKING)
    officer.post(THURSDAY, "plan")
    officer.post(THURSDAY, "approve")
    twin = Workspace(tmp_path / "twin", space.capsys)
    shutil.copytree(space.data, twin.data)
    twin.plan()
    for query in ("FROM flights ORDER BY ALL", "FROM journeys ORDER BY ALL"):
        assert space.sql(query) == twin.sql(query) != []
    with open_history(WarehousePaths(space.warehouse)) as instance:
        [run] = instance.get_runs()
    assert (run.is_success, run.tags["dagster/partition"]) == (True, str(THURSDAY))


@pytest.mark.slow
def test_a_study_for_a_budget_ends_on_its_page_or_says_why_not(space, officer):
    def study(**form):
        form = {"first": THURSDAY, "last": THURSDAY, **form}
        return text_of(officer.ended(officer.session.post(f"{officer.url}/study", form)))

    assert "is not an amount" in study(budget="much")
    assert "request file is missing" in study(last="2015-04-17")
    assert "For a budget of 150,000, lease 1 aircraft" in study(budget=150_000)
    assert f"{THURSDAY}_{THURSDAY}_budget_150000" in text_of(officer.get("study"))
