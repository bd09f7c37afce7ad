"""The flying day as it happens: the board, check-in, standby, a cancelled flight, and telling."""

import email
import email.policy
from datetime import UTC, date, datetime

import pytest
from icalendar import Calendar

from tests.folders import FLEET, FRIDAY, MONDAY, THURSDAY
from tests.web.desks import BOOKED, TWO_AGENCIES, at_the_desk, changes, fill, text_of

DAY = date(2026, 3, 12)
WITH_STATUS = BOOKED.strip() + ",status\n"
ROWS = WITH_STATUS + "HUB,WEST,8,K1,WFP,Ayen Deng; Jo Lado,\n"
ROWS += "HUB,WEST,3,K2,MSF,Mary Akol; Sam Tor; Ann Bol,Standby\nHUB,EAST,1,K3,MSF,Tom Gai,WL\n"
LOADS = "SELECT flight_number, strftime(departure, '%H:%M'), passengers FROM flights ORDER BY 2"


def at(clock, hour, minute):
    clock.move_to(datetime(2026, 3, 12, hour, minute, tzinfo=UTC), tick=False)


def crew(space, day=DAY):
    return " ".join(space.files()[str(day)]["crew.pdf"].decode().split())


@pytest.fixture
def officer(space, clock):
    """UN101 flies from HUB at 06:00 to WEST at 07:00 with two free seats, and UN102 back."""
    fill(space, DAY, requests=ROWS).plan()
    with at_the_desk(space) as officer:
        yield officer


def test_one_press_records_now_and_a_flight_is_overdue_after_a_quarter_of_an_hour(officer, clock):
    def board(hour, minute):
        at(clock, hour, minute)
        return officer.get(f"{DAY}/flying")

    assert "Overdue" not in text_of(board(6, 15))
    page = board(6, 16)
    assert "UN102 has taken off" not in text_of(page)
    assert "Overdue 06:00 UN101" in text_of(page)
    at(clock, 6, 20)
    officer.press(page, "UN101 has taken off now")
    assert "In the air 06:00 UN101" in text_of(board(7, 35))
    page = board(7, 36)
    assert "Left 06:20, was due 07:20" in text_of(page)
    page = officer.press(page, "UN101 has landed now")
    assert text_of(page).index("Leaves next") < text_of(page).index("Landed 07:36")


def test_passengers_are_checked_in_by_name_and_their_names_can_be_erased(space, officer, clock):
    at(clock, 5, 0)
    page = officer.press(officer.get(f"{DAY}/flying/UN101"), "Came", "Jo Lado")
    page = officer.press(page, "No-show", "Ayen Deng")
    assert "1 of 7 passengers checked in" in text_of(page)
    assert ", 7 passengers" in text_of(officer.get(f"{DAY}/flying"))
    assert "7 of 7 passengers checked in" in text_of(officer.press(page, "All of them came"))
    assert not any("Lado" in text for _, text in changes(space))
    assert space.run("forget", "--booking", "K1").code == 0
    assert b"Lado" not in (space.data / "desk/register.sqlite").read_bytes()


@pytest.mark.parametrize("is_uploaded", [False, True])
def test_standby_flies_only_if_checked_in_and_only_as_many_as_fit(space, clock, is_uploaded):
    fill(space, DAY, requests=BOOKED if is_uploaded else ROWS)
    with at_the_desk(space) as officer:
        if is_uploaded:
            officer.press(officer.upload(DAY, ROWS), "Take these")
        space.plan()
        before = space.sql(LOADS)
        assert before[0] == ("UN101", "06:00", 8)
        assert "only if checked in: 2 to WEST, K2 MSF" in crew(space) and "K3" not in crew(space)
        at(clock, 5, 50)
        page, everybody = officer.get(f"{DAY}/flying/UN101"), ["Mary Akol", "Sam Tor", "Ann Bol"]
        assert "Tom Gai" not in text_of(page)
        assert officer.press(page, "Check them in", name=everybody).status_code == 400
        for name in everybody[1:]:
            page = officer.press(page, "Check them in", name=name)
        assert "2 of 10 passengers checked in" in text_of(page) and "Mary" not in text_of(page)
    assert space.sql(LOADS) == [("UN101", "06:00", 10), before[1]]
    assert all(text in crew(space) for text in ("Sam Tor", "Ann Bol", "NEW LOAD, was 9"))
    if is_uploaded:
        space.run("forget", "--before", "2026-03-13")
        assert b"Akol" not in (space.data / "desk/register.sqlite").read_bytes()


def test_one_flight_is_cancelled_and_its_crew_is_told_where_the_passengers_went(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    with at_the_desk(space) as officer:
        preview = officer.press(officer.get(f"{THURSDAY}/flying/UN101"), "Show the day without")
        assert ("not stored yet" in text_of(preview), changes(space)) == (True, [])
        officer.press(preview, "Approve this plan")
    assert space.sql("FROM flights WHERE aircraft = 'A'") == []
    assert "This aircraft no longer flies" in crew(space, THURSDAY)


def test_the_flight_home_of_an_aircraft_that_has_left_is_not_offered_for_cancelling(officer, clock):
    assert "Cancel UN102" in text_of(officer.get(f"{DAY}/flying/UN102"))
    at(clock, 6, 1)
    assert "Cancel UN102" not in text_of(officer.get(f"{DAY}/flying/UN102"))


def test_the_crew_s_page_marks_each_kind_of_change(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\nHUB,EAST,1,K2\n")
    routes = '[routes]\nA = "{}"\nB = "{}"'
    space.write(f"overrides/{THURSDAY}.toml", routes.format("HUB 06:00 WEST EAST HUB", ""))
    space.plan()
    assert not any(word in crew(space, THURSDAY) for word in ("NEW", "MOVED", "TAKEN"))
    both = routes.format("HUB 07:00 EAST HUB", "HUB 06:20 WEST HUB")
    space.write(f"overrides/{THURSDAY}.toml", both)
    space.plan(THURSDAY, "--keep")
    [(east,)] = space.sql("SELECT flight_number FROM flights WHERE destination = 'EAST'")
    for text in (
        "UN101: TAKEN OVER from A; MOVED from 06:00; NEW LOAD, was 3 passengers",
        "UN101 is now flown by B.",
        f"UN102 is withdrawn. Its passengers are on {east}.",
        f"{east}: NEW flight",
    ):
        assert text in crew(space, THURSDAY)


def test_a_notice_lists_the_changes_since_the_version_that_was_last_given(space):
    fill(space).plan()
    with at_the_desk(space) as officer:
        page = officer.press(officer.get(f"{THURSDAY}/notices"), "Mark all 2", to=["wfp", "msf"])
        assert "Everybody has been told" in text_of(page)
        for count in (3, 4):
            rows = TWO_AGENCIES.replace("WEST,2", f"WEST,{count}")
            space.write(f"requests/{THURSDAY}.csv", rows)
            space.plan(THURSDAY, "--keep")
        page = officer.get(f"{THURSDAY}/notices")
        untold, _, told = text_of(page).partition("Told, with no change")
        assert ("WFP" in untold, "MSF" in untold, "MSF" in told) == (True, False, True)
        said = text_of(officer.get(f"{THURSDAY}/notice.html?to=wfp"))
        assert "was 2 on UN10" in said and "is now 4 on UN10" in said
        assert "Everybody has been told" in text_of(officer.press(page, "Mark as told"))


def test_a_download_is_named_after_its_organisation_and_its_calendar_is_whole(space):
    rows = BOOKED + "HUB,WEST,2,K1,Médecins/du Monde\n"
    fill(space, requests=rows, settings='desk_email = "desk@example.org"').plan()
    with at_the_desk(space) as officer:
        reply = officer.follow(officer.get(f"{THURSDAY}/notices"), "E-mail draft")
    assert f"{THURSDAY}-M%C3%A9decins-du-Monde.eml" in reply.headers["Content-Disposition"]
    [part] = email.message_from_bytes(reply.content, policy=email.policy.default).iter_attachments()
    assert (part.get_content_charset(), part.get_param("method")) == ("utf-8", "PUBLISH")
    calendar = Calendar.from_ical(part.get_content())
    organiser = calendar.walk("VEVENT")[0]["organizer"]
    assert (calendar["method"], organiser) == ("PUBLISH", "mailto:desk@example.org")


def test_days_are_approved_together_and_never_offered_out_of_order(space):
    fill(space, THURSDAY, FRIDAY, MONDAY).write("fleet.csv", FLEET)
    with at_the_desk(space) as officer:
        for day in (MONDAY, THURSDAY):
            officer.post(day, "plan")
        page = officer.get(f"{MONDAY}/approve")
        assert "Approve and publish" not in text_of(page)
        officer.press(officer.follow(page, "Go to Fri 17 Apr first"), "Plan the day")
        officer.post(MONDAY, "plan")
        officer.press(officer.get(f"{MONDAY}/approve"), "Approve and publish these 3 days")
    query = "SELECT day FROM plans WHERE approved_by = 'Ayen' ORDER BY 1"
    assert space.sql(query) == [(THURSDAY,), (FRIDAY,), (MONDAY,)]
