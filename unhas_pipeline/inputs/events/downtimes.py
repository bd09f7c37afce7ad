"""Groundings, closures and strip limits, from the user's files and from the desk alike."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum, auto

from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.inputs.network.periods import Period
from unhas_pipeline.register.things import Value

_IN_FILE = "file "

FOR_A_CHECK = "check "
"""How the key of a booked check starts."""


class Restriction(StrEnum):
    """What a downtime does."""

    GROUNDING = auto()
    CLOSURE = auto()
    LIMIT = auto()


@dataclass(frozen=True)
class Downtime:
    """An aircraft or an airport that cannot be used as usual for some time."""

    what: Restriction
    subject: str
    period: Period
    types: frozenset[str] | None = None
    """The types of aircraft that it holds for, or None for all."""
    kg: float | None = None
    key: str = ""
    """Its name in the register. That of a row in a file is made of what the row says."""

    @property
    def is_in_file(self) -> bool:
        """Whether it comes from a row in the user's files."""
        return self.key.startswith(_IN_FILE)

    @property
    def is_for_check(self) -> bool:
        """Whether it is a grounding that was booked for a check."""
        return self.key.startswith(FOR_A_CHECK)

    def as_value(self) -> Value:
        """What the register keeps of it."""
        period = self.period
        return {
            "what": self.what.value,
            "subject": self.subject,
            "from": [str(period.first), period.begins],
            "until": None if period.last == date.max else [str(period.last), period.ends],
            "types": self.types and sorted(self.types),
            "kg": self.kg,
        }


def in_force(
    what: Restriction, in_file: Iterable[Downtime], stored: Mapping[str, Value]
) -> Iterator[Downtime]:
    """The file's rows, and then the desk's own. A correction lasts until its row changes."""
    for row in in_file:
        key = f"{_IN_FILE}{digest_of(str(row.as_value()))}"
        if key not in stored:
            yield replace(row, key=key)
        elif not stored[key].get("removed"):
            yield _stored(key, stored[key])
    for key, value in stored.items():
        if not key.startswith(_IN_FILE) and value["what"] == what:
            yield _stored(key, value)


def _stored(key: str, value: Value) -> Downtime:
    period = Period(date.fromisoformat(value["from"][0]), begins=value["from"][1])
    if until := value["until"]:
        period = replace(period, last=date.fromisoformat(until[0]), ends=until[1])
    types = frozenset(value["types"]) if value["types"] else None
    return Downtime(Restriction(value["what"]), value["subject"], period, types, value["kg"], key)
