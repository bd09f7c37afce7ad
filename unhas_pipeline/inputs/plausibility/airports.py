"""What is unlikely in the airports: their runways, their places, and the clock that they keep."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from statistics import median
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock, now
from unhas_pipeline.domain.network import Airport, great_circle_nm
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.tables.examples import is_example

_LONGEST_RUNWAY_M, _SHORTEST_RUNWAY_M = 5500, 5
_FAR_NM, _FAR_SPREADS = 500, 3
"""An airport is far out beyond both this distance and this multiple of the median one."""
_DEGREES_AN_HOUR = 15
_NEAR_MERIDIAN, _FAR_FROM_MERIDIAN = 10, 20
"""In degrees from the meridian of the time zone."""
_NOON, _MOST_MINUTES_OFF_NOON = 12 * 60, 120


def of_airports(folder: DataFolder) -> list[Fault]:
    """Runways of an unlikely length, and airports in an unlikely place."""
    path, rows = files.named(folder.path, "airports"), folder.airport_rows
    causes = [
        (airport, f"has a runway of {cause}")
        for airport in folder.airports
        if (cause := odd_runway(airport.runway_m, _LONGEST_RUNWAY_M))
    ]
    causes += _misplaced(folder.airports)
    if is_example((first := folder.airports[0]).code):
        causes.append((first, "is an example, so no plan is real until your own airports are here"))
    found = [Fault(path, rows[a.code], f"{a.code} {cause}") for a, cause in causes]
    if _all_swapped(_centre(folder.airports), zone := folder.settings.timezone):
        cause = f"the airports lie far from the time zone {zone}, but would fit it with latitude "
        found.append(Fault(path, None, f"{cause}and longitude swapped; check them and `timezone`"))
    return found


def odd_runway(metres: float, longest: float) -> str | None:
    """The length with the unit that it may be in, if it is unlikely in metres."""
    if metres > longest:
        return f"{metres:,.0f} m; if that is in feet, head the column runway_ft"
    if metres < _SHORTEST_RUNWAY_M and metres not in (0, 1):
        return f"{metres:g} m; if that is in kilometres, head the column runway_km"
    return None


def _centre(airports: Sequence[Airport]) -> Airport:
    latitude = median(airport.latitude for airport in airports)
    longitude = median(airport.longitude for airport in airports)
    return Airport("", "", latitude, longitude, runway_m=0, refuel=False)


def _misplaced(airports: Sequence[Airport]) -> Iterator[tuple[Airport, str]]:
    """Airports far out that one slip in their coordinates would explain, or very far out."""
    centre = _centre(airports)

    def away(airport: Airport) -> float:
        return great_circle_nm(airport, centre, Rules().earth_radius_km)

    far = max(_FAR_NM, _FAR_SPREADS * median(map(away, airports)))
    for a in (airport for airport in airports if away(airport) > far):
        slips = {
            "are latitude and longitude swapped": (a.longitude, a.latitude),
            "has the latitude the wrong sign": (-a.latitude, a.longitude),
            "has the longitude the wrong sign": (a.latitude, -a.longitude),
        }
        mended = {s: away(replace(a, latitude=y, longitude=x)) for s, (y, x) in slips.items()}
        slip = min(mended, key=mended.__getitem__)
        cause = f"is {away(a):,.0f} nm from the middle of the airports"
        if mended[slip] < min(far, away(a) / 2):
            yield a, f"{cause}; {slip}?"
        elif away(a) > _FAR_SPREADS * far or a.latitude == a.longitude == 0:
            yield a, f"{cause}; are its coordinates right?"


def _all_swapped(centre: Airport, zone: str) -> bool:
    """Whether the airports' latitude suits the zone's meridian, and their longitude does not."""
    offset = now(zone).utcoffset()
    meridian = _DEGREES_AN_HOUR * offset.total_seconds() / 3600 if offset else None
    return (
        meridian is not None
        and abs(centre.latitude - meridian) < _NEAR_MERIDIAN
        and abs(centre.longitude - meridian) > _FAR_FROM_MERIDIAN
    )


def of_clock(folder: DataFolder, day: date) -> list[Fault]:
    """Under the field rules, a time zone that puts the airports' daylight at odd hours."""
    if not folder.settings.rules.in_the_field:
        return []
    zone = folder.settings.timezone
    ahead = (
        ZoneInfo(zone).utcoffset(datetime.combine(day, time(12))) or timedelta()
    ).total_seconds()
    noon = median(
        (_NOON + ahead / 60 - 60 * airport.longitude / _DEGREES_AN_HOUR) % MINUTES_PER_DAY
        for airport in folder.airports
    )
    if abs(noon - _NOON) <= _MOST_MINUTES_OFF_NOON:
        return []
    cause = (
        f"at the airports the sun is highest at about {clock(round(noon))} in the time zone "
        f"{zone}, and daylight is reckoned by that clock; is `timezone` right?"
    )
    return [Fault(folder.settings_file, None, cause)]
