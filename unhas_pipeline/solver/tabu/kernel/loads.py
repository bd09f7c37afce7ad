"""The room on a route's legs.

On a day without cargo a leg's payload is folded into its `free_seats`, and nothing else is counted.
"""

from unhas_pipeline.solver.day import capacity
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.legs import refuels
from unhas_pipeline.solver.tabu.kernel.records.instance import Given, TripRecord
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour

how_many_fit = compiled(capacity.how_many_fit)
payload_kg = compiled(capacity.payload_kg)


@compiled
def empty_route(instance: Given, day: int, aircraft: int, route: Tour) -> None:
    """Give every leg all its room."""
    plane, rules = instance.fleet[aircraft], instance.rules
    fuel_kg = instance.conditions[day].duties[aircraft].onward_kg
    for leg in range(route.legs - 1, -1, -1):
        route.free_seats[leg] = plane.seats
        if rules.in_the_field or instance.has_cargo:
            origin, destination = route.stops[leg], route.stops[leg + 1]
            if refuels(instance, aircraft, destination):
                fuel_kg = 0.0
            fuel_kg += plane.kg_per_nm * instance.distance[origin, destination] + plane.kg_per_leg
            route.free_kg[leg] = payload_kg(plane.most_kg, plane.lift_kg, fuel_kg)
            route.pieces[leg] = 0
            route.free_seats[leg] = how_many_fit(
                plane.seats, route.free_kg[leg], rules.passenger_kg, False, rules.in_the_field > 0
            )
        if instance.conditions[day].has_strip_limits:
            strips = instance.conditions[day].strip_kg
            most = min(strips[aircraft, route.stops[leg]], strips[aircraft, route.stops[leg + 1]])
            route.free_kg[leg] = min(route.free_kg[leg], most)
            route.free_seats[leg] = how_many_fit(
                route.free_seats[leg], most, rules.passenger_kg, False, True
            )


@compiled
def room(instance: Given, route: Tour, leg: int, trip: TripRecord) -> int:
    """How many more of a group a leg can take."""
    if not instance.has_cargo:
        return route.free_seats[leg]
    weighed = instance.rules.in_the_field > 0 or route.pieces[leg] > 0
    return how_many_fit(
        route.free_seats[leg], route.free_kg[leg], trip.each_kg, trip.is_cargo > 0, weighed
    )


@compiled
def load(instance: Given, route: Tour, leg: int, trip: TripRecord, count: int) -> None:
    """Put some of a group on a leg, or with a negative count take them off."""
    if trip.is_cargo:
        route.pieces[leg] += count
    else:
        route.free_seats[leg] -= count
    if instance.has_cargo:
        route.free_kg[leg] -= count * trip.each_kg
