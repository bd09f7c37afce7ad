"""Which changes are worth measuring next, by what each did when it was last tried."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise

from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.prices import route_price
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.budget.changes import Amendment, Effect, neighbours_of, timetable_changes
from unhas_pipeline.study.budget.judging import Judge
from unhas_pipeline.study.budget.points import Service
from unhas_pipeline.study.budget.tuning import BUDGET
from unhas_pipeline.study.fleets import Fleet, Market, Move, guarantees, trades
from unhas_pipeline.study.timetables import Timetable, toll_of

_SEATS_SHARE = 0.15
"""What the seats that a dropped call frees are worth, as a share of its part of the route."""
_HARM_PRICE = 0.3
"""The price of a day moved, as a share of the month's bill for each passenger who is played."""
_LEAST_HARM = 8
"""Added in the ranking, so that tiny harmless changes do not crowd out all the others."""
_FLEET_HOPES = {(True, False): 0.03, (False, True): 0.002, (True, True): 0.004}
"""By whether a move drops and adds."""
_MEMORY = 0.75
"""How much a measurement counts against the guess after each step, as all around it changes."""


class Guesses:
    """Rough guesses of what changes to one service save in a month, as if there were no
    guarantees.
    """

    def __init__(self, brief: Brief, base: Service) -> None:
        self._brief, self._problem = brief, brief.days[0]
        self._plans = [day.plan for day in base.trial.played.days]
        self._cost = cache(self._price)
        self._known: dict[tuple[tuple[str, ...], int, bool], float] = {}

    def saving(self, change: Amendment) -> float:
        """The detours that are no longer flown, less the shortest new ones."""
        closed = sum(self._on(change.strips, day, is_closed=True) for day in change.closes)
        opened = sum(self._on(change.strips, day, is_closed=False) for day in change.opens)
        return (closed - opened) * self._brief.month_days / len(self._plans)

    def _on(self, strips: tuple[str, ...], weekday: int, *, is_closed: bool) -> float:
        if (key := (strips, weekday, is_closed)) not in self._known:
            plans = [plan for plan in self._plans if plan.day.weekday() == weekday]
            self._known[key] = sum(
                self._without(plan, strips) if is_closed else self._with(plan, strips)
                for plan in plans
            )
        return self._known[key]

    def _without(self, plan: Intention, strips: tuple[str, ...]) -> float:
        saved = 0.0
        for name, route in plan.routes.items():
            if calls := sum(code in strips for code in route):
                rest = self._cost(name, *(code for code in route if code not in strips))
                seats = _SEATS_SHARE * rest * calls / max(len(route) - 2, 1)
                saved += self._cost(name, *route) - rest + seats
        return saved

    def _with(self, plan: Intention, strips: tuple[str, ...]) -> float:
        runway = min(self._problem.network.airport[code].runway_m for code in strips)
        legs = [(name, *leg) for name, route in plan.routes.items() for leg in pairwise(route)]
        legs += [(name, a.hub, a.hub) for name, a in self._brief.aircraft.items() if a.hub]
        return min(
            (
                self._cost(name, start, *strips, end) - self._cost(name, start, end)
                for name, start, end in legs
                if self._brief.aircraft[name].runway_m <= runway
            ),
            default=0.0,
        )

    def _price(self, name: str, *stops: str) -> float:
        aircraft = self._brief.aircraft[name]
        return route_price(self._problem, aircraft, tuple(c for c, _ in groupby(stops))).total()


class Proposer:
    """Savings are remembered as shares of the bill."""

    def __init__(self, judge: Judge) -> None:
        self._judge, self._brief = judge, judge.brief
        self.weeks = self._brief.weeks(judge.fullest.scenario.days)
        self.market, self._near = Market(self._brief), neighbours_of(self.weeks, self._brief.hubs)
        self._known: dict[Amendment | Move, tuple[float, int]] = {}
        self._moves: dict[Fleet | None, Move] = {}
        self._step = 0

    def remember(self, base: Service, effects: list[Effect]) -> None:
        """Take in a step's measurements."""
        unit, self._step = self._judge.level(base) or 1.0, self._step + 1
        for change, saving, harm, _ in effects:
            if change.strips:
                self._known[change] = saving / unit, self._step
                self._known[change.reverse] = -saving / unit, self._step
            elif move := self._moves.get(change.fleet):
                gain = saving / unit - _HARM_PRICE * harm / (base.booked or 1)
                self._known[move] = max(gain, -BUDGET.hope), self._step

    def of_timetable(self, base: Service, need: float, count: int) -> list[Amendment]:
        """Cuts that harm least for their saving, and reliefs that help most for their cost."""
        guesses, unit = Guesses(self._brief, base), self._judge.level(base) or 1.0
        timetable, need = base.scenario.timetable or (), need / unit
        cuts, losses, reliefs, in_reach = [], [], [], dict[str, float]()
        for change in timetable_changes(self.weeks, timetable, self._near):
            saving = self._hope(change, guesses.saving(change) / unit)
            harm = self._harm(base, change)
            if harm < 0:
                reliefs.append((harm / max(-saving, BUDGET.noise), change))
            elif saving > 0 and harm >= BUDGET.grave_harm:
                losses.append((harm / saving, change))
            elif saving > 0:
                cuts.append(((harm + _LEAST_HARM) / saving, change))
                in_reach[change.strips[0]] = max(in_reach.get(change.strips[0], 0), saving)
        must_lose = need > sum(in_reach.values()) / 3
        helps = count // (6 if need > BUDGET.near else 3)
        chosen = sorted(reliefs)[:helps] + sorted(losses)[: count // 2 if must_lose else 0]
        chosen += sorted(cuts)[: count - len(chosen)]
        chosen += sorted({*reliefs, *losses} - {*chosen})[: count - len(chosen)]
        return [change for _, change in chosen]

    def to_drop(self, base: Service, need: float) -> list[Amendment]:
        """The strips whose calls cost the most for each passenger, until that saves so much."""
        guesses, drops, saved = Guesses(self._brief, base), [], 0.0
        served = ((code, days) for code, days in base.scenario.timetable or () if days)
        every = [Amendment((c,), days) for c, days in served if not self.weeks.airport[c].essential]
        for change in sorted(every, key=lambda c: -guesses.saving(c) / max(self._harm(base, c), 1)):
            if saved < need:
                drops.append(change)
                saved += guesses.saving(change)
        return drops

    def of_fleet(self, base: Service, count: int) -> list[Amendment]:
        """Fleets cut to the hours that are flown, and then the most hopeful single moves."""
        fleet, hopes = base.fleet, dict[Fleet, float]()
        for move, other in self.market.neighbours(fleet):
            hope = _FLEET_HOPES[bool(move.drop), bool(move.add)]
            hope += BUDGET.hope * bool(base.late and not move.drop)
            if move.drop and move.add:
                less = 1 - guarantees(self._brief, other) / (guarantees(self._brief, fleet) or 1)
                hope += BUDGET.hope / 2 if move.drop.kind == move.add.kind else min(less, 0) / 10
            hopes[other], self._moves[other] = self._hope(move, hope), move
        hopes = dict.fromkeys(trades(self._brief, self.market, fleet), BUDGET.hope / 3) | hopes
        ranked = (*self._trimmed(base), *sorted(hopes, key=lambda other: -hopes[other]))
        return [Amendment(fleet=other) for other in dict.fromkeys(ranked)][:count]

    def lost_under(self, timetable: Timetable) -> int:
        """The passengers whom a timetable loses."""
        return toll_of(self.weeks.rebookings(dict(timetable))).lost

    def _trimmed(self, base: Service) -> Iterator[Fleet]:
        """Without several aircraft at once, whose guarantees the others leave unused."""
        for slack in (0.0, 0.5):
            moves = [
                Move(self.market.slot(a.name, a.hub))
                for kind, hours in base.shares
                for nth, a in enumerate(kind)
                if a.mgh_hours and nth >= math.ceil(hours / a.mgh_hours - slack * bool(nth))
            ]
            if moves[1:] and (other := self.market.after(base.fleet, moves)):
                yield other

    def _hope(self, key: Amendment | Move, untried: float) -> float:
        saving, step = self._known.get(key, (untried, self._step))
        return untried + (saving - untried) * _MEMORY ** (self._step - step)

    def _harm(self, base: Service, change: Amendment) -> float:
        """What it adds, if another day has a seat for those of its strips who now find none."""
        timetable = base.scenario.timetable or ()
        old, new = (
            toll_of(self.weeks.rebookings(dict(each), change.strips))
            for each in (timetable, change.made_to(timetable))
        )
        judge, lost = self._judge, base.toll.lost + new.lost - old.lost
        after = replace(base, toll=base.toll._replace(lost=lost))
        harm = judge.harm_of(new) - judge.harm_of(old)
        if lost != base.toll.lost:
            harm += BUDGET.grave_harm * base.booked * (judge.excess(after) - judge.excess(base))
        if base.left and change.opens:
            own = (r for r in self.weeks.requests if {r.origin, r.destination} & {*change.strips})
            price = self._brief.lost_days + BUDGET.grave_harm / 2 * bool(judge.excess(base))
            harm -= price * sum(base.left.get(r.request_id, 0) for r in own)
        return harm
