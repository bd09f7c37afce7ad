"""Outages and closures that cover part of a day."""

from collections.abc import Iterator
from typing import NamedTuple

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem


class Clash(NamedTuple):
    """What a flight runs into, and how many minutes later it would be clear of that."""

    what: str
    delay: int


def clashes(
    problem: Problem, aircraft: Aircraft, take_off: tuple[str, int], landing: tuple[str, int]
) -> Iterator[Clash]:
    """The downtimes that a flight from one airport and minute to another runs into."""
    for outage in problem.network.outages:
        overlaps = take_off[1] < outage.ends and outage.begins < landing[1]
        if outage.aircraft == aircraft.name and overlaps:
            span = f"{clock(outage.begins)}-{clock(outage.ends)}"
            yield Clash(f"its grounding of {span}", outage.ends - take_off[1])
    for shutdown in problem.network.shutdowns:
        for code, minute in (take_off, landing) if shutdown.bars(aircraft) else ():
            if code == shutdown.airport and shutdown.begins <= minute < shutdown.ends:
                span = f"{clock(shutdown.begins)}-{clock(shutdown.ends)}"
                yield Clash(f"the closure of {code} at {span}", shutdown.ends - minute)
