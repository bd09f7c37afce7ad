"""An earlier plan of a day as a schedule of today's groups, as far as it still holds."""

from collections import Counter
from collections.abc import Sequence

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.plan import Party, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group, in_seating_order
from unhas_pipeline.solver.day.loads import Loads
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.day.schedule import Journey, Schedule, rides_of
from unhas_pipeline.solver.day.standing import may_be_kept, required_routes
from unhas_pipeline.solver.seating.journeys import Journeys


def schedule_like(problem: Problem, groups: Sequence[Group], plan: Plan) -> Schedule | None:
    """Give a plan's legal routes with their old times, which may no longer work.

    None over the budget.
    """
    pinned, old = problem.overrides.routes, plan.routes
    routes = {n: r for n, r in old.items() if n not in pinned and may_be_kept(problem, n, r)}
    routes = {name: route for name, route in (required_routes(problem) | routes).items() if route}
    if route_faults(problem, routes):
        return None
    legs = lay_out_legs(problem, routes)
    same = {leg for leg in legs if routes[leg[0]] == old.get(leg[0])}
    departures = {
        at: plan.flight[at].departure if at in same else leg.earliest for at, leg in legs.items()
    }
    loads, journeys, seated = Loads(problem, legs), Journeys(problem, legs), Counter[Journey]()
    unseated = [group.requests for group in groups]
    by_rank = in_seating_order(groups)
    for each in (each for each in plan.travellers if same.issuperset(each.legs)):
        left = each.passengers if isinstance(each, Party) else each.pieces
        for number, group in by_rank:
            trip, journey = group.trip, Journey(number, rides_of(each.legs))
            count = min(left, unseated[number][each.request_id])
            if (
                count
                and trip.is_cargo != isinstance(each, Party)
                and trip.checked_in <= departures[each.legs[0]]
                and journey in journeys.every(number, trip)
            ):
                count = min(count, loads.room(trip, each.legs))
                if count == group.passengers or not trip.together:
                    loads.add(trip, each.legs, count)
                    seated[journey] += count
                    unseated[number][each.request_id] -= count
                    left -= count
    return Schedule(routes, departures, +seated)
