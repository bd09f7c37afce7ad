"""Playing a scenario of the weekly study: drafting a typical week, or flying days to a schedule."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import Connections
from unhas_pipeline.planning import day as planning
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.scenarios import FlightLoad, Played, PlayedDay, Scenario
from unhas_pipeline.study.upkeep import Upkeep
from unhas_pipeline.study.varying import passengers_of
from unhas_pipeline.study.weekly.week import DesignWeek, under, without_downtimes


def play_weekly(brief: Brief, scenario: Scenario) -> Played:
    """Play a scenario. Each day is planned apart from the others, at its real cost."""
    options = replace(
        brief.options, effort=brief.effort(scenario.effort), seed=brief.options.seed + scenario.seed
    )
    days = (
        _drafts(brief, scenario, options) if scenario.in_full else _trials(brief, scenario, options)
    )
    return Played(scenario, tuple(days))


def _trials(brief: Brief, scenario: Scenario, options: Options) -> Iterator[PlayedDay]:
    """Play each day.

    Without a schedule, the days are planned freely. Evacuations are no part of any schedule.
    """
    for day in brief.weeks(len(brief.days), scenario.variation).days:
        if day.day.weekday() in scenario.weekdays:
            problem = replace(without_downtimes(brief, day), requests=_ordinary(day.requests))
            problem = under(problem, scenario.schedule) if scenario.schedule else problem
            yield _played(problem, _plan(problem, options))


def _drafts(brief: Brief, scenario: Scenario, options: Options) -> Iterator[PlayedDay]:
    """The weekdays share the crews' hours. With no level, only what is rarely booked is flown."""
    days = [day for n, day in DesignWeek(brief).days.items() if n in scenario.weekdays]
    fleet, schedule = days[0].network.fleet, scenario.schedule
    upkeep = Upkeep(brief, fleet, days, has_checks=False)
    for day in days:
        problem = upkeep.applied_to(day) if scenario.shares_hours else day
        problem = under(problem, schedule) if schedule and schedule.rotations else problem
        if scenario.level is None:
            known = Connections(problem.rotations, day.network, day.rules)
            rare = [r for own in brief.demand.unusual(day) for r in own]
            requests = tuple(r for r in rare if not known.way(r.origin, r.destination))
        else:
            requests = brief.demand.typical(day, scenario.level)
        weights = {a.name: upkeep.scarcity(day, a) for a in fleet}
        problem = replace(problem, requests=_ordinary(requests), weights=weights)
        plan = _plan(problem, options)
        upkeep.note(day.day, plan.hours if scenario.shares_hours else {})
        yield replace(_played(problem, plan), flights=plan.flights)


def _ordinary(requests: Sequence[Request]) -> tuple[Request, ...]:
    return tuple(request for request in requests if request.priority != Priority.EVACUATION)


def _plan(problem: Problem, options: Options) -> Plan:
    inputs = DayInputs(problem, MonthSoFar({}, 0, 1), options)
    return planning.plan(inputs, Handover(starts=problem.starts)).planned.outcome.plan


def _played(problem: Problem, plan: Plan) -> PlayedDay:
    known, left = Connections(problem.rotations, problem.network, problem.rules), Counter[str]()
    for name, count in plan.waiting.items():
        way = known.way(problem.request[name].origin, problem.request[name].destination)
        left.update({rotation.flight: count for rotation in way})
    loads = {}
    for rotation in problem.rotations:
        legs = {leg: f for leg, f in plan.flight.items() if f.rotation == rotation.flight}
        loads[rotation.flight] = FlightLoad(
            cost=sum(flight.cost for flight in legs.values()),
            passengers=sum(p.passengers for p in plan.parties if legs.keys() & {*p.legs}),
            most_aboard=max((flight.passengers for flight in legs.values()), default=0),
            left=left[rotation.flight],
        )
    return PlayedDay(
        booked=passengers_of(problem.requests),
        late=plan.spilled,
        urgent_late=0,
        waiting=plan.spilled,
        cargo_waiting_kg=0.0,
        hours=plan.hours,
        plan=Intention(problem.day, plan.routes, ()),
        fees=plan.fees,
        cost=plan.cost,
        loads=loads,
    )
