"""The search over fleets: best first, remembering what each move did to the fleets before."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.choice import ranked, reaches
from unhas_pipeline.study.fleets import Fleet, Market, Move, Slot, guarantees, present_fleet, trades
from unhas_pipeline.study.scenarios import Figures, Round, Scenario, Stage, Trial
from unhas_pipeline.study.tuning import HOPES, SEARCH

ROUNDS = 1 + SEARCH.rounds + SEARCH.front_rounds


class _Step(NamedTuple):
    """A fleet, and the one whose plans it starts from."""

    fleet: Fleet
    parent: Fleet | None = None
    move: Move | None = None
    """What leads from the parent to it, if one move does."""


class Search:
    """Plays fleets on the search's days with the quick search."""

    def __init__(self, brief: Brief, market: Market) -> None:
        self._brief, self._market, self._present = brief, market, present_fleet(brief)
        self._best: dict[Fleet, Trial] = {}
        self._plays: Counter[Fleet] = Counter()
        self._last_tried: dict[Move, tuple[Fleet, Fleet]] = {}

    @property
    def field(self) -> dict[Fleet, Figures]:
        """The best figures of each fleet so far, the present one first."""
        return {fleet: trial.figures for fleet, trial in self._best.items()}

    def run(self) -> Stage[dict[Fleet, Figures]]:
        """Search from the present fleet, and from it with every offer taken."""
        everything = tuple(sorted((*self._present, *self._market.spare(self._present))))
        yield from self._play(
            [_Step(fleet) for fleet in dict.fromkeys((self._present, everything))]
        )
        in_vain = 0
        for _ in range(SEARCH.rounds):
            leaders = self._leaders()
            again = [_Step(fleet, fleet) for fleet in leaders if self._is_worth_replaying(fleet)]
            yield from self._play([*again, *self._most_promising(leaders)])
            in_vain = in_vain + 1 if self._leaders()[:2] == leaders[:2] else 0
            if in_vain == SEARCH.patience:
                break
        smallest = ranked(self.field, self._brief.target)[0]
        for _ in range(SEARCH.front_rounds):
            smaller = [s for s in self._neighbours(smallest) if len(s.fleet) < len(smallest)]
            yield from self._play([step for step in smaller if step.fleet not in self._best])
            smallest = min((step.fleet for step in smaller), key=self._score, default=smallest)
        return self.field

    def _play(self, steps: Sequence[_Step]) -> Stage[None]:
        if not steps:
            return
        scenarios = [
            Scenario(
                step.fleet,
                self._brief.search_days,
                SEARCH.effort,
                seed=self._plays[step.fleet],
                start=self._best[step.parent].scenario.key if step.parent else "",
            )
            for step in steps
        ]
        trials = yield Round("Searching for fleets", scenarios)
        for (fleet, parent, move), trial in zip(steps, trials, strict=True):
            self._plays[fleet] += 1
            if fleet not in self._best or self._priced(trial.figures) < self._score(fleet):
                self._best[fleet] = trial
            if parent and move:
                self._last_tried[move] = parent, fleet

    @property
    def _unit(self) -> float:
        return self._best[self._present].figures.bill or 1.0

    def _priced(self, figures: Figures) -> float:
        shortfall = max(self._brief.target - figures.share, 0)
        return figures.bill + SEARCH.shortfall_price * shortfall * self._unit

    def _score(self, fleet: Fleet) -> float:
        """Give a fleet's bill with a price on any shortfall, so that a near miss can lead
        further.
        """
        return self._priced(self._best[fleet].figures)

    def _leaders(self) -> list[Fleet]:
        """The fleet that would be recommended now, and those with the best scores."""
        chosen = ranked(self.field, self._brief.target)[0]
        return list(dict.fromkeys((chosen, *sorted(self._best, key=self._score))))[: SEARCH.leaders]

    def _is_worth_replaying(self, fleet: Fleet) -> bool:
        """Better plans cannot help a fleet that flies enough and pays only its guarantees."""
        floor = guarantees(self._brief, fleet)
        return self._plays[fleet] < SEARCH.plays and not math.isclose(self._score(fleet), floor)

    def _most_promising(self, leaders: Sequence[Fleet]) -> list[_Step]:
        """Untried fleets near the leaders, but none whose guarantees alone cost too much."""
        chosen = self._best[leaders[0]].figures
        ceiling = chosen.bill if reaches(chosen.share, self._brief.target) else math.inf
        hopes: dict[Fleet, tuple[float, _Step]] = {}
        for leader in leaders:
            near = [(self._effect(s.move), s) for s in self._neighbours(leader) if s.move]
            for effect, step in (*near, *self._shrunk(leader), *self._traded(leader)):
                floor = guarantees(self._brief, step.fleet)
                hope = max(self._score(leader) + effect * self._unit, floor)
                is_new = step.fleet not in self._best and floor < ceiling
                if is_new and hope < hopes.get(step.fleet, (math.inf,))[0]:
                    hopes[step.fleet] = hope, step
        count = max(SEARCH.batch, len(self._market.slots(leaders[0])))
        return [step for _, step in sorted(hopes.values(), key=lambda hope: hope[0])[:count]]

    def _neighbours(self, fleet: Fleet) -> list[_Step]:
        return [_Step(other, fleet, move) for move, other in self._market.neighbours(fleet)]

    def _shrunk(self, fleet: Fleet) -> Iterator[tuple[float, _Step]]:
        """Try a fleet with the cheapest aircraft of each kind, and without its 2, 4, 8...

        least missed. least missed.
        """
        drops = sorted(
            (-(count - nth), self._effect(Move(slot)), slot)
            for slot, count in self._market.slots(fleet).items()
            for nth in range(count)
            if Move(slot) in self._last_tried and self._effect(Move(slot)) < 0
        )
        for count in (0, *(2**power for power in range(1, len(drops).bit_length()))):
            if other := self._market.after(fleet, [Move(slot) for *_, slot in drops[:count]]):
                effect = sum(effect for _, effect, _ in drops[:count]) if count else HOPES.drop
                yield effect, _Step(other, fleet)

    def _traded(self, fleet: Fleet) -> Iterator[tuple[float, _Step]]:
        """Try the seats in larger or smaller aircraft, which may save what the guarantees cost."""
        for other in trades(self._brief, self._market, fleet):
            more = (guarantees(self._brief, other) - guarantees(self._brief, fleet)) / self._unit
            yield max(more, HOPES.drop) + HOPES.unlikeness, _Step(other, fleet)

    def _effect(self, move: Move) -> float:
        """What a move did to the score when last tried, or else may do, in present bills."""
        if move in self._last_tried:
            before, after = self._last_tried[move]
            return min((self._score(after) - self._score(before)) / self._unit, HOPES.worst)
        if not (move.drop and move.add):
            return HOPES.drop if move.drop else HOPES.add
        if move.drop.kind == move.add.kind:
            return HOPES.move
        parts = min(self._effect(Move(move.drop)), HOPES.gap) + self._effect(Move(add=move.add))
        return parts + HOPES.unlikeness * self._unlikeness(move.drop, move.add)

    def _unlikeness(self, dropped: Slot, added: Slot) -> float:
        old, new = (self._market.kinds[slot.kind][0] for slot in (dropped, added))
        size = abs(math.log(new.seats / old.seats))
        return size + (new.runway_m > old.runway_m) + (dropped.hub != added.hub)
