"""How what a plan was made from differs from what holds now."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from unhas_pipeline.domain.digests import digest_of

_MOST_NAMED = 8


class Topic(StrEnum):
    """What a fact is about. The values are the terminal's words."""

    REQUEST = "request"
    CARRYOVER = "the carryover of"
    CANCELLATION = "the cancellation of"
    NAMES = "the names of"
    WAY_OUT = "the trip before"
    AIRPORT = "airport"
    AIRCRAFT = "aircraft"
    OUTAGE = "the outage of"
    CLOSURE = "the closure of"
    STRIP_LIMIT = "the strip limit at"
    UNSERVED = "the day without service at"
    NIGHT_STOP = "the night stop of"
    HOURS = "the hours planned this month"
    ALLOWANCE = "the hours that are left to"
    ROTATION = "the scheduled flight"
    SCHEDULE = "the terms of the schedule"
    RULES = "the rules"
    OVERRIDES = "the overrides"
    NO_SHOWS = "the no-shows"
    MOVEMENTS = "the movements"


class Fact(NamedTuple):
    """The name of one thing that a plan rests on."""

    topic: Topic
    subject: str = ""

    def __str__(self) -> str:
        return f"{self.topic} {self.subject}".strip()


class Difference(NamedTuple):
    """A fact with its two values. One that did not hold, or no longer does, has None."""

    fact: Fact
    then: Any
    now: Any

    def __str__(self) -> str:
        is_handed_on = self.fact.topic in (Topic.CARRYOVER, Topic.NIGHT_STOP, Topic.HOURS)
        return "from the day before, " * is_handed_on + "; ".join(self._described())

    def _described(self) -> Iterator[str]:
        name, then, now = self
        if then is None or now is None:
            yield f"{name} is {'new' if then is None else 'gone'}"
        elif not is_dataclass(then):
            yield f"{name} changed"
        else:
            for part in (part.name for part in fields(then) if part.compare):
                old, new = getattr(then, part), getattr(now, part)
                if digest_of(old) != digest_of(new):
                    yield f"{name}: {part} {_change(old, new)}"


Cause = Difference | str
"""Why a plan is wrong: a fact that has changed, or a sentence on what has happened."""


def differences(then: Mapping[Fact, object], now: Mapping[Fact, object]) -> list[Difference]:
    """The facts that differ."""
    pairs = (Difference(fact, then.get(fact), now.get(fact)) for fact in {**then, **now})
    return [d for d in pairs if d.then != d.now and digest_of(d.then) != digest_of(d.now)]


def in_brief(causes: Sequence[Cause]) -> list[str]:
    """The first few causes, in the terminal's words."""
    more = len(causes) - _MOST_NAMED
    return [*map(str, causes[:_MOST_NAMED])] + [f"and {more:,} more"] * (more > 0)


def _change(old: object, new: object) -> str:
    if not all(value is None or isinstance(value, str | int | float) for value in (old, new)):
        return "changed"
    old, new = (
        "unset" if value in (None, "") else f"{value:.10g}" if isinstance(value, float) else value
        for value in (old, new)
    )
    return f"was {old}, is {new}"
