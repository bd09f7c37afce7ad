"""What is unlikely in the airports: their runways, their places, and the clock that they keep."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from statistics import median

from unhas_pipeline.domain.network import Airport, great_circle_nm
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.hub_zones import same_clock, zone_at
from unhas_pipeline.inputs.tables.examples import is_example

_LONGEST_RUNWAY_M, _SHORTEST_RUNWAY_M = 5500, 5
_FAR_NM, _FAR_SPREADS = 500, 3
"""An airport is far out beyond both this distance and this multiple of the median one."""


def of_airports(folder: DataFolder) -> list[Fault]:
    """Runways of an unlikely length, and airports in an unlikely place or cut off from the rest."""
    path, rows = files.named(folder.path, "airports"), folder.airport_rows
    causes = [
        (airport, f"has a runway of {cause}")
        for airport in folder.airports
        if (cause := odd_runway(airport.runway_m, _LONGEST_RUNWAY_M))
    ]
    causes += _misplaced(folder.airports)
    causes += _cut_off(folder.airports, folder.settings.turnaround_minutes)
    if is_example((first := folder.airports[0]).code):
        causes.append((first, "is an example, so no plan is real until your own airports are here"))
    return [Fault(path, rows[a.code], f"{a.code} {cause}") for a, cause in causes]


def odd_runway(metres: float, longest: float) -> str | None:
    """The length with the unit that it may be in, if it is unlikely in metres."""
    if metres > longest:
        return f"{metres:,.0f} m; if that is in feet, head the column runway_ft"
    if metres < _SHORTEST_RUNWAY_M and metres not in (0, 1):
        return f"{metres:g} m; if that is in kilometres, head the column runway_km"
    return None


def _cut_off(airports: Sequence[Airport], turnaround: int) -> Iterator[tuple[Airport, str]]:
    """Find airports with no time to turn round, and the first of each country without customs."""
    told = {"", *(airport.country for airport in airports if airport.customs)}
    for a in airports:
        most = a.max_ground_minutes
        if a.turnaround_minutes is None and most is not None and most < turnaround:
            cause = f"allows {most} minutes on the ground, but a turnaround takes {turnaround}"
            yield a, f"{cause}, so no flight can call there; give it its own turnaround_minutes"
        if a.country not in told:
            told.add(a.country)
            yield (
                a,
                f"lies in {a.country}, which has no customs, so no leg may leave it",
            )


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


def of_clock(folder: DataFolder, day: date) -> list[Fault]:
    """A time zone whose clock is that of no hub on a day, or a choice among the hubs' clocks."""
    places = {airport.code: airport for airport in folder.airports}
    hubs = [places[code] for code in sorted({lease.aircraft.hub for lease in folder.leases})]
    zones = {hub.code: zone_at(hub.latitude, hub.longitude) for hub in hubs}
    zone, where = folder.settings.timezone, ", ".join(f"{c} is in {z}" for c, z in zones.items())
    agree = [same_clock(zone, other, day) for other in zones.values()]
    if all(agree) or (any(agree) and folder.is_set("timezone")):
        return []
    if any(agree):
        cause = (
            f"the hubs keep different clocks ({where}). All times are by {zone}, as the fleet "
            "file's first aircraft is based there; set `timezone` to settle it"
        )
        return [Fault(folder.settings_file, None, cause)]
    cause = f"all times are by the clock of {zone}, but {where}; is `timezone` right"
    if all(
        abs(hub.longitude) <= 90 and same_clock(zone, zone_at(hub.longitude, hub.latitude), day)
        for hub in hubs
    ):
        cause += ", or are the airports' latitude and longitude swapped"
    return [Fault(folder.settings_file, None, f"{cause}?")]
