"""Ways to take a limit out of a question."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.logbook import LimitKind
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.tabu.probes import Question

Lift = Callable[[Question], Question]
_MANY_CREWS = 10**6


def part(name: str, **changes: Any) -> Lift:
    """Change fields of the problem's rules, network or overrides."""

    def lift(question: Question) -> Question:
        changed = replace(getattr(question.problem, name), **changes)
        return replace(question, problem=replace(question.problem, **{name: changed}))

    return lift


def fleet(change: Callable[[Problem, Aircraft], Aircraft]) -> Lift:
    """Put every aircraft through a function."""

    def lift(question: Question) -> Question:
        changed = tuple(change(question.problem, plane) for plane in question.problem.network.fleet)
        return part("network", fleet=changed)(question)

    return lift


def trips(whose: str, **changes: Any) -> Lift:
    """Change the trips of those `asking`, or of the schedule's `groups`."""

    def lift(question: Question) -> Question:
        groups: Iterable[Group] = getattr(question, whose)
        lifted: Any = tuple(replace(g, trip=replace(g.trip, **changes)) for g in groups)
        return replace(question, **{whose: lifted})

    return lift


def airports(**changes: Any) -> Lift:
    """Change fields of every airport."""

    def lift(question: Question) -> Question:
        changed = tuple(replace(a, **changes) for a in question.problem.network.airports)
        return part("network", airports=changed)(question)

    return lift


def planes(**changes: Any) -> Lift:
    """Change fields of every aircraft."""
    return fleet(lambda _, plane: replace(plane, **changes))


def fresh_starts(question: Question) -> Question:
    """Put every aircraft at its hub with the whole day before it, if nobody else is to fly."""
    if question.schedule or not (question.problem.starts or question.problem.check_in):
        return question
    overrides = replace(question.problem.overrides, routes={})
    problem = replace(question.problem, starts={}, overrides=overrides, due={})
    return trips("asking", joining=None, checked_in=0)(Question(problem, question.asking))


def no_schedule(question: Question) -> Question:
    """Let no leg be due."""
    return replace(question, problem=replace(question.problem, due={}))


def no_notice(question: Question) -> Question:
    """Let any take-off be at once."""
    starts = {name: replace(s, notice_until=0) for name, s in question.problem.starts.items()}
    return replace(question, problem=replace(question.problem, starts=starts))


def no_crew_limits(question: Question) -> Question:
    """Give every aircraft crews enough for any week and month."""
    return planes(crews=_MANY_CREWS)(question)


def no_checks(question: Question) -> Question:
    """Let no aircraft be due for a check."""
    logbook = replace(question.problem.logbook, checks=())
    return replace(question, problem=replace(question.problem, logbook=logbook))


def no_reserves(question: Question, of_check: bool) -> Question:
    """Keep no hours for later days because of a check, or else because of the crews."""
    reserves = question.problem.reserves
    others = {
        n: each for n, each in reserves.items() if (each.limit is LimitKind.CHECK) != of_check
    }
    return replace(question, problem=replace(question.problem, reserves=others))


def no_ground_limits(question: Question) -> Question:
    """Let aircraft stand anywhere for as long as they need."""
    starts = {n: replace(s, leave_by=MINUTES_PER_DAY) for n, s in question.problem.starts.items()}
    question = replace(question, problem=replace(question.problem, starts=starts))
    return airports(max_ground_minutes=None)(question)


def fit_for_hub(problem: Problem, aircraft: Aircraft) -> Aircraft:
    """The aircraft, needing no more runway than its hub has."""
    runway = problem.network.airport[aircraft.hub].runway_m
    return replace(aircraft, runway_m=min(aircraft.runway_m, runway))
