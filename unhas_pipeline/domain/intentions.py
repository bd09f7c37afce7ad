"""What `lookahead` had in mind for the coming days. Tomorrow's search starts from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from unhas_pipeline.domain.plan import LegId, Route


@dataclass(frozen=True)
class IntendedParty:
    """Unnamed passengers with their legs."""

    origin: str
    destination: str
    due: date
    """The first day on which they could fly."""
    passengers: int
    legs: tuple[LegId, ...]


@dataclass(frozen=True)
class Intention:
    """A day's routes and seats. It promises nothing and is never published."""

    day: date
    routes: Mapping[str, Route]
    parties: tuple[IntendedParty, ...]
