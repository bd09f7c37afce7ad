"""The exact model's aircraft: which leg each flies first, second and so on, and when."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.prices import leg_price
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.legs import leg_tables, weights_of
from unhas_pipeline.solver.day.starts import onward_kg, start_state
from unhas_pipeline.solver.milp.model import Model, each

Arc = tuple[str, str]
Expression = list[tuple[int, float]]


class LegSlot(NamedTuple):
    """A place for one leg in an aircraft's day. It may stay empty."""

    arcs: dict[Arc, int]
    """A binary variable for each leg that could fill it."""
    departure: int
    arrival: int

    def leaving(self, code: str) -> list[int]:
        """The variables of the legs from an airport."""
        return [variable for (origin, _), variable in self.arcs.items() if origin == code]

    def landing(self, code: str) -> list[int]:
        """The variables of the legs to an airport."""
        return [variable for (_, destination), variable in self.arcs.items() if destination == code]


class Flying:
    """Adds every aircraft's route and times to a model."""

    def __init__(self, model: Model, problem: Problem) -> None:
        self.model, self.problem, self._tables = model, problem, leg_tables(problem)
        self.slots: dict[LegId, LegSlot] = {}
        self.weighted_cost: Expression = []
        cost: Expression = []
        self.fleet = [a for a in problem.network.available if self._tables.of(a).flyable.any()]
        for aircraft in self.fleet:
            slots = [self._slot(aircraft, leg) for leg in range(1, problem.rules.max_legs + 1)]
            self.slots |= {(aircraft.name, leg): slot for leg, slot in enumerate(slots, start=1)}
            self._join(aircraft, slots)
            self._limit_visits(aircraft, slots)
            self._limit_range(aircraft, slots)
            self._limit_crew(aircraft, slots)
            for arc, variable in (pair for slot in slots for pair in slot.arcs.items()):
                price = leg_price(problem, aircraft, *arc)
                cost.append((variable, price.total()))
                self.weighted_cost.append((variable, price.total(problem.weight(aircraft.name))))
        if problem.rules.daily_budget is not None:
            model.require(cost, upper=problem.rules.daily_budget)

    def routes(self, values: Sequence[float]) -> dict[str, Route]:
        """The routes in a solution."""
        routes: dict[str, Route] = {}
        for (name, _), slot in self.slots.items():
            for (origin, destination), variable in slot.arcs.items():
                if values[variable] > 0.5:
                    routes[name] = (*routes.get(name, (origin,)), destination)
        return routes

    def staying_away(self) -> Expression:
        """An aim that is lower by one for each aircraft that flies home from a night away."""
        away = (a.name for a in self.fleet if self.problem.start(a).place != a.hub)
        return each((v for name in away for v in self.slots[name, 1].arcs.values()), -1)

    def separate(self) -> None:
        """Keep departures apart at each airport, and arrivals too, and take-offs on round times."""
        model, apart = self.model, self.problem.rules.separation_minutes
        step = self.problem.rules.time_step_minutes
        for slot in self.slots.values() if step > 1 else ():
            off_step = [
                (slot.departure, 1),
                (model.variable(0, self._tables.closes // step), -step),
            ]
            model.require(off_step, lower=0)
            model.require([*off_step, *each(slot.arcs.values(), step)], upper=step)
        for one, other in combinations(self.slots.values(), 2):
            for at, (first, second) in (
                (LegSlot.leaving, (one.departure, other.departure)),
                (LegSlot.landing, (one.arrival, other.arrival)),
            ):
                before, after = model.variable(), model.variable()
                model.require_if(before, [(second, 1), (first, -1)], apart)
                model.require_if(after, [(first, 1), (second, -1)], apart)
                for code in self.problem.network.airport:
                    both = each([*at(one, code), *at(other, code)])
                    model.require([*both, (before, -1), (after, -1)], upper=1)

    def _terms(
        self, aircraft: Aircraft, slot: LegSlot, column: str, factor: float = 1
    ) -> Expression:
        """What the leg in a slot has in a column of the leg table."""
        values, index = getattr(self._tables.of(aircraft), column), self._tables.index
        return [(v, factor * float(values[index[a], index[b]])) for (a, b), v in slot.arcs.items()]

    def _slot(self, aircraft: Aircraft, leg: int) -> LegSlot:
        problem, tables = self.problem, self._tables
        flyable, start = tables.of(aircraft).flyable, problem.start(aircraft)
        arcs = [
            (origin, destination)
            for origin, destination in permutations(problem.network.airport, 2)
            if flyable[tables.index[origin], tables.index[destination]]
            and (leg > 1 or origin == start.place)
            and (leg < problem.rules.max_legs or destination == aircraft.hub)
        ]
        pinned = problem.overrides.routes.get(aircraft.name)
        if pinned is not None:
            arcs = list(pairwise(pinned))[leg - 1 : leg]
        slot = LegSlot(
            {arc: self.model.variable(lower=pinned is not None) for arc in arcs},
            departure=self.model.variable(tables.opens, tables.closes, integer=False),
            arrival=self.model.variable(tables.opens, tables.closes, integer=False),
        )
        leaves = (slot.departure, 1)
        airborne = self._terms(aircraft, slot, "minutes")
        self.model.require([leaves, *airborne, (slot.arrival, -1)], 0, 0)
        self.model.require([leaves, *self._terms(aircraft, slot, "earliest", -1)], lower=0)
        if start.ready or start.notice_until:
            told = [(variable, -start.soonest(*arc)) for arc, variable in slot.arcs.items()]
            self.model.require([leaves, *told], lower=0)
        if_flown = [
            *self._terms(aircraft, slot, "latest", -1),
            *each(slot.arcs.values(), tables.closes),
        ]
        self.model.require([leaves, *if_flown], upper=tables.closes)
        self.model.require(each(slot.arcs.values()), upper=1)
        return slot

    def _join(self, aircraft: Aircraft, slots: list[LegSlot]) -> None:
        """An aircraft leaves from where it landed, after the turnaround, or stays for the night."""
        last = self.problem.network.last_stop(aircraft)
        for slot, following in pairwise(slots):
            for code in self.problem.network.airport:
                staying = [*each(slot.landing(code)), *each(following.leaving(code), -1)]
                self.model.require(staying, 0, 1 if code == last else 0)
            on_ground = [(v, -self.problem.turnaround(arc[0])) for arc, v in following.arcs.items()]
            self.model.require([(following.departure, 1), (slot.arrival, -1), *on_ground], lower=0)
            for (code, _), flown in following.arcs.items():
                if (longest := self.problem.network.airport[code].max_ground_minutes) is not None:
                    stay = [(slot.arrival, 1), (following.departure, -1)]
                    self.model.require_if(flown, stay, -longest)

    def _limit_visits(self, aircraft: Aircraft, slots: list[LegSlot]) -> None:
        rules, repeats = self.problem.rules, defaultdict(list)
        for code in self.problem.network.airport:
            most = rules.max_hub_passes + 1 if code == aircraft.hub else rules.max_landings
            self.model.require(each(v for slot in slots for v in slot.landing(code)), upper=most)
        for slot in slots:
            for arc, variable in slot.arcs.items():
                if aircraft.hub not in arc:
                    repeats[arc].append(variable)
        for variables in repeats.values():
            self.model.require(each(variables), upper=1)

    def _limit_crew(self, aircraft: Aircraft, slots: list[LegSlot]) -> None:
        start = start_state(self.problem, aircraft)
        block = [term for slot in slots for term in self._terms(aircraft, slot, "minutes")]
        self.model.require(block, upper=start.block_left)
        duty = [(slots[-1].arrival, 1), (slots[0].departure, -1)]
        self.model.require(duty, upper=start.longest_duty)

    def limit_payload(self, aircraft: Aircraft, loads: Mapping[LegId, Expression]) -> None:
        """Hold the kilograms on each of an aircraft's legs to what its fuel leaves."""
        weights, refuels = weights_of(aircraft), self._tables.refuels(aircraft)
        most_fuel = weights.kg_per_nm * self._tables.of(aircraft).reach_nm
        for_tomorrow = onward_kg(self.problem, aircraft, self.problem.network.last_stop(aircraft))
        onward: Expression = []
        for leg in range(self.problem.rules.max_legs, 0, -1):
            slot = self.slots[aircraft.name, leg]
            fuel = self.model.variable(0, most_fuel, integer=False)
            burnt = [(fuel, 1.0), *self._terms(aircraft, slot, "block_nm", -weights.kg_per_nm)]
            refuelled = [v for arc, v in slot.arcs.items() if refuels[self._tables.index[arc[1]]]]
            is_last = leg == len(self.problem.overrides.routes.get(aircraft.name, ())) - 1
            self.model.require(burnt, lower=for_tomorrow * is_last)
            self.model.require([*burnt, *onward, *each(refuelled, most_fuel)], lower=0)
            onward = [(fuel, -1)]
            if weights.most_kg < math.inf:
                self.model.require(loads[aircraft.name, leg], upper=weights.most_kg)
            if weights.lift_kg < math.inf:
                self.model.require([*loads[aircraft.name, leg], (fuel, 1)], upper=weights.lift_kg)

    def limit_strips(self, aircraft: Aircraft, loads: Mapping[LegId, Expression]) -> None:
        """Hold the kilograms to what the strips at the ends of a leg allow."""
        most, index = self._tables.of(aircraft).terms.strip_kg, self._tables.index
        for leg in range(1, self.problem.rules.max_legs + 1):
            load = [(variable, -kg) for variable, kg in loads[aircraft.name, leg]]
            for (origin, destination), flown in self.slots[aircraft.name, leg].arcs.items():
                if (limit := min(most[index[origin]], most[index[destination]])) < math.inf:
                    self.model.require_if(flown, load, -limit)

    def minutes(self, leg: LegId, origin: str, destination: str) -> int:
        """How long a leg takes."""
        table, index = self._tables.of(self.problem.network.aircraft[leg[0]]), self._tables.index
        return int(table.minutes[index[origin], index[destination]])

    def _limit_range(self, aircraft: Aircraft, slots: list[LegSlot]) -> None:
        reach_nm, refuels = self._tables.of(aircraft).reach_nm, self._tables.refuels(aircraft)
        used = start_state(self.problem, aircraft).fuel_used_nm
        before: Expression = each(slots[0].arcs.values(), -used) if used else []
        for slot in slots:
            since_fuel = self.model.variable(0, reach_nm, integer=False)
            flown = [(since_fuel, 1.0), *self._terms(aircraft, slot, "block_nm", -1)]
            refuelled = [v for arc, v in slot.arcs.items() if refuels[self._tables.index[arc[0]]]]
            self.model.require(flown, lower=0)
            self.model.require([*flown, *before, *each(refuelled, reach_nm)], lower=0)
            before = [(since_fuel, -1)]
