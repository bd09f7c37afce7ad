"""Who is still on each trip, and which trips depend on which."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import NamedTuple

from unhas_pipeline.domain.demand import Request, organisation_key
from unhas_pipeline.domain.garbage import remembered
from unhas_pipeline.domain.identity import code_of
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.ledger import Ledger
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.bookings.sources import BookedTrip
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.events.record_files import RecordFile
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.register.things import Value

_LONGEST_CHAIN = 8
"""Through how many trips a cancellation is followed. A reference may be used again and again."""


class Lead(NamedTuple):
    """A trip that some passengers of a later one make first."""

    trip: BookedTrip
    passengers: int


class Absence(NamedTuple):
    """A row of the cancellations file, or a record of the desk's."""

    day: date
    is_no_show: bool
    passengers: int | None
    names: Sequence[str] = ()
    booked: int | None = None
    """The size of the booking when it was recorded."""


class StillBooked(NamedTuple):
    """What cancellations and no-shows have left of a trip."""

    uncancelled: int
    allowed: int
    """How many are left by those who have dropped out of the trips before it."""
    no_shows: int
    cancelled_names: tuple[str, ...]
    gone_names: tuple[str, ...]
    """The names of those who cancelled, did not come, or dropped out on an earlier trip."""
    unnamed: int
    """How many the desk has taken off who had no name."""
    is_by_name: bool
    """Whether it is known who all those are who have dropped out before."""

    @property
    def passengers(self) -> int:
        """The number of passengers who have flown the trip, or still will."""
        return max(min(self.uncancelled, self.allowed) - self.no_shows, 0)


class LinkedTrips:
    """Trips are linked by a return date, or by one reference on a route and on its reverse."""

    def __init__(
        self,
        ledger: Ledger,
        cancellations: RecordFile,
        absences: Mapping[str, Value],
        airports: Callable[[], Names],
    ) -> None:
        self._ledger, self._file = ledger, cancellations
        self._stored, self._airports = absences, airports

    def trip_for(self, request: Request) -> BookedTrip | None:
        """The trip of a request in a plan, which may have kept an id that has since changed."""
        day = request.requested_day
        if found := self._ledger.by_id(day).get(request.booked_id):
            return found
        alike = [t for t in self._ledger.on(day) if is_same_booking(t.request, request)]
        return (
            alike[0]
            if len(alike) == 1 and alike[0].request.request_id not in request.beside
            else None
        )

    def later(self, trip: BookedTrip) -> list[BookedTrip]:
        """The trips that depend on one, in order."""
        days = {row["return_date"] for row in trip.rows if "listed_on" not in row} - {None}
        returns = (key for day in days for key in self._ledger.sources.export(day).trips)
        others = [*self._ledger.trips_of(trip.booking, trip.position.day)]
        if not trip.request.booking_reference:
            others += filter(
                None, map(self._standing_trip, (k for k in returns if self._is_back(trip, k)))
            )
        found = [trip]
        for other in dict.fromkeys(others):
            if other is not trip and any(lead.trip in found for lead in self.leads(other, True)):
                found.append(other)
        return found[1:]

    def standing(self, trip: BookedTrip) -> StillBooked:
        """What is left of a trip."""
        return self._standing_within(trip, _LONGEST_CHAIN)

    def names(self, trip: BookedTrip) -> tuple[str, ...]:
        """Give the names of the passengers who are still on a trip, as far as that is known."""
        return without(trip.names, self.standing(trip).gone_names) if trip.names else ()

    def absences(self, request: Request) -> list[Absence]:
        """A trip's no-shows, and its rows in the cancellations file."""
        own = [*self._at_desk.get(request.booked_id, ())]
        if not self._filed_days:
            return own
        day, words = (
            request.requested_day,
            {request.booked_id.casefold(), request.booking_reference.casefold()},
        )
        own += self._filed_on(day)[0].get(request.booked_id, ())
        for later in sorted(
            {d for word in words for d in self._filed_days.get(word, ()) if d > day}
        ):
            own += (each for word in words for each in self._filed_on(later)[1].get(word, ()))
        return own

    @remembered
    def _standing_within(self, trip: BookedTrip, steps: int) -> StillBooked:
        size, absent = trip.request.passengers, self.absences(trip.request)
        filed, missed = (
            sum(
                size if a.passengers is None else a.passengers
                for a in absent
                if a.is_no_show == kind
            )
            for kind in (False, True)
        )
        shrunk = max((a.booked - size for a in absent if a.booked), default=0)
        cancelled = tuple(trip.value.get("cancelled", {}).get("names", ()))
        gone, allowed = [*cancelled, *(name for a in absent for name in a.names)], size
        dropped, is_by_name = tuple[str, ...](), True
        for lead in self.leads(trip) if steps else ():
            count, names = self._dropped(lead, trip, steps - 1)
            allowed, gone = allowed - count, [*gone, *without(names, gone)]
            dropped, is_by_name = dropped + names, is_by_name and count == len(names)
        allowed -= len(without(cancelled, dropped)) if dropped else 0
        uncancelled = max(min(size - filed, amendments.remaining(trip.value, size)), 0)
        no_shows = max(missed - max(shrunk, 0), 0)
        unnamed = size - amendments.remaining(trip.value, size) - len(cancelled)
        unnamed += sum((a.passengers or 0) - len(a.names) for a in absent if a.booked)
        return StillBooked(
            uncancelled,
            max(allowed, 0),
            no_shows,
            cancelled,
            tuple(gone),
            max(unnamed, 0),
            is_by_name,
        )

    def _dropped(self, lead: Lead, trip: BookedTrip, steps: int) -> tuple[int, tuple[str, ...]]:
        """Count a trip's passengers who will not make an earlier trip, and give any of
        their names.
        """
        before, moved = (
            self._standing_within(lead.trip, steps),
            lead.trip.value.get("cancelled", {}).get("moved", []),
        )
        dropped = lead.trip.request.passengers - before.passengers - len(moved)
        names = without(before.gone_names, moved)
        if names and len(names) == dropped and len(trip.names) == trip.request.passengers:
            theirs = set(map(folded, names))
            both = tuple(name for name in trip.names if folded(name) in theirs)
            return len(both), both
        return max(lead.passengers - before.passengers - len(moved), 0), ()

    @remembered
    def leads(self, trip: BookedTrip, kept_too: bool = False) -> list[Lead]:
        """The trips whose passengers go on with this one."""
        if trip.value.get("kept") and not kept_too:
            return []
        listed = Counter[BookedTrip | None]()
        for row in (row for row in trip.rows if "listed_on" in row):
            key = self._keys_by_row(row["listed_on"]).get(row["place"])
            listed[self._standing_trip(key) if key else None] += (
                1 if row["passengers"] is None else row["passengers"]
            )
        size = trip.request.passengers
        leads = [Lead(out, min(count, size)) for out, count in listed.items() if out and count]
        for lead in () if trip.request.booking_reference else [*leads]:
            for other in self._ledger.trips_of(lead.trip.booking, lead.trip.position.day):
                if other.value.get("made", {}).get("continues") == lead.trip.key:
                    leads.append(Lead(other, min(lead.passengers, other.request.passengers)))
        for out in (
            self._reverse_before(trip)
            if trip.request.booking_reference or "made" in trip.value
            else ()
        ):
            if out not in listed and (shared := _shared(out, trip)):
                leads.append(Lead(out, shared))
        return leads

    def _reverse_before(self, trip: BookedTrip) -> Iterator[BookedTrip]:
        """The booking's last run of trips in the other direction."""
        trips, back = self._ledger.trips_of(trip.booking, trip.position.day), trip.position[:0:-1]
        has_begun = False
        for other in reversed(trips[: trips.index(trip)] if trip in trips else ()):
            if other.position[1:] == back and _is_ordered(other, trip):
                has_begun = True
                yield other
            elif has_begun and other.position[1:] == trip.position[1:]:
                return

    def _is_back(self, trip: BookedTrip, key: str) -> bool:
        return key[10:].startswith(f"/{trip.request.destination}-{trip.request.origin}/")

    def _standing_trip(self, key: str) -> BookedTrip | None:
        """The trip with a key, wherever the desk has moved it."""
        listed = date.fromisoformat(key[:10])
        day = date.fromisoformat(
            (self._ledger.values_of(listed).get(key) or {}).get("day", key[:10])
        )
        return self._ledger.by_key(day).get(key)

    @remembered
    def _keys_by_row(self, day: date) -> dict[object, str]:
        trips = self._ledger.sources.export(day).trips.items()
        return {row["place"]: key for key, t in trips for row in t.rows if "listed_on" not in row}

    @cached_property
    def _at_desk(self) -> dict[str, list[Absence]]:
        found = defaultdict(list)
        for key, value in self._stored.items():
            record = (
                value["reason"] == "no-show",
                value["passengers"],
                value["names"],
                value["booked"],
            )
            found[value["booked_id"]].append(Absence(date.fromisoformat(key[:10]), *record))
        return dict(found)

    @cached_property
    def _filed_days(self) -> dict[str, set[date]]:
        """Map each word in the cancellations file to the days that have it."""
        found = defaultdict(set)
        with suppress(InputError):  # the days that it holds up name the fault
            for row in self._file.content.table.rows.values() if self._file.content else ():
                if row["day"] and row["request"]:
                    found[row["request"].casefold()].add(row["day"])
        return dict(found)

    @remembered
    def _filed_on(self, day: date) -> tuple[dict[str, list[Absence]], dict[str, list[Absence]]]:
        """A day's rows by the id of the day's own request, and the others by their words."""
        own, others = defaultdict(list), defaultdict(list)
        rows = self._file.content.with_faults(day)[0] if self._file.content else {}
        names = RequestNames(
            (t.request for t in self._ledger.on(day)) if rows else (), self._airports()
        )
        for row in (row for row in rows.values() if row["request"]):
            absence = Absence(day, row["reason"] == "no-show", row["passengers"])
            try:
                own[names(row["request"])[0].request_id].append(absence)
            except ValueError:
                others[row["request"].casefold()].append(absence)
        return own, others


def is_same_booking(one: Request, other: Request) -> bool:
    """Whether two requests of a day could be one, before and after a correction."""
    if one.destination != other.destination or not (other.part_of or one.origin == other.origin):
        return False
    if one.booking_reference and other.booking_reference:
        return code_of(one.booking_reference) == code_of(other.booking_reference)
    is_named = one.booking_reference or other.booking_reference
    return not is_named and organisation_key(one.organisation) == organisation_key(
        other.organisation
    )


def without(names: Sequence[str], gone: Sequence[str]) -> tuple[str, ...]:
    """The names that are left. Two passengers may have the same one."""
    if not gone:
        return tuple(names)
    leaving, left = Counter(map(folded, gone)), []
    for name in names:
        leaving[folded(name)] -= 1
        left += [name] * (leaving[folded(name)] < 0)
    return tuple(left)


def _shared(out: BookedTrip, back: BookedTrip) -> int:
    """How many passengers two trips of a booking have in common."""
    sizes = [
        max(trip.request.passengers, trip.value.get("_export", {}).get("passengers", 0))
        for trip in (out, back)
    ]
    if all(len(trip.names) >= trip.request.passengers for trip in (out, back)):
        listed = (*out.names, *(out.value.get("_export", {}).get("names") or ()))
        return len(back.names) - len(without(back.names, listed))
    return min(*sizes, back.request.passengers)


def _is_ordered(out: BookedTrip, back: BookedTrip) -> bool:
    """Whether one trip comes before another.

    On one day, only a return date or time windows tell.
    """
    if out.key[:10] != back.key[:10] or out.position.day != back.position.day:
        return True
    returns = any(
        row["return_date"] == back.position.day and "listed_on" not in row for row in out.rows
    )
    windows = [(trip.request.pickup, trip.request.delivery) for trip in (out, back)]
    return returns or back.value.get("made", {}).get("returns", False) or windows[0] < windows[1]
