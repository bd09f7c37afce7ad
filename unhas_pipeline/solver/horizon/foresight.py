"""Keeping an aircraft's hours, and placing its crew's day off, for the coming days' bookings.

The day is first planned as if no other followed. Short searches then fly the coming days with the
hours that this plan leaves. Only if that leaves people whom more hours would fly are all the days
searched together. If that flies more, today is planned again within what the later days leave it.
"""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.errors import OverridesError
from unhas_pipeline.domain.intentions import Intention, intention_of
from unhas_pipeline.domain.limit_words import why_reserved
from unhas_pipeline.domain.logbook import WEEK_DAYS, Reserve, whole_minutes
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import Notices, Outcome
from unhas_pipeline.domain.plan import Consignment, Party, Plan, Reason
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.solver.day.caps import reserves_for, shared_caps
from unhas_pipeline.solver.day.groups import Group, group_requests
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.refusals import oversize
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.horizon.coming import problems_after
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout
from unhas_pipeline.solver.tabu.effort import size_of, work_for
from unhas_pipeline.solver.tabu.instance import Instance, build_instance
from unhas_pipeline.solver.tabu.starts import intentions_of, layout_from
from unhas_pipeline.solver.tabu.stem import grow_stem
from unhas_pipeline.solver.tabu.tuning import FORESIGHT
from unhas_pipeline.solver.tabu.walks import THREADS, Walk, Walks

Planner = Callable[[Problem, Options, Sequence[Intention]], Outcome]
"""Plans a day, starting from any plan that is intended for it."""
Toll = tuple[int, ...]
"""How many are left on their day, of each rank from the highest."""
_OUTWEIGHS = 1e4


def with_foresight(
    problem: Problem, options: Options, booked: Sequence[ComingDay], plan: Planner
) -> Outcome:
    """A day's plan that leaves no more people on the booked days than any other would."""
    free = plan(problem, options, ())
    minutes, kept = _minutes(free.plan), _minutes(problem.keep or Plan())
    if not booked or not minutes - kept:
        return free
    options = replace(
        options, time_limit=options.time_limit and FORESIGHT.time_share * options.time_limit
    )
    if (better := _Days(problem, options, booked, free.plan).better_start()) is None:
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


class _Days:
    """Today, with the plan that takes no thought for later, and the booked days after it."""

    def __init__(
        self, problem: Problem, options: Options, booked: Sequence[ComingDay], free: Plan
    ) -> None:
        deadline = time.monotonic() + (options.time_limit or math.inf)
        self._walks, self._effort = Walks(options.seed, deadline), min(options.effort, 1.0)
        self._problem, self._free = problem, free
        later = problems_after(problem, booked)
        self._later = [_levelled(d) for d in later if not oversize(d, group_requests(d))]
        self._today = _levelled(_without_choices(problem, free))

    def better_start(self) -> tuple[dict[str, Reserve], Intention] | None:
        """What the aircraft may fly today so that fewer wait, and a plan within that."""
        days = [self._problem, *self._later]
        caps = (shared_caps(days, self._problem.network.aircraft[n]) for n in self._free.routes)
        if not any(cap.first == 0 for own in caps for cap in own):
            return None
        pinned = reserves_for(days, [_pinned_minutes(day) for day in self._later])
        spares_pins = not _exceeds(self._problem, self._free, pinned)
        rest = self._rest()
        if (first := self._fullest(rest, ())) is None:
            return None
        plans = [intentions_of(rest, first, since=0)]
        if spares_pins and not first.spilled:
            return None
        unlimited = _instance(self._later, self._later)
        unlimited.record["has_caps"] = False
        if fuller := self._fullest(unlimited, plans[0]):
            plans.append(intentions_of(unlimited, fuller, since=0))
        if spares_pins and (
            fuller is None or _toll(_left(unlimited, fuller)) >= _toll(_left(rest, first))
        ):
            return None
        whole, best = self._together(plans)
        if best is None:
            return None
        toll, (start, *intended) = _toll(_left(whole, best)), intentions_of(whole, best, since=0)
        minutes = [_minutes_on(whole, best, number) for number in range(1, len(days))]
        reserves = reserves_for(days, minutes)
        if not _exceeds(self._problem, self._free, reserves):
            return None
        if spares_pins:
            again = self._search(rest, [plans[0], intended], FORESIGHT.share_without_today) or first
            if _toll([*self._left_today(whole), *_left(rest, again)]) <= toll:
                return None
        return reserves, start

    def _rest(self) -> Instance:
        """The later days, once today has flown its free plan."""
        today = self._problem
        flown = Counter({name: start.block_minutes for name, start in today.starts.items()})
        hours = {name: minutes / 60 for name, minutes in (flown + _minutes(self._free)).items()}
        logbook = today.logbook.after(today.day, hours)
        days = [replace(day, logbook=logbook) for day in self._later]
        return _instance(days, days)

    def _together(self, plans: Sequence[Sequence[Intention]]) -> tuple[Instance, Candidate | None]:
        """All the days. Evacuations fly as in the free plan, and today goes first in a tie."""
        today, free = self._today, self._free
        urgent = {name for each in _urgent(today, free) for name, _ in each.legs}
        routes = {name: free.routes[name] for name in urgent} | dict(today.overrides.routes)
        today = replace(today, overrides=replace(today.overrides, routes=routes))
        kept = replace(today, keep=self._problem.keep)
        whole = _instance([kept, *self._later], [today, *self._later])
        groups = whole.group_records
        groups["spill_penalty"] = _OUTWEIGHS * whole.leg_value * (groups["first_day"] == 0)
        whole.record["stay_price"] = _OUTWEIGHS * groups["top_price"].max(initial=1.0)
        starts = [[intention_of(today.day, free), *plans[0]], *plans[1:]]
        return whole, self._search(whole, starts, FORESIGHT.share_with_today)

    def _left_today(self, whole: Instance) -> Iterable[tuple[Rank, int]]:
        """Those whom the free plan leaves, other than by choice."""
        free = self._free
        waiting = {False: free.waiting - _chosen(free), True: free.waiting_pieces}
        own = (group for group in whole.groups if group.day == 0)
        for group in sorted(own, key=lambda group: group.trip.rank):
            left = group.requests & waiting[group.trip.is_cargo]
            waiting[group.trip.is_cargo] -= left
            yield group.trip.rank, left.total()

    def _fullest(self, instance: Instance, start: Sequence[Intention]) -> Candidate | None:
        """The best of a few short walks, which end once nobody waits."""
        layout, best = _urging(instance, start), list[Candidate]()
        work = max(FORESIGHT.first_work * size_of(instance), FORESIGHT.least_work)
        for wave in range(FORESIGHT.waves):
            tasks = [Walk(instance, layout, work * 2**wave, FORESIGHT.tolerance)] * THREADS
            found = [each[0] for each in self._walks.run(tasks, brief=not wave) if each]
            best = sorted([*best, *found], key=lambda candidate: candidate.order)[:1]
            if not best or not best[0].spilled:
                break
            layout = best[0]
        return next(iter(best), None)

    def _search(
        self, instance: Instance, starts: Sequence[Sequence[Intention]], share: float
    ) -> Candidate | None:
        least = FORESIGHT.least_day_work * len(instance.days)
        work = share * max(work_for(instance, self._effort), least)
        layouts = [_urging(instance, start) for start in starts]
        return next(iter(grow_stem(self._walks, instance, layouts, work)), None)


def _levelled(day: Problem) -> Problem:
    """A day on which a normal passenger counts as much as on any other, and none waits by choice.

    Those who have waited for a week go first again, and those on a kept plan count as confirmed.
    """
    kept = day.keep or Plan()
    seated = {party.request_id for party in kept.parties} - kept.waiting.keys()

    def levelled(request: Request) -> Request:
        is_recent = day.day - request.requested_day < timedelta(WEEK_DAYS)
        return replace(
            request,
            requested_day=day.day if is_recent else request.requested_day,
            confirmed=request.confirmed or request.request_id in seated,
            spill_penalty=0.0,
        )

    return replace(
        day,
        requests=tuple(map(levelled, day.requests)),
        rules=replace(day.rules, hour_price=0.0, transfer_price=0.0),
        keep=None,
        unserved_next=frozenset(day.network.airport),
    )


def _chosen(plan: Plan) -> Counter[str]:
    return Plan(spillage=tuple(s for s in plan.spillage if s.reason == Reason.CHOICE)).waiting


def _without_choices(day: Problem, plan: Plan) -> Problem:
    chosen = _chosen(plan)
    rest = (r.reduced_to(r.passengers - chosen[r.request_id], r.pieces) for r in day.requests)
    return replace(day, requests=tuple(rest))


def _instance(days: Sequence[Problem], grouped: Sequence[Problem]) -> Instance:
    """The groups are those of the days in the second list."""
    groups = list[Group]()
    for number, day in enumerate(grouped):
        groups += split_by_reach(day, group_requests(day, number))[0]
    return build_instance(days, groups)


def _urging(instance: Instance, start: Sequence[Intention]) -> Layout:
    """A start from which whoever waits has the highest price at once."""
    return replace(layout_from(instance, start), prices=instance.group_records["top_price"])


def _left(instance: Instance, candidate: Candidate) -> Iterable[tuple[Rank, int]]:
    return zip((group.trip.rank for group in instance.groups), candidate.waiting, strict=True)


def _toll(left: Iterable[tuple[Rank, int]]) -> Toll:
    counts = dict.fromkeys(sorted(Rank, reverse=True), 0)
    for rank, count in left:
        counts[rank] += int(count)
    return tuple(counts.values())


def _minutes(plan: Plan) -> Counter[str]:
    return Counter({name: whole_minutes(hours) for name, hours in plan.hours.items()})


def _minutes_on(instance: Instance, candidate: Candidate, day: int) -> dict[str, int]:
    routes = zip(instance.fleet, candidate.routes[day], strict=True)
    return {plane.name: int(route["minutes"][: route["legs"]].sum()) for plane, route in routes}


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
    """Those who fly, and the pieces of an evacuation's cargo."""
    return sum(t.passengers if isinstance(t, Party) else t.pieces for t in _urgent(problem, plan))
