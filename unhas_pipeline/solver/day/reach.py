"""Ruling out, without a search, the trips that no aircraft can make."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.legs import leg_tables
from unhas_pipeline.solver.day.starts import start_state


def split_by_reach(problem: Problem, groups: Iterable[Group]) -> tuple[list[Group], list[Group]]:
    """The groups that might fly, and those with an end that no aircraft can visit."""
    index = leg_tables(problem).index
    reached = np.zeros(len(index), bool)
    for aircraft in problem.network.available:
        reached |= _may_visit(problem, aircraft)
    hopeful: list[Group] = []
    stranded: list[Group] = []
    for group in groups:
        in_reach = reached[index[group.trip.origin]] and reached[index[group.trip.destination]]
        in_reach &= group.trip.is_served(problem)
        (hopeful if in_reach else stranded).append(group)
    return hopeful, stranded


def _may_visit(problem: Problem, aircraft: Aircraft) -> Any:
    """Tell for each airport whether the aircraft can land, has the time, and finds fuel
    near enough.
    """
    tables, start = leg_tables(problem), start_state(problem, aircraft)
    table, hub = tables.of(aircraft), tables.index[aircraft.hub]
    fuel = tables.refuels(aircraft) & table.lands
    fuel[start.place] = True
    in_time = table.minutes[start.place] + table.minutes[hub] <= tables.closes - tables.opens
    usable = table.lands | np.array(table.terms.leaves)
    if problem.network.last_stop(aircraft) != aircraft.hub:  # it need not come back
        return usable
    return usable & in_time & (2 * table.block_nm[fuel].min(axis=0) <= table.reach_nm)
