"""What the time of planning takes away from a day that is about to start, or has started."""

from dataclasses import replace

from unhas_pipeline.domain.check_in import CheckIn, Due, due_for
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.planning.flying.day import Flown
from unhas_pipeline.solver.day.airports import hours_of


def made_at(problem: Problem, now: int | None, options: Options, published: Plan) -> Problem:
    """A day of which nothing has left, as far as its crews and passengers can still be told.

    Crews get their notice if the day has no flights yet. While there is time for all of that before
    the first airport opens, the day is as it was.
    """
    if now is None:
        return problem
    network = problem.network
    opens = min(hours_of(airport, problem.rules, problem.day)[0] for airport in network.airports)
    if now + options.check_in_minutes > opens:
        check_in = CheckIn(now, options.check_in_minutes, due_for(published))
        problem = replace(problem, check_in=check_in)
    if (ready := now + options.notice_minutes * (not published.flights)) > opens:
        starts = {plane.name: replace(problem.start(plane), ready=ready) for plane in network.fleet}
        problem = replace(problem, starts=starts)
    return problem


def with_due(problem: Problem, more: tuple[Due, ...]) -> Problem:
    """The day on which these passengers are at their airport too."""
    if not (more and (check_in := problem.check_in)):
        return problem
    return replace(problem, check_in=replace(check_in, due=check_in.due + more))


def check_in_after(
    past: Past, now: int | None, options: Options, published: Plan, flown: Flown
) -> CheckIn:
    """The check-in for the rest of a day. It goes by the clock if that is later than the cut."""
    gone = {
        leg
        for leg, flight in flown.legs.items()
        if flight.departure < past.until
        and leg in published.flight
        and flight.origin == published.flight[leg].origin
    }
    return CheckIn(max(past.until, now or 0), options.check_in_minutes, due_for(published, gone))
