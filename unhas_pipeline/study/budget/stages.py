"""From the present service down to a budget, a few changes at a step.

A step measures single changes, each on the weekdays that it touches, and then plays some choices
of them together. Days are played apart with the quick search; the whole planner has the last word.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.budget.changes import Amendment, Effect, least_harmful
from unhas_pipeline.study.budget.judging import Judge
from unhas_pipeline.study.budget.points import Service, reserve_of
from unhas_pipeline.study.budget.proposing import Guesses, Proposer
from unhas_pipeline.study.budget.tuning import BUDGET
from unhas_pipeline.study.fleets import Fleet, Market, Move, Slot, guarantees, present_fleet
from unhas_pipeline.study.scenarios import Round, Scenario, Stage
from unhas_pipeline.study.timetables import Timetable, Weekdays, Weeks
from unhas_pipeline.study.tuning import TRIALS
from unhas_pipeline.study.varying import Ends

_TRIM = "Trimming the fleet"
_LAST_RESORTS = 3
_IDLE_STEPS = 2
_STEPS = BUDGET.steps + 1 + len(BUDGET.drops)
_CONFIRMATIONS = 3 + BUDGET.steps // BUDGET.steps_unconfirmed + 2 * _LAST_RESORTS
ROUNDS = 2 + BUDGET.fleet_steps + 2 * _STEPS + _CONFIRMATIONS + 4 * _LAST_RESORTS
_MUCH = 1.5 * BUDGET.cut
_ENOUGH = (0.6, 0.35, 0.05)
"""The shares of its aim that a step tries to save, in turn. The first is for a large aim."""


@dataclass(frozen=True)
class BudgetFindings:
    """What the report is made from."""

    judge: Judge
    chosen: Service
    present: Service
    """Both were played on all days by the whole planner."""
    curve: Sequence[Service]
    """Cheapest first."""
    tried: int

    @property
    def brief(self) -> Brief:
        """What was studied."""
        return self.judge.brief

    @property
    def budget(self) -> float:
        """The budget for a month."""
        return self.judge.budget

    @property
    def weeks(self) -> Weeks:
        """The bookings of all the days studied."""
        return self.brief.weeks(len(self.brief.days))

    @property
    def timetable(self) -> dict[str, Weekdays]:
        """The chosen one, for the whole week."""
        return dict(self.weeks.whole_week(self.chosen.scenario.timetable or ()))

    @property
    def changed(self) -> list[str]:
        """The strips whose days it changes."""
        timetable = self.timetable
        return [code for code, days in self.weeks.today if timetable[code] != days]

    @property
    def is_met(self) -> bool:
        """Whether the budget is met.

        If not, the chosen service costs too much or loses too many.
        """
        return self.is_affordable and not self.judge.excess(self.chosen, care=1)

    @property
    def enough(self) -> Service | None:
        """The cheapest service that loses few enough."""
        return next((s for s in self.curve if not self.judge.excess(s, care=1)), None)

    @property
    def is_affordable(self) -> bool:
        """Whether the chosen service's bill is within the budget."""
        return self.judge.fits(self.judge.level(self.chosen))


class BudgetStages:
    """The stages of a study for a budget. They depend on the scenarios' results alone."""

    def __init__(self, brief: Brief, budget: float) -> None:
        self._brief, self._budget = brief, budget
        self._days = sum((day.day - brief.days[0].day).days < BUDGET.days for day in brief.days)
        self._plenty = brief.effort(TRIALS.effort) / (TRIALS.effort * brief.options.effort)
        """Above 1 where days are so small that more can be tried."""
        self._patience = BUDGET.stalls / self._plenty**2
        self._all_weeks = brief.weeks(len(brief.days))
        self._goal, self._stalls = budget, 0
        self._is_varied = brief.demand.is_measured
        self._hopeless: set[Ends] = set()
        self._estimates: list[Service] = []
        self._confirmed: dict[tuple[Fleet, Timetable | None], Service] = {}

    def run(self) -> Stage[BudgetFindings]:
        """Trim the fleet, cut to the budget, adjust, and then look further down."""
        brief, fleet, weeks = self._brief, present_fleet(self._brief), self._all_weeks
        ends = [(fleet, weeks.fullest), *((least, weeks.barest) for least in self._least_fleets())]
        demand = 1 + BUDGET.seat_reserve * brief.demand.scatter
        base, *_ = yield from self._play(
            "Playing the most and the least",
            [
                Scenario(f, self._days, BUDGET.full_effort, demand=demand, timetable=days)
                for f, days in ends
            ],
        )
        stranded = (r for r in weeks.requests if base.left.get(r.request_id, 0) >= r.passengers > 0)
        self._hopeless = {(request.origin, request.destination) for request in stranded}
        judge = self._judge = Judge(brief, self._budget, base)
        self._proposer = Proposer(judge)
        for _ in range(BUDGET.fleet_steps):
            if base is (base := (yield from self._trim(_TRIM, base, 4 * BUDGET.fleets))):
                break
        base, *_ = yield from self._play(_TRIM, [self._changed(base, [], anew=True)])
        judge.reserve = reserve_of(brief, base)
        now = replace(base.scenario, fleet=fleet, timetable=weeks.studied)
        yield from self._confirm([base], now)
        yield from self._descend(base)
        yield from self._confirm(self._favourites())
        for _ in range(_LAST_RESORTS):
            if judge.best([*self._confirmed.values(), *(untried := self._untried())]) in untried:
                yield from self._confirm([judge.best(untried)])
        for _ in range(_LAST_RESORTS):
            yield from self._vary_further(judge.best(self._confirmed.values()))
        yield from self._land()
        chosen = judge.best(self._confirmed.values())
        yield from self._look_further(judge.best(self._estimates))
        others = (s for s in self._untried() if judge.best([chosen, s]) is chosen)
        curve = judge.front([*self._confirmed.values(), *others])
        present = self._confirmed[now.fleet, now.timetable]
        return BudgetFindings(judge, chosen, present, curve, len(self._estimates))

    def _descend(self, base: Service) -> Stage[None]:
        """Cut while above the budget, and spend the steps that are left on moving fewer."""
        judge, idle, is_reached = self._judge, 0, False
        for step in range(1, BUDGET.steps + 1):
            left = BUDGET.steps - BUDGET.adjustments - step + 1
            self._set_goal()
            is_near = judge.level(base) <= (1 + BUDGET.near) * self._goal
            if not step % (BUDGET.steps_unconfirmed * (2 - is_near)):
                yield from self._confirm([base])
            over = judge.level(base) - self._goal
            is_reached |= over <= 0
            if over > (BUDGET.near * self._goal if is_reached else 0):
                need = min(over, max(BUDGET.cut * judge.level(base), over / max(left, 1)))
                need = max(need, BUDGET.least_cut * self._goal / self._plenty**4)
                base = yield from self._step("Cutting to the budget", base, need)
            elif idle < _IDLE_STEPS and (over > 0 or judge.harm(base)):
                after = yield from self._step("Moving fewer", base, over, is_near=True)
                idle, base = idle + 1 if after is base else 0, after
            else:
                return

    def _land(self) -> Stage[None]:
        """Drop whole strips if the steps have ended above the budget.

        Otherwise the best service within it could be one that flies next to nobody.
        """
        stage, judge, goal = "Cutting to the budget", self._judge, self._goal
        above = [s for s in judge.front(self._estimates) if judge.level(self._known(s)) > goal]
        near = (s for s in above if judge.level(s) <= (1 + BUDGET.landing) * goal)
        base = min(near, key=self._merit, default=next(iter(above), None))
        for attempt in range(1, _LAST_RESORTS + 1):
            best = judge.best(self._confirmed.values())
            is_far_below = judge.level(best) < (1 - BUDGET.landing) * goal and judge.excess(best)
            if base is None or not (is_far_below or judge.level(best) > goal):
                return
            over = max(judge.level(self._known(base)) - goal, 0)
            drops = self._proposer.to_drop(base, over + attempt * BUDGET.near * goal)
            [base] = yield from self._play(stage, [self._changed(base, drops, anew=True)])
            base = yield from self._trim(stage, base, 2 * BUDGET.fleets)
            yield from self._confirm([base])
            yield from self._vary_further(judge.best(self._confirmed.values()))

    def _known(self, estimate: Service) -> Service:
        """Give a service as the whole planner has played it, or else its estimate."""
        return self._confirmed.get((estimate.fleet, estimate.scenario.timetable), estimate)

    def _look_further(self, base: Service) -> Stage[None]:
        """Find cheaper services for the curve.

        Single changes soon save nothing here, as the guarantees stay.
        """
        stage, level = "Drawing the curve", self._judge.level
        yield from self._step(stage, base, BUDGET.deeper_cut * level(base), breadth=0.7)
        for share in BUDGET.drops:
            if not (drops := self._proposer.to_drop(base, share * level(base))):
                return
            [base] = yield from self._play(stage, [self._changed(base, drops, anew=True)])
            base = yield from self._trim(stage, base, 2 * BUDGET.fleets)

    def _set_goal(self) -> None:
        """The budget, or the least that anything costs."""
        sound = filter(self._judge.is_sound, self._estimates)
        self._goal = max(self._budget, min(map(self._judge.level, sound))) + 0.005

    def _least_fleets(self) -> list[Fleet]:
        """List the fleets with one aircraft of each kind at each hub.

        Essential strips may need two.
        """
        market, weeks = Market(self._brief), self._all_weeks
        slots = [market.slot(k[0].name, hub) for k in market.kinds for hub in market.hubs_for(k[0])]
        sets: list[tuple[Slot, ...]] = [(slot,) for slot in slots]
        if any(airport.essential for airport in weeks.airport.values()):
            sets += combinations(market.slots(present_fleet(self._brief)), 2)
        fleets = (market.after((), [Move(add=slot) for slot in each]) for each in sets)
        return [*filter(None, fleets), present_fleet(self._brief)]

    def _play(self, stage: str, scenarios: Iterable[Scenario]) -> Stage[list[Service]]:
        if not (scenarios := list(scenarios)):
            return []
        trials = yield Round(stage, scenarios)
        found = [Service.of(self._brief, trial, self._hopeless) for trial in trials]
        self._estimates += (each for each in found if not each.scenario.in_full)
        return found

    def _changed(self, base: Service, changes: Sequence[Amendment], *, anew: bool) -> Scenario:
        effort = BUDGET.full_effort if anew else BUDGET.effort * (1 + any(c.fleet for c in changes))
        scenario = replace(base.scenario, effort=effort, start=base.scenario.key, reuses=not anew)
        for change in changes:
            timetable = change.made_to(scenario.timetable or ())
            scenario = replace(scenario, fleet=change.fleet or scenario.fleet, timetable=timetable)
        return replace(scenario, seed=scenario.seed + 1)

    def _measure(
        self, stage: str, base: Service, changes: Sequence[Amendment]
    ) -> Stage[dict[Service, Effect]]:
        judge = self._judge
        found = yield from self._play(
            stage, (self._changed(base, [c], anew=False) for c in changes)
        )
        effects = {
            each: Effect(
                change,
                self._saving(base, each),
                judge.harm(each) - judge.harm(base),
                each.toll.lost - base.toll.lost,
            )
            for each, change in zip(found, changes, strict=True)
        }
        self._proposer.remember(base, [*effects.values()])
        return effects

    def _saving(self, base: Service, other: Service) -> float:
        """Far above the budget fewer guarantees count too, as the cuts would leave them unused."""
        level = self._judge.level(base)
        weight = min(2 * max(1 - self._goal / (level or 1), 0), BUDGET.foresight) / self._plenty**4
        fewer = guarantees(self._brief, base.fleet) - guarantees(self._brief, other.fleet)
        return level - self._judge.level(other) + weight * fewer

    def _trim(self, stage: str, base: Service, count: int) -> Stage[Service]:
        """The cheapest of so many fleets nearby that does no harm."""
        changes = self._proposer.of_fleet(base, round(count * self._plenty))
        effects = yield from self._measure(stage, base, changes)
        gains = (each for each, effect in effects.items() if effect.harm <= 0 < effect.saving)
        return max(gains, key=lambda each: effects[each].saving, default=base)

    def _step(
        self, stage: str, base: Service, need: float, breadth: float = 1, *, is_near: bool = False
    ) -> Stage[Service]:
        """Save so much with the least harm. At the budget, less than nothing is money to spend."""
        judge, breadth = self._judge, breadth * self._plenty
        changes = self._proposer.of_timetable(base, need, round(breadth * BUDGET.changes))
        changes += self._proposer.of_fleet(base, round(breadth * BUDGET.fleets))
        singles = yield from self._measure(stage, base, changes)
        noise = BUDGET.noise * judge.level(base)
        guesses, effects = Guesses(self._brief, base), []
        for effect in singles.values():
            unfound = max(guesses.saving(effect.change) - effect.saving, 0) / self._plenty**2
            unfound *= min(BUDGET.unfound * (1 + 2 * self._stalls), 1) * bool(effect.change.strips)
            effects.append(effect._replace(saving=effect.saving + unfound - noise))
        gentle = [effect for effect in effects if effect.harm < BUDGET.grave_harm]
        of_strips = [effect for effect in gentle if effect.change.strips]
        other = need + 5 * noise if is_near else need / 2
        aims = ((effects, need), (gentle, need), (of_strips, need), (gentle, other))
        choices = [least_harmful(pool, aim) for pool, aim in aims]
        together = (self._changed(base, self._agreeing(base, each), anew=True) for each in choices)
        found = [*singles, *(yield from self._play(stage, dict.fromkeys(together)))]
        if not is_near:
            return self._next(base, found, need)
        near = (s for s in (base, *found) if judge.level(s) <= (1 + BUDGET.near) * self._goal)
        return min(near, key=self._merit, default=base)

    def _merit(self, service: Service) -> float:
        """Give a service's harm, plus the harm that its money above or below the budget
        stands for.
        """
        over = self._judge.level(service) / self._goal - 1
        price = BUDGET.money_harm * service.booked * (4 if over > 0 else 0.5)
        return self._judge.harm(service) + price * over

    def _next(self, base: Service, found: Sequence[Service], need: float) -> Service:
        """The least harm for its saving, of those that save enough. A grave one comes last."""
        judge = self._judge
        share = {s: min(self._saving(base, s) / need, 1) for s in found}
        harm = {s: judge.harm(s) - judge.harm(base) for s in found}
        found = [each for each in found if judge.is_sound(each)]
        gentle = [each for each in found if harm[each] < BUDGET.grave_harm]
        is_much = need > _MUCH * judge.level(base)
        for pool in (gentle, found if is_much or self._stalls >= self._patience else []):
            for least in _ENOUGH[not is_much :]:
                if enough := [s for s in pool if share[s] >= least]:
                    self._stalls *= pool is not gentle
                    return min(enough, key=lambda s: ((harm[s] + 1) / share[s], judge.level(s)))
        self._stalls += 1
        return min([base, *gentle], key=judge.level)

    def _agreeing(self, base: Service, effects: Iterable[Effect]) -> list[Amendment]:
        """List the changes, without those that would part two strips with bookings between them."""
        timetable, lost, changes = base.scenario.timetable or (), base.toll.lost, []
        for effect in effects:
            after = effect.change.made_to(timetable)
            if (now := self._proposer.lost_under(after)) <= lost + max(effect.lost, 0):
                timetable, lost = after, now
                changes.append(effect.change)
        return changes

    def _untried(self) -> list[Service]:
        return [each for each in self._estimates if self._known(each) is each]

    def _favourites(self) -> list[Service]:
        """The best by the estimates. Small days leave time for those on either side of it."""
        judge, more = self._judge, int(self._plenty) // 3
        front = judge.front(self._estimates)
        fitting = sum(judge.level(each) <= self._goal for each in front)
        return [*front[max(fitting - more, 0) : fitting + more], judge.best(self._estimates)]

    def _vary_further(self, service: Service) -> Stage[None]:
        """The best of many has been lucky, so it is played on weeks that no choice has seen."""
        if len(service.varied) == 1:
            scenarios = (replace(service.scenario, variation=n) for n in BUDGET.last_variations)
            found = yield from self._play("Trying the best on other weeks", scenarios)
            key = service.fleet, service.scenario.timetable
            self._confirmed[key] = replace(service, varied=(*service.varied, *found))

    def _confirm(self, estimates: Sequence[Service], *others: Scenario) -> Stage[None]:
        """Play all days in order with the whole planner, and a varied copy of them.

        The estimates are then corrected by the last one.
        """
        wanted = ((s.fleet, s.timetable) for s in (*others, *(e.scenario for e in estimates)))
        new = [key for key in dict.fromkeys(wanted) if key not in self._confirmed]
        days = len(self._brief.days)
        scenarios = [Scenario(f, days, TRIALS.effort, in_full=True, timetable=t) for f, t in new]
        others_too = [replace(each, variation=1) for each in scenarios] * self._is_varied
        found = yield from self._play("Confirming with the whole planner", scenarios + others_too)
        for number, key in enumerate(new):
            self._confirmed[key] = replace(
                found[number], varied=tuple(found[len(new) :][number : number + 1])
            )
        last = estimates[-1]
        trust = 1 if others else 1 - BUDGET.doubt / self._plenty**2
        self._judge.learn(last, self._known(last), trust)
        self._set_goal()
