"""All that a study works from, read once, so that files may change while it runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from unhas_pipeline import __version__
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.options import MghMode, Options
from unhas_pipeline.domain.outcome import Notices
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import WeeklySchedule
from unhas_pipeline.inputs.network.airports_fleet import Lease
from unhas_pipeline.study.timetables import Weeks
from unhas_pipeline.study.tuning import TRIALS
from unhas_pipeline.study.varying import Demand


@dataclass(frozen=True)
class Brief:
    """The days, the aircraft to choose from, and the terms of the choice."""

    days: tuple[Problem, ...]
    """The flying days with their own bookings, and no fleet."""
    present: tuple[Lease, ...]
    offers: tuple[Lease, ...]
    """The aircraft that could be leased. An offer without a hub has the empty text for it."""
    options: Options
    mgh: MghMode
    month_days: float
    """The flying days of a month."""
    target: float
    notices: Notices
    mentions: Mapping[str, frozenset[str]]
    """By input file: the aircraft that it names, or for the closures, their types."""
    budget: float | None = None
    """The most that a month's bill may be. With a budget, the strips' weekdays are chosen too."""
    lost_days: float = 10.0
    """The days of moving that a lost passenger counts as."""
    weekly: bool = False
    """Whether it is to design a weekly schedule."""
    schedule: WeeklySchedule = field(default_factory=lambda: WeeklySchedule(()))
    """The rotations that hold on the last day."""

    @cached_property
    def lease(self) -> dict[str, Lease]:
        """The present leases and then the offers, by name."""
        return {lease.aircraft.name: lease for lease in (*self.present, *self.offers)}

    @cached_property
    def aircraft(self) -> dict[str, Aircraft]:
        """The aircraft of the leases and offers, each at its own hub."""
        return {name: lease.aircraft for name, lease in self.lease.items()}

    @cached_property
    def hubs(self) -> list[str]:
        """The hubs of the fleet and of the offers."""
        return sorted({aircraft.hub for aircraft in self.aircraft.values() if aircraft.hub})

    @cached_property
    def demand(self) -> Demand:
        """How the weeks differ."""
        return Demand(self.days)

    def weeks(self, days: int, variation: int = 0) -> Weeks:
        """The first so many days, as booked or varied, for a timetable to move their bookings."""
        if (days, variation) not in self._weeks:
            own = self.demand.varied(variation) if variation else self.days
            self._weeks[days, variation] = Weeks(own[:days], self.hubs)
        return self._weeks[days, variation]

    @cached_property
    def _weeks(self) -> dict[tuple[int, int], Weeks]:
        return {}

    @property
    def search_days(self) -> int:
        """How many of the days, from the first, the search sees."""
        count = len(self.days)
        return max(count - max(round(TRIALS.held_out_share * count), 1), 1)

    def money(self, amount: float) -> str:
        """An amount with the operation's currency."""
        return self.days[0].rules.money(amount)

    def effort(self, share: float) -> float:
        """The effort of a play: a share of the setting, or more of it if the days are small."""
        routes = max(len({(r.origin, r.destination) for r in day.requests}) for day in self.days)
        smallness = max(TRIALS.small_day / (routes * len(self.aircraft)), 1)
        return self.options.effort * min(share * smallness, 1)

    @cached_property
    def digest(self) -> str:
        """A digest that changes with all that can change how a scenario plays, and with
        nothing else.
        """
        leases = [(a.aircraft, a.check_every_hours, a.check_days) for a in self.lease.values()]
        playing = (self.days, leases, self.options, self.mgh, self.month_days, self.weekly)
        return digest_of((__version__, playing))
