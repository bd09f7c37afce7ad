"""Taking cancellations out of a day's requests."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from unhas_pipeline.domain.actual import Cancelled
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.records import Cancellation


def cancelled_parts(
    booked: Sequence[Request], cancellations: Iterable[Cancellation]
) -> tuple[Cancelled, ...]:
    """Whom each row takes. Of a booking that waits in several places, the furthest on go last."""
    left, found = {request.request_id: request for request in booked}, []
    for row in cancellations:
        named = [r for r in left.values() if row.request in (r.request_id, r.booked_id)]
        wanted = row.passengers
        for request in sorted(named, key=lambda r: (bool(r.part_of), r.request_id)):
            if wanted is None:
                part = request
            else:
                part = request.reduced_to(min(wanted, request.passengers), 0)
                wanted -= part.passengers
            if part.passengers or part.pieces:
                found.append(Cancelled(part, row.reason))
                left[request.request_id] = _less(request, part)
    return tuple(found)


def net_of(booked: Sequence[Request], cancelled: Iterable[Cancelled]) -> tuple[Request, ...]:
    """The requests that still ask for something."""
    left = {request.request_id: request for request in booked}
    for part, _ in cancelled:
        left[part.request_id] = _less(left[part.request_id], part)
    return tuple(request for request in left.values() if request.passengers or request.pieces)


def without(problem: Problem, cancelled: Sequence[Cancelled]) -> Problem:
    """A day without those who have cancelled. An override lapses as far as it speaks of them."""
    if not cancelled:
        return problem
    requests, given = net_of(problem.requests, cancelled), problem.overrides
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
