"""Times of day in outages, closures and pinned routes."""

from datetime import datetime

import pytest

from tests.folders import FRIDAY, JUBA, SATURDAY, THURSDAY
from tests.inputs.books import Sheet, ods, xls, xlsx
from unhas_pipeline.domain.network import Outage, Shutdown
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder

DAYS = "aircraft,first_day,last_day\nA,"
TIMES = "aircraft,Start date,Start time,End date,End time\nA,"
ALL_DAY = "all day"


def out_of_service(space, content):
    """On Thursday, Friday and Saturday."""
    space.fill(settings=JUBA).write("outages.csv", content)
    folder = DataFolder(space.data)
    networks = [folder.network(day) for day in (THURSDAY, FRIDAY, SATURDAY)]
    assert folder.notes == []
    assert not any(network.grounded and network.outages for network in networks)
    return [ALL_DAY if n.grounded else [(o.begins, o.ends) for o in n.outages] for n in networks]


@pytest.mark.parametrize(
    ("text", "spans"),
    [
        (f"{DAYS}{THURSDAY} 11:00,{THURSDAY} 11:01", [[(660, 661)], [], []]),
        (f"{DAYS}{THURSDAY} 11:00,{THURSDAY}", [[(660, 1440)], [], []]),
        (f"{DAYS}16/04/2015 11h00,18 Apr 2015 2:30 pm", [[(660, 1440)], ALL_DAY, [(0, 870)]]),
        (f"{DAYS}{FRIDAY}T11:00,", [[], [(660, 1440)], ALL_DAY]),
        (f"{DAYS},{FRIDAY} 09:00", [ALL_DAY, [(0, 540)], []]),
        (f"{DAYS}{THURSDAY} 00:00:00,{FRIDAY} 00:00:00", [ALL_DAY, ALL_DAY, []]),
        (f"{DAYS}{THURSDAY},{THURSDAY} 23:59", [ALL_DAY, [], []]),
        (f"{DAYS}{THURSDAY} 24:00,{FRIDAY} 24:00", [[], ALL_DAY, []]),
        (f"{DAYS}{THURSDAY} 22:00Z,{FRIDAY} 21:00Z", [[], [(60, 1440)], []]),
        (f"{TIMES}{THURSDAY},11:00,{FRIDAY},0900", [[(660, 1440)], [(0, 540)], []]),
        (f"{TIMES}{THURSDAY},,{THURSDAY},00:00", [ALL_DAY, [], []]),
        (f"aircraft,from (UTC),to (UTC)\nA,{THURSDAY} 08:00,{THURSDAY}", [[(660, 1440)], [], []]),
        (f"aircraft,Start time,End time\nA,{FRIDAY} 08:00,{FRIDAY} 09:00", [[], [(480, 540)], []]),
    ],
)
def test_an_outage_with_times(space, text, spans):
    assert out_of_service(space, text) == spans


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_a_spreadsheets_midnight_is_no_time(space, book):
    begins = datetime(2015, 4, 16, 11, 20) if book is not ods else f"{THURSDAY} 11:20"
    rows = [["aircraft", "from", "to"], ["A", begins, FRIDAY]]
    assert out_of_service(space, book(Sheet(rows))) == [[(680, 1440)], ALL_DAY, []]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (f"{DAYS}{THURSDAY} 11:00,{THURSDAY} 11:00", "ends at 11:00, which is not after it begins"),
        (f"{DAYS}{FRIDAY} 11:00,{THURSDAY} 12:00", "last_day is before first_day"),
        (f"{DAYS}{THURSDAY} 25:00,", "first_day .* is not a time of day"),
        (f"{DAYS}{THURSDAY},14:00", "last_day '14:00' is not a date"),
        (f"{TIMES}{THURSDAY},11:00,,14:00", "has a last_time but no last_day"),
        (f"{TIMES}{THURSDAY} 10:00,11:00,,", "first_day and first_time disagree"),
    ],
)
def test_a_faulty_period(space, text, fault):
    with pytest.raises(InputError, match=f"outages.csv, row 2: {fault}"):
        out_of_service(space, text)


def test_parts_of_a_day_are_sorted_and_keep_their_types(space):
    late, early = f"{FRIDAY} 12:00,{FRIDAY}", f"{FRIDAY},{FRIDAY} 08:00"
    space.fill().write("outages.csv", f"aircraft,from,to\nB,{early}\nA,{late}\nA,{late}\n")
    space.write("closures.csv", f"airport,from,to,type\nWEST,{late},Test\nWEST,{early},\n")
    network = DataFolder(space.data).network(FRIDAY)
    assert network.outages == (Outage("A", 720, 1440), Outage("B", 0, 480))
    assert network.shutdowns == (
        Shutdown("WEST", 0, 480),
        Shutdown("WEST", 720, 1440, frozenset({"Test"})),
    )
    assert not network.closed_airports and not network.closed_to_types


def test_a_closed_leg_is_closed_all_day_and_says_so(space):
    space.fill().write("closed_legs.csv", f"origin,destination,first_day\nHUB,WEST,{FRIDAY} 12:00")
    folder = DataFolder(space.data)
    assert folder.network(FRIDAY).closed_legs == {("HUB", "WEST")}
    assert "has a time of day, which is not used" in folder.notes[0].cause


def pinned(space, route):
    space.fill(settings=JUBA).write(f"overrides/{THURSDAY}.toml", f"[routes]\nA = {route}\n")
    return DataFolder(space.data).overrides(THURSDAY, ())


@pytest.mark.parametrize(
    ("route", "departures"),
    [
        ('"HUB 08:00 WEST HUB"', {1: 480}),
        ('"Central - Old Westport (2:30 pm) - HUB"', {2: 870}),
        ('"HUB 05:00Z > WEST at 0801 > HUB"', {1: 480, 2: 481}),
        ('["HUB", 08:00:00, "WEST", "HUB"]', {1: 480}),
    ],
)
def test_a_pinned_route_with_times(space, route, departures):
    overrides = pinned(space, route)
    assert overrides.routes == {"A": ("HUB", "WEST", "HUB")}
    assert overrides.departures.get("A", {}) == departures


@pytest.mark.parametrize(
    ("route", "fault"),
    [
        ("08:00 HUB WEST HUB", "follows no airport that it leaves from"),
        ("HUB WEST HUB 12:00", "follows no airport that it leaves from"),
        ("HUB 08:00 09:00 WEST HUB", "time 09:00, which follows no airport"),
        ("HUB 08:00 WEST 08:00 HUB", "leaves at 08:00, which is not after 08:00"),
        ("HUB 28:00 WEST HUB", "has '28:00', which is not a time of day"),
    ],
)
def test_a_misplaced_time_in_a_route(space, route, fault):
    with pytest.raises(InputError, match=f"row 2: routes: .*{fault}"):
        pinned(space, f'"{route}"')


def test_an_override_of_a_booking_holds_for_its_parts(space):
    text = 'must_fly = ["HUB-WEST"]\n[[seats]]\nrequest = "EAST-WEST"\naircraft = "A"\n'
    space.fill(THURSDAY).write(f"overrides/{FRIDAY}.toml", text)
    folder = DataFolder(space.data)
    booked = folder.requests(THURSDAY)[1]
    parts = (booked.reduced_to(7, 0), booked.waiting_at("EAST").reduced_to(2, 0))
    overrides = folder.overrides(FRIDAY, parts)
    assert overrides.must_fly == {part.request_id for part in parts}
    assert [(pin.request_id, pin.passengers) for pin in overrides.seats] == [
        (parts[1].request_id, 2)
    ]
