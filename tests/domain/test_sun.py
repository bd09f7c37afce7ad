"""Sunrise and sunset, by the planner and by the checker, all over the earth."""

import math
from datetime import date, timedelta
from itertools import pairwise

import pytest

from tests.folders import FLEET, HEADER
from unhas_pipeline.checker.daylight import sun_is_up
from unhas_pipeline.domain.network import Airport
from unhas_pipeline.domain.sun import sun_times

YEAR = [date(2027, 1, 1) + timedelta(n) for n in range(365)]


def at(latitude, longitude, day, zone):
    return sun_times(Airport("X", "X", latitude, longitude, 0, False), day, zone)


def test_juba_follows_its_clock_which_went_back_an_hour_in_2021():
    assert at(4.88, 31.59, date(2015, 4, 13), "Africa/Juba")[0] == pytest.approx(408, abs=1)
    assert at(4.88, 31.59, date(2023, 4, 13), "Africa/Juba")[0] == pytest.approx(348, abs=1)


def test_a_zone_across_the_date_line_gets_its_own_day():
    rises, sets = at(-21.2, -175.2, date(2027, 3, 20), "Pacific/Tongatapu")
    assert 6 * 60 < rises < 7 * 60 and sets - rises == pytest.approx(727, abs=5)


def test_the_polar_night_has_no_daylight_and_the_midnight_sun_no_dark():
    assert at(78, 15, date(2027, 12, 21), "Arctic/Longyearbyen") == (0, 0)
    assert at(78, 15, date(2027, 6, 21), "Arctic/Longyearbyen") == (-1440, 2880)


def disagreements(latitude, longitude, zone, days):
    """The days on which the planner's daylight is not between the checker's two readings."""
    airport = Airport("X", "X", latitude, longitude, 0, False)
    for day in days:
        rises, sets = sun_times(airport, day, zone)
        narrow, wide = (sun_is_up(airport, day, zone, lenient=way) for way in (False, True))
        minutes = (narrow, (math.ceil(rises), math.floor(sets)), wide)
        spans = [range(first, last) for first, last in minutes]
        nested = all(not a or (b.start <= a.start and a.stop <= b.stop) for a, b in pairwise(spans))
        if not nested or (abs(latitude) < 60 and len(spans[2]) - len(spans[0]) > 4):
            yield latitude, longitude, day, minutes


@pytest.mark.parametrize("latitude", [-90, -78, -66.6, -45, -12, 0, 21.45, 52, 65.8, 69, 82, 90])
def test_planner_and_checker_agree_over_the_globe_and_the_year(latitude):
    for number, longitude in enumerate(range(-180, 181, 15)):
        for zone in (f"Etc/GMT{-round(longitude / 15):+d}", "UTC"):
            assert list(disagreements(latitude, longitude, zone, YEAR[number::25])) == []


@pytest.mark.parametrize(
    "place",
    [
        (21.45, 91.96, "Asia/Dhaka"),  # the sun rises at midnight UTC
        (14.58, -90.53, "America/Guatemala"),  # and here it sets then
        (43.8, 87.6, "Asia/Shanghai"),
        (1.99, -157.35, "Pacific/Kiritimati"),
        (-17.76, 177.44, "Pacific/Fiji"),
        (50.4, 30.45, "Europe/Kyiv"),
    ],
)
def test_no_day_of_the_year_stands_out(place):
    assert list(disagreements(*place, YEAR)) == []
    times = [at(*place[:2], day, place[2]) for day in YEAR]
    steps = [abs(a - b) for pair in pairwise(times) for a, b in zip(*pair, strict=True)]
    assert all(step < 3 or abs(step - 60) < 3 for step in steps)


def test_a_sunrise_at_midnight_utc_is_no_polar_day(space):
    airports = "code,latitude,longitude,runway_m,refuel\nHUB,21.45,91.96,2500,yes\n"
    space.fill(date(2027, 3, 17), requests=HEADER + "HUB,UP,3\n")
    space.write("airports.csv", airports + "UP,21.9,91.96,1500,no\n")
    space.write("fleet.csv", FLEET)
    space.write("settings.toml", 'timezone = "Asia/Dhaka"\nrules = "field"\neffort = 0.05')
    space.plan()
    [(first,)] = space.sql("SELECT min(departure) FROM flights")
    assert f"{first:%H:%M}" in ("06:00", "06:01")
