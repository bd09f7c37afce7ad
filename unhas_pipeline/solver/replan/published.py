"""What a published day settles without a search: its own plan, its alternatives and its prices."""

from collections.abc import Callable
from dataclasses import replace

from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import FrontStep, Outcome, PlannedDay
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.explain.outcomes import finish
from unhas_pipeline.solver.explain.outlines import schedule_from
from unhas_pipeline.solver.tabu.conversions import candidate_from
from unhas_pipeline.solver.tabu.day_search import DaySearch

_AS_PUBLISHED = "Nothing has changed, so the plan stands."
_AS_SHOWN = (
    "This is one of the alternatives that were shown. A longer search may find a better plan."
)


def from_published(
    problem: Problem,
    options: Options,
    published: PlannedDay,
    search_of: Callable[[Problem], DaySearch],
) -> Outcome | None:
    """The plan that is asked for, if the day is as it was and that plan has been shown."""
    old, selection = published.outcome, problem.overrides.selection or options.selection
    searches_harder = options.cheapest or options.effort > max(old.effort, Options().effort)
    if published.rest_day or searches_harder or _as_given(problem) != _as_given(published.problem):
        return None
    asked_anew = problem.overrides.selection != published.problem.overrides.selection
    if problem.keep and not (asked_anew and selection.rule == "spill"):
        return _unchanged(problem, old, "keep", _AS_PUBLISHED)
    if selection.rule != "spill" or not old.front:
        return None
    step = old.front[selection.pick([(each.spilled, each.cost) for each in old.front])]
    if step.chosen:
        return _unchanged(problem, old, str(selection), _AS_SHOWN)
    if step.outline is None:
        return None
    problem = replace(problem, keep=None, reserves=old.reserves)
    search = search_of(_queued_as(problem, step) if published.problem.keep else problem)
    taken = _take(search, old, step, str(selection))
    front = tuple(replace(each, chosen=each is step) for each in old.front)
    return replace(taken, front=front, effort=old.effort, reserves=old.reserves)


def with_steady_prices(problem: Problem, outcome: Outcome, published: PlannedDay) -> Outcome:
    """A kept plan's outcome. While the routes are the same, so is what flying more would cost."""
    old, plan = published.outcome, outcome.plan
    outcome = replace(outcome, intentions=old.intentions)
    before = published.problem
    if (plan.routes, problem.network, problem.rules) != (
        old.plan.routes,
        before.network,
        before.rules,
    ):
        return outcome
    priced = {
        (s.request_id, s.passengers): s for s in old.plan.spillage if s.reason == Reason.CHOICE
    }
    spillage = tuple(
        priced.get((s.request_id, s.passengers), s) if s.reason == Reason.CHOICE else s
        for s in plan.spillage
    )
    return replace(outcome, plan=replace(plan, spillage=spillage))


def _as_given(problem: Problem) -> Problem:
    return replace(problem, keep=None, overrides=replace(problem.overrides, selection=None))


def _unchanged(problem: Problem, old: Outcome, selection: str, note: str) -> Outcome:
    warnings = (*cautions(problem, old.plan), *field_warnings(problem, old.plan))
    notes = (note, *old.licence_notes)
    return replace(
        old,
        selection=selection,
        warnings=warnings,
        notes=notes,
        cheaper=None,
        effects=(),
        advice=(),
    )


def _queued_as(problem: Problem, step: FrontStep) -> Problem:
    """The day with those last in the queue whom a step leaves. A kept plan has its own order."""
    requests = tuple(
        replace(
            r,
            sequence=(r.request_id in step.waiting)
            + (step.waiting.get(r.request_id) == r.passengers),
        )
        for r in problem.requests
    )
    return replace(problem, requests=requests)


def _take(search: DaySearch, old: Outcome, step: FrontStep, selection: str) -> Outcome:
    problem, instance = search.problem, search.instance
    candidates = {
        each.spilled: candidate_from(
            instance, schedule_from(problem, instance.groups, each.outline)
        )
        for each in old.front
        if each.outline
    }
    search.offer(candidates.values())
    chosen = candidates[step.spilled]
    search.seater = replace(search.seater, most_waiting=chosen.waiting.tolist(), held=True)
    return finish(search, chosen, selection, [_AS_SHOWN])
