"""What a tasking officer must know before flying a plan."""

from collections import Counter
from collections.abc import Iterator

from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted


def cautions(problem: Problem, plan: Plan) -> tuple[str, ...]:
    """One sentence for each promise that the plan cannot keep, and for a day oddly empty."""
    return tuple(_cautions(problem, plan))


def _cautions(problem: Problem, plan: Plan) -> Iterator[str]:
    if problem.passengers == problem.carried_in:
        yield "There are no new requests for this day."
    if plan.spilled > problem.most_spilled:
        yield (
            f"Only {plan.flown} of {counted(problem.passengers, 'passenger')} can fly, "
            f"below the floor of {problem.rules.min_flown_share:.0%}."
        )
    counts: Counter[tuple[str, Reason]] = Counter()
    for spill in plan.spillage:
        request = problem.request[spill.request_id]
        if request.priority != Priority.NORMAL:
            kind = "evacuation" if request.priority == Priority.EVACUATION else "high-priority"
            counts[f"{kind} passenger", spill.reason] += spill.passengers
        elif request.requested_day < problem.day:
            counts["carried-over passenger", spill.reason] += spill.passengers
        elif spill.reason != Reason.CHOICE:
            counts["passenger", spill.reason] += spill.passengers
    for (noun, reason), count in sorted(counts.items()):
        yield f"{counted(count, noun)} cannot fly: {reason}."
