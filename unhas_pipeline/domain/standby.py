"""Passengers on standby. No plan counts on them, and they fly only if they are checked in."""

import math
from typing import NamedTuple

from unhas_pipeline.domain.plan import Flight, Plan


class Standby(NamedTuple):
    """A row of the bookings that says standby or waitlisted."""

    origin: str
    destination: str
    passengers: int
    label: str
    """Its reference or its organisation. It never has a passenger's name."""

    def room_on(self, plan: Plan, flight: Flight, passenger_kg: float) -> int:
        """How many could board a flight and stay on its aircraft as far as they want to go."""
        onward = (f for f in plan.flights if f.aircraft == flight.aircraft and f.leg >= flight.leg)
        room = self.passengers * (flight.origin == self.origin)
        for leg in sorted(onward, key=lambda f: f.leg):
            room = min(room, leg.seats - leg.passengers)
            if leg.payload_kg is not None and leg.load_kg is not None:
                room = min(room, math.floor((leg.payload_kg - leg.load_kg) / passenger_kg + 1e-9))
            if leg.destination in (self.origin, self.destination):
                return max(room, 0) * (leg.destination == self.destination)
        return 0
