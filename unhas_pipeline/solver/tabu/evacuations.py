"""Giving each evacuation the time by which it must have landed.

That is the earliest that the fleet could deliver it with nothing else to do, plus the slack. Where
its own window or the evacuations before it forbid that, it is the earliest that they allow.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.schedule import Journey, Schedule
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, layout_of
from unhas_pipeline.solver.tabu.conversions import schedule_of
from unhas_pipeline.solver.tabu.instance import build_instance, write_windows
from unhas_pipeline.solver.tabu.probes import probe_work
from unhas_pipeline.solver.tabu.walks import Walk, Walks

MOST_TIMED = 40
"""Further evacuations get the time of a plan that flies them all, and no search of their own."""
_TOLERANCES = ((3, 1), (1, 0.1))
_OPENING_WALKS = 4


def with_deadlines(
    walks: Walks, problem: Problem, groups: Sequence[Group]
) -> tuple[list[Group], Schedule | None]:
    """The groups with the evacuations last and due, and a schedule that keeps all their times."""
    others = [group for group in groups if group.trip.rank < Rank.EVACUATION_CARGO]
    urgent = [group for group in groups if group.trip.rank >= Rank.EVACUATION_CARGO]
    if not urgent:
        return others, None
    if sum(len(group.requests) for group in urgent) <= MOST_TIMED:
        urgent = [
            replace(group, members=(member,), places=(place,))
            for group in urgent
            for member, place in _by_request(group)
        ]
    mission = _Mission(walks, replace(problem, keep=None, reserves={}), urgent)
    if (candidate := mission.fly_most()) is None:
        return [*others, *urgent], None
    due, candidate = mission.deadlines(candidate)
    timed = [replace(g, trip=replace(g.trip, due=int(n))) for g, n in zip(urgent, due, strict=True)]
    schedule = schedule_of(mission.instance, candidate)
    seated = {Journey(j.group + len(others), j.rides): n for j, n in schedule.seated.items()}
    return [*others, *timed], replace(schedule, seated=seated)


def _by_request(group: Group) -> Iterator[tuple[tuple[str, int], int]]:
    """A group's requests, each with its first place in the queue."""
    names = [name for name, _ in group.members]
    return ((member, group.places[names.index(member[0])]) for member in group.requests.items())


class _Mission:
    """The evacuations with the fleet to themselves. Arrays are by group."""

    def __init__(self, walks: Walks, problem: Problem, groups: Sequence[Group]) -> None:
        self._walks, self._groups = walks, groups
        self.instance = build_instance([problem], groups)
        self._everyone = self.instance.group_records["passengers"].astype(int)
        self._no_deadlines = np.full(len(groups), MINUTES_PER_DAY)

    def fly_most(self) -> Candidate | None:
        """The candidate that flies the most, at any times."""
        best: Candidate | None = None
        for _ in range(_OPENING_WALKS):
            candidates = self._walk(best or layout_of(self.instance), self._everyone)
            best = min([*candidates, *filter(None, [best])], key=lambda d: d.order, default=None)
            if best and best.spilled == 0:
                break
        return best

    def deadlines(self, candidate: Candidate) -> tuple[Any, Candidate]:
        """Find each group's deadline, and a candidate that keeps them all and flies as
        many as this.
        """
        flying, due = self._everyone - candidate.waiting, self._no_deadlines.copy()
        names = np.array([group.members[0][0] for group in self._groups])
        requests = [names == name for name in dict.fromkeys(names[flying > 0])]
        slack = self.instance.problem.rules.evacuation_slack_minutes
        soonest = [
            self._hasten(candidate, own, flying * own, self._no_deadlines, 0, windows=False)[0]
            for own in requests[:MOST_TIMED]
        ]
        for number in sorted(range(len(soonest)), key=soonest.__getitem__):
            own, prompt = requests[number], min(soonest[number] + slack, MINUTES_PER_DAY)
            due[own], candidate = self._hasten(candidate, own, flying, due, prompt)
        for own in requests[MOST_TIMED:]:
            due[own] = self._landing(candidate, own)
        return due, candidate

    def _hasten(
        self,
        candidate: Candidate,
        own: Any,
        demand: Any,
        due: Any,
        enough: int,
        windows: bool = True,
    ) -> tuple[int, Candidate]:
        """The earliest time from `enough` on by which the groups in `own` can land, and how."""
        too_soon, halve = enough - 1, False
        target = enough or self._landing(candidate, own) - 1
        while (landing := self._landing(candidate, own)) > too_soon + 1:
            self._set_windows(np.where(own, target, due), windows)
            candidates = self._walk(candidate, demand)
            kept = [d for d in candidates if np.all(self._everyone - d.waiting >= demand)]
            candidate, too_soon = (kept[0], too_soon) if kept else (candidate, target)
            landing = self._landing(candidate, own)
            target, halve = (too_soon + landing) // 2 if halve else landing - 1, not halve
        return max(landing, enough), candidate

    def _set_windows(self, due: Any, windows: bool) -> None:
        for record, group, minute in zip(
            self.instance.group_records, self._groups, due, strict=True
        ):
            trip = group.trip if windows else group.trip.without_windows()
            write_windows(record, replace(trip, due=int(minute)))

    def _walk(self, start: Layout, demand: Any) -> list[Candidate]:
        start = Layout(start.routes, start.parties, self.instance.group_records["top_price"])
        work = 2 * probe_work(self.instance.problem) * math.sqrt(np.count_nonzero(demand))
        tasks = [Walk(self.instance, start, work, each, demand=demand) for each in _TOLERANCES]
        return [
            candidate
            for candidates in self._walks.run(tasks, brief=True)
            for candidate in candidates
        ]

    def _landing(self, candidate: Candidate, own: Any) -> int:
        """When the last of some groups lands."""
        landings = candidate.routes[0]["departure"] + candidate.routes[0]["minutes"]
        last_rides = (
            p["rides"][p["ride_count"] - 1] for p in candidate.parties[0] if own[p["group"]]
        )
        return max(int(landings[ride["aircraft"], ride["last_leg"]]) for ride in last_rides)
