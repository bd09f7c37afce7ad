"""Values that can be read and planned with, but are unlikely to be what was meant."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from statistics import median
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft, Airport, great_circle_nm
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.field_columns import (
    USUAL_FLOW,
    USUAL_LOAD,
    USUAL_OVERHEAD,
    USUAL_RESERVE,
)
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network import USUAL_KNOTS, USUAL_MILES, Lease
from unhas_pipeline.inputs.periods import Period
from unhas_pipeline.inputs.tables.examples import is_example
from unhas_pipeline.inputs.tables.prices import USUAL_PER_HOUR, USUAL_PER_MILE

LONGEST_RUNWAY_M, LONGEST_TAKE_OFF_M, SHORTEST_RUNWAY_M = 5500, 4000, 5
FAR_AHEAD_DAYS, LONG_PAST_DAYS = 330, 5 * 365
"""A date in the wrong year is at least this far ahead; old rows are often kept for years."""
_HARD_CURRENCIES = ("", "usd", "eur", "gbp", "chf")
_FAR_NM, _FAR_SPREADS = 500, 3
"""An airport is far out beyond both this distance and this multiple of the median one."""
_DEGREES_AN_HOUR = 15
_NOON, _MOST_MINUTES_OFF_NOON = 12 * 60, 120
_MOST_KG_A_SEAT, _FEWEST_SEATS = 250, 9
"""A payload in pounds often exceeds this. An aircraft with fewer seats may be a freighter."""


def of_airports(folder: DataFolder) -> list[Fault]:
    """Runways of an unlikely length, and airports in an unlikely place."""
    path, rows = files.named(folder.path, "airports"), folder.airport_rows
    causes = [
        (airport, f"has a runway of {cause}")
        for airport in folder.airports
        if (cause := _odd_runway(airport.runway_m, LONGEST_RUNWAY_M))
    ]
    causes += _misplaced(folder.airports)
    if is_example((first := folder.airports[0]).code):
        causes.append((first, "is an example, so no plan is real until your own airports are here"))
    doubts = [Fault(path, rows[a.code], f"{a.code} {cause}") for a, cause in causes]
    if _all_swapped(_centre(folder.airports), zone := folder.settings.timezone):
        cause = f"the airports lie far from the time zone {zone}, but would fit it with latitude "
        doubts.append(Fault(path, None, f"{cause}and longitude swapped; check them and `timezone`"))
    return doubts


def _odd_runway(metres: float, longest: float) -> str | None:
    if metres > longest:
        return f"{metres:,.0f} m; if that is in feet, head the column runway_ft"
    if metres < SHORTEST_RUNWAY_M and metres not in (0, 1):
        return f"{metres:g} m; if that is in kilometres, head the column runway_km"
    return None


def _centre(airports: Sequence[Airport]) -> Airport:
    latitude = median(airport.latitude for airport in airports)
    return Airport("", "", latitude, median(airport.longitude for airport in airports), 0, False)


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
    offset = datetime.now(ZoneInfo(zone)).utcoffset()
    meridian = _DEGREES_AN_HOUR * offset.total_seconds() / 3600 if offset else None
    return (
        meridian is not None
        and abs(centre.latitude - meridian) < 10
        and abs(centre.longitude - meridian) > 20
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


def of_payloads(
    folder: DataFolder, requests: Sequence[Request], day: date | None = None
) -> list[Fault]:
    """Where weight counts, a note on the aircraft that have no limit to it."""
    if not (folder.settings.rules.in_the_field or any(request.pieces for request in requests)):
        return []
    fleet = (lease.aircraft for lease in folder.leases if day is None or day in lease.period)
    names = [a.name for a in fleet if a.payload_kg is None and a.useful_load_kg is None]
    cause = f"without payload_kg or useful_load_kg, any weight may go on {', '.join(names)}"
    return [Fault(files.named(folder.path, "fleet"), None, cause, harmless=True)] if names else []


def of_parties(folder: DataFolder, requests: Sequence[Request]) -> list[Fault]:
    """Bookings that are to stay together, and fit no aircraft of the fleet."""
    seats = max((lease.aircraft.seats for lease in folder.leases), default=0)
    return [
        Fault(
            folder.request_file(request.requested_day) or folder.path,
            None,
            f"{request.request_id} has {request.passengers} passengers together, "
            f"and no aircraft has more than {seats} seats",
            request.requested_day,
        )
        for request in requests
        if request.together and request.passengers > seats
    ]


def of_fleet(folder: DataFolder, day: date | None = None) -> list[Fault]:
    """Unlikely figures and unfit hubs, of the aircraft of one day or else of all."""
    path, airports = files.named(folder.path, "fleet"), {a.code: a for a in folder.airports}
    leases = [lease for lease in folder.leases if day is None or day in lease.period]
    doubts = [
        Fault(path, lease.period.row, f"{lease.aircraft.name} {cause}")
        for lease in leases
        for cause in (
            *_odd_figures(lease, airports[lease.aircraft.hub]),
            *_odd_limits(lease.aircraft, folder.settings.rules),
        )
    ]
    path = files.named(folder.path, "airports")
    for code in sorted({lease.aircraft.hub for lease in leases}):
        if not airports[code].refuel:
            cause = "is not marked refuel, but a hub counts as having fuel for its own aircraft"
            doubts.append(Fault(path, folder.airport_rows[code], f"{code} {cause}"))
    return doubts


def _odd_figures(lease: Lease, hub: Airport) -> Iterator[str]:
    plane = lease.aircraft
    if is_example(plane.name) and not is_example(hub.code):
        yield "has the example's name, but is planned with; rename it, or list your own aircraft"
    if hub.runway_m < plane.runway_m:
        yield (
            f"cannot fly at all: it needs a runway of {plane.runway_m:,.0f} m, "
            f"and its hub {hub.code} has {hub.runway_m:,.0f} m"
        )
    if cause := _odd_runway(plane.runway_m, LONGEST_TAKE_OFF_M):
        yield f"needs a runway of {cause}"
    figures: list[tuple[str, float, tuple[float, float], str]] = [
        ("speed_kt", plane.speed_kt, USUAL_KNOTS, "knots"),
        ("range_nm", plane.range_nm, USUAL_MILES, "nautical miles"),
        ("overhead_minutes", plane.overhead_minutes, USUAL_OVERHEAD, "minutes"),
        ("reserve_minutes", plane.reserve_minutes, USUAL_RESERVE, "minutes"),
        ("payload_kg", plane.payload_kg or 0, USUAL_LOAD, "kilograms"),
        ("useful_load_kg", plane.useful_load_kg or 0, USUAL_LOAD, "kilograms"),
        ("fuel_kg_per_hour", plane.fuel_kg_per_hour or 0, USUAL_FLOW, "kilograms an hour"),
    ]
    if lease.currency in _HARD_CURRENCIES:
        figures += [
            ("cost_per_nm", plane.cost_per_nm, USUAL_PER_MILE, "money for a nautical mile"),
            ("extra_hour_rate", plane.extra_hour_rate or 0, USUAL_PER_HOUR, "money an hour"),
            ("fuel_cost_per_hour", plane.fuel_cost_per_hour, USUAL_PER_HOUR, "money an hour"),
        ]
    for name, value, (least, most), unit in figures:
        if value and not least <= value <= most:
            yield (
                f"has {name} {value:,g}, outside the usual {least:,} to {most:,}; "
                f"if it is not in {unit}, give its unit in the heading"
            )


def _odd_limits(plane: Aircraft, rules: Rules) -> Iterator[str]:
    """Figures of the field rules that do not go well together."""
    payload, useful = plane.payload_kg, plane.useful_load_kg
    if payload and useful and payload > useful:
        yield "has payload_kg above useful_load_kg, which is payload and fuel; are they swapped?"
    if payload and payload > _MOST_KG_A_SEAT * plane.seats and plane.seats >= _FEWEST_SEATS:
        yield f"has {payload / plane.seats:,.0f} kg of payload for each seat; is it in kilograms?"
    if not rules.in_the_field:
        return
    if plane.fuel_kg_per_hour and not useful:
        yield "has fuel_kg_per_hour, which limits nothing without useful_load_kg"
    endurance = 60 * plane.range_nm / plane.speed_kt
    if plane.reserve_minutes + plane.overhead_minutes >= endurance:
        yield (
            f"cannot fly at all: its range lasts {endurance:.0f} minutes, "
            "which reserve_minutes and overhead_minutes use up"
        )


def of_dates(folder: DataFolder) -> list[Fault]:
    """Dates so far from every request that their year is probably mistyped."""
    if not (days := folder.request_days):
        return []
    periods: dict[str, Iterable[Period]] = {
        "outages": (period for _, period in folder.outages),
        "closures": (closure.period for closure in folder.closures),
        "closed_legs": (period for _, period in folder.closed_legs),
        "fleet": (replace(lease.period, last=date.max) for lease in folder.leases),
        "actual_hours": (Period(day, day) for day in sorted({d for d, _ in folder.actual_hours})),
    }
    return [
        Fault(files.named(folder.path, stem), period.row, f"{cause}; is the year right?")
        for stem, found in periods.items()
        for period in found
        if (cause := _far_off(period, days[0], days[-1]))
    ]


def _far_off(period: Period, first: date, last: date) -> str | None:
    for_good = (period.last.month, period.last.day) == (12, 31)
    if (period.first - last).days > FAR_AHEAD_DAYS:
        return f"{period.first} is long after the last requests, of {last}"
    if (period.last - last).days > LONG_PAST_DAYS and not for_good:
        return f"{period.last} is long after the last requests, of {last}"
    if (first - period.last).days > LONG_PAST_DAYS:
        return f"{period.last} is long before the first requests, of {first}"
    return None


def of_days(folder: DataFolder, first_published: date | None = None) -> list[Fault]:
    """Requests and overrides of days that are never planned."""
    settings, doubts = folder.settings, []
    for day, paths in folder.override_files.items():
        if folder.is_rest_day(day):
            doubts.append(Fault(paths[0], None, f"is not used, as {day} is a rest day", day))
    chain = Period(settings.first_day or first_published or date.min, settings.last_day or date.max)
    early = [day for day in folder.request_days if day < chain.first]
    late = [day for day in folder.request_days if day > chain.last]
    start = "first_day" if settings.first_day else "the first published day"
    for days, where, chosen in (
        (early, f"before {start}, {chain.first}", bool(settings.first_day)),
        (late, f"after last_day, {chain.last}", True),
    ):
        if days:
            span = " to ".join(map(str, dict.fromkeys((days[0], days[-1]))))
            cause = f"the requests of {span} are not planned, as they lie {where}"
            doubts.append(Fault(folder.settings_file, None, cause, harmless=chosen))
    return doubts
