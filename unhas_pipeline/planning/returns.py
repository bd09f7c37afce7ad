"""Letting a return leave only with those who have made their way out.

The search knows no order among requests. Those whose way out is late are simply held back. For a
return on the day of its way out, the day is planned freely first. Only if that breaks the order
are the two given windows that keep it.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from unhas_pipeline.domain.demand import Link, Window
from unhas_pipeline.domain.outcome import Outcome
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem


def with_returns_held(problem: Problem) -> Problem:
    """The day with those held back whose way out is late, or is still to come."""
    late = Counter[str]()
    for request in problem.requests:
        late[request.booked_id] += request.passengers * (request.requested_day < problem.day)
    held = Counter[str]()
    for link in problem.links:
        is_ahead = link.earlier_day > problem.day
        held[link.later] += (
            link.passengers if is_ahead else min(link.passengers, late[link.earlier])
        )
    return replace(problem, held_back=dict(+held))


def in_order(problem: Problem, search: Callable[[Problem], Outcome]) -> Outcome:
    """A plan in which each return of the same day leaves after its way out has landed."""
    links = [link for link in problem.links if link.earlier_day == problem.day]
    links = [link for link in links if {link.earlier, link.later} <= problem.request.keys()]
    outcome, timed = search(problem), set[Link]()
    while broken := [link for link in links if _is_broken(problem, outcome.plan, link)]:
        for link in broken:
            if link in timed:
                problem = _held(problem, link, outcome.plan)
            else:
                problem = _timed(problem, link, outcome.plan)
                timed.add(link)
        outcome = search(problem)
    return outcome


def _is_broken(problem: Problem, plan: Plan, link: Link) -> bool:
    gone = (
        {(flight.aircraft, flight.leg) for flight in problem.past.flights} if problem.past else ()
    )
    back = [party for party in plan.parties if party.request_id == link.later]
    take_offs = [
        plan.flight[party.legs[0]].departure for party in back if party.legs[0] not in gone
    ]
    out = [party for party in plan.parties if party.request_id == link.earlier]
    for minute in take_offs:
        there = sum(p.passengers for p in out if plan.flight[p.legs[-1]].arrival <= minute)
        absent = min(link.passengers, problem.request[link.earlier].passengers - there)
        leaving = sum(p.passengers for p in back if plan.flight[p.legs[0]].departure <= minute)
        if leaving + absent > problem.request[link.later].passengers:
            return True
    return False


def _timed(problem: Problem, link: Link, plan: Plan) -> Problem:
    """The way out lands when it did, or by the middle of the day, and the return leaves later."""
    out, back = problem.request[link.earlier], problem.request[link.later]
    first = max(
        out.pickup.earliest, problem.rules.day_opens, problem.past.until if problem.past else 0
    )
    middle = (first + min(back.delivery.latest, problem.rules.day_closes)) // 2
    turn = min(max(_landings(plan, out.request_id), default=middle), middle)
    if problem.past:
        gone = Plan(problem.past.flights, problem.past.parties)
        turn = max([turn, *_landings(gone, out.request_id)])
    turn = min(max(turn, out.delivery.earliest), out.delivery.latest)
    out = replace(out, delivery=Window(out.delivery.earliest, turn))
    back = replace(back, pickup=Window(max(back.pickup.earliest, turn), back.pickup.latest))
    requests = problem.request | {out.request_id: out, back.request_id: back}
    return replace(problem, requests=tuple(requests.values()))


def _held(problem: Problem, link: Link, plan: Plan) -> Problem:
    """Hold back as many as wait for their way out. If that has not been enough, one more does."""
    count = max(plan.waiting[link.earlier], problem.held_back.get(link.later, 0) + 1)
    return replace(problem, held_back={**problem.held_back, link.later: count})


def _landings(plan: Plan, request_id: str) -> Iterable[int]:
    return (plan.flight[p.legs[-1]].arrival for p in plan.parties if p.request_id == request_id)
