"""Following the passengers, or the pieces of cargo, through a day. Both fare alike."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.plan import Flight, LegId

Journey = tuple[str, int, tuple[LegId, ...]]
"""A request's id, how many travel together, and their legs."""


@dataclass
class Cohort:
    """Some of a request who share their fate."""

    count: int
    place: str
    """Where they end the day."""
    legs: tuple[LegId, ...] = ()
    """Those that they really fly, by the plan's numbers."""
    planned: bool = True
    """Whether they fly all the legs that the plan has for them, and end where it has them end."""
    departure: int = 0


@dataclass
class Fates:
    """What becomes of everyone."""

    groups: dict[str, list[Cohort]] = field(default_factory=lambda: defaultdict(list))
    missing: Counter[tuple[LegId, str]] = field(default_factory=Counter)
    """By leg and request: how many of its planned load are not on board."""


def follow(
    journeys: Iterable[Journey],
    requests: Mapping[str, Request],
    planned: Mapping[LegId, Flight],
    flown: Mapping[LegId, Flight],
) -> Fates:
    """Each party takes those of its legs that leave from where it is, once it is there."""
    fates = Fates()
    for request_id, count, legs in journeys:
        request, taken = requests[request_id], list[LegId]()
        place, landed = request.origin, 0
        for leg in legs:
            flight = flown.get(leg)
            is_there = flight and flight.origin == place and flight.departure >= landed
            if flight and is_there and place != request.destination:
                taken.append(leg)
                place, landed = flight.destination, flight.arrival
            else:
                fates.missing[leg, request_id] += count
        as_planned = len(taken) == len(legs) and place == planned[legs[-1]].destination
        departure = (flown[taken[0]] if taken else planned[legs[0]]).departure
        fates.groups[request_id].append(Cohort(count, place, tuple(taken), as_planned, departure))
    return fates


def take_out(fates: Fates, request: Request, no_shows: int, others: int) -> int:
    """Remove some of a request, and return how many of the others that takes off a flight.

    No-shows are those with the first seats. The others are first those who wait, at the origin or
    on the way, and then those with the last seats.
    """
    groups = fates.groups[request.request_id]

    def arrives(group: Cohort) -> bool:
        return group.place == request.destination

    seated_first = sorted(groups, key=lambda g: (not g.legs, g.departure))
    waiting_first = sorted(groups, key=lambda g: (bool(g.legs), arrives(g), -g.departure))
    taken_off = 0
    for wanted, order in ((no_shows, seated_first), (others, waiting_first)):
        for group in order:
            count = min(wanted, group.count)
            group.count, wanted = group.count - count, wanted - count
            if order is seated_first or arrives(group):  # those who give up on the way did fly
                fates.missing.update({(leg, request.request_id): count for leg in group.legs})
                taken_off += count * (order is waiting_first)
    groups[:] = [group for group in groups if group.count]
    return taken_off
