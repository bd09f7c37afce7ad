"""No edit of a file changes a leg that has left.

A alone flies. Its first leg, HUB 06:00 WEST 07:00, is recorded as landed with ten on board.
"""

from datetime import timedelta

import pytest

from tests.folders import AIRPORTS, FLEET, FRIDAY, THURSDAY
from tests.publishing.disrupted_months import materialise
from tests.publishing.test_flying_day import CANCELLED, MOVED, TOTALS, legs
from unhas_pipeline.domain.clock import today
from unhas_pipeline.reports import day_files

pytestmark = pytest.mark.slow

BOOKED = "origin,destination,passengers,booking_reference,names\n"
ABOARD = """SELECT request_id, sum(passengers) FROM journeys
    WHERE day = ? AND aircraft = 'A' AND leg = 1 GROUP BY ALL ORDER BY ALL"""
LANDED = f"{THURSDAY},A,1,06:00,07:00\n"


@pytest.fixture(autouse=True)
def _without_files(monkeypatch):
    for writer in ("day_files", "papers"):
        monkeypatch.setattr(day_files, writer, lambda *_: {})


def begin(space, rows, moved=LANDED, settings=""):
    space.fill(THURSDAY, requests=BOOKED + rows)
    space.configure(f'select = "all"\neffort = 0.1\n{settings}')
    space.write("outages.csv", "aircraft,from,to\nB,,\n")
    materialise(space.pipeline(), THURSDAY)
    if moved:
        space.write("movements.csv", MOVED + moved)
        space.pipeline().record(THURSDAY)
    return space.sql(ABOARD, THURSDAY)


def rebook(space, rows):
    space.write(f"requests/{THURSDAY}.csv", BOOKED + rows)


AFTERWARDS = pytest.mark.parametrize("command", [(), (THURSDAY, "--from", "08:00")], ids=str)


@AFTERWARDS
@pytest.mark.parametrize("count", ["", 4])
def test_cancelling_the_rest_of_a_booking_spares_those_who_have_landed(space, command, count):
    aboard = begin(space, "HUB,WEST,14,K1\n", settings="max_legs = 2")
    space.write("cancellations.csv", f"{CANCELLED}{THURSDAY},K1,{count},cancelled\n")
    assert "off a leg" not in space.plan(*command)
    assert space.sql(TOTALS) == [(14, 0, 10, 0, 4)]
    assert space.sql(ABOARD, THURSDAY) == aboard


def test_a_cancellation_reaches_a_landed_leg_only_if_nobody_else_remains_and_warns(space):
    begin(space, "HUB,WEST,14,K1\n", settings="max_legs = 2")
    space.write("cancellations.csv", f"{CANCELLED}{THURSDAY},K1,6,cancelled\n")
    assert "takes 2 passengers off a leg that has left" in space.plan(THURSDAY, "--from", "08:00")
    assert space.sql(TOTALS) == [(14, 0, 8, 0, 6)]


@AFTERWARDS
def test_a_cancellation_after_a_diversion_leaves_the_leg_before_it(space, command):
    aboard = begin(space, "HUB,WEST,9,K1\n", f"{THURSDAY},A,1,06:00,07:30,EAST\n")
    space.write("cancellations.csv", f"{CANCELLED}{THURSDAY},K1,,cancelled\n")
    space.plan(*command)
    assert legs(space)[0] == "A HUB 06:00 EAST 9"
    assert space.sql(ABOARD, THURSDAY) == aboard
    assert space.sql(TOTALS) == [(9, 0, 0, 0, 9)]


@pytest.mark.parametrize(
    ("before", "after", "warning"),
    [
        ("HUB,WEST,1,SAMPLE-13,Ann Sampel", "HUB,WEST,1,SAMPLE-13,Ann Sample", ""),
        ("HUB,WEST,1,SAMPLE-13,Ann Sample", "HUB,WEST,1,SAMPLE-13,Ann Simple", ""),
        ("HUB,WEST,3,K1", "HUB,WEST,3,K7", "under a corrected reference"),
        ("HUB,WEST,3,K1", "HUB,WEST,3", "under a corrected reference"),
        ("HUB,WEST,3,K1", "HUB,WEST,2,K1", "stays booked with 3 passengers"),
        ("HUB,WEST,3,K1", "HUB,EAST,0,K2", "stays booked with 3 passengers"),
    ],
)
def test_a_corrected_booking_is_not_flown_again(space, before, after, warning):
    aboard, flights = begin(space, before), legs(space)
    rebook(space, after)
    said = space.plan(THURSDAY, "--keep")
    assert warning in said and bool(warning) == ("has left," in said or "had left with" in said)
    materialise(space.pipeline(keep=True, from_minute=490), THURSDAY)
    assert (space.sql(ABOARD, THURSDAY), legs(space)) == (aboard, flights)
    assert space.sql("SELECT spilled, flown = requested FROM days") == [(0, True)]
    assert space.sql("SELECT stale, inputs_changed FROM days") == [(False, False)]


def test_a_leg_that_left_by_the_clock_alone_is_a_fact_too(space):
    aboard = begin(space, "HUB,WEST,3,K1", moved="")
    space.plan(THURSDAY, "--from", "06:30")
    rebook(space, "HUB,WEST,1,K1")
    space.write("outages.csv", "aircraft,from,to\nB,,\nA,,\n")
    space.plan(THURSDAY, "--from", "06:40")
    assert (space.sql(ABOARD, THURSDAY), legs(space)) == (aboard, ["A HUB 06:00 WEST 3"])


@pytest.mark.parametrize("moved", ["", LANDED])
def test_an_airport_that_a_leg_has_used_is_named_when_it_goes(space, moved):
    aboard = begin(space, "HUB,WEST,3,K1", moved)
    space.write("airports.csv", AIRPORTS.replace("WEST", "OUEST"))
    rebook(space, "HUB,OUEST,3,K1")
    result = space.run("plan", THURSDAY, "--from", "07:00")
    assert result.code == 1 and "lacks WEST" in result.text and "KeyError" not in result.text
    assert space.sql(ABOARD, THURSDAY) == aboard


@pytest.mark.parametrize("flags", [("--keep",), ("--from", "05:00")], ids=str)
def test_an_airport_that_no_leg_has_used_yet_can_change_its_code(space, flags):
    begin(space, "HUB,WEST,3,K1", moved="")
    space.write("airports.csv", AIRPORTS.replace("WEST", "OUEST"))
    rebook(space, "HUB,OUEST,3,K1")
    space.plan(THURSDAY, *flags)
    assert legs(space)[0] == "A HUB 06:00 OUEST 3"


def test_an_aircraft_that_leaves_the_fleet_keeps_what_it_flew(space):
    aboard = begin(space, "HUB,WEST,3,K1\nWEST,HUB,2,K2", moved="")
    space.write("outages.csv", "aircraft,from,to\n")
    space.write("fleet.csv", FLEET.replace("A,Test,101,10,10,1000,1000,HUB,60\n", ""))
    space.plan(THURSDAY, "--from", "06:30")
    assert space.sql(ABOARD, THURSDAY) == aboard
    assert [leg[0] for leg in legs(space)] == ["A", "B", "B"]
    assert space.sql(TOTALS) == [(5, 0, 5, 0, 0)]


def test_planning_a_coming_day_from_a_time_makes_no_facts(space, clock):
    day = today() + timedelta(3)
    space.fill(day, requests=BOOKED + "HUB,WEST,3,K1").plan()
    assert "has not yet come" in space.plan(day, "--from", "12:00")
    space.write(f"requests/{day}.csv", BOOKED + "HUB,EAST,9,K2")
    assert "has begun" not in space.plan(day)
    assert legs(space, day)[0] == "A HUB 06:00 EAST 9"


def test_a_no_show_is_listed_as_one(space):
    begin(space, "HUB,WEST,9,K1\nHUB,WEST,1,K2")
    space.write("cancellations.csv", f"{CANCELLED}{THURSDAY},K2,,no-show\n")
    space.plan(THURSDAY, "--from", "08:00")
    assert [change.after for change in space.pipeline().published(THURSDAY).changes][-1:] == [
        "1 no-show"
    ]


def test_the_next_day_follows_from_the_facts(space):
    begin(space, "HUB,WEST,14,K1\n", settings="max_legs = 2")
    space.write(f"requests/{FRIDAY}.csv", BOOKED)
    rebook(space, "HUB,WEST,14,K9\n")
    space.plan(THURSDAY, "--from", "08:00")
    space.plan()
    assert space.sql(TOTALS) == [(14, 0, 10, 4, 0), (0, 4, 4, 0, 0)]


def test_a_recorded_leg_keeps_its_price_when_the_lease_is_edited(space):
    begin(space, "HUB,WEST,10,K1\n", moved=f"{THURSDAY},A,1,06:00,07:30\n")
    space.write("fleet.csv", FLEET.replace("101,10,", "101,12,"))
    space.plan(THURSDAY, "--from", "08:00")
    assert space.sql("SELECT round(cost) FROM flights ORDER BY leg") == [(1515,), (1200,)]
