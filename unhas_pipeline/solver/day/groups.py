"""Groups: the passengers, or the pieces of cargo, that the solver need not tell apart."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Priority, Request, organisation_key
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.trips import Rank, Trip


class QueuePlace(NamedTuple):
    """Some of a request's passengers, and their place in the day's queue, from 0."""

    place: int
    passengers: int


@dataclass(frozen=True)
class Group:
    """Passengers with the same trip. The pieces of a group of cargo count as its passengers."""

    trip: Trip
    members: tuple[tuple[str, int], ...]
    """Request ids with their passengers, in the order in which they get seats. One can recur."""
    day: int = 0
    """The index of their day in a horizon."""
    places: tuple[int, ...] = field(default=(), compare=False)
    """Each member's place in the day's queue."""

    @property
    def passengers(self) -> int:
        """The passengers of all the group's members."""
        return sum(count for _, count in self.members)

    def waiting_members(self, waiting: int) -> Counter[str]:
        """Who they are when this many of the group wait."""
        counts: Counter[str] = Counter()
        for request_id, count in reversed(self.members):
            counts[request_id] += min(count, waiting)
            waiting -= min(count, waiting)
        return +counts

    @property
    def requests(self) -> Counter[str]:
        """The group's passengers by request id, in order."""
        counts: Counter[str] = Counter()
        for request_id, count in self.members:
            counts[request_id] += count
        return counts


def people(counts: Mapping[Group, int]) -> dict[Group, int]:
    """The counts of the groups that are not cargo."""
    return {group: count for group, count in counts.items() if not group.trip.is_cargo}


def waiting_requests(waiting: Mapping[Group, int]) -> dict[str, int]:
    """Count those who wait, by request id."""
    counts: Counter[str] = Counter()
    for group, count in waiting.items():
        counts.update(group.waiting_members(count))
    return dict(sorted(counts.items()))


def in_seating_order(groups: Sequence[Group]) -> list[tuple[int, Group]]:
    """The groups with their numbers: the urgent first, and then those who can check in last."""
    return sorted(enumerate(groups), key=lambda g: (-g[1].trip.rank, -g[1].trip.checked_in))


def group_requests(problem: Problem, day: int = 0) -> tuple[Group, ...]:
    """The groups that a day is planned for, in an order that ignores that of the requests."""
    return tuple(g for g in _groups(problem, day) if g.trip.rank > Rank.SPARE_CARGO)


def spare_cargo(problem: Problem) -> tuple[Group, ...]:
    """The groups of normal cargo. Their penalty is a piece's weight, more for each day waited."""
    return tuple(g for g in _groups(problem, 0) if g.trip.rank == Rank.SPARE_CARGO)


def _groups(problem: Problem, day: int) -> Iterator[Group]:
    members: dict[Trip, list[tuple[int, str, int]]] = defaultdict(list)
    queue, take_offs = queue_of(problem), first_take_offs(problem)
    for number, request in enumerate(
        sorted(problem.requests, key=lambda r: (r.requested_day, r.sequence, r.request_id))
    ):
        places = (
            entry.place for entry in queue[request.request_id] for _ in range(entry.passengers)
        )
        shares = _shares(problem, request)
        for trip, count in _by_check_in(problem, shares, take_offs.get(request.request_id, [])):
            sizes = {number: count} if trip.is_cargo else Counter(islice(places, count))
            for place, size in sizes.items():
                members[trip].append((place, request.request_id, size))
    for trip in sorted(members, key=repr):
        line = sorted(members[trip])
        named = tuple((request_id, count) for _, request_id, count in line)
        yield Group(trip, named, day, tuple(place for place, _, _ in line))


def _shares(problem: Problem, request: Request) -> Iterator[tuple[Trip, int]]:
    """Split a request into the pinned, those whom a kept plan should fly, the rest, and cargo."""
    trip = Trip(
        origin=request.origin,
        destination=request.destination,
        pickup=request.pickup,
        delivery=request.delivery,
        rank=_rank(problem, request),
        spill_penalty=request.spill_penalty * problem.money_weight,
        aircraft=None,
        together=request.request_id if request.together and request.passengers > 1 else "",
        joining=request.joining,
    )
    held = min(problem.held_back.get(request.request_id, 0), request.passengers)
    held = request.passengers if held and trip.together else held
    rest = request.passengers - held
    for pin in problem.overrides.seats:
        if pin.request_id == request.request_id:
            pinned = replace(
                trip, rank=max(trip.rank, Rank.PLACED), aircraft=pin.aircraft, leg=pin.leg
            )
            placed = rest if trip.together else min(pin.passengers, rest)
            yield pinned, placed
            rest -= placed
    if trip.rank == Rank.PROMISED and request.promised < rest and not trip.together:
        yield trip, request.promised
        rest -= request.promised
        trip = replace(trip, rank=_rank(problem, replace(request, promise="")))
    if problem.keep and trip.rank == Rank.FLEXIBLE:
        left = [s for s in problem.keep.spillage if s.request_id == request.request_id]
        optional = min(rest, sum(s.passengers for s in left if s.reason == Reason.CHOICE))
        optional = rest if trip.together and optional else optional
        yield replace(trip, rank=Rank.FIRM), rest - optional
        rest = optional
    yield trip, rest
    yield (
        replace(trip, rank=max(trip.rank, Rank.FIRM), checked_in=MINUTES_PER_DAY, is_held=True),
        held,
    )
    if request.pieces:
        rank, waited = _cargo_rank(problem, request), (problem.day - request.requested_day).days
        penalty = request.piece_kg * (1 + waited) if rank == Rank.SPARE_CARGO else 0.0
        cargo = replace(trip, rank=rank, spill_penalty=penalty, piece_kg=request.piece_kg)
        yield replace(cargo, together=""), request.pieces


def _by_check_in(
    problem: Problem, shares: Iterator[tuple[Trip, int]], take_offs: list[int]
) -> Iterator[tuple[Trip, int]]:
    """Split a request's shares further, by the first take-off that each passenger can make.

    A share that is put on a flight takes those who are due last, of all who can make that flight.
    """
    for trip, count in shares:
        if trip.is_cargo or trip.is_held or not take_offs:
            yield trip, count
            continue
        flight = (problem.keep or Plan()).flight.get((trip.aircraft or "", trip.leg))
        first = max(bisect_right(take_offs, flight.departure) - count, 0) if flight else 0
        for minute, size in Counter(take_offs[first : first + count]).items():
            yield replace(trip, checked_in=minute), size
        take_offs = take_offs[:first] + take_offs[first + count :]


def _rank(problem: Problem, request: Request) -> Rank:
    if request.priority == Priority.EVACUATION:
        return Rank.EVACUATION
    if request.joining:
        return Rank.ON_THE_WAY
    if request.promise:
        return Rank.PROMISED if request.promise == "made" else Rank.ASKING
    if request.request_id in problem.overrides.must_fly:
        return Rank.PLACED
    if request.requested_day < problem.day:
        return Rank.OVERDUE_CONFIRMED if request.confirmed else Rank.OVERDUE
    if request.priority == Priority.HIGH:
        return Rank.HIGH_CONFIRMED if request.confirmed else Rank.HIGH
    if request.confirmed:
        return Rank.CONFIRMED
    can_wait = problem.unserved_next.isdisjoint((request.origin, request.destination))
    return Rank.FLEXIBLE if can_wait else Rank.FIRM


def _cargo_rank(problem: Problem, request: Request) -> Rank:
    if request.priority == Priority.EVACUATION:
        return Rank.EVACUATION_CARGO
    urgent = request.priority == Priority.HIGH or request.request_id in problem.overrides.must_fly
    return Rank.HIGH_CARGO if urgent or request.joining else Rank.SPARE_CARGO


def first_take_offs(problem: Problem) -> dict[str, list[int]]:
    """Give each passenger's earliest take-off by request, the earliest first.

    A request that is free has no entry.
    """
    if (check_in := problem.check_in) is None:
        return {}
    still_open, due = check_in.now + check_in.minutes, defaultdict[object, list[int]](list)
    for request_id, airport, take_off, passengers in check_in.due:
        due[request_id, airport] += [min(take_off, still_open)] * passengers
    found = {}
    for request in problem.requests:
        if request.priority != Priority.EVACUATION and request.joining is None:
            count = request.passengers
            own = [*sorted(due[request.request_id, request.origin]), *[still_open] * count][:count]
            found[request.request_id] = own[-1:] * count if request.together else own
    return found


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
