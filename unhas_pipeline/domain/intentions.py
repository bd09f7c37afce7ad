"""What `lookahead` had in mind for the coming days. Tomorrow's search starts from it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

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
        """With other aircraft in the place of its own, and without the flights that find none."""
        routes = {heirs[name]: route for name, route in self.routes.items() if name in heirs}
        parties = tuple(
            replace(party, legs=tuple((heirs[name], leg) for name, leg in party.legs))
            for party in self.parties
            if all(name in heirs for name, _ in party.legs)
        )
        return Intention(self.day, routes, parties)


def intention_of(day: date, plan: Plan) -> Intention:
    """A plan as something for a search to start from."""
    parties = tuple(
        IntendedParty(hops[0][1], hops[-1][2], day, party.passengers, party.legs)
        for party in plan.parties
        if (hops := plan.hops(party))
    )
    return Intention(day, plan.routes, parties)
