"""The time zones in which the hubs lie."""

from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from tzfpy import get_tz

from unhas_pipeline.inputs.tables.table import Table


def zone_at(latitude: float, longitude: float) -> str:
    """The name of the time zone at a place, on land or at sea."""
    return get_tz(longitude, latitude)


def same_clock(one: str, other: str, day: date) -> bool:
    """Whether two zones show the same time at noon on a day."""
    noon = datetime.combine(day, time(12))
    return ZoneInfo(one).utcoffset(noon) == ZoneInfo(other).utcoffset(noon)


def first_hub_zone(airports: Table, fleet: Table) -> str | None:
    """The zone at the first aircraft's hub, or None if a fault hides that hub or its place."""
    hub = fleet.rows[min(fleet.rows)]["hub"]
    faulty = {fault.row for fault in airports.faults}
    for number, row in airports.rows.items():
        if hub and row["code"] == hub and number not in faulty:
            return zone_at(row["latitude"], row["longitude"])
    return None
