"""Groups: the passengers whom the solver need not tell apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum

from unhas_pipeline.domain.demand import Priority, Request, Window
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.problem import Problem


class Rank(IntEnum):
    """Who gets a scarce seat. Only `FLEXIBLE` passengers are ever spilled by choice."""

    FLEXIBLE = 0
    HIGH = 1
    OVERDUE = 2
    EVACUATION = 3


@dataclass(frozen=True)
class Trip:
    """All that matters to the solver about a passenger."""

    origin: str
    destination: str
    pickup: Window
    delivery: Window
    rank: Rank
    spill_penalty: float
    aircraft: str | None
    """An aircraft on which they are pinned."""

    @property
    def has_windows(self) -> bool:
        """Whether they mind when they fly."""
        return self.pickup != Window() or self.delivery != Window()


@dataclass(frozen=True)
class Group:
    """Passengers with the same trip."""

    trip: Trip
    members: tuple[tuple[str, int], ...]
    """Request ids with their passengers, in the order in which they get seats."""
    day: int = 0
    """The index of their day in a horizon."""

    @property
    def passengers(self) -> int:
        """All its members' passengers."""
        return sum(count for _, count in self.members)

    def waiting_members(self, waiting: int) -> Iterator[tuple[str, int]]:
        """Who they are when this many of the group wait."""
        for request_id, count in reversed(self.members):
            if waiting <= 0:
                return
            yield request_id, min(count, waiting)
            waiting -= count


def waiting_requests(waiting: Mapping[Group, int]) -> dict[str, int]:
    """Waiting passengers by request id."""
    counts: Counter[str] = Counter()
    for group, count in waiting.items():
        counts.update(dict(group.waiting_members(count)))
    return dict(sorted(counts.items()))


def group_requests(problem: Problem, day: int = 0) -> tuple[Group, ...]:
    """Group a day's passengers, in an order that does not depend on the order of the requests."""
    members: dict[Trip, list[tuple[str, int]]] = defaultdict(list)
    for request in sorted(problem.requests, key=lambda r: (r.requested_day, r.request_id)):
        for rank, aircraft, count in _shares(problem, request):
            if count > 0:
                trip = Trip(
                    request.origin,
                    request.destination,
                    request.pickup,
                    request.delivery,
                    rank,
                    request.spill_penalty * problem.money_weight,
                    aircraft,
                )
                members[trip].append((request.request_id, count))
    return tuple(Group(trip, tuple(members[trip]), day) for trip in sorted(members, key=repr))


def _shares(problem: Problem, request: Request) -> Iterator[tuple[Rank, str | None, int]]:
    """Split a request into pinned passengers, those whom a kept plan should fly, and the others."""
    rank, rest = _rank(problem, request), request.passengers
    for pin in problem.overrides.seats:
        if pin.request_id == request.request_id:
            yield max(rank, Rank.OVERDUE), pin.aircraft, min(pin.passengers, rest)
            rest -= min(pin.passengers, rest)
    if problem.keep and rank == Rank.FLEXIBLE:
        left = [s for s in problem.keep.spillage if s.request_id == request.request_id]
        optional = min(rest, sum(s.passengers for s in left if s.reason == Reason.CHOICE))
        yield Rank.HIGH, None, rest - optional
        rest = optional
    yield rank, None, rest


def _rank(problem: Problem, request: Request) -> Rank:
    if request.priority == Priority.EVACUATION:
        return Rank.EVACUATION
    if request.requested_day < problem.day or request.request_id in problem.overrides.must_fly:
        return Rank.OVERDUE
    return Rank.HIGH if request.priority == Priority.HIGH else Rank.FLEXIBLE
