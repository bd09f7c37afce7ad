"""The ways to fly a weekday that have been played, and how they compare."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from statistics import fmean
from typing import NamedTuple

from unhas_pipeline.study.scenarios import PlayedDay, Round, Scenario, Stage
from unhas_pipeline.study.weekly.tuning import WEEKLY
from unhas_pipeline.study.weekly.week import DayFlights, DesignWeek, WeekFlights

Choices = Mapping[int, Sequence[DayFlights]]
"""By weekday: the ways to fly it that are to be played."""


class Tally(NamedTuple):
    """The means of some days."""

    cost: float
    booked: float
    left: float

    @classmethod
    def of(cls, days: Sequence[PlayedDay]) -> "Tally":
        """Add up some played days."""
        return cls(*map(fmean, zip(*((d.cost, d.booked, d.late) for d in days), strict=True)))

    @property
    def share(self) -> float:
        """The share of the passengers who fly on their day."""
        return 1 - self.left / self.booked if self.booked else 1.0

    def flies_many_more_than(self, other: "Tally") -> bool:
        """Whether the difference is too large to be chance."""
        return other.left - self.left >= WEEKLY.many * other.booked > 0


class Trials:
    """A variation is one varied copy of the days studied. Variation 0 is the days as booked."""

    def __init__(self, design: DesignWeek, scenario: Scenario) -> None:
        self._design, self._scenario = design, scenario
        self._played: dict[tuple[int, DayFlights, int], list[PlayedDay]] = {}
        self.price = 0.0
        """The price of a passenger who is left behind."""

    def fly(self, stage: str, options: Choices, variations: Iterable[int]) -> Stage[None]:
        """Play those that have not been played yet. One scenario has one for each weekday."""
        wanted: list[tuple[Scenario, dict[int, DayFlights]]] = []
        for variation in variations:
            due = (
                [(n, day) for day in dict.fromkeys(own) if (n, day, variation) not in self._played]
                for n, own in options.items()
            )
            for row in zip_longest(*due):
                week = dict(filter(None, row))
                scenario = replace(
                    self._scenario,
                    variation=variation,
                    weekdays=tuple(sorted(week)),
                    schedule=self._design.schedule_of(week),
                )
                wanted.append((scenario, week))
        trials = (yield Round(stage, [scenario for scenario, _ in wanted])) if wanted else ()
        for trial, (scenario, week) in zip(trials, wanted, strict=True):
            by_weekday = defaultdict(list)
            for day in trial.played.days:
                by_weekday[day.plan.day.weekday()].append(day)
            self._played |= {(n, week[n], scenario.variation): by_weekday[n] for n in week}

    def days(self, weekday: int, day: DayFlights, variations: Iterable[int]) -> list[PlayedDay]:
        """The days on which one way to fly a weekday was played."""
        return [each for variation in variations for each in self._played[weekday, day, variation]]

    def tally(self, weekday: int, day: DayFlights, variations: Iterable[int]) -> Tally:
        """The means of those days."""
        return Tally.of(self.days(weekday, day, variations))

    def score(self, weekday: int, day: DayFlights, variations: Iterable[int]) -> float:
        """The cost, with the price of those who are left behind."""
        tally = self.tally(weekday, day, variations)
        return tally.cost + self.price * tally.left

    def ranked(
        self, weekday: int, days: Sequence[DayFlights], variations: Sequence[int]
    ) -> list[DayFlights]:
        """The least score first."""
        return sorted(days, key=lambda day: self.score(weekday, day, variations))

    def share(self, week: WeekFlights, variations: Sequence[int]) -> float:
        """Give the share of a whole week's passengers who fly on their day."""
        return Tally.of([each for n in week for each in self.days(n, week[n], variations)]).share
