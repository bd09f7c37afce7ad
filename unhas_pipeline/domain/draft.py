"""A plan that nobody has been given yet."""

from dataclasses import dataclass
from datetime import date

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.outcome import PlannedDay


@dataclass(frozen=True)
class Draft:
    """A checked plan, with all that it was made from."""

    inputs: DayInputs
    handover: Handover
    planned: PlannedDay
    replaces: int = 0
    """The version of the day that was published then, or 0."""
    begun: bool = False
    """Whether it was made for a day that had begun."""
    made_at: float = 0
    """A timestamp, once it is stored."""

    @property
    def day(self) -> date:
        """The day that the draft plans."""
        return self.inputs.day
