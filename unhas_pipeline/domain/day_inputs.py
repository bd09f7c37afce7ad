"""All that a day's plan rests on, apart from its handover, and how two such values differ."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from datetime import date
from typing import Any

from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import Notices
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.domain.records import Records

CHANGED_DEFAULTS = ("rules", "timezone")
"""The settings whose default is not what it once was."""
_MOST_NAMED = 8


@dataclass(frozen=True)
class Provenance:
    """Where a day's inputs were read from."""

    files: Mapping[str, str] = field(default_factory=dict)
    """SHA-256 by file."""
    lookahead_files: Mapping[str, str] = field(default_factory=dict)
    settings: str = "{}"
    """As JSON, with the flags."""
    flags: Mapping[str, Any] = field(default_factory=dict)
    follows: tuple[str, ...] = ()
    """Those of `CHANGED_DEFAULTS` in which the day follows the folder, even where it is unset."""


@dataclass(frozen=True)
class DayInputs:
    """What the data folder said of a day, read once."""

    problem: Problem
    """With the day's own requests, cancelled or not, and with nothing of the handover."""
    month: MonthSoFar
    options: Options = field(default_factory=Options)
    rest_day: bool = False
    records: Records = field(default_factory=Records)
    coming: tuple[ComingDay, ...] = ()
    notices: Notices = field(default_factory=Notices)
    provenance: Provenance = field(default_factory=Provenance)
    unknown: tuple[str, ...] = ()
    """The fields, of its own, its problem or its requests, whose values were not stored."""

    @property
    def day(self) -> date:
        """The day to plan."""
        return self.problem.day

    @property
    def kept_defaults(self) -> dict[str, str]:
        """The settings that the day keeps for as long as the folder leaves them unset."""
        named = (*self.provenance.follows, *self.provenance.flags)
        return {k: getattr(self.problem.rules, k) for k in CHANGED_DEFAULTS if k not in named}

    @property
    def digest(self) -> str:
        """Of the facts. Saving a file another way, or in another order, leaves it as it is."""
        return digest_of(self.facts())

    def facts(self) -> dict[str, object]:
        """What a plan is wrong without, under names that an officer knows.

        What only steers the search is left out: its options, prices, weights and the coming days.
        So are places in the queue, which any booking may shift.
        """
        problem, network = self.problem, self.problem.network
        downtimes: dict[str, set[object]] = defaultdict(set)
        for name, part in (
            *((f"the outage of {name}", "") for name in network.grounded),
            *((f"the outage of {o.aircraft}", o) for o in network.outages),
            *((f"the closure of {code}", "") for code in network.closed_airports),
            *((f"the closure of {code}", kind) for code, kind in network.closed_to_types),
            *((f"the closure of {s.airport}", s) for s in network.shutdowns),
            *((f"the closure of the leg {'-'.join(leg)}", "") for leg in network.closed_legs),
            *((f"the strip limit at {each.airport}", each) for each in network.strip_limits),
            *((f"the day without service at {code}", "") for code in network.unserved),
        ):
            downtimes[name].add(part)
        return {
            **{f"request {r.request_id}": replace(r, sequence=0) for r in problem.requests},
            **{f"airport {a.code}": replace(a, open_weekdays=None) for a in network.airports},
            **{f"aircraft {a.name}": a for a in network.fleet},
            **downtimes,
            "the rules": replace(problem.rules, hour_price=0.0, transfer_price=0.0),
            "the overrides": problem.overrides,
            "the cancellations": sorted(map(digest_of, self.records.cancellations)),
            "the movements": sorted(map(digest_of, self.records.movements)),
        }


def differences(
    then: Mapping[str, object], now: Mapping[str, object], most: int | None = _MOST_NAMED
) -> list[str]:
    """A few words on each of the first facts that differ."""
    found = [
        text
        for name in {**then, **now}
        if digest_of(then.get(name)) != digest_of(now.get(name))
        for text in _described(name, then.get(name), now.get(name))
    ]
    more = len(found) - len(found[:most])
    return found[:most] + [f"and {more:,} more"] * (more > 0)


def _described(name: str, then: Any, now: Any) -> Iterator[str]:
    if then is None or now is None:
        yield f"{name} is {'new' if then is None else 'gone'}"
    elif not is_dataclass(then):
        yield f"{name} changed"
    else:
        for part in fields(then):
            old, new = getattr(then, part.name), getattr(now, part.name)
            if digest_of(old) != digest_of(new):
                yield f"{name}: {part.name} {_change(old, new)}"


def _change(old: object, new: object) -> str:
    if not all(value is None or isinstance(value, str | int | float) for value in (old, new)):
        return "changed"
    old, new = (
        "unset" if value in (None, "") else f"{value:.10g}" if isinstance(value, float) else value
        for value in (old, new)
    )
    return f"was {old}, is {new}"
