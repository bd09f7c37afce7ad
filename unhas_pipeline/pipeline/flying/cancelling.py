"""Taking cancellations out of a day's requests."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from unhas_pipeline.domain.actual import Cancelled
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.overrides import Overrides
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


def overrides_for(overrides: Overrides, requests: Sequence[Request]) -> Overrides:
    """An override lapses as far as those it speaks of have cancelled."""
    room, seats = {request.request_id: request.passengers for request in requests}, []
    for pin in overrides.seats:
        if count := min(pin.passengers, room.get(pin.request_id, 0)):
            seats.append(replace(pin, passengers=count))
    return replace(overrides, seats=tuple(seats), must_fly=overrides.must_fly.intersection(room))


def _less(request: Request, part: Request) -> Request:
    if not part.pieces:
        return replace(request, passengers=request.passengers - part.passengers)
    return request.reduced_to(request.passengers - part.passengers, request.pieces - part.pieces)
