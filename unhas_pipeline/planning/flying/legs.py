"""Following each aircraft through its day."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from unhas_pipeline.domain.actual import Facts
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Flight, LegId, Plan
from unhas_pipeline.domain.prices import priced
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.records import Movement
from unhas_pipeline.planning.flying.matching import MovementError
from unhas_pipeline.solver.day.legs import overhead_minutes


@dataclass
class Legs:
    """What became of a plan's legs, by their numbers in that plan."""

    flown: dict[LegId, Flight] = field(default_factory=dict)
    """Numbered anew without gaps, and still with their planned loads."""
    grounded: dict[Flight, str] = field(default_factory=dict)
    """A warning for each planned leg that has no row, but cannot have flown."""


def fly_legs(problem: Problem, plan: Plan, rows: Mapping[LegId, Movement], facts: Facts) -> Legs:
    """A leg without a row flies as planned if it can, and late if its aircraft is not yet there."""
    legs = Legs()
    for aircraft in sorted(problem.network.fleet, key=lambda each: each.name):
        track = _Track(problem, aircraft, facts, rows)
        for leg in sorted(leg for leg in {*plan.flight, *rows} if leg[0] == aircraft.name):
            planned, row = plan.flight.get(leg), rows.get(leg)
            if row and row.cancelled:
                if planned is None:
                    raise MovementError(row, "is cancelled, but the published plan has no such leg")
            elif row:
                legs.flown[leg] = track.fly_as_recorded(planned, row)
            elif planned and (obstacle := track.obstacle(planned)):
                legs.grounded[planned] = (
                    f"Leg {planned.leg} of {aircraft.name}, {planned.origin}-{planned.destination},"
                    f" has no movement and counts as not flown: {obstacle}."
                )
            elif planned:
                legs.flown[leg] = track.fly(track.delayed(planned))
    return legs


class _Track:
    """The flights that one aircraft has made so far."""

    def __init__(
        self, problem: Problem, aircraft: Aircraft, facts: Facts, rows: Mapping[LegId, Movement]
    ) -> None:
        self._problem, self._aircraft, self._facts = problem, aircraft, facts
        recorded = (leg for leg, row in rows.items() if leg in facts.left and not row.cancelled)
        self._settled = max((leg for name, leg in recorded if name == aircraft.name), default=0)
        """Up to this leg, what flew is known whatever the downtimes say now."""
        self._flights: list[Flight] = []
        self._standing = [flight for flight in problem.standing if flight.aircraft == aircraft.name]

    @property
    def _place(self) -> str:
        if self._flights:
            return self._flights[-1].destination
        standing = self._standing
        return standing[0].origin if standing else self._problem.start(self._aircraft).place

    def fly(self, flight: Flight) -> Flight:
        self._flights.append(replace(flight, leg=len(self._flights) + 1))
        return self._flights[-1]

    def delayed(self, planned: Flight) -> Flight:
        """Give a planned flight, moved to a turnaround after the last landing if it would
        be before it.
        """
        if not self._flights or (landed := self._flights[-1].arrival) <= planned.departure:
            return planned
        delay = landed + self._problem.turnaround(planned.origin) - planned.departure
        return replace(
            planned, departure=planned.departure + delay, arrival=planned.arrival + delay
        )

    def obstacle(self, planned: Flight) -> str:
        """What keeps a leg without a row on the ground, if anything does."""
        if planned.origin != self._place:
            return f"the aircraft is at {self._place}"
        if planned.leg <= len(self._standing):
            return ""
        if planned.leg < self._settled:
            was_grounded = (planned.aircraft, planned.leg) in self._facts.grounded
            return "it could not fly at the time" if was_grounded else ""
        network, flight = self._problem.network, self.delayed(planned)
        for outage in network.outages:
            if (
                outage.aircraft == flight.aircraft
                and outage.begins <= flight.departure < outage.ends
            ):
                return f"the aircraft is out of service from {clock(outage.begins)}"
        for shut in network.shutdowns:
            at = {flight.origin: flight.departure, flight.destination: flight.arrival}
            known = shut.bars(self._aircraft) and shut.begins <= flight.departure
            if known and shut.airport in at and at[shut.airport] < shut.ends:
                return f"{shut.airport} is closed from {clock(shut.begins)}"
        return ""

    def fly_as_recorded(self, planned: Flight | None, row: Movement) -> Flight:
        """Add a flight as its record has it. It leaves from where the aircraft is."""
        assert row.departure is not None
        destination = row.destination or (planned and planned.destination)
        if not destination:
            raise MovementError(row, "is not in the published plan, so it needs a destination")
        if self._flights and row.departure < (landed := self._flights[-1].arrival):
            cause = f"leaves at {clock(row.departure)}, but the leg before lands at {clock(landed)}"
            raise MovementError(row, f"{cause}; record that leg too")
        if planned and (planned.origin, planned.destination) == (self._place, destination):
            flight = planned
        else:
            flight = self._rerouted(planned, destination)
        if destination == self._place and not (row.destination and row.arrival):
            cause = f"would end at {destination}, where the aircraft already is"
            raise MovementError(row, f"{cause}; if it turned back, give destination and arrival")
        arrival = row.arrival or row.departure + flight.arrival - flight.departure
        flight = replace(flight, departure=row.departure, arrival=arrival)
        # One that stands as it was recorded keeps its price, whatever its lease says by now.
        is_settled = flight in self._standing and flight != priced(self._problem, flight)
        if row.arrival and not is_settled:
            flight = priced(self._problem, flight, as_timed=True)
        return self.fly(flight)

    def _rerouted(self, planned: Flight | None, destination: str) -> Flight:
        """The leg that was flown in place of a planned one, whose margins say nothing of it."""
        aircraft, miles = self._aircraft, self._problem.distance_nm(self._place, destination)
        overhead = overhead_minutes(self._problem.rules, aircraft)
        flight = Flight(
            aircraft=aircraft.name,
            leg=0,
            origin=self._place,
            destination=destination,
            departure=0,
            arrival=math.ceil(60 * miles / aircraft.speed_kt) + overhead,
            distance_nm=miles,
            cost=0.0,
            seats=aircraft.seats,
            passengers=planned.passengers if planned else 0,
            cargo_kg=planned.cargo_kg if planned else 0.0,
            load_kg=planned.load_kg if planned else 0.0,
            number=planned.number if planned else "",
            rotation=planned.rotation if planned else "",
            call=planned.call if planned else 0,
        )
        return priced(self._problem, flight)
