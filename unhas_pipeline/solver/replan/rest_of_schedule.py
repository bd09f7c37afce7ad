"""What is left of the day's rotations once some of their legs have flown."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import Call, Rotation, WeeklySchedule


def rest_of_schedule(problem: Problem, past: Past) -> WeeklySchedule | None:
    """The schedule with only that for the day. The later days stay as they are."""
    if (schedule := problem.schedule) is None:
        return None
    day = problem.day
    today = (replace(r, first_day=day, last_day=day) for r in _still_to_fly(problem, past))
    later = (replace(r, first_day=max(r.first_day, day + timedelta(1))) for r in schedule.rotations)
    return replace(schedule, rotations=(*today, *later))


def _still_to_fly(problem: Problem, past: Past) -> Iterator[Rotation]:
    """Give what is left of each rotation.

    A diverted one goes on to the stops that it has not made.
    """
    kept = problem.keep or Plan()
    unflown = {f.rotation for leg, f in kept.flight.items() if leg not in past.used_up}
    for rotation in problem.rotations:
        flown = [flight for flight in past.flights if flight.rotation == rotation.flight]
        if not flown:
            yield rotation
            continue
        last = max(flown, key=lambda flight: flight.departure)
        calls = rotation.calls[max(flight.call for flight in flown) :]
        stops = [call.airport for call in calls]
        is_early_end = last.destination not in stops[:-1] and rotation.flight in unflown
        if last.destination in stops and not is_early_end:
            calls = calls[stops.index(last.destination) :]
        else:
            calls = (Call(last.destination, flight=rotation.flight), *calls)
        is_latest = past.of(last.aircraft)[-1] == last or rotation.flight in unflown
        if is_latest and len({call.airport for call in calls}) > 1:
            yield replace(rotation, aircraft=last.aircraft, calls=calls, has_begun=True)
