"""Choosing a few related aircraft for a walk to plan anew, while the others keep their routes.

Stirring all routes at once would hide a gain on some behind the disorder of the rest.
"""

from typing import Any

import numpy as np

from unhas_pipeline.solver.tabu.candidates import Layout
from unhas_pipeline.solver.tabu.effort import day_size_of
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.tuning import FOCUS


def some_aircraft(
    instance: Instance, layout: Layout, day: int, random: np.random.Generator
) -> list[int]:
    """Pick some aircraft that fly near one another, and some idle ones that could take over."""
    routes, fleet, movable = layout.routes[day], instance.record["fleet"], instance.movable[day]
    scale = max(day_size_of(instance), 1)
    count = round(scale * random.choice(FOCUS.flying))
    legs, stops = routes["legs"].tolist(), routes["stops"]
    flying = {number: stops[number, 1 : max(legs[number], 2)] for number in movable if legs[number]}
    if len(flying) <= count:
        return movable
    centre = list(flying)[random.integers(len(flying))]
    miles = instance.record["distance"][flying[centre], : len(instance.codes)].min(axis=0)
    margin = FOCUS.margin * float(miles[stops[list(flying), 1]].mean())

    def gap(places: Any) -> float:
        return (float(miles[places].mean()) + margin) * random.lognormal(0, FOCUS.noise)

    cheapest: dict[int, int] = {}
    for number in sorted(set(movable) - set(flying), key=fleet["weighted_per_nm"].item):
        cheapest.setdefault(instance.kinds[day][number], number)
    idle = [number for number in cheapest.values() if random.random() < FOCUS.idle_chance]
    idle.sort(key=lambda number: gap([fleet["hub"][number]]))
    return sorted(flying, key=lambda number: gap(flying[number]))[:count] + idle[:count]
