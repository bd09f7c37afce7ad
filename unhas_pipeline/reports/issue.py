"""Which version of a day a paper shows, and when that was issued."""

from datetime import UTC, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.problem import Problem


class Issue(NamedTuple):
    """A published version of a day."""

    version: int
    at: datetime
    """With its time zone."""
    withdrawn: tuple[Flight, ...] = ()
    """The flights of earlier versions that this one lacks."""

    def when(self, problem: Problem) -> str:
        """The time of issue by the day's clock, and in UTC."""
        local = self.at.astimezone(ZoneInfo(problem.rules.timezone))
        return f"{local:%Y-%m-%d %H:%M} ({self.at.astimezone(UTC):%H:%M}Z)"

    def stamp(self, problem: Problem) -> str:
        """What every page carries."""
        return f"Version {self.version}, issued {self.when(problem)}"
