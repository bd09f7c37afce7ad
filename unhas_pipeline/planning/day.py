"""The one way in which a day is planned: for the first time, again, or once it has begun."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.checker.past import flown_legs
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.actual import Cancelled
from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.cancelling import cancelled_ahead, down_to, without
from unhas_pipeline.domain.changes import changes
from unhas_pipeline.domain.check_in import Due
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import FaultyPlanError, UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.limit_words import limit_warnings
from unhas_pipeline.domain.options import PlanOrder
from unhas_pipeline.domain.outcome import CheapestOutcomes, Notices, Outcome, PlannedDay
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.prices import priced
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.domain.words import sentence
from unhas_pipeline.planning import costing
from unhas_pipeline.planning.corrections import (
    Corrected,
    with_ids_kept,
    with_past_kept,
    with_past_network,
)
from unhas_pipeline.planning.decisions import giving_way
from unhas_pipeline.planning.flight_numbers import numbered
from unhas_pipeline.planning.flying.day import Events, absorbed_by, closed_ahead, fly, past_before
from unhas_pipeline.planning.instructions import already_held, with_flights_found
from unhas_pipeline.planning.lateness import check_in_after, made_at, with_due
from unhas_pipeline.planning.overnight import nights_on_the_way, with_nights
from unhas_pipeline.planning.returns import in_order, with_returns_held
from unhas_pipeline.solver.day.timetable import excused_landings, with_excuses

_REST_OF_DAY_EFFORT = 0.4
_REST_OF_DAY_SECONDS = 5.0
"""The time limit for each of at most two searches."""
Search = Callable[[DayInputs, Problem, Outlook, PlannedDay | None], Outcome]


@dataclass(frozen=True)
class ExistingPlans:
    """The plans that a day has already, and how far the day has come."""

    planned: PlannedDay | None = None
    versions: tuple[Plan, ...] = ()
    """The day's published plans, oldest first. `planned` is the last, or a draft's."""
    begun: bool = False
    """Whether a flight has left. Then all flights stand, unless the order gives a minute."""
    is_ahead: bool = False
    """Whether the day has not yet come, so that nothing can really have left."""
    now: int | None = None
    """The clock, in minutes from the start of the day. None for a day that is over."""
    at_gate: tuple[Due, ...] = ()
    """The passengers who are at the airport, although no plan has told them to come."""

    @property
    def published(self) -> Plan:
        """The plan that crews and passengers have been given, which is empty if there is none."""
        return self.versions[-1] if self.versions else Plan()

    @property
    def plans(self) -> tuple[Plan, ...]:
        """The plans whose flight numbers the officer knows, oldest first."""
        own = (self.planned.outcome.plan,) if self.planned else ()
        return self.versions if self.versions[-1:] == own else self.versions + own


def plan(
    inputs: DayInputs,
    handover: Handover,
    existing: ExistingPlans | None = None,
    order: PlanOrder | None = None,
    progress: Progress = silent,
    cheapest_found: CheapestOutcomes | None = None,
) -> Draft:
    """A draft that the checker accepts. The same arguments give the same one."""
    existing, order = existing or ExistingPlans(), order or PlanOrder()
    search = partial(
        _search, progress=progress, cheapest_found=[] if cheapest_found is None else cheapest_found
    )
    attempt = partial(_plan, handover=handover, existing=existing, order=order, search=search)
    if order.insists or (existing.begun and order.from_minute is None):
        return attempt(inputs)
    return giving_way(
        inputs, existing.planned.outcome.plan if existing.planned else Plan(), attempt
    )


def _plan(
    inputs: DayInputs, handover: Handover, existing: ExistingPlans, order: PlanOrder, search: Search
) -> Draft:
    old, minute = existing.planned, order.from_minute
    begun = existing.begun or minute is not None
    if minute is not None and (not existing.versions or inputs.rest_day):
        state = "a rest day, without requests" if existing.versions else "not published"
        raise UnhasError(f"{inputs.day} is {state}, so it cannot be planned from {clock(minute)}.")
    if old and begun:
        day = with_past_kept(inputs, handover, old, None if existing.is_ahead else minute)
    else:
        day = with_ids_kept(inputs, handover, old) if old else Corrected(inputs, handover, {})
    booked = booked_problem(day.inputs, day.handover)
    existing = replace(existing, at_gate=order.at_gate)
    steered = replace(day.inputs, options=replace(inputs.options, cheapest=order.cheapest))
    if old and minute is not None:
        planned = _rest_of_day(steered, booked, old, minute, existing, search)
    elif old and begun:
        planned = _as_it_stands(day.inputs, booked, old)
    else:
        planned = _whole_day(steered, booked, handover, existing, bool(order.keep), search)
    planned = _at_todays_prices(planned)
    if faults := faults_of(planned, promptly=not inputs.options.quick):
        raise FaultyPlanError(inputs.day, faults)
    flights = numbered(
        planned.outcome.plan,
        existing.plans
        if order.keep or inputs.problem.overrides.name_flights
        else existing.versions,
        planned.problem.past,
        handover.sectors,
    )
    notes = tuple(excused_landings(planned.problem, flights))
    outcome = replace(planned.outcome, plan=flights, effects=(*planned.outcome.effects, *notes))
    limits = () if inputs.rest_day else tuple(limit_warnings(booked, flights))
    outcome = Notices((*limits, *day.warnings), notes).added_to(outcome)
    cancelled = old.cancelled if old else (), planned.cancelled
    planned = replace(
        planned,
        outcome=inputs.notices.added_to(outcome),
        changes=tuple(changes(planned.problem, existing.versions[-1], flights, cancelled))
        if existing.versions
        else (),
        handed=handover.digest(inputs.day),
        allowed={name: minutes for name, (minutes, _) in booked.allowances.items()},
        known_as=day.known_as,
        standby=inputs.standby,
    )
    return Draft(inputs, handover, planned, len(existing.versions), begun)


def booked_problem(inputs: DayInputs, handover: Handover) -> Problem:
    """The day with all its requests, carried over or new, and its aircraft where they are."""
    own = inputs.problem
    starts = {a.name: start for a in own.network.fleet if (start := handover.starts.get(a.name))}
    return replace(own, requests=handover.waiting + own.requests, starts=starts)


def cancelled_before(inputs: DayInputs, booked: Problem) -> tuple[Cancelled, ...]:
    """List everybody who is known not to fly before a day begins."""
    rows = down_to(booked.requests, inputs.records.cancellations, inputs.implied)
    return cancelled_ahead(booked.requests, rows)


def faults_of(planned: PlannedDay, promptly: bool = True) -> list[str]:
    """The rules that a plan breaks. A quick search does not try to fly evacuations promptly."""
    problem, flights = planned.problem, planned.outcome.plan
    return plan_faults(problem, flights) + (late_evacuations(problem, flights) if promptly else [])


def _at_todays_prices(planned: PlannedDay) -> PlannedDay:
    """A flight that is kept from an earlier plan, and has not left, gets today's price too."""
    problem, flights = planned.problem, planned.outcome.plan
    gone = flown_legs(problem)
    legs = tuple(f if leg in gone else priced(problem, f) for leg, f in flights.flight.items())
    return replace(planned, outcome=replace(planned.outcome, plan=replace(flights, flights=legs)))


def _whole_day(
    inputs: DayInputs,
    booked: Problem,
    handover: Handover,
    existing: ExistingPlans,
    keep: bool,
    search: Search,
) -> PlannedDay:
    """A day that has not begun, when nobody can know yet who will not show up."""
    cancelled = cancelled_before(inputs, booked)
    now, old = None if inputs.rest_day else existing.now, existing.planned
    problem = made_at(without(booked, cancelled), now, inputs.options, existing.published)
    problem, lapsed = with_flights_found(with_due(problem, existing.at_gate), existing.plans, old)
    problem = with_excuses(with_returns_held(problem))
    if keep and old and not (old.rest_day or _takes_lapsed_step(problem, old)):
        problem = replace(problem, keep=old.outcome.plan)
    outlook = Outlook(inputs.coming, handover.history, handover.intentions, inputs.sharing_hours)
    outcome = Notices(lapsed).added_to(search(inputs, problem, outlook, old))
    planned = PlannedDay(problem, outcome, inputs.month, inputs.rest_day, implied=inputs.implied)
    return replace(planned, booked=booked.requests, cancelled=cancelled) if cancelled else planned


def _takes_lapsed_step(problem: Problem, old: PlannedDay) -> bool:
    """Whether one of a plan's alternatives is chosen, but time has passed since it was found."""
    chosen, before = problem.overrides.selection, old.problem
    is_new = chosen is not None and chosen.rule == "spill" and chosen != before.overrides.selection
    return is_new and problem.check_in != before.check_in


def _rest_of_day(
    inputs: DayInputs,
    booked: Problem,
    published: PlannedDay,
    minute: int,
    existing: ExistingPlans,
    search: Search,
) -> PlannedDay:
    """What has not left before a minute, changed as little as possible."""
    records, is_ahead = inputs.records, existing.is_ahead
    events = Events(booked.requests, booked.network, records, None if is_ahead else minute)
    flown = fly(replace(published, implied=inputs.implied), events)
    past, cancelled = past_before(published, flown, minute), flown.actual.cancelled
    problem = replace(
        without(booked, cancelled, flown.actual.plan),
        network=with_past_network(booked.network, published, past.flights),
        past=replace(past, binding=not is_ahead, notice=inputs.options.notice_minutes),
        keep=published.outcome.plan,
        check_in=check_in_after(past, existing.now, inputs.options, published.outcome.plan, flown),
    )
    problem, lapsed = with_flights_found(
        with_due(problem, existing.at_gate), existing.plans, published
    )
    problem = with_excuses(with_returns_held(problem))
    options = replace(
        inputs.options,
        effort=_REST_OF_DAY_EFFORT * inputs.options.effort,
        time_limit=inputs.options.time_limit or _REST_OF_DAY_SECONDS,
    )
    outcome = search(
        replace(inputs, options=options),
        problem,
        Outlook(sharing_hours=inputs.sharing_hours),
        published,
    )
    warnings = lapsed + flown.warnings_before(past.until)
    warnings += tuple(map(sentence, closed_ahead(flown, booked.network)))
    if past.until > minute:
        warnings += (
            f"A flight has left at {clock(past.until - 1)}, so the day is planned from after that "
            f"and not from {clock(minute)}.",
        )
    if is_ahead:
        warnings += (
            f"{booked.day} has not yet come, so no flight has really left before {clock(minute)}.",
        )
        outcome = replace(
            outcome, advice=(*outcome.advice, Advice(Step.PLAN_WHOLE_DAY, booked.day))
        )
    absorbed = absorbed_by(flown, records)
    notes = tuple(
        f"Leg {old} of {name} in movements is leg {new} of this plan. Its row can stay as it is."
        for name, old, new in absorbed.renumbered
    )
    return PlannedDay(
        problem,
        Notices(warnings, notes).added_to(outcome),
        inputs.month,
        booked=booked.requests,
        cancelled=cancelled,
        absorbed=absorbed,
        implied=inputs.implied,
    )


def _as_it_stands(inputs: DayInputs, booked: Problem, published: PlannedDay) -> PlannedDay:
    """A day that has begun, with its flights as they are. Whoever is new to it waits."""
    old, routes = published.problem, published.outcome.plan.routes
    starts = {name: start for name, start in old.starts.items() if name in routes}
    starts |= {name: start for name, start in booked.starts.items() if name not in routes}
    warnings = [f"{booked.day} has begun, so its flights stand and nobody is added to them."]
    outcome = replace(published.outcome, effects=(), advice=(Advice(Step.PLAN_REST, booked.day),))
    for aircraft in booked.network.fleet:
        place, route = booked.start(aircraft).place, routes.get(aircraft.name)
        if route and route[0] != place:
            warnings.append(
                f"{aircraft.name} left from {route[0]}, but the day before leaves it at "
                f"{place}. Record the flight between them."
            )
    return replace(
        published,
        problem=replace(old, starts=starts),
        outcome=Notices(tuple(warnings)).added_to(outcome),
        month=inputs.month,
        booked=booked.requests,
    )


def _search(
    inputs: DayInputs,
    problem: Problem,
    outlook: Outlook,
    existing: PlannedDay | None,
    progress: Progress,
    cheapest_found: CheapestOutcomes,
) -> Outcome:
    if inputs.rest_day:
        all_wait = Plan().with_rest_waiting(problem.requests, Reason.REST_DAY)
        return Outcome(all_wait, intentions=outlook.intentions)
    # Numba and the solvers take seconds to import, which most commands can do without.
    from unhas_pipeline.solver.planner import plan_day, plan_quickly

    if inputs.options.quick:
        return Outcome(plan_quickly(problem, inputs.options, *outlook.intentions[:1]))

    def search(day: Problem, old: PlannedDay | None) -> Outcome:
        outcome = in_order(
            day, lambda d: plan_day(d, inputs.options, outlook, progress, old, cheapest_found)
        )
        outcome = Notices(notes=tuple(costing.of_waiting(problem, outcome))).added_to(outcome)
        if old is None or old.rest_day:
            return outcome
        return _with_effects(day, inputs.problem.overrides, outcome, old)

    return with_nights(problem, nights_on_the_way(problem, progress), existing, search)


def _with_effects(problem: Problem, own: Overrides, outcome: Outcome, old: PlannedDay) -> Outcome:
    """An outcome that tells what an edit has done to an earlier plan."""
    held = [*already_held(problem, own, old)]
    effects = (*held, *(costing.of_edit(problem, outcome, old) if problem.keep else ()))
    cheaper = [*costing.of_cheaper_way(problem, outcome)] if problem.keep else []
    steps = [Step.NAME_A_FLIGHT] * bool(held and any(not pin.flight for pin in own.seats))
    steps += [Step.TAKE_CHEAPEST] * len(cheaper)
    outcome = replace(outcome, effects=effects, advice=tuple(map(Advice, steps)))
    return Notices(notes=(*effects, *cheaper)).added_to(outcome)
