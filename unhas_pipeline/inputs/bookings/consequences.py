"""What the bookings as they stand mean for the requests of one day, those carried over included."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property

from unhas_pipeline.domain.cancelling import Remainders, down_to
from unhas_pipeline.domain.demand import Link, Request
from unhas_pipeline.domain.records import AT_THE_DESK, Cancellation
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.journeys import LinkedTrips, is_same_booking, without
from unhas_pipeline.inputs.bookings.ledger import Ledger
from unhas_pipeline.inputs.bookings.matching import label_of
from unhas_pipeline.inputs.bookings.sources import BookedTrip
from unhas_pipeline.register.things import Value


class Consequences:
    """`requests` may be an earlier plan's, whose counts and ids the bookings no longer have."""

    def __init__(
        self, ledger: Ledger, journeys: LinkedTrips, day: date, requests: Sequence[Request]
    ) -> None:
        self._ledger, self._journeys, self._day, self._requests = ledger, journeys, day, requests
        self._booked = {request.booked_id: request for request in requests}
        self._ids = {request.request_id for request in requests}

    def no_shows(self, absences: Sequence[Value]) -> Iterator[Cancellation]:
        """The desk's records of the day. One lapses if its booking has gone."""
        for value in absences:
            if value["request"] in self._ids or value["request"] in self._booked:
                told = value["passengers"], value["reason"], AT_THE_DESK, value["flight"]
                yield Cancellation(value["request"], *told)

    def cancelled_at_desk(self) -> Remainders:
        """How many the desk has left of each request that it has cancelled, reduced or moved."""
        found: dict[str, int | None] = {}
        for request, count in limits_on(self._ledger, self._day):
            if own := self._in_plan(request):
                found[own.booked_id] = count and max(count - self._settled(own), 0)
        return found

    def implied(self, recorded: Sequence[Cancellation]) -> tuple[Remainders, list[str]]:
        """The cancellations that follow from other trips or from the export, with remarks."""
        found, remarks = dict[str, int | None](), []
        for request in self._booked.values():
            for count, why in self._limits(request):
                parts = [r for r in self._requests if r.booked_id == request.booked_id]
                rows = down_to(parts, recorded, found)
                if more := down_to(parts, rows, {request.booked_id: count})[len(rows) :]:
                    found[request.booked_id] = count
                    label = label_of(amendments.terms_of(request, ()))
                    who = counted(more[0].passengers, "passenger") if more[0].passengers else "all"
                    remarks.append(f"{who} of {label} will not fly, as {why}")
        return found, remarks

    def links(self) -> tuple[Link, ...]:
        """The links whose earlier trip is among the day's requests, or is still to come."""
        found: list[Link] = []
        for request in (r for r in self._requests if r.passengers and not r.part_of):
            if (trip := self._journeys.trip_for(request)) is None:
                found += self._links_by_reference(request)
                continue
            for out, passengers in self._journeys.leads(trip):
                day, own = out.position.day, self._in_plan(out.request)
                if own or day > self._day:
                    left = min(passengers, self._journeys.standing(out).passengers)
                    earlier = (own or out.request).booked_id
                    found += [Link(request.request_id, earlier, day, left)] * bool(left)
            if not (trip.value.get("kept") or self._journeys.leads(trip)):
                unlisted = self._links_by_reference(request)
                found += (
                    k for k in unlisted if not self._journeys.trip_for(self._booked[k.earlier])
                )
        return tuple(sorted(found))

    def doubles(self) -> Iterator[str]:
        """A remark on each booking that still waits, and is booked again for the same trip."""
        for request in self._carried:
            if (again := self._booked_again(request)) and not self._has_same_names(request, again):
                yield (
                    f"{label_of(amendments.terms_of(request, ()))} has waited since "
                    f"{request.requested_day}, and is booked for this day too. Both count; if they "
                    "are the same passengers, cancel one"
                )

    def _links_by_reference(self, request: Request) -> Iterator[Link]:
        """Between those who wait, once the files that listed them have been put away."""
        for out in self._carried if request.booking_reference else ():
            is_way_out = (
                out.destination == request.origin and out.requested_day < request.requested_day
            )
            if (
                is_way_out
                and out.booking_reference.casefold() == request.booking_reference.casefold()
            ):
                yield Link(request.request_id, out.booked_id, out.requested_day, request.passengers)

    @cached_property
    def _carried(self) -> list[Request]:
        return [request for request in self._booked.values() if request.requested_day < self._day]

    def _limits(self, request: Request) -> Iterator[tuple[int | None, str]]:
        if trip := self._journeys.trip_for(request):
            standing = self._journeys.standing(trip)
            if standing.allowed < standing.uncancelled:
                yield (
                    max(standing.allowed - self._settled(request), 0),
                    "their way out was cancelled or missed",
                )
        if request.requested_day == self._day:
            return
        if (again := self._booked_again(request)) and self._has_same_names(request, again):
            yield 0, "the same passengers are booked again for this day"
        elif self._is_listed(request):
            route = request.booked_id.split("/")[1].partition("#")[0]
            trips = [
                t.request
                for t in self._ledger.on(request.requested_day)
                if f"{t.request.origin}-{t.request.destination}" == route
                and t.request.request_id not in request.beside
            ]
            still = sum(r.passengers for r in trips) - request.flown
            yield max(still, 0) if trips else None, "they are no longer booked"

    def _is_listed(self, request: Request) -> bool:
        """Whether the files that booked a request are still there, so that its absence counts."""
        sources, day = self._ledger.sources, request.requested_day
        if not request.source or sources.export(day).faults:
            return False
        days = (day, request.listed_on or day) if request.source == "file" else ()
        return all(map(sources.is_known, days))

    def _booked_again(self, request: Request) -> BookedTrip | None:
        own = self._ledger.on(self._day) if request.booking_reference else ()
        alike = (
            t for t in own if t.request.booking_reference and is_same_booking(t.request, request)
        )
        return next((t for t in alike if self._journeys.standing(t).passengers), None)

    def _has_same_names(self, request: Request, again: BookedTrip) -> bool:
        trip = self._journeys.trip_for(request)
        if trip is None or request.flown or len(trip.names) < trip.request.passengers:
            return False
        return bool(trip.names) and not without(
            self._journeys.names(trip), self._journeys.names(again)
        )

    def _settled(self, request: Request) -> int:
        """Count the passengers of a booking who flew, or did not come, on the days before."""
        if request.requested_day == self._day:
            return 0
        missed = (a for a in self._journeys.absences(request) if a.is_no_show and a.day < self._day)
        return request.flown + sum(absence.passengers or 0 for absence in missed)

    def _in_plan(self, request: Request) -> Request | None:
        """The request with the same id, or else the only one that could be the same booking."""
        day = request.requested_day
        if found := self._booked.get(request.request_id):
            return found
        alike = [r for r in self._without_trip.get(day, ()) if is_same_booking(request, r)]
        return alike[0] if len(alike) == 1 else None

    @cached_property
    def _without_trip(self) -> dict[date, list[Request]]:
        found = defaultdict(list)
        for name, request in self._booked.items():
            if name not in self._ledger.by_id(request.requested_day):
                found[request.requested_day].append(request)
        return found


def limits_on(ledger: Ledger, day: date) -> Iterator[tuple[Request, int | None]]:
    """Give each request that the desk has cut on a day, with how many of its booking remain."""
    spelt = str(day)
    for key, value in ledger.values_of(day).items():
        if not value:
            continue
        for name in value.get("left", ()):
            if name.startswith(spelt) and name not in ledger.by_id(day):
                yield replace(amendments.request_of(value, name, 0), requested_day=date.min), None
        cancelled, terms = value.get("cancelled", {}), amendments.standing(value)
        is_own = terms["day"] == spelt
        counts = [
            n for at, n in cancelled.get("remain", {}).items() if at == spelt or (is_own and not at)
        ]
        if is_own and "passengers" in value and (value.get("reduced") or not value["passengers"]):
            counts.append(value["passengers"])
        if counts:
            trip = ledger.by_key(date.fromisoformat(terms["day"])).get(key)
            request = trip.request if trip else amendments.request_of(value, terms.get("id", ""), 0)
            is_whole = not min(counts) and (cancelled.get("cargo") or not terms["cargo"][1])
            yield request, None if is_whole else min(counts)
