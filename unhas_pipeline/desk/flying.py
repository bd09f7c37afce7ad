"""Recording the flying day: when each flight left and landed, and who did not come."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from unhas_pipeline.desk.backend import DeskBackend, DoubtError
from unhas_pipeline.desk.bookings import TripDesk
from unhas_pipeline.desk.overview import DayView
from unhas_pipeline.desk.whereabouts import party_names, trip_of
from unhas_pipeline.domain.clock import clock, minute_of
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.records import AT_THE_DESK, Movement
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.bookings.journeys import without
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats.text import tidy
from unhas_pipeline.publishing import approval
from unhas_pipeline.publishing.causes import booking_label
from unhas_pipeline.register.things import Edit, Kind, Thing, Value

_WATCH_MINUTES = 2
"""By how much an officer's watch may be ahead."""
_SHORTEST_MINUTES = 5
GRACE_MINUTES = 15
"""A flight is overdue once it is more than this late."""


class Aboard(NamedTuple):
    """The passengers of a booking who are on a flight, as far as is known."""

    request: Request
    passengers: int
    names: Sequence[str]
    has_later_trips: bool


def recorded(view: DayView) -> dict[str, Movement]:
    """The records of the published flights, by flight number."""
    if view.published is None or view.flown is None:
        return {}
    flights = view.published.outcome.plan.flight
    return {flights[leg].number: row for leg, row in view.flown.rows.items() if leg in flights}


def record_of(folder: DataFolder, view: DayView, number: str) -> Thing:
    """The thing that has a flight's record, or would have it."""
    row, stored = recorded(view).get(number), folder.register[Kind.FLIGHT].on(view.day)
    own = (key for key, value in stored.items() if Movement(**value) == row)
    return Thing(Kind.FLIGHT, next(own, f"{view.day} {number}"))


def movement(
    folder: DataFolder, view: DayView, flight: Flight, told: Mapping[str, str], is_sure: bool
) -> Edit:
    """Set the `departure`, `arrival`, `destination` or `delay_reason` that a form has."""
    old = recorded(view).get(flight.number) or Movement("", 0)
    row = Movement(
        "",
        0,
        old.departure,
        old.arrival,
        old.destination,
        flight=flight.number,
        delay_reason=old.delay_reason,
    )
    for name in told.keys() & {"departure", "arrival"}:
        row = replace(row, **{name: minute_of(told[name]) if told[name] else None})  # type: ignore[arg-type]
    if "destination" in told:
        row = replace(row, destination=_airport(folder, told["destination"]))
    row = replace(row, delay_reason=tidy(told.get("delay_reason", row.delay_reason)))
    if row.departure is None:
        raise UnhasError(f"Give the time at which {flight.number} took off.")
    if row.arrival is not None and row.arrival <= row.departure:
        raise UnhasError(
            f"It cannot land at {clock(row.arrival)}, as it left at {clock(row.departure)}."
        )
    if not is_sure and (doubts := [*_doubts(view, flight, row, old)]):
        raise DoubtError(" ".join(doubts))
    said = [f"left at {clock(row.departure)}"]
    said += [f"landed at {clock(row.arrival)}"] if row.arrival else []
    said += [f"was diverted to {row.destination}"] if row.destination else []
    value = {name: field for name, field in vars(row).items() if name != "source"}
    return Edit(
        view.day,
        f"{flight.number} {', '.join(said)}",
        {record_of(folder, view, flight.number): value},
    )


def emptied(folder: DataFolder, view: DayView, flight: Flight) -> Edit:
    """Remove a flight's record."""
    row = recorded(view).get(flight.number)
    if row is None or row.source != AT_THE_DESK:
        where = f"Its record is in {row.source}; remove it there." if row else "It has no record."
        raise UnhasError(f"Nothing was recorded of {flight.number} at the desk. {where}")
    return Edit(
        view.day,
        f"Emptied the record of {flight.number}",
        {record_of(folder, view, flight.number): None},
    )


def on_board(backend: DeskBackend, folder: DataFolder, view: DayView) -> dict[str, list[Aboard]]:
    """List who is on board, by flight number."""
    if view.actual is None:
        return {}
    plan, named, counts = view.actual.plan, party_names(backend, view), dict[tuple[str, str], int]()
    for party in plan.people_aboard:
        for key in ((party.request_id, plan.flight[leg].number) for leg in party.legs):
            counts[key] = counts.get(key, 0) + party.passengers
    booked, found = {r.request_id: r for r in view.actual.booked}, dict[str, list[Aboard]]()
    for (name, number), passengers in counts.items():
        trip = folder.journeys.trip_for(booked[name])
        gone = folder.journeys.standing(trip).gone_names if trip else ()
        names = [*filter(None, without(named.get((name, number), ()), gone))]
        has_later = bool(trip and folder.journeys.later(trip))
        found.setdefault(number, []).append(Aboard(booked[name], passengers, names, has_later))
    return found


def no_show_of(view: DayView, number: str, request: str) -> Thing:
    """The thing that has a booking's no-shows on a flight."""
    return Thing(Kind.ABSENCE, f"{view.day} {number} {request}")


def no_show(
    backend: DeskBackend,
    folder: DataFolder,
    view: DayView,
    number: str,
    request: str,
    names: Sequence[str],
    unnamed: int,
    *,
    keep_later: bool = False,
    is_sure: bool = False,
) -> Edit:
    """Take these passengers of a booking off one flight, and off the rest of their journey."""
    aboard = next(
        (
            a
            for a in on_board(backend, folder, view).get(number, ())
            if a.request.request_id == request
        ),
        None,
    )
    if not (count := len(names) + unnamed):
        raise UnhasError("Choose who did not come.")
    if aboard is None or count > aboard.passengers or without(names, aboard.names):
        raise UnhasError(f"Not so many of that booking are on {number}.")
    if not is_sure and view.published and approval.is_ahead(view.published.problem):
        raise DoubtError("That day has not come yet. To take somebody off it, cancel the booking.")
    thing, trip = (
        no_show_of(view, number, request),
        TripDesk(backend, folder, trip_of(backend, folder, aboard.request)),
    )
    old: Value = folder.register.get(thing) or {"passengers": 0, "names": []}
    value: Value = {
        "request": request,
        "booked_id": trip.trip.request.request_id,
        "reason": "no-show",
        "flight": number,
    }
    value |= {
        "passengers": old["passengers"] + count,
        "names": [*old["names"], *names],
        "booked": trip.size,
    }
    text = f"No-show on {number}: {counted(count, 'passenger')} of {booking_label(aboard.request)}"
    return trip.with_later(Edit(view.day, text, {thing: value}), keep_later)


def without_no_show(folder: DataFolder, view: DayView, key: str) -> Edit:
    """Remove a record of passengers who did not come."""
    if (value := folder.register[Kind.ABSENCE].on(view.day).get(key)) is None:
        raise UnhasError("That record has been removed already.")
    what = "no-show" if value["reason"] == "no-show" else "cancellation"
    return Edit(
        view.day, f"Removed the {what} of {value['request']}", {Thing(Kind.ABSENCE, key): None}
    )


def _airport(folder: DataFolder, word: str) -> str | None:
    try:
        return folder.airport_names(word) if word else None
    except ValueError as error:
        raise UnhasError(f"{word!r} {error}.") from None


def _doubts(view: DayView, flight: Flight, row: Movement, old: Movement) -> Iterator[str]:
    now = approval.minute_now(view.published.problem) if view.published else None
    for what, minute, was in (
        ("take-off", row.departure, old.departure),
        ("landing", row.arrival, old.arrival),
    ):
        if (
            now is not None
            and minute is not None
            and minute != was
            and minute > now + _WATCH_MINUTES
        ):
            yield f"The {what} at {clock(minute)} is in the future."
    if (
        row.arrival
        and row.departure is not None
        and (row.departure, row.arrival) != (old.departure, old.arrival)
    ):
        took, usual = row.arrival - row.departure, flight.arrival - flight.departure
        is_odd = not usual / 2 <= took <= 2 * usual + 30 and row.destination in (
            None,
            flight.destination,
        )
        if is_odd or took < min(_SHORTEST_MINUTES, usual):
            minutes = counted(took, "minute")
            yield f"The flight would have taken {minutes}, and was planned to take {usual}."


class Phase(StrEnum):
    """The parts of the board, from the top down."""

    OVERDUE = "Overdue"
    IN_THE_AIR = "In the air"
    TO_LEAVE = "Leaves next"
    DONE = "Landed or cancelled"


class LiveFlight(NamedTuple):
    """A flight with its record, if it has one."""

    flight: Flight
    record: Movement | None
    phase: Phase
    due: int
    """When it should land if it has left, and else when it should leave."""
    passengers: int
    """The passengers of the plan, less any who are known not to be on board."""

    @property
    def has_left(self) -> bool:
        """Whether a take-off is recorded."""
        return self.record is not None and self.record.departure is not None


def live_flights(view: DayView, now: int | None) -> list[LiveFlight]:
    """List the day's flights in the order of the board.

    `now` is the minute of the day, or None on any other day.
    """
    flights, records = view.published.outcome.plan.flights if view.published else (), recorded(view)
    latest = {f.aircraft: f.leg for f in flights if (r := records.get(f.number)) and r.departure}
    aboard = {f.number: f.passengers for f in view.flown.legs.values()} if view.flown else {}
    found = []
    for flight in flights:
        record, phase, due = records.get(flight.number), Phase.TO_LEAVE, flight.departure
        if record and record.departure is not None:
            phase, due = Phase.IN_THE_AIR, record.departure + flight.arrival - flight.departure
        is_behind = flight.leg < latest.get(flight.aircraft, 0)
        if is_behind or (record and (record.cancelled or record.arrival)):
            phase = Phase.DONE
        elif now is not None and now > due + GRACE_MINUTES:
            phase = Phase.OVERDUE
        found.append(LiveFlight(flight, record, phase, due, aboard.get(flight.number, 0)))
    return sorted(found, key=lambda e: ([*Phase].index(e.phase), not e.has_left, e.due))
