"""The parties and consignments of a day, and what each does at the two ends of its legs."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.reports.content.name_lists import NO_NAMES, NameList, Names, names_aboard

_STAYS = "stays on"


class Load(NamedTuple):
    """A party or a consignment."""

    request: Request
    legs: tuple[LegId, ...]
    passengers: int = 0
    pieces: int = 0
    arrives: bool = True
    """Whether its legs reach its destination."""
    names: Names = ()
    gave_up: bool = False
    """Whether it has cancelled the rest of its trip."""

    @property
    def cargo_kg(self) -> float:
        """The weight of its pieces."""
        return self.pieces * self.request.piece_kg


def by_leg(leg: LegId) -> str:
    """A leg by its place in an aircraft's day."""
    return f"{leg[0]} leg {leg[1]}"


class LoadOnLeg(NamedTuple):
    """A load on one leg, with its legs before and after."""

    load: Load
    before: LegId | None
    leg: LegId
    after: LegId | None

    @property
    def gets_on(self) -> bool:
        """Whether it was not on board already."""
        return self.before != (self.leg[0], self.leg[1] - 1)

    @property
    def gets_off(self) -> bool:
        """Whether it leaves the aircraft after this leg."""
        return self.after != (self.leg[0], self.leg[1] + 1)

    def start(self, called: Callable[[LegId], str] = by_leg) -> str:
        """What it does as the leg leaves."""
        if self.before is None:
            return "is loaded" if self.load.pieces else "boards"
        return f"transfers from {called(self.before)}" if self.gets_on else _STAYS

    def end(self, called: Callable[[LegId], str] = by_leg) -> str:
        """What it does as the leg lands."""
        if self.after is None:
            off = "is unloaded" if self.load.pieces else "gets off"
            return off if self.load.arrives or self.load.gave_up else f"{off} and waits"
        return f"transfers to {called(self.after)}" if self.gets_off else _STAYS


def loads_of(planned: PlannedDay, name_list: NameList = NO_NAMES) -> Iterator[Load]:
    """The parties and then the consignments, those that are left on the way included."""
    request, plan = planned.requests_as_booked, planned.outcome.plan
    for n, (party, names) in enumerate(
        zip(plan.people_aboard, names_aboard(planned.problem, plan, name_list), strict=True)
    ):
        arrives, gave_up = n < len(plan.parties), n >= len(plan.parties) + len(plan.part_way)
        yield Load(
            request[party.request_id], party.legs, party.passengers, 0, arrives, names, gave_up
        )
    for n, sent in enumerate(plan.cargo_aboard):
        arrives, gave_up = n < len(plan.consignments), sent in plan.cargo_gave_up
        yield Load(request[sent.request_id], sent.legs, 0, sent.pieces, arrives, (), gave_up)


def rides_of(load: Load) -> Iterator[LoadOnLeg]:
    """Give a load on each of its legs."""
    padded = [None, *load.legs, None]
    for before, leg, after in zip(padded, load.legs, padded[2:], strict=False):
        yield LoadOnLeg(load, before, leg, after)


def rides_by_leg(
    planned: PlannedDay, name_list: NameList = NO_NAMES
) -> defaultdict[LegId, list[LoadOnLeg]]:
    """What is on each leg."""
    found = defaultdict(list)
    for load in loads_of(planned, name_list):
        for ride in rides_of(load):
            found[ride.leg].append(ride)
    return found
