"""Naming who waits, with the reason."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from unhas_pipeline.domain.plan import Reason, Spill
from unhas_pipeline.solver.day.groups import Group

_MOST_NAMED = 3


class Why(NamedTuple):
    """A reason, and the sentence that points to its remedy."""

    reason: Reason
    detail: str = ""


class CostToFly(NamedTuple):
    """The extra cost of a plan that flies a group too, and every request that gains by it."""

    cost: float
    gaining: tuple[str, ...]

    def remark(self, request_id: str) -> str:
        """Says so if the price is not one request's alone."""
        others = [name for name in self.gaining if name != request_id]
        named = ", ".join(others[:_MOST_NAMED])
        if len(others) > _MOST_NAMED:
            named += f" and {len(others) - _MOST_NAMED} more"
        return f"The cost to fly is shared: the same plan also flies {named}." if others else ""


def name_spillage(
    waiting: Mapping[Group, int],
    forced: Mapping[Group, int],
    reasons: Mapping[Group, Why],
    prices: Mapping[Group, CostToFly],
) -> list[Spill]:
    """Give a reason for all who are `waiting`.

    The `forced` get their group's; the rest are a choice.
    """
    spills: dict[tuple[str, Reason], Spill] = {}
    for group, count in waiting.items():
        for request_id, (reason, detail), passengers in _split(
            group, count, forced[group], reasons
        ):
            if earlier := spills.get((request_id, reason)):
                passengers += earlier.passengers
            cost = None
            if reason == Reason.CHOICE:
                cost, detail = prices[group].cost, prices[group].remark(request_id)
            spills[request_id, reason] = Spill(request_id, passengers, reason, cost, detail)
    return [spills[key] for key in sorted(spills)]


def _split(
    group: Group, waiting: int, forced: int, reasons: Mapping[Group, Why]
) -> Iterator[tuple[str, Why, int]]:
    without_choice = group.waiting_members(min(waiting, forced))
    for request_id, count in group.waiting_members(waiting).items():
        if unavoidable := without_choice.get(request_id, 0):
            yield request_id, reasons[group], unavoidable
        if count > unavoidable:
            yield request_id, Why(Reason.CHOICE), count - unavoidable
