"""Where each flight of a published day is now."""

from enum import StrEnum
from typing import NamedTuple

from unhas_pipeline.desk.flying import recorded
from unhas_pipeline.desk.overview import DayView
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.records import Movement

GRACE_MINUTES = 15
"""A flight is overdue once it is more than this late."""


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
        found.append(LiveFlight(flight, record, phase, due))
    return sorted(found, key=lambda e: ([*Phase].index(e.phase), not e.has_left, e.due))
