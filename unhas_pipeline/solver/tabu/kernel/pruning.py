"""An optimistic count of who a neighbour leaves behind, from the seats at each airport alone."""

from unhas_pipeline.solver.day.capacity import MANY
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Traffic
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker


@compiled
def _spare_seats(traffic: Traffic) -> int:
    return traffic.seats - max(traffic.boarding, traffic.alighting)


@compiled
def worst_shortage(instance: Given, walker: Walker, borrow: bool) -> tuple[int, int, int]:
    """The day, airport and missing seats of the dearest shortage that the changes have caused.

    With `borrow`, spare seats on the days before and after count too.
    """
    worst_day, worst_airport, worst_seats, worst_price = 0, NOBODY, 0, 0.0
    days = walker.plan.days
    for index in range(walker.change_count):
        day = walker.changes[index].day
        old = walker.current.days[day].routes[walker.changes[index].aircraft]
        for leg in range(old.legs):
            airport = old.stops[leg]
            missing = -_spare_seats(days[day].traffic[airport])
            if missing > 0 and borrow:
                last = min(day + instance.longest_wait, instance.day_count - 1)
                for other in range(max(day - instance.longest_wait, 0), last + 1):
                    missing -= max(0, _spare_seats(days[other].traffic[airport]))
            if missing * walker.prices.least_at[airport] > worst_price:
                worst_day, worst_airport, worst_seats = day, airport, missing
                worst_price = missing * walker.prices.least_at[airport]
    return worst_day, worst_airport, worst_seats


@compiled
def least_penalty(instance: Given, walker: Walker) -> float:
    """A price that the neighbour's waiting passengers will reach however they are seated."""
    plan = walker.plan
    _, airport, missing = worst_shortage(instance, walker, True)
    penalty = missing * walker.prices.least_at[airport] if missing else 0.0
    for index in range(plan.queue_length):
        group = plan.queue[index]
        trip, seats = instance.groups[group], 0
        for day in range(trip.first_day, trip.last_day + 1):
            origin = plan.days[day].traffic[trip.origin]
            destination = plan.days[day].traffic[trip.destination]
            if trip.is_cargo and min(origin.seats, destination.seats) > 0:
                seats += MANY
            seats += max(
                0, min(origin.seats - origin.boarding, destination.seats - destination.alighting)
            )
        penalty += walker.prices.of_group[group] * max(0, plan.waiting[group] - seats)
    return penalty
