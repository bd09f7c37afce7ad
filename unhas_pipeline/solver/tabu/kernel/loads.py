"""The room on a route's legs."""

from unhas_pipeline.solver.day import capacity
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour

how_many_fit = compiled(capacity.how_many_fit)


@compiled
def empty_route(instance: Given, aircraft: int, route: Tour) -> None:
    """Give every leg all its room."""
    for leg in range(route.legs):
        route.free_seats[leg] = how_many_fit(instance.fleet[aircraft].seats)
