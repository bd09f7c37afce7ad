"""What one day hands on to the next."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.differences import Fact, Topic
from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.leases import DailyHours, month_hours
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.positions import start_after
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.start import Start

HISTORY = timedelta(weeks=10)
"""How far back the requests are handed on, for the forecast."""


@dataclass(frozen=True)
class Handover:
    """Everything that a day's plan needs to know of the days before."""

    waiting: tuple[Request, ...] = ()
    starts: Mapping[str, Start] = field(default_factory=dict)
    """The starts of the aircraft that spend the night away from their hubs."""
    hours: tuple[tuple[date, str, float], ...] = ()
    """A day, an aircraft and the hours of its legs as flown."""
    history: Mapping[date, tuple[Request, ...]] = field(default_factory=dict)
    """The new requests of the recent flying days."""
    intentions: tuple[Intention, ...] = ()
    since: date | None = None
    """The first day that was published."""
    caveats: tuple[str, ...] = ()
    """Where it is expected rather than known, as when the day before is only a draft."""
    sectors: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """By flight number: the origin and destination that last had it."""
    kept_defaults: Mapping[date, Mapping[str, str]] = field(default_factory=dict)
    """The old defaults that each published flying day keeps, from the last one before
    this day on.
    """
    corrections: tuple[tuple[date, str, float], ...] = ()
    """The part of those hours that records have added to the plans', or taken off."""

    @property
    def daily_hours(self) -> DailyHours:
        """The hours by day and aircraft."""
        return {(day, name): hours for day, name, hours in self.hours}

    def planned_minutes(self, day: date) -> dict[str, int]:
        """Give the minutes in the month's plans before a day, by aircraft."""
        flown = month_hours(self.daily_hours, day)
        added = month_hours({(when, name): h for when, name, h in self.corrections}, day)
        minutes = {n: round(60 * (flown.get(n, 0) - added.get(n, 0))) for n in {*flown, *added}}
        return {name: minutes[name] for name in sorted(minutes) if minutes[name]}

    def digest(self, day: date) -> str:
        """Give a digest of everything whose change makes the receiving day stale.

        Places in the queue are left out, as any new booking may shift them. Recorded and reported
        hours count only where they change what an aircraft may fly.
        """
        waiting = [
            (
                *(r.request_id, r.passengers, r.pieces, round(float(r.cargo_kg), 3)),
                *(r.priority.value, *r.pickup, *r.delivery, float(r.spill_penalty), r.together),
            )
            for r in self.waiting
        ]
        parts = (
            sorted(waiting),
            sorted((name, s.place, round(s.fuel_used_minutes)) for name, s in self.starts.items()),
            [*self.planned_minutes(day).items()],
        )
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]

    def facts(self, day: date) -> dict[Fact, object]:
        """Give what the digest covers, each fact under its name."""
        return {
            **{Fact(Topic.CARRYOVER, r.request_id): replace(r, sequence=0) for r in self.waiting},
            **{Fact(Topic.NIGHT_STOP, name): start for name, start in self.starts.items()},
            Fact(Topic.HOURS): self.planned_minutes(day),
        }


def handover_of(problem: Problem, plan: Plan) -> Handover:
    """What is left once a plan has flown."""
    starts = {}
    for aircraft in problem.network.fleet:
        flights = [flight for flight in plan.flights if flight.aircraft == aircraft.name]
        evening = start_after(problem, aircraft, flights)
        if evening.place != aircraft.hub:
            starts[aircraft.name] = Start(
                evening.place, fuel_used_minutes=evening.fuel_used_minutes
            )
    return Handover(problem.left_waiting(plan), starts)
