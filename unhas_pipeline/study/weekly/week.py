"""A week's rotations while they are being designed, and the limits that they have to keep."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import count, groupby

from unhas_pipeline.domain.logbook import WEEK_DAYS, crew_limits
from unhas_pipeline.domain.network import Aircraft, Network
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.start import Start
from unhas_pipeline.domain.weekly import Call, Rotation, WeeklySchedule
from unhas_pipeline.solver.day.airports import hours_of
from unhas_pipeline.solver.day.routes import lay_out_route
from unhas_pipeline.solver.weekly.roster import Roster
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import aircraft_of, airframe, present_fleet
from unhas_pipeline.study.weekly.tuning import WEEKLY

DayFlights = tuple[Rotation, ...]
WeekFlights = Mapping[int, DayFlights]
"""By weekday, with 0 for Monday."""
_WEEKS_A_MONTH = 31 / WEEK_DAYS


def without_downtimes(brief: Brief, day: Problem) -> Problem:
    """A day of the study with the present fleet, and nothing closed for a while."""
    real, fleet = day.network, aircraft_of(brief, present_fleet(brief))
    network = Network(real.airports, fleet, closed_legs=real.closed_legs, unserved=real.unserved)
    return replace(day, network=network, unserved_next=frozenset())


def under(day: Problem, schedule: WeeklySchedule) -> Problem:
    """A day on which each aircraft starts where its last rotation of the week has left it."""
    places: dict[str, str] = {}
    for back in range(WEEK_DAYS, 0, -1):
        earlier = schedule.on(day.day - timedelta(back), day.network)
        places |= {each.aircraft: each.route[-1] for each in earlier}
    fleet = day.network.aircraft
    starts = {n: Start(code) for n, code in places.items() if n in fleet and code != fleet[n].hub}
    return replace(day, schedule=schedule, starts=starts)


class DesignWeek:
    """The week on which rotations are drawn and checked, with a day for each weekday studied."""

    def __init__(self, brief: Brief) -> None:
        self._brief = brief
        first = {day.day.weekday(): day for day in reversed(brief.days)}
        monday = brief.days[0].day - timedelta(brief.days[0].day.weekday())
        self.days = {n: self._prepared(first[n], monday + timedelta(n)) for n in sorted(first)}
        self.present: dict[int, DayFlights] = {
            n: tuple(
                replace(each, weekdays=(n,), first_day=date.min, last_day=date.max, row=None)
                for each in brief.schedule.rotations
                if n in each.weekdays
            )
            for n in range(WEEK_DAYS)
        }
        self._any_day = next(iter(self.days.values()))
        self.fleet = self._any_day.network.aircraft

    def schedule_of(self, week: WeekFlights) -> WeeklySchedule:
        """The weekdays that a week does not have stay as they are."""
        whole = {**self.present, **week}
        rotations = tuple(each for n in sorted(whole) for each in whole[n])
        return replace(self._brief.schedule, rotations=rotations, extra_flights="offer")

    def to_add_to(self, week: WeekFlights) -> WeeklySchedule:
        """Give the schedule for a plan that flies every rotation whole, and adds what
        else it needs.
        """
        rotations = tuple(replace(each, always=True) for each in self.schedule_of(week).rotations)
        return WeeklySchedule(rotations, swap_aircraft=False, extra_flights="free")

    def is_tied(self, rotation: Rotation) -> bool:
        """Whether a design keeps it as it is: it always flies, or has a night stop."""
        aircraft = self.fleet.get(rotation.aircraft)
        ends = {rotation.route[0], rotation.route[-1]}
        return aircraft is not None and (rotation.always or ends != {aircraft.hub})

    def rotations_in(
        self, weekday: int, flights: Sequence[Flight], known: DayFlights
    ) -> DayFlights:
        """A plan's flights as rotations. Those that were `known` keep their numbers and times."""
        old = {each.flight: each for each in known}
        numbers = self._numbers(weekday, old)
        found = [
            self._rotation(weekday, legs, old.get(legs[0].rotation) or next(numbers))
            for legs in sorted(self._split(flights), key=lambda legs: legs[0].departure)
        ]
        return tuple(found)

    def faults(self, weekday: int, week: WeekFlights) -> set[str]:
        """The flights of a weekday that break a rule or collide."""
        day = under(self.days[weekday], self.schedule_of(week))
        return {*Roster(day, Plan()).troubles}

    def retimed(self, weekday: int, rotation: Rotation, aircraft: Aircraft) -> Rotation | None:
        """A rotation on another aircraft. Its times stay as far as that one can keep them."""
        other = replace(rotation, aircraft=aircraft.name)
        day = under(self.days[weekday], WeeklySchedule((other,)))
        if (tasking := Roster(day, Plan()).taskings.get(aircraft.name)) is None or tasking.ferries:
            return None
        calls = (call._replace(minute=tasking.late.get(call, call.minute)) for call in other.calls)
        return replace(other, calls=tuple(calls))

    def within_limits(self, week: WeekFlights, *, all_fly: bool = True) -> WeekFlights | None:
        """The week, with days given to like aircraft where a crew would fly too much; or None.

        Unless `all_fly`, some rotations seldom do, so that only the limit on a week counts.
        """
        if not self._any_day.rules.in_the_field:
            return week
        whole, fitted = {**self.present, **week}, dict(week)
        minutes, days = Counter[str](), Counter[str]()
        duties = [
            (weekday, name, tuple(own))
            for weekday, rotations in whole.items()
            for name, own in groupby(
                sorted(rotations, key=lambda r: r.aircraft), lambda r: r.aircraft
            )
            if name in self.fleet
        ]
        fixed = [d for d in duties if d[0] not in week or any(map(self.is_tied, d[2]))]
        for duty in (*fixed, *(duty for duty in duties if duty not in fixed)):
            weekday, name, own = duty
            needs, busy = self.minutes(own), {r.aircraft for r in fitted.get(weekday, ())}
            takers = [name, *(() if duty in fixed else sorted(self._alike(name) - busy))]
            able = [n for n in takers if self._may_fly(n, minutes[n] + needs, days[n] + 1, all_fly)]
            if not able and duty not in fixed:
                return None
            if (taker := (able or takers)[0]) != name:
                moved = (replace(r, aircraft=taker) if r in own else r for r in fitted[weekday])
                fitted[weekday] = tuple(moved)
            minutes[taker], days[taker] = minutes[taker] + needs, days[taker] + 1
        return fitted

    def minutes(self, rotations: Iterable[Rotation]) -> int:
        """Add up the block time of some rotations, with every stop."""
        return sum(
            leg.minutes
            for each in rotations
            for leg in lay_out_route(self._any_day, self.fleet[each.aircraft], each.route)
        )

    def _may_fly(self, name: str, minutes: int, days: int, all_fly: bool) -> bool:
        """What the present schedule asks of a month is not held against a change of it."""
        limits = crew_limits(self._any_day.rules, self.fleet[name])
        now = self.minutes(r for own in self.present.values() for r in own if r.aircraft == name)
        in_month = not all_fly or minutes <= max(60 * limits.month / _WEEKS_A_MONTH, now)
        return in_month and minutes <= 60 * limits.week and days + limits.has_day_off <= WEEK_DAYS

    def _alike(self, name: str) -> set[str]:
        kind = airframe(self.fleet[name]), self.fleet[name].hub
        tied = {r.aircraft for own in self.present.values() for r in own if self.is_tied(r)}
        return {n for n, a in self.fleet.items() if (airframe(a), a.hub) == kind} - tied

    def _prepared(self, studied: Problem, day: date) -> Problem:
        """Prepare a day with round times, in hours that have daylight for some weeks to come."""
        problem, rules = without_downtimes(self._brief, studied), studied.rules
        first, last = self._brief.days[0].day, self._brief.days[-1].day
        ahead = (last + timedelta(weeks=n) for n in range(WEEKLY.weeks_of_sun + 1))
        dates, airports = (first, *ahead), []
        for airport in problem.network.airports:
            opens, closes = zip(*(hours_of(airport, rules, each) for each in dates), strict=True)
            airports.append(replace(airport, opens=max(opens), closes=min(closes)))
        step = math.lcm(rules.time_step_minutes, WEEKLY.step_minutes)
        return replace(
            problem,
            day=day,
            network=replace(problem.network, airports=tuple(airports)),
            requests=(),
            rules=replace(rules, time_step_minutes=step),
        )

    def _numbers(self, weekday: int, taken: Iterable[str]) -> Iterator[str]:
        used = {*taken, *(each.flight for each in self._brief.schedule.rotations)}
        return (name for n in count(1) if (name := f"UNO{weekday + 1}{n:02d}") not in used)

    def _split(self, flights: Sequence[Flight]) -> Iterator[list[Flight]]:
        """A scheduled flight's legs stay together. Others end where they began, or at the hub."""
        for (name, number), own in groupby(flights, lambda f: (f.aircraft, f.rotation)):
            legs: list[Flight] = []
            for flight in own:
                legs.append(flight)
                if not number and flight.destination in (legs[0].origin, self.fleet[name].hub):
                    yield legs
                    legs = []
            yield from [legs] if legs else []

    def _rotation(self, weekday: int, legs: Sequence[Flight], like: Rotation | str) -> Rotation:
        """A strip that limits the ground time gets no time, so that stops can be left out."""
        airport = self._any_day.network.airport
        old: dict[int, Call] = {} if isinstance(like, str) else {c.number: c for c in like.calls}
        times = [
            old[leg.call].minute
            if leg.call in old
            else (
                leg.departure
                if leg is legs[0] or airport[leg.origin].max_ground_minutes is None
                else None
            )
            for leg in legs
        ]
        route = (legs[0].origin, *(leg.destination for leg in legs))
        number = like if isinstance(like, str) else like.flight
        rotation = Rotation.of(number, legs[0].aircraft, route, times)
        return replace(
            rotation, weekdays=(weekday,), always=not isinstance(like, str) and like.always
        )
