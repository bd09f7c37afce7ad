"""A route's times and cost, before anybody boards."""

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.solver.tabu.kernel.due import fix_due_take_offs
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.legs import (
    least_duty,
    leg_of,
    nearest_clear,
    round_down,
    round_up,
)
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Duty, Given, Plane
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour

_TOUCHING_LEGS = 3
_SCRAMBLER = 0x2545F4914F6CDD1D


@compiled
def measure(instance: Given, day: int, aircraft: int, route: Tour) -> bool:
    """Fill in a route's cost and leg times, and say whether it fits in the day."""
    conditions = instance.conditions[day]
    plane, duty = instance.fleet[aircraft], conditions.duties[aircraft]
    miles, fees, clock, block = 0.0, 0.0, int(duty.ready), 0
    step = instance.rules.time_step_minutes
    key, is_tight = (duty.table * 31 + plane.seats) * 31 + day, False
    if duty.due_count and route.legs and not fix_due_take_offs(duty, route):
        return False
    for leg in range(route.legs):
        key = (key + route.stops[leg] + 1) * _SCRAMBLER
        key ^= key >> 29
        flown = leg_of(instance, duty, route.stops[leg], route.stops[leg + 1])
        route.minutes[leg] = flown.minutes
        clock, latest = max(clock, flown.earliest), min(flown.latest, duty.land_by - flown.minutes)
        if leg == 0:
            latest = min(latest, duty.leave_by)
        else:
            is_tight |= instance.airports[route.stops[leg]].max_ground != NOBODY
        if clock < duty.notice_until:
            clock = max(clock, _told(duty, route.stops[leg], route.stops[leg + 1]))
        fixed = route.latest[leg] if duty.due_count else duty.fixed[leg]
        if fixed != NOBODY:
            clock, latest = max(clock, fixed), min(latest, fixed)
        clock = nearest_clear(conditions, aircraft, route, leg, clock, step)
        route.opens[leg], route.shuts[leg] = clock, latest
        block += flown.minutes
        if clock > latest or block > duty.block_left:
            return False
        turnaround = instance.airports[route.stops[leg + 1]].turnaround
        route.spacing[leg] = round_up(flown.minutes + turnaround, step)
        clock += route.spacing[leg]
        miles += flown.block_nm
        fees += instance.landing_fees[route.stops[leg + 1]]
    for leg in range(route.legs - 1, -1, -1):
        latest = route.shuts[leg]
        if leg + 1 < route.legs:
            latest = min(latest, route.shuts[leg + 1] - route.spacing[leg])
        route.shuts[leg] = nearest_clear(conditions, aircraft, route, leg, latest, -step)
    route.is_tight = is_tight
    if is_tight and not _keep_ground_times(instance, day, aircraft, route):
        return False
    if route.legs and _shortest_duty(route) > plane.longest_duty:
        return False
    route.key = key if route.legs else 0
    route.cost = miles * plane.cost_per_nm + fees
    route.value = miles * plane.weighted_per_nm + fees
    if route.legs == 0 and duty.place != plane.hub:
        route.value = instance.stay_price
    if instance.change_price > 0 and day == 0:
        route.value += instance.change_price * _upheaval(plane, route)
    return True


@compiled
def _keep_ground_times(instance: Given, day: int, aircraft: int, route: Tour) -> bool:
    """Narrow the spans of the take-offs until no stop has to be too long, if that can be done."""
    conditions, step = instance.conditions[day], instance.rules.time_step_minutes
    for leg in range(route.legs - 1):
        stay = instance.airports[route.stops[leg + 1]].max_ground
        longest = round_down(route.minutes[leg] + stay, step)
        route.longest[leg] = MINUTES_PER_DAY if stay == NOBODY else longest
        if route.longest[leg] < route.spacing[leg]:
            return False
    moved = True
    while moved:
        moved = False
        for leg in range(route.legs):
            opens, shuts = int(route.opens[leg]), int(route.shuts[leg])
            if leg > 0:
                opens = max(opens, route.opens[leg - 1] + route.spacing[leg - 1])
                shuts = min(shuts, route.shuts[leg - 1] + route.longest[leg - 1])
            if leg + 1 < route.legs:
                opens = max(opens, route.opens[leg + 1] - route.longest[leg])
                shuts = min(shuts, route.shuts[leg + 1] - route.spacing[leg])
            if opens > route.opens[leg] or shuts < route.shuts[leg]:
                moved = True
                route.opens[leg] = nearest_clear(conditions, aircraft, route, leg, opens, step)
                route.shuts[leg] = nearest_clear(conditions, aircraft, route, leg, shuts, -step)
                if route.opens[leg] > route.shuts[leg]:
                    return False
    return True


@compiled
def _told(duty: Duty, origin: int, destination: int) -> int:
    """The first minute for which a crew has had notice of a leg."""
    minute = duty.notice_until
    for index in range(duty.announced_count):
        published = duty.announced[index]
        if published.origin == origin and published.destination == destination:
            minute = min(minute, published.minute)
    return minute


@compiled
def _shortest_duty(route: Tour) -> int:
    last, unbroken = route.legs - 1, 0
    for leg in range(last):
        unbroken += route.spacing[leg]
    return least_duty(unbroken, route.shuts[0], route.opens[last], route.minutes[last])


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
