"""A scenario, what playing it yields, and its figures scaled to a month."""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.weekly import WeeklySchedule
from unhas_pipeline.study.brief import Brief, digest_of
from unhas_pipeline.study.fleets import Fleet
from unhas_pipeline.study.timetables import Timetable


@dataclass(frozen=True)
class Scenario:
    """A fleet on the first so many of the study's days."""

    fleet: Fleet
    days: int
    effort: float
    """The effort, as a share of the setting."""
    in_full: bool = False
    """Whether each day gets the whole planner, and not only its quick search."""
    seed: int = 0
    """Added to the setting."""
    demand: float = 1.0
    start: str = ""
    """The key of a scenario whose plans the quick search starts from."""
    timetable: Timetable | None = None
    """The strips' weekdays. With these, the quick search plays each day apart, at its real cost."""
    reuses: bool = False
    """Whether a day that nothing has touched then keeps its plan of `start`."""
    variation: int = 0
    """Which of the varied copies of the days is played. 0 stands for the days as booked."""
    schedule: WeeklySchedule | None = None
    weekdays: tuple[int, ...] = ()
    """These two are for the weekly study. There `in_full` drafts one day for each weekday."""
    level: float | None = None
    """The standard deviations above each route's mean count for which a draft is planned."""
    shares_hours: bool = False
    """Whether the days of a draft keep the limits on crews together."""

    @cached_property
    def key(self) -> str:
        """The name under which the scenario's result is saved."""
        return digest_of(self)


class FlightLoad(NamedTuple):
    """What a scheduled flight did on a day."""

    cost: float = 0.0
    passengers: int = 0
    most_aboard: int = 0
    left: int = 0


@dataclass(frozen=True)
class PlayedDay:
    """How a day went."""

    booked: int
    late: int
    """The number of the day's own passengers who did not arrive that day."""
    urgent_late: int
    """How many of the late have a priority."""
    waiting: int
    """All passengers who wait in the evening."""
    cargo_waiting_kg: float
    hours: Mapping[str, float]
    plan: Intention
    fees: Mapping[str, float] = field(default_factory=dict)
    left: Mapping[str, int] = field(default_factory=dict)
    """The late by request."""
    cost: float = 0.0
    loads: Mapping[str, FlightLoad] = field(default_factory=dict)
    flights: tuple[Flight, ...] = ()
    """These three are for the weekly study, and the last only for its drafts."""


@dataclass(frozen=True)
class Played:
    """How a scenario went."""

    scenario: Scenario
    days: tuple[PlayedDay, ...]


class Figures(NamedTuple):
    """A fleet's figures on some days, with hours, bill and late passengers scaled to a month."""

    bill: float
    share: float
    """The share of the passengers who flew on the day that they asked for."""
    late: float
    hours: Mapping[str, float]


def scaled_hours(fleet: Fleet, days: Sequence[PlayedDay], scale: float) -> dict[str, float]:
    """Give each aircraft's hours on these days, times a factor."""
    return {name: scale * sum(day.hours.get(name, 0.0) for day in days) for name, _ in fleet}


def figures_of(brief: Brief, fleet: Fleet, days: Sequence[PlayedDay]) -> Figures:
    """What a month of such days would come to."""
    scale = brief.month_days / len(days)
    month = scaled_hours(fleet, days, scale)
    booked, late = sum(day.booked for day in days), sum(day.late for day in days)
    bill = sum(monthly_bill(brief.aircraft[name], flown) for name, flown in month.items())
    bill += scale * sum(sum(day.fees.values()) for day in days)
    return Figures(bill, (booked - late) / booked if booked else 1.0, scale * late, month)


class Trial(NamedTuple):
    """A played scenario with its figures."""

    played: Played
    figures: Figures

    @property
    def scenario(self) -> Scenario:
        """What was played."""
        return self.played.scenario


class Round(NamedTuple):
    """Scenarios that can be played side by side."""

    stage: str
    scenarios: Sequence[Scenario]


Result = TypeVar("Result")
Stage = Generator[Round, Sequence[Trial], Result]
"""It yields rounds, is sent each round's trials in the same order, and returns its result."""
