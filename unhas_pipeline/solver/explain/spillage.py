"""Naming who waits, with the reason."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from unhas_pipeline.domain.plan import Reason, Spill
from unhas_pipeline.solver.day.groups import Group


class Why(NamedTuple):
    """A reason, and the sentence that points to its remedy."""

    reason: Reason
    detail: str = ""


def name_spillage(
    waiting: Mapping[Group, int],
    forced: Mapping[Group, int],
    reasons: Mapping[Group, Why],
    cost_to_fly: Mapping[Group, float],
) -> list[Spill]:
    """Of those `waiting`, the `forced` get their group's reason; the others are a choice."""
    spills: dict[tuple[str, Reason], Spill] = {}
    for group, count in waiting.items():
        for request_id, (reason, detail), passengers in _split(
            group, count, forced[group], reasons
        ):
            if earlier := spills.get((request_id, reason)):
                passengers += earlier.passengers
            cost = cost_to_fly[group] if reason == Reason.CHOICE else None
            spills[request_id, reason] = Spill(request_id, passengers, reason, cost, detail)
    return [spills[key] for key in sorted(spills)]


def _split(
    group: Group, waiting: int, forced: int, reasons: Mapping[Group, Why]
) -> Iterator[tuple[str, Why, int]]:
    without_choice = dict(group.waiting_members(min(waiting, forced)))
    for request_id, count in group.waiting_members(waiting):
        if unavoidable := without_choice.get(request_id, 0):
            yield request_id, reasons[group], unavoidable
        if count > unavoidable:
            yield request_id, Why(Reason.CHOICE), count - unavoidable
