"""Taking cancellations out of a day's requests."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.domain.actual import Cancelled
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.records import Cancellation

Remainders = Mapping[str, int | None]
"""By a booking's id, how many of its passengers are to remain. With None, its cargo goes too."""


class Counts(NamedTuple):
    """How many passengers and pieces are cancelled, by request id."""

    passengers: Counter[str]
    pieces: Counter[str]


def cancelled_parts(
    booked: Sequence[Request], cancellations: Iterable[Cancellation], flown: Counts | None = None
) -> tuple[Cancelled, ...]:
    """Whom each row takes. Of a booking that waits in several places, the furthest on go last.

    A row without a count spares those whose last leg has left, unless nobody else remains.
    """
    left, found = {request.request_id: request for request in booked}, []
    people, pieces = (each.copy() for each in flown or Counts(Counter(), Counter()))

    def not_flown(request: Request) -> Request:
        name = request.request_id
        spared = people[name], pieces[name]
        if not any(spared):
            return request
        return request.reduced_to(
            max(request.passengers - spared[0], 0), max(request.pieces - spared[1], 0)
        )

    parts_of = _by_name(booked)
    for row in cancellations:
        named = [left[request.request_id] for request in parts_of.get(row.request, ())]
        named.sort(key=lambda r: (bool(r.part_of), r.request_id))
        parts, wanted = list(map(not_flown, named)), row.passengers
        if row.reason == "no-show":
            parts = named
        if wanted is not None:
            sizes = [0] * len(named)
            for among in (parts, named):
                for number, request in enumerate(among):
                    sizes[number] += min(wanted - sum(sizes), request.passengers - sizes[number])
            parts = [request.reduced_to(n, 0) for request, n in zip(named, sizes, strict=True)]
        elif not any(part.passengers or part.pieces for part in parts):
            parts = named
        for part in (part for part in parts if part.passengers or part.pieces):
            name = part.request_id
            found.append(Cancelled(part, row.reason))
            left[name] = _less(left[name], part)
            people[name] = max(people[name] - part.passengers * (row.reason == "no-show"), 0)
    return tuple(found)


def down_to(
    booked: Sequence[Request], cancellations: Sequence[Cancellation], remain: Remainders
) -> tuple[Cancellation, ...]:
    """The cancellations, and after them those that leave no more of each booking than remain."""
    if not remain:
        return tuple(cancellations)
    parts_of, taken, more = _by_name(booked), Counter[str](), []
    for part, _ in cancelled_ahead(booked, cancellations):
        taken[part.booked_id] += part.passengers
    for name, count in sorted(remain.items()):
        parts = parts_of.get(name, ())
        over = sum(part.passengers for part in parts) - taken[name] - (count or 0)
        if count is None and any(part.pieces for part in parts):
            more.append(Cancellation(name))
        elif over > 0:
            more.append(Cancellation(name, over))
    return (*cancellations, *more)


def no_shows_by_flight(cancellations: Iterable[Cancellation]) -> Counter[tuple[str, str]]:
    """Count the no-shows by request and flight number, where a record names the flight."""
    found = Counter[tuple[str, str]]()
    for row in (row for row in cancellations if row.flight):
        found[row.request, row.flight] += row.passengers or 0
    return found


def _by_name(booked: Iterable[Request]) -> dict[str, list[Request]]:
    """A booking's id names all its parts, and the id of a part names that one."""
    found = defaultdict(list)
    for request in booked:
        for name in {request.request_id, request.booked_id}:
            found[name].append(request)
    return found


def net_of(
    booked: Sequence[Request], cancelled: Iterable[Cancelled], plan: Plan | None = None
) -> tuple[Request, ...]:
    """The requests that still ask for something, or of which some have flown part of a plan."""
    left = {request.request_id: request for request in booked}
    for part, _ in cancelled:
        left[part.request_id] = _less(left[part.request_id], part)
    flew = {each.request_id for each in plan.dropped_out} if plan else ()
    return tuple(r for key, r in left.items() if r.passengers or r.pieces or key in flew)


def without(problem: Problem, cancelled: Sequence[Cancelled], flown: Plan | None = None) -> Problem:
    """A day without those who have cancelled. An override lapses as far as it speaks of them."""
    if not cancelled:
        return problem
    requests, given = net_of(problem.requests, cancelled, flown), problem.overrides
    room, seats = {request.request_id: request.passengers for request in requests}, []
    for pin in given.seats:
        if count := min(pin.passengers, room.get(pin.request_id, 0)):
            seats.append(replace(pin, passengers=count))
    overrides = replace(given, seats=tuple(seats), must_fly=given.must_fly.intersection(room))
    return replace(problem, requests=requests, overrides=overrides)


def cancelled_ahead(
    booked: Sequence[Request], cancellations: Iterable[Cancellation]
) -> tuple[Cancelled, ...]:
    """Give the cancellations that a plan made before the day can know of: all but the no-shows."""
    return tuple(c for c in cancelled_parts(booked, cancellations) if c.reason == "cancelled")


def _less(request: Request, part: Request) -> Request:
    if not part.pieces:
        return replace(request, passengers=request.passengers - part.passengers)
    return request.reduced_to(request.passengers - part.passengers, request.pieces - part.pieces)
