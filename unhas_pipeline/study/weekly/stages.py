"""Designing a weekly schedule: drafts, a choice for each weekday, and then single changes.

Every choice is judged by the planner of scheduled days, on the days as they were booked and on
varied ones. Like any study, it is a function of the scenarios' results alone.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import NamedTuple

from unhas_pipeline.domain.weekly import WeeklySchedule
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import present_fleet
from unhas_pipeline.study.scenarios import PlayedDay, Round, Scenario, Stage
from unhas_pipeline.study.weekly.changes import Revision, additions, revisions
from unhas_pipeline.study.weekly.trials import Tally, Trials
from unhas_pipeline.study.weekly.tuning import WEEKLY
from unhas_pipeline.study.weekly.week import DayFlights, DesignWeek, WeekFlights

ROUNDS = 8 + 3 * WEEKLY.most_rounds
_ALL = (*WEEKLY.screening, *WEEKLY.confirming)


class Gain(NamedTuple):
    """What a change to the present schedule does on one day."""

    weekday: int
    text: str
    cost: float
    passengers: float


@dataclass(frozen=True)
class WeeklyFindings:
    """What the report is made from."""

    brief: Brief
    schedule: WeeklySchedule
    days: Mapping[str, Mapping[str, Sequence[PlayedDay]]]
    """By way of flying, and then by kind of week: the days that were played."""
    gains: Sequence[Gain]
    on_request: frozenset[tuple[int, str]]
    """By weekday: the flights that are there for bookings that seldom come."""


class WeeklyStages:
    """Weekdays are played side by side, each with its own candidate."""

    def __init__(self, brief: Brief) -> None:
        self._brief, self._design = brief, DesignWeek(brief)
        self._weekdays = tuple(self._design.days)
        self._present = {n: self._design.present[n] for n in self._weekdays}
        self._trials = Trials(self._design, self._scenario(WEEKLY.adding_effort))
        self._gains: list[Gain] = []
        self._had: set[tuple[int, str]] = set()
        """By weekday: the flights that the schedule has had, so that none is added twice."""
        self._aim = 0.0
        """The share of the passengers who are to fly on their day."""

    def run(self) -> Stage[WeeklyFindings]:
        """The present schedule is changed if there is one, and else the best draft."""
        free = yield from self._plan_freely()
        drafts = yield from self._draft()
        best = yield from self._choose(drafts, Tally.of(free["as booked"]))
        has_present = any(self._present.values())
        week = yield from self._improve(self._present if has_present else best)
        if has_present:
            week = self._with_new_days(week, best)
        usual, week = week, (yield from self._add_on_request(week))
        rare = {(n, r.flight) for n in week for r in week[n]}
        rare -= {(n, r.flight) for n in usual for r in usual[n]}
        weeks = {"designed": week} | ({"present": self._present} if has_present else {})
        options = {n: [each[n] for each in weeks.values()] for n in self._weekdays}
        yield from self._trials.fly("Judging the schedule", options, (0, *WEEKLY.judging))
        days = {
            name: {
                kind: [day for n in each for day in self._trials.days(n, each[n], variations)]
                for kind, variations in (("as booked", [0]), ("varied", WEEKLY.judging))
            }
            for name, each in weeks.items()
        }
        gains = self._gains if has_present else []
        schedule = self._design.schedule_of(week)
        return WeeklyFindings(self._brief, schedule, days | {"free": free}, gains, frozenset(rare))

    def _scenario(self, effort: float) -> Scenario:
        fleet, days = present_fleet(self._brief), len(self._brief.days)
        return Scenario(fleet, days, effort, weekdays=self._weekdays)

    def _plan_freely(self) -> Stage[dict[str, Sequence[PlayedDay]]]:
        plain = self._scenario(WEEKLY.free_effort)
        scenarios = [replace(plain, variation=n) for n in (0, *WEEKLY.judging)]
        booked, *varied = yield Round("Planning the days freely", scenarios)
        days = [day for trial in varied for day in trial.played.days]
        return {"as booked": booked.played.days, "varied": days}

    def _draft(self) -> Stage[list[WeekFlights]]:
        design = self._design
        tied = {n: tuple(filter(design.is_tied, own)) for n, own in self._present.items()}
        plain = replace(
            self._scenario(WEEKLY.draft_effort),
            in_full=True,
            shares_hours=True,
            schedule=design.to_add_to(tied),
        )
        terms = product(WEEKLY.levels, range(WEEKLY.seeds))
        scenarios = [replace(plain, level=level, seed=seed) for level, seed in terms]
        trials = yield Round("Drafting typical weeks", scenarios)
        return [self._drawn(trial.played.days, tied) for trial in trials]

    def _drawn(self, days: Sequence[PlayedDay], known: WeekFlights) -> dict[int, DayFlights]:
        """The rotations of some drafted days, but for any that could not be flown as written."""
        week = {}
        for day in days:
            n = day.plan.day.weekday()
            week[n] = self._design.rotations_in(n, day.flights, known[n])
        for n in week:
            broken = self._design.faults(n, week) - {each.flight for each in known[n]}
            week[n] = tuple(each for each in week[n] if each.flight not in broken)
        return week

    def _choose(self, drafts: Sequence[WeekFlights], free: Tally) -> Stage[WeekFlights]:
        """Choose the best draft for each weekday, as far as the crews' hours allow."""
        fare, self._aim = free.cost / (free.booked - free.left or 1), WEEKLY.share * free.share
        options = {n: [*dict.fromkeys(week[n] for week in drafts)] for n in self._weekdays}
        yield from self._trials.fly("Flying the drafts", options, WEEKLY.screening)
        for variations in (WEEKLY.screening, _ALL):
            yield from self._trials.fly("Confirming the best drafts", options, variations)
            for fares in WEEKLY.fares:
                self._trials.price = fares * fare
                ranked = {n: self._trials.ranked(n, own, variations) for n, own in options.items()}
                if (
                    self._trials.share({n: own[0] for n, own in ranked.items()}, variations)
                    >= self._aim
                ):
                    break
            options = {n: own[: WEEKLY.finalists] for n, own in ranked.items()}
        whole = sorted(
            drafts,
            key=lambda week: sum(self._trials.score(n, week[n], WEEKLY.screening) for n in week),
        )
        best = {n: own[0] for n, own in options.items()}
        fitting = (self._design.within_limits(week) for week in (best, *whole))
        week = next(filter(None, fitting), whole[0])
        for n, own in options.items():
            others = (self._design.within_limits({**week, n: day}) for day in own)
            week = next(filter(None, others), week)
        yield from self._trials.fly(
            "Confirming the best drafts", {n: [week[n]] for n in week}, _ALL
        )
        return week

    def _improve(self, week: WeekFlights) -> Stage[WeekFlights]:
        """Improve the week in rounds.

        In each, every weekday takes the single change that gains most.
        """
        plenty = self._brief.effort(WEEKLY.adding_effort) / self._brief.options.effort
        is_small = plenty > WEEKLY.adding_effort or any(self._present.values())
        fuller = yield from self._added_to(week, WEEKLY.adding_level)
        tried: set[tuple[int, str]] = set()
        for _ in range(WEEKLY.most_rounds if is_small else WEEKLY.rounds):
            yield from self._trials.fly("Flying the schedule", {n: [week[n]] for n in week}, _ALL)
            changes = {n: self._worth_trying(week, n, fuller[n], tried) for n in week}
            options = {n: [each.flights for each in own] for n, own in changes.items()}
            yield from self._trials.fly("Trying single changes", options, WEEKLY.screening)
            better = {n: self._promising(n, week[n], own) for n, own in options.items()}
            tried |= {(n, c.text) for n in week for c in changes[n] if c.flights not in better[n]}
            yield from self._trials.fly("Confirming the best changes", better, _ALL)
            for n, own in better.items():
                for day in self._trials.ranked(n, own, _ALL):
                    text = next(each.text for each in changes[n] if each.flights == day)
                    if week is not (week := self._with(week, n, Revision(text, day))):
                        break
                    tried.add((n, text))
            if not any(changes.values()):
                break
        return week

    def _promising(self, n: int, old: DayFlights, new: Sequence[DayFlights]) -> list[DayFlights]:
        """List which of the two best on a few weeks are worth playing on more."""
        trials, weeks = self._trials, WEEKLY.screening
        before, bar = trials.tally(n, old, weeks), trials.score(n, old, weeks)
        return [
            day
            for day in trials.ranked(n, new, weeks)[:2]
            if trials.tally(n, day, weeks).flies_many_more_than(before)
            or trials.score(n, day, weeks) < (1 - WEEKLY.least_gain) * bar
        ]

    def _worth_trying(
        self, week: WeekFlights, n: int, fuller: DayFlights, tried: set[tuple[int, str]]
    ) -> list[Revision]:
        played = self._trials.days(n, week[n], _ALL)
        tally = Tally.of(played)
        numbers = {each.flight for each in week[n]}
        new = tuple(r for r in fuller if r.flight in numbers or (n, r.flight) not in self._had)
        self._had |= {(n, number) for number in numbers}
        found = (
            *additions(week[n], new if tally.left else (), self._trials.price * tally.left / 4),
            *revisions(self._design, n, week[n], played, self._trials.price),
        )
        known = self._design.faults(n, week)
        hopeful = (
            each for each in found if (n, each.text) not in tried and each.hope > -0.02 * tally.cost
        )
        sound = (
            each
            for each in sorted(hopeful, key=lambda each: -each.hope)
            if self._design.faults(n, changed := {**week, n: each.flights}) <= known
            and self._design.within_limits(changed) == changed
        )
        return [*islice(sound, WEEKLY.changes)]

    def _with(
        self, week: WeekFlights, n: int, change: Revision, least: float = WEEKLY.least_gain
    ) -> WeekFlights:
        """The week after a change that gains enough. None saves money below the aim."""
        trials, after = self._trials, {**week, n: change.flights}
        old, new = (trials.tally(n, each[n], _ALL) for each in (week, after))
        is_kind = new.left <= old.left or trials.share(after, _ALL) >= self._aim
        is_needed = trials.share(week, _ALL) < self._aim and new.flies_many_more_than(old)
        gains = trials.score(n, after[n], _ALL) < (1 - least) * trials.score(n, week[n], _ALL)
        if not (is_kind and (gains or is_needed) and self._design.within_limits(after) == after):
            return week
        self._gains.append(Gain(n, change.text, new.cost - old.cost, old.left - new.left))
        return after

    def _with_new_days(self, week: WeekFlights, new: WeekFlights) -> WeekFlights:
        text = "Fly the newly designed rotations in place of the present ones"
        for n in self._weekdays:
            before, old = len(self._gains), week
            week = self._with(week, n, Revision(text, new[n]), WEEKLY.least_gain_of_new_day)
            if week is not old:
                own = [gain for gain in self._gains if gain.weekday == n]
                whole = Gain(n, text, sum(g.cost for g in own), sum(g.passengers for g in own))
                self._gains = [*(g for g in self._gains[:before] if g.weekday != n), whole]
        return week

    def _add_on_request(self, week: WeekFlights) -> Stage[WeekFlights]:
        """Flights to places that have bookings only on other weekdays. Empty, they cost nothing."""
        fuller = yield from self._added_to(week, None)
        wide = dict(week)
        for n in week:
            for each in (r for r in fuller[n] if r.flight not in {old.flight for old in week[n]}):
                more = {**wide, n: (*wide[n], each)}
                is_sound = self._design.faults(n, more) <= self._design.faults(n, wide)
                if is_sound and self._design.within_limits(more, all_fly=False) == more:
                    wide = more
        options = {n: [week[n], wide[n]] for n in week}
        yield from self._trials.fly("Trying flights on request", options, _ALL)
        for n in week:
            wide[n] = tuple(r for r in wide[n] if r in week[n] or self._pays(n, wide[n], r.flight))
            added = [each for each in wide[n] if each not in week[n]]
            self._gains += (
                Gain(n, f"Add {r.flight} on request: {r.written}", 0.0, 0.0) for r in added
            )
        return wide

    def _pays(self, n: int, day: DayFlights, flight: str) -> bool:
        """Whether a flight costs no more than the price of leaving its passengers behind."""
        loads = (each.loads[flight] for each in self._trials.days(n, day, _ALL))
        return sum(load.cost - self._trials.price * load.passengers for load in loads) <= 0

    def _added_to(self, week: WeekFlights, level: float | None) -> Stage[dict[int, DayFlights]]:
        scenario = replace(
            self._scenario(WEEKLY.adding_effort),
            in_full=True,
            level=level,
            schedule=self._design.to_add_to(week),
        )
        [trial] = yield Round("Looking for flights to add", [scenario])
        return self._drawn(trial.played.days, week)
