"""Trips that follow one another, as a return follows its way out."""

from datetime import date
from typing import NamedTuple


class Link(NamedTuple):
    """A rule that some passengers of a request may leave only once they have made an
    earlier trip.
    """

    later: str
    earlier: str
    """Both are ids of requests as they were booked."""
    earlier_day: date
    passengers: int
