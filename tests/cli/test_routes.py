"""`check`, `validate` and `plan` read a route alike, and agree on where an aircraft is."""

import pytest

from tests.folders import AIRPORTS, FRIDAY, HEADER, THURSDAY
from unhas_pipeline.inputs.folder import DataFolder

JUBA = 'timezone = "Africa/Juba"'
STRANDED = f"day,aircraft,leg,departure,cancelled\n{THURSDAY},A,2,,yes\n"


def give(space, route, day=THURSDAY):
    """The same route as an override and in a file to check."""
    space.write(f"overrides/{day}.toml", f'[routes]\nA = "{route}"\n')
    (space.path / "mine.csv").write_text(f'aircraft,route\nA,"{route}"\n', encoding="utf-8")
    return space.path / "mine.csv"


def verdicts(space, route, day=THURSDAY):
    commands = (("check", day, give(space, route, day)), ("validate",), ("plan", day))
    return [space.run(*command).code for command in commands]


@pytest.mark.parametrize(
    "route",
    [
        "HUB 08:00 WEST HUB",
        "Central at 8:00 am to Old Westport to HUB",
        "HUB (08:00) -> WEST -> HUB",
        "HUB 0500Z-WEST-HUB",
        "HUB (08:00 EAT), WEST, HUB",
        "HUB 06:00 (WAT) WEST HUB",
        "HUB @ 02:00 UTC-3 WEST HUB",
        "HUB 07:00 GMT+0200 WEST HUB",
    ],
)
def test_a_route_reads_the_same_in_a_file_to_check_and_in_the_overrides(space, route):
    path = give(space.fill(THURSDAY, settings=JUBA), route)
    folder = DataFolder(space.data)
    read = folder.routes(path, THURSDAY)
    assert read == folder.overrides(THURSDAY, ())
    assert (read.routes, read.departures) == ({"A": ("HUB", "WEST", "HUB")}, {"A": {1: 480}})


def test_check_keeps_a_take_off_even_when_it_improves(space):
    routes = give(space.fill(THURSDAY), "HUB 10:15 WEST 13:00 HUB")
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB 23:50 WEST HUB"\n')
    result = space.run("check", THURSDAY, routes, "--improve")
    assert result.code == 0, result.text
    seated, improved = result.text.split("Improved")
    assert all(time in plan for time in ("10:15", "13:00") for plan in (seated, improved))


@pytest.mark.parametrize(("back", "code"), [("10:00", 0), ("09:59", 1)])
def test_a_take_off_before_the_aircraft_is_ready_is_a_fault_to_all(space, back, code):
    space.fill(THURSDAY, settings="turnaround_minutes = 60")
    assert verdicts(space, f"HUB 08:00 WEST {back} HUB") == [code] * 3


def test_a_route_of_ones_own_may_land_off_the_timetable(space):
    header, hub, west, east = AIRPORTS.splitlines()
    space.fill(THURSDAY).write(
        "airports.csv", f"{header},open_weekdays\n{hub},\n{west},Mon\n{east},"
    )
    assert verdicts(space, "HUB WEST HUB") == [0, 0, 0]


@pytest.mark.parametrize(
    ("movements", "route", "code"),
    [(STRANDED, "WEST 08:00 HUB", 0), (STRANDED, "HUB WEST HUB", 1), ("", "WEST 08:00 HUB", 1)],
)
def test_all_start_an_aircraft_where_the_day_before_left_it(space, movements, route, code):
    space.fill(THURSDAY, FRIDAY, requests=HEADER + "HUB,WEST,9\n").plan(THURSDAY)
    if movements:
        space.write("movements.csv", movements)
    assert verdicts(space, route, FRIDAY) == [code] * 3
    assert space.run("validate").code == code


@pytest.mark.parametrize(("movements", "code"), [(STRANDED, 0), ("", 1)])
def test_without_a_plan_only_a_disruption_explains_a_start_elsewhere(space, movements, code):
    routes = give(space.fill(THURSDAY, FRIDAY), "WEST 08:00 HUB", FRIDAY)
    if movements:
        space.write("movements.csv", movements)
    assert space.run("validate").code == space.run("check", FRIDAY, routes).code == code


@pytest.mark.parametrize(("trip", "code"), [("HUB-EAST", 0), ("HUB-WEST", 1)])
def test_only_those_who_are_carried_over_can_be_named(space, trip, code):
    space.fill(THURSDAY).plan()
    space.write(f"requests/{FRIDAY}.csv", HEADER)
    space.write(f"overrides/{FRIDAY}.toml", f'must_fly = ["{trip}"]')
    assert space.run("validate").code == space.run("plan", FRIDAY).code == code


@pytest.mark.parametrize("is_real", [True, False])
def test_a_seat_may_be_on_a_flight_of_the_published_plan(space, is_real):
    space.fill(THURSDAY).plan()
    [(number,)] = space.sql("SELECT flight_number FROM flights WHERE leg = 1")
    flight = number if is_real else "UN999"
    seat = f'[[seats]]\nrequest = "HUB-WEST"\nflight = "{flight}"'
    space.write(f"overrides/{THURSDAY}.toml", seat)
    assert space.run("validate").code == space.run("plan", THURSDAY).code == (not is_real)


def test_validate_does_without_a_warehouse_that_cannot_be_read(space):
    space.fill(THURSDAY).warehouse.write_text("not a database")
    result = space.run("validate")
    assert result.code == 0 and "judged without the warehouse" in result.text
