"""A flight's check-in: who has come, and who flies from standby."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.desk import drafting
from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.flying import Aboard, on_board
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.desk.overview import DayView
from unhas_pipeline.domain.check_in import Due, Standby
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.bookings.journeys import without
from unhas_pipeline.inputs.bookings.listings import Row, booking_of
from unhas_pipeline.inputs.bookings.standby import still_on_standby
from unhas_pipeline.inputs.events.decisions import decision
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.causes import booking_label
from unhas_pipeline.register.things import Edit, Kind, Thing, Value

_NOBODY: Value = {"passengers": 0, "names": []}


class Expected(NamedTuple):
    """A booking's passengers on a flight. No-shows are no longer among them."""

    aboard: Aboard
    came: Sequence[str]
    came_unnamed: int

    @property
    def awaited(self) -> tuple[str, ...]:
        """The names of those who have not come yet."""
        return without(self.aboard.names, self.came)

    @property
    def awaited_unnamed(self) -> int:
        """The number of passengers without a name who have not checked in yet."""
        return self.aboard.passengers - len(self.awaited) - len(self.came) - self.came_unnamed


class OnStandby(NamedTuple):
    """The passengers of a standby row who have not flown yet, and how many of them fit on
    a flight.
    """

    key: str
    row: Row
    standby: Standby
    names: Sequence[str]
    room: int


def expected(
    backend: DeskBackend, folder: DataFolder, view: DayView, number: str
) -> list[Expected]:
    """List who is expected on a flight, by booking."""
    found = []
    for aboard in on_board(backend, folder, view).get(number, ()):
        told = folder.register.get(_thing(view, number, aboard.request.request_id)) or _NOBODY
        came = without(aboard.names, without(aboard.names, told["names"]))[: aboard.passengers]
        unnamed = max(aboard.passengers - len(aboard.names), 0)
        found.append(Expected(aboard, came, min(told["passengers"] - len(told["names"]), unnamed)))
    return found


def came(
    folder: DataFolder, view: DayView, number: str, each: Expected, names: Sequence[str], count: int
) -> Edit:
    """Tick off these passengers, and so many more who have no name."""
    request = each.aboard.request
    if without(names, each.awaited) or count > each.awaited_unnamed or not (names or count):
        raise UnhasError("They are no longer expected. Look at the list as it is now.")
    thing, all_names = _thing(view, number, request.request_id), [*each.came, *names]
    value = (folder.register.get(thing) or {}) | {"booked_id": request.booked_id}
    value |= {"names": all_names, "passengers": len(all_names) + each.came_unnamed + count}
    who = f"{counted(len(names) + count, 'passenger')} of {booking_label(request)}"
    return Edit(view.day, f"Checked in for {number}: {who}", {thing: value})


def on_standby(folder: DataFolder, view: DayView, flight: Flight) -> list[OnStandby]:
    """List the standby rows that a flight could take as it is, in their order."""
    listing = folder.sources.listing(view.day)
    if listing is None or view.actual is None or view.has_left(flight.number):
        return []
    plan, weight = view.actual.plan, view.actual.problem.rules.passenger_kg
    flight = next((each for each in plan.flights if each.number == flight.number), flight)
    return [
        OnStandby(key, row, standby, row["names"], room)
        for key, standby, row in still_on_standby(
            view.day, listing.standby.values(), folder.register
        )
        if (room := standby.room_on(plan, flight, weight))
    ]


def with_standby(
    backend: DeskBackend,
    view: DayView,
    flight: Flight,
    key: str,
    names: Sequence[str],
    unnamed: int,
    progress: Progress,
) -> drafting.Proposal:
    """The plan in which these passengers are booked, checked in, and on the flight."""
    folder, day, count = backend.folder(), view.day, len(names) + unnamed
    each = next((each for each in on_standby(folder, view, flight) if each.key == key), None)
    if not count:
        raise UnhasError("Choose who flies.")
    if each is None or count > each.room or without(names, each.names):
        raise UnhasError(f"Flight {flight.number} has no room for so many of them.")
    row = each.row
    is_booked = folder.ledger.trips_of(booking_of(day, row), day)
    form = {name: row[name] or "" for name in ("origin", "destination", "organisation")}
    form |= {"passengers": str(count), "names": "; ".join(names)}
    form |= {"booking_reference": "" if is_booked else row["booking_reference"] or ""}
    booked = new_booking(backend, folder, day, form)
    [key_of_trip] = (thing.key for thing in booked.values)
    request = next(t.request for t in folder.after(booked).ledger.on(day) if t.key == key_of_trip)
    name = request.request_id
    told = {"booked_id": name, "names": [*names], "passengers": count}
    seat = decision(day, "seats", name, [{"request": name, "flight": flight.number}])
    edit = replace(
        booked.also(dict([seat])),
        text=f"From standby on {flight.number}: {counted(count, 'passenger')} of "
        + booking_label(request),
    ).also({_thing(view, flight.number, name): told | {"standby": key, "seats": count}})
    at_gate = (Due(name, flight.origin, flight.departure, count),)
    order = replace(drafting.least_change(backend, day), insists=True, at_gate=at_gate)
    return drafting.propose(backend, edit, day, order, progress)[0]


def _thing(view: DayView, number: str, request: str) -> Thing:
    return Thing(Kind.CHECK_IN, f"{view.day} {number} {request}")
