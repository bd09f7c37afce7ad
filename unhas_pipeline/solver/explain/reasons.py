"""Why passengers wait even in the plan that flies the most.

What binds is the first limit whose lifting lets one more of them fly, with nobody else put off.
Where no single limit does, it is a set of limits none of which can be spared.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.day.trips import Trip
from unhas_pipeline.solver.explain import lifts
from unhas_pipeline.solver.explain.blame import Evidence
from unhas_pipeline.solver.explain.limits import OF_THE_FLEET, TOGETHER, Limit, limits_of
from unhas_pipeline.solver.explain.spillage import Why
from unhas_pipeline.solver.tabu.probes import Answer, Question, probe, probe_work
from unhas_pipeline.solver.tabu.walks import Walks

MISSED = "The search missed a plan with room; try a higher effort."
_CROWDED_OUT_WORK = 4e7
"""Bounds the probing for groups that only lack room, of which a large day can have hundreds."""


class _Remedy(NamedTuple):
    limits: tuple[Limit, ...]
    answer: Answer
    setting: "_Remedy | None" = None
    """A setting that would help as well, where the officer cannot lift these limits."""


def forced_reasons(
    walks: Walks,
    problem: Problem,
    groups: Sequence[Group],
    fullest: Schedule,
    waiting: Mapping[Group, int],
) -> dict[Group, Why]:
    """Why each group waits that does. `fullest` is the schedule of `groups` that flies the most."""
    problem = replace(problem, keep=None)
    found = {g: why for g, n in waiting.items() if n and (why := shut_end(problem, g.trip))}
    left = [group for group, count in waiting.items() if count and group not in found]
    answers = probe(walks, Question(problem, tuple(_undue(g, g.passengers) for g in left)))
    flown = dict(zip(groups, fullest.flown(len(groups)), strict=True))
    alone = {g: max(a.passengers, flown.get(g, 0)) for g, a in zip(left, answers, strict=True)}
    crowded_out = sorted((g for g in left if alone[g]), key=lambda group: -group.trip.rank)
    each = probe_work(problem) * len(limits_of(problem))
    most = 0 if walks.out_of_time else int(_CROWDED_OUT_WORK / each)
    remedies = _remedies(walks, Question(problem, ()), [g for g in left if not alone[g]])
    remedies |= _remedies(walks, Question(problem, (), tuple(groups), fullest), crowded_out[:most])
    plain = _without_a_way(walks, problem, [g for g in left if not alone[g]])
    return found | {
        g: _why(problem, g, alone[g], remedies.get(g), plain.get(g, Reason.NO_SEATS)) for g in left
    }


def _without_a_way(walks: Walks, problem: Problem, groups: Sequence[Group]) -> dict[Group, Reason]:
    """The reason for groups that cannot fly at all, unless a limit with a reason of its own binds.

    A trip that the fleet could make from its hubs, with the whole day before it, is in range.
    """
    reasons = {group: _out_of_reach(problem, group.trip) for group in groups}
    if problem.starts or problem.check_in:
        is_late = problem.check_in or any(start.ready for start in problem.starts.values())
        fresh = lifts.fresh_starts(Question(problem, tuple(_undue(g, 1) for g in groups)))
        for group, answer in zip(groups, probe(walks, fresh), strict=True):
            if answer.passengers:
                reasons[group] = Reason.NO_TIME if is_late else Reason.AWAY
    return reasons


def _undue(group: Group, count: int) -> Group:
    """Give so many of a group without a deadline, as that is never a reason to leave an evacuee."""
    return Group(replace(group.trip, due=MINUTES_PER_DAY), (("", count),))


def shut_end(problem: Problem, trip: Trip) -> Why | None:
    """The reason if an end of a trip is closed or not served, or its passengers are not there."""
    if trip.is_held:
        return Why(Reason.WAY_OUT, "They leave on a later day than their way out lands.")
    network, ends = problem.network, (trip.origin, trip.destination)
    if closed := sorted(network.closed_airports.intersection(ends)):
        return Why(Reason.CLOSED, f"Held back by the closure of {', '.join(closed)}.")
    shut = network.closed_to_bookings
    if trip.is_served(problem):
        for_home = network.leaves_for_home | network.lands_for_home
        shut -= network.evacuated | {code for code, _ in for_home}
    if unserved := sorted(shut.intersection(ends)):
        return Why(Reason.NOT_SERVED, f"Held back by the days of service at {', '.join(unserved)}.")
    return None


def _remedies(walks: Walks, base: Question, groups: Sequence[Group]) -> dict[Group, _Remedy]:
    """The limits that bind for each group, where any are found."""

    def question(limits: Sequence[Limit], asking: Sequence[Group]) -> Question:
        lifted = replace(
            base, asking=tuple(_undue(g, g.passengers if g.trip.together else 1) for g in asking)
        )
        for limit in limits:
            lifted = limit.lift(lifted)
        return lifted

    def helped(limits: tuple[Limit, ...], asking: Sequence[Group]) -> dict[Group, _Remedy]:
        effort = limits[0].effort if len(limits) == 1 and base.schedule is None else 1
        asked = replace(question(limits, asking), effort=effort)
        answers = zip(asking, probe(walks, asked), strict=True)
        return {group: _Remedy(limits, answer) for group, answer in answers if answer.passengers}

    if not groups:
        return {}
    as_it_is = question([], groups)
    in_force = tuple(x for x in limits_of(base.problem) if question([x], groups) != as_it_is)
    found: dict[Group, _Remedy] = {}
    for limits in [(), *((limit,) for limit in in_force)]:
        found |= helped(limits, [group for group in groups if group not in found])
    for position, limit in enumerate(in_force):
        fixed = [(x,) for x in in_force[:position] if not x.is_setting and x.beats_no_seats]
        asking = [g for g, each in found.items() if each.limits in fixed and not each.setting]
        for group, remedy in helped((limit,), asking).items() if limit.is_setting else ():
            found[group] = found[group]._replace(setting=remedy)
    joint = helped(in_force, [group for group in groups if group not in found])
    for spared in reversed(in_force):
        by_limits = defaultdict(list)
        for group, remedy in joint.items():
            by_limits[tuple(x for x in remedy.limits if x is not spared)].append(group)
        for limits, asking in by_limits.items():
            joint |= helped(limits, asking)
    return found | joint


def _why(problem: Problem, group: Group, alone: int, remedy: _Remedy | None, plain: Reason) -> Why:
    """`alone` is how many of the group could fly with the fleet to themselves."""
    reason = Reason.NO_SEATS if _only_too_many(remedy) else plain
    if remedy is None:
        return Why(reason, _plain_detail(problem, group, alone))
    if not remedy.limits:
        return Why(Reason.NO_SEATS, MISSED)
    ways = [each for each in (remedy.setting, remedy) if each]
    limits = [limit for way in ways for limit in way.limits]
    own = [x.reason for x in limits if x.beats_no_seats or alone < group.passengers]
    if any(limit in OF_THE_FLEET for limit in limits):  # no grounded aircraft could fly it either
        own = [each for each in own if each != Reason.GROUNDED]
    if reason != Reason.NO_RUNWAY or Reason.GROUNDED in own:
        reason = next(filter(None, own), reason)
    named = (
        " and ".join(x.name(Evidence(problem, group.trip, way.answer.routes)) for x in way.limits)
        for way in ways
    )
    return Why(reason, f"Held back by {', or else by '.join(named)}.")


def _only_too_many(remedy: _Remedy | None) -> bool:
    return remedy is not None and remedy.limits == (TOGETHER,)


def _out_of_reach(problem: Problem, trip: Trip) -> Reason:
    network = problem.network
    runway = min(network.airport[code].runway_m for code in (trip.origin, trip.destination))
    in_service = [aircraft for aircraft in network.fleet if aircraft.name not in network.grounded]
    if not network.fleet:
        return Reason.NO_SEATS
    too_short = all(aircraft.runway_m > runway for aircraft in in_service or network.fleet)
    return Reason.NO_RUNWAY if too_short else Reason.OUT_OF_RANGE


def _plain_detail(problem: Problem, group: Group, alone: int) -> str:
    if alone == group.passengers:
        return "Other passengers take up the aircraft that could fly them."
    if alone:
        return f"With the fleet to themselves, there is room for {alone} of {group.passengers}."
    if not problem.network.fleet:
        return "No aircraft is under lease that day."
    return "No aircraft of the fleet can make the trip and return within a day."
