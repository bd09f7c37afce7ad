"""Playing a scenario: its days in order, each with those whom the day before left waiting."""

from collections.abc import Sequence
from dataclasses import replace

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.intentions import Intention, intention_of
from unhas_pipeline.domain.leases import MonthSoFar, mgh_weights, money_weight
from unhas_pipeline.domain.logbook import WEEK_DAYS
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.options import MghMode
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.planning import day as planning
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.refusals import oversize
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import Fleet, aircraft_of, airframe
from unhas_pipeline.study.scenarios import Played, PlayedDay, Scenario, scaled_hours
from unhas_pipeline.study.upkeep import Upkeep
from unhas_pipeline.study.varying import passengers_of, scaled
from unhas_pipeline.study.weekly.playing import play_weekly


def play(brief: Brief, scenario: Scenario, start: Played | None = None) -> Played:
    """Plan the days, flying as many as can be. The checker must accept every plan."""
    if brief.weekly:
        return play_weekly(brief, scenario)
    fleet = aircraft_of(brief, scenario.fleet)
    starts = _inherited(brief, start, fleet) if start else {}
    options = replace(
        brief.options,
        effort=brief.effort(scenario.effort),
        seed=brief.options.seed + scenario.seed,
        quick=not scenario.in_full,
    )
    days: list[PlayedDay] = []
    waiting: tuple[Request, ...] = ()
    problems = _days_of(brief, scenario)
    is_apart = scenario.timetable is not None and not scenario.in_full
    untouched = _untouched(brief, scenario, problems, start) if start and scenario.reuses else {}
    mgh: MghMode = "off" if is_apart else brief.mgh
    upkeep = Upkeep(brief, fleet, problems)
    for number, day in enumerate(problems):
        if number in untouched and upkeep.allows(day, untouched[number].hours):
            days.append(untouched[number])
            upkeep.note(day.day, days[-1].hours)
            continue
        waiting = () if is_apart else waiting
        booked = tuple(scaled(day.requests, scenario.demand))
        month = _month_after(brief, scenario.fleet, days)
        weights = mgh_weights(mgh, fleet, month)
        whole = replace(
            upkeep.applied_to(day),
            requests=(*waiting, *booked),
            weights={a.name: weights[a.name] * upkeep.scarcity(day, a) for a in fleet},
            money_weight=money_weight(mgh, fleet, weights),
        )
        size = len(_within_limits(whole).requests)
        inputs = DayInputs(
            replace(whole, requests=whole.requests[len(waiting) : size]), month, options
        )
        if scenario.in_full and upkeep.needs_days_off:
            later = map(upkeep.applied_to, problems[number + 1 : number + WEEK_DAYS])
            ahead = (
                ComingDay(d.day, d.network, tuple(scaled(d.requests, scenario.demand)))
                for d in later
            )
            inputs = replace(inputs, sharing_hours=tuple(ahead))
        inherited = [starts[number]] if number in starts and options.quick else []
        shut = day.network.unserved if is_apart else ()
        start_from = tuple(each.skipping(shut) for each in inherited)
        planned = planning.plan(inputs, Handover(waiting[:size], intentions=start_from)).planned
        plan = planned.outcome.plan
        upkeep.note(day.day, plan.hours)
        waiting = (*planned.left_waiting, *whole.requests[size:])
        late = [request for request in waiting if request.requested_day == day.day]
        days.append(
            PlayedDay(
                booked=passengers_of(booked),
                late=passengers_of(late),
                urgent_late=passengers_of([r for r in late if r.priority != Priority.NORMAL]),
                waiting=passengers_of(waiting),
                cargo_waiting_kg=sum(request.cargo_kg for request in waiting),
                hours=plan.hours,
                plan=intention_of(day.day, plan),
                fees=plan.fees,
                left={r.request_id: r.passengers for r in late if r.passengers},
            )
        )
    return Played(scenario, tuple(days))


def _days_of(brief: Brief, scenario: Scenario) -> Sequence[Problem]:
    if scenario.timetable is None:
        return brief.days[: scenario.days]
    return brief.weeks(scenario.days, scenario.variation).under(scenario.timetable)


def _untouched(
    brief: Brief, scenario: Scenario, problems: Sequence[Problem], start: Played
) -> dict[int, PlayedDay]:
    """The days that are the same, with no new aircraft and with all those that flew."""
    if not set(scenario.fleet) <= set(start.scenario.fleet):
        return {}
    days = zip(problems, _days_of(brief, start.scenario), start.days, strict=True)
    return {
        number: played
        for number, (new, old, played) in enumerate(days)
        if new == old and played.hours.keys() <= dict(scenario.fleet).keys()
    }


def _month_after(brief: Brief, fleet: Fleet, days: Sequence[PlayedDay]) -> MonthSoFar:
    """The study's days stand for one month, so that the guarantees steer as they would in one."""
    scale = brief.month_days / len(brief.days)
    flown = round(scale * len(days))
    return MonthSoFar(scaled_hours(fleet, days, scale), flown, round(brief.month_days) - flown)


def _within_limits(problem: Problem) -> Problem:
    """Cut off the end of a queue that has outgrown the planner's limits."""
    while problem.requests and oversize(problem, group_requests(problem)):
        problem = replace(problem, requests=problem.requests[: len(problem.requests) * 19 // 20])
    return problem


def _inherited(brief: Brief, start: Played, fleet: Sequence[Aircraft]) -> dict[int, Intention]:
    """Another fleet's plans by day, with each route given to an aircraft that can fly it alike."""
    before = aircraft_of(brief, start.scenario.fleet)
    heirs = {aircraft.name: aircraft.name for aircraft in before if aircraft in fleet}
    for old in before:
        for new in fleet:
            is_free = old.name not in heirs and new.name not in heirs.values()
            if is_free and (airframe(old), old.hub) == (airframe(new), new.hub):
                heirs[old.name] = new.name
    return {number: day.plan.flown_by(heirs) for number, day in enumerate(start.days)}
