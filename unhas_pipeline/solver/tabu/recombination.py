"""Making one layout out of two: the routes around some airports come from the second."""

from typing import Any

import numpy as np

from unhas_pipeline.solver.tabu.candidates import Layout
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY


def recombine(
    instance: Instance,
    base: Layout,
    donor: Layout,
    random: np.random.Generator,
    days: tuple[int, int] = (0, 0),
) -> Layout:
    """Replace the base's routes through a random region by the donor's, on a run of days."""
    first, last = days
    region = _some_region(instance, donor.routes[first], random)
    routes, parties = base.routes.copy(), list(base.parties)
    for day in range(first, last + 1):
        kept, taken = _graft(instance, routes[day], donor.routes[day], region, day)
        parties[day] = np.concatenate(
            [_carried_over(donor.parties[day], taken), _carried_over(base.parties[day], kept)]
        )
    return Layout(routes, tuple(parties), base.prices)


def legs_flown(instance: Instance, layout: Layout) -> set[tuple[int, ...]]:
    """A layout's legs by day and size of aircraft, without direction, to compare it with others."""
    return {
        (day, aircraft.seats, *sorted(stops[leg : leg + 2]))
        for day, routes in enumerate(layout.routes)
        for aircraft, legs, stops in zip(
            instance.fleet, routes["legs"].tolist(), routes["stops"].tolist(), strict=True
        )
        for leg in range(legs)
    }


def _stops(route: Any) -> set[int]:
    return set(route["stops"][1 : route["legs"]].tolist())


def _some_region(instance: Instance, routes: Any, random: np.random.Generator) -> set[int]:
    """The stops of a few routes, hubs aside, that lie near one another."""
    hubs = set(instance.record["fleet"]["hub"][: len(instance.fleet)].tolist())
    visited = [stops for route in routes if (stops := _stops(route) - hubs)]
    if not visited:
        return set()
    centre = instance.record["distance"][min(visited[random.integers(len(visited))])]
    visited.sort(key=lambda stops: min(centre[stop] for stop in stops) * random.uniform(0.5, 1.5))
    return set().union(*visited[: 1 + random.integers(len(visited) // 2 + 1)])


def _graft(
    instance: Instance, routes: Any, donor: Any, region: set[int], day: int
) -> tuple[Any, Any]:
    """Edit `routes`, and map each parent's aircraft to those that now fly their routes."""
    movable = instance.movable[day]
    kinds = instance.kinds[day]
    kept, taken = np.arange(len(routes)), np.full(len(routes), NOBODY)
    for number in movable:
        if _stops(routes[number]) & region:
            routes[number]["legs"], kept[number] = 0, NOBODY
    for number in movable:
        stops = _stops(donor[number])
        if stops & region:
            alike = [n for n in movable if kinds[n] == kinds[number]]
            taker = min(
                (n for n in alike if n not in taken),
                key=lambda n: (routes[n]["legs"] > 0, -len(_stops(routes[n]) & stops), n != number),
            )
            routes[taker], kept[taker], taken[number] = donor[number], NOBODY, taker
    return kept, taken


def _carried_over(parties: Any, new_aircraft: Any) -> Any:
    """The parties whose every ride is still flown, on the aircraft that now fly them."""
    parties = parties.copy()
    rides = parties["rides"]
    rides["aircraft"] = new_aircraft[rides["aircraft"]]
    used = np.arange(rides.shape[1]) < parties["ride_count"][:, None]
    lost = (used & (rides["aircraft"] == NOBODY)).any(axis=1)
    rides["aircraft"][~used] = 0
    return parties[~lost]
