"""What the officer is told of a scheduled day: why people wait, and what has changed."""

from collections import defaultdict
from collections.abc import Iterator

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.outcome import Notices
from unhas_pipeline.domain.plan import Flight, Plan, Reason
from unhas_pipeline.domain.weekly import Connections, Rotation
from unhas_pipeline.domain.words import sentence, short_date
from unhas_pipeline.solver.day.trips import Trip
from unhas_pipeline.solver.explain.reasons import shut_end
from unhas_pipeline.solver.explain.spillage import Why
from unhas_pipeline.solver.weekly.roster import Roster, closed_stops


def why_left(roster: Roster, trip: Trip, has_routing: bool) -> Why:
    """`has_routing` says whether any aircraft could have flown the trip on the schedule."""
    problem, ends = roster.problem, (trip.origin, trip.destination)
    if why := shut_end(problem, trip):
        return why
    way = Connections(problem.rotations, problem.network, problem.rules).way(*ends)
    flights = " and ".join(rotation.flight for rotation in way)
    for rotation in way:
        if trouble := roster.troubles.get(rotation.flight):
            return Why(trouble.reason, f"{rotation.flight}: {sentence(trouble.detail)}")
    if has_routing:
        return Why(Reason.NO_SEATS, f"There is no room on {flights or 'the flights of the day'}.")
    if not way:
        day = problem.next_served(*ends)
        then = f" The next one is on {short_date(day)}." if day else ""
        none = "No further" if any(start.visited for start in problem.starts.values()) else "No"
        return Why(Reason.NOT_SCHEDULED, f"{none} scheduled flight makes this trip that day.{then}")
    if roster.flown_by_pins.intersection(rotation.flight for rotation in way):
        return Why(Reason.OVERRIDE, f"You have set the route of {flights}.")
    if trip.joining:
        missed = f"They cannot change to {flights} in time, unless you set a later take-off time."
        return Why(Reason.DISRUPTED, missed)
    if trip.checked_in:
        return Why(Reason.CHECK_IN, f"Check-in for {flights} is over.")
    if (trip.pickup, trip.delivery) != (Window(), Window()):
        return Why(Reason.TIME_WINDOW, f"The times of {flights} miss their time window.")
    return Why(Reason.JOURNEY_TIME, f"On {flights}, the journey would take too long.")


def notices_of(roster: Roster, plan: Plan) -> Notices:
    """A warning on each rotation that is in trouble, and notes on swaps and on what is left out."""
    legs: dict[str, list[Flight]] = defaultdict(list)
    for flight in plan.flights:
        legs[flight.rotation].append(flight)
    warnings, notes, left_out = [], [], []
    for rotation in roster.problem.rotations:
        own, name = legs[rotation.flight], rotation.flight
        trouble = roster.troubles.get(name)
        cause = f" {sentence(trouble.detail)}" if trouble else ""
        closed = closed_stops(roster.problem, rotation)
        changes = [
            *_changes(rotation, own),
            *[f"leaves out {closed}, which is closed"] * bool(closed),
        ]
        if trouble and not own:
            was_left_out = rotation not in roster.rotations and roster.problem.keep
            what = f"The rest of {name}" if rotation.has_begun else name
            warnings += [] if was_left_out else [f"{what} is not flown.{cause}"]
        elif own and changes and (trouble or closed):
            warnings.append(f"{name} {' and '.join(changes)}.{cause}")
        elif own and changes:
            notes.append(f"{name} {' and '.join(changes)}.")
        called = {code for flight in own for code in (flight.origin, flight.destination)}
        shut = roster.problem.network.closed_airports
        skipped = [code for code in dict.fromkeys(rotation.route) if code not in called | shut]
        if trouble and own and skipped:
            warnings.append(f"{name} does not call at {', '.join(skipped)}.{cause}")
        elif skipped and not trouble and name not in roster.flown_by_pins:
            left_out.append(f"{name} at {', '.join(skipped)}" if own else name)
    if left_out:
        notes.append(f"Left out, as nobody and nothing gets on or off: {'; '.join(left_out)}.")
    return Notices(tuple(warnings), tuple(notes))


def _changes(rotation: Rotation, own: list[Flight]) -> Iterator[str]:
    if own and own[0].aircraft != rotation.aircraft:
        yield f"is flown by {own[0].aircraft} in place of {rotation.aircraft}"
    times = {call.number: call.minute for call in rotation.calls}
    for flight in own:
        if (minute := times.get(flight.call)) not in (None, flight.departure):
            leaves = f"leaves {flight.origin} at {clock(flight.departure)}"
            yield f"{leaves}, not at {clock(minute or 0)}"
