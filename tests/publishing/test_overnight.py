"""A booking whose ends cannot be joined in a day makes two trips, with a night between them."""

import pytest

from tests.folders import FRIDAY, MONDAY, THURSDAY
from tests.web.desks import BOOKED, at_the_desk, fill, text_of

THROUGH = BOOKED + "WEST,EAST,2,K1,WFP,Ayen Deng; Jo Lado\n"
JOURNEYS = (
    "SELECT day, origin, destination, passengers FROM flights WHERE passengers > 0 ORDER BY 1"
)
BOTH = [(THURSDAY, "WEST", "HUB", 2), (FRIDAY, "HUB", "EAST", 2)]


def served_on(space, west, east, requests=THROUGH, settings=""):
    fill(space, THURSDAY, requests=requests, settings=settings)
    lines = (space.data / "airports.csv").read_text(encoding="utf-8").splitlines()
    ends = ("open_weekdays", "", west, east)
    space.write("airports.csv", "".join(f"{a},{b}\n" for a, b in zip(lines, ends, strict=True)))
    space.write(f"requests/{FRIDAY}.csv", BOOKED)
    return space


def test_ends_that_share_no_weekday_are_joined_over_a_night_at_the_hub(space):
    served_on(space, "Thu", "Fri").plan()
    assert space.sql(JOURNEYS) == BOTH
    assert space.sql("SELECT day, reason, waits_at FROM spillage") == [
        (THURSDAY, "night on the way", "HUB")
    ]
    first, second = (
        space.files()[str(day)]["itineraries.html"].decode() for day in (THURSDAY, FRIDAY)
    )
    assert "spending the night at Central" in first
    assert "Friday 17 April" in first
    assert "Jo Lado" in second


def test_so_are_ends_that_are_too_far_apart_for_a_day(space):
    """All three legs take 328 minutes, and those to EAST and back 200."""
    served_on(
        space, "", "", settings='rules = "field"\nmax_block_hours = 4\nmax_transfers = 0\n'
    ).plan()
    assert space.sql(JOURNEYS) == BOTH


@pytest.mark.parametrize(
    ("west", "east", "flown"),
    [
        ("Thu/Fri", "Fri", [(FRIDAY, "WEST", "EAST", 2)]),
        ("Thu", "Thu", [(THURSDAY, "WEST", "EAST", 2)]),
        ("Thu", "never", []),
    ],
)
def test_nobody_spends_a_night_needlessly(space, west, east, flown):
    served_on(space, west, east).plan()
    assert space.sql(JOURNEYS) == flown


def test_they_leave_on_the_last_day_that_brings_them_there_as_soon(space):
    served_on(space, "Thu/Fri", "Mon").write(f"requests/{MONDAY}.csv", BOOKED)
    space.plan()
    assert space.sql(JOURNEYS) == [(FRIDAY, "WEST", "HUB", 2), (MONDAY, "HUB", "EAST", 2)]


@pytest.mark.parametrize("reason", ["cancelled", "no-show"])
def test_only_those_who_made_the_first_trip_make_the_second(space, reason):
    served_on(space, "Thu", "Fri").plan(THURSDAY)
    space.write("cancellations.csv", f"day,request,passengers,reason\n{THURSDAY},K1,1,{reason}\n")
    space.plan()
    assert space.sql(JOURNEYS) == [(*flight[:3], 1) for flight in BOTH]


def test_cargo_goes_the_same_way_and_a_return_waits_for_both_trips(space):
    rows = f"origin,destination,passengers,cargo_kg,return_date\nWEST,EAST,2,50,{FRIDAY}\n"
    served_on(space, "Thu", "Fri", rows).plan()
    assert space.sql("SELECT day, origin FROM flights WHERE cargo_kg > 0 ORDER BY 1") == [
        flight[:2] for flight in BOTH
    ]
    assert space.sql(JOURNEYS) == BOTH


@pytest.mark.parametrize("again", [["--keep"], ["--from", "06:30"], ["--from", "17:00"]])
def test_planning_the_day_again_keeps_the_first_trip(space, again):
    served_on(space, "Thu", "Fri").plan(THURSDAY)
    space.plan(THURSDAY, *again)
    space.plan()
    assert space.sql(JOURNEYS) == BOTH


def test_the_desk_shows_both_trips_and_cancels_them_together(space):
    served_on(space, "Thu", "Fri").plan()
    assert "two trips, with a night at HUB" in space.run("ask", THURSDAY, "WEST", "EAST", 1).text
    with at_the_desk(space) as officer:
        page = officer.booking("K1")
        assert "Thu 16 Apr, first trip: 2 on flight" in text_of(page)
        assert "Fri 17 Apr, second trip: 2 on flight" in text_of(page)
        officer.press(page, "Cancel the whole")
    space.plan(THURSDAY, "--keep")
    space.plan()
    assert space.sql(JOURNEYS) == []
