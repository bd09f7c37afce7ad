"""What a tasking officer has decided for a day, whatever the optimiser would prefer."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.options import Selection
from unhas_pipeline.domain.plan import Route


@dataclass(frozen=True)
class SeatPin:
    """A rule that at least so many passengers of a request fly all or part of the way on
    an aircraft.
    """

    request_id: str
    aircraft: str
    passengers: int
    flight: str = ""
    """The number of a flight that they must take. Planning looks up its aircraft and leg."""
    leg: int = 0
    """The aircraft's leg, counted from 1, or 0 for any leg."""


@dataclass(frozen=True)
class Overrides:
    """The officer's instructions for a day.

    The planner honours all of them or refuses, naming those that clash.
    """

    routes: Mapping[str, Route] = field(default_factory=dict)
    """Pinned routes by aircraft. An empty route keeps the aircraft where it is."""
    seats: tuple[SeatPin, ...] = ()
    must_fly: frozenset[str] = frozenset()
    """The ids of requests that may not be spilled."""
    transfer_airports: frozenset[str] | None = None
    """The only airports where passengers may transfer, or None for any."""
    selection: Selection | None = None
    """Replaces the selection rule for this day."""
    departures: Mapping[str, Mapping[int, int]] = field(default_factory=dict)
    """Fixed take-offs on pinned routes, by aircraft and leg from 1."""
    holds: Mapping[str, int] = field(default_factory=dict)
    """Take-offs by flight number, which planning turns into pinned routes and `departures`."""

    @property
    def name_flights(self) -> bool:
        """Whether any of them goes by a flight number."""
        return bool(self.holds) or any(pin.flight for pin in self.seats)

    @property
    def written(self) -> dict[str, str]:
        """The routes with their take-offs, as a file spells them."""
        spelt = {}
        for name, route in self.routes.items():
            times = self.departures.get(name, {})
            stops = (f"{c} {clock(times[n])}" if n in times else c for n, c in enumerate(route, 1))
            spelt[name] = " ".join(stops)
        return spelt

    def under(self, later: "Overrides") -> "Overrides":
        """Lay later overrides on top of these.

        The later ones win where both speak of the same thing.
        """
        placed = {pin.request_id for pin in later.seats}
        times = {name: at for name, at in self.departures.items() if name not in later.routes}
        return Overrides(
            {**self.routes, **later.routes},
            (*(pin for pin in self.seats if pin.request_id not in placed), *later.seats),
            self.must_fly | later.must_fly,
            self.transfer_airports if later.transfer_airports is None else later.transfer_airports,
            later.selection or self.selection,
            {**times, **later.departures},
            {**self.holds, **later.holds},
        )


@dataclass(frozen=True)
class Decision:
    """One override that was made at the desk. It gives way if it becomes impossible."""

    key: str
    """Its name in the register."""
    text: str
    """What it says, in the officer's words."""
    subject: str
    """The aircraft, the flight or the request that it binds."""
    overrides: Overrides
