"""Finding sets of airports that a fractional solution leaves with too few seats, once rounded."""

import math
from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.solver.bound.fleet import Fleet
from unhas_pipeline.solver.bound.rows import Routes, Rows
from unhas_pipeline.solver.tabu.kernel.jit import compiled, entry_point

_CUTS_PER_ROUND = 30
_LEAST_VIOLATION = 0.02
_FLIPS = 6


class _Needs(NamedTuple):
    demand: Any
    """Passengers by origin and destination."""
    roundings: Any
    """By passengers, size and rounding: weights on the legs that must add up to at least 1."""
    scales: Any
    """By passengers and rounding: one over the length of the weights."""


class _Solution(NamedTuple):
    stops: Any
    sizes: Any
    usage: Any
    airports: Any
    """The airports with flights or passengers. No other is worth moving."""
    callers: Any
    """By airport: the routes that call at it, and then -1."""


class _Tally(NamedTuple):
    """The set at hand."""

    inside: Any
    exits: Any
    """By route."""
    flown: Any
    """By size and number of exits: how much of such routes is flown."""
    passengers: Any
    """The passengers who leave the set, and those who enter it."""
    supplied: Any
    moved: Any


class Separator:
    """Climbs from given sets to the worst served nearby, an airport at a time."""

    def __init__(self, fleet: Fleet, demand: Any) -> None:
        """`demand` is passengers by origin and destination."""
        self._fleet, self._wanted = fleet, (demand + demand.T).any(axis=0)
        roundings = _roundings(fleet.seats, int(demand.sum()))
        self._needs = _Needs(demand, roundings, 1 / np.linalg.norm(roundings, axis=1))

    def broken(self, routes: Routes, usage: Any, starts: Any) -> Rows:
        """The cuts that a solution breaks most, near each airport and each of the given sets."""
        fleet, count = self._fleet, len(usage)
        calls = np.zeros((fleet.airports, count + 1), bool)
        calls[routes.stops, np.arange(count)[:, None]] = True
        callers = -np.sort(np.where(calls, -np.arange(count + 1), 1), axis=1)
        airports = np.flatnonzero(calls.any(axis=1) | self._wanted)
        solution = _Solution(routes.stops, fleet.size[routes.aircraft], usage, airports, callers)
        sets = np.vstack([np.eye(fleet.airports, dtype=bool)[self._wanted], starts])
        tally = _Tally(
            inside=np.zeros(fleet.airports, bool),
            exits=np.zeros(count, int),
            flown=np.zeros((len(fleet.seats), routes.stops.shape[1] // 2 + 1)),
            passengers=np.zeros(2, int),
            supplied=np.zeros(self._needs.scales.shape[1]),
            moved=np.zeros(fleet.airports, bool),
        )
        worst, weights = np.zeros(len(sets)), np.zeros((len(sets), len(fleet.seats)))
        _climb(self._needs, solution, tally, sets, worst, weights, fleet.stop)
        order = np.argsort(-worst, kind="stable")[: (worst > _LEAST_VIOLATION).sum()]
        rows = order[_distinct(sets[order][:, self._wanted])]
        rows = rows[: max(_CUTS_PER_ROUND, self._wanted.sum())]
        return Rows(sets[rows], weights[rows], np.ones(len(rows)), np.zeros(len(rows), bool))


def _distinct(sets: Any) -> list[int]:
    """The first set of each way to part the airports in two."""
    first: dict[bytes, int] = {}
    for row, members in enumerate(sets ^ sets[:, :1]):
        first.setdefault(members.tobytes(), row)
    return list(first.values())


@entry_point
def _climb(
    needs: _Needs,
    solution: _Solution,
    tally: _Tally,
    sets: Any,
    worst: Any,
    weights: Any,
    stop: Any,
) -> None:
    """Replace each set by the most violated on its climb, with that violation and its weights."""
    for route in range(len(solution.usage)):
        tally.flown[solution.sizes[route], 0] += solution.usage[route]
    for row in range(len(sets)):
        for airport in range(len(tally.inside)):
            tally.moved[airport] = False
            if tally.inside[airport] != sets[row, airport]:
                _move(needs, solution, tally, airport)
        for flips in range(_FLIPS + 1):
            violation, rounding = _violation(needs, tally)
            if violation > worst[row] + 1e-9:
                worst[row], passengers = violation, max(tally.passengers[0], tally.passengers[1])
                for airport in range(len(tally.inside)):
                    sets[row, airport] = tally.inside[airport]
                for size in range(weights.shape[1]):
                    weights[row, size] = needs.roundings[passengers, size, rounding]
            # With nothing flown yet, single airports are the best start.
            done = flips == _FLIPS or stop[0] or not len(solution.usage)
            if done or not _move_best(needs, solution, tally):
                break


@compiled
def _move_best(needs: _Needs, solution: _Solution, tally: _Tally) -> bool:
    """Move the airport, of those not yet moved, that leaves the set worst served."""
    chosen, worst = -1, -math.inf
    for airport in solution.airports:
        if not tally.moved[airport]:
            _move(needs, solution, tally, airport)
            violation, _ = _violation(needs, tally)
            _move(needs, solution, tally, airport)
            if violation > worst:
                chosen, worst = airport, violation
    if chosen >= 0:
        _move(needs, solution, tally, chosen)
        tally.moved[chosen] = True
    return chosen >= 0


@compiled
def _move(needs: _Needs, solution: _Solution, tally: _Tally, airport: int) -> None:
    """Take an airport into the set, or out of it."""
    inside, leaving, entering = tally.inside, 0, 0
    inside[airport] = not inside[airport]
    for other in range(len(inside)):
        sent, received = needs.demand[airport, other], needs.demand[other, airport]
        leaving += -received if inside[other] else sent
        entering += -sent if inside[other] else received
    sign = 1 if inside[airport] else -1
    tally.passengers[0] += sign * leaving
    tally.passengers[1] += sign * entering
    for route in solution.callers[airport]:
        if route < 0:
            break
        stops, exits = solution.stops[route], 0
        for leg in range(len(stops) - 1):
            exits += inside[np.uint64(stops[leg])] > inside[np.uint64(stops[leg + 1])]
        tally.flown[solution.sizes[route], tally.exits[route]] -= solution.usage[route]
        tally.flown[solution.sizes[route], exits] += solution.usage[route]
        tally.exits[route] = exits


@compiled
def _violation(needs: _Needs, tally: _Tally) -> tuple[float, int]:
    """How far the set is from its most violated rounding, and which that is."""
    passengers, supplied = max(tally.passengers[0], tally.passengers[1]), tally.supplied
    worst, chosen = -math.inf, 0
    if not passengers:
        return worst, chosen
    for rounding in range(len(supplied)):
        supplied[rounding] = 0.0
    for size in range(len(tally.flown)):
        weights = needs.roundings[passengers, size]
        for exits in range(1, tally.flown.shape[1]):
            flown = tally.flown[size, exits]
            if flown > 1e-9:
                for rounding in range(len(supplied)):
                    supplied[rounding] += flown * min(exits * weights[rounding], 1.0)
    for rounding in range(len(supplied)):
        violation = (1 - supplied[rounding]) * needs.scales[passengers, rounding]
        if violation > worst:
            worst, chosen = violation, rounding
    return worst, chosen


def _roundings(seats: Any, most_passengers: int) -> Any:
    """The mixed-integer roundings of "seats >= passengers" for a range of divisors."""
    passengers = np.maximum(np.arange(most_passengers + 1), 1)[:, None, None]
    divisors = np.unique([1, *seats, *np.geomspace(4, max(seats.max(), 4), 12).round()])
    useful = np.minimum(seats[:, None], passengers)
    remainder = (passengers - 1) % divisors + 1
    weights = useful // divisors + np.minimum(useful % divisors, remainder) / remainder
    return weights / np.ceil(passengers / divisors)
