"""Deciding which aircraft flies each rotation, and with which of its stops.

The named aircraft come first. Stand-ins and delays are then tried for the rotations in trouble,
and swaps last, where they keep every seat and cost less.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from unhas_pipeline.domain.logbook import Reserve
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.seating.solving import NoTimetableError
from unhas_pipeline.solver.weekly.candidates import own_taskings, swapped_taskings
from unhas_pipeline.solver.weekly.choosing import Assignment, TaskingModel
from unhas_pipeline.solver.weekly.roster import Roster
from unhas_pipeline.solver.weekly.taskings import Movements, Tasking

_LATE, _STAND_IN, _HOURS_TAKEN, _CHANGED = 12, 5, 3, 2
"""What each counts for, in the dearest taskings: a late take-off, a rotation on a stand-in, taking
hours that a later day's schedule needs, and a published take-off that changes."""
_WORTH_A_SWAP = 0.005
"""The share of a tasking's cost that a swap must save."""
_FERRY_PRICE, _MINUTE_PRICE = 1.0, 0.001
"""These two only break ties."""


class Assigner:
    """`reserves` are the hours that aircraft need for their own rotations of the coming days."""

    def __init__(
        self,
        roster: Roster,
        groups: Sequence[Group],
        engine: Engine,
        kept: Plan,
        reserves: Mapping[str, Reserve],
    ) -> None:
        self._roster, self._problem, self._groups = roster, roster.problem, groups
        self._engine, self._kept, self._reserves = engine, kept, reserves

    def assign(self) -> Assignment:
        """Choose the day's taskings."""
        roster, schedule = self._roster, self._problem.schedule
        pool = own_taskings(roster, roster.movements, troubled=False)
        if (found := self._choose(pool)) is None:
            raise NoTimetableError
        if any(each.flight in roster.troubles for each in roster.rotations):
            found = self._with_stand_ins(found)
        return self._with_swaps(found) if schedule and schedule.swap_aircraft else found

    def _with_stand_ins(self, plain: Assignment) -> Assignment:
        """Add stand-ins. None gives up a rotation of its own, unless the kept plan has it so.

        If anybody waits, they are timed once more, clear of the flights that were chosen.
        """
        own = {t.aircraft.name: {r.flight for r in t.rotations} for t in plain.taskings}
        kept = {(flight.aircraft, flight.rotation) for flight in self._kept.flights}
        pool, found, others = list[Tasking](), plain, self._roster.movements
        for _ in range(2):
            for tasking in own_taskings(self._roster, others, troubled=True):
                name, flights = tasking.aircraft.name, {r.flight for r in tasking.rotations}
                stands_in = any(
                    r.aircraft != name and (name, r.flight) not in kept for r in tasking.rotations
                )
                pool += [tasking] * (not stands_in or own.get(name, set()) <= flights)
            pool = [*{(t.aircraft.name, t.runs, t.times): t for t in pool}.values()]
            found = self._choose(pool) or found
            if found.flown == [group.passengers for group in self._groups]:
                break
            others = Movements(found.taskings)
        return found

    def _with_swaps(self, named: Assignment) -> Assignment:
        troubles, pool = self._roster.troubles, [*named.taskings]
        pool += (
            tasking
            for tasking in swapped_taskings(self._roster, named.needed)
            if not (self._swaps(tasking) and self._takes_hours(tasking))
            and not any(r.flight in troubles and r.has_begun for r in tasking.rotations)
        )
        found = self._choose(pool, named.flown)
        if found is None or self._bill(found) > self._bill(named) + 1e-6:
            return named
        return found._replace(has_routing=named.has_routing)

    def _choose(
        self, pool: Sequence[Tasking], at_least: Sequence[int] | None = None
    ) -> Assignment | None:
        if not pool and not self._roster.bound:
            return Assignment([], [0] * len(self._groups), [False] * len(self._groups), {})
        unit = max((self._cost(tasking) for tasking in pool), default=0.0) + 1
        model = TaskingModel(self._problem, self._groups, pool, [*self._roster.bound])
        return model.solve(self._engine, lambda t: self._price(t, unit), self._kept, at_least)

    def _bill(self, assignment: Assignment) -> float:
        return sum(map(self._cost, assignment.taskings))

    def _cost(self, tasking: Tasking) -> float:
        return tasking.price.total(self._problem.weight(tasking.aircraft.name))

    def _swaps(self, tasking: Tasking) -> int:
        """The rotations that it flies although their own aircraft could."""
        others = (r for r in tasking.rotations if r.aircraft != tasking.aircraft.name)
        return sum(r.flight not in self._roster.troubles for r in others)

    def _takes_hours(self, tasking: Tasking) -> bool:
        reserve, start = (
            self._reserves.get(tasking.aircraft.name),
            self._problem.start(tasking.aircraft),
        )
        return reserve is not None and start.block_minutes + tasking.minutes > reserve.minutes

    def _price(self, tasking: Tasking, unit: float) -> float:
        name, swaps, cost = tasking.aircraft.name, self._swaps(tasking), self._cost(tasking)
        stand_ins = sum(r.aircraft != name for r in tasking.rotations) - swaps
        upsets = Counter({_LATE: len(tasking.late), _STAND_IN: stand_ins})
        upsets[_HOURS_TAKEN] = bool(stand_ins) and self._takes_hours(tasking)
        for sector, minute in zip(tasking.sectors, tasking.times, strict=True):
            kept = self._roster.tasker.kept.get((sector.call.flight, sector.call.number))
            upsets[_CHANGED] += bool(kept and (kept.aircraft, kept.departure) != (name, minute))
        delay = sum(minute - (call.minute or 0) for call, minute in tasking.late.items())
        waits = sum(
            at - leg.offset - tasking.times[0]
            for at, leg in zip(tasking.times, tasking.legs, strict=True)
        )
        return (
            cost
            + unit * (sum(weight * count for weight, count in upsets.items()) + delay / 60)
            + swaps * (1 + _WORTH_A_SWAP * cost)
            + _FERRY_PRICE * tasking.ferries
            + _MINUTE_PRICE * waits
        )
