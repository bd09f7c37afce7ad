"""Trips: how urgent a passenger or a piece of cargo is, and when and how it may travel."""

from dataclasses import dataclass, replace
from enum import IntEnum

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Joining, Window
from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import direct_minutes


class Rank(IntEnum):
    """Who gets scarce room. Only `FLEXIBLE` passengers are ever spilled by choice."""

    SPARE_CARGO = -1
    """It goes in what room a finished plan has left, so the search does not see it."""
    FLEXIBLE = 0
    ASKING = 1
    """An enquiry, which must cost nobody on the plan a seat."""
    FIRM = 2
    """Normal passengers who could not fly tomorrow, or whom a kept plan flies."""
    CONFIRMED = 3
    HIGH_CARGO = 4
    HIGH = 5
    HIGH_CONFIRMED = 6
    OVERDUE = 7
    OVERDUE_CONFIRMED = 8
    PLACED = 9
    """Passengers whom an override puts on board."""
    PROMISED = 10
    ON_THE_WAY = 11
    """Passengers who have flown part of their trip that day."""
    EVACUATION_CARGO = 12
    EVACUATION = 13


@dataclass(frozen=True)
class Trip:
    """Everything that matters to the solver about a passenger or a piece of cargo."""

    origin: str
    destination: str
    pickup: Window
    delivery: Window
    rank: Rank
    spill_penalty: float
    aircraft: str | None
    """An aircraft on which they are pinned."""
    piece_kg: float = 0.0
    """0 for passengers."""
    due: int = MINUTES_PER_DAY
    """When an evacuation must have landed."""
    together: str = ""
    """The request, if its passengers may not be split."""
    joining: Joining | None = None
    leg: int = 0
    """A leg of `aircraft` that they must take, from 1."""
    checked_in: int = 0
    """The first take-off for which they can still check in."""
    is_held: bool = False
    """Whether they have yet to make their way out, so that no take-off is late enough."""

    @property
    def is_cargo(self) -> bool:
        """Whether it takes no seat."""
        return self.piece_kg > 0

    @property
    def take_off(self) -> Window:
        """When the first leg may leave."""
        return Window(max(self.pickup.earliest, self.checked_in), self.pickup.latest)

    @property
    def landing(self) -> Window:
        """When the last leg may land."""
        return Window(self.delivery.earliest, min(self.delivery.latest, self.due))

    @property
    def has_windows(self) -> bool:
        """Whether they mind when they fly."""
        return self.take_off != Window() or self.landing != Window() or self.joining is not None

    def is_served(self, problem: Problem) -> bool:
        """Whether they may use a call at both ends. Those on their way and evacuees may use any."""
        ends = self.origin, self.destination
        is_free = self.rank >= Rank.ON_THE_WAY or self.joining is not None
        return is_free or problem.network.closed_to_bookings.isdisjoint(ends)

    def stays_aboard(self, boarding: LegId) -> bool:
        """Whether they are on their way, and a journey's first leg is their aircraft's next."""
        return self.joining is not None and boarding == (self.joining.aboard, 1)

    def leaving(self, boarding: LegId) -> Window:
        """When a journey's first leg may leave."""
        if self.joining is None or self.stays_aboard(boarding):
            return self.take_off
        return Window(self.joining.change_from or 0)

    def may_take(self, boarding: LegId, rides: int) -> bool:
        """Whether those on their way may transfer as a journey asks of them."""
        if self.joining is None:
            return True
        if self.stays_aboard(boarding):
            return rides - 1 <= self.joining.transfers_left
        return self.joining.change_from is not None and rides <= self.joining.transfers_left

    def without_windows(self) -> "Trip":
        """Give the same trip without its time windows."""
        return replace(self, pickup=Window(), delivery=Window(), due=MINUTES_PER_DAY)

    def each_kg(self, problem: Problem) -> float:
        """The weight of one of them."""
        return self.piece_kg or problem.rules.passenger_kg

    def longest_minutes(self, problem: Problem) -> int:
        """The most time from first take-off to last landing. A whole day is no limit."""
        if self.is_cargo or self.joining:  # those on the way have it in their delivery window
            return MINUTES_PER_DAY
        return longest_journey(problem, self.origin, self.destination)


def longest_journey(problem: Problem, origin: str, destination: str) -> int:
    """The most minutes that a passenger may travel."""
    if not problem.rules.in_the_field:
        return MINUTES_PER_DAY
    direct = direct_minutes(problem.distance_nm(origin, destination))
    return min(direct + problem.rules.max_detour_minutes, MINUTES_PER_DAY)
