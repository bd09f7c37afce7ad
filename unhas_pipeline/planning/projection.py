"""Flying the coming days' bookings roughly, to see which limits the fleet will reach, and when."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from unhas_pipeline.domain.handover import Handover, handover_of
from unhas_pipeline.domain.leases import MonthSoFar, mgh_weights, month_hours
from unhas_pipeline.domain.limit_words import limit_name
from unhas_pipeline.domain.logbook import LimitKind, Logbook, whole_minutes
from unhas_pipeline.domain.options import MghMode, Options
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import short_date
from unhas_pipeline.solver.day.caps import shared_caps
from unhas_pipeline.solver.day.timetable import with_flyable_pins

_OPTIONS = Options(effort=0.02, quick=True)


class DayAhead(NamedTuple):
    """A coming day with its own bookings."""

    problem: Problem
    flying_days: tuple[int, int]
    """The number of its month's flying days before it, and from it on."""
    plan: Plan | None
    """Its published plan or its draft, if it has one."""


class Reached(NamedTuple):
    """The first day on which the bookings would take an aircraft past a limit."""

    day: date
    aircraft: str
    limit: LimitKind
    text: str


def project(
    days: Sequence[DayAhead], start: Handover, logbook: Logbook, mgh: MghMode
) -> list[Reached]:
    """List the limits that the coming days will reach, each once.

    A day is planned without the limits, and again if that breaks one.
    """
    problems = [replace(day.problem, logbook=logbook) for day in days]
    if not _could_bind(problems):
        return []
    # Numba takes seconds to import, which a fleet that is far from its limits can do without.
    from unhas_pipeline.solver.planner import plan_quickly

    found: dict[tuple[str, LimitKind], Reached] = {}
    for problem, flying_days, plan in days:
        hours = month_hours({(day, name): h for day, name, h in logbook.hours}, problem.day)
        fleet = problem.network.fleet
        problem = replace(
            problem,
            requests=(*start.waiting, *problem.requests),
            starts={
                name: at for name, at in start.starts.items() if name in problem.network.aircraft
            },
            weights=mgh_weights(mgh, fleet, MonthSoFar(hours, *flying_days)),
            logbook=logbook,
        )
        if plan is None or any(cap for _, cap in problem.allowances.values()):
            free = plan_quickly(with_flyable_pins(replace(problem, logbook=Logbook())), _OPTIONS)
            reached = {each[1:3]: each for each in _reached(problem, free)}
            found = reached | found
            plan = plan or (plan_quickly(with_flyable_pins(problem), _OPTIONS) if reached else free)
        known = problem.request
        left = tuple(spill for spill in plan.spillage if spill.request_id in known)
        start = handover_of(problem, Plan(plan.flights, spillage=left))
        logbook = logbook.after(problem.day, plan.hours)
    return sorted(found.values())


def _could_bind(days: Sequence[Problem]) -> bool:
    fleet = {aircraft for day in days for aircraft in day.network.fleet}
    is_cut = any(cap for day in days for _, cap in day.allowances.values())
    return is_cut or any(shared_caps(days, aircraft) for aircraft in fleet)


def _reached(problem: Problem, free: Plan) -> Iterator[Reached]:
    for name, hours in free.hours.items():
        minutes, cap = problem.allowances[name]
        if cap and whole_minutes(hours) > minutes:
            limit, day = (
                limit_name(problem, problem.network.aircraft[name], cap.limit),
                short_date(problem.day),
            )
            verb = "needs" if cap.limit is LimitKind.DAY_OFF else "reaches"
            text = f"With the bookings that are in, {name} {verb} {limit} by {day}."
            yield Reached(problem.day, name, cap.limit, text)
