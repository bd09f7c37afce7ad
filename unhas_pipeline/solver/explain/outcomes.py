"""Finishing a chosen draft: its final seating and timetable, its spillage and its front."""

from collections.abc import Sequence
from dataclasses import replace

from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.outcome import FrontStep, Outcome
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.solver.day.groups import Group, people, spare_cargo, waiting_requests
from unhas_pipeline.solver.day.refusals import refuse_unmet
from unhas_pipeline.solver.explain.cargo import name_cargo_left, spare_cargo_reasons
from unhas_pipeline.solver.explain.naming import name_plan
from unhas_pipeline.solver.explain.outlines import outline_of
from unhas_pipeline.solver.explain.reasons import MISSED, forced_reasons
from unhas_pipeline.solver.explain.spillage import Price, Why, name_spillage
from unhas_pipeline.solver.seating.free_seats import with_free_seats_taken
from unhas_pipeline.solver.seating.turns import in_turn
from unhas_pipeline.solver.tabu.conversions import draft_from, schedule_of
from unhas_pipeline.solver.tabu.day_search import DaySearch
from unhas_pipeline.solver.tabu.drafts import Draft, pareto_front

_IN_TURN = Why(Reason.NO_SEATS, "They stay together, and earlier bookings leave too few seats.")


def finish(search: DaySearch, chosen: Draft, selection: str, notes: Sequence[str] = ()) -> Outcome:
    """The outcome of a search in which this draft was chosen."""
    problem, instance, engine = search.problem, search.instance, search.seater.engine
    if search.walks.out_of_time:
        notes = [*notes, "The time limit cut the search short; this is the best plan so far."]
    witness = schedule_of(instance, chosen)
    groups = (*instance.groups, *spare_cargo(problem))
    schedule = replace(search.seater, groups=groups).finish(witness.routes, witness)
    chosen = draft_from(instance, schedule.of_first(len(instance.groups)), chosen)
    search.offer([chosen])
    before = search.waiting(chosen)
    forced = search.by_group(search.forced(chosen))
    alternatives = search.alternatives(chosen)
    prices = {group: _price(search, chosen, draft) for group, draft in alternatives.items()}
    reasons = dict.fromkeys(forced, Why(Reason.NO_SEATS))
    if search.explains:
        fullest = schedule_of(instance, search.front[0])
        reasons = forced_reasons(search.walks, problem, instance.groups, fullest, forced)
    schedule = in_turn(problem, groups, schedule)
    chosen = draft_from(instance, schedule.of_first(len(instance.groups)), chosen)
    waiting = search.waiting(chosen)
    refuse_unmet(problem, waiting)
    for group in (group for group, count in waiting.items() if count > before[group]):
        forced[group], reasons[group] = waiting[group], _IN_TURN
    spare = spare_cargo_reasons(problem, groups, schedule)
    plan = replace(
        name_plan(problem, groups, schedule),
        spillage=tuple(name_spillage(people(waiting), forced, reasons, prices)),
        cargo_left=name_cargo_left(spare, waiting, reasons),
    )
    front = [
        _step(search, draft) for draft in _full_steps(search) if draft.spilled != chosen.spilled
    ]
    front.append(replace(_step(search, chosen), chosen=True))
    return Outcome(
        plan=plan,
        front=tuple(sorted(front, key=lambda step: step.spilled)),
        solver=engine.name,
        selection=selection,
        warnings=(*cautions(problem, plan), *field_warnings(problem, plan)),
        notes=(*notes, *engine.notes),
        plans_scored=search.walks.plans_scored,
    )


def on_given_routes(outcome: Outcome, due: Sequence[Group]) -> Outcome:
    """The outcome of routes that were not searched for, which may be slow to evacuate."""
    plan = outcome.plan
    deadlines = {name: group.trip.due for group in due for name, _ in group.members}
    late = {
        each.request_id: f"The evacuation {each.request_id} lands at {clock(landing)}, but a plan "
        f"must land it by {clock(deadlines[each.request_id])}."
        for each in plan.travellers
        if (landing := plan.flight[each.legs[-1]].arrival) > deadlines.get(each.request_id, landing)
    }
    blamed = {MISSED: "The given routes have no room; others would."}
    spillage = tuple(replace(s, detail=blamed.get(s.detail, s.detail)) for s in plan.spillage)
    cargo_left = tuple(replace(c, detail=blamed.get(c.detail, c.detail)) for c in plan.cargo_left)
    plan = replace(plan, spillage=spillage, cargo_left=cargo_left)
    return replace(outcome, plan=plan, warnings=(*late.values(), *outcome.warnings))


def _price(search: DaySearch, chosen: Draft, other: Draft) -> Price:
    left, still = (waiting_requests(people(search.waiting(draft))) for draft in (chosen, other))
    gaining = tuple(name for name, count in left.items() if still.get(name, 0) < count)
    return Price(other.cost - chosen.cost, gaining)


def _full_steps(search: DaySearch) -> list[Draft]:
    """The steps, each with its free seats given out, as it would be if it were chosen."""
    instance, filled = search.instance, []
    for draft in search.steps:
        schedule = with_free_seats_taken(
            search.problem, instance.groups, schedule_of(instance, draft)
        )
        schedule = in_turn(search.problem, instance.groups, schedule)
        filled.append(draft_from(instance, schedule, draft))
    return pareto_front(filled)


def _step(search: DaySearch, draft: Draft) -> FrontStep:
    waiting = waiting_requests(people(search.waiting(draft)))
    weights = [search.problem.weight(aircraft.name) for aircraft in search.instance.fleet]
    weighted_cost = float(draft.routes[0]["cost"] @ weights)
    instance = search.instance
    outline = outline_of(search.problem, instance.groups, schedule_of(instance, draft))
    return FrontStep(
        sum(waiting.values()),
        draft.cost,
        weighted_cost,
        chosen=False,
        waiting=waiting,
        outline=outline,
    )
