"""What a study has found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from unhas_pipeline.study import choice
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import Fleet, Placed, present_fleet
from unhas_pipeline.study.scenarios import Figures, Trial, figures_of
from unhas_pipeline.study.tuning import TRIALS


def mean_of(runs: Sequence[Figures]) -> Figures:
    """The figures of several runs of one fleet."""
    return Figures(
        fmean(run.bill for run in runs),
        fmean(run.share for run in runs),
        fmean(run.late for run in runs),
        {name: fmean(run.hours[name] for run in runs) for name in runs[0].hours},
    )


class Variants(NamedTuple):
    """A fleet as it is and with one change, all from the same plans and with the same work."""

    steady: Figures
    without: Mapping[Placed, Figures]
    added: Mapping[Placed, Figures]
    demand: Mapping[float, Figures]
    """By the factor on the bookings."""


class Scatter(NamedTuple):
    """The widest gaps between two seeds of one of the best fleets."""

    bill: float
    share: float
    late: float


@dataclass(frozen=True)
class Findings:
    """The trials that the report is made from."""

    brief: Brief
    searched: Mapping[Fleet, Figures]
    """Each fleet's figures on the search's days, with the quick search."""
    runs: Mapping[Fleet, Sequence[Trial]]
    """Each fleet's trials on all days with the whole planner, one for each seed."""
    variants: Mapping[Fleet, Variants]
    """The results of stress for each finalist."""

    @cached_property
    def field(self) -> dict[Fleet, Figures]:
        """The mean figures of the fleets that the whole planner has played."""
        return {f: mean_of([trial.figures for trial in runs]) for f, runs in self.runs.items()}

    @cached_property
    def finalists(self) -> list[Fleet]:
        """The few best fleets, the recommended one first."""
        return choice.ranked(self.field, self.brief.target)[: TRIALS.finalists]

    @property
    def recommended(self) -> Fleet:
        """The cheapest that meets the target, or else that flies about as many as any."""
        return self.finalists[0]

    @property
    def present(self) -> Fleet:
        """The fleet as it is."""
        return present_fleet(self.brief)

    def meets_target(self, figures: Figures) -> bool:
        """Whether enough fly on the day asked."""
        return choice.reaches(figures.share, self.brief.target)

    @cached_property
    def scatter(self) -> Scatter:
        """How far chance alone moves the figures."""

        def widest(figure: str) -> float:
            each = [[getattr(t.figures, figure) for t in self.runs[f]] for f in self.finalists]
            return max(max(values) - min(values) for values in each)

        return Scatter(*map(widest, Scatter._fields))

    def is_tie(self, one: Figures, other: Figures) -> bool:
        """Whether two bills differ by no more than the scatter."""
        return round(abs(one.bill - other.bill), 2) <= round(self.scatter.bill, 2)

    def held_out(self, fleet: Fleet) -> Figures | None:
        """Give a fleet's figures on the days that the search did not see, if there are any."""
        first = self.brief.search_days
        if first == len(self.brief.days):
            return None
        runs = self.runs[fleet]
        return mean_of([figures_of(self.brief, fleet, t.played.days[first:]) for t in runs])
