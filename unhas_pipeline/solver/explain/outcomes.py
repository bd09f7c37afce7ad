"""Finishing a chosen draft: its final seating and timetable, its spillage and its front."""

from collections.abc import Sequence
from dataclasses import replace

from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.outcome import FrontStep, Outcome
from unhas_pipeline.solver.day.groups import waiting_requests
from unhas_pipeline.solver.day.refusals import refuse_unmet
from unhas_pipeline.solver.explain.naming import name_plan
from unhas_pipeline.solver.explain.reasons import forced_reasons
from unhas_pipeline.solver.explain.spillage import name_spillage
from unhas_pipeline.solver.tabu.conversions import draft_from, schedule_of
from unhas_pipeline.solver.tabu.day_search import DaySearch
from unhas_pipeline.solver.tabu.drafts import Draft


def finish(search: DaySearch, chosen: Draft, selection: str, notes: Sequence[str] = ()) -> Outcome:
    """The outcome of a search in which this draft was chosen."""
    problem, instance, engine = search.problem, search.instance, search.seater.engine
    if search.walks.out_of_time:
        notes = [*notes, "The time limit cut the search short; this is the best plan so far."]
    witness = schedule_of(instance, chosen)
    schedule = search.seater.finish(witness.routes, witness)
    chosen = draft_from(instance, schedule, chosen)
    search.offer([chosen])
    waiting = search.waiting(chosen)
    refuse_unmet(problem, waiting)
    forced = search.by_group(search.forced(chosen))
    alternatives = search.alternatives(chosen)
    cost_to_fly = {group: draft.cost - chosen.cost for group, draft in alternatives.items()}
    fullest = schedule_of(instance, search.front[0])
    reasons = forced_reasons(search.walks, problem, instance.groups, fullest, forced)
    spillage = name_spillage(waiting, forced, reasons, cost_to_fly)
    plan = name_plan(problem, instance.groups, schedule, spillage)
    front = [_step(search, draft) for draft in search.steps if draft.spilled != chosen.spilled]
    front.append(replace(_step(search, chosen), chosen=True))
    return Outcome(
        plan=plan,
        front=tuple(sorted(front, key=lambda step: step.spilled)),
        solver=engine.name,
        selection=selection,
        warnings=cautions(problem, plan),
        notes=(*notes, *engine.notes),
        plans_scored=search.walks.plans_scored,
    )


def _step(search: DaySearch, draft: Draft) -> FrontStep:
    waiting = waiting_requests(search.waiting(draft))
    weights = [search.problem.weight(aircraft.name) for aircraft in search.instance.fleet]
    weighted_cost = float(draft.routes[0]["cost"] @ weights)
    return FrontStep(sum(waiting.values()), draft.cost, weighted_cost, False, waiting)
