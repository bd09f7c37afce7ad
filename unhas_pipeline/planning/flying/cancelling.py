"""Taking cancellations out of a day's requests."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.domain.actual import Cancelled
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.records import Cancellation


class Counts(NamedTuple):
    """By request id."""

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

    for row in cancellations:
        named = [r for r in left.values() if row.request in (r.request_id, r.booked_id)]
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
    """Those that a plan made before the day can know of: all but the no-shows."""
    return tuple(c for c in cancelled_parts(booked, cancellations) if c.reason == "cancelled")


def _less(request: Request, part: Request) -> Request:
    if not part.pieces:
        return replace(request, passengers=request.passengers - part.passengers)
    return request.reduced_to(request.passengers - part.passengers, request.pieces - part.pieces)
