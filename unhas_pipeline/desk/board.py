"""The officer's decisions on a day's plan, as edits of the desk's overrides."""

import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Generic, NamedTuple, TypeVar

import tomlkit

from unhas_pipeline.desk.journal import Edit
from unhas_pipeline.desk.office import Office
from unhas_pipeline.domain.errors import OverridesError, UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.inputs.desk_files import OVERRIDES

Result = TypeVar("Result")


class Attempt(NamedTuple, Generic[Result]):
    """One that has worked."""

    result: Result
    edit: Edit
    """What must be stored with it."""
    lapsed: Sequence[str]
    """The decisions that had to go."""


class _Decision(NamedTuple):
    key: str
    item: object
    text: str
    subject: str
    """The aircraft or the request that it binds."""


@dataclass(frozen=True)
class Board:
    """Each method gives the edit that does what it says. The planner judges whether it can be."""

    office: Office
    planned: PlannedDay

    def move(self, request: str, flight: str, passengers: str = "") -> Edit:
        """Put a booking, or some of it, on a flight."""
        seat: dict[str, object] = {"request": request, "flight": flight}
        if passengers:
            seat["passengers"] = int(passengers) if passengers.isdecimal() else passengers
        others = [each for each in self._values.get("seats", ()) if each["request"] != request]
        return self._edit(f"Put {request} on {flight}", seats=[*others, seat])

    def hold(self, flight: str, time: str) -> Edit:
        """Let a flight leave at a time."""
        departures = self._values.get("departures", {}) | {flight: time}
        return self._edit(f"Held {flight} to {time}", departures=departures)

    def hand_over(self, aircraft: str, to: str) -> Edit:
        """Give a route to another aircraft. If that has one too, they swap."""
        routes = {to: self._from_its_hub(to, aircraft), aircraft: self._from_its_hub(aircraft, to)}
        return self._route(f"Gave the route of {aircraft} to {to}", routes)

    def add_stop(self, aircraft: str, airport: str, after: str) -> Edit:
        """Land at one more airport, after the stop with a number from 0."""
        route, hub = self._route_of(aircraft), self.planned.problem.network.aircraft[aircraft].hub
        place = _position(after, route or (hub,)) + 1
        stops = (*(route or (hub,))[:place], airport, *route[place:], hub)
        return self._route(f"Added {airport} to the route of {aircraft}", {aircraft: stops})

    def drop_stop(self, aircraft: str, stop: str) -> Edit:
        """Leave out the stop with a number from 0."""
        route = self._route_of(aircraft)
        place = _position(stop, route)
        text = f"Dropped {route[place]} from the route of {aircraft}"
        return self._route(text, {aircraft: (*route[:place], *route[place + 1 :])})

    def must_fly(self, request: str) -> Edit:
        """Never leave a booking."""
        named = sorted({*self._values.get("must_fly", ()), request})
        return self._edit(f"Marked {request} as must-fly", must_fly=named)

    def take(self, spilled: str) -> Edit:
        """Take another point of the front."""
        return self._edit(f"Took the plan in which {spilled} wait", select=f"spill={spilled}")

    def lift(self, decision: str) -> Edit:
        """Take back one of the `decisions`."""
        if decision not in self.decisions:
            raise UnhasError("That decision has been lifted already.")
        return self._without(f"Lifted: {decision}", [decision])

    def giving_way(
        self, text: str, attempt: Callable[[Edit], Result], lifted: Sequence[str] = ()
    ) -> Attempt[Result]:
        """Plan after an event, or without some decisions. Those that cannot be kept go too."""
        lapsed: list[str] = []
        while True:
            said = f"{text}, and lifted: {'; '.join(lapsed)}" if lapsed else text
            edit = self._without(said, gone := [*lifted, *lapsed])
            try:
                return Attempt(attempt(edit), edit, lapsed)
            except OverridesError as error:
                at_fault = (each.text for each in self._all() if each.subject in error.subjects)
                if not (more := [each for each in at_fault if each not in gone]):
                    raise
                lapsed += more

    @property
    def decisions(self) -> list[str]:
        """Those in force, in words."""
        return [each.text for each in self._all()]

    def _all(self) -> Iterator[_Decision]:
        values = self._values
        flown_by = {flight.number: flight.aircraft for flight in self.planned.outcome.plan.flights}
        for name, route in values.get("routes", {}).items():
            text = f"{name} flies {route}" if route else f"{name} stays at its hub"
            yield _Decision("routes", name, text, name)
        for flight, time in values.get("departures", {}).items():
            text = f"{flight} leaves at {time}"
            yield _Decision("departures", flight, text, flown_by.get(flight, ""))
        for seat in values.get("seats", ()):
            text = f"{seat['request']} is on {seat.get('flight', seat.get('aircraft'))}"
            yield _Decision("seats", seat, text, seat["request"])
        for request in values.get("must_fly", ()):
            yield _Decision("must_fly", request, f"{request} must fly", request)
        if rule := values.get("select"):
            text = f"The plan is the one in which {rule.partition('=')[2]} wait"
            yield _Decision("select", rule, text, "")

    def _without(self, text: str, decisions: Sequence[str]) -> Edit:
        if not decisions:
            return Edit(self.planned.problem.day, text, {})
        values = self._values
        for key, item, *_ in (each for each in self._all() if each.text in decisions):
            if isinstance(values[key], dict):
                del values[key][item]
            elif isinstance(values[key], list):
                values[key].remove(item)
            else:
                values[key] = ""
        return self._edit(text, **values)

    @property
    def _name(self) -> str:
        return f"{self.planned.problem.day}/{OVERRIDES}"

    @property
    def _values(self) -> dict[str, Any]:
        try:
            return tomllib.loads(self.office.journal.read(self._name) or "")
        except tomllib.TOMLDecodeError as error:
            raise UnhasError(f"desk/{self._name} cannot be read: {error}") from None

    def _edit(self, text: str, **changes: object) -> Edit:
        values = {key: value for key, value in (self._values | changes).items() if value}
        content = tomlkit.dumps(values) or None
        return self.office.journal.edit(self.planned.problem.day, text, {self._name: content})

    def _route(self, text: str, routes: Mapping[str, Route]) -> Edit:
        plain = {name: [code for code, _ in groupby(route)] for name, route in routes.items()}
        spelt = {name: " ".join(stops) * (len(stops) > 1) for name, stops in plain.items()}
        return self._edit(text, routes=self._values.get("routes", {}) | spelt)

    def _route_of(self, aircraft: str) -> Route:
        if aircraft not in self.planned.problem.network.aircraft:
            raise UnhasError(f"{aircraft} is not in the fleet that day.")
        return self.planned.outcome.plan.routes.get(aircraft, ())

    def _from_its_hub(self, taker: str, giver: str) -> Route:
        """One aircraft's route as another would fly it, from where that one is."""
        route, _ = self._route_of(giver), self._route_of(taker)
        plane = self.planned.problem.network.aircraft[taker]
        return (self.planned.problem.start(plane).place, *route, plane.hub) if route else ()


def _position(text: str, route: Route) -> int:
    if not text.isdecimal() or int(text) >= len(route):
        raise UnhasError("The route has no such stop.")
    return int(text)
