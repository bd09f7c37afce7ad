"""The room that is left on a timetable's legs."""

from collections import Counter
from collections.abc import Mapping, Sequence

from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.capacity import how_many_fit
from unhas_pipeline.solver.day.routes import Leg
from unhas_pipeline.solver.day.trips import Trip


class Loads:
    """Starts with every leg empty."""

    def __init__(self, problem: Problem, legs: Mapping[LegId, Leg]) -> None:
        self._problem, self._legs = problem, legs
        self.passengers: Counter[LegId] = Counter()
        self.cargo_kg = dict.fromkeys(legs, 0.0)

    def add(self, trip: Trip, legs: Sequence[LegId], count: int) -> None:
        """Put passengers or pieces on legs."""
        for leg_id in legs:
            self.cargo_kg[leg_id] += count * trip.piece_kg
            self.passengers[leg_id] += 0 if trip.is_cargo else count

    def weight_kg(self, leg_id: LegId) -> float:
        """A leg's passengers and cargo."""
        return self.passengers[leg_id] * self._problem.rules.passenger_kg + self.cargo_kg[leg_id]

    def room(self, trip: Trip, legs: Sequence[LegId]) -> int:
        """How many more passengers or pieces fit on all of some legs."""
        return min(
            how_many_fit(
                self._legs[leg_id].seats - self.passengers[leg_id],
                self._legs[leg_id].payload_kg - self.weight_kg(leg_id),
                trip.each_kg(self._problem),
                trip.is_cargo,
                self._problem.rules.in_the_field or self.cargo_kg[leg_id] > 0,
            )
            for leg_id in legs
        )
