"""What one day hands on to the next."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.positions import start_after
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.start import Start


@dataclass(frozen=True)
class Handover:
    """Who waits where, and the aircraft that spend the night away from their hubs."""

    waiting: tuple[Request, ...] = ()
    starts: Mapping[str, Start] = field(default_factory=dict)

    def digest(self, hours: Mapping[str, float]) -> str:
        """With each aircraft's hours of the month: all that can make the next day stale.

        Places in the queue are left out, as any new booking may shift them.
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
            sorted((name, round(60 * flown)) for name, flown in hours.items() if flown),
        )
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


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
