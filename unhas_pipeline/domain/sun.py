"""Sunrise and sunset."""

from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache
from zoneinfo import ZoneInfo

from astral import Observer, sun

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.network import Airport


@lru_cache(maxsize=4096)
def sun_times(airport: Airport, day: date, zone: str) -> tuple[float, float]:
    """Sunrise and sunset as minutes on the zone's clock, which can lie outside the day.

    In the polar night both are 0, and under the midnight sun they are a day beyond its ends.
    """
    observer, local = Observer(airport.latitude, airport.longitude), ZoneInfo(zone)
    solar = timezone(timedelta(hours=airport.longitude / 15))
    noon = datetime.combine(day, time(12), local).astimezone(solar)
    midnight = datetime.combine(day, time())
    try:
        rises, sets = (event(observer, noon.date(), solar) for event in (sun.sunrise, sun.sunset))
    except ValueError:
        is_light = sun.elevation(observer, noon.replace(hour=12, minute=0)) > 0
        return (-MINUTES_PER_DAY, 2 * MINUTES_PER_DAY) if is_light else (0, 0)

    def on_the_clock(moment: datetime) -> float:
        return (moment.astimezone(local).replace(tzinfo=None) - midnight) / timedelta(minutes=1)

    return on_the_clock(rises), on_the_clock(sets)
