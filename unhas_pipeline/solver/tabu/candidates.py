"""Candidates: plans as the compiled search holds them, and the front that they form."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from unhas_pipeline.domain.plan import Route
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.kernel.records.base import zeros
from unhas_pipeline.solver.tabu.kernel.records.plan import PartyRecord, Tour


@dataclass(frozen=True, eq=False)
class Layout:
    """Routes and parties from which a walk can start. Parties that do not fit are dropped."""

    routes: Any
    """`Tour` records by day and aircraft."""
    parties: tuple[Any, ...]
    """`PartyRecord` records by day."""
    prices: Any
    """What a waiting passenger of each group cost the walk that led here, or None."""


@dataclass(frozen=True, eq=False)
class Candidate(Layout):
    """A plan that the search has seated and timetabled."""

    waiting: Any
    """The passengers of each group who fly on no day."""
    overdue: float
    """The urgency-weighted count of those who must fly and do not."""
    value: float
    """Weighted cost, plus spill penalties and the prices of delays, service and changes."""
    discomfort: tuple[int, int]
    """Passenger transfers and passenger minutes, which break ties."""

    @property
    def spilled(self) -> int:
        """The passengers who fly on no day."""
        return int(self.waiting.sum())

    @property
    def order(self) -> tuple[float, int, float, tuple[int, int]]:
        """Sorts the plan that best serves everyone first."""
        return self.overdue, self.spilled, round(self.value, 5), self.discomfort

    @property
    def cost(self) -> float:
        """The real cost of the first day."""
        return float(self.routes[0]["cost"].sum())

    @property
    def flying(self) -> float:
        """The part of the value that the routes have."""
        return float(self.routes["value"].sum())

    def named_routes(self, instance: Instance, day: int) -> dict[str, Route]:
        """A day's routes of the aircraft that fly."""
        return {
            aircraft.name: tuple(instance.codes[s] for s in route["stops"][: route["legs"] + 1])
            for aircraft, route in zip(instance.fleet, self.routes[day], strict=True)
            if route["legs"]
        }


def flown(instance: Instance, parties: Any) -> Any:
    """The passengers of each group in a day's parties."""
    return np.bincount(parties["group"], parties["passengers"], len(instance.groups)).astype(int)


def service_of(instance: Instance, parties: Any) -> float:
    """The price of the time and transfers of a day's parties."""
    if not instance.record["prices_service"]:
        return 0.0
    each = instance.record["minute_price"] * parties["score"]
    each += instance.record["transfer_price"] * (parties["ride_count"] - 1)
    return float(
        each @ (parties["passengers"] * (1 - instance.group_records["is_cargo"][parties["group"]]))
    )


def candidate_of(instance: Instance, layout: Layout, discomfort: tuple[int, int]) -> Candidate:
    """Score a seated layout against all the instance's passengers."""
    groups = instance.group_records
    waiting, value = groups["passengers"].astype(int), float(layout.routes["value"].sum())
    for day, parties in enumerate(layout.parties):
        today = flown(instance, parties)
        waiting -= today
        late, prices = (
            today * (groups["first_day"] < day),
            instance.record["conditions"]["delay_price"],
        )
        value += float(late @ (prices[day] - prices[groups["first_day"]] + groups["late_penalty"]))
        value += service_of(instance, parties)
    value += float(waiting @ groups["spill_penalty"])
    overdue = float(waiting @ groups["urgency"])
    return Candidate(
        layout.routes, layout.parties, layout.prices, waiting, overdue, value, discomfort
    )


def layout_of(instance: Instance, *routes: Mapping[str, Route]) -> Layout:
    """Make a layout of empty aircraft on these routes, day by day, or on their pinned ones."""
    records = zeros(Tour, len(instance.days), len(instance.fleet))
    for number, day in enumerate(instance.days):
        given = {**(routes[number] if number < len(routes) else {}), **day.overrides.routes}
        for record, aircraft in zip(records[number], instance.fleet, strict=True):
            if route := given.get(aircraft.name):
                record["legs"] = len(route) - 1
                record["stops"][: len(route)] = instance.stops(route)
    return Layout(records, tuple(zeros(PartyRecord, 0) for _ in instance.days), None)


def pareto_front(candidates: Iterable[Candidate]) -> list[Candidate]:
    """List the candidates that best serve the urgent and that no other beats, least
    spillage first.
    """
    ordered = sorted(candidates, key=lambda candidate: candidate.order)
    front = ordered[:1]
    for candidate in ordered:
        if candidate.overdue == front[0].overdue and candidate.value < front[-1].value - 1e-4:
            front.append(candidate)
    return front


def saving(front: Iterable[Candidate]) -> list[Candidate]:
    """The steps that fly for less than all before. Nobody waits just to speed others up."""
    steps: list[Candidate] = []
    for candidate in front:
        if not steps or candidate.flying < steps[-1].flying - 1e-4:
            steps.append(candidate)
    return steps
