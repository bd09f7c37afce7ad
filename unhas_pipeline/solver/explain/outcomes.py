"""Finishing a chosen candidate: its final seating and timetable, its spillage and its front."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.outcome import FrontStep, Outcome
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.prices import BillForecast, route_price
from unhas_pipeline.solver.day.groups import Group, people, spare_cargo, waiting_requests
from unhas_pipeline.solver.day.refusals import refuse_unmet
from unhas_pipeline.solver.explain.cargo import name_cargo_left, spare_cargo_reasons
from unhas_pipeline.solver.explain.naming import name_plan
from unhas_pipeline.solver.explain.outlines import outline_of
from unhas_pipeline.solver.explain.reasons import MISSED, forced_reasons
from unhas_pipeline.solver.explain.spillage import (
    CostToFly,
    Why,
    name_spillage,
)
from unhas_pipeline.solver.seating.empty_rotations import (
    without_early_starts,
    without_empty_rotations,
)
from unhas_pipeline.solver.seating.free_seats import with_free_seats_taken
from unhas_pipeline.solver.seating.queue_order import in_queue_order
from unhas_pipeline.solver.tabu.candidates import Candidate, pareto_front, saving, service_of
from unhas_pipeline.solver.tabu.conversions import candidate_from, schedule_of
from unhas_pipeline.solver.tabu.day_search import DaySearch

_IN_TURN = Why(Reason.NO_SEATS, "They stay together, and earlier bookings leave too few seats.")


def finish(
    search: DaySearch,
    chosen: Candidate,
    selection: str,
    notes: Sequence[str] = (),
    why_of: Callable[[Group], Why] | None = None,
) -> Outcome:
    """The outcome of a search in which this candidate was chosen.

    `why_of` gives the reason for a group that has to wait, where that is known without a search.
    """
    problem, instance, engine = search.problem, search.instance, search.seater.engine
    if search.walks.out_of_time:
        notes = [*notes, "The time limit cut the search short; this is the best plan so far."]
    witness = schedule_of(instance, chosen)
    groups = (*instance.groups, *spare_cargo(problem))
    seater = replace(search.seater, groups=groups)
    schedule = seater.finish(witness.routes, witness)
    if problem.keep:
        schedule = without_early_starts(seater, without_empty_rotations(seater, schedule))
    source = chosen if schedule.routes == witness.routes else None
    chosen = candidate_from(instance, schedule.of_first(len(instance.groups)), source)
    search.offer([chosen])
    before = search.waiting(chosen)
    forced = search.by_group(search.forced(chosen))
    alternatives = search.alternatives(chosen)
    prices = {group: _price(search, chosen, candidate) for group, candidate in alternatives.items()}
    reasons = dict.fromkeys(forced, Why(Reason.NO_SEATS))
    if why_of:
        reasons |= {group: why_of(group) for group, count in forced.items() if count}
    elif search.explains:
        fullest = schedule_of(instance, search.front[0])
        reasons = forced_reasons(search.walks, problem, instance.groups, fullest, forced)
    schedule = in_queue_order(problem, groups, schedule)
    chosen = candidate_from(instance, schedule.of_first(len(instance.groups)), chosen)
    waiting = search.waiting(chosen)
    causes = {
        group: f"{why.reason}. {why.detail}".strip()
        for group, why in reasons.items()
        if why.reason not in (Reason.NO_SEATS, Reason.OVERRIDE)
    }
    refuse_unmet(problem, waiting, causes)
    for group in (group for group, count in waiting.items() if count > before[group]):
        forced[group], reasons[group] = waiting[group], _IN_TURN
    spare = spare_cargo_reasons(problem, groups, schedule)
    plan = replace(
        name_plan(problem, groups, schedule),
        spillage=tuple(name_spillage(people(waiting), forced, reasons, prices)),
        cargo_left=name_cargo_left(spare, waiting, reasons),
    )
    front = [
        _step(search, candidate)
        for candidate in _full_steps(search)
        if candidate.spilled != chosen.spilled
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


def _price(search: DaySearch, chosen: Candidate, other: Candidate) -> CostToFly:
    left, still = (
        waiting_requests(people(search.waiting(candidate))) for candidate in (chosen, other)
    )
    gaining = tuple(name for name, count in left.items() if still.get(name, 0) < count)
    return CostToFly(other.cost - chosen.cost, gaining)


def _full_steps(search: DaySearch) -> list[Candidate]:
    """The steps, each with its free seats given out, as it would be if it were chosen."""
    instance, filled = search.instance, []
    for candidate in search.steps:
        schedule = with_free_seats_taken(
            search.problem, instance.groups, schedule_of(instance, candidate)
        )
        schedule = in_queue_order(search.problem, instance.groups, schedule)
        filled.append(candidate_from(instance, schedule, candidate))
    return saving(pareto_front(filled))


def _step(search: DaySearch, candidate: Candidate) -> FrontStep:
    waiting = waiting_requests(people(search.waiting(candidate)))
    problem, instance = search.problem, search.instance
    schedule = schedule_of(instance, candidate)
    weighted_cost = sum(
        route_price(problem, problem.network.aircraft[name], route).total(problem.weight(name))
        for name, route in schedule.routes.items()
    )
    forecast = BillForecast(problem, search.front[0].named_routes(instance, 0))
    return FrontStep(
        sum(waiting.values()),
        candidate.cost,
        float(weighted_cost),
        chosen=False,
        waiting=waiting,
        outline=outline_of(problem, instance.groups, schedule),
        bill=forecast.added_by(schedule.routes),
        service=service_of(instance, candidate.parties[0]) / problem.money_weight,
    )
