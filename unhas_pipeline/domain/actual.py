"""A day as it was flown, as far as that is recorded, and otherwise as it is planned."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.handover import Handover, handover_of
from unhas_pipeline.domain.plan import LegId, Plan
from unhas_pipeline.domain.problem import Problem


class Cancelled(NamedTuple):
    """The part of a request that no longer asks to fly."""

    part: Request
    reason: str
    """`cancelled` or `no-show`."""


@dataclass(frozen=True)
class Absorbed:
    """What keeps the movements' rows meaningful once a new plan has numbered the legs anew."""

    struck: tuple[tuple[str, int], ...] = ()
    """The aircraft and leg of each row that cancelled a leg of an earlier plan."""
    renumbered: tuple[tuple[str, int, int], ...] = ()
    """An aircraft, the leg in a row of it, and the number that this leg has now."""
    no_shows: tuple[tuple[str, str, int], ...] = ()
    """The request, the flight and the count of the no-shows that the plan is without."""


class Dropout(NamedTuple):
    """Passengers or pieces that stopped asking for the rest of a journey before it had left."""

    unit: str
    """`passengers` or `pieces`."""
    request_id: str
    journey: tuple[LegId, ...]
    """The legs of the journey as it is planned."""
    legs_flown: int
    size: int


@dataclass(frozen=True)
class Facts:
    """What was known of a plan when its records were last taken in, by its numbers of legs.

    With the plan, the movements and the no-shows, this settles who was on each leg that has left.
    """

    left: frozenset[LegId] = frozenset()
    grounded: frozenset[LegId] = frozenset()
    """The legs that counted as not flown, although a later one of their aircraft had left."""
    dropouts: tuple[Dropout, ...] = ()


@dataclass(frozen=True)
class ActualDay:
    """Everyone who was booked has flown, waits or has cancelled."""

    problem: Problem
    """The day's problem, whose requests are what is left after the cancellations."""
    plan: Plan
    booked: tuple[Request, ...]
    """The carried-over and the new requests, before any cancellation."""
    cancelled: tuple[Cancelled, ...] = ()
    warnings: tuple[str, ...] = ()
    """What was inferred rather than recorded."""
    basis: str = ""
    """A digest of the records that it rests on, or nothing if there are none."""
    facts: Facts = field(default_factory=Facts, compare=False)
    take_offs: Mapping[tuple[str, int], str] = field(default_factory=dict, compare=False)
    """The recorded ones by aircraft and minute, each with its delay reason, if any."""

    @property
    def passengers_cancelled(self) -> int:
        """The number of passengers who have cancelled, with the no-shows."""
        return sum(each.part.passengers for each in self.cancelled)

    @property
    def handover(self) -> Handover:
        """Who waits where, and where the aircraft stand, at its end."""
        return handover_of(self.problem, self.plan)
