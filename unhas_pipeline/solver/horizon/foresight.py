"""Keeping an aircraft's hours, and placing its crew's day off, for the coming days' bookings.

The day is first planned as if no other followed. Short searches then fly the coming days with the
hours that this plan leaves. Only if more hours would serve them better are all the days searched
together. If that does less harm, today is planned again within what the later days leave it.
"""

import math
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.errors import OverridesError
from unhas_pipeline.domain.intentions import Intention, intention_of
from unhas_pipeline.domain.limit_words import why_reserved
from unhas_pipeline.domain.logbook import Reserve, whole_minutes
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import Notices, Outcome
from unhas_pipeline.domain.plan import Consignment, Party, Plan, Reason
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.solver.day.caps import reserves_for, shared_caps
from unhas_pipeline.solver.day.groups import Group, group_requests
from unhas_pipeline.solver.day.refusals import oversize
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.horizon.coming import problems_after
from unhas_pipeline.solver.horizon.week import MAY_WAIT, Harm, Week, hopeful_groups, levelled
from unhas_pipeline.solver.tabu.tuning import FORESIGHT
from unhas_pipeline.solver.tabu.walks import Walks

Planner = Callable[[Problem, Options, Sequence[Intention]], Outcome]
"""Plans a day, starting from any plan that is intended for it."""


def with_foresight(
    problem: Problem, options: Options, ahead: Sequence[ComingDay], plan: Planner
) -> Outcome:
    """A day's plan that does the passengers of the coming days no needless harm."""
    free = plan(problem, options, ())
    if not ahead or not _minutes(free.plan) - _minutes(problem.keep or Plan()):
        return free
    options = replace(
        options, time_limit=options.time_limit and FORESIGHT.time_share * options.time_limit
    )
    if (better := _Foresight(problem, options, ahead, free.plan).better_start()) is None:
        return free
    reserves, start = better
    try:
        outcome = plan(replace(problem, reserves=reserves), options, [start])
    except OverridesError:  # what the officer has decided for today goes first
        return free
    if late_evacuations(problem, outcome.plan) or _evacuees(problem, outcome.plan) < _evacuees(
        problem, free.plan
    ):
        return free
    notes = (
        f"{name} {why_reserved(problem, problem.network.aircraft[name], reserve)}."
        for name, reserve in reserves.items()
        if _exceeds(problem, free.plan, {name: reserve})
    )
    return Notices(notes=tuple(notes)).added_to(replace(outcome, reserves=reserves))


class _Foresight:
    """Today with its free plan, which takes no thought for later, and the days after it."""

    def __init__(
        self, problem: Problem, options: Options, ahead: Sequence[ComingDay], free: Plan
    ) -> None:
        deadline = time.monotonic() + (options.time_limit or math.inf)
        self._walks, self._effort = Walks(options.seed, deadline), min(options.effort, 1.0)
        self._problem, self._free = problem, free
        later = (levelled(day) for day in problems_after(problem, ahead))
        self._later = [day for day in later if not oversize(day, group_requests(day))]
        self._today = levelled(problem)

    def better_start(self) -> tuple[dict[str, Reserve], Intention] | None:
        """What the aircraft may fly today so that less harm is done, and a plan within that."""
        problem, days = self._problem, [self._problem, *self._later]
        caps = (shared_caps(days, problem.network.aircraft[name]) for name in self._free.routes)
        if not any(cap.first == 0 for own in caps for cap in own):
            return None
        pinned = reserves_for(days, [_pinned_minutes(day) for day in self._later])
        spares_pins = not _exceeds(problem, self._free, pinned)
        booked = [day for day in self._later if day.requests or day is self._later[0]]
        if (first := self._after_free_plan(booked).quickly(())) is None:
            return None
        if spares_pins and not any(first.harm):
            return None
        rest = self._after_free_plan(self._later)
        blind = rest.quickly(first.plans) or first
        lifted = rest.without_caps(problem.logbook).quickly(blind.plans) or blind
        if spares_pins and lifted.harm >= blind.harm:
            return None
        starts = [[intention_of(problem.day, self._free), *blind.plans], lifted.plans]
        if (
            best := self._together().search(starts, FORESIGHT.share_with_today * self._effort)
        ) is None:
            return None
        reserves = reserves_for(days, best.minutes[1:])
        if not _exceeds(problem, self._free, reserves):
            return None
        if spares_pins:
            share = FORESIGHT.share_without_today * self._effort
            blind = rest.search([blind.plans, best.plans], share) or blind
            if blind.harm.plus(self._harm_of_today()) <= best.harm.raised_by(rest.scatter):
                return None
        return reserves, best.plans[0]

    def _left_today(self, by_choice: bool) -> list[Group]:
        """List the groups that the free plan leaves by choice, or those that it has to leave."""
        spillage = (s for s in self._free.spillage if (s.reason == Reason.CHOICE) == by_choice)
        cargo = Counter() if by_choice else self._free.waiting_pieces
        waiting, found = {False: Plan(spillage=tuple(spillage)).waiting, True: cargo}, []
        for group in sorted(self._groups_of_today, key=lambda group: group.trip.rank):
            if left := group.requests & waiting[group.trip.is_cargo]:
                waiting[group.trip.is_cargo] -= left
                found.append(replace(group, members=tuple(left.items())))
        return found

    @cached_property
    def _groups_of_today(self) -> list[Group]:
        return hopeful_groups([self._today, *self._later], 0)

    def _harm_of_today(self) -> Harm:
        """What the free plan does before the next day begins."""
        left, gap = self._left_today(by_choice=False), (self._later[0].day - self._today.day).days
        carried = sum(group.passengers for group in left if group.trip.rank == MAY_WAIT)
        lost = ((group, group.passengers) for group in left if group.trip.rank != MAY_WAIT)
        return Harm.of(lost, gap * carried)

    def _after_free_plan(self, later: Sequence[Problem]) -> Week:
        """Later days, with the hours and the passengers that the free plan leaves them."""
        today = self._problem
        flown = Counter({name: start.block_minutes for name, start in today.starts.items()})
        hours = {name: minutes / 60 for name, minutes in (flown + _minutes(self._free)).items()}
        days = [replace(day, logbook=today.logbook.after(today.day, hours)) for day in later]
        left = (g for by_choice in (True, False) for g in self._left_today(by_choice))
        groups = [group for group in left if group.trip.rank == MAY_WAIT]
        groups += (g for number in range(len(days)) for g in hopeful_groups(days, number))
        return Week(self._walks, days, groups)

    def _together(self) -> Week:
        """Put all the days together.

        Evacuations fly as in the free plan, and its choices to wait stand.
        """
        today, free = self._today, self._free
        urgent = {name for each in _urgent(today, free) for name, _ in each.legs}
        routes = {name: free.routes[name] for name in urgent} | dict(today.overrides.routes)
        today = replace(
            today, overrides=replace(today.overrides, routes=routes), keep=self._problem.keep
        )
        chosen = {group.trip: group for group in self._left_today(by_choice=True)}
        groups = [replace(group, day=1) for group in chosen.values()]
        for group in self._groups_of_today:
            rest = group.requests - (
                chosen[group.trip].requests if group.trip in chosen else Counter()
            )
            groups += [replace(group, members=tuple(rest.items()))] * bool(rest)
        days = [today, *self._later]
        groups += (g for number in range(1, len(days)) for g in hopeful_groups(days, number))
        return Week(self._walks, days, groups)


def _minutes(plan: Plan) -> Counter[str]:
    return Counter({name: whole_minutes(hours) for name, hours in plan.hours.items()})


def _pinned_minutes(day: Problem) -> Counter[str]:
    minutes = Counter[str]()
    for (name, _), leg in lay_out_legs(day, day.overrides.routes).items():
        minutes[name] += leg.minutes
    return minutes


def _exceeds(problem: Problem, plan: Plan, reserves: Mapping[str, Reserve]) -> bool:
    minutes, aircraft = _minutes(plan), problem.network.aircraft
    return any(
        problem.start(aircraft[name]).block_minutes + minutes[name] > reserve.minutes
        for name, reserve in reserves.items()
    )


def _urgent(problem: Problem, plan: Plan) -> list[Party | Consignment]:
    requests = problem.request
    return [t for t in plan.travellers if requests[t.request_id].priority == Priority.EVACUATION]


def _evacuees(problem: Problem, plan: Plan) -> int:
    """Count the evacuees who fly, and the pieces of an evacuation's cargo."""
    return sum(t.passengers if isinstance(t, Party) else t.pieces for t in _urgent(problem, plan))
