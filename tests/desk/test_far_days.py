"""Days that are far off, over or outside the chain. Today is Wednesday 11 March 2026."""

from datetime import date, timedelta

import pytest
import requests

from tests.folders import THURSDAY
from tests.web.desks import Officer, changes, fill, served, text_of

TODAY = date(2026, 3, 11)
BOOKED_DAY = TODAY + timedelta(1)
LAST = BOOKED_DAY + timedelta(731)
pytestmark = pytest.mark.usefixtures("clock")


def ask(space, day):
    return space.run("ask", day, "HUB", "WEST", 2)


def test_seats_are_promised_as_far_ahead_as_a_booking_may_lie(space):
    fill(space, BOOKED_DAY, settings="rest_weekdays = []")
    assert f"2 of 2 seats can be promised on {LAST}" in ask(space, LAST).text
    refused = ask(space, LAST + timedelta(1))
    assert (refused.code, "is over 731 days from today" in refused.text) == (1, True)


def test_a_day_that_is_over_is_refused(space):
    fill(space, TODAY - timedelta(1), TODAY)
    refused = ask(space, TODAY - timedelta(1))
    assert (refused.code, "is over, so it has no seats" in refused.text) == (1, True)
    assert "2 of 2 seats" in ask(space, TODAY).text


@pytest.mark.parametrize(("days_ago", "code"), [(14, 1), (15, 0)])
def test_a_folder_of_long_ago_may_be_asked_of_its_own_days(space, days_ago, code):
    day = TODAY - timedelta(days_ago)
    assert ask(fill(space, day), day).code == code


@pytest.mark.parametrize(
    "command",
    [
        "plan",
        "plan --draft",
        f"plan {THURSDAY}",
        "what-if --without A",
        f"what-if {THURSDAY} --close WEST",
    ],
)
def test_other_commands_refuse_a_far_day(space, command):
    refused = fill(space, THURSDAY).run(*command.split(), "2199-01-07")
    assert (refused.code, "2199-01-07 is over 50 years ahead" in refused.text) == (1, True)


def test_the_desk_takes_no_enquiry_booking_or_plan_for_a_far_day(space):
    trip = {"origin": "HUB", "destination": "WEST", "passengers": "2"}
    with served(fill(space, BOOKED_DAY)) as url, requests.Session() as session:
        officer, day = Officer(session, url), "2999-01-07"
        replies = (
            officer.ended(session.post(f"{url}/desk/seats", {"day": day, **trip}, timeout=60)),
            officer.post(day, "bookings", **trip),
            officer.post(day, "plan"),
        )
    assert all("is over 50 years ahead. Is the year right?" in text_of(each) for each in replies)
    assert changes(space) == []
