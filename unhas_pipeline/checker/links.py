"""Nobody flies home before flying out."""

from collections import Counter
from collections.abc import Iterator

from unhas_pipeline.checker.past import flown_legs
from unhas_pipeline.domain.links import Link
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem


def link_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """The requests with more passengers on board than have made the trip before."""
    later, flown, left = {link.later for link in problem.links}, flown_legs(problem), Counter[str]()
    parties = (party for party in (*plan.parties, *plan.part_way) if party.request_id in later)
    for party in sorted(parties, key=lambda each: plan.flight[each.legs[0]].departure):
        name, take_off = party.request_id, plan.flight[party.legs[0]].departure
        left[name] += party.passengers
        own = (link for link in problem.links if link.later == name)
        absent = sum(_not_there(problem, plan, link, take_off) for link in own)
        if party.legs[0] not in flown and left[name] + absent > problem.request[name].passengers:
            yield f"{name}: leaves with passengers who have not made their way out"


def _not_there(problem: Problem, plan: Plan, link: Link, minute: int) -> int:
    """Count the passengers who are not back from their way out. Late ones are absent all day."""
    if link.earlier_day > problem.day:
        return link.passengers
    to_come = sum(r.passengers for r in problem.requests if r.booked_id == link.earlier)
    if link.earlier_day == problem.day:
        for party in plan.parties:
            if party.request_id == link.earlier and plan.flight[party.legs[-1]].arrival <= minute:
                to_come -= party.passengers
    return min(link.passengers, to_come)
