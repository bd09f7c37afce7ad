"""The solver's entry points."""

from collections.abc import Mapping
from dataclasses import replace

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import Outcome
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.domain.selection import Selection
from unhas_pipeline.solver.bound.tree import lower_bound
from unhas_pipeline.solver.day_search import DaySearch
from unhas_pipeline.solver.effort import work_for
from unhas_pipeline.solver.exact.front import exact_routes
from unhas_pipeline.solver.groups import group_requests
from unhas_pipeline.solver.lookahead import build_horizon, coming_problems, look_ahead
from unhas_pipeline.solver.outcomes import finish
from unhas_pipeline.solver.refusals import overrides_error, refuse_contradictions, refuse_oversize
from unhas_pipeline.solver.subproblem.solving import NoTimetableError
from unhas_pipeline.solver.walks import load_search

_STEM_SHARE, _BRANCH_SHARE, _POLISH_SHARE = 0.58, 0.38, 0.04
_HORIZON_SHARE = 0.55
"""Lookahead's work, as a share of what the horizon would get as one large day."""
_NO_OUTLOOK = Outlook()
_NO_TIMETABLE = "no timetable keeps their departures and arrivals apart within the day"


class _Meter:
    """Turns the work done into a share of the work planned."""

    def __init__(self, progress: Progress) -> None:
        self.progress, self.planned = progress, 1.0
        load_search(lambda: progress("Compiling the search (first run only)", None))

    def __call__(self, work_done: float) -> None:
        self.progress("Searching", min(work_done / self.planned, 1.0))


def plan_day(
    problem: Problem,
    options: Options,
    outlook: Outlook = _NO_OUTLOOK,
    progress: Progress = silent,
) -> Outcome:
    """Find a day's front, choose a plan from it or beside it, and seat and timetable that plan."""
    refuse_oversize(problem, group_requests(problem))
    refuse_contradictions(problem)
    try:
        outcome = _choose_plan(problem, options, outlook, _Meter(progress))
    except NoTimetableError:
        pinned = ", ".join(name for name, route in problem.overrides.routes.items() if route)
        raise overrides_error(problem, [f"routes of {pinned}: {_NO_TIMETABLE}"]) from None
    if options.bound_seconds is None:
        return outcome
    return replace(outcome, bound=lower_bound(problem, outcome.plan, options.bound_seconds, progress))


def _choose_plan(problem: Problem, options: Options, outlook: Outlook, meter: _Meter) -> Outcome:
    selection = problem.overrides.selection or options.selection
    coming, notes = [], []
    if selection.rule == "lookahead" and options.method == "tabu" and not problem.keep:
        coming, basis = coming_problems(problem, outlook)
        notes.append(basis)
    reserve = [aircraft for day in coming for aircraft in day.network.available]
    search = DaySearch(problem, options, meter, reserve)
    work = meter.planned = work_for(search.instance, options.effort)
    if options.method == "exact":
        routes, remark = exact_routes(search.seater, only_least=selection.rule == "all")
        for step in routes:
            search.offer_routes(step)
        return finish(search, search.pick(selection), str(selection), [remark])
    if not (coming and search.instance.groups):
        _search_front(search, selection, work)
        chosen = search.settle(selection)
    else:
        horizon = build_horizon(search.instance, coming, options.delay_price)
        ahead = _HORIZON_SHARE * work_for(horizon, options.effort)
        meter.planned += ahead
        _search_front(search, selection, work)
        fullest = search.settle(selection)
        chosen = search.undominated(look_ahead(search.walks, search.instance, horizon, fullest, ahead))
        chosen = chosen if chosen.spilled <= search.most_spilled else fullest
    meter.progress("Seating and timetabling", None)
    return finish(search, chosen, "keep" if problem.keep else str(selection), notes)


def _search_front(search: DaySearch, selection: Selection, work: float) -> None:
    search.grow_stem(_STEM_SHARE * work)
    search.grow_branches(_BRANCH_SHARE * work)
    search.polish(selection, _POLISH_SHARE * work)


def seat_routes(
    problem: Problem, routes: Mapping[str, Route], options: Options, progress: Progress = silent
) -> Outcome:
    """Seat and timetable legal routes as they are, without the day's overrides."""
    search = _seated(problem, routes, options, _Meter(progress))
    return finish(search, search.front[0], "given routes")


def improve_routes(
    problem: Problem, routes: Mapping[str, Route], options: Options, progress: Progress = silent
) -> Outcome:
    """Search on from legal routes for the cheapest plan that spills no more than they do."""
    meter = _Meter(progress)
    search = _seated(problem, routes, options, meter)
    selection = Selection("spill", sum(search.waiting(search.front[0]).values()))
    meter.planned = work_for(search.instance, options.effort)
    _search_front(search, selection, meter.planned)
    return finish(search, search.settle(selection), str(selection))


def _seated(
    problem: Problem, routes: Mapping[str, Route], options: Options, meter: _Meter
) -> DaySearch:
    refuse_oversize(problem, group_requests(problem))
    search = DaySearch(replace(problem, overrides=Overrides(), keep=None), options, meter)
    try:
        search.offer_routes(routes)
    except NoTimetableError:
        raise UnhasError(f"The routes break the separation rule: {_NO_TIMETABLE}") from None
    return search
