"""Where a trip's passengers are: which flights they have, who has left, and who still waits."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.overview import DayState, DayView
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.overnight import stays_in
from unhas_pipeline.domain.plan import Flight, Party, Reason
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.journeys import without
from unhas_pipeline.inputs.bookings.listings import booking_of
from unhas_pipeline.inputs.bookings.sources import BookedTrip, Position
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import passenger_names
from unhas_pipeline.reports.content.name_lists import Names, names_aboard

_LONGEST_WAIT = 62


class Seating(NamedTuple):
    """Some passengers of a trip, and the flights that a day's plan gives them."""

    day: date
    flights: tuple[Flight, ...]
    passengers: int
    names: Names
    state: str
    """`draft`, `published` or `left`."""
    night_at: str = ""
    """Where they then spend the night, if these flights are the first of two trips."""


@dataclass(frozen=True)
class Whereabouts:
    """A trip as the plans and the records have it."""

    seatings: list[Seating]
    waits: list[tuple[date, int, str]]
    """The days on which some are left behind, with their number and the reason."""
    day: date
    """The day for which those who have not left are booked now."""
    left: int
    passengers: int
    """The number of passengers who have not left, and have not cancelled."""
    names: Names
    """Theirs, as far as they are known."""
    is_on_the_way: bool = False
    """Whether any of those wait at another airport than the trip's first."""
    outdated: tuple[date, ...] = ()
    """The trip's days that need a new plan."""

    def names_on(self, day: date) -> Names:
        """The names of those who are carried into a day, as far as they are known."""
        arriving = [s for s in self.seatings if not s.night_at]
        earlier = (s for s in arriving if s.day < day and s.state != "left")
        later = (s for s in arriving if s.day >= day and s.state == "left")
        return without(
            (*(n for s in later for n in s.names), *self.names),
            [n for s in earlier for n in s.names],
        )


def whereabouts(backend: DeskBackend, folder: DataFolder, trip: BookedTrip) -> Whereabouts:
    """Follow a trip from its own day through the days to which any of it is carried."""
    seatings, waits, day, on_the_way = list[Seating](), [], trip.position.day, False
    gone_names, now = folder.journeys.standing(trip).gone_names, day
    today, outdated = backend.overview.today(), []
    for _ in range(_LONGEST_WAIT):
        view = backend.overview.view(day)
        outdated += [day] * (view.standing == DayState.OUTDATED)
        plan = view.actual or (view.draft.planned.as_planned if view.draft else None)
        if plan is None:
            if day > trip.position.day and folder.is_rest_day(day):
                now, day = now + ONE_DAY * (now == day < today), day + ONE_DAY
                continue
            break
        ids = {r.request_id for r in plan.booked if _is_of(folder, trip, r)}
        now = day if view.has_begun and ids else now
        named = party_names(backend, view)
        stays = stays_in(plan.plan)
        firsts = [
            p for p in plan.plan.part_way if plan.plan.hops(p)[-1][2] == stays.get(p.request_id)
        ]
        for party in (p for p in (*plan.plan.parties, *firsts) if p.request_id in ids):
            flights = tuple(plan.plan.flight[leg] for leg in party.legs)
            state = (
                "left"
                if view.has_left(flights[0].number)
                else "published"
                if view.actual
                else "draft"
            )
            names = without(named.get((party.request_id, flights[0].number), ()), gone_names)
            night_at = stays[party.request_id] if party in firsts else ""
            seatings.append(
                Seating(day, flights, party.passengers, tuple(filter(None, names)), state, night_at)
            )
        left_behind = [s for s in plan.plan.spillage if s.request_id in ids]
        held_up = [s for s in left_behind if s.reason != Reason.OVERNIGHT]
        waits += [(day, s.passengers, s.reason.value) for s in held_up]
        on_the_way = on_the_way or any(s.waits_at for s in held_up)
        on_the_way = on_the_way or any(s.night_at and s.state == "left" for s in seatings)
        if not (left_behind or ids & plan.plan.waiting_pieces.keys()):
            break
        is_past = view.is_over or (trip.position.day < now == day < today and not plan.plan.flights)
        now, day = day + ONE_DAY if is_past else now, day + ONE_DAY
    left = [each for each in seatings if each.state == "left" and not each.night_at]
    count = sum(each.passengers for each in left)
    named_left = [
        name for each in left if len(each.names) <= each.passengers for name in each.names
    ]
    still = max(folder.journeys.standing(trip).passengers - count, 0)
    names = without(folder.journeys.names(trip), named_left) if still else ()
    return Whereabouts(seatings, waits, now, count, still, names, on_the_way, tuple(outdated))


def party_names(backend: DeskBackend, view: DayView) -> dict[tuple[str, str], Names]:
    """The names on a day's papers, by request and by the number of each flight that they take."""
    planned = view.published or view.planned
    name_list = passenger_names.kept(
        backend.paths, view.day, view.status.version if view.status else 0
    )
    if planned is None or not name_list:
        return {}
    plan, found = planned.outcome.plan, dict[tuple[str, str], Names]()
    parties: tuple[Party, ...] = plan.people_aboard
    for party, names in zip(parties, names_aboard(planned.problem, plan, name_list), strict=True):
        for key in ((party.request_id, plan.flight[leg].number) for leg in party.legs):
            is_doubtful = len(names) > party.passengers
            found[key] = names if is_doubtful else found.get(key, ()) + names
    return found


def trip_of(backend: DeskBackend, folder: DataFolder, request: Request) -> BookedTrip:
    """The trip of a request in a plan. If its file has been put away, it is made of the plan."""
    if trip := folder.journeys.trip_for(request):
        return trip
    day, status = request.requested_day, backend.overview.statuses().get(request.requested_day)
    published = backend.overview.published(day)
    whole = (published.requests_as_booked if published else {}).get(request.booked_id, request)
    names = passenger_names.kept(backend.paths, day, status.version if status else 0).get(
        request.booked_id, ()
    )
    terms = amendments.terms_of(whole, [*filter(None, names)])
    row = {**terms, "booking_reference": whole.booking_reference}
    key = Position(day, whole.origin, whole.destination).key(booking_of(day, row))
    key += "".join(request.booked_id.rpartition("#")[1:]) * ("#" in request.booked_id)
    return BookedTrip(key, whole, tuple(terms["names"]), (), {"_export": terms})


def find_trips(
    backend: DeskBackend, folder: DataFolder, booking: str, near: date
) -> list[BookedTrip]:
    """A booking's trips in order, with those that are linked to them."""
    trips = [*folder.ledger.trips_of(booking, near)]
    if not trips:
        waiting = (trip_of(backend, folder, r) for r in backend.overview.view(near).waiting)
        trips = [*{trip.key: trip for trip in waiting if trip.booking == booking}.values()]
    if not trips:
        raise UnhasError("There is no such booking. A later export may no longer have it.")
    earlier = (lead.trip for trip in trips for lead in folder.journeys.leads(trip, True))
    later = (
        other
        for trip in trips
        if not trip.request.booking_reference
        for other in folder.journeys.later(trip)
    )
    return sorted(dict.fromkeys((*trips, *earlier, *later)), key=lambda trip: trip.position.day)


def _is_of(folder: DataFolder, trip: BookedTrip, request: Request) -> bool:
    if (
        request.requested_day != trip.position.day
        or request.destination != trip.position.destination
    ):
        return False
    return request.booked_id == trip.request.request_id or folder.journeys.trip_for(request) is trip
