"""What a tasking officer must know before flying a plan."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted


def cautions(problem: Problem, plan: Plan) -> tuple[str, ...]:
    """Give one sentence for each promise that the plan cannot keep, and for an oddly empty day."""
    return (
        *_of_the_day(problem, plan),
        *_of_overstays(problem, plan),
        *_of_passengers(problem, plan),
        *_of_cargo(problem, plan),
    )


def _of_the_day(problem: Problem, plan: Plan) -> Iterator[str]:
    if all(request.requested_day < problem.day for request in problem.requests):
        yield "There are no new requests for this day."
    if plan.spilled > problem.most_spilled:
        yield (
            f"Only {plan.flown} of {counted(problem.passengers, 'passenger')} can fly, "
            f"which is less than the aim of {problem.rules.min_flown_share:.0%}."
        )
    for name in plan.routes:
        first, *_, last = (
            t for f in plan.flights if f.aircraft == name for t in (f.departure, f.arrival)
        )
        if problem.instant(last) - problem.instant(first) != timedelta(minutes=last - first):
            yield (
                f"The clocks change while {name} is out. A landing is by the clock of its "
                "take-off, so go by UTC. Check the next turnaround, which can be an hour short."
            )


def _of_overstays(problem: Problem, plan: Plan) -> Iterator[str]:
    """Warn of aircraft that stand too long. That happens only when a day is planned again."""
    for before, after in pairwise(plan.flights):
        limit = problem.network.airport[after.origin].max_ground_minutes
        is_ahead = before.aircraft == after.aircraft and after not in problem.standing
        if is_ahead and limit is not None and (stay := after.departure - before.arrival) > limit:
            yield (
                f"{after.aircraft} stands at {after.origin} for {stay} minutes, as it cannot leave "
                f"sooner. The limit there is {limit} minutes."
            )


def _of_passengers(problem: Problem, plan: Plan) -> Iterator[str]:
    counts: Counter[tuple[str, Reason]] = Counter()
    for spill in plan.spillage:
        claim = _claim(problem, problem.request[spill.request_id])
        if claim or spill.reason != Reason.CHOICE:
            counts[f"{claim} passenger".lstrip(), spill.reason] += spill.passengers
        request = problem.request[spill.request_id]
        broken = (
            plan.waiting[spill.request_id] + request.promised - request.passengers
            if request.promised
            else 0
        )
        if (count := min(broken, spill.passengers)) > 0:
            yield (
                f"The promise to {spill.request_id} cannot be kept for {count}: "
                f"{spill.reason}. {spill.detail}"
            ).strip()
    for (noun, reason), count in sorted(counts.items()):
        yield f"{counted(count, noun)} cannot fly: {reason}."


def _of_cargo(problem: Problem, plan: Plan) -> Iterator[str]:
    """New normal cargo is promised only the room that passengers leave."""
    weights: dict[tuple[str, Reason], float] = defaultdict(float)
    for left in plan.cargo_left:
        request = problem.request[left.request_id]
        if (claim := _claim(problem, request)) not in ("", "confirmed"):
            weights[claim, left.reason] += left.pieces * request.piece_kg
    for (claim, reason), weight in sorted(weights.items()):
        yield f"{round(weight, 2):,.10g} kg of {claim} cargo cannot fly: {reason}."


def _claim(problem: Problem, request: Request) -> str:
    """What puts a request ahead of others, if anything does."""
    if request.priority != Priority.NORMAL:
        return "evacuation" if request.priority == Priority.EVACUATION else "high-priority"
    if request.requested_day < problem.day:
        return "already delayed"
    return "confirmed" if request.confirmed else ""
