"""Who wants to fly."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum
from functools import lru_cache
from typing import Literal, NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY


class Link(NamedTuple):
    """A rule that some passengers of a request may leave only once they have made an
    earlier trip.
    """

    later: str
    earlier: str
    """Both are ids of requests as they were booked."""
    earlier_day: date
    passengers: int


class Priority(StrEnum):
    """How urgent a request is. Only `NORMAL` passengers are ever spilled by choice."""

    NORMAL = "normal"
    HIGH = "high"
    EVACUATION = "evacuation"


class Window(NamedTuple):
    """A span of the day in minutes after midnight, both ends included."""

    earliest: int = 0
    latest: int = MINUTES_PER_DAY


class Joining(NamedTuple):
    """How those who are already on their way may go on from where they are."""

    aboard: str | None
    """The aircraft that they landed in, while it is still there. Staying on it is no transfer."""
    transfers_left: int
    change_from: int | None
    """The earliest take-off of any other flight, or None if they may not transfer here."""


@dataclass(frozen=True)
class Request:
    """Passengers, cargo or both for one trip. Carried over, they keep all but their counts."""

    request_id: str
    """Unique across days."""
    requested_day: date
    origin: str
    destination: str
    passengers: int
    priority: Priority = Priority.NORMAL
    pickup: Window = Window()
    """When the first leg may leave."""
    delivery: Window = Window()
    """When the last leg may land."""
    spill_penalty: float = 0.0
    """Charged per spilled passenger, on top of whatever the selection rule counts."""
    booking_reference: str = ""
    organisation: str = ""
    cargo_kg: float = 0.0
    """The weight of all its pieces together."""
    pieces: int = 0
    """The equal parts of its cargo: at least 1 if it has any, and otherwise 0."""
    together: bool = False
    """Whether its passengers all take the same flights, or all wait."""
    sequence: int = 0
    """Its place in the queue among the requests of its day. The lowest was booked first."""
    part_of: str = ""
    """For those who wait on the way: the id of the request as it was booked."""
    joining: Joining | None = None
    """Set only for passengers on their way, within a day that is being planned again."""
    confirmed: bool = False
    """Whether its passengers were told that they have seats."""
    promise: Literal["", "asked", "made"] = ""
    """An enquiry takes nobody's seat. Once its seats are promised, only an evacuee takes them."""
    booked_at: datetime | None = field(default=None, compare=False, repr=False)
    """When it was booked, in local time. Planning goes by `sequence`."""
    promised_seats: int | None = None
    """How many the promise is for, if the booking has grown since it was made."""
    source: Literal["", "file", "desk"] = field(default="", compare=False, repr=False)
    """Whether a file or an upload has it, or only the desk."""
    listed_on: date | None = field(default=None, compare=False, repr=False)
    """For a return: the day of the earliest row that asks for it."""
    flown: int = field(default=0, compare=False, repr=False)
    """For those who are carried over: how many of the booking have arrived on earlier days."""
    beside: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """For the carried-over: the ids of the other requests that its day had for its route."""

    @property
    def booked_id(self) -> str:
        """The id that users know it by."""
        return self.part_of or self.request_id

    @property
    def piece_kg(self) -> float:
        """The weight of one piece."""
        return self.cargo_kg / max(self.pieces, 1)

    @property
    def promised(self) -> int:
        """How many of its passengers have a promise."""
        seats = self.passengers if self.promised_seats is None else self.promised_seats - self.flown
        return max(min(seats, self.passengers), 0) if self.promise == "made" else 0

    def reduced_to(self, passengers: int, pieces: int) -> "Request":
        """What is left of it."""
        return replace(self, passengers=passengers, pieces=pieces, cargo_kg=pieces * self.piece_kg)

    def waiting_at(self, code: str) -> "Request":
        """The rest of its trip from an airport on the way, under an id of its own."""
        if code in ("", self.origin):
            return self
        return replace(
            self,
            request_id=f"{self.booked_id} from {code}",
            part_of=self.booked_id,
            origin=code,
            pickup=Window(),
        )


@lru_cache(maxsize=4096)
def organisation_key(name: str) -> str:
    """Give a key that is equal for names that differ only in case, spacing or accents.

    The views do this in SQL.
    """
    letters = "".join(unicodedata.normalize("NFD", name.casefold()).split())
    return "".join(each for each in letters if not unicodedata.category(each).startswith("M"))


def organisation_names(requests: Iterable[Request]) -> dict[str, str]:
    """Map each spelling of an organisation to the one in its earliest request."""
    first: dict[str, str] = {}
    return {
        r.organisation: first.setdefault(organisation_key(r.organisation), r.organisation)
        for r in sorted(requests, key=lambda r: (r.requested_day, r.request_id))
    }
