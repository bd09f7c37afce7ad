"""Drafts: plans as the compiled search holds them, and the front that they form."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from unhas_pipeline.domain.plan import Route
from unhas_pipeline.solver.instance import Instance
from unhas_pipeline.solver.search.records import PARTY, ROUTE


@dataclass(frozen=True)
class Layout:
    """Routes and parties from which a walk can start. Parties that do not fit are dropped."""

    routes: Any
    """`ROUTE` records by day and aircraft."""
    parties: tuple[Any, ...]
    """`PARTY` records by day."""


@dataclass(frozen=True)
class Draft(Layout):
    """A plan that the search has seated and timetabled."""

    overdue: int
    """The urgency-weighted count of those who must fly and do not."""
    spilled: int
    value: float
    """Weighted cost, plus spill penalties and the prices of delays and changes."""

    @property
    def order(self) -> tuple[int, int, float]:
        """Sorts the plan that best serves everyone first."""
        return self.overdue, self.spilled, self.value

    @property
    def cost(self) -> float:
        """The real cost of the first day."""
        return float(self.routes[0]["cost"].sum())

    def flown(self, instance: Instance) -> Any:
        """The passengers of each group who fly on the first day."""
        parties = self.parties[0]
        return np.bincount(parties["group"], parties["passengers"], len(instance.groups)).astype(int)

    def named_routes(self, instance: Instance) -> dict[str, Route]:
        """The first day's routes of the aircraft that fly."""
        return {
            aircraft.name: tuple(instance.codes[stop] for stop in route["stops"][: route["legs"] + 1])
            for aircraft, route in zip(instance.fleet, self.routes[0], strict=True)
            if route["legs"]
        }


def layout_of(instance: Instance, routes: Mapping[str, Route]) -> Layout:
    """Empty aircraft on these routes on the first day, or on their pinned ones."""
    records = np.zeros((len(instance.days), len(instance.fleet)), ROUTE)
    given = {**routes, **instance.problem.overrides.routes}
    for record, aircraft in zip(records[0], instance.fleet, strict=True):
        if route := given.get(aircraft.name):
            record["legs"] = len(route) - 1
            record["stops"][: len(route)] = instance.stops(route)
    return Layout(records, tuple(np.zeros(0, PARTY) for _ in instance.days))


def pareto_front(drafts: Iterable[Draft]) -> list[Draft]:
    """The drafts that no other beats, least spillage first, among those that best serve the urgent."""
    front: list[Draft] = []
    for draft in sorted(drafts, key=lambda draft: draft.order):
        if not front or (draft.overdue == front[0].overdue and draft.value < front[-1].value - 1e-6):
            front.append(draft)
    return front
