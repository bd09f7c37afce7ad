"""The search of one day: its front, and the steps that improve it."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from unhas_pipeline.domain.intentions import Intention, intention_of
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.plan import Plan, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group, group_requests, people
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.day.standing import required_routes
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.seating.carrying_on import schedule_like
from unhas_pipeline.solver.seating.solving import NoTimetableError, Seater
from unhas_pipeline.solver.tabu.branches import grow_branches, spread_targets
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, pareto_front, saving
from unhas_pipeline.solver.tabu.conversions import candidate_from, layout_like, schedule_of
from unhas_pipeline.solver.tabu.effort import size_of
from unhas_pipeline.solver.tabu.evacuations import with_deadlines
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.probes import probe_work
from unhas_pipeline.solver.tabu.starts import kept_intention, layout_from
from unhas_pipeline.solver.tabu.stem import grow_stems
from unhas_pipeline.solver.tabu.tuning import DAY
from unhas_pipeline.solver.tabu.walks import Walk, Walks


class DaySearch:
    """Holds the front of a day, least spillage first."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        report: Callable[[float], None],
        reserve: Sequence[Aircraft] = (),
        prompt: bool = True,
    ) -> None:
        """`report` is told the work done; `reserve` holds aircraft that only coming days have.

        Unless `prompt` is off, evacuations get their deadlines.
        """
        deadline = time.monotonic() + (np.inf if options.time_limit is None else options.time_limit)
        self.problem, self.explains = problem, options.explains
        groups, self.stranded = split_by_reach(problem, group_requests(problem))
        self.walks = Walks(options.seed, deadline, report, gives_way=bool(options.long_effort))
        self._evacuating: Schedule | None = None
        if prompt:
            groups, self._evacuating = with_deadlines(self.walks, problem, groups)
        self.instance = build_instance([problem], groups, reserve=reserve)
        self.seater = Seater(problem, groups, Engine(options.solver), deadline)
        self.front: list[Candidate] = []
        self._filled: set[Candidate] = set()
        self._extended: dict[bytes, list[Candidate]] = {}

    @property
    def most_spilled(self) -> int:
        """The floor as a limit on a candidate's spillage, which has cargo but not the stranded."""
        fullest = self.front[0]
        return fullest.spilled + max(self.problem.most_spilled - self.spilled(fullest), 0)

    def spilled(self, candidate: Candidate) -> int:
        """The passengers who wait in a candidate."""
        return sum(people(self.waiting(candidate)).values())

    @property
    def steps(self) -> list[Candidate]:
        """The part of the front that keeps the floor."""
        return saving([each for each in self.front if each.spilled <= self.most_spilled])

    def by_group(self, waiting: Any) -> dict[Group, int]:
        """Counts of waiting passengers for all the day's groups, the stranded too."""
        counts = dict(zip(self.instance.groups, waiting.tolist(), strict=True))
        return counts | {group: group.passengers for group in self.stranded}

    def waiting(self, candidate: Candidate) -> dict[Group, int]:
        """How many of each group wait in a candidate."""
        return self.by_group(candidate.waiting)

    def forced(self, candidate: Candidate) -> Any:
        """The waiting who are no choice: the urgent, and those whom the fullest plan leaves too."""
        fullest = self.front[0]
        if candidate.spilled <= fullest.spilled:
            return candidate.waiting
        urgent = self.instance.group_records["urgency"] > 0
        return np.where(urgent, candidate.waiting, np.minimum(candidate.waiting, fullest.waiting))

    def pick(self, selection: Selection) -> Candidate:
        """The step that a rule selects. A kept plan is not thinned out or filled up by a rule."""
        steps = self.steps
        if self.problem.keep:
            return steps[-1]
        costs = [self._in_money(d) if selection.rule == "price" else d.value for d in steps]
        spilled = [self.spilled(candidate) for candidate in steps]
        return steps[selection.pick(list(zip(spilled, costs, strict=True)))]

    def _in_money(self, candidate: Candidate) -> float:
        penalties = candidate.waiting @ self.instance.group_records["spill_penalty"]
        return candidate.cost + float(penalties) / self.problem.money_weight

    def offer(self, candidates: Iterable[Candidate]) -> None:
        """Let candidates compete for the front."""
        self.front = pareto_front([*self.front, *candidates])

    def offer_routes(self, routes: Mapping[str, Route]) -> None:
        """Seat routes by MILP and let them compete."""
        seat = self.seater.finish if self.problem.rules.prices_service else self.seater.fill
        candidate = candidate_from(self.instance, seat({a: r for a, r in routes.items() if r}))
        self._filled.add(candidate)
        self.offer([candidate])

    def offer_plan(self, plan: Plan) -> None:
        """Seat by MILP on an earlier plan's routes, from its own seats and times."""
        with suppress(NoTimetableError):
            if (like := schedule_like(self.problem, self.instance.groups, plan)) is not None:
                candidate = candidate_from(self.instance, self.seater.refill(like))
                self._filled.add(candidate)
                self.offer([candidate])

    def grow_stem(self, work: float, intentions: Sequence[Intention]) -> None:
        """Search for the least spillage, from no flights and from any plan that was intended."""
        earlier = kept_intention(self.problem) or intentions
        starts: list[Layout] = [*self.front[:1], layout_from(self.instance, earlier)]
        if self.problem.keep and self.problem.reserves:
            starts.append(layout_from(self.instance, intentions))
        if (proof := self.problem.proof) and not self.problem.keep:
            starts.append(layout_from(self.instance, [intention_of(self.problem.day, proof)]))
        if self._evacuating:
            starts.append(layout_like(self.instance, self._evacuating))
        if self.instance.has_flying:
            self.offer(grow_stems(self.walks, self.instance, starts, work))
        if not self.front:
            self.offer_routes(required_routes(self.problem))
        self.fill(self.front[0])
        self._take_in_waiting(DAY.taking_in_share * work)
        broken = (
            g.trip.rank == Rank.PROMISED and n for g, n in self.waiting(self.front[0]).items()
        )
        if any(broken):
            for plan in filter(None, (self.problem.keep, self.problem.proof)):
                self.offer_plan(plan)
            self._take_in_waiting(DAY.taking_in_share * work)

    def _take_in_waiting(self, work: float) -> None:
        """Try each group that the fullest plan leaves by itself, until none finds room."""
        records, each = self.instance.group_records, probe_work(self.problem)
        tries = max(int(work / each), DAY.least_taking_in_walks)
        while tries > 0 and not self.walks.out_of_time:
            fullest, tasks = self.front[0], []
            start = Layout(fullest.routes, fullest.parties, records["top_price"])
            for number in sorted(
                np.flatnonzero(fullest.waiting), key=lambda n: -records["urgency"][n]
            ):
                demand = records["passengers"] - fullest.waiting
                demand[number] = records["passengers"][number]
                tasks.append(
                    Walk(self.instance, start, each, DAY.taking_in_tolerance, demand=demand)
                )
            self.offer(
                candidate
                for candidates in self.walks.run(tasks[:tries])
                for candidate in candidates
            )
            if self.front[0].order[:2] == fullest.order[:2]:
                return
            self.fill(self.front[0])
            tries -= len(tasks)

    def grow_branches(self, work: float) -> None:
        """Search for the rest of the front."""
        least = self.front[0]
        optional = [group.trip.rank == Rank.FLEXIBLE for group in self.instance.groups]
        spare = self.instance.group_records["passengers"] - least.waiting
        most = min(self.most_spilled, least.spilled + int(spare[optional].sum()))
        targets = spread_targets(least.spilled, most)
        self.offer(grow_branches(self.walks, self.instance, self.front, targets, work))
        for candidate in self.steps[: int(DAY.steps_reseated / max(size_of(self.instance), 1)) + 1]:
            self.fill(candidate)

    def polish(self, selection: Selection, work: float) -> None:
        """Search around the step that a rule would select."""
        if self.instance.groups:
            targets = [self.pick(selection).spilled]
            self.offer(grow_branches(self.walks, self.instance, self.front, targets, work))

    def fill(self, candidate: Candidate) -> Candidate:
        """Let the MILP fly more on a candidate's routes, and put the result on the front."""
        if candidate.spilled == 0 or candidate in self._filled or self.walks.out_of_time:
            return candidate
        witness = schedule_of(self.instance, candidate)
        filled = candidate_from(self.instance, self.seater.fill(witness.routes, witness), candidate)
        self._filled |= {candidate, filled}
        self.offer([filled])
        return min(candidate, filled, key=lambda candidate: candidate.order)

    def settle(self, selection: Selection) -> Candidate:
        """Try to better the selected step until the rule picks one that has been tried."""
        while True:
            chosen = self.pick(selection)
            self.alternatives(self.fill(chosen))
            if self.pick(selection) is chosen:
                return chosen

    def adopt(self, candidate: Candidate) -> Candidate:
        """Take a candidate from off the front: its passengers fly, and any who can for nothing."""
        self.seater = replace(self.seater, most_waiting=candidate.waiting.tolist())
        while True:
            candidate = self.fill(candidate)
            free = [
                other
                for other in self.alternatives(candidate).values()
                if other.flying <= candidate.flying and np.all(other.waiting <= candidate.waiting)
            ]
            if not free:
                return candidate
            candidate = min(free, key=lambda other: other.order)

    def alternatives(self, chosen: Candidate) -> dict[Group, Candidate]:
        """Give the cheapest candidate found that also flies it, for each group that waits
        by choice.
        """
        forced = self.forced(chosen)
        limits: dict[Group, Any] = {}
        for number in np.flatnonzero(chosen.waiting > forced):
            limit = limits[self.instance.groups[number]] = chosen.waiting.copy()
            limit[number] = forced[number]
        if chosen.waiting.tobytes() not in self._extended:
            records = self.instance.group_records
            start = Layout(chosen.routes, chosen.parties, records["top_price"])
            demands = [records["passengers"] - limit for limit in limits.values()]
            tasks = [
                Walk(
                    self.instance, start, DAY.alternative_work, DAY.alternative_tolerance, demand=d
                )
                for d in demands
            ]
            extended = [candidates[0] for candidates in self.walks.run(tasks) if candidates]
            self._extended[chosen.waiting.tobytes()] = extended
            self.offer(extended)
        found = [*self.front, *self._extended[chosen.waiting.tobytes()]]
        return {
            group: min(
                (candidate for candidate in found if np.all(candidate.waiting <= limit)),
                key=lambda candidate: candidate.value,
                default=self.front[0],
            )
            for group, limit in limits.items()
        }
