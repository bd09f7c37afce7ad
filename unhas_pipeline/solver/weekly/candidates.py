"""Listing the taskings among which a day's are chosen."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.prices import price_of
from unhas_pipeline.domain.weekly import Rotation
from unhas_pipeline.solver.weekly.roster import Roster
from unhas_pipeline.solver.weekly.taskings import Movements, Run, Tasking, patterns_of

_MOST_OTHERS = 16
"""The other aircraft that are tried for one rotation."""

Needed = Mapping[str, Collection[int]]
"""By flight: the calls at which somebody has to get on or off."""


def own_taskings(roster: Roster, others: Movements, *, troubled: bool) -> list[Tasking]:
    """List the taskings of each aircraft with its own rotations.

    With `troubled`, also stand-ins and delays.
    """
    rotations = [r for r in roster.rotations if troubled or r.flight not in roster.troubles]
    stand_ins = {
        r.flight: _others_for(roster, r, {}) for r in rotations if r.flight in roster.troubles
    }

    def runs_for(aircraft: Aircraft) -> list[Run]:
        name = aircraft.name
        return [
            Run(r, pattern)
            for r in rotations
            if name == r.aircraft or name in stand_ins.get(r.flight, ())
            for pattern in patterns_of(r.route)
        ]

    def is_fine(tasking: Tasking) -> bool:
        sound = (r for r in tasking.rotations if r.flight and r.flight not in roster.troubles)
        return all(map(tasking.is_on_time, sound))

    return [*_taskings(roster, others, runs_for, is_fine)]


def swapped_taskings(roster: Roster, needed: Needed) -> list[Tasking]:
    """List the taskings in which any aircraft flies any rotations on time, without moving first."""
    runs = [
        (Run(r, pattern), takers)
        for r in roster.rotations
        for takers in [set() if r.ends_away or r.has_begun else _others_for(roster, r, needed)]
        for pattern in patterns_of(r.route)
        if {stop for leg in pattern for stop in leg}.issuperset(needed.get(r.flight, ()))
    ]

    def runs_for(aircraft: Aircraft) -> list[Run]:
        name = aircraft.name
        return [run for run, takers in runs if name == run.rotation.aircraft or name in takers]

    def is_fine(tasking: Tasking) -> bool:
        is_own = all(r.aircraft == tasking.aircraft.name for r in tasking.rotations)
        return not tasking.late and (is_own or not tasking.ferries)

    return [*_taskings(roster, roster.movements, runs_for, is_fine)]


def _others_for(roster: Roster, rotation: Rotation, needed: Needed) -> set[str]:
    """Find other aircraft that can land where a rotation is needed, or at any of its stops.

    The nearest and cheapest come first.
    """
    problem, route = roster.problem, rotation.route
    stops = [route[number] for number in needed.get(rotation.flight, ())]
    able = [
        aircraft
        for name, aircraft in roster.free.items()
        if name not in problem.parked
        and all(problem.network.can_land(aircraft, code) for code in stops)
    ]

    def order(aircraft: Aircraft) -> tuple[object, ...]:
        miles = problem.distance_nm(problem.start(aircraft).place, route[0])
        unusable = sum(not problem.network.can_land(aircraft, code) for code in route)
        return unusable, miles, price_of(aircraft, 1).total(problem.weight(aircraft.name))

    kinds = {(a.seats, a.hub): a for a in sorted(able, key=order, reverse=True)}.values()
    return {aircraft.name for aircraft in (*kinds, *sorted(able, key=order)[:_MOST_OTHERS])}


def _taskings(
    roster: Roster,
    others: Movements,
    runs_for: Callable[[Aircraft], Sequence[Run]],
    is_fine: Callable[[Tasking], bool],
) -> Iterator[Tasking]:
    for aircraft in roster.problem.network.fleet:
        bound = roster.bound.get(aircraft.name)
        runs = [*runs_for(aircraft)] if aircraft.name in roster.free else []
        runs += [Run.whole(bound)] if bound else []
        timed = partial(_timings, roster, aircraft, others, is_fine)
        for tasking in _extended(None, runs, timed, {"", *roster.troubles}):
            if not bound or any(each is bound for each in tasking.rotations):
                yield tasking


def _timings(
    roster: Roster,
    aircraft: Aircraft,
    others: Movements,
    is_fine: Callable[[Tasking], bool],
    runs: Sequence[Run],
) -> list[Tasking]:
    """Time the runs as early as can be, and also clear of the other flights if that differs.

    A take-off that is late anyway may also wait for passengers who are on their way to it.
    """
    if (alone := roster.tasker.tasking(aircraft, runs)) is None or not is_fine(alone):
        return []
    holds = [
        {call: ready}
        for call, minute in alone.late.items()
        for ready in roster.ready_to_change.get(call.airport, ())
        if ready > minute
    ]
    found = [alone, roster.tasker.tasking(aircraft, runs, others)]
    found += (
        roster.tasker.tasking(aircraft, runs, clear_of, held)
        for held in holds
        for clear_of in (None, others)
    )
    return [*{each.times: each for each in found if each and is_fine(each)}.values()]


def _extended(
    before: Tasking | None,
    runs: Sequence[Run],
    timed: Callable[[Sequence[Run]], list[Tasking]],
    loose: Collection[str],
) -> Iterator[Tasking]:
    """A rotation follows only those that have landed by its time, unless it may be late."""
    flown = before.runs if before else ()
    for run in runs:
        is_new = not any(run.rotation is each for each, _ in flown)
        first = run.rotation.calls[run.pattern[0][0]].minute
        if is_new and (
            not before or run.rotation.flight in loose or (first or math.inf) > before.ends
        ):
            found = timed((*flown, run))
            yield from found
            if found:
                yield from _extended(found[0], runs, timed, loose)
