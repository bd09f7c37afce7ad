"""The promise of the weekly schedule: a take-off that is flown leaves at its time."""

from collections.abc import Iterator

from unhas_pipeline.checker.downtimes import clashes
from unhas_pipeline.checker.past import flown_legs
from unhas_pipeline.checker.timing import usable_hours
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.problem import Problem


def schedule_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Take-offs that are early, late without need, or flown twice. The officer may move any."""
    calls = {(c.flight, c.number): c for each in problem.rotations for c in each.calls[:-1]}
    flown, seen = flown_legs(problem), set()
    for leg, flight in plan.flight.items():
        if not flight.call or leg in flown:
            continue
        key, label = (flight.rotation, flight.call), f"{flight.rotation} from {flight.origin}"
        call = calls.get(key)
        if call is None or call.airport != flight.origin:
            yield f"{label}: is not on the schedule that day"
        elif key in seen:
            yield f"{label}: is flown twice"
        elif call.minute is not None and flight.aircraft not in problem.overrides.routes:
            is_late = flight.departure > call.minute
            if flight.departure < call.minute or (
                is_late and _could_leave(problem, plan, flight, call.minute)
            ):
                yield f"{label}: leaves at {clock(flight.departure)}, not at {clock(call.minute)}"
        seen.add(key)


def _could_leave(problem: Problem, plan: Plan, flight: Flight, minute: int) -> bool:
    """Whether a flight could have left at a minute, with all the others as they are."""
    aircraft, rules = problem.network.aircraft[flight.aircraft], problem.rules
    lands = minute + flight.arrival - flight.departure
    ends = (flight.origin, minute), (flight.destination, lands)
    ready = problem.start(aircraft).soonest(flight.origin, flight.destination)
    if before := plan.flight.get((flight.aircraft, flight.leg - 1)):
        ready = max(ready, before.arrival + problem.turnaround(flight.origin))
    if past := problem.past:
        told = (problem.keep or Plan()).flights
        is_told = any(
            (f.aircraft, f.origin, f.destination, f.departure)
            == (flight.aircraft, flight.origin, flight.destination, minute)
            for f in told
        )
        ready = max(ready, past.until + (0 if is_told else past.notice))
    after = plan.flight.get((flight.aircraft, flight.leg + 1))
    stay = problem.network.airport[flight.destination].max_ground_minutes
    return (
        ready <= minute
        and minute % rules.time_step_minutes == 0
        and not any(clashes(problem, aircraft, *ends))
        and all(usable_hours(problem, code, lenient=False).earliest <= at for code, at in ends)
        and not (after and stay is not None and after.departure - lands > stay)
        and not any(_is_near(problem, other, ends) for other in plan.flights if other != flight)
    )


def _is_near(problem: Problem, other: Flight, ends: tuple[tuple[str, int], ...]) -> bool:
    theirs = (other.origin, other.departure), (other.destination, other.arrival)
    return any(
        here == there and abs(minute - then) < problem.rules.separation_minutes
        for (here, minute), (there, then) in zip(ends, theirs, strict=True)
    )
