"""A study from start to end: search, confirm the best on all days, look again, and stress.

It is a function of the scenarios' results alone. So it stores no state: after a kill it is run
again from the start over the results that are saved.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.domain.words import counted
from unhas_pipeline.study import choice, search
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.budget import stages as budget
from unhas_pipeline.study.findings import Findings, Variants
from unhas_pipeline.study.fleets import Fleet, Market, Placed, present_fleet
from unhas_pipeline.study.output import SavedResults
from unhas_pipeline.study.scenarios import Figures, Round, Scenario, Stage, Trial, figures_of
from unhas_pipeline.study.tuning import TRIALS
from unhas_pipeline.study.weekly import stages as weekly

_FLEET_ROUNDS = search.ROUNDS + 1 + 2 * TRIALS.second_looks + TRIALS.seed_rounds + 1
ROUNDS = max(_FLEET_ROUNDS, budget.ROUNDS, weekly.ROUNDS)
"""The most that a study takes."""
AnyFindings = Findings | budget.BudgetFindings | weekly.WeeklyFindings


class Standing(NamedTuple):
    """How far a study has come."""

    stage: str
    number: int
    """The number of the round, from 1."""
    played: int
    """Scenarios, in this round and the earlier ones."""
    due: Sequence[Scenario]
    """What this round still lacks."""
    size: int
    """The number of scenarios in this round."""
    rounds: int

    def __str__(self) -> str:
        played = counted(self.played, "scenario")
        return f"{self.stage}, round {self.number} of at most {self.rounds}, after {played}"


class Course:
    """A study's stages, run on as far as there are results. Any process can follow them anew."""

    def __init__(self, brief: Brief, saved: SavedResults) -> None:
        self._brief, self.saved, self._keys, self._number = brief, saved, set[str](), 1
        self._stages: Stage[AnyFindings]
        if brief.weekly:
            self._stages, self._rounds = weekly.WeeklyStages(brief).run(), weekly.ROUNDS
        elif brief.budget is None:
            self._stages, self._rounds = _Stages(brief).run(), _FLEET_ROUNDS
        else:
            self._stages = budget.BudgetStages(brief, brief.budget).run()
            self._rounds = budget.ROUNDS
        self._current: Round | AnyFindings = next(self._stages)

    def standing(self) -> Standing | AnyFindings:
        """The first round that is not finished, or the findings if all are."""
        while isinstance(current := self._current, Round):
            results = [self.saved.get(scenario.key) for scenario in current.scenarios]
            self._keys |= {played.scenario.key for played in results if played}
            if due := [s for s in dict.fromkeys(current.scenarios) if s.key not in self._keys]:
                played = len(self._keys)
                return Standing(
                    current.stage, self._number, played, due, len(results), self._rounds
                )
            trials = [
                Trial(p, figures_of(self._brief, p.scenario.fleet, p.days)) for p in results if p
            ]
            try:
                self._current, self._number = self._stages.send(trials), self._number + 1
            except StopIteration as end:
                self._current = end.value
        return current


class _Stages:
    def __init__(self, brief: Brief) -> None:
        self._brief, self._market = brief, Market(brief)
        self._runs: dict[Fleet, list[Trial]] = {}

    @property
    def _found(self) -> Findings:
        return Findings(self._brief, {}, self._runs, {})

    def run(self) -> Stage[Findings]:
        searched = yield from search.Search(self._brief, self._market).run()
        best = choice.shortlist(searched, self._brief.target)
        yield from self._confirm([present_fleet(self._brief), *best], seeds=1)
        yield from self._look_again(best[0])
        for _ in range(TRIALS.seed_rounds):
            yield from self._confirm(self._found.finalists, TRIALS.seeds)
        variants = yield from self._stress(self._found.finalists)
        return Findings(self._brief, searched, self._runs, variants)

    def _confirm(self, fleets: Iterable[Fleet], seeds: int) -> Stage[None]:
        """Play fleets on all days with the whole planner, until each has had so many seeds."""
        scenarios = [
            Scenario(fleet, len(self._brief.days), TRIALS.effort, in_full=True, seed=seed)
            for fleet in dict.fromkeys(fleets)
            for seed in range(len(self._runs.get(fleet, ())), seeds)
        ]
        if scenarios:
            for trial in (yield Round("Confirming the best fleets", scenarios)):
                self._runs.setdefault(trial.scenario.fleet, []).append(trial)

    def _look_again(self, favourite: Fleet) -> Stage[None]:
        """Try single changes on all days: first to the favourite, even if it has failed."""
        field, target = self._found.field, self._brief.target
        has_failed = favourite not in choice.ranked(field, target)
        base = favourite if has_failed else self._found.recommended
        for _ in range(TRIALS.second_looks):
            scenarios = [self._from(base), *self._changed(base)]
            steady, *trials = yield Round("Trying single changes", scenarios)
            yield from self._confirm(self._promising(steady, trials), seeds=1)
            if base == (base := self._found.recommended):
                return

    def _changed(self, base: Fleet) -> list[Scenario]:
        """List fleets with one aircraft less or more, and as many other moves as there is
        time for.
        """
        first = [*self._without(base).values(), *self._with(base).values()]
        others = (self._from(base, fleet) for _, fleet in self._market.neighbours(base))
        count = max(len(first), TRIALS.look_days // len(self._brief.days))
        return [*dict.fromkeys((*first, *others))][:count]

    def _promising(self, steady: Trial, trials: Sequence[Trial]) -> list[Fleet]:
        """List the fleets that would beat the best, if they differ from `steady` as much
        in full.
        """
        field = self._found.field
        offset = field[steady.scenario.fleet].bill - steady.figures.bill
        ceiling = (1 - TRIALS.least_gain) * field[self._found.recommended].bill
        hoped = {
            trial.scenario.fleet: trial.figures._replace(bill=trial.figures.bill + offset)
            for trial in trials
            if trial.scenario.fleet and trial.scenario.fleet not in field
        }
        aim = choice.aim_of(field | hoped, self._brief.target)
        has_aim = choice.reaches(field[self._found.recommended].share, aim)
        enough = choice.cheapest_reaching(hoped, aim)
        return [fleet for fleet in enough if hoped[fleet].bill < ceiling or not has_aim][:2]

    def _stress(self, finalists: Sequence[Fleet]) -> Stage[dict[Fleet, Variants]]:
        """Play each aircraft out, and demand down and up.

        The first fleet also tries each spare aircraft.
        """
        factors = (1 - TRIALS.demand_change, 1 + TRIALS.demand_change)
        cases = {
            fleet: (
                self._without(fleet),
                self._with(fleet) if fleet == finalists[0] else {},
                {factor: replace(self._from(fleet), demand=factor) for factor in factors},
            )
            for fleet in finalists
        }
        scenarios = [self._from(fleet) for fleet in finalists]
        scenarios += [s for of_fleet in cases.values() for case in of_fleet for s in case.values()]
        trials = yield Round("Stressing the best fleets", scenarios)
        figures: dict[Scenario, Figures] = {trial.scenario: trial.figures for trial in trials}
        return {
            fleet: Variants(
                figures[self._from(fleet)],
                {placed: figures[s] for placed, s in without.items()},
                {placed: figures[s] for placed, s in added.items()},
                {factor: figures[s] for factor, s in demand.items()},
            )
            for fleet, (without, added, demand) in cases.items()
        }

    def _from(self, base: Fleet, fleet: Iterable[Placed] | None = None) -> Scenario:
        """A quick play of all days that starts from a confirmed fleet's plans."""
        return Scenario(
            base if fleet is None else tuple(sorted(fleet)),
            len(self._brief.days),
            TRIALS.stress_effort,
            start=self._runs[base][0].scenario.key,
        )

    def _without(self, base: Fleet) -> dict[Placed, Scenario]:
        return {placed: self._from(base, set(base) - {placed}) for placed in base}

    def _with(self, base: Fleet) -> dict[Placed, Scenario]:
        return {placed: self._from(base, (*base, placed)) for placed in self._market.spare(base)}
