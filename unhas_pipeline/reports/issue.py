"""Which version of a day a paper shows, and when that was issued."""

from datetime import UTC, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.problem import Problem


class Issue(NamedTuple):
    """A published version of a day, or a draft."""

    version: int
    """0 for a draft."""
    at: datetime
    """When the version was issued, with the time zone."""
    withdrawn: tuple[Flight, ...] = ()
    """The flights of earlier versions that this one lacks."""
    approved_by: str | None = None
    unapproved: bool = False
    outdated: bool = False
    before: Plan | None = None
    """The version before it, or for a draft the published one."""

    @property
    def warning(self) -> str:
        """What every page says of a plan that is not the one to fly."""
        if not self.version:
            return "DRAFT. Not approved, and not to be flown."
        return (
            "NEEDS A NEW PLAN. Ask the tasking officer before flying this." if self.outdated else ""
        )

    def when(self, problem: Problem) -> str:
        """The time of issue by the day's clock, and in UTC."""
        local = self.at.astimezone(ZoneInfo(problem.rules.timezone))
        return f"{local:%Y-%m-%d %H:%M} ({self.at.astimezone(UTC):%H:%M}Z)"

    def stamp(self, problem: Problem) -> str:
        """What every page carries."""
        if not self.version:
            return f"Draft, made {self.when(problem)}"
        approval = ", approved" if self.approved_by else ", unapproved" if self.unapproved else ""
        return f"Version {self.version}, issued {self.when(problem)}{approval}"
