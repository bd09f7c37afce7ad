"""Records, no-shows and downtimes at the desk, and what they do to the plan."""

from datetime import UTC, date, datetime

import pytest
from icalendar import Calendar

from tests.folders import FLEET, FRIDAY, MONDAY, THURSDAY
from tests.web.desks import BOOKED, TWO_AGENCIES, at_the_desk, changes, fill, text_of
from unhas_pipeline.inputs.folder import DataFolder

ONE_TRIP = BOOKED + "HUB,WEST,2,K1,WFP,Ayen Deng; Jo Lado\n"
LOADS = "SELECT flight_number, passengers FROM flights ORDER BY departure, flight_number"


@pytest.fixture
def officers(space, webhook):
    """UN101 flies from HUB at 06:00 to WEST at 07:00, and UN102 back."""
    fill(space, THURSDAY, FRIDAY, requests=ONE_TRIP, settings=webhook.setting).plan(THURSDAY)
    with at_the_desk(space, "Ayen", "Bol") as officers:
        yield officers


@pytest.fixture
def officer(officers):
    return officers[0]


def flight(officer, number, day=THURSDAY):
    return officer.get(f"{day}/flying/{number}")


def is_marked(space, officer):
    """Whether the day and all that is handed out of it say so. They must agree."""
    calendar = Calendar.from_ical(officer.get(f"{THURSDAY}/notice.ics?to=wfp").content)
    marks = {
        "Needs a new plan" in text_of(officer.get(THURSDAY)),
        "NEEDS A NEW PLAN" in officer.get(f"{THURSDAY}/notice.html?to=wfp").text,
        "NEEDS A NEW PLAN" in calendar.walk("VEVENT")[0]["description"],
        b"NEEDS A NEW PLAN" in space.files()[str(THURSDAY)]["crew.pdf"],
        space.sql("SELECT inputs_changed FROM days") == [(True,)],
    }
    assert len(marks) == 1
    return marks.pop()


def test_a_cancellation_marks_the_day_at_once_and_posts_an_alert(space, officer, webhook):
    page = officer.press(officer.booking("K1"), "Cancel these", name="Jo Lado")
    assert is_marked(space, officer)
    [notice] = webhook.awaited(1)
    assert (notice["event"], "Lado" in notice["text"]) == ("inputs_changed", False)
    officer.press(page, "Undo")
    assert not is_marked(space, officer)
    assert space.sql(LOADS)[0] == ("UN101", 2)


def test_a_diversion_is_named_and_the_least_change_takes_them_on(space, officer):
    officer.press(flight(officer, "UN101"), "Record the take-off")
    assert not is_marked(space, officer)
    page = officer.press(
        flight(officer, "UN101"), "Record the landing", arrival="07:30", destination="EAST"
    )
    assert "Flight UN101 went to EAST in place of WEST, with 2 passengers on board." in text_of(
        page
    )
    assert is_marked(space, officer)
    officer.press(page, "Update the plan")
    officer.post(THURSDAY, "approve")
    assert (is_marked(space, officer), space.sql("SELECT flown FROM days")) == (False, [(2,)])


def test_a_closure_ahead_of_an_aircraft_in_the_air_is_named(space, officer):
    officer.press(flight(officer, "UN101"), "Record the take-off")
    offer = officer.press(
        officer.get(f"{THURSDAY}/trouble"),
        "Close the strip",
        subject="WEST",
        time="06:30",
        until="09:00",
    )
    told = "UN101, with 2 passengers on board, is due at WEST at 07:00, which is closed from 06:30"
    assert told in text_of(offer) and told in text_of(officer.get(THURSDAY))
    assert is_marked(space, officer)


def test_two_officers_conflict_only_over_the_same_flight(space, officers):
    ayen, bol = officers
    pages = flight(ayen, "UN101"), flight(bol, "UN102"), flight(bol, "UN101")
    assert ayen.press(pages[0], "Record the landing").ok
    assert bol.press(pages[1], "Record the landing").ok
    refused = bol.press(pages[2], "Record the take-off", departure="06:05")
    assert (refused.status_code, "by Ayen: UN101 left at 06:00" in text_of(refused)) == (409, True)


def test_a_record_is_corrected_and_emptied_and_one_in_a_file_is_corrected(space, officer):
    def times():
        return space.sql(
            "SELECT strftime(COLUMNS(['departure', 'arrival']), '%H:%M') FROM flights ORDER BY 1"
        )[0]

    page = officer.press(
        flight(officer, "UN101"), "Record the landing", departure="06:05", arrival="07:10"
    )
    page = officer.press(page, "Save the record", departure="06:02", arrival="")
    assert times() == ("06:02", "07:02")
    officer.press(page, "Empty the record")
    assert times() == ("06:00", "07:00")
    space.write("movements.csv", f"day,aircraft,leg,departure\n{THURSDAY},A,1,06:20\n")
    officer.press(flight(officer, "UN101"), "Save the record", departure="06:10")
    assert times() == ("06:10", "07:10")


def test_a_flight_of_one_minute_is_questioned_first(space, officer):
    asked = officer.press(flight(officer, "UN101"), "Record the landing", arrival="06:01")
    assert ("would have taken 1 minute" in text_of(asked), changes(space)) == (True, [])
    assert "Stored: UN101 left at 06:00, landed at 06:01" in text_of(officer.press(asked, "Yes"))


@pytest.mark.parametrize(("departure", "status"), [("06:12", 200), ("06:13", 422)])
def test_so_is_a_time_in_the_future(space, clock, departure, status):
    fill(space, day := date(2026, 3, 12), requests=ONE_TRIP).plan()
    clock.move_to(datetime(2026, 3, 12, 6, 10, tzinfo=UTC))
    with at_the_desk(space) as officer:
        page = flight(officer, "UN101", day)
        assert officer.press(page, "Record the take-off", departure=departure).status_code == status


@pytest.mark.parametrize("is_planned_again", [False, True])
def test_a_no_show_comes_off_the_flight_that_is_named(space, is_planned_again):
    names = "; ".join(f"Guest {letter}" for letter in "ABCDEFGHIJKL")
    fill(space, requests=f"{BOOKED}HUB,WEST,12,K1,WFP,{names}\n")
    space.write("fleet.csv", "".join(FLEET.splitlines(keepends=True)[:2]))
    space.plan()
    before = space.sql(LOADS)
    with at_the_desk(space) as officer:
        officer.press(flight(officer, before[0][0]), "Record the landing")
        page = officer.press(flight(officer, before[2][0]), "Record the no-show", name="Guest L")
        if is_planned_again:
            space.plan(THURSDAY, "--from", "12:00")
            assert not any(
                word in space.files()[str(THURSDAY)]["crew.pdf"]
                for word in (b"Guest L", b"of these")
            )
        assert space.sql(LOADS) == [*before[:2], (before[2][0], before[2][1] - 1), before[3]]
        officer.press(page, "Remove the no-show")
    assert space.sql("SELECT cancelled FROM days") == [(0,)]


def test_a_no_show_on_a_later_leg_has_still_flown_the_first(space):
    fill(space, requests=BOOKED + "WEST,EAST,2,K1\n")
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB WEST HUB EAST HUB"\nB = ""')
    space.plan()
    numbers = [number for number, _ in space.sql(LOADS)]
    with at_the_desk(space) as officer:
        officer.press(flight(officer, numbers[2]), "Record the no-show", passengers=1)
    assert [load for _, load in space.sql(LOADS)] == [0, 2, 1, 0]
    space.plan(THURSDAY, "--from", "14:00")
    assert [load for _, load in space.sql(LOADS)] == [0, 2, 1, 0]
    assert space.sql("SELECT flown, spilled, cancelled FROM days") == [(1, 0, 1)]


def test_a_grounding_lasts_until_it_is_ended_whatever_was_recorded_since(space, officers):
    ayen, bol = officers
    ayen.press(ayen.get(f"{THURSDAY}/trouble"), "Ground the aircraft", subject="A", time="12:00")
    for number in ("UN101", "UN102"):
        bol.press(flight(bol, number), "Record the landing")
    space.plan(FRIDAY)
    assert space.sql("SELECT DISTINCT aircraft FROM flights WHERE day = ?", FRIDAY) == [("B",)]
    page = ayen.get("out-of-use")
    assert "Grounded A from Thu 16 Apr 12:00 until further notice" in text_of(page)
    assert "known already" in text_of(
        bol.press(page, "Ground the aircraft", subject="A", first_day=FRIDAY)
    )
    ayen.press(page, "Back in service", day=MONDAY)
    assert [DataFolder(space.data).network(day).grounded for day in (FRIDAY, MONDAY)] == [
        {"A"},
        set(),
    ]
    assert bol.press(page, "Save", last_day=FRIDAY).status_code == 409


def test_back_in_service_is_now_and_leaves_the_list(space, clock):
    fill(space, today := date(2026, 3, 11), requests=TWO_AGENCIES)
    with at_the_desk(space) as officer:
        page = officer.press(
            officer.get("out-of-use"), "Ground the aircraft", subject="A", time="08:00"
        )
        assert "No aircraft is grounded" in text_of(officer.press(page, "Back in service"))
    [outage] = DataFolder(space.data).network(today).outages
    assert (outage.begins, outage.ends) == (8 * 60, 12 * 60)


def test_a_grounding_without_a_time_begins_now_or_with_its_later_day(space, clock):
    fill(space, today := date(2026, 3, 11), tomorrow := date(2026, 3, 12), requests=TWO_AGENCIES)
    with at_the_desk(space) as officer:
        officer.press(officer.get("out-of-use"), "Ground the aircraft", subject="A")
        officer.press(
            officer.get("out-of-use"), "Ground the aircraft", subject="B", first_day=tomorrow
        )
    folder = DataFolder(space.data)
    assert [(o.aircraft, o.begins) for o in folder.network(today).outages] == [("A", 12 * 60)]
    assert folder.network(tomorrow).grounded == {"A", "B"}


def test_a_row_of_a_file_is_corrected_until_that_row_changes(space, officer):
    def limits():
        return [each.max_payload_kg for each in DataFolder(space.data).network(FRIDAY).strip_limits]

    space.write("strip_limits.csv", "airport,max_payload_kg\nEAST,900\n")
    page = officer.press(officer.get("out-of-use"), "Save", kg=700)
    assert limits() == [700]
    officer.press(page, "End the limit", day=FRIDAY)
    assert limits() == []
    space.write("strip_limits.csv", "airport,max_payload_kg\nEAST,800\n")
    assert limits() == [800]
