"""The exact model's passengers: a flow for each group over the legs that may be flown."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.solver.day.airports import transfer_airports
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.trips import Trip
from unhas_pipeline.solver.exact.flying import Expression, Flying, LegSlot
from unhas_pipeline.solver.milp.model import each


class _State(NamedTuple):
    """Passengers on a leg, with all that matters of their journey so far."""

    leg: LegId
    transfers: int
    pin_kept: bool
    first: LegId | None
    """The journey's first leg, where its length is limited."""


class Travelling:
    """Adds passengers to the aircraft's model. Every connection holds in time."""

    def __init__(self, flying: Flying, groups: Sequence[Group], limit_journeys: bool) -> None:
        self._flying, self._model, self._problem = flying, flying.model, flying.problem
        self._on_arc: dict[int, list[int]] = defaultdict(list)
        self._weights: dict[LegId, Expression] = defaultdict(list)
        self._limit_journeys = limit_journeys
        self._connections: dict[tuple[LegId, LegId], int] = {}
        self.service: Expression = []
        """The price of the passengers' time and transfers, if nothing keeps them waiting."""
        self.waiting = [self._add_group(group) for group in groups]
        for (name, _), slot in flying.slots.items():
            seats = self._problem.network.aircraft[name].seats
            for flown in slot.arcs.values():
                self._model.require([*each(self._on_arc[flown]), (flown, -seats)], upper=0)
        for aircraft in flying.fleet:
            flying.limit_strips(aircraft, self._weights)
            if self._problem.rules.in_the_field:
                flying.limit_payload(aircraft, self._weights)

    def _charge(self, flow: int, trip: Trip, minutes: int, transfers: int = 0) -> None:
        rules = self._problem.rules
        price = rules.hour_price * minutes / 60 + rules.transfer_price * transfers
        self.service.append((flow, price * self._problem.money_weight * (not trip.is_cargo)))

    def _add_group(self, group: Group) -> int:
        """Add a group's flow, and return the variable of those who wait."""
        model, trip = self._model, group.trip
        longest = trip.longest_minutes(self._problem)
        limited = self._limit_journeys and longest < MINUTES_PER_DAY
        firsts: list[LegId | None] = [*self._flying.slots] if limited else [None]
        states = [
            _State(leg, transfers, pin_kept, first)
            for leg in self._flying.slots
            for transfers in range(self._problem.rules.max_transfers + 1)
            for pin_kept in (True, False)
            if (pin_kept == (trip.aircraft in (None, leg[0]))) or (pin_kept and transfers)
            for first in firsts
            if first is None or transfers or (first[0] == leg[0] and first <= leg)
        ]
        landed: dict[tuple[_State, str], Expression] = defaultdict(list)
        boarded: dict[tuple[_State, str], Expression] = defaultdict(list)
        starters = []
        for state in states:
            slot = self._flying.slots[state.leg]
            for (origin, destination), flown in slot.arcs.items():
                starts, ends = origin == trip.origin, destination == trip.destination
                if origin == trip.destination or destination == trip.origin:
                    continue
                if (starts and state.transfers) or (ends and not state.pin_kept):
                    continue
                if state.first and starts != (state.first == state.leg):
                    continue
                flow = model.variable(0, group.passengers)
                model.require([(flow, 1), (flown, -group.passengers)], upper=0)
                self._on_arc[flown] += [] if trip.is_cargo else [flow]
                self._weights[state.leg].append((flow, trip.each_kg(self._problem)))
                self._charge(flow, trip, self._flying.minutes(state.leg, origin, destination))
                if state.first and ends:
                    span = [(self._flying.slots[state.first].departure, 1), (slot.arrival, -1)]
                    model.require_if(self._in_use(flow), span, -longest)
                self._keep_windows(flow, slot, trip, starts, ends)
                if starts:
                    starters.append(flow)
                else:
                    boarded[state, origin].append((flow, 1))
                if not ends:
                    landed[state, destination].append((flow, 1))
        self._pass_on(group, landed, boarded)
        waiting = model.variable(0, group.passengers)
        direct = (
            self._flying.minutes(leg, trip.origin, trip.destination) for leg in self._flying.slots
        )
        self._charge(waiting, trip, min(direct, default=0))
        model.require(each([*starters, waiting]), group.passengers, group.passengers)
        return waiting

    def _pass_on(
        self,
        group: Group,
        landed: dict[tuple[_State, str], Expression],
        boarded: dict[tuple[_State, str], Expression],
    ) -> None:
        """Whoever lands on the way stays on board or transfers."""
        allowed = transfer_airports(self._problem)
        for (state, airport), leaving in landed.items():
            for (onward, at), joining in boarded.items():
                name, leg = onward.leg
                stays = state.leg == (name, leg - 1)
                expected = _State(
                    onward.leg,
                    state.transfers + (not stays),
                    state.pin_kept or name == group.trip.aircraft,
                    state.first,
                )
                in_the_past = name == state.leg[0] and leg <= state.leg[1]
                may_transfer = airport in allowed
                if (
                    (at, onward) == (airport, expected)
                    and not in_the_past
                    and (stays or may_transfer)
                ):
                    flow = self._model.variable(0, group.passengers)
                    leaving.append((flow, -1))
                    joining.append((flow, -1))
                    wait = (
                        self._problem.turnaround(at)
                        if stays
                        else self._problem.rules.transfer_minutes
                    )
                    self._charge(flow, group.trip, wait, int(not stays))
                    if not stays:
                        held = self._connection(state.leg, onward.leg)
                        self._model.require([(flow, 1), (held, -group.passengers)], upper=0)
        for balance in (*landed.values(), *boarded.values()):
            self._model.require(balance, 0, 0)

    def _connection(self, feeder: LegId, onward: LegId) -> int:
        if (feeder, onward) not in self._connections:
            slots = self._flying.slots
            held = self._connections[feeder, onward] = self._model.variable()
            gap = [(slots[onward].departure, 1), (slots[feeder].arrival, -1)]
            self._model.require_if(held, gap, self._problem.rules.transfer_minutes)
        return self._connections[feeder, onward]

    def _in_use(self, flow: int) -> int:
        """A binary variable that is on if a flow has anybody."""
        used = self._model.variable()
        self._model.require([(flow, 1), (used, -self._model.upper[flow])], upper=0)
        return used

    def _keep_windows(self, flow: int, slot: LegSlot, trip: Trip, starts: bool, ends: bool) -> None:
        if trip.has_windows and (starts or ends):
            used = self._in_use(flow)
            for applies, clock, window in (
                (starts, slot.departure, trip.take_off),
                (ends, slot.arrival, trip.landing),
            ):
                if applies:
                    self._model.require_if(used, [(clock, 1)], window.earliest)
                    self._model.require_if(used, [(clock, -1)], -window.latest)
