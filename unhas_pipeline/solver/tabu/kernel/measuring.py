"""A route's times and cost, before anybody boards."""

from unhas_pipeline.solver.tabu.kernel.blackouts import LATER, SOONER, nearest_clear
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.legs import leg_of
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given, Plane
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour

_TOUCHING_LEGS = 3
_SCRAMBLER = 0x2545F4914F6CDD1D


@compiled
def measure(instance: Given, day: int, aircraft: int, route: Tour) -> bool:
    """Fill in a route's cost and leg times, and say whether it fits in the day."""
    conditions = instance.conditions[day]
    plane, duty = instance.fleet[aircraft], conditions.duties[aircraft]
    miles, clock, block = 0.0, int(duty.ready), 0
    key = (duty.table * 31 + plane.seats) * 31 + day
    for leg in range(route.legs):
        key = (key + route.stops[leg] + 1) * _SCRAMBLER
        key ^= key >> 29
        flown = leg_of(instance, duty, route.stops[leg], route.stops[leg + 1])
        route.minutes[leg] = flown.minutes
        clock, latest = max(clock, flown.earliest), min(flown.latest, duty.land_by - flown.minutes)
        if duty.fixed[leg] != NOBODY:
            clock, latest = max(clock, duty.fixed[leg]), min(latest, duty.fixed[leg])
        clock = nearest_clear(conditions, aircraft, route, leg, clock, LATER)
        route.opens[leg], route.shuts[leg] = clock, latest
        block += flown.minutes
        if clock > latest or block > duty.block_left:
            return False
        route.spacing[leg] = flown.minutes + instance.airports[route.stops[leg + 1]].turnaround
        clock += route.spacing[leg]
        miles += flown.block_nm
    for leg in range(route.legs - 1, -1, -1):
        latest = route.shuts[leg]
        if leg + 1 < route.legs:
            latest = min(latest, route.shuts[leg + 1] - route.spacing[leg])
        route.shuts[leg] = nearest_clear(conditions, aircraft, route, leg, latest, SOONER)
    if route.legs and _least_duty(route) > plane.longest_duty:
        return False
    route.key = key if route.legs else 0
    route.cost = miles * plane.cost_per_nm
    route.value = miles * plane.weighted_per_nm
    if route.legs == 0 and duty.place != plane.hub:
        route.value = instance.stay_price
    if instance.change_price > 0 and day == 0:
        route.value += instance.change_price * _upheaval(plane, route)
    return True


@compiled
def _least_duty(route: Tour) -> int:
    last, unbroken = route.legs - 1, 0
    for leg in range(last):
        unbroken += route.spacing[leg]
    return max(unbroken, route.opens[last] - route.shuts[0]) + route.minutes[last]


@compiled
def _upheaval(plane: Plane, route: Tour) -> int:
    """The legs dropped from a published route or added to it, and more for touching it at all."""
    if plane.kept_legs == 0:
        return min(route.legs, 1)
    common, start = 0, 0
    for leg in range(route.legs):
        for kept in range(start, plane.kept_legs):
            if (
                plane.kept_stops[kept] == route.stops[leg]
                and plane.kept_stops[kept + 1] == route.stops[leg + 1]
            ):
                common, start = common + 1, kept + 1
                break
    changed = route.legs + plane.kept_legs - 2 * common
    return changed + _TOUCHING_LEGS if changed else 0
