"""The single changes that are worth trying on one weekday of a schedule."""

from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from unhas_pipeline.domain.prices import route_price
from unhas_pipeline.domain.weekly import Rotation
from unhas_pipeline.study.fleets import airframe
from unhas_pipeline.study.scenarios import FlightLoad, PlayedDay
from unhas_pipeline.study.weekly.week import DayFlights, DesignWeek

_FINDING_ROOM = 0.4
"""The share of a dropped flight's passengers who are guessed to find room on others."""


class Revision(NamedTuple):
    """A weekday's rotations after a change."""

    text: str
    flights: DayFlights
    hope: float = 0.0
    """What it is guessed to gain on a day."""


def additions(day: DayFlights, fuller: DayFlights, hope: float) -> Iterator[Revision]:
    """Give each rotation or stop that a plan for more passengers has added."""
    known = {each.flight: each for each in day}
    for new in fuller:
        if (old := known.get(new.flight)) is None:
            yield Revision(
                f"Add {new.flight} with {new.aircraft}: {new.written}", (*day, new), hope
            )
        elif stops := [code for code in new.route if code not in old.route]:
            text = f"Let {new.flight} also stop at {' and '.join(stops)}"
            yield Revision(text, tuple(new if each is old else each for each in day), hope)


def revisions(
    design: DesignWeek, weekday: int, day: DayFlights, played: Sequence[PlayedDay], price: float
) -> Iterator[Revision]:
    """Dropping a rotation, or naming another aircraft. `price` is that of a passenger left."""
    for rotation in (each for each in day if not design.is_tied(each)):
        loads = [each.loads.get(rotation.flight, FlightLoad()) for each in played]
        others = tuple(each for each in day if each is not rotation)
        cost, passengers = fmean(e.cost for e in loads), fmean(e.passengers for e in loads)
        hope = cost - price * passengers * (1 - _FINDING_ROOM)
        if cost or rotation.aircraft not in design.fleet:
            yield Revision(f"Drop {rotation.flight}", others, hope)
        for new, hope in _other_aircraft(design, weekday, rotation, day, loads, price):
            times = "" if new.calls == rotation.calls else f", as {new.written}"
            text = f"Fly {new.flight} with {new.aircraft} in place of {rotation.aircraft}{times}"
            yield Revision(text, (*others, new), hope)


def _other_aircraft(
    design: DesignWeek,
    weekday: int,
    rotation: Rotation,
    day: DayFlights,
    loads: Sequence[FlightLoad],
    price: float,
) -> Iterator[tuple[Rotation, float]]:
    """The cheapest idle one of each kind that can fly it."""
    problem, own = design.days[weekday], design.fleet.get(rotation.aircraft)
    busy = {each.aircraft for each in day}
    idle = (a for a in design.fleet.values() if a.name not in busy and a.hub == rotation.route[0])
    kinds = {airframe(a): a for a in sorted(idle, key=lambda a: -a.hourly_rate)}
    for aircraft in kinds.values() if own else ():
        if own and (new := design.retimed(weekday, rotation, aircraft)):
            costs = [route_price(problem, a, rotation.route).total() for a in (own, aircraft)]
            more = aircraft.seats - own.seats
            gained = fmean(
                min(each.left, more) if more > 0 else min(aircraft.seats - each.most_aboard, 0)
                for each in loads
            )
            saved = fmean(each.cost for each in loads) * (1 - costs[1] / (costs[0] or 1))
            yield new, saved + price * gained
