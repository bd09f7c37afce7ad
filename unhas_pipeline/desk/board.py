"""The officer's decisions on a day's plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from unhas_pipeline.domain.clock import clock, minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight, Route
from unhas_pipeline.inputs.events.decisions import decision, text_of
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind, Thing


@dataclass(frozen=True)
class Board:
    """The decisions that an officer can make on a day's plan.

    Each method gives the edit for one. The planner judges whether it can be.
    """

    folder: DataFolder
    planned: PlannedDay

    def move(self, request: str, flight: str, passengers: str = "") -> Edit:
        """Put a booking, or some of it, on a flight."""
        seat: dict[str, object] = {"request": self._booked(request), "flight": flight}
        if passengers:
            if not passengers.isdecimal() or not int(passengers):
                raise UnhasError("Give the number of passengers, or leave it empty for all.")
            seat["passengers"] = int(passengers)
        return self._edit(f"Put {request} on {flight}", "seats", {request: [seat]})

    def hold(self, flight: str, time: str) -> Edit:
        """Let a flight leave at a time."""
        time = clock(minute_of(time))
        return self._edit(f"Set the take-off of {flight} to {time}", "departures", {flight: time})

    def hand_over(self, aircraft: str, to: str) -> Edit:
        """Give a route to another aircraft. If that has one too, they swap."""
        routes = {to: self._from_its_hub(to, aircraft), aircraft: self._from_its_hub(aircraft, to)}
        return self._route(f"Gave the route of {aircraft} to {to}", routes)

    def add_stop(self, aircraft: str, airport: str, after: str) -> Edit:
        """Land at one more airport, after the stop with a number from 0."""
        route, last = (
            self._route_of(aircraft) or (self._place_of(aircraft),),
            self._end_of(aircraft),
        )
        if airport not in self.planned.problem.network.airport:
            raise UnhasError("Choose the airport.")
        place = _position(after, route) + 1
        stops = (*route[:place], airport, *route[place:], last)
        return self._route(f"Added {airport} to the route of {aircraft}", {aircraft: stops})

    def end_at(self, aircraft: str, airport: str) -> Edit:
        """Spend the night at an airport. The stops after the last call there are left out."""
        route, network = (
            self._route_of(aircraft) or (self._place_of(aircraft),),
            self.planned.problem.network,
        )
        if airport not in network.night_places:
            raise UnhasError("Choose a hub or a night stop.")
        if airport == network.aircraft[aircraft].hub:
            stops = (*route, airport)
        elif calls := [number for number, code in enumerate(route) if number and code == airport]:
            stops = route[: calls[-1] + 1]
        else:
            is_home = route[-1] == network.aircraft[aircraft].hub and len(route) > 1
            is_loaded = any(f.passengers or f.cargo_kg for f in self._flights_of(aircraft)[-1:])
            stops = (*(route[:-1] if is_home and not is_loaded else route), airport)
        return self._route(f"Let {aircraft} spend the night at {airport}", {aircraft: stops})

    def drop_stop(self, aircraft: str, stop: str) -> Edit:
        """Leave out the stop with a number from 0."""
        route = self._route_of(aircraft)
        place = _position(stop, route)
        text = f"Dropped {route[place]} from the route of {aircraft}"
        return self._route(text, {aircraft: (*route[:place], *route[place + 1 :])})

    def cancel(self, flight: Flight, has_left: Callable[[str], bool]) -> Edit:
        """Leave out a flight's destination. For the flight home, leave out where it comes from."""
        route, legs = self._route_of(flight.aircraft), self._flights_of(flight.aircraft)
        stop = flight.leg - (flight.leg == len(legs) and route[-1] == self._end_of(flight.aircraft))
        if not stop or has_left(legs[stop - 1].number):
            raise UnhasError(f"{flight.aircraft} has to get home. If it cannot fly, ground it.")
        rest = (*route[:stop], *route[stop + 1 :])
        return self._route(f"Cancelled flight {flight.number}", {flight.aircraft: rest})

    def must_fly(self, request: str) -> Edit:
        """Decide that a booking is never left behind."""
        return self._edit(
            f"Marked {request} as must-fly", "must_fly", {self._booked(request): True}
        )

    def take(self, spilled: str) -> Edit:
        """Take one of the cheaper plans that leave people waiting."""
        if not spilled.isdecimal():
            raise UnhasError("There is no such plan.")
        return self._edit(
            f"Took the plan in which {spilled} wait", "select", {"": f"spill={spilled}"}
        )

    def take_offer(self, text: str) -> Edit:
        """Take one of the plan's offers."""
        for offer in self.planned.outcome.offers:
            if offer.text == text:
                return self._edit(f"Took the offer: {text}", "routes", offer.overrides.written)
        raise UnhasError("The day has another plan now, which does not have that offer.")

    def lift(self, key: str) -> Edit:
        """Take back one of the `decisions`."""
        if key not in self.decisions:
            raise UnhasError("That decision has been lifted already.")
        return Edit(self._day, f"Lifted: {self.decisions[key]}", {Thing(Kind.DECISION, key): None})

    @property
    def decisions(self) -> dict[str, str]:
        """Give the decisions that are in force, in words, by key."""
        stored = self.folder.register[Kind.DECISION].on(self._day)
        return {key: text_of(value) for key, value in stored.items()}

    @property
    def _day(self) -> date:
        return self.planned.problem.day

    def _edit(self, text: str, about: str, wanted: Mapping[str, Any]) -> Edit:
        return Edit(
            self._day, text, dict(decision(self._day, about, *each) for each in wanted.items())
        )

    def _booked(self, request: str) -> str:
        if request not in self.planned.problem.request:
            raise UnhasError("That booking is not in the day's plan.")
        return request

    def _route(self, text: str, routes: Mapping[str, Route]) -> Edit:
        plain = {name: [code for code, _ in groupby(route)] for name, route in routes.items()}
        spelt = {name: " ".join(stops) * (len(stops) > 1) for name, stops in plain.items()}
        return self._edit(text, "routes", spelt)

    def _route_of(self, aircraft: str) -> Route:
        if aircraft not in self.planned.problem.network.aircraft:
            raise UnhasError(f"{aircraft} is not in the fleet that day.")
        return self.planned.outcome.plan.routes.get(aircraft, ())

    def _flights_of(self, aircraft: str) -> list[Flight]:
        return [
            flight for flight in self.planned.outcome.plan.flights if flight.aircraft == aircraft
        ]

    def _place_of(self, aircraft: str) -> str:
        return self.planned.problem.start(self.planned.problem.network.aircraft[aircraft]).place

    def _end_of(self, aircraft: str) -> str:
        network = self.planned.problem.network
        return network.last_stop(network.aircraft[aircraft])

    def _from_its_hub(self, taker: str, giver: str) -> Route:
        """Give one aircraft's route as another would fly it, from where that other one is."""
        route, _ = self._route_of(giver), self._route_of(taker)
        network = self.planned.problem.network
        stays_away = self._end_of(giver) != network.aircraft[giver].hub
        last = self._end_of(giver) if stays_away else network.aircraft[taker].hub
        return (self._place_of(taker), *route, last) if route else ()


def _position(text: str, route: Route) -> int:
    if not text.isdecimal() or int(text) >= len(route):
        raise UnhasError("The route has no such stop.")
    return int(text)
