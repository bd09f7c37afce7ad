"""Planning today together with the coming days, to learn who had better fly tomorrow."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.prices import BillForecast
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.refusals import refuse_oversize
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.horizon.coming import forecast, problems_after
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
_PROMPT_SHARE = 0.08
"""The share of the work for the best plan with nobody waiting today, which a saving must beat."""
_LEAST_SHARE = 1e-3
"""The least share of a lease that counts, so that guaranteed hours are not flown for nothing."""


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
            days.append(replace(coming, requests=requests))
        if coming.requests is None:
            break
    if not days:
        return [], "Nothing is known of a next flying day, so nobody waits by choice."
    return problems_after(problem, days), f"Planned together with {', '.join(basis)}."


class Lookahead:
    """Decides who waits, by the month's expected bill. The day's own weights then decide routes."""

    def __init__(
        self, today: Instance, coming: Sequence[Problem], outlook: Outlook, delay_price: float
    ) -> None:
        self._today, self._coming, self._outlook = today, coming, outlook
        self._delay_price = delay_price
        self._price_of_waiting = delay_price * (coming[0].day - today.problem.day).days
        self.anyone_may_wait = any(group.trip.rank == Rank.FLEXIBLE for group in today.groups)

    def can_pay(self, fullest: Candidate) -> bool:
        """Whether a plan adds more to the bill than it costs to make anyone wait."""
        routes = fullest.named_routes(self._today, 0)
        added = BillForecast(self._today.problem, routes).added_by(routes)
        return self.anyone_may_wait and added > max(
            self._price_of_waiting, _LEAST_SHARE * fullest.cost
        )

    def horizon(self, walks: Walks, fullest: Candidate) -> Instance:
        """Make one instance for all the days. Today's groups and aircraft keep their numbers."""
        today, problem = self._today, self._today.problem
        bill = BillForecast(problem, fullest.named_routes(today, 0))
        shares = {plane.name: max(bill.share(plane), _LEAST_SHARE) for plane in today.fleet}
        days = [replace(day, weights=shares, money_weight=1.0) for day in (problem, *self._coming)]
        groups = [
            replace(
                g, trip=replace(g.trip, spill_penalty=g.trip.spill_penalty / problem.money_weight)
            )
            for g in today.groups
        ]
        for number, day in enumerate(days[1:], start=1):
            of_day = group_requests(day, number)
            refuse_oversize(day, of_day)
            groups += with_deadlines(walks, day, split_by_reach(day, of_day)[0])[0]
        horizon = build_instance(days, groups, self._delay_price, today.fleet)
        if self._outlook.days[0].requests is None:
            fare = np.mean(horizon.group_records["fare"][: len(today.groups)])
            doubt = _DOUBT_FARES * fare * np.arange(len(days))
            horizon.record["conditions"][: len(days)]["delay_price"] += doubt
        return horizon

    def choose(
        self, walks: Walks, horizon: Instance, fullest: Candidate, work: float
    ) -> tuple[Candidate, tuple[Intention, ...]]:
        """Today's part of the horizon's best plan, or `fullest` if as good; and the other days."""
        today, intended = self._today, layout_from(horizon, self._outlook.intentions)
        starts = [intended, self._after(fullest, intended)]
        front = grow_stem(walks, horizon, starts, (1 - _TODAY_SHARE - _PROMPT_SHARE) * work)
        if not front or walks.out_of_time:
            return fullest, ()
        best = front[0]
        demand = flown(today, best.parties[0])
        if np.any(today.group_records["passengers"] - fullest.waiting > demand):
            horizon.group_records["last_day"][: len(today.groups)] = 0
            prompt = grow_stem(walks, horizon, [self._after(fullest, best)], _PROMPT_SHARE * work)
            if prompt and prompt[0].order[:3] <= best.order[:3]:
                best, demand = prompt[0], flown(today, prompt[0].parties[0])
        start = Layout(best.routes[:1], best.parties[:1], None)
        choices = [
            candidate
            for candidate in grow_stem(walks, today, [start], _TODAY_SHARE * work, demand)
            if np.all(today.group_records["passengers"] - candidate.waiting >= demand)
            and candidate.overdue <= fullest.overdue
            and candidate.value < fullest.value
        ]
        chosen = min(choices, key=lambda candidate: candidate.value, default=fullest)
        return chosen, intentions_of(horizon, best)

    def pays(self, chosen: Candidate, fullest: Candidate) -> bool:
        """Whether today's saving on the bill is above the price of those who wait for it."""
        routes = [candidate.named_routes(self._today, 0) for candidate in (fullest, chosen)]
        before, after = map(BillForecast(self._today.problem, routes[0]).added_by, routes)
        waiting = chosen.spilled - fullest.spilled
        least = max(waiting * self._price_of_waiting, _LEAST_SHARE * (fullest.cost - chosen.cost))
        return waiting <= 0 or before - after > least

    def _after(self, first: Candidate, later: Layout) -> Layout:
        """Join one plan's today with another plan's coming days, for their own passengers."""
        routes = later.routes.copy()
        routes[0] = first.routes[0]
        own = (
            parties[parties["group"] >= len(self._today.groups)] for parties in later.parties[1:]
        )
        return Layout(routes, (first.parties[0], *own), None)
