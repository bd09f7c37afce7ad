"""The first take-off for which each passenger can still check in."""

from collections import defaultdict

from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.problem import Problem


def first_take_offs(problem: Problem) -> dict[str, list[int]]:
    """Give each passenger's earliest take-off by request, the earliest first.

    A request that is free has no entry.
    """
    if (check_in := problem.check_in) is None:
        return {}
    still_open, due = check_in.now + check_in.minutes, defaultdict[object, list[int]](list)
    for request_id, airport, take_off, passengers in check_in.due:
        due[request_id, airport] += [min(take_off, still_open)] * passengers
    found = {}
    for request in problem.requests:
        if request.priority != Priority.EVACUATION and request.joining is None:
            count = request.passengers
            own = [*sorted(due[request.request_id, request.origin]), *[still_open] * count][:count]
            found[request.request_id] = own[-1:] * count if request.together else own
    return found
