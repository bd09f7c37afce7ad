"""What a plan is asked for. The commands, Dagster's runs and the desk all say it this way."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from unhas_pipeline.domain.check_in import Due


class Occasion(Enum):
    """Why a day is being planned."""

    ASKED = auto()
    """A person has named the day."""
    DUE = auto()
    """The day is missing or stale. If that is no longer so, it is left as it is."""
    OVERDUE = auto()
    """The time to approve the day is over."""


@dataclass(frozen=True)
class PlanOrder:
    """How a day's plan is to be made, and what is to become of it."""

    keep: bool | None = None
    """Whether the day's plan is to change as little as possible. None: if it is only repaired."""
    cheapest: bool = False
    """Whether to take the cheapest way in place of the least change."""
    from_minute: int | None = None
    """The time from which the rest of a published day is to be planned again."""
    insists: bool = False
    """Whether to refuse a desk's decision that cannot be kept, in place of setting it aside."""
    draft: bool = False
    """Whether to stop at the draft."""
    approved_by: str = ""
    occasion: Occasion = Occasion.ASKED
    night_of: date | None = None
    """The day that the nightly schedule plans ahead, if this is one of that night's runs."""
    at_gate: tuple[Due, ...] = ()
    """Passengers who are at the airport already, so that the end of check-in does not bind them."""

    @property
    def only_due(self) -> bool:
        """Whether a day that is published and not stale is left as it is."""
        return self.occasion is Occasion.DUE

    @property
    def overdue(self) -> bool:
        """Whether the day is published although nobody has approved it."""
        return self.occasion is Occasion.OVERDUE
