"""Finding each aircraft's cheapest routes when rows pay for, or charge for, leaving sets.

A depth-first search is pruned by a table of least prices of getting home. The table gives every leg
the most that it could earn, and the search takes back what that overpays.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.domain.rules import MAX_LEGS
from unhas_pipeline.solver.bound.rows import Rows
from unhas_pipeline.solver.tabu.kernel.bits import lowest_bit
from unhas_pipeline.solver.tabu.kernel.jit import compiled, entry_point
from unhas_pipeline.solver.tabu.kernel.legs import leg_of, refuels
from unhas_pipeline.solver.tabu.kernel.records.instance import Given, Plane, RulesRecord

_FUEL_LEVELS = 16
_ROUTES_PER_AIRCRAFT = 4
_MOST_STEPS = 2_000_000
_STEPS_WITH_A_ROUTE = 3_000
"""Once a route below the cutoff is at hand, the cheapest is not worth a long search."""


class Rewards(NamedTuple):
    """The rows that have a dual."""

    sets: Any
    members: Any
    """By airport and word: a bit for each row whose set has the airport."""
    per_exit: Any
    """By size and row: what a first exit earns."""
    overpaid: Any
    """By size, row and number of earlier exits: by how much an exit earns less than that."""
    capped: Any
    """By size and word: a bit for each row that ever overpays."""

    @classmethod
    def of(cls, rows: Rows, duals: Any) -> "Rewards":
        """What rows pay at positive duals."""
        counted = rows.counted(np.arange(MAX_LEGS // 2 + 2), rows.weights.T[:, :, None])
        earned = (counted[:, :, 1:] - counted[:, :, :-1]) * duals[:, None]
        per_exit = np.ascontiguousarray(earned[:, :, 0])
        overpaid = np.ascontiguousarray(per_exit[:, :, None] - earned)
        capped = _bits((overpaid[:, :, -1] > 0) & (rows.least > 0))
        return cls(rows.sets, _bits(rows.sets.T), per_exit, overpaid, capped)


class Found(NamedTuple):
    """The answer, by aircraft."""

    prices: Any
    """At first a cutoff. Then a price, no higher, that no route undercuts."""
    stops: Any
    costs: Any
    """These two hold a few routes below the cutoff. An empty place has a negative cost."""

    @classmethod
    def blank(cls, cutoffs: Any, legs: int) -> "Found":
        """Make a result that has no routes yet."""
        shape = len(cutoffs), _ROUTES_PER_AIRCRAFT
        return cls(cutoffs.copy(), np.zeros((*shape, legs + 1), np.int16), np.full(shape, -1.0))


class Workspace(NamedTuple):
    """The arrays that pricing works in."""

    paid: Any
    prices: Any
    burnt: Any
    """These three are by leg. A leg that cannot be flown has an infinite price."""
    to_go: Any
    """By legs left, airport and fuel used on landing: a least price of getting home."""
    onward: Any
    """By legs left and airport: the same with full tanks."""
    stops: Any
    spent: Any
    since_fuel: Any
    clock: Any

    @classmethod
    def blank(cls, legs: int, airports: int) -> "Workspace":
        """Room for routes of so many legs."""
        by_leg, stops = (airports, airports), legs + 2
        return cls(
            paid=np.zeros(by_leg),
            prices=np.zeros(by_leg),
            burnt=np.zeros(by_leg, int),
            to_go=np.full((legs + 1, airports, 2 * _FUEL_LEVELS), np.inf),
            onward=np.zeros((legs, airports)),
            stops=np.zeros(stops, int),
            spent=np.zeros(stops),
            since_fuel=np.zeros(stops),
            clock=np.zeros(stops, int),
        )


@entry_point
def cheapest_routes(
    instance: Given,
    order: Any,
    kinds: Any,
    sizes: Any,
    rewards: Rewards,
    found: Found,
    space: Workspace,
    stop: Any,
) -> None:
    """Price every aircraft. `order` is by size, then kind, then cost a mile."""
    before = -1
    for aircraft in order:
        size = sizes[aircraft]
        if before < 0 or size != sizes[before]:
            _fill_paid(rewards, size, space.paid)
        alike = before >= 0 and kinds[aircraft] == kinds[before]
        if stop[0]:
            found.prices[aircraft] = -math.inf
        # No route is cheaper for a dearer aircraft of the same kind.
        elif not alike or found.prices[before] < found.prices[aircraft]:
            _fill_prices(instance, aircraft, space)
            _fill_to_go(instance, aircraft, space)
            found.prices[aircraft] = _search(instance, aircraft, size, rewards, found, space)
        before = aircraft


@compiled
def _search(
    instance: Given, aircraft: int, size: int, rewards: Rewards, found: Found, space: Workspace
) -> float:
    plane, legs = instance.fleet[aircraft], instance.rules.max_legs
    duty, airports = instance.conditions[0].duties[aircraft], instance.airport_count
    space.stops[0], space.stops[1] = plane.hub, -1
    space.spent[0], space.since_fuel[0], space.clock[0] = 0.0, 0.0, instance.rules.day_opens
    best, flown, routes = found.prices[aircraft], 0, 0
    for step in range(_MOST_STEPS):
        if step > _STEPS_WITH_A_ROUTE and routes:
            break
        here, there = space.stops[flown], space.stops[flown + 1] + 1
        prices, onward = space.prices[here], space.onward[legs - flown - 1]
        allowance = best - space.spent[flown]
        while there < airports and prices[np.uint64(there)] + onward[np.uint64(there)] >= allowance:
            there += 1
        if there == airports:
            flown -= 1
            if flown < 0:
                return best
            continue
        space.stops[flown + 1] = there
        leg = leg_of(instance, duty, here, there)
        spent = space.spent[flown] + prices[there]
        since_fuel = space.since_fuel[flown] + leg.block_nm
        if since_fuel > plane.reach_nm:
            continue
        to_go = space.to_go[legs - flown - 1, there, _level(plane, since_fuel)]
        if spent + to_go >= best or not _may_visit(instance.rules, space.stops, flown + 1):
            continue
        take_off = max(space.clock[flown], leg.earliest)
        landing = take_off + leg.minutes
        homeward = leg_of(instance, duty, there, plane.hub).minutes
        if take_off > leg.latest or landing + homeward > instance.rules.day_closes:
            continue
        spent += _overpaid(rewards, size, space.stops, flown + 1)
        if spent + to_go >= best:
            continue
        if there == plane.hub and spent < best:
            _keep(instance, aircraft, space.stops, flown + 1, found, routes % _ROUTES_PER_AIRCRAFT)
            best, routes = spent, routes + 1
        if flown + 1 < legs and _may_go_on(instance.rules, space.stops, flown + 1):
            flown += 1
            space.spent[flown] = spent
            space.since_fuel[flown] = 0.0 if refuels(instance, aircraft, there) else since_fuel
            space.clock[flown] = landing + instance.airports[there].turnaround
            space.stops[flown + 1] = -1
    return min(best, space.to_go[legs, plane.hub, 0])


@compiled
def _keep(instance: Given, aircraft: int, stops: Any, last: int, found: Found, place: int) -> None:
    duty, miles, fees = instance.conditions[0].duties[aircraft], 0.0, 0.0
    for position in range(instance.rules.max_legs + 1):
        found.stops[aircraft, place, position] = stops[min(position, last)]
    for leg in range(last):
        miles += leg_of(instance, duty, stops[leg], stops[leg + 1]).block_nm
        fees += instance.landing_fees[stops[leg + 1]]
    found.costs[aircraft, place] = miles * instance.fleet[aircraft].weighted_per_nm + fees


@compiled
def _landings(stops: Any, last: int) -> int:
    """How often a route has landed at its latest stop."""
    count = 0
    for position in range(1, last + 1):
        count += stops[position] == stops[last]
    return count


@compiled
def _may_visit(rules: RulesRecord, stops: Any, last: int) -> bool:
    if stops[last] == stops[0]:
        return True
    for position in range(1, last):
        repeated = stops[position] == stops[last] and stops[position - 1] == stops[last - 1]
        if repeated and stops[last - 1] != stops[0]:
            return False
    return _landings(stops, last) <= rules.max_landings


@compiled
def _may_go_on(rules: RulesRecord, stops: Any, last: int) -> bool:
    return stops[last] != stops[0] or _landings(stops, last) <= rules.max_hub_passes


@compiled
def _overpaid(rewards: Rewards, size: int, stops: Any, last: int) -> float:
    """What the latest leg's price gave beyond what it earns after the legs before it."""
    total, members = 0.0, rewards.members
    for word in range(members.shape[1]):
        earlier = np.uint64(0)
        for leg in range(last - 1):
            earlier |= members[stops[leg], word] & ~members[stops[leg + 1], word]
        left = members[stops[last - 1], word] & ~members[stops[last], word]
        again = earlier & left & rewards.capped[size, word]
        while again:
            bit = again & (~again + np.uint64(1))
            row, exits = 64 * word + lowest_bit(again), 0
            again ^= bit
            for leg in range(last - 1):
                exits += (members[stops[leg], word] & ~members[stops[leg + 1], word] & bit) > 0
            total += rewards.overpaid[size, row, exits]
    return total


@compiled
def _level(plane: Plane, miles: float) -> int:
    """Fuel used, rounded down so that no route is wrongly ruled out."""
    return int((_FUEL_LEVELS - 0.01) * miles / plane.reach_nm)


@compiled
def _fill_paid(rewards: Rewards, size: int, paid: Any) -> None:
    for here in range(len(paid)):
        for there in range(len(paid)):
            paid[here, there] = 0.0
        for row in range(len(rewards.sets)):
            reward = rewards.per_exit[size, row]
            if reward != 0 and rewards.sets[row, here]:
                for there in range(len(paid)):
                    paid[here, there] += 0.0 if rewards.sets[row, there] else reward


@compiled
def _fill_prices(instance: Given, aircraft: int, space: Workspace) -> None:
    plane, duty = instance.fleet[aircraft], instance.conditions[0].duties[aircraft]
    for here in range(instance.airport_count):
        for there in range(instance.airport_count):
            leg = leg_of(instance, duty, here, there)
            space.prices[here, there] = math.inf
            if leg.allowed and leg.block_nm <= plane.reach_nm:
                cost = plane.weighted_per_nm * leg.block_nm + instance.landing_fees[there]
                space.prices[here, there] = cost - space.paid[here, there]
                space.burnt[here, there] = _level(plane, leg.block_nm)


@compiled
def _fill_to_go(instance: Given, aircraft: int, space: Workspace) -> None:
    """The table ignores the clock. The levels past the last stay infinite."""
    hub, most_legs = instance.fleet[aircraft].hub, instance.rules.max_legs
    for legs in range(most_legs + 1):
        for here in range(instance.airport_count):
            if legs == most_legs and here != hub:
                continue
            least = space.to_go[legs, here]
            for used in range(_FUEL_LEVELS):
                least[used] = 0.0 if here == hub else math.inf
            for there in range(instance.airport_count if legs else 0):
                price, burnt = space.prices[here, there], space.burnt[here, there]
                # Prices rise with the fuel used, so this leg may be no better at any level.
                if price + space.onward[legs - 1, there] < least[_FUEL_LEVELS - 1 - burnt]:
                    beyond = space.to_go[legs - 1, there]
                    for used in range(_FUEL_LEVELS):
                        least[used] = min(least[used], price + beyond[np.uint64(used + burnt)])
            if refuels(instance, aircraft, here):
                for used in range(_FUEL_LEVELS):
                    least[used] = least[0]
            if legs < most_legs:
                space.onward[legs, here] = least[0]


def _bits(matrix: Any) -> Any:
    """Pack each row of a boolean matrix into 64-bit words."""
    padded = np.zeros((len(matrix), 64 * (matrix.shape[1] // 64 + 1)), bool)
    padded[:, : matrix.shape[1]] = matrix
    return np.packbits(padded, axis=1, bitorder="little").view(np.uint64)
