"""The variables and constraints of seating and timetabling on fixed routes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.loads import Loads
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.day.schedule import Journey, Schedule
from unhas_pipeline.solver.day.starts import start_state
from unhas_pipeline.solver.day.time_steps import round_up
from unhas_pipeline.solver.milp.model import Model, each, total
from unhas_pipeline.solver.seating.journeys import Journeys

_MOST_ORDERINGS = 400
"""With more pairs of movements than this to keep apart, each keeps its order in the witness."""

Gap = tuple[tuple[tuple[int, float], ...], float]
"""Variables, mostly departures, with their coefficients, and the least that they must add up to."""


class Formulation:
    """The seating MILP.

    It has an integer for each journey, a time for each leg, and a binary for each condition on the
    times. A witness is a schedule of the same routes that is known to work. The model always admits
    it.
    """

    def __init__(
        self,
        problem: Problem,
        groups: Sequence[Group],
        routes: Mapping[str, Route],
        witness: Schedule | None,
        most_journeys: int,
    ) -> None:
        self.problem, self.groups, self.routes = problem, groups, routes
        self.legs = lay_out_legs(problem, routes)
        self.journeys = Journeys(problem, self.legs)
        self.model = model = Model()
        self.departure = {
            leg_id: model.variable(leg.earliest, leg.latest, integer=False)
            for leg_id, leg in self.legs.items()
        }
        offered = [*self.journeys.best(groups, most_journeys), *(witness.seated if witness else ())]
        empty = Loads(problem, self.legs)
        self.seated = {
            journey: model.variable(0, min(empty.room(group.trip, journey.legs), group.passengers))
            for journey in dict.fromkeys(offered)
            for group in [groups[journey.group]]
        }
        self.waiting = [model.variable(0, group.passengers) for group in groups]
        self._switches: dict[Gap, int] = {}
        self._all_aboard: dict[int, int] = {}
        self._add_turnarounds()
        self._add_blackouts()
        self._add_duties()
        self._add_seats()
        self._add_together()
        self._add_weights()
        self._add_conditions()
        self._add_separation(witness)

    def values_of(self, schedule: Schedule) -> list[float]:
        """A schedule as values of the variables."""
        values = [0.0] * len(self.model.lower)
        for leg_id, variable in self.departure.items():
            values[variable] = schedule.departures[leg_id]
        for journey, passengers in schedule.seated.items():
            values[self.seated[journey]] = passengers
        for variable, waiting in zip(self.waiting, schedule.waiting(self.groups), strict=True):
            values[variable] = waiting
        for variable, switch in self._all_aboard.items():
            values[switch] = float(values[variable] > 0)
        for (terms, least), switch in self._switches.items():
            values[switch] = float(total(terms, values) >= least - 1e-6)
        return values

    def schedule_of(self, values: Sequence[float]) -> Schedule:
        """Values of the variables as a schedule."""
        departures = {leg_id: round(values[v]) for leg_id, v in self.departure.items()}
        seated = {
            journey: round(values[v]) for journey, v in self.seated.items() if values[v] > 0.5
        }
        return Schedule(self.routes, departures, seated)

    def _after(self, earlier: LegId, later: LegId, minutes: int) -> Gap:
        return ((self.departure[later], 1), (self.departure[earlier], -1)), self._rounded(minutes)

    def _rounded(self, minutes: int) -> int:
        return round_up(minutes, self.problem.rules.time_step_minutes)

    def _switch(self, gap: Gap) -> int:
        """The binary variable that enforces a gap."""
        if gap not in self._switches:
            self._switches[gap] = self.model.variable()
            self.model.require_if(self._switches[gap], *gap)
        return self._switches[gap]

    def _is_certain(self, gap: Gap) -> bool:
        lower, upper = self.model.lower, self.model.upper
        return sum(c * (lower[v] if c > 0 else upper[v]) for v, c in gap[0]) >= gap[1]

    def _add_turnarounds(self) -> None:
        for one, following in pairwise(self.legs):
            if one[0] == following[0]:
                spacing = self.legs[following].offset - self.legs[one].offset
                self.model.require(*self._after(one, following, spacing))
                if (longest := self.legs[one].longest_gap) < MINUTES_PER_DAY:
                    self.model.require(*self._after(following, one, -longest))

    def _add_blackouts(self) -> None:
        for leg_id, leg in self.legs.items():
            for first, last in leg.barred:
                if first <= leg.latest and leg.earliest <= last:
                    after = self._switch((((self.departure[leg_id], 1),), last + 1))
                    self.model.require_if(
                        after, [(self.departure[leg_id], -1)], 1 - first, on=False
                    )

    def _add_together(self) -> None:
        for journey, variable in self.seated.items():
            if (group := self.groups[journey.group]).trip.together:
                switch = self._all_aboard[variable] = self.model.variable()
                self.model.require([(variable, 1), (switch, -group.passengers)], 0, 0)

    def _within(self, first: LegId, last: LegId, minutes: int) -> Gap:
        """Make the condition that one leg's take-off and another's landing are at most so
        far apart.
        """
        return self._after(last, first, self.legs[last].minutes - minutes)

    def _add_duties(self) -> None:
        for name, route in self.routes.items():
            longest = start_state(self.problem, self.problem.network.aircraft[name]).longest_duty
            gap = self._within((name, 1), (name, len(route) - 1), longest)
            if not self._is_certain(gap):
                self.model.require(*gap)

    def _add_weights(self) -> None:
        """Seats already hold passengers to the payload, so only a leg with cargo needs this."""
        weights = defaultdict(list)
        cargo: dict[LegId, list[int]] = defaultdict(list)
        for journey, variable in self.seated.items():
            trip = self.groups[journey.group].trip
            for leg_id in journey.legs:
                weights[leg_id].append((variable, -trip.each_kg(self.problem)))
                cargo[leg_id] += [variable] * trip.is_cargo
        for leg_id, variables in cargo.items():
            gap = (tuple(weights[leg_id]), -self.legs[leg_id].payload_kg)
            if not variables or self._is_certain(gap):
                continue
            if self.problem.rules.in_the_field:
                self.model.require(*gap)
            else:
                most = sum(self.model.upper[variable] for variable in variables)
                self.model.require([*each(variables), (self._switch(gap), -most)], upper=0)

    def _add_seats(self) -> None:
        on_leg, of_group = defaultdict(list), defaultdict(list)
        for journey, variable in self.seated.items():
            of_group[journey.group].append(variable)
            for leg_id in () if self.groups[journey.group].trip.is_cargo else journey.legs:
                on_leg[leg_id].append(variable)
        for leg_id, variables in on_leg.items():
            self.model.require(each(variables), upper=self.legs[leg_id].seats)
        for number, group in enumerate(self.groups):
            everyone = each([*of_group[number], self.waiting[number]])
            self.model.require(everyone, group.passengers, group.passengers)

    def _add_conditions(self) -> None:
        """Passengers take a journey only if its connections and time windows are switched on."""
        users = defaultdict(list)
        for journey in self.seated:
            for gap in dict.fromkeys(self._conditions(journey)):  # two windows can ask the same
                if not self._is_certain(gap):
                    users[gap, journey.group].append(self.seated[journey])
        for (gap, group), variables in users.items():
            most = min(sum(self.model.upper[v] for v in variables), self.groups[group].passengers)
            self.model.require([*each(variables), (self._switch(gap), -most)], upper=0)

    def _conditions(self, journey: Journey) -> list[Gap]:
        trip, transfer = self.groups[journey.group].trip, self.problem.rules.transfer_minutes
        first, last = journey.rides[0].boarding, journey.rides[-1].alighting
        pickup, delivery = self.departure[first], self.departure[last]
        return [
            (((pickup, 1),), self._rounded(trip.leaving(first).earliest)),
            (((pickup, -1),), self._rounded(-trip.pickup.latest)),
            (((delivery, 1),), self._rounded(trip.delivery.earliest - self.legs[last].minutes)),
            (((delivery, -1),), self._rounded(self.legs[last].minutes - trip.landing.latest)),
            *([self._within(first, last, trip.longest_minutes(self.problem))] * (first != last)),
            *(
                self._after(a.alighting, b.boarding, self.legs[a.alighting].minutes + transfer)
                for a, b in pairwise(journey.rides)
            ),
        ]

    def _add_separation(self, witness: Schedule | None) -> None:
        movements = defaultdict(list)
        for leg_id, leg in self.legs.items():
            movements["departure", leg.origin].append((leg_id, 0))
            movements["arrival", leg.destination].append((leg_id, leg.minutes))
        apart = self.problem.rules.separation_minutes
        orders = [
            (self._after(a, b, apart + a_lag - b_lag), self._after(b, a, apart + b_lag - a_lag))
            for at_airport in (movements.values() if apart else ())
            for (a, a_lag), (b, b_lag) in combinations(at_airport, 2)
        ]
        orders = [pair for pair in orders if not any(map(self._is_certain, pair))]
        times = self.values_of(witness) if witness and len(orders) > _MOST_ORDERINGS else None
        for one_way, other_way in orders:
            if times is None:
                self.model.require_if(self._switch(one_way), *other_way, on=False)
            else:
                kept = one_way if total(one_way[0], times) >= one_way[1] else other_way
                self.model.require(*kept)
