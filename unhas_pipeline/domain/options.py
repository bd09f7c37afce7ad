"""How a day is to be planned."""

from dataclasses import dataclass
from typing import Literal

from unhas_pipeline.domain.selection import Selection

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
