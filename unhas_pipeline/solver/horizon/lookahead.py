"""Planning today together with the coming days, to learn who had better fly tomorrow."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.solver.day.groups import Group, group_requests
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.refusals import refuse_oversize
from unhas_pipeline.solver.horizon.forecast import forecast
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, flown
from unhas_pipeline.solver.tabu.evacuations import with_deadlines
from unhas_pipeline.solver.tabu.instance import Instance, build_instance
from unhas_pipeline.solver.tabu.starts import intentions_of, layout_from
from unhas_pipeline.solver.tabu.stem import grow_stem
from unhas_pipeline.solver.tabu.walks import Walks

_DOUBT_FARES = 2
"""Added to the delay price if tomorrow is only estimated, as its free seats may not be there."""
_TODAY_SHARE = 0.1
"""The share of the work that goes to today's routes once it is known who flies."""


def coming_problems(problem: Problem, outlook: Outlook) -> tuple[list[Problem], str]:
    """The days to plan along with today, and a sentence that says what they rest on.

    The first day whose bookings are not in is estimated, and ends the horizon.
    """
    history = {day: requests for day, requests in outlook.history.items() if day < problem.day}
    days, basis = [], []
    for coming in outlook.days:
        requests = forecast(coming.day, history) if coming.requests is None else coming.requests
        known = problem.network.airport
        requests = tuple(r for r in requests if r.origin in known and r.destination in known)
        if requests or coming.requests is not None:
            basis.append(f"{coming.day} ({'estimated' if coming.requests is None else 'booked'})")
            days.append(
                replace(
                    problem,
                    day=coming.day,
                    network=coming.network,
                    requests=requests,
                    overrides=Overrides(),
                    keep=None,
                    unserved_next=frozenset(),
                    starts={},
                )
            )
        if coming.requests is None:
            break
    if not days:
        return [], "Nothing is known of a next flying day, so nobody was spilled by choice."
    return days, f"Planned together with {', '.join(basis)}."


def build_horizon(
    walks: Walks, today: Instance, coming: Sequence[Problem], outlook: Outlook, delay_price: float
) -> Instance:
    """One instance for all the days. Today's groups and aircraft keep their numbers."""
    if outlook.days[0].requests is None:
        fare = float(np.mean(today.group_records["fare"])) / today.problem.money_weight
        delay_price += _DOUBT_FARES * fare
    groups: list[Group] = list(today.groups)
    for number, day in enumerate(coming, start=1):
        of_day = group_requests(day, number)
        refuse_oversize(day, of_day)
        groups += with_deadlines(walks, day, split_by_reach(day, of_day)[0])[0]
    return build_instance([today.problem, *coming], groups, delay_price, today.fleet)


def look_ahead(
    walks: Walks,
    today: Instance,
    horizon: Instance,
    fullest: Candidate,
    intentions: Sequence[Intention],
    work: float,
) -> tuple[Candidate, tuple[Intention, ...]]:
    """Today's part of the horizon's best plan, or `fullest` if as cheap; and the other days."""
    intended = layout_from(horizon, intentions)
    routes = intended.routes.copy()
    routes[0] = fullest.routes[0]
    own_day = Layout(routes, (fullest.parties[0], *intended.parties[1:]), None)
    front = grow_stem(walks, horizon, [intended, own_day], (1 - _TODAY_SHARE) * work)
    if not front or walks.out_of_time:
        return fullest, ()
    best = front[0]
    start = Layout(best.routes[:1], best.parties[:1], best.prices[: len(today.groups)])
    demand = flown(today, best.parties[0])
    polished = grow_stem(walks, today, [start], _TODAY_SHARE * work, demand)
    choices = [
        candidate
        for candidate in polished
        if np.all(today.group_records["passengers"] - candidate.waiting >= demand)
        and candidate.overdue <= fullest.overdue
        and candidate.value < fullest.value
    ]
    chosen = min(choices, key=lambda candidate: candidate.value, default=fullest)
    return chosen, intentions_of(horizon, best)
