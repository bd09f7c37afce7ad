"""The rules that pick one plan from the Pareto front."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from unhas_pipeline.domain.errors import UnhasError

_SAME_SLOPE = 1e-9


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
