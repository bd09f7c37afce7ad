"""Planning a day on which some bookings make only the first of their two trips."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

from unhas_pipeline.domain.outcome import Notices, Outcome, PlannedDay
from unhas_pipeline.domain.overnight import (
    Stay,
    as_first_trips,
    as_whole_trips,
    stays_in,
    to_first_trips,
)
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.domain.words import short_date
from unhas_pipeline.solver.day.timetable import with_excuses


def nights_on_the_way(problem: Problem, progress: Progress) -> dict[str, Stay]:
    """Find the requests that make the first of two trips on this day, and where they stay."""
    # The search takes seconds to import, which most commands and pages can do without.
    from unhas_pipeline.solver.horizon.overnight import overnight_stays
    from unhas_pipeline.solver.planner import load_solver

    load_solver(progress)
    return overnight_stays(with_excuses(problem))


def with_nights(
    problem: Problem,
    stays: Mapping[str, Stay],
    earlier: PlannedDay | None,
    search: Callable[[Problem, PlannedDay | None], Outcome],
) -> Outcome:
    """The search sees only first trips, in the day and in the plan that it had before."""
    if not stays:
        return search(problem, earlier)
    places = {name: stay.place for name, stay in stays.items()}
    if earlier:
        plan = as_first_trips(earlier.outcome.plan, places)
        then = _first_trips(earlier.problem, places | stays_in(earlier.outcome.plan))
        earlier = replace(earlier, problem=then, outcome=replace(earlier.outcome, plan=plan))
    outcome = search(_first_trips(problem, places), earlier)
    plan = as_whole_trips(problem, outcome.plan, stays)
    notes = tuple(
        f"{name} cannot be flown in one day. It spends the night at {place}, and goes on to "
        f"{problem.request[name].destination} on {short_date(stays[name].until)}."
        for name, place in stays_in(plan).items()
    )
    return Notices(notes=notes).added_to(replace(outcome, plan=plan))


def _first_trips(problem: Problem, places: Mapping[str, str]) -> Problem:
    """A return on the day of such a way out is held back."""
    held = Counter(problem.held_back)
    for link in problem.links:
        if link.earlier_day == problem.day and link.earlier in places:
            held[link.later] += link.passengers
    return replace(to_first_trips(problem, places), held_back=dict(held))
