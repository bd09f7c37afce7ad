"""The register's contents as plain values."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum, auto
from functools import cached_property
from typing import Any, NamedTuple

from unhas_pipeline.domain.errors import UnhasError

Value = dict[str, Any]
"""What is known of a thing, as JSON. It is never changed in place.

A field whose name starts with an underscore is the planner's own note, and no officer's change.
"""

NOBODY = BY_THE_EXPORT, BY_THE_UPGRADE = "The bookings file", "The upgrade"
"""Who has made the changes that only follow from something else."""


class Kind(StrEnum):
    """The kinds of things. The key of a thing that belongs to a day starts with that day."""

    TRIP = auto()
    UPLOAD = auto()
    PROOF = auto()
    """The plan that had room for a day's promises."""
    DECISION = auto()
    FLIGHT = auto()
    ABSENCE = auto()
    """Passengers who did not come to a flight."""
    CHECK_IN = auto()
    """Passengers who have come to a flight."""
    TOLD = auto()
    """The version of a day that an organisation was last given."""
    DOWNTIME = auto()
    CHECK = auto()
    """The hours and the time that an aircraft has from a day on, as after a finished check."""
    ROW = auto()
    """An airport, an aircraft or a flight of the weekly schedule."""
    SETTING = auto()
    OLD_FILE = auto()
    """A file whose contents have moved into the register."""


class Thing(NamedTuple):
    """What a change is about."""

    kind: Kind
    key: str


@dataclass(frozen=True)
class Edit:
    """A change that is not yet stored."""

    day: date | None
    text: str
    """What it does, in the officer's words. It never has a passenger's name."""
    values: Mapping[Thing, Value | None] = field(default_factory=dict)
    """What each thing should be. None removes it."""
    undoes: int | None = None

    def also(self, values: Mapping[Thing, Value | None]) -> "Edit":
        """Give the same change with more things in it."""
        return replace(self, values={**self.values, **values})


class StoredChange(NamedTuple):
    """A line of the register's history."""

    number: int
    at: datetime
    by: str
    day: date | None
    text: str
    undoes: int | None
    undone_by: int | None
    has_values: bool

    @property
    def position(self) -> tuple[int, str]:
        """What `Contents.last` is once it is stored."""
        return self.number, self.at.isoformat()

    @property
    def can_be_undone(self) -> bool:
        """Whether it changed a thing, and still stands."""
        return self.has_values and not (self.undoes or self.undone_by or self.by in NOBODY)


class Version(NamedTuple):
    """What one change made of one thing."""

    change: StoredChange
    thing: Thing
    before: Value | None
    after: Value | None


class ConflictError(UnhasError):
    """Somebody else has changed the same thing first."""


class Shelf(dict[str, Value]):
    """The things of one kind, by key."""

    @cached_property
    def by_day(self) -> Mapping[str, dict[str, Value]]:
        """The things, grouped by the day that their keys begin with."""
        found: dict[str, dict[str, Value]] = defaultdict(dict)
        for key in sorted(self):
            found[key[:10]][key] = self[key]
        return dict(found)

    def on(self, day: date) -> Mapping[str, Value]:
        """Give the things of a day, in the order of their keys."""
        return self.by_day.get(str(day), {})


@dataclass(frozen=True, eq=False)
class Contents:
    """Every thing as it stood after one change. A shelf that a change leaves alone is shared."""

    shelves: Mapping[Kind, Shelf] = field(default_factory=lambda: {kind: Shelf() for kind in Kind})
    last: tuple[int, str] = (0, "")
    """The number and the time of that change."""

    def __getitem__(self, kind: Kind) -> Shelf:
        return self.shelves[kind]

    def get(self, thing: Thing) -> Value | None:
        """What is known of a thing."""
        return self.shelves[thing.kind].get(thing.key)

    def after(self, values: Mapping[Thing, Value | None]) -> "Contents":
        """The contents as they would be after a change."""
        changed = {kind: Shelf(self.shelves[kind]) for kind in {thing.kind for thing in values}}
        for (kind, key), value in values.items():
            if value is None:
                changed[kind].pop(key, None)
            else:
                changed[kind][key] = value
        return replace(self, shelves={**self.shelves, **changed})
