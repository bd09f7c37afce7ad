"""The limits on a route's legs, landings and passes of its hub."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.instance import Duty, RulesRecord
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour


@compiled
def visits_allowed(rules: RulesRecord, duty: Duty, route: Tour) -> bool:
    """Whether a route keeps them, together with what the aircraft has flown that day."""
    hub = route.stops[route.legs]
    if route.legs + duty.legs_flown > rules.max_legs:
        return False
    for position in range(route.legs):
        airport, following = route.stops[position], route.stops[position + 1]
        visits = int(position > 0 or duty.legs_flown > 0)
        away = airport != hub and following != hub
        for later in range(position + 1, route.legs):
            if route.stops[later] == airport:
                visits += 1
                if away and route.stops[later + 1] == following:
                    return False
        is_news = position > 0 or visits > 1 or airport == hub
        for earlier in range(duty.legs_flown):
            if duty.visited[earlier] == airport:
                visits += earlier > 0
                if away and duty.visited[earlier + 1] == following:
                    return False
        if is_news and visits > (rules.max_hub_passes if airport == hub else rules.max_landings):
            return False
    return True
