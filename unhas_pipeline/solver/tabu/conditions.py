"""Writing what differs between the days of a horizon into the compiled search's record."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_LEGS
from unhas_pipeline.solver.day.blackouts import blackouts
from unhas_pipeline.solver.day.legs import leg_tables
from unhas_pipeline.solver.day.routes import fixed_departures
from unhas_pipeline.solver.day.starts import onward_kg, start_state
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given


def write_conditions(
    record: Given, number: int, day: Problem, fleet: Sequence[Aircraft], offsets: Sequence[int]
) -> None:
    """Write one day. `offsets` say where each aircraft's leg table starts."""
    tables, index = leg_tables(day), leg_tables(day).index
    target, network = record["conditions"][number], day.network
    free = {aircraft.name for aircraft in network.available} - set(day.overrides.routes)
    target["is_movable"][: len(fleet)] = [aircraft.name in free for aircraft in fleet]
    for position, aircraft in enumerate(fleet):
        target["can_land"][position, : len(index)] = tables.of(aircraft).lands
        if network.strip_limits:
            target["has_strip_limits"] = True
            target["strip_kg"][position, : len(index)] = tables.of(aircraft).terms.strip_kg
        target["duties"][position]["table"] = offsets[position]
        _write_duty(target["duties"][position], day, aircraft)
    groups = record["groups"][: record["group_count"]]
    groups = groups[(groups["first_day"] <= number) & (number <= groups["last_day"])]
    hubs = [index[aircraft.hub] for aircraft in fleet]
    fuel_stops = record["fuel_stops"][: record["fuel_stop_count"]]
    wanted = np.unique(np.concatenate([groups["origin"], groups["destination"], hubs, fuel_stops]))
    target["wanted_count"] = len(wanted)
    target["wanted"][: len(wanted)] = wanted
    own = groups[(groups["first_day"] == number) & (groups["is_cargo"] == 0)]
    stranded = day.passengers - int(own["passengers"].sum())
    target["most_delayed"] = max(day.most_spilled - stranded, 0)
    _write_blackouts(target, day, fleet)


def _write_duty(duty: Any, day: Problem, aircraft: Aircraft) -> None:
    for name, value in start_state(day, aircraft)._asdict().items():
        if name in duty.dtype.names:
            duty[name] = value
    start, index = day.start(aircraft), leg_tables(day).index
    visited = [index[code] for code in start.visited[: MAX_LEGS + 1]]
    duty["legs_flown"], duty["visited"][: len(visited)] = min(start.legs_flown, MAX_LEGS), visited
    told = [(index[a], index[b], at) for a, b, at in start.announced if {a, b} <= index.keys()]
    duty["notice_until"], duty["announced_count"] = start.notice_until, len(told)
    duty["announced"][: len(told)] = told
    duty["onward_kg"] = onward_kg(day, aircraft, day.network.last_stop(aircraft))
    duty["last_stop"] = index[day.network.last_stop(aircraft)]
    due = [(index[a], index[b], *rest) for a, b, *rest in day.due.get(aircraft.name, ())]
    duty["due_count"], duty["due"][: len(due)] = len(due), due
    duty["fixed"] = NOBODY
    pinned = day.overrides.routes.get(aircraft.name, ())
    for leg, minute in fixed_departures(day, aircraft.name, pinned).items():
        duty["fixed"][leg] = minute


def _write_blackouts(conditions: Any, day: Problem, fleet: Sequence[Aircraft]) -> None:
    index = leg_tables(day).index
    for target, blackout in zip(conditions["blackouts"], blackouts(day), strict=False):
        conditions["blackout_count"] += 1
        target["bars"][: len(fleet)] = [plane.name in blackout.aircraft for plane in fleet]
        for name in ("origin", "destination"):
            target[name] = index.get(getattr(blackout, name), NOBODY)
        for name in ("first", "last", "first_of_landing", "last_of_landing"):
            target[name] = getattr(blackout, name)
