"""What `lookahead` had in mind for the coming days. Tomorrow's search starts from it."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from operator import itemgetter

from unhas_pipeline.domain.plan import LegId, Plan, Route


@dataclass(frozen=True)
class IntendedParty:
    """Unnamed passengers with their legs."""

    origin: str
    destination: str
    due: date
    """The first day on which they could fly."""
    passengers: int
    legs: tuple[LegId, ...]


@dataclass(frozen=True)
class Intention:
    """A day's routes and seats. It promises nothing and is never published."""

    day: date
    routes: Mapping[str, Route]
    parties: tuple[IntendedParty, ...]

    def flown_by(self, heirs: Mapping[str, str]) -> "Intention":
        """Give the intention with other aircraft in place of its own, less the flights
        that find none.
        """
        routes = {heirs[name]: route for name, route in self.routes.items() if name in heirs}
        parties = tuple(
            replace(party, legs=tuple((heirs[name], leg) for name, leg in party.legs))
            for party in self.parties
            if all(name in heirs for name, _ in party.legs)
        )
        return Intention(self.day, routes, parties)

    def skipping(self, codes: Container[str]) -> "Intention":
        """Flying past some airports, and without those who would have got on or off there."""
        routes, kept = {}, set[LegId]()
        for name, route in self.routes.items():
            stops = [route[0]]
            for leg, code in enumerate(route[1:], 1):
                if code not in codes and code != stops[-1]:
                    stops.append(code)
                    kept.add((name, leg))
            routes[name] = tuple(stops)
        parties = []
        for party in self.parties:
            rides = [
                (name, [n for _, n in legs]) for name, legs in groupby(party.legs, itemgetter(0))
            ]
            ends = [self.routes[name][n] for name, legs in rides for n in (legs[0] - 1, legs[-1])]
            if not any(code in codes for code in ends):
                legs = tuple(
                    (name, sum((name, earlier) in kept for earlier in range(leg + 1)))
                    for name, leg in party.legs
                    if (name, leg) in kept
                )
                parties.append(replace(party, legs=legs))
        flown = {name: route for name, route in routes.items() if route[1:]}
        return Intention(self.day, flown, tuple(parties))


def intention_of(day: date, plan: Plan) -> Intention:
    """A plan as something for a search to start from."""
    parties = tuple(
        IntendedParty(hops[0][1], hops[-1][2], day, party.passengers, party.legs)
        for party in plan.parties
        if (hops := plan.hops(party))
    )
    return Intention(day, plan.routes, parties)
