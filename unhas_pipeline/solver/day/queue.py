"""The order in which passengers of one priority get the seats of a route."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from unhas_pipeline.domain.demand import Priority, Request, organisation_key
from unhas_pipeline.domain.problem import Problem


class QueuePlace(NamedTuple):
    """Some of a request's passengers, and their place in the day's queue, from 0."""

    place: int
    passengers: int


def queue_of(problem: Problem) -> dict[str, list[QueuePlace]]:
    """Give each request's places in the day's queue.

    The confirmed come first, then those whom a kept plan flies, then the days in order. Within a
    day those within their organisation's limit come first, and then it is first come, first served.
    """
    seated: Counter[str] = Counter()
    for party in problem.keep.parties if problem.keep else ():
        seated[party.request_id] += party.passengers
    parts = []
    for request, within in _within_limit(problem):
        kept = min(seated[request.request_id], request.passengers)
        if request.together and kept:
            kept = request.passengers
        done = 0
        for cut in sorted({kept, within, request.passengers} - {0}):
            day, promised = request.requested_day, request.confirmed
            order = (not promised, cut > kept, day, cut > within, request.sequence)
            parts.append((order, request.request_id, cut - done))
            done = cut
    queue = defaultdict(list)
    for place, (_, request_id, passengers) in enumerate(sorted(parts)):
        queue[request_id].append(QueuePlace(place, passengers))
    return queue


def _within_limit(problem: Problem) -> Iterator[tuple[Request, int]]:
    """Give each request, with the number of its passengers within its organisation's limit."""
    limit, urgency = problem.rules.max_seats_per_organisation, list(reversed(Priority))
    taken: Counter[tuple[str, str, str]] = Counter()
    for request in sorted(
        problem.requests,
        key=lambda r: (urgency.index(r.priority), r.requested_day, r.sequence, r.request_id),
    ):
        within = request.passengers
        if limit is not None and request.organisation and request.priority != Priority.EVACUATION:
            key = organisation_key(request.organisation), request.origin, request.destination
            within = min(within, limit - taken[key])
            if request.together and within < request.passengers:
                within = 0
            taken[key] += within
        yield request, within
