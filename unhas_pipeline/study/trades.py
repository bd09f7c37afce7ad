"""Trading one large aircraft for several small ones, and back, which no single move can do."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import Fleet, Market, Move, aircraft_of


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
