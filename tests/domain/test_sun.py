"""Sunrise and sunset in Juba, and at the ends of the earth."""

from datetime import date

import pytest

from unhas_pipeline.domain.network import Airport
from unhas_pipeline.domain.sun import sun_times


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
