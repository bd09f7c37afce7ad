"""The fleets that can be leased, and the moves that lead from one to another."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, product
from typing import NamedTuple

from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.study.brief import Brief


class Placed(NamedTuple):
    """An aircraft at a hub."""

    name: str
    hub: str


Fleet = tuple[Placed, ...]
"""The aircraft of a fleet with their hubs, in order of name."""


class Slot(NamedTuple):
    """A place in a fleet for an aircraft of some kind."""

    kind: int
    hub: str


class Move(NamedTuple):
    """A change to a fleet.

    If it removes and adds the same kind, an aircraft goes to another hub.
    """

    drop: Slot | None = None
    add: Slot | None = None


def aircraft_of(brief: Brief, fleet: Fleet) -> tuple[Aircraft, ...]:
    """A fleet's aircraft at their hubs."""
    return tuple(replace(brief.aircraft[name], hub=hub) for name, hub in fleet)


def present_fleet(brief: Brief) -> Fleet:
    """The fleet as it is."""
    return tuple(sorted(Placed(lease.aircraft.name, lease.aircraft.hub) for lease in brief.present))


def guarantees(brief: Brief, fleet: Fleet) -> float:
    """The least that a month with it can cost."""
    return sum(monthly_bill(brief.aircraft[name], 0) for name, _ in fleet)


def airframe(aircraft: Aircraft) -> Aircraft:
    """Strip an aircraft of its name, hub and prices.

    It then equals all that can fly the same routes.
    """
    unpriced = replace(aircraft, cost_per_nm=0.0, extra_hour_rate=None, fuel_cost_per_hour=0.0)
    return replace(unpriced, name="", hub="", mgh_hours=None)


class Market:
    """Sorts the aircraft into kinds, within which the cheaper is never the worse.

    So a fleet is settled by how many of each kind it has at each hub.
    """

    def __init__(self, brief: Brief) -> None:
        self._brief = brief
        self._hubs = [hub for hub, _ in Counter(p.hub for p in present_fleet(brief)).most_common()]
        self._offered = {lease.aircraft.name for lease in brief.offers}
        self.kinds: list[list[Aircraft]] = []
        for aircraft in sorted(brief.aircraft.values(), key=self._rank):
            if kind := next((k for k in self.kinds if self._outdoes(k[-1], aircraft)), None):
                kind.append(aircraft)
            else:
                self.kinds.append([aircraft])
        self._kind = {a.name: number for number, kind in enumerate(self.kinds) for a in kind}

    def hubs_for(self, aircraft: Aircraft) -> list[str]:
        """List an aircraft's own hub and then the present ones, where their runways are
        long enough.
        """
        airport = self._brief.days[0].network.airport
        hubs = dict.fromkeys(filter(None, (aircraft.hub, *self._hubs)))
        return [hub for hub in hubs if airport[hub].runway_m >= aircraft.runway_m]

    def spare(self, fleet: Fleet) -> list[Placed]:
        """The aircraft that a fleet does without, each at its first hub."""
        leased = {placed.name for placed in fleet}
        others = (a for name, a in self._brief.aircraft.items() if name not in leased)
        return [Placed(a.name, hubs[0]) for a in others if (hubs := self.hubs_for(a))]

    def slot(self, name: str, hub: str) -> Slot:
        """The place that an aircraft would fill at a hub."""
        return Slot(self._kind[name], hub)

    def slots(self, fleet: Fleet) -> Counter[Slot]:
        """How many of each kind it has at each hub."""
        return Counter(self.slot(*placed) for placed in fleet)

    def neighbours(self, fleet: Fleet) -> Iterator[tuple[Move, Fleet]]:
        """Every drop, change of hub, addition and replacement, in that order."""
        drops = sorted(self.slots(fleet))
        adds = [Slot(n, hub) for n, kind in enumerate(self.kinds) for hub in self.hubs_for(kind[0])]
        pairs = [(drop, add) for drop, add in product(drops, adds) if drop != add]
        for move in (
            *(Move(drop=slot) for slot in drops),
            *(Move(drop, add) for drop, add in pairs if drop.kind == add.kind),
            *(Move(add=slot) for slot in adds),
            *(Move(drop, add) for drop, add in pairs if drop.kind != add.kind),
        ):
            if other := self.after(fleet, [move]):
                yield move, other

    def after(self, fleet: Fleet, moves: Iterable[Move]) -> Fleet | None:
        """The cheapest aircraft for what the moves leave, or None for none or too many."""
        slots = self.slots(fleet)
        for move in moves:
            slots.subtract([move.drop] if move.drop else [])
            slots.update([move.add] if move.add else [])
        placed: list[Placed] = []
        for number, of_kind in groupby(sorted(slots.elements()), key=lambda slot: slot.kind):
            hubs = [slot.hub for slot in of_kind]
            if len(hubs) > len(self.kinds[number]):
                return None
            placed += self._fill(self.kinds[number], hubs)
        return tuple(sorted(placed)) or None

    def _fill(self, kind: list[Aircraft], hubs: list[str]) -> Iterator[Placed]:
        """The cheapest of a kind for these hubs, with as many as can be staying where they are."""
        left, movers = list(hubs), list[str]()
        for _, alike in groupby(kind, key=lambda aircraft: self._rank(aircraft)[:-1]):
            away = []
            for aircraft in alike:
                if aircraft.hub in left and len(left) > len(movers):
                    left.remove(aircraft.hub)
                    yield Placed(aircraft.name, aircraft.hub)
                else:
                    away.append(aircraft.name)
            movers += away[: len(left) - len(movers)]
        yield from map(Placed, movers, left)

    def _rank(self, aircraft: Aircraft) -> tuple[float, float, float, bool, str]:
        """Give a key to sort by.

        At the same prices, an aircraft that is there comes before an offer.
        """
        return (*_prices(aircraft), aircraft.name in self._offered, aircraft.name)

    def _outdoes(self, cheaper: Aircraft, other: Aircraft) -> bool:
        leases = self._brief.lease[cheaper.name], self._brief.lease[other.name]
        return (
            (airframe(cheaper), cheaper.mgh_hours) == (airframe(other), other.mgh_hours)
            and len({(lease.check_every_hours, lease.check_days) for lease in leases}) == 1
            and set(self.hubs_for(cheaper)) == set(self.hubs_for(other))
            and all(a <= b for a, b in zip(_prices(cheaper), _prices(other), strict=True))
        )


def _prices(aircraft: Aircraft) -> tuple[float, float, float]:
    return aircraft.hourly_rate, aircraft.extra_rate, aircraft.fuel_cost_per_hour


def trades(brief: Brief, market: Market, fleet: Fleet) -> Iterator[Fleet]:
    """Fleets with about as many seats at each hub as this one."""
    ours, spare = aircraft_of(brief, fleet), aircraft_of(brief, tuple(market.spare(fleet)))
    for hub in dict.fromkeys(aircraft.hub for aircraft in ours):
        there = [aircraft for aircraft in ours if aircraft.hub == hub]
        free = [aircraft for aircraft in spare if hub in market.hubs_for(aircraft)]
        # Those that need the least runway go last, as they may be the only ones to reach a strip.
        there.sort(key=lambda aircraft: (-aircraft.runway_m, -_seat_price(aircraft)))
        free.sort(key=_seat_price)
        deals = [(small, [large]) for large in free for small in _matching(large, there)]
        deals += [([large], small) for large in there for small in _matching(large, free)]
        for given, taken in deals:
            moves = [Move(drop=market.slot(aircraft.name, hub)) for aircraft in given]
            moves += [Move(add=market.slot(aircraft.name, hub)) for aircraft in taken]
            if other := market.after(fleet, moves):
                yield other


def _seat_price(aircraft: Aircraft) -> float:
    return monthly_bill(aircraft, 0) / aircraft.seats


def _matching(large: Aircraft, others: Sequence[Aircraft]) -> list[list[Aircraft]]:
    """The first few of the smaller ones: with just no more seats than it, and with just more."""
    smaller = [aircraft for aircraft in others if aircraft.seats < large.seats]
    count = sum(seats <= large.seats for seats in accumulate(a.seats for a in smaller))
    return [smaller[:size] for size in (count, count + 1) if 1 < size <= len(smaller)]
