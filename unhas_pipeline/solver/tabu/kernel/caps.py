"""The limits on an aircraft's hours, and on its flying days, over several days of a horizon."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import PlanRecord


@compiled
def broken_cap(instance: Given, plan: PlanRecord, day: int, aircraft: int) -> int:
    """A cap that an aircraft's route of a day helps to break, or NOBODY."""
    caps = instance.caps[aircraft]
    for index in range(caps.count if plan.days[day].routes[aircraft].legs else 0):
        cap, used = caps.each[index], 0
        if cap.first <= day <= cap.last:
            for other in range(cap.first, cap.last + 1):
                route = plan.days[other].routes[aircraft]
                for leg in range(route.legs):
                    used += int(leg == 0) if cap.counts_days else route.minutes[leg]
            if used > cap.most:
                return index
    return NOBODY
