"""All that a day's plan rests on, apart from its handover."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import reduce
from typing import Any

from unhas_pipeline.domain.cancelling import Remainders, cancelled_parts, down_to, net_of
from unhas_pipeline.domain.check_in import Standby
from unhas_pipeline.domain.differences import Fact, Topic
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import Notices
from unhas_pipeline.domain.overrides import Decision, Overrides
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.domain.records import Records

CHANGED_DEFAULTS = ("rules", "timezone")
"""The settings whose default is not what it once was."""


@dataclass(frozen=True)
class Provenance:
    """Where a day's inputs were read from."""

    files: Mapping[str, str] = field(default_factory=dict)
    """SHA-256 by file."""
    lookahead_files: Mapping[str, str] = field(default_factory=dict)
    settings: str = "{}"
    """The settings and the flags, as JSON."""
    flags: Mapping[str, Any] = field(default_factory=dict)
    follows: tuple[str, ...] = ()
    """The keys of `CHANGED_DEFAULTS` in which the day follows the folder, even where they
    are unset.
    """


@dataclass(frozen=True)
class DayInputs:
    """What the data folder said of a day, read once."""

    problem: Problem
    """The problem with the day's own requests, cancelled or not, and nothing of the handover."""
    month: MonthSoFar
    options: Options = field(default_factory=Options)
    rest_day: bool = False
    records: Records = field(default_factory=Records)
    coming: tuple[ComingDay, ...] = ()
    """The days that `lookahead` plans along."""
    notices: Notices = field(default_factory=Notices)
    provenance: Provenance = field(default_factory=Provenance)
    unknown: tuple[str, ...] = ()
    """The fields, of its own, its problem or its requests, whose values were not stored."""
    own_overrides: Overrides = field(default_factory=Overrides)
    decisions: tuple[Decision, ...] = ()
    """The problem's overrides are those of the user's file, with these on top."""
    implied: Remainders = field(default_factory=dict)
    """The cancellations that follow from others, as that of a return does from its way out's.

    Unlike a record, they count only once a plan has taken them in.
    """
    name_changes: Mapping[str, int] = field(default_factory=dict)
    """By request: how often the desk has changed its names."""
    sharing_hours: tuple[ComingDay, ...] = ()
    """The later days that could need the hours that are flown on this one."""
    standby: tuple[Standby, ...] = ()
    """The papers list them. They change no plan, so they are none of its facts."""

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
        """A digest of the facts.

        Saving a file another way, or in another order, leaves it as it is.
        """
        return digest_of({str(fact): value for fact, value in self.facts().items()})

    def deciding(self, decisions: Iterable[Decision]) -> "DayInputs":
        """Give the same inputs with only these of the desk's decisions."""
        if (decisions := tuple(decisions)) == self.decisions:
            return self
        overrides = reduce(Overrides.under, (d.overrides for d in decisions), self.own_overrides)
        return replace(
            self, problem=replace(self.problem, overrides=overrides), decisions=decisions
        )

    def facts(self) -> dict[Fact, object]:
        """What a plan is wrong without.

        What only steers the search is left out: its options, prices, weights and the coming days.
        So are places in the queue, which any booking may shift.
        """
        problem, network, rows = self.problem, self.problem.network, self.records.cancellations
        return {
            **self._facts_of_bookings(),
            **{
                Fact(Topic.AIRPORT, a.code): replace(a, open_weekdays=None)
                for a in network.airports
            },
            **{Fact(Topic.AIRCRAFT, a.name): a for a in network.fleet},
            **_downtimes(network),
            **({} if self.rest_day else _scheduled(problem)),
            Fact(Topic.RULES): replace(problem.rules, hour_price=0.0, transfer_price=0.0),
            Fact(Topic.OVERRIDES): problem.overrides,
            Fact(Topic.NO_SHOWS): sorted(digest_of(c) for c in rows if c.reason == "no-show"),
            Fact(Topic.MOVEMENTS): sorted(map(digest_of, self.records.movements)),
        }

    def _facts_of_bookings(self) -> dict[Fact, object]:
        """A request counts as what its cancellations leave of it, however those came about."""
        own, found = self.problem.requests, dict[Fact, object]()
        rows = [row for row in self.records.cancellations if row.reason == "cancelled"]
        for request in net_of(own, cancelled_parts(own, down_to(own, rows, self.implied))):
            name, seats = request.request_id, request.promised
            promised_seats = seats if 0 < seats < request.passengers else None
            found[Fact(Topic.REQUEST, name)] = replace(
                request, sequence=0, promised_seats=promised_seats
            )
        carried = defaultdict(list)
        for name, count in (*((c.request, c.passengers) for c in rows), *self.implied.items()):
            if name not in self.problem.request:
                carried[Fact(Topic.CANCELLATION, name)].append(count)
        links = defaultdict(list)
        for link in self.problem.links:
            if Fact(Topic.REQUEST, link.later) in found:
                links[Fact(Topic.WAY_OUT, link.later)].append(link.earlier)
        swaps = {Fact(Topic.NAMES, name): count for name, count in self.name_changes.items()}
        return {**found, **carried, **links, **swaps}


def _scheduled(problem: Problem) -> Mapping[Fact, object]:
    if (schedule := problem.schedule) is None:
        return {}
    rotations = {
        Fact(Topic.ROTATION, each.flight): (each.aircraft, each.written, each.always)
        for each in problem.rotations
    }
    return {Fact(Topic.SCHEDULE): (schedule.swap_aircraft, schedule.extra_flights), **rotations}


def _downtimes(network: Network) -> Mapping[Fact, set[object]]:
    found: dict[Fact, set[object]] = defaultdict(set)
    for topic, subject, part in (
        *((Topic.OUTAGE, name, "") for name in network.grounded),
        *((Topic.OUTAGE, o.aircraft, o) for o in network.outages),
        *((Topic.CLOSURE, code, "") for code in network.closed_airports),
        *((Topic.CLOSURE, code, kind) for code, kind in network.closed_to_types),
        *((Topic.CLOSURE, s.airport, s) for s in network.shutdowns),
        *((Topic.CLOSURE, f"the route {'-'.join(leg)}", "") for leg in network.closed_legs),
        *((Topic.STRIP_LIMIT, each.airport, each) for each in network.strip_limits),
        *((Topic.UNSERVED, code, "") for code in network.unserved),
    ):
        found[Fact(topic, subject)].add(part)
    return found
