"""The rows on standby, less those who have been checked in from there."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date

from unhas_pipeline.domain.check_in import Standby
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.inputs.bookings.journeys import without
from unhas_pipeline.inputs.bookings.listings import Row, booking_of
from unhas_pipeline.inputs.bookings.references import may_hold_name, telling
from unhas_pipeline.register.things import Contents, Kind


def still_on_standby(
    day: date, rows: Iterable[Row], register: Contents
) -> Iterator[tuple[str, Standby, Row]]:
    """Give each standby row with a key that has no name in it, and the names of those who
    remain.
    """
    told, alike = register[Kind.CHECK_IN].on(day).values(), Counter[str]()
    for row in rows:
        alike[trip := digest_of((booking_of(day, row), row["origin"], row["destination"]))] += 1
        key = f"{trip}-{alike[trip]}"
        gone = [value for value in told if value.get("standby") == key]
        count = (row["passengers"] or 1) - sum(value["seats"] for value in gone)
        names = without(row.get("names") or (), [name for value in gone for name in value["names"]])
        if count > 0:
            standby = Standby(row["origin"], row["destination"], count, _label(row))
            yield key, standby, row | {"names": names[:count]}


def _label(row: Row) -> str:
    reference = row["booking_reference"] or ""
    reference *= not (may_hold_name(reference) or telling([row]))
    return " ".join(filter(None, (reference, row["organisation"])))
