"""Nobody is put on a flight whose check-in is over."""

from collections import defaultdict
from collections.abc import Iterator

from unhas_pipeline.checker.past import flown_legs
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.problem import Problem


def check_in_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """The requests that have more passengers on such flights than were due by then."""
    if (check_in := problem.check_in) is None:
        return
    flown, closed = flown_legs(problem), defaultdict[str, list[Flight]](list)
    for party in plan.parties:
        first, request = plan.flight[party.legs[0]], problem.request[party.request_id]
        is_free = party.legs[0] in flown or request.priority == Priority.EVACUATION
        if first.departure - check_in.minutes < check_in.now and not is_free:
            closed[party.request_id] += [first] * party.passengers
    for request_id, seats in closed.items():
        for count, flight in enumerate(sorted(seats, key=lambda f: f.departure), start=1):
            expected = sum(
                due.passengers
                for due in check_in.due
                if (due.request_id, due.airport) == (request_id, flight.origin)
                and due.take_off <= flight.departure
            )
            if count > expected:
                yield f"{request_id}: leaves at {clock(flight.departure)}, but its check-in is over"
                break
