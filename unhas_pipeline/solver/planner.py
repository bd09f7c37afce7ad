"""The solver's entry points."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.errors import OverridesError, UnhasError
from unhas_pipeline.domain.intentions import Intention, intention_of
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.outcome import CheapestOutcomes, FreeDay, Outcome, PlannedDay
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan, Reason, Route
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.refusals import (
    refuse_contradictions,
    refuse_for_exact,
    refuse_oversize,
)
from unhas_pipeline.solver.exact.front import exact_routes
from unhas_pipeline.solver.explain.naming import name_plan
from unhas_pipeline.solver.explain.outcomes import finish, on_given_routes
from unhas_pipeline.solver.horizon.foresight import with_foresight
from unhas_pipeline.solver.horizon.lookahead import Lookahead, coming_problems
from unhas_pipeline.solver.replan.in_place import in_free_seats, only_adds
from unhas_pipeline.solver.replan.least_change import finish_kept, on_kept_routes
from unhas_pipeline.solver.replan.published import from_published, with_steady_prices
from unhas_pipeline.solver.replan.rest_of_day import plan_rest
from unhas_pipeline.solver.seating.solving import NoTimetableError
from unhas_pipeline.solver.tabu.candidates import Candidate
from unhas_pipeline.solver.tabu.conversions import schedule_of
from unhas_pipeline.solver.tabu.day_search import DaySearch
from unhas_pipeline.solver.tabu.effort import work_for
from unhas_pipeline.solver.tabu.quick import quick_search
from unhas_pipeline.solver.tabu.stand_ins import with_stand_ins
from unhas_pipeline.solver.tabu.starts import layout_from
from unhas_pipeline.solver.tabu.tuning import DAY, SCHEDULED
from unhas_pipeline.solver.tabu.walks import load_search
from unhas_pipeline.solver.weekly.day import plan_scheduled

_NO_TIMETABLE = "no timetable keeps their departures and arrivals apart within the day"
_NO_SAVING = "Nobody waits by choice, as it could not lower the month's bill by the delay price."


def load_solver(progress: Progress) -> None:
    """Load the compiled search, or compile it."""
    load_search(lambda: progress("Compiling the search (first run only)", None))


class _Meter:
    """Turns the work done into a share of the work planned."""

    def __init__(self, progress: Progress) -> None:
        self.progress, self.planned = progress, 1.0
        load_solver(progress)

    def __call__(self, work_done: float) -> None:
        self.progress("Searching", min(work_done / self.planned, 1.0))


def plan_day(
    problem: Problem,
    options: Options,
    outlook: Outlook = Outlook(),
    progress: Progress = silent,
    published: PlannedDay | None = None,
    cheapest_found: CheapestOutcomes | None = None,
) -> Outcome:
    """Find a day's front, choose a plan from it or beside it, and seat and timetable that plan.

    `published` is the day as it stands, whose alternatives and prices hold while nothing changes.
    """
    meter, outcome = _Meter(progress), None
    cheapest_found = [] if cheapest_found is None else cheapest_found
    if options.long_effort and not problem.keep:
        options = replace(options, effort=options.long_effort)

    def plan(day: Problem, options: Options, start: Sequence[Intention]) -> Outcome:
        later = (each for each in outlook.intentions if not start or each.day > day.day)
        return _plan(
            day, options, replace(outlook, intentions=(*start, *later)), meter, cheapest_found
        )

    def with_later_days(day: Problem) -> Outcome:
        if day.schedule:
            return _plan_scheduled(day, options, outlook, meter)
        return with_foresight(day, options, outlook.sharing_hours, plan)

    if problem.past:
        outcome = plan_rest(problem, problem.past, with_later_days)
    elif published:
        outcome = from_published(
            problem, options, published, lambda day: DaySearch(day, options, meter)
        )
    if outcome is None:
        outcome = with_later_days(problem)
    if published and outcome.selection == "keep":
        outcome = with_steady_prices(problem, outcome, published)
        if outcome.solver == "none" and outcome.plan.flights:
            outcome = replace(outcome, solver=published.outcome.solver)
    if options.bound_seconds is None:
        return outcome
    from unhas_pipeline.solver.bound.tree import lower_bound  # slow to load, and seldom wanted

    return replace(
        outcome, bound=lower_bound(problem, outcome.plan, options.bound_seconds, progress)
    )


def _plan(
    problem: Problem,
    options: Options,
    outlook: Outlook,
    meter: _Meter,
    cheapest_found: CheapestOutcomes,
) -> Outcome:
    with _refusing(problem):
        old, problem = problem.keep, with_stand_ins(problem)
        outcome = _without_search(problem, old, options, meter) or _choose_plan(
            problem, options, outlook, meter, cheapest_found
        )
    return replace(outcome, effort=options.effort)


def _plan_scheduled(problem: Problem, options: Options, outlook: Outlook, meter: _Meter) -> Outcome:
    def search(day: Problem, own: Options) -> Outcome:
        return _plan(day, own, Outlook(), meter, [])

    meter.progress("Giving out the scheduled flights", None)
    with _refusing(problem):
        outcome = plan_scheduled(problem, options, outlook.sharing_hours, search)
    has_begun = any(start.visited for start in problem.starts.values())
    if has_begun or not (options.explains and options.offers and problem.requests):
        return outcome
    free = replace(
        problem, schedule=None, keep=None, network=replace(problem.network, night_stops=frozenset())
    )
    size = len(problem.requests) * len(problem.network.fleet)
    effort = options.effort * min(SCHEDULED.free_share * max(SCHEDULED.small_day / size, 1), 1)
    plan = plan_quickly(free, replace(options, effort=effort), intention_of(free.day, outcome.plan))
    return replace(outcome, if_free=FreeDay(plan.cost, plan.spilled))


@contextmanager
def _refusing(problem: Problem) -> Iterator[None]:
    """Stops a day that is too large, or whose overrides cannot all be kept."""
    refuse_oversize(problem, group_requests(problem))
    refuse_contradictions(problem)
    try:
        yield
    except NoTimetableError:
        pinned = [name for name, route in problem.overrides.routes.items() if route]
        clash = f"routes of {', '.join(pinned)}", _NO_TIMETABLE
        raise OverridesError(problem.day, [clash], pinned) from None


def _without_search(
    problem: Problem, old: Plan | None, options: Options, meter: _Meter
) -> Outcome | None:
    """Keep a plan that needs no other route, and has lost no aircraft but by the officer's will.

    `old` is the plan to keep as it was before any stand-ins took over.
    """
    if old is None or options.cheapest or options.method == "exact":
        return None
    kept = problem.keep or old
    moved = {name for name, _ in kept.routes.items() ^ old.routes.items()}
    if not (moved <= problem.overrides.routes.keys() and only_adds(problem, kept)):
        return None
    return in_free_seats(problem, kept) or on_kept_routes(DaySearch(problem, options, meter), kept)


def _choose_plan(
    problem: Problem,
    options: Options,
    outlook: Outlook,
    meter: _Meter,
    cheapest_found: CheapestOutcomes,
) -> Outcome:
    for searched, cheapest in cheapest_found:
        if options.cheapest and searched == problem:
            return cheapest()
    selection = problem.overrides.selection or options.selection
    if options.method == "exact":
        refuse_for_exact(problem, split_by_reach(problem, group_requests(problem))[0])
        return _plan_exactly(DaySearch(problem, options, meter), selection)
    coming: list[Problem] = []
    notes = []
    if selection.rule == "lookahead" and not problem.keep:
        coming, basis = coming_problems(problem, outlook)
        notes.append(basis)
    search = DaySearch(problem, options, meter, [a for d in coming for a in d.network.available])
    effort = options.effort * (DAY.keeping_share if problem.keep else 1)
    work = meter.planned = work_for(search.instance, effort)
    intentions: tuple[Intention, ...] = ()
    if coming and search.instance.groups:
        lookahead = Lookahead(search.instance, coming, outlook, options.delay_price)
        chosen, intentions = _look_ahead(search, lookahead, outlook, options, meter)
        notes = (
            notes
            if lookahead.can_pay(search.front[0])
            else [_NO_SAVING] * lookahead.anyone_may_wait
        )
    else:
        chosen = _search_front(search, selection, work, outlook.intentions)
    meter.progress("Seating and timetabling", None)
    if problem.keep:
        other = DAY.other_ways_share * work
        if options.long_effort:
            other = DAY.stem_share * work_for(search.instance, options.long_effort)
            meter.planned += other
        least, cheapest = finish_kept(search, problem.keep, chosen, other)
        cheapest_found.append((problem, cheapest))
        return cheapest() if options.cheapest else least
    outcome = finish(search, chosen, str(selection), notes)
    return replace(outcome, intentions=intentions)


def _look_ahead(
    search: DaySearch, lookahead: Lookahead, outlook: Outlook, options: Options, meter: _Meter
) -> tuple[Candidate, tuple[Intention, ...]]:
    """Where waiting cannot pay, the work that the coming days would have had goes to today."""
    selection, work = Selection("lookahead"), work_for(search.instance, options.effort)
    fullest = _search_front(search, selection, DAY.front_share * work, outlook.intentions)
    if not lookahead.can_pay(fullest):
        return _search_front(search, selection, (1 - DAY.front_share) * work), ()
    horizon = lookahead.horizon(search.walks, fullest)
    ahead = DAY.horizon_share * work_for(horizon, options.effort)
    meter.planned = DAY.front_share * work + ahead
    candidate, intentions = lookahead.choose(search.walks, horizon, fullest, ahead)
    if candidate is fullest or candidate.spilled > search.most_spilled:
        return fullest, intentions
    seater, chosen = search.seater, search.adopt(candidate)
    if not lookahead.pays(chosen, search.front[0]):
        search.seater, chosen = seater, search.settle(selection)
    return chosen, intentions


def _plan_exactly(search: DaySearch, selection: Selection) -> Outcome:
    steps, remark = exact_routes(search.seater, only_least=selection.rule in ("all", "lookahead"))
    for routes in steps:
        search.offer_routes(routes)
    return finish(search, search.pick(selection), str(selection), [remark])


def _search_front(
    search: DaySearch, selection: Selection, work: float, intentions: Sequence[Intention] = ()
) -> Candidate:
    """Find the front, and return the step that the rule selects."""
    search.grow_stem(DAY.stem_share * work, intentions)
    search.grow_branches(DAY.branch_share * work)
    search.polish(selection, DAY.polish_share * work)
    return search.settle(selection)


def plan_quickly(problem: Problem, options: Options, start: Intention | None = None) -> Plan:
    """The fullest plan that a short search finds, from an earlier plan as far as that holds.

    It keeps every rule, but loads no normal cargo, and does not find out why anybody waits.
    """
    if problem.schedule:
        return plan_day(problem, replace(options, explains=False)).plan
    search = _search_under(None, problem, options, _Meter(silent))
    instance, plan = search.instance, Plan()
    if instance.has_flying:
        starts = [*([[start]] if start else []), []]
        layouts = [layout_from(instance, intentions) for intentions in starts]
        if candidate := quick_search(
            search.walks, instance, layouts, work_for(instance, options.effort)
        ):
            plan = name_plan(problem, instance.groups, schedule_of(instance, candidate))
    return plan.with_rest_waiting(problem.requests, Reason.NO_FLIGHT)


def seat_routes(
    problem: Problem,
    routes: Mapping[str, Route],
    options: Options,
    progress: Progress = silent,
    pins: Overrides | None = None,
) -> Outcome:
    """Seat and timetable legal routes as they are. `pins` take the place of the day's overrides."""
    meter = _Meter(progress)
    try:
        search = _search_under(pins, problem, options, meter, prompt=False)
        search.offer_routes(routes)
    except NoTimetableError:
        raise UnhasError(f"The routes break the separation rule: {_NO_TIMETABLE}") from None
    outcome = finish(search, search.front[0], "given routes")
    return on_given_routes(outcome, _search_under(pins, problem, options, meter).instance.groups)


def improve_routes(
    problem: Problem,
    routes: Mapping[str, Route],
    most_spilled: int,
    options: Options,
    progress: Progress = silent,
    pins: Overrides | None = None,
) -> Outcome:
    """Search on from those of the routes that are legal, for a cheaper plan within a spillage."""
    meter, selection = _Meter(progress), Selection("spill", most_spilled)
    search = _search_under(pins, problem, options, meter)
    if not route_faults(problem, routes):
        search.offer_routes(routes)
    meter.planned = work_for(search.instance, options.effort)
    chosen = _search_front(search, selection, meter.planned, [Intention(problem.day, routes, ())])
    return finish(search, chosen, str(selection))


def _search_under(
    pins: Overrides | None, problem: Problem, options: Options, meter: _Meter, prompt: bool = True
) -> DaySearch:
    refuse_oversize(problem, group_requests(problem))
    return DaySearch(replace(problem, overrides=pins or Overrides()), options, meter, prompt=prompt)
