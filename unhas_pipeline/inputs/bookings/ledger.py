"""Each trip as it stands: what the export lists, with the desk's changes on top."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from functools import cache, cached_property
from itertools import count

from unhas_pipeline.domain.garbage import remembered
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.matching import Matcher, Settled
from unhas_pipeline.inputs.bookings.merging import plain_id
from unhas_pipeline.inputs.bookings.sources import BookedTrip, Sources, booking_in
from unhas_pipeline.inputs.faults import DESK, Fault
from unhas_pipeline.register.things import Value


class Ledger:
    """Every trip of the export, with the desk's changes on top.

    It refuses no day: one whose export has a fault has just the trips that the desk knows.
    """

    def __init__(self, sources: Sources, stored: Mapping[str, Value]) -> None:
        self.sources, self.stored = sources, stored
        self.settled = cache(Matcher(sources, stored).settled)

    @cached_property
    def _index(self) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        """The keys of the stored trips by each day that they speak of, and by booking."""
        by_day, by_booking = defaultdict(list), defaultdict(list)
        for key, value in self.stored.items():
            for day in days_in(key, value):
                by_day[day].append(key)
            by_booking[booking_in(key)].append(key)
        return dict(by_day), dict(by_booking)

    @cached_property
    def desk_days(self) -> set[date]:
        """The days to which the desk has added a trip, or moved one."""
        return {
            date.fromisoformat(value.get("day") or key[:10])
            for key, value in self.stored.items()
            if "day" in value or "_export" not in value
        }

    def has_desk_trips(self, day: date) -> bool:
        """Whether a day has a trip that only the desk has put there."""
        return day in self.desk_days and any(t.request.source == "desk" for t in self.on(day))

    def keys_of(self, booking: str) -> list[str]:
        """The keys under which the register has a booking's trips."""
        return self._index[1].get(booking, [])

    def keys_on(self, day: date) -> list[str]:
        """List the keys of the stored trips that could bear on a day."""
        keys = set(self._index[0].get(str(day), ()))
        for key in self.sources.export(day).trips if self.stored else ():
            keys.update(self.keys_of(booking_in(key)))
        return sorted(keys)

    def notes(self, day: date) -> Iterator[Fault]:
        """The remarks on a day's export, and on what a new export has undone."""
        yield from self.sources.export(day).notes
        for key, value in self.values_of(day).items():
            if value and "_note" in value and str(day) in days_in(key, value):
                yield Fault(DESK, None, value["_note"], day)

    @remembered
    def values_of(self, day: date) -> dict[str, Value | None]:
        """The stored trips that bear on a day, once the export is taken in."""
        return merged(self.settled(key) for key in self.keys_on(day))

    @remembered
    def on(self, day: date) -> list[BookedTrip]:
        """List a day's trips, in the order of their ids."""
        exported, values = self.sources.export(day).trips, self.values_of(day)
        if not any(values.values()):
            return list(exported.values())
        trips = [trip for key, trip in exported.items() if not values.get(key)]
        taken, spelt = {trip.request.request_id for trip in exported.values()}, str(day)
        for key, value in values.items():
            if not value or "_gone" in value:
                continue
            terms = amendments.standing(value)
            if terms["day"] == spelt and (terms["passengers"] or terms["cargo"][1]):
                trips.append(self._amended(key, value, terms, taken))
        return sorted(_in_queue(trips, len(exported)), key=lambda trip: trip.request.request_id)

    def _amended(self, key: str, value: Value, terms: Value, taken: set[str]) -> BookedTrip:
        """Apply the desk's changes to a trip.

        If it has not moved, it keeps its id and its queue place.
        """
        listed = self.sources.export(date.fromisoformat(key[:10])).trips.get(key)
        stays = listed is not None and listed.position == amendments.position_of(terms)
        request = amendments.request_of(
            value, terms.get("id", ""), listed.request.sequence if listed else 0
        )
        if not stays:
            is_in_place = "_export" in value and value.keys().isdisjoint(amendments.POSITION)
            base = request.request_id if is_in_place else plain_id(request)
            ids = (f"{base}#{number}" if number > 1 else base for number in count(1))
            request = replace(request, request_id=next(name for name in ids if name not in taken))
            taken.add(request.request_id)
        names = terms["names"] if terms["names"] is not None else listed.names if listed else ()
        return BookedTrip(key, request, tuple(names), listed.rows if listed else (), value)

    @remembered
    def by_id(self, day: date) -> dict[str, BookedTrip]:
        """A day's trips by the ids of their requests."""
        return {trip.request.request_id: trip for trip in self.on(day)}

    @remembered
    def by_key(self, day: date) -> dict[str, BookedTrip]:
        """A day's trips by their keys."""
        return {trip.key: trip for trip in self.on(day)}

    @remembered
    def _bookings_on(self, day: date) -> dict[str, list[BookedTrip]]:
        found = defaultdict(list)
        for trip in self.on(day):
            found[trip.booking].append(trip)
        return dict(found)

    @remembered
    def trips_of(self, booking: str, near: date) -> list[BookedTrip]:
        """A booking's trips in the order in which they were booked to be made."""
        days = {near, *(position.day for position in self.sources.positions(booking, near))}
        for key, value in merged(map(self.settled, self.keys_of(booking))).items():
            days.update(map(date.fromisoformat, days_in(key, value or {})))
        trips = (trip for day in days for trip in self._bookings_on(day).get(booking, ()))
        return sorted(trips, key=_place_in_booking)


def merged(results: Iterable[Settled]) -> dict[str, Value | None]:
    """The values of several results. One that takes a key goes before one that gives it up."""
    values: dict[str, Value | None] = {}
    for result in results:
        for key, value in result.values.items():
            values[key] = value or values.get(key)
    return values


def days_in(key: str, value: Value) -> set[str]:
    """The days that a stored trip speaks of."""
    days = {key[:10], value.get("day", key[:10]), *(name[:10] for name in value.get("left", ()))}
    return days.union(value["cancelled"]["remain"]) - {""} if "cancelled" in value else days


def _place_in_booking(trip: BookedTrip) -> tuple[object, ...]:
    """A trip that the export lists keeps its turn wherever the desk moves it."""
    day = trip.key[:10] if "made" not in trip.value else str(trip.request.requested_day)
    day = min(day, trip.value.get("turn", day))
    is_return = trip.request.listed_on is not None or trip.value.get("made", {}).get(
        "returns", False
    )
    return day, is_return, trip.request.pickup, trip.request.delivery, trip.key


def _in_queue(trips: list[BookedTrip], listed: int) -> Iterator[BookedTrip]:
    """A trip that came at the desk stands behind all that had been booked by then."""
    own = (t for t in trips if t.rows and t.request.booked_at is None and "queued" not in t.value)
    rank = {t.key: n for n, t in enumerate(sorted(own, key=lambda t: t.request.sequence))}

    def queue_key(trip: BookedTrip) -> tuple[datetime, float, datetime, int]:
        request, behind = trip.request, trip.value.get("queued", (None, 0))[1]
        at = request.booked_at or datetime.max
        if behind:
            return datetime.max, behind - 0.5, at, 0
        return at, rank.get(trip.key, 0), at, request.sequence if trip.rows else listed

    for place, trip in enumerate(sorted(trips, key=queue_key)):
        request = trip.request
        yield (
            trip
            if request.sequence == place
            else replace(trip, request=replace(request, sequence=place))
        )
