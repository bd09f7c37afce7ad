"""Sunrise and sunset, as the planner and the charts take them. The checker has its own."""

from bisect import bisect_left
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from math import copysign
from zoneinfo import ZoneInfo

from astral import Observer, refraction_at_zenith, sun

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.network import Airport

_SUN_RADIUS = 16 / 60
_HORIZON = -_SUN_RADIUS - refraction_at_zenith(90 + _SUN_RADIUS)
"""The true height in degrees of the sun's centre when its upper edge is just seen."""
_HALF_DAY = 12 * 3600
_LAST_LATITUDE = 89.8
"""Astral takes any place nearer a pole to lie here."""


@lru_cache(maxsize=4096)
def sun_times(airport: Airport, day: date, zone: str) -> tuple[float, float]:
    """Sunrise and sunset as minutes on the zone's clock, which can lie outside the day.

    In the polar night both are 0. One that the midnight sun leaves out is a day beyond that end.
    They are found from the sun's height, since astral's own `sunrise` and `sunset` raise the same
    error for an event near midnight UTC as for a day without one.
    """
    local = ZoneInfo(zone)
    by_the_clock = datetime.combine(day, time(12), local).astimezone(UTC)
    solar_day = (by_the_clock + timedelta(hours=airport.longitude / 15)).date()
    noon = sun.noon(Observer(0, airport.longitude), solar_day).astimezone(UTC)

    def is_dark(seconds: int) -> bool:
        return _height(airport, noon + timedelta(seconds=seconds)) < _HORIZON

    def edge(direction: int, without_one: int) -> float:
        if not is_dark(direction * _HALF_DAY):
            return without_one
        light = bisect_left(range(_HALF_DAY), True, key=lambda s: is_dark(direction * s)) - 1
        moment = (noon + timedelta(seconds=direction * light)).astimezone(local)
        return (moment.replace(tzinfo=None) - datetime.combine(day, time())) / timedelta(minutes=1)

    return (0, 0) if is_dark(0) else (edge(-1, -MINUTES_PER_DAY), edge(1, 2 * MINUTES_PER_DAY))


def _height(airport: Airport, moment: datetime) -> float:
    def at(latitude: float) -> float:
        observer = Observer(copysign(latitude, airport.latitude), airport.longitude)
        return sun.elevation(observer, moment, with_refraction=False)

    if (beyond := abs(airport.latitude) - _LAST_LATITUDE) <= 0:
        return at(abs(airport.latitude))
    return (1 + beyond) * at(_LAST_LATITUDE) - beyond * at(_LAST_LATITUDE - 1)
