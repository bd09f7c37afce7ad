"""What planning a day yields, and what is published of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple

from unhas_pipeline.domain.actual import Absorbed, ActualDay, Cancelled, Facts
from unhas_pipeline.domain.advice import Advice
from unhas_pipeline.domain.cancelling import Remainders
from unhas_pipeline.domain.changes import Change
from unhas_pipeline.domain.check_in import Standby
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.handover import HISTORY, Handover
from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.logbook import Reserve
from unhas_pipeline.domain.overrides import Decision, Overrides
from unhas_pipeline.domain.plan import Plan, Route
from unhas_pipeline.domain.positions import NightAway, nights_away
from unhas_pipeline.domain.problem import Problem

RESTRICTED_LICENCE = (
    "Gurobi ran under its restricted licence, which is not for production. For real operations, "
    'set solver = "highs" in settings.toml, or install a full Gurobi licence.'
)
"""The note of a plan that used that licence."""


@dataclass(frozen=True)
class Outline:
    """A plan in few bytes, from which it can be made again."""

    routes: Mapping[str, Route]
    departures: tuple[int, ...]
    """The take-off of every leg, in order of aircraft and number."""
    parties: tuple[tuple[int, ...], ...]
    """The request's position by id, the count, and each leg's position in `departures`."""
    consignments: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class FrontStep:
    """One plan on the Pareto front, or the chosen plan where `lookahead` leaves the front."""

    spilled: int
    cost: float
    weighted_cost: float
    chosen: bool
    waiting: Mapping[str, int] = field(default_factory=dict)
    """Whom this plan leaves: passengers by request id."""
    outline: Outline | None = None
    bill: float | None = None
    """What it is expected to add to the month's bill."""
    service: float = 0.0
    """The price of its passengers' time beyond the direct flight, and of their transfers."""


@dataclass(frozen=True)
class LowerBound:
    """A weighted cost that no plan can undercut while flying the same passengers."""

    weighted_cost: float
    gap: float | None
    """The plan is at most this share above optimal. None where the bound is 0."""


class Cheaper(NamedTuple):
    """A plan for the same passengers that changes more of the one that was to be kept."""

    saving: float
    aircraft: tuple[str, ...]
    """The aircraft whose routes would differ."""


@dataclass(frozen=True)
class Offer:
    """A change to a scheduled day that the officer may take."""

    text: str
    overrides: Overrides
    """The routes and take-offs that make it."""
    cost: float
    bill: float
    """What it adds to the day's cost, and to the month's expected bill."""
    carries: Mapping[str, int] = field(default_factory=dict)
    """By request: the passengers who would no longer wait."""
    cargo_kg: float = 0.0
    """The weight of the waiting cargo that it would carry."""


class FreeDay(NamedTuple):
    """What a short search makes of a scheduled day without its schedule."""

    cost: float
    spilled: int


@dataclass(frozen=True)
class Outcome:
    """The chosen plan and how it was reached."""

    plan: Plan
    front: tuple[FrontStep, ...] = ()
    """Least spillage first, one step per spillage, exactly one of them chosen."""
    solver: str = "none"
    """`gurobi` or `highs`: what solved the plan's seating and timetable."""
    selection: str = ""
    """The selection rule that was applied."""
    warnings: tuple[str, ...] = ()
    """What the tasking officer must know before flying the plan."""
    notes: tuple[str, ...] = ()
    """Remarks on the method, such as a fallback from Gurobi to HiGHS."""
    bound: LowerBound | None = None
    plans_scored: int = 0
    intentions: tuple[Intention, ...] = ()
    effort: float = 1.0
    """The effort of the search that found the plan."""
    cheaper: Cheaper | None = None
    effects: tuple[str, ...] = ()
    """The notes that tell what an edit has done."""
    advice: tuple[Advice, ...] = ()
    reserves: Mapping[str, Reserve] = field(default_factory=dict)
    """By aircraft: the hours to which it was held for the sake of later days."""
    offers: tuple[Offer, ...] = ()
    if_free: FreeDay | None = None

    @property
    def licence_notes(self) -> tuple[str, ...]:
        """The note on Gurobi's licence, if it has one."""
        return tuple(note for note in self.notes if note == RESTRICTED_LICENCE)


CheapestOutcomes = list[tuple[Problem, Callable[[], Outcome]]]
"""What searches for the least change have found besides, so that the cheapest needs no second."""


class Notices(NamedTuple):
    """Remarks as sentences. Warnings are on what could change the plan."""

    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def added_to(self, outcome: Outcome) -> Outcome:
        """An outcome that has these too."""
        return replace(
            outcome,
            warnings=tuple(dict.fromkeys((*outcome.warnings, *self.warnings))),
            notes=tuple(dict.fromkeys((*outcome.notes, *self.notes))),
        )


@dataclass(frozen=True)
class PlannedDay:
    """Everything that the published files of a day are made from."""

    problem: Problem
    outcome: Outcome
    month: MonthSoFar
    rest_day: bool = False
    changes: tuple[Change, ...] = ()
    """How it differs from the published version that it replaces."""
    booked: tuple[Request, ...] | None = None
    """The requests before any cancellation, if they differ from the problem's."""
    cancelled: tuple[Cancelled, ...] = ()
    """The cancellations that the problem's requests are net of."""
    absorbed: Absorbed = field(default_factory=Absorbed)
    handed: str = ""
    """The digest of what the day before handed on."""
    facts: Facts = field(default_factory=Facts)
    """The warehouse gives the latest."""
    known_as: Mapping[str, str] = field(default_factory=dict)
    """By the id that a corrected booking's row gives it, the id that it keeps."""
    implied: Remainders = field(default_factory=dict)
    """The cancellations that followed from other bookings when it was planned."""
    set_aside: tuple[Decision, ...] = ()
    """The desk's decisions that it could not keep."""
    allowed: Mapping[str, int] = field(default_factory=dict)
    """By aircraft: the minutes that its limits left it when this version was made."""
    standby: tuple[Standby, ...] = ()

    @property
    def as_planned(self) -> ActualDay:
        """The day if it flies just so, and nobody else cancels."""
        booked = self.problem.requests if self.booked is None else self.booked
        return ActualDay(self.problem, self.outcome.plan, booked, self.cancelled)

    @cached_property
    def requests_as_booked(self) -> dict[str, Request]:
        """The requests as they were booked, by id.

        Unlike the problem's, one that is wholly cancelled knows its pieces' weight.
        """
        booked = {request.request_id: request for request in self.as_planned.booked}
        own = self.problem.request
        return booked | {key: r for key, r in own.items() if r.passengers or r.pieces}

    @property
    def sectors(self) -> dict[str, tuple[str, str]]:
        """The two airports of each flight, by flight number.

        The legs of a day that was planned again once begun are one-offs.
        """
        flights = (
            () if self.problem.past and self.problem.past.binding else self.outcome.plan.flights
        )
        return {f.number: (f.origin, f.destination) for f in flights if f.number and not f.rotation}

    @property
    def nights(self) -> dict[str, NightAway]:
        """Where the aircraft that end the day away from their hubs spend the night."""
        return nights_away(self.problem, self.outcome.plan, self.rest_day)

    @property
    def left_waiting(self) -> tuple[Request, ...]:
        """The requests to carry over to the next day."""
        return self.problem.left_waiting(self.outcome.plan)

    def hand_on(self, received: Handover, actual: ActualDay | None = None) -> Handover:
        """What the next day gets, once this one has flown as planned, or else as `actual`."""
        actual, day = actual or self.as_planned, self.problem.day
        flown, fleet = actual.plan.hours, actual.problem.network.fleet
        planned = self.outcome.plan.hours
        differing = {name for name, _ in flown.items() ^ planned.items()}
        oldest = day + timedelta(days=1) - HISTORY
        history = {other: asked for other, asked in received.history.items() if other >= oldest}
        if not self.rest_day:
            history[day] = tuple(r for r in actual.booked if r.requested_day == day)
        return replace(
            actual.handover,
            hours=(*received.hours, *((day, a.name, flown.get(a.name, 0.0)) for a in fleet)),
            corrections=(
                *received.corrections,
                *((day, n, flown.get(n, 0.0) - planned.get(n, 0.0)) for n in sorted(differing)),
            ),
            history=history,
            intentions=self.outcome.intentions,
            since=received.since,
            sectors={**received.sectors, **self.sectors},
            caveats=received.caveats,
            kept_defaults=received.kept_defaults,
        )
