"""How a day is to be planned: the options of the search, the selection rule, and the order."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from itertools import pairwise
from typing import Literal

from unhas_pipeline.domain.check_in import Due
from unhas_pipeline.domain.errors import UnhasError

_SAME_SLOPE = 1e-9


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


@dataclass(frozen=True)
class Selection:
    """A selection rule: `knee`, `all`, `lookahead`, or `spill` or `price` with its value."""

    rule: str
    value: float = 0.0

    @classmethod
    def parse(cls, text: str) -> "Selection":
        """Read a rule as `--select` spells it."""
        rule, equals, number = (part.strip() for part in text.lower().partition("="))
        if rule in ("knee", "all", "lookahead") and not equals:
            return cls(rule)
        try:
            value = float(number)
        except ValueError:
            value = math.nan
        if 0 <= value < math.inf and (rule == "price" or (rule == "spill" and value.is_integer())):
            return cls(rule, value)
        raise UnhasError(
            f"{text!r} is not a selection rule: use knee, all, lookahead, "
            "spill=N (a whole number from 0) or price=P (a number from 0)"
        )

    def __str__(self) -> str:
        return f"{self.rule}={self.value:.15g}" if self.rule in ("spill", "price") else self.rule

    def pick(self, steps: Sequence[tuple[int, float]]) -> int:
        """Return the index of the chosen step among (spilled, cost) pairs, least spillage first.

        `lookahead` needs more than a front to spill anybody, so here it acts as `all`.
        """
        indices = range(len(steps))
        if self.rule == "knee":
            return _knee(steps)
        if self.rule == "spill":
            return max((i for i in indices if steps[i][0] <= self.value), default=0)
        if self.rule == "price":
            return min(indices, key=lambda i: steps[i][1] + self.value * steps[i][0])
        return 0


def _knee(steps: Sequence[tuple[int, float]]) -> int:
    """The lower end of the first step that is steeper than the next (Yang 2022, section 3.16)."""
    slopes = [(dear - cheap) / (more - fewer) for (fewer, dear), (more, cheap) in pairwise(steps)]
    for index, (slope, following) in enumerate(pairwise(slopes)):
        if slope > following + _SAME_SLOPE:
            return index + 1
    return len(steps) - 1


SolverChoice = Literal["auto", "gurobi", "highs"]
MghMode = Literal["balance", "contract", "off"]
Method = Literal["tabu", "exact"]
DEFAULT_SELECTION = Selection("lookahead")


@dataclass(frozen=True)
class Options:
    """The choices that steer the planner without changing the rules."""

    selection: Selection = DEFAULT_SELECTION
    solver: SolverChoice = "auto"
    method: Method = "tabu"
    seed: int = 0
    effort: float = 1.0
    """Scales a budget counted in work, so that a rerun gives the same plan."""
    long_effort: float | None = None
    """The effort of a search for which nobody waits, and which leaves the cores to other work.

    It is spent on a fresh plan, or on the cheapest way to fly the passengers of a kept one.
    """
    time_limit: float | None = None
    """Seconds per day after which the best plan so far is taken."""
    delay_price: float = 200.0
    """What `lookahead` charges for each passenger made to wait a day."""
    bound_seconds: float | None = None
    """Time to spend on a lower bound, or None for no bound."""
    explains: bool = True
    """Whether to find what holds back those who must wait. If not, all just lack seats."""
    offers: bool = True
    """Whether a scheduled day that `explains` also says what else could be flown, and its cost."""
    quick: bool = False
    """Whether one short search for the fullest plan will do, as in a study's first rounds."""
    notice_minutes: int = 30
    """How soon after a re-plan, or a late first plan, a take-off may be that is new or earlier."""
    check_in_minutes: int = 60
    """How long before a take-off its check-in ends."""
    cheapest: bool = False
    """Whether a plan that is kept may change as much as it takes to be cheapest."""
