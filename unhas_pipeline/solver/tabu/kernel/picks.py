"""Drawing the aircraft and the day that a move acts on."""

from unhas_pipeline.solver.tabu.kernel.chance import below, fraction
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker


@compiled
def any_aircraft(instance: Given, walker: Walker, day: int) -> int:
    """Pick any aircraft whose route may change."""
    movable = walker.goal.movable[day]
    return movable.aircraft[below(walker, movable.count)]


@compiled
def flying_aircraft(instance: Given, walker: Walker, day: int) -> int:
    """An aircraft whose route may change, most likely one that flies."""
    aircraft = any_aircraft(instance, walker, day)
    for _ in range(3):
        if walker.plan.days[day].routes[aircraft].legs:
            break
        aircraft = any_aircraft(instance, walker, day)
    return aircraft


@compiled
def partner(instance: Given, walker: Walker, day: int, aircraft: int) -> int:
    """Another aircraft, likely one that could take over some of this one's work."""
    route = walker.plan.days[day].routes[aircraft]
    airport = route.stops[1 + below(walker, route.legs - 1)] if route.legs else route.stops[0]
    return aircraft_for(instance, walker, day, airport)


@compiled
def aircraft_for(instance: Given, walker: Walker, day: int, airport: int) -> int:
    """Pick the best of a few random aircraft, preferring those that can land there and are near."""
    best, best_miles = any_aircraft(instance, walker, day), 1e18
    draws = 1 + walker.goal.movable[day].count // 16
    for _ in range(3 * draws):
        aircraft = any_aircraft(instance, walker, day)
        if instance.conditions[day].can_land[aircraft, airport]:
            miles = instance.distance[airport, instance.fleet[aircraft].hub]
            if miles < best_miles:
                best, best_miles = aircraft, miles
            draws -= 1
            if draws == 0:
                break
    return best


@compiled
def adjacent_day(walker: Walker, day: int) -> int:
    """The day before or after, among the walk's days if it has several."""
    if walker.goal.first_day == walker.goal.last_day:
        return day
    if day <= walker.goal.first_day or (day < walker.goal.last_day and fraction(walker) < 0.5):
        return day + 1
    return day - 1
