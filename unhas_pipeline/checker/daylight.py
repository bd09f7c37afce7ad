"""The minutes of a day in which the sun is up, by the checker's own astronomy.

The sun's place follows the low-precision formulas of the Astronomical Almanac, which are good to
about a hundredth of a degree.
"""

import math
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.network import Airport

_LOWEST_HORIZON, _HIGHEST_HORIZON = -50 / 60, -45 / 60
"""The sun's height in degrees as it rises. Almanacs differ within this: some twenty seconds."""
_EPOCH = 946_728_000
"""Noon UTC on 1 January 2000."""
_HALF_DAY = 720
_NO_NIGHT = 3 * _HALF_DAY
"""How far from the clock's noon daylight is taken to reach where the sun does not set."""


@lru_cache(maxsize=4096)
def sun_is_up(airport: Airport, day: date, zone: str, *, lenient: bool) -> Window:
    """The first and last light minute on the zone's clock, around the noon nearest to 12:00.

    A minute on the very edge counts only if `lenient`. In the polar night both are 0.
    """
    midnight = datetime.combine(day, time(), ZoneInfo(zone))
    horizon = _LOWEST_HORIZON if lenient else _HIGHEST_HORIZON

    def seen_at(minute: int) -> tuple[float, float]:
        return _sun(airport, (midnight + timedelta(minutes=minute)).timestamp())

    def last_light(light: int, dark: int) -> int | None:
        if seen_at(dark)[0] >= horizon:
            return None
        while abs(light - dark) > 1:
            between = (light + dark) // 2
            light, dark = (between, dark) if seen_at(between)[0] >= horizon else (light, between)
        return light

    utc_minute = (midnight + timedelta(hours=12)).timestamp() / 60
    noon = round(2 * _HALF_DAY - (utc_minute + 4 * airport.longitude) % (2 * _HALF_DAY))
    noon -= round(4 * seen_at(noon)[1])
    if seen_at(noon)[0] < horizon:
        return Window(0, 0)
    first, last = last_light(noon, noon - _HALF_DAY), last_light(noon, noon + _HALF_DAY)
    return Window(
        _HALF_DAY - _NO_NIGHT if first is None else first,
        _HALF_DAY + _NO_NIGHT if last is None else last,
    )


def _sun(airport: Airport, timestamp: float) -> tuple[float, float]:
    """Give the sun's height, and how far it is past the meridian, both in degrees."""
    days = (timestamp - _EPOCH) / 86_400
    anomaly = math.radians(357.528 + 0.9856003 * days)
    along = math.radians(
        280.460 + 0.9856474 * days + 1.915 * math.sin(anomaly) + 0.020 * math.sin(2 * anomaly)
    )
    tilt = math.radians(23.439 - 4e-7 * days)
    ascension = math.degrees(math.atan2(math.cos(tilt) * math.sin(along), math.cos(along)))
    declination = math.asin(math.sin(tilt) * math.sin(along))
    sidereal = 280.46061837 + 360.98564736629 * days + airport.longitude
    hour_angle = (sidereal - ascension + 180) % 360 - 180
    latitude = math.radians(airport.latitude)
    sine = math.sin(latitude) * math.sin(declination)
    sine += math.cos(latitude) * math.cos(declination) * math.cos(math.radians(hour_angle))
    return math.degrees(math.asin(max(-1.0, min(sine, 1.0)))), hour_angle
