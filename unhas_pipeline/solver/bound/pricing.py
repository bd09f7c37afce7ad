"""Finding an aircraft's cheapest route when every leg has a price, which may be negative."""

import math
from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.solver.tabu.kernel.bits import lowest_bit
from unhas_pipeline.solver.tabu.kernel.jit import compiled, entry_point
from unhas_pipeline.solver.tabu.kernel.legs import leg_of, refuels
from unhas_pipeline.solver.tabu.kernel.records.instance import Given, Plane, Rules

FUEL_LEVELS = 12
_MOST_STEPS = 5_000_000
_STEPS_WITH_A_ROUTE = 30_000
"""Once a route below the cutoff is at hand, the cheapest is not worth a long search."""


class Rewards(NamedTuple):
    """The cuts that pay for legs. One route is paid for at most the whole of a cut."""

    members: Any
    """By airport and word: a bit for each cut whose set has the airport."""
    weights: Any
    duals: Any


class Workspace(NamedTuple):
    """The arrays that pricing works in."""

    to_go: Any
    """By legs left, airport and fuel used: a least price of getting home, ignoring daylight."""
    stops: Any
    spent: Any
    since_fuel: Any
    clock: Any
    best_stops: Any
    """The answer: a route's stops, padded with its hub."""


@entry_point
def cheapest_route(
    instance: Given, aircraft: int, prices: Any, rewards: Rewards, cutoff: float, space: Workspace
) -> tuple[float, bool]:
    """A price that no route undercuts, at most `cutoff`, and whether a route below that was found.

    `prices` is infinite for a leg that the aircraft cannot fly.
    """
    plane, legs = instance.fleet[aircraft], instance.rules.max_legs
    duty = instance.conditions[0].duties[aircraft]
    _fill_to_go(instance, aircraft, prices, space.to_go)
    space.stops[0], space.stops[1] = plane.hub, -1
    space.spent[0], space.since_fuel[0], space.clock[0] = 0.0, 0.0, instance.rules.day_opens
    best, flown = cutoff, 0
    for step in range(_MOST_STEPS):
        if step > _STEPS_WITH_A_ROUTE and best < cutoff:
            break
        space.stops[flown + 1] += 1
        here, there = space.stops[flown], space.stops[flown + 1]
        if there == instance.airport_count:
            flown -= 1
            if flown < 0:
                return best, best < cutoff
            continue
        leg = leg_of(instance, duty, here, there)
        spent = space.spent[flown] + prices[here, there]
        since_fuel = space.since_fuel[flown] + leg.block_nm
        if since_fuel > plane.reach_nm:
            continue
        since_fuel = 0.0 if refuels(instance, aircraft, there) else since_fuel
        to_go = space.to_go[legs - flown - 1, there, _level(plane, since_fuel)]
        if spent + to_go >= best or not _may_visit(instance.rules, space.stops, flown + 1):
            continue
        take_off = max(space.clock[flown], leg.earliest)
        landing = take_off + leg.minutes
        homeward = leg_of(instance, duty, there, plane.hub).minutes
        if take_off > leg.latest or landing + homeward > instance.rules.day_closes:
            continue
        spent += _overpaid(rewards, space.stops, flown + 1)
        if spent + to_go >= best:
            continue
        if there == plane.hub and spent < best:
            best = spent
            for position in range(legs + 1):
                space.best_stops[position] = space.stops[min(position, flown + 1)]
        if flown + 1 < legs and _may_go_on(instance.rules, space.stops, flown + 1):
            flown += 1
            space.spent[flown], space.since_fuel[flown] = spent, since_fuel
            space.clock[flown] = landing + instance.airports[there].turnaround
            space.stops[flown + 1] = -1
    return min(best, space.to_go[legs, plane.hub, 0]), best < cutoff


@compiled
def _landings(stops: Any, last: int) -> int:
    """How often a route has landed at its latest stop."""
    count = 0
    for position in range(1, last + 1):
        count += stops[position] == stops[last]
    return count


@compiled
def _may_visit(rules: Rules, stops: Any, last: int) -> bool:
    if stops[last] == stops[0]:
        return True
    for position in range(1, last):
        repeated = stops[position] == stops[last] and stops[position - 1] == stops[last - 1]
        if repeated and stops[last - 1] != stops[0]:
            return False
    return _landings(stops, last) <= rules.max_landings


@compiled
def _may_go_on(rules: Rules, stops: Any, last: int) -> bool:
    return stops[last] != stops[0] or _landings(stops, last) <= rules.max_hub_passes


@compiled
def _overpaid(rewards: Rewards, stops: Any, last: int) -> float:
    """What the latest leg's price gave for cuts that the route had already met."""
    total, members = 0.0, rewards.members
    for word in range(members.shape[1]):
        earlier = np.uint64(0)
        for leg in range(last - 1):
            earlier |= members[stops[leg], word] & ~members[stops[leg + 1], word]
        again = earlier & members[stops[last - 1], word] & ~members[stops[last], word]
        while again:
            bit = again & (~again + np.uint64(1))
            cut, exits = 64 * word + lowest_bit(again), 0
            again ^= bit
            for leg in range(last):
                exits += (members[stops[leg], word] & ~members[stops[leg + 1], word] & bit) > 0
            weight = rewards.weights[cut]
            total += rewards.duals[cut] * min(max(exits * weight - 1, 0.0), weight)
    return total


@compiled
def _level(plane: Plane, miles: float) -> int:
    """Fuel used, rounded down so that no route is wrongly ruled out."""
    return min(int(FUEL_LEVELS * miles / plane.reach_nm), FUEL_LEVELS)


@compiled
def _fill_to_go(instance: Given, aircraft: int, prices: Any, to_go: Any) -> None:
    plane, duty = instance.fleet[aircraft], instance.conditions[0].duties[aircraft]
    for legs in range(instance.rules.max_legs + 1):
        for here in range(instance.airport_count):
            for used in range(FUEL_LEVELS + 1):
                to_go[legs, here, used] = 0.0 if here == plane.hub else math.inf
            for there in range(instance.airport_count if legs else 0):
                if prices[here, there] == math.inf:
                    continue
                burnt = _level(plane, leg_of(instance, duty, here, there).block_nm)
                carried = 0 if refuels(instance, aircraft, there) else 1
                for used in range(FUEL_LEVELS + 1 - burnt):
                    onward = prices[here, there] + to_go[legs - 1, there, carried * (used + burnt)]
                    to_go[legs, here, used] = min(to_go[legs, here, used], onward)
