"""Taking an edit into a kept plan without a search, where no route has to change."""

from dataclasses import replace

from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.outcome import FrontStep, Outcome
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import group_requests, people, spare_cargo, waiting_requests
from unhas_pipeline.solver.day.standing import sound_legs
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.explain.cargo import name_cargo_left, spare_cargo_reasons
from unhas_pipeline.solver.explain.naming import name_plan
from unhas_pipeline.solver.explain.outlines import outline_of
from unhas_pipeline.solver.explain.reasons import shut_end
from unhas_pipeline.solver.seating.carrying_on import schedule_like
from unhas_pipeline.solver.seating.empty_rotations import rotations
from unhas_pipeline.solver.seating.free_seats import with_free_seats_taken


def only_adds(problem: Problem, kept: Plan) -> bool:
    """Whether all who flew still ask to, and those who waited did so by choice or at a shut end.

    Then no cheaper way has opened, and a search could fly nobody more whom it must.
    """
    asking = {request.request_id: request.passengers for request in problem.requests}
    for party in kept.parties:
        asking[party.request_id] = asking.get(party.request_id, 0) - party.passengers
    groups = group_requests(problem)
    shut = {name for g in groups if shut_end(problem, g.trip) for name in g.requests}
    free = {name for g in groups if g.trip.rank == Rank.FLEXIBLE for name in g.requests}
    free -= {name for g in groups if g.trip.rank >= Rank.PLACED for name in g.requests}
    return (
        min(asking.values(), default=0) >= 0
        and all(
            spill.request_id in (free | shut if spill.reason == Reason.CHOICE else shut)
            for spill in kept.spillage
        )
        and all(group.trip.rank < Rank.EVACUATION_CARGO for group in groups)
        and all(
            name in kept.routes
            for name, start in problem.starts.items()
            if start.place != problem.network.aircraft[name].hub
        )
    )


def in_free_seats(problem: Problem, kept: Plan) -> Outcome | None:
    """Keep the same flights at the same times, if all who are new or moved fit into them."""
    groups = (*group_requests(problem), *spare_cargo(problem))
    like = schedule_like(problem, groups, kept)
    if (
        like is None
        or like.routes != kept.routes
        or len(sound_legs(problem, kept)) < len(kept.flights)
    ):
        return None
    schedule = with_free_seats_taken(problem, groups, like)
    waiting = dict(zip(groups, schedule.waiting(groups), strict=True))
    spillage = tuple(spill for spill in kept.spillage if spill.request_id in problem.request)
    used = schedule.loaded_legs
    if (
        waiting_requests(people(waiting)) != Plan(spillage=spillage).waiting
        or any(n for g, n in waiting.items() if g.trip.is_cargo and g.trip.rank > Rank.SPARE_CARGO)
        or any(used.isdisjoint(legs) for legs in rotations(problem, like.routes))
    ):
        return None
    cargo_left = name_cargo_left(spare_cargo_reasons(problem, groups, schedule), {}, {})
    plan = replace(name_plan(problem, groups, schedule), spillage=spillage, cargo_left=cargo_left)
    if plan_faults(problem, plan):  # a limit may have changed that the old seats knew nothing of
        return None
    outline = outline_of(problem, groups, schedule)
    step = FrontStep(
        plan.spilled, plan.cost, problem.weighted_cost(plan), True, plan.waiting, outline
    )
    warnings = (*cautions(problem, plan), *field_warnings(problem, plan))
    return Outcome(plan, (step,), selection="keep", warnings=warnings)
