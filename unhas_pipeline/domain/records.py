"""What a tasking officer has recorded of a day as it happened."""

from dataclasses import dataclass, field
from typing import Literal

AT_THE_DESK = "The desk's record"
"""The source of a record that is in the register."""


@dataclass(frozen=True)
class Cancellation:
    """Passengers who no longer ask to fly."""

    request: str
    """A request's id, or the booked id of one that waits in several places."""
    passengers: int | None = None
    """None for all that is left of the request, and its cargo too."""
    reason: Literal["cancelled", "no-show"] = "cancelled"
    source: str = field(default="", compare=False)
    """Its file and row, for messages."""
    flight: str = ""
    """The number of the flight that no-shows did not come to. Without one, it is their first."""


@dataclass(frozen=True)
class Movement:
    """How a leg really flew, or that it did not."""

    aircraft: str
    leg: int
    departure: int | None = None
    """None only if it is cancelled."""
    arrival: int | None = None
    """None if it is cancelled or still in the air."""
    destination: str | None = None
    """Where it landed, which may be where it left. None for where it was planned to."""
    cancelled: bool = False
    source: str = field(default="", compare=False)
    """Its file and row, for messages."""
    flight: str = ""
    """The flight's number, if the record names neither aircraft nor leg."""
    delay_reason: str = ""


@dataclass(frozen=True)
class Records:
    """The cancellations and the flight records of one day."""

    cancellations: tuple[Cancellation, ...] = ()
    movements: tuple[Movement, ...] = ()
    basis: str = ""
    """A digest of them and of the downtimes with a time of day, or nothing if there are none."""
