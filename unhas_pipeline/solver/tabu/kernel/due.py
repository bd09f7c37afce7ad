"""The legs that an aircraft has to fly, as `solver/day/due.py` has them."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Duty
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour


@compiled
def fix_due_take_offs(duty: Duty, route: Tour) -> bool:
    """Write each fixed take-off, or NOBODY, into `route.latest`. Say whether no leg is missing."""
    found, has_slipped = 0, False
    for leg in range(route.legs):
        route.latest[leg] = NOBODY
        if found == duty.due_count or duty.due[found].origin != route.stops[leg]:
            continue
        due = duty.due[found]
        is_direct = route.stops[leg + 1] == due.destination
        if is_direct or (leg + 1 < route.legs and route.stops[leg + 2] == due.destination):
            has_slipped = has_slipped and not due.is_firm
            if not has_slipped:
                route.latest[leg] = due.minute
            has_slipped = has_slipped or not is_direct
            found += 1
    return found == duty.due_count


@compiled
def draw_due_route(duty: Duty, route: Tour) -> None:
    """Make it the route that has those legs alone."""
    route.legs = duty.due_count
    for leg in range(duty.due_count):
        route.stops[leg + 1] = duty.due[leg].destination
