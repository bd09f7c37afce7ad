"""The nightly plan respects what the officer has done."""

from datetime import date

import dagster as dg
import pytest

from tests.assets.ticks import Daemon
from tests.web.desks import BOOKED, at_the_desk, fill, text_of
from unhas_pipeline.publishing import steps

TOMORROW = date(2026, 3, 12)
ROWS = BOOKED + "HUB,WEST,2,K1\nHUB,EAST,1,K2\n"
TAKE_OFF = "SELECT strftime(departure, '%H:%M') FROM flights WHERE flight_number = 'UN101'"


@pytest.fixture
def daemon(space, clock, webhook):
    fill(space, TOMORROW, requests=ROWS, settings=f'timezone = "UTC"\n{webhook.setting}')
    with dg.instance_for_test() as instance:
        yield Daemon(space, instance)


@pytest.fixture
def officer(space, daemon):
    with at_the_desk(space) as officer:
        yield officer


def decide(officer, **form):
    officer.post(TOMORROW, "plan")
    assert "Stored" in text_of(
        officer.choose(officer.post(TOMORROW, "edit", **form), "Keep this plan")
    )


@pytest.mark.parametrize("more", ["", "HUB,WEST,1,K3\n"])
def test_it_starts_from_the_draft_without_approval_too(space, daemon, officer, more):
    decide(officer, action="hold", flight="UN101", time="08:30")
    space.write(f"requests/{TOMORROW}.csv", ROWS + more)
    assert daemon.run(daemon.night_before(TOMORROW)) == [True]
    assert (space.sql(TAKE_OFF), space.sql("SELECT flown FROM days")) == (
        [("08:30",)],
        [(3 + bool(more),)],
    )


def test_it_takes_in_what_is_done_during_its_search(space, daemon, officer, monkeypatch):
    def search(*arguments, real=steps.search_at_night):
        monkeypatch.setattr(steps, "search_at_night", real)
        found = real(*arguments)
        decide(officer, action="hold", flight="UN101", time="08:30")
        officer.press(officer.booking("K1"), "Cancel these", passengers=1)
        return found

    monkeypatch.setattr(steps, "search_at_night", search)
    assert daemon.run(daemon.night_before(TOMORROW)) == [True]
    assert (space.sql(TAKE_OFF), space.sql("SELECT flown FROM days")) == ([("08:30",)], [(2,)])


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ({"action": "must_fly", "request": f"{TOMORROW}/HUB-EAST/K2"}, "K2 must fly"),
        ({"action": "hand_over", "aircraft": "A", "to": "B"}, "B flies HUB"),
        ({"action": "hold", "flight": "UN101", "time": "08:30"}, "UN101 leaves at 08:30"),
    ],
)
def test_a_decision_that_has_become_impossible_is_set_aside_and_named(
    space, daemon, officer, webhook, form, text
):
    decide(officer, **form)
    space.write("closures.csv", "airport,first_day,last_day\nEAST,,\n")
    assert daemon.run(daemon.night_before(TOMORROW)) == [True]
    daemon.watch()
    assert space.sql("SELECT flown, inputs_changed FROM days") == [(2, False)]
    assert any(
        text in w and "set aside" in w
        for w in space.pipeline().published(TOMORROW).outcome.warnings
    )
    assert {n["event"] for n in webhook.notices} == {"decision_set_aside"}
    assert sum(text in n["text"] for n in webhook.notices) == 1


def test_a_missing_file_is_missed_although_the_desk_has_a_booking(space, daemon, officer):
    (space.data / f"requests/{TOMORROW}.csv").rename(space.data / "requests/2026-03-11.csv")
    space.plan()
    trip = {"origin": "HUB", "destination": "WEST", "passengers": 1}
    officer.press(officer.get(f"{TOMORROW}/bookings"), "Save the booking", **trip)
    assert daemon.run(daemon.night_before(TOMORROW)) == [False]
    space.write(f"requests/{TOMORROW}.csv", ROWS)
    daemon.watch()
    assert daemon.run(daemon.night_before(TOMORROW)) == [True]
    assert space.sql("SELECT flown FROM days WHERE day = ?", TOMORROW) == [(4,)]
