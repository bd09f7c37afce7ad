"""A zone in a cell or a heading is converted or objected to, and never dropped."""

from datetime import datetime

import pytest

from tests.folders import THURSDAY
from tests.inputs.found import found
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.folder import DataFolder

JUBA = 'timezone = "Africa/Juba"'
"""Three hours ahead of UTC in 2015, and two in 2026."""
HALF_PAST_NINE = datetime(2026, 12, 28, 9, 30)
IN_JUBA = Conventions(expected_day=HALF_PAST_NINE.date(), time_zone="Africa/Juba")


@pytest.fixture
def folder(space):
    return space.fill(THURSDAY, settings=JUBA)


@pytest.mark.parametrize(
    "cell",
    [
        "Mon Dec 28 2026 10:30:00 GMT+0300 (EAT)",
        "Mon Dec 28 2026 02:30:00 GMT-0500 (heure normale de l'Est)",
        "Mon Dec 28 10:30:00 EAT 2026",
        "Mon Dec 28 02:30:00 -0500 2026",
        "2026/12/28 1:00:00 PM GMT+5:30",
        "2026-12-28T10:30:00.123+03:00[Africa/Nairobi]",
        "2026-12-28T02:30:00.123456-05:00",
        "2026-12-28 02:30 America/Port-au-Prince",
        "2026-12-28 10:30 (East Africa Time)",
        "2026-12-28 10:30:00 +0300 EAT",
        "20261228T073000Z",
        "20261228T023000-0500",
        "10:30 UTC+3 28 Dec 2026",
        "28/12/2026 0730Z",
        "28 déc. 2026 10h30 UTC+3",
        "28/Dec/2026 09:30 local time",
        datetime.fromisoformat("2026-12-28T10:30+03:00"),
    ],
)
def test_a_timestamp_becomes_local(cell):
    assert moments.instant(cell, IN_JUBA) == HALF_PAST_NINE


@pytest.mark.parametrize(
    "cell",
    [
        *("10:30 (EAT)", "1030 GMT+0300", "10:30+03:00", "02:30 UTC-5", "10:30 Africa/Nairobi"),
        *("0930L", "Mon Dec 28 2026 10:30:00 GMT+0300 (EAT)"),
    ],
)
def test_a_time_of_day_becomes_local(cell):
    assert moments.time_of_day(cell, IN_JUBA) == 9 * 60 + 30


@pytest.mark.parametrize("read", [moments.instant, moments.stamp, moments.day, moments.time_of_day])
@pytest.mark.parametrize("zone", ["MSK", "(CEST)", "(Kenya)", "C", "UTC+25", "EAT +02:00"])
def test_another_zone_is_an_error(read, zone):
    with pytest.raises(ValueError, match="time zone"):
        read(f"Mon Dec 28 2026 10:30:00 {zone}", IN_JUBA)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Timestamp UTC", "07:30"),
        ("booked_at_utc", "07:30"),
        ("Timestamp (+03:00)", "10:30"),
        ("Timestamp (East Africa Time)", "10:30"),
        ("Timestamp (UTC)", "10:30 EAT"),
        ("Timestamp (UTC)", "09:30 LT"),
    ],
)
def test_a_heading_gives_the_zone_unless_the_cell_does(space, heading, cell):
    result = found(space, f"from,to,pax,{heading}\nHUB,WEST,1,2026-12-28 {cell}\n", settings=JUBA)
    assert (result.requests[0].booked_at, result.warnings) == (HALF_PAST_NINE, [])


def test_the_queue_goes_by_local_time_and_an_unknown_zone_comes_last(space):
    stamps = {"C": "08:00 MSK", "B": "09:00 GMT+0000 (UTC)", "A": "10:30 GMT+0300 (EAT)"}
    rows = "".join(f"HUB,WEST,1,{ref},Mon Dec 28 2026 {at}\n" for ref, at in stamps.items())
    result = found(space, "from,to,pax,ref,Timestamp\n" + rows, settings=JUBA)
    assert {r.booking_reference: r.sequence for r in result.requests} == {"A": 0, "B": 1, "C": 2}
    [warning] = result.warnings
    assert warning.startswith("2: booked_at") and "no clear time zone" in warning


def test_a_heading_with_an_unknown_zone_is_warned_of(space):
    result = found(space, "from,to,pax,pickup_from (Kenya time)\nHUB,WEST,1,09:00\n")
    assert result.requests[0].pickup.earliest == 9 * 60
    assert "pickup_from gives no known time zone" in result.warnings[0]


def test_a_word_in_the_heading_of_plain_dates_is_no_zone(space):
    result = found(space, f"from,to,pax,Date (out)\nHUB,WEST,1,{THURSDAY}\n")
    assert (result.pax, result.warnings) == ({"HUB-WEST": 1}, [])


@pytest.mark.parametrize(
    "table",
    [
        "aircraft,from,to\nA,Thu Apr 16 2015 08:00:00 GMT+0000 (UTC),",
        f"aircraft,from,to,start time\nA,{THURSDAY},,09:00 (WAT)",
        f"aircraft,from (UTC),to,start time\nA,{THURSDAY},,08:00",
    ],
)
def test_an_outage_begins_in_local_time(folder, table):
    folder.write("outages.csv", table)
    assert DataFolder(folder.data).outages[0][1].begins == 11 * 60


def test_a_movement_is_in_local_time(folder):
    rows = f"day,aircraft,leg,departure,arrival\n{THURSDAY},A,1,05:00 GMT+0000 (UTC),08:00+02:00"
    folder.write("movements.csv", rows)
    [movement] = DataFolder(folder.data).movements(THURSDAY)
    assert (movement.departure, movement.arrival) == (8 * 60, 9 * 60)
