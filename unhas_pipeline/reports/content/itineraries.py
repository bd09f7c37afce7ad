"""What each booking is told: its flights, where it waits and why, or that it is cancelled."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from unhas_pipeline.domain.check_in import newly_due
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.overnight import stays_in
from unhas_pipeline.domain.plan import CargoLeft, Flight, Plan, Reason, Spill
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports.content.name_lists import NameList, Names, names_waiting, spelt
from unhas_pipeline.reports.content.rides import Load, LoadOnLeg, loads_of, rides_of
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.wording import (
    Moment,
    airport_name,
    amount,
    flight_name,
    landing,
    long_date,
    moment,
    progress,
    reason_words,
)


class Hop(NamedTuple):
    """One flight of a journey."""

    flight: Flight
    leaves: Moment
    lands: Moment
    then: str
    """What happens on landing."""
    progress: str


class Part(NamedTuple):
    """The passengers of a booking who share the same flights, or wait for the same reason."""

    amount: str
    fate: str
    names: str = ""
    hops: tuple[Hop, ...] = ()
    was_due: bool = False
    """Whether they have left, or the version before had them come as early."""
    people: Names = ()
    """The passengers whose names are spelt in `names`."""


class Itinerary(NamedTuple):
    """What happens to a booking on one day."""

    request: Request
    parts: list[Part]


def itineraries(
    planned: PlannedDay, name_list: NameList, before: Plan | None = None
) -> list[Itinerary]:
    """Make an itinerary for each request, in order of origin and destination.

    `before` is the last version.
    """
    found: dict[str, Itinerary] = {}
    cancelled = [(r, Part(amount(r, r.passengers, r.pieces), why)) for r, why in planned.cancelled]
    flying = _flying(planned, name_list, before or Plan())
    for request, part in (*flying, *_waiting(planned, name_list), *cancelled):
        found.setdefault(request.request_id, Itinerary(request, [])).parts.append(part)
    return sorted(found.values(), key=lambda each: _order(each.request))


def itinerary_sheet(found: list[Itinerary]) -> Sheet:
    """A row for each flight of each part, and for each part that does not fly."""
    rows: list[tuple[object, ...]] = []
    for r, parts in found:
        for part in parts:
            who = (r.request_id, r.booking_reference, r.organisation, part.amount, part.fate)
            hops = [
                (f.number, f.aircraft, f.origin, f.destination, *leaves, *lands, then)
                for f, leaves, lands, then, _ in part.hops
            ]
            rows += [(*who, *hop, part.names) for hop in hops or [("",) * 9]]
    columns = (
        "request_id booking_reference organisation who status flight aircraft origin destination "
        "departure departure_utc arrival arrival_utc at_destination names"
    )
    return Sheet(columns.split(), rows).without_blanks()


def _order(request: Request) -> tuple[str, ...]:
    return request.origin, request.destination, request.request_id


def _flying(
    planned: PlannedDay, name_list: NameList, before: Plan
) -> Iterator[tuple[Request, Part]]:
    plan, left = planned.outcome.plan, {(f.aircraft, f.leg) for f in planned.problem.standing}
    new = {
        (each.request_id, each.legs) for each in newly_due(plan, before) if each.legs[0] not in left
    }

    stays = stays_in(plan)

    def departure(load: Load) -> int:
        return plan.flight[load.legs[0]].departure

    for load in sorted(loads_of(planned, name_list), key=departure):
        hops = tuple(_hop(planned, ride) for ride in rides_of(load))
        last = hops[-1].flight.destination
        fate = "flying" if load.arrives else f"flying only as far as {last}"
        if stays.get(load.request.request_id) == last:
            fate = f"flying to {last}, as the first of two trips"
        much = amount(load.request, load.passengers, load.pieces)
        was_due = (load.request.request_id, load.legs) not in new
        yield (
            load.request,
            Part(much, fate, spelt(load.names, load.passengers), hops, was_due, load.names),
        )


def _hop(planned: PlannedDay, ride: LoadOnLeg) -> Hop:
    problem, flights = planned.problem, planned.outcome.plan.flight
    flight = flights[ride.leg]
    times = (moment(problem, flight.departure), landing(problem, flight))
    then = ride.end(lambda leg: flight_name(flights[leg]))
    return Hop(flight, *times, then, progress(problem, flight))


def _waiting(planned: PlannedDay, name_list: NameList) -> Iterator[tuple[Request, Part]]:
    problem, plan = planned.problem, planned.outcome.plan
    names = names_waiting(problem, plan, name_list)
    spills = defaultdict(list)
    for spill in plan.spillage:
        place = spill.waits_at or problem.request[spill.request_id].origin
        spills[spill.request_id, place].append(spill)
    for (request_id, place), same in spills.items():
        request, count = problem.request[request_id], sum(spill.passengers for spill in same)
        who = spelt(names[request_id, place], count)
        fate = _waits(problem, request, place, *same)
        yield request, Part(amount(request, count, 0), fate, who, people=names[request_id, place])
    for left in plan.cargo_left:
        request = problem.request[left.request_id]
        fate = _waits(problem, request, left.waits_at or request.origin, left)
        yield request, Part(amount(request, 0, left.pieces), fate)


def _waits(problem: Problem, request: Request, place: str, *parts: Spill | CargoLeft) -> str:
    """What the waiting saves is for the officer."""
    day = problem.next_served(place, request.destination)
    if day and all(part.reason == Reason.OVERNIGHT for part in parts):
        here, there = (airport_name(problem, code) for code in (place, request.destination))
        return f"spending the night at {here}. The second trip, to {there}, is on {long_date(day)}"
    reasons = (
        "no seat today" if p.reason == Reason.CHOICE else reason_words(p.reason) for p in parts
    )
    told = f"waiting at {place}: {', '.join(dict.fromkeys(reasons))}"
    if day:
        return f"{told}. The trip is next served on {long_date(day)}"
    return (
        f"{told}. No day is set for it yet; ask the booking office" if problem.shut_ahead else told
    )
