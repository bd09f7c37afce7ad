"""What a change of the timetable may save, read off the routes that are flown before it."""

from functools import cache
from itertools import groupby, pairwise

from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.prices import route_price
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.budget.changes import Amendment
from unhas_pipeline.study.budget.points import Service

_SEATS_SHARE = 0.15
"""Of a call's part of its route, what the seats that it frees are worth."""


class Guesses:
    """Rough guesses of what changes to one service save in a month, as if there were no
    guarantees.
    """

    def __init__(self, brief: Brief, base: Service) -> None:
        self._brief, self._problem = brief, brief.days[0]
        self._plans = [day.plan for day in base.trial.played.days]
        self._cost = cache(self._price)
        self._known: dict[tuple[tuple[str, ...], int, bool], float] = {}

    def saving(self, change: Amendment) -> float:
        """The detours that are no longer flown, less the shortest new ones."""
        closed = sum(self._on(change.strips, day, is_closed=True) for day in change.closes)
        opened = sum(self._on(change.strips, day, is_closed=False) for day in change.opens)
        return (closed - opened) * self._brief.month_days / len(self._plans)

    def _on(self, strips: tuple[str, ...], weekday: int, *, is_closed: bool) -> float:
        if (key := (strips, weekday, is_closed)) not in self._known:
            plans = [plan for plan in self._plans if plan.day.weekday() == weekday]
            self._known[key] = sum(
                self._without(plan, strips) if is_closed else self._with(plan, strips)
                for plan in plans
            )
        return self._known[key]

    def _without(self, plan: Intention, strips: tuple[str, ...]) -> float:
        saved = 0.0
        for name, route in plan.routes.items():
            if calls := sum(code in strips for code in route):
                rest = self._cost(name, *(code for code in route if code not in strips))
                seats = _SEATS_SHARE * rest * calls / max(len(route) - 2, 1)
                saved += self._cost(name, *route) - rest + seats
        return saved

    def _with(self, plan: Intention, strips: tuple[str, ...]) -> float:
        runway = min(self._problem.network.airport[code].runway_m for code in strips)
        legs = [(name, *leg) for name, route in plan.routes.items() for leg in pairwise(route)]
        legs += [(name, a.hub, a.hub) for name, a in self._brief.aircraft.items() if a.hub]
        return min(
            (
                self._cost(name, start, *strips, end) - self._cost(name, start, end)
                for name, start, end in legs
                if self._brief.aircraft[name].runway_m <= runway
            ),
            default=0.0,
        )

    def _price(self, name: str, *stops: str) -> float:
        aircraft = self._brief.aircraft[name]
        return route_price(self._problem, aircraft, tuple(c for c, _ in groupby(stops))).total()
