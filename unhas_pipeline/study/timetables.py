"""The weekdays on which strips are served, and where that leaves each booking."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.problem import Problem

Weekdays = tuple[int, ...]
Timetable = tuple[tuple[str, Weekdays], ...]
"""Each airport's weekdays, in order of code. One that is not listed stays as its file has it."""
_WEEK = tuple(range(7))


class Rebooking(NamedTuple):
    """A booking that cannot keep its day."""

    request: Request
    day: date | None
    """None if it is lost."""
    days_moved: int


class Toll(NamedTuple):
    """What a timetable does to passengers."""

    lost: int = 0
    days_moved: int = 0
    moved: int = 0
    bookings: int = 0
    """The number of bookings that are lost or moved, including those of cargo alone."""


def toll_of(rebookings: Iterable[Rebooking]) -> Toll:
    """Add up the passengers that some rebookings move or lose."""
    found = [(each.request.passengers, each.days_moved) for each in rebookings]
    return Toll(
        sum(count for count, days in found if not days),
        sum(count * days for count, days in found),
        sum(count for count, days in found if days),
        len(found),
    )


class Weeks:
    """A study's days, with the strips that have bookings."""

    def __init__(self, days: Sequence[Problem], hubs: Iterable[str] = ()) -> None:
        self.days, self.airport = days, days[0].network.airport
        self.weekdays = sorted({day.day.weekday() for day in days})
        self.requests = [request for day in days for request in day.requests]
        self._at: dict[str, list[Request]] = defaultdict(list)
        for request in self.requests:
            self._at[request.origin].append(request)
            self._at[request.destination].append(request)
        self.strips = sorted(self._at.keys() - set(hubs))
        self._nearest = cache(self._nearest_day)

    def booked_on(self, strip: str) -> Weekdays:
        """The weekdays on which a strip has bookings."""
        return tuple(sorted({request.requested_day.weekday() for request in self._at[strip]}))

    @property
    def studied(self) -> Timetable:
        """Today's service on the study's weekdays, which are all that a study may change.

        A strip without `open_weekdays` is served on those on which it has bookings.
        """
        given = ((code, self.airport[code].open_weekdays) for code in self.strips)
        return tuple(
            (
                code,
                self.booked_on(code)
                if own is None
                else tuple(d for d in self.weekdays if d in own),
            )
            for code, own in given
        )

    @property
    def today(self) -> Timetable:
        """Today's service in the whole week."""
        return self.whole_week(self.studied)

    def whole_week(self, timetable: Timetable) -> Timetable:
        """A timetable with the weekdays that were not studied, as the airports file has them."""
        return tuple(
            (code, tuple(sorted({*self._served({}, code)}.difference(self.weekdays).union(days))))
            for code, days in timetable
        )

    @property
    def fullest(self) -> Timetable:
        """The timetable with every day that is asked for.

        An essential strip keeps its number of days.
        """
        return tuple(
            (c, own if self.airport[c].essential else tuple(sorted({*own, *self.booked_on(c)})))
            for c, own in self.studied
        )

    @property
    def barest(self) -> Timetable:
        """The timetable with the essential strips alone."""
        return tuple((c, own if self.airport[c].essential else ()) for c, own in self.studied)

    def rebookings(
        self, timetable: Mapping[str, Weekdays], strips: Iterable[str] | None = None
    ) -> Iterator[Rebooking]:
        """Give the bookings that a timetable moves or loses, at all strips or at some.

        An evacuation lands on any day.
        """
        at_strips = {r.request_id: r for code in strips or () for r in self._at[code]}
        for request in self.requests if strips is None else at_strips.values():
            ends = (self._served(timetable, c) for c in (request.origin, request.destination))
            day, moved = self._nearest(request.requested_day, *ends)
            if (moved or day is None) and request.priority != Priority.EVACUATION:
                yield Rebooking(request, day, moved)

    def under(self, timetable: Timetable) -> list[Problem]:
        """The days with a timetable's service, and each booking on the day that it moves to."""
        served = dict(timetable)
        goes_to = {each.request.request_id: each.day for each in self.rebookings(served)}
        requests: dict[date | None, list[Request]] = defaultdict(list)
        for request in self.requests:
            day = goes_to.get(request.request_id, request.requested_day)
            requests[day].append(replace(request, requested_day=day or request.requested_day))
        found = []
        for old in self.days:
            shut = {code for code, days in timetable if old.day.weekday() not in days}
            network = replace(old.network, unserved=old.network.unserved.difference(served) | shut)
            own = tuple(requests[old.day])
            found.append(replace(old, network=network, requests=own, unserved_next=frozenset()))
        return found

    def _served(self, timetable: Mapping[str, Weekdays], code: str) -> Weekdays:
        days = timetable.get(code, self.airport[code].open_weekdays)
        return _WEEK if days is None else days

    def _nearest_day(self, day: date, one: Weekdays, other: Weekdays) -> tuple[date | None, int]:
        """Find the nearest served day in the same week, and the later of two.

        One beyond the study is played in another week.
        """
        flying = [each.day for each in self.days]
        shifts = (weekday - day.weekday() for weekday in {*one} & {*other} & {*self.weekdays})
        for shift in sorted(shifts, key=lambda shift: (abs(shift), -shift)):
            to = day + timedelta(shift)
            if to in flying or not flying[0] < to < flying[-1]:
                alike = (each for each in flying if each.weekday() == to.weekday())
                return min(alike, key=lambda each: abs(each - to)), abs(shift)
        return None, 0
