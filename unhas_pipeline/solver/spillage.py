"""Naming who waits, with the reason."""

from collections import Counter
from collections.abc import Iterator, Mapping

from unhas_pipeline.domain.plan import Reason, Spill
from unhas_pipeline.solver.groups import Group


def waiting_requests(waiting: Mapping[Group, int]) -> dict[str, int]:
    """Waiting passengers by request id."""
    counts: Counter[str] = Counter()
    for group, count in waiting.items():
        counts.update(dict(group.waiting_members(count)))
    return dict(sorted(counts.items()))


def name_spillage(
    waiting: Mapping[Group, int],
    forced: Mapping[Group, int],
    reasons: Mapping[Group, Reason],
    cost_to_fly: Mapping[Group, float],
) -> list[Spill]:
    """Of those `waiting`, the `forced` get their group's reason; the others are a choice."""
    counts: Counter[tuple[str, Reason]] = Counter()
    costs: dict[tuple[str, Reason], float] = {}
    for group, count in waiting.items():
        for request_id, reason, passengers in _split(group, count, forced[group], reasons):
            counts[request_id, reason] += passengers
            if reason == Reason.CHOICE:
                costs[request_id, reason] = cost_to_fly[group]
    return [
        Spill(request_id, passengers, reason, costs.get((request_id, reason)))
        for (request_id, reason), passengers in sorted(counts.items())
    ]


def _split(
    group: Group, waiting: int, forced: int, reasons: Mapping[Group, Reason]
) -> Iterator[tuple[str, Reason, int]]:
    without_choice = dict(group.waiting_members(min(waiting, forced)))
    for request_id, count in group.waiting_members(waiting):
        if unavoidable := without_choice.get(request_id, 0):
            yield request_id, reasons[group], unavoidable
        if count > unavoidable:
            yield request_id, Reason.CHOICE, count - unavoidable
