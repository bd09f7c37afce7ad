"""The spans of a day in which certain legs may not leave: outages, closures and other traffic."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.time_steps import round_down, round_up

Span = tuple[int, int]
"""Minutes, both ends included."""


class Blackout(NamedTuple):
    """A time in which legs are barred: those with its origin and destination, where it
    names one.
    """

    aircraft: frozenset[str]
    origin: str | None
    destination: str | None
    first: int
    last: int
    first_of_landing: bool = False
    last_of_landing: bool = False
    """Whether that end of the span is a time of landing and not of take-off."""


def blackouts(problem: Problem) -> Iterator[Blackout]:
    """Turn a day's timed groundings and closures into blackouts."""
    network, near = problem.network, problem.rules.separation_minutes - 1
    for outage in network.outages:
        aircraft = frozenset([outage.aircraft])
        yield Blackout(
            aircraft, None, None, outage.begins + 1, outage.ends - 1, first_of_landing=True
        )
    for shutdown in network.shutdowns:
        barred = frozenset(plane.name for plane in network.fleet if shutdown.bars(plane))
        code, span = shutdown.airport, (shutdown.begins, shutdown.ends - 1)
        yield Blackout(barred, code, None, *span)
        yield Blackout(barred, None, code, *span, first_of_landing=True, last_of_landing=True)
    everyone = frozenset(network.aircraft)
    for flight in problem.traffic if near >= 0 else ():
        leaves, lands = flight.departure, flight.arrival
        yield Blackout(everyone, flight.origin, None, leaves - near, leaves + near)
        yield Blackout(
            everyone,
            None,
            flight.destination,
            lands - near,
            lands + near,
            first_of_landing=True,
            last_of_landing=True,
        )


def barred_take_offs(
    problem: Problem, aircraft: str, origin: str, destination: str, minutes: int
) -> tuple[Span, ...]:
    """When a leg may not leave, from just after one time step to just before another."""
    step = problem.rules.time_step_minutes
    spans = (
        (each.first - minutes * each.first_of_landing, each.last - minutes * each.last_of_landing)
        for each in blackouts(problem)
        if aircraft in each.aircraft
        and each.origin in (None, origin)
        and each.destination in (None, destination)
    )
    return tuple((round_down(a - 1, step) + 1, round_up(b + 1, step) - 1) for a, b in spans)


def first_clear(spans: Sequence[Span], minute: int) -> int:
    """The first minute from this one on that is in no span."""
    for first, last in sorted(spans):
        minute = last + 1 if first <= minute <= last else minute
    return minute


def last_clear(spans: Sequence[Span], minute: int) -> int:
    """The last minute up to this one that is in no span."""
    return -first_clear([(-last, -first) for first, last in spans], -minute)
