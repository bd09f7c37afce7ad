"""What the officer is told of the limits on crews and maintenance."""

from collections.abc import Iterator

from unhas_pipeline.domain.logbook import Cap, LimitKind, Reserve, crew_limits, whole_minutes
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import duration, short_date


def limit_name(problem: Problem, aircraft: Aircraft, limit: LimitKind) -> str:
    """Name a limit, such as "its limit of 34 hours in 7 days"."""
    limits = crew_limits(problem.rules, aircraft)
    return {
        LimitKind.WEEK: f"its limit of {limits.week:g} hours in 7 days",
        LimitKind.MONTH: f"its limit of {limits.month:g} hours in a month",
        LimitKind.DAY_OFF: "its crew's day off",
        LimitKind.CHECK: "its check",
    }[limit]


def why_limited(problem: Problem, aircraft: Aircraft, cap: Cap) -> str:
    """What follows the name of an aircraft that may not fly a whole day."""
    check, limit = (
        problem.logbook.check_on(aircraft.name, problem.day),
        limit_name(problem, aircraft, cap.limit),
    )
    if cap.limit is LimitKind.DAY_OFF:
        return "has flown on 6 days in a row, so its crew has a day off"
    if cap.limit is LimitKind.CHECK and check and check.due_day and check.due_day < problem.day:
        return f"was due for its check on {short_date(check.due_day)}"
    if cap.left < 0:
        return f"is {duration(-cap.left)} past {limit}"
    return f"has {duration(cap.left)} left to {limit}" if cap.left else f"has reached {limit}"


def why_reserved(problem: Problem, aircraft: Aircraft, reserve: Reserve) -> str:
    """Say why an aircraft keeps its hours for later days."""
    until = f"the bookings up to {short_date(reserve.until)}"
    if reserve.limit is LimitKind.DAY_OFF:
        return f"has its crew's day off now, as it is needed for {until}"
    return f"keeps its hours for {until}, because of {limit_name(problem, aircraft, reserve.limit)}"


def limit_warnings(problem: Problem, plan: Plan) -> Iterator[str]:
    """Warn of each aircraft that may not fly a whole day, and of each that flies more
    than it may.
    """
    for aircraft in problem.network.fleet:
        name = aircraft.name
        minutes, cap = problem.allowances[name]
        if cap is None or (name in problem.network.grounded and name not in plan.routes):
            continue
        why, flown = why_limited(problem, aircraft, cap), whole_minutes(plan.hours.get(name, 0))
        if flown > minutes:
            yield f"{name} flies {duration(flown)}, although it {why}."
        elif minutes == 0:
            yield f"{name} stays on the ground: it {why}."
        else:
            yield f"At the start of the day, {name} {why}."
