"""A plan that is made or approved on its own day. Clocks are in UTC, and check-in takes an hour."""

import json
from datetime import UTC, date, datetime, time, timedelta

import pytest
import requests
from icalendar import Calendar

from tests.folders import FLEET, THURSDAY
from tests.web.desks import Officer, fill, served, text_of

DAY = date(2026, 3, 12)
BOOKED = "origin,destination,passengers,booking_reference,priority,pickup_from,pickup_until\n"
FOUR = BOOKED + "HUB,WEST,4,K1\n"
AT_TEN = BOOKED + "HUB,WEST,4,K1,,10:00,10:00\n"


@pytest.fixture
def it_is(clock):
    def move(hours_and_minutes, days_before=0):
        day = DAY - timedelta(days_before)
        clock.move_to(datetime.combine(day, time.fromisoformat(hours_and_minutes), UTC), tick=False)

    return move


def book(space, rows, settings="", day=DAY):
    fill(space, day, requests=rows, settings=f'rules = "thesis"\ntimezone = "UTC"\n{settings}')
    space.write("fleet.csv", "".join(FLEET.splitlines(keepends=True)[:2]))
    return space


def take_offs(space, day=DAY):
    """By booking: when its passengers leave, or why they wait."""
    planned = space.pipeline().published(day)
    plan, request = planned.outcome.plan, planned.problem.request
    firsts = ((p.request_id, plan.flight[p.legs[0]].departure) for p in plan.parties)
    fates = [(name, f"{at // 60:02}:{at % 60:02}") for name, at in firsts]
    fates += [(spill.request_id, spill.reason.value) for spill in plan.spillage]
    return {request[name].booking_reference: fate for name, fate in fates}


@pytest.mark.parametrize("method", ["tabu", "exact"])
@pytest.mark.parametrize(
    ("now", "fate"),
    [("05:00", "06:00"), ("05:01", "06:01"), ("14:00", "15:00"), ("14:01", "check-in is over")],
)
def test_a_first_plan_of_today_goes_by_the_clock(space, it_is, now, fate, method):
    it_is(now)
    book(space, FOUR).plan(DAY, "--method", method)
    assert take_offs(space) == {"K1": fate}


def test_no_leg_of_it_leaves_before_its_crew_can_be_told(space, it_is):
    it_is("10:00")
    book(space, BOOKED + "HUB,WEST,1,K1,evacuation\n").plan()
    assert take_offs(space) == {"K1": "10:30"}


def test_a_day_that_is_approved_just_after_its_take_off_has_begun(space, it_is):
    it_is("10:00")
    book(space, BOOKED + "HUB,WEST,1,K1,evacuation\n").plan(DAY, "--draft")
    it_is("10:46")
    assert "take-off time of UN101 has passed" in space.run("approve", DAY, "--by", "Ayen").text
    it_is("10:45")
    assert space.run("approve", DAY, "--by", "Ayen").code == 0
    it_is("12:00")
    assert "has begun, so its flights stand" in space.plan(DAY)


def test_a_long_check_in_counts_from_the_evening_before(space, it_is):
    it_is("19:00", days_before=1)
    book(space, FOUR, "check_in_minutes = 720").plan()
    assert take_offs(space) == {"K1": "07:00"}


def test_a_day_that_is_over_is_planned_whole(space, it_is):
    it_is("00:00", days_before=-1)
    book(space, FOUR).plan()
    assert take_offs(space) == {"K1": "06:00"}


@pytest.mark.parametrize("flags", [(), ("--keep",), ("--keep", "--cheapest"), ("--from", "08:00")])
@pytest.mark.parametrize(("now", "fate"), [("09:00", "10:00"), ("09:01", "check-in is over")])
def test_a_late_booking_misses_the_flight_that_the_others_keep(space, it_is, flags, now, fate):
    it_is("17:00", days_before=1)
    book(space, AT_TEN).plan()
    it_is(now)
    book(space, AT_TEN + "HUB,WEST,2,K2,,,10:00\n").plan(DAY, *flags)
    assert take_offs(space) == {"K1": "10:00", "K2": fate}


@pytest.mark.parametrize(("start", "fate"), [("07:00", "08:00"), ("07:01", "check-in is over")])
def test_whoever_waited_gets_a_freed_seat_only_in_time(space, start, fate):
    rows = BOOKED + "HUB,WEST,10,K1,high,08:00,08:00\nHUB,WEST,2,K2,,08:00,08:00\n"
    book(space, rows, day=THURSDAY).plan()
    book(space, rows.replace(",10,", ",8,"), day=THURSDAY).plan(THURSDAY, "--from", start)
    assert take_offs(space, THURSDAY) == {"K1": "08:00", "K2": fate}


def test_the_seats_of_no_shows_excuse_nobody_else(space):
    rows = BOOKED + "HUB,WEST,4,K1\nHUB,WEST,1,K2,,10:00,10:00\n"
    book(space, rows, day=THURSDAY)
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB 06:00 WEST HUB 10:00 WEST HUB"')
    space.plan()
    assert take_offs(space, THURSDAY) == {"K1": "06:00", "K2": "10:00"}
    book(space, rows.replace(",4,", ",5,"), day=THURSDAY).plan(THURSDAY, "--from", "09:01")
    assert take_offs(space, THURSDAY) == {"K1": "check-in is over", "K2": "10:00"}


@pytest.mark.parametrize("is_published", [False, True])
@pytest.mark.parametrize(("now", "seats"), [("09:00", 2), ("09:01", 0)])
def test_an_enquiry_for_today_keeps_the_rule(space, it_is, is_published, now, seats):
    it_is("17:00", days_before=1)
    book(space, FOUR, f"last_day = {DAY}")
    space.write(f"overrides/{DAY}.toml", '[routes]\nA = "HUB 10:00 WEST HUB"')
    if is_published:
        space.plan()
    it_is(now)
    answer = json.loads(space.run("ask", DAY, "HUB", "WEST", 2, "--book", "K2", "--json").text)
    assert (answer["seats"], answer["booked"]) == (seats, bool(seats))
    assert ("Check-in is over" in answer["why_not"]) == (not seats)


def test_a_draft_tells_nobody_and_is_not_published_long_after_its_check_in(space, it_is):
    it_is("17:00", days_before=1)
    book(space, FOUR).plan(DAY, "--draft")
    it_is("05:16")
    refused = space.run("approve", DAY, "--by", "Ayen")
    assert refused.code == 1
    assert "the check-in for UN101 is over" in refused.text
    space.plan(DAY, "--draft", "--keep")
    assert space.run("approve", DAY, "--by", "Ayen").code == 0
    assert take_offs(space) == {"K1": "06:16"}


def test_an_alternative_of_today_s_draft_can_be_taken_some_minutes_later(space, it_is):
    it_is("07:00")
    book(space, BOOKED + "HUB,WEST,9,K1\nHUB,EAST,1,K2\n").plan(DAY, "--draft")
    it_is("07:05")
    space.write(f"overrides/{DAY}.toml", 'select = "spill=1"')
    space.plan(DAY, "--keep")
    assert take_offs(space) == {"K1": "08:05", "K2": "chosen to save cost"}


def told(space, reference, day=DAY):
    """What a booking's notice says on its page and as an e-mail, and when its event starts."""
    with served(space) as url, requests.Session() as session:
        page, mail, calendar = (
            Officer(session, url).get(f"{day}/notice.{kind}?to={day}/HUB-WEST/{reference}")
            for kind in ("html", "eml", "ics")
        )
    [event] = Calendar.from_ical(calendar.content).walk("VEVENT")
    [line] = (line.strip() for line in mail.text.splitlines() if "Check in" in line)
    assert line in text_of(page)
    return line, f"{event.start:%H:%M}"


@pytest.mark.parametrize(
    ("now", "expected"),
    [("05:00", ("Check in by 05:00", "05:00")), ("05:15", ("Check in at once", "05:15"))],
)
def test_a_notice_names_no_time_that_passed_while_its_draft_waited(space, it_is, now, expected):
    it_is("17:00", days_before=1)
    book(space, FOUR).plan(DAY, "--draft")
    it_is(now)
    assert space.run("approve", DAY, "--by", "Ayen").code == 0
    assert told(space, "K1") == expected


def test_an_evacuee_is_told_to_come_at_once_and_the_others_keep_their_time(space):
    book(space, AT_TEN, day=THURSDAY).plan()
    book(space, AT_TEN + "HUB,WEST,1,K2,evacuation\n", day=THURSDAY)
    space.plan(THURSDAY, "--from", "09:30")
    assert told(space, "K1", THURSDAY) == ("Check in by 09:00", "09:00")
    assert told(space, "K2", THURSDAY) == ("Check in at once", "09:30")


def test_the_desk_shows_that_a_draft_has_missed_its_check_in_and_plans_it_again(space, it_is):
    it_is("05:00")
    book(space, FOUR).plan(DAY, "--draft")
    with served(space) as url, requests.Session() as session:
        officer = Officer(session, url)
        assert "is over" not in text_of(officer.get(DAY))
        it_is("08:00")
        assert "The check-in for UN101 is over." in text_of(officer.get(DAY))
        officer.post(DAY, "plan")
        officer.post(DAY, "approve")
    assert take_offs(space) == {"K1": "09:00"}
