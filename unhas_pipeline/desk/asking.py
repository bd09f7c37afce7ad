"""Answering "can I get three seats on Thursday?", and promising them."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from unhas_pipeline.desk import bookings, drafting
from unhas_pipeline.desk.backend import DeskBackend, Signature
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.desk.selling import trip_codes
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.options import PlanOrder, Selection
from unhas_pipeline.domain.outcome import Outcome, PlannedDay
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.domain.words import counted, short_date
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, local_now
from unhas_pipeline.inputs.day import read_problem, shut_ahead
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.day import ExistingPlans, plan
from unhas_pipeline.planning.overnight import nights_on_the_way
from unhas_pipeline.publishing import drafts
from unhas_pipeline.publishing.causes import booking_label
from unhas_pipeline.publishing.steps import existing_plans
from unhas_pipeline.register.things import ConflictError, Edit, Kind, StoredChange, Thing, Value
from unhas_pipeline.reports.wording import reason_words
from unhas_pipeline.warehouse import documents

_MOST_EFFORT = 0.25
"""Somebody is waiting for the answer."""
_OTHER_DAYS, _DAYS_BEFORE, _DAYS_AFTER = 3, 3, 7


@dataclass(frozen=True)
class Enquiry:
    """What is asked."""

    day: date
    origin: str
    destination: str
    passengers: int
    details: Mapping[str, str] = field(default_factory=dict)
    """More columns of the booking, such as its reference."""


@dataclass(frozen=True)
class Seats:
    """How many can be promised without losing anyone who is on the plan."""

    enquiry: Enquiry
    seats: int = 0
    extra_cost: float = 0.0
    flights: tuple[dict[str, Any], ...] = ()
    why_not: str = ""
    other_days: tuple[date, ...] = ()
    """If some find no seat: days on which all would."""
    promise: drafting.Proposal | None = None
    """If all do: the change that books them, and the plan that has them."""
    is_planned: bool = False
    """Whether the day has a plan, which that one replaces as its draft."""
    extra_flight: dict[str, Any] | None = None
    """If the schedule has too few seats: the cheapest offer that carries the most of the rest."""


def ask(
    backend: DeskBackend, enquiry: Enquiry, progress: Progress = silent, *, others: bool = True
) -> Seats:
    """Answer an enquiry for seats. Nothing is stored."""
    folder = backend.folder()
    origin, destination = trip_codes(folder, enquiry.origin, enquiry.destination)
    enquiry = replace(enquiry, origin=origin, destination=destination)
    bookings.require_open(backend, folder, enquiry.day)
    answer = _answer(backend, folder, enquiry, progress)
    if answer.promise or not others:
        return answer
    found: list[date] = []
    for day in _near(folder, enquiry.day):
        with suppress(UnhasError):  # a day that cannot be planned has no seats
            bookings.require_open(backend, folder, day)
            is_scheduled = read_problem(folder, day, ()).is_scheduled(day, origin, destination)
            if (
                is_scheduled
                and _answer(backend, folder, replace(enquiry, day=day), progress).promise
            ):
                found.append(day)
        if len(found) == _OTHER_DAYS:
            break
    return replace(answer, other_days=tuple(sorted(found)))


def promise(backend: DeskBackend, answer: Seats, signature: Signature) -> StoredChange:
    """Book the seats, checked against all that the answer rests on in the same transaction.

    If any of that has changed, they are asked for again. They are promised if they cost no more.
    """
    with backend.planning_lock():
        if done := backend.stored_by(signature):
            return done
        try:
            return _store(backend, answer, signature)
        except ConflictError as conflict:
            again = ask(backend, answer.enquiry, others=False)
            if again.promise is None or again.extra_cost > answer.extra_cost + 1:
                why = again.why_not or "They would cost more now. Please ask again."
                raise ConflictError(f"{conflict} {why}") from None
            return _store(backend, again, signature)


def _store(backend: DeskBackend, answer: Seats, signature: Signature) -> StoredChange:
    if (proposal := answer.promise) is None:
        raise UnhasError("Not all of those seats can be promised.")

    def make(folder: DataFolder) -> Edit:
        drafting.require_holding(backend, folder.after(proposal.edit), proposal.draft)
        is_same = all(folder.register.get(thing) == old for thing, old in proposal.found.items())
        if not is_same or drafting.plan_digest(backend, proposal.draft.day) != proposal.replaces:
            raise ConflictError("The day has changed meanwhile, so this was not stored.")
        return proposal.edit

    change = backend.store(make, signature)
    if answer.is_planned:
        drafting.save(backend, proposal.draft)
    return change


def _near(folder: DataFolder, day: date) -> list[date]:
    """The nearest first, and the later of two. None is over unless the day asked is."""
    today = local_now(folder).date()
    days = days_between(day - _DAYS_BEFORE * ONE_DAY, day + _DAYS_AFTER * ONE_DAY)
    open_days = (other for other in days if other != day and (other > today or day < today))
    return sorted(open_days, key=lambda other: (abs(other - day), other < day))


def _answer(
    backend: DeskBackend, folder: DataFolder, enquiry: Enquiry, progress: Progress
) -> Seats:
    day, network = enquiry.day, folder.network(enquiry.day)
    if folder.is_rest_day(day):
        return Seats(enquiry, why_not="Nothing flies that day.")
    if two_trips := _with_a_night(folder, enquiry, progress):
        return Seats(enquiry, why_not=two_trips)
    if shut := sorted(
        {enquiry.origin, enquiry.destination} & (network.unserved | network.closed_airports)
    ):
        return Seats(enquiry, why_not=f"There is no service at {' or '.join(shut)} that day.")
    replaces, (thing, value) = (
        drafting.plan_digest(backend, day),
        _promised(backend, folder, enquiry),
    )
    then = folder.after(Edit(day, "", {thing: value}))
    pipeline = drafting.pipeline_for(backend, then, progress)
    inputs, handover = drafting.read_day(pipeline, day)
    asked = then.ledger.by_key(day)[thing.key].request
    with pipeline.open() as store:
        earlier = existing_plans(store.db, inputs, drafts.load(backend.paths, day), on_draft=True)
    now = local_now(folder)
    if earlier.begun and day != now.date():
        return Seats(enquiry, why_not="That day's flights have left.")
    order = PlanOrder(keep=True, from_minute=60 * now.hour + now.minute if earlier.begun else None)
    trial = _Trial(inputs, handover, earlier, order, asked, progress)
    before = trial.without()
    tried = trial.plan(replace(asked, promise="asked"), before).planned.outcome
    after = tried.plan
    if (
        lost := after.waiting
        - before.outcome.plan.waiting
        - Counter({asked.request_id: asked.passengers})
    ):
        return Seats(enquiry, why_not=f"It would cost {counted(lost.total(), 'passenger')} a seat.")
    answer = _of_plan(enquiry, asked, before.outcome.plan, after)
    if answer.seats < enquiry.passengers:
        return replace(answer, extra_flight=_quote(asked, tried))
    draft = trial.plan(asked, replace(before, outcome=Outcome(after)))
    kept = draft.planned.outcome.plan
    if kept.waiting - before.outcome.plan.waiting:
        return Seats(enquiry, why_not="It would cost somebody a seat.")
    values = {thing: value, Thing(Kind.PROOF, str(day)): {"plan": json.loads(documents.dump(kept))}}
    edit = Edit(
        day, f"Promised {counted(asked.passengers, 'seat')} to {booking_label(asked)}", values
    )
    found = {each: folder.register.get(each) for each in values}
    answer = _of_plan(enquiry, asked, before.outcome.plan, kept)
    proposal = drafting.Proposal(edit, draft, replaces, found)
    return replace(answer, promise=proposal, is_planned=earlier.planned is not None)


def _with_a_night(folder: DataFolder, enquiry: Enquiry, progress: Progress) -> str:
    """What to ask for instead, if the trip takes two days. A promise is for the seats of one."""
    day, origin, destination = enquiry.day, enquiry.origin, enquiry.destination
    problem = read_problem(folder, day, (Request("", day, origin, destination, 1),))
    problem = replace(
        problem, overrides=folder.pinned_routes(day), shut_ahead=shut_ahead(folder, day)
    )
    for place, until in nights_on_the_way(problem, progress).values():
        return (
            f"This takes two trips, with a night at {place}. Ask for {origin} to {place} on "
            f"{short_date(day)}, and for {place} to {destination} on {short_date(until)}."
        )
    return ""


def _promised(backend: DeskBackend, folder: DataFolder, enquiry: Enquiry) -> tuple[Thing, Value]:
    """The trip that an enquiry would book."""
    form = {"origin": enquiry.origin, "destination": enquiry.destination, **enquiry.details}
    form["passengers"] = str(enquiry.passengers)
    values = new_booking(backend, folder, enquiry.day, form).values
    [(thing, value)] = ((thing, value) for thing, value in values.items() if value)
    position = [str(enquiry.day), enquiry.origin, enquiry.destination]
    return thing, value | {"promise": {"position": position, "seats": enquiry.passengers}}


@dataclass(frozen=True)
class _Trial:
    """Plans the day with the enquiry in one form or another, each time keeping the plan before."""

    inputs: DayInputs
    handover: Handover
    earlier: ExistingPlans
    order: PlanOrder
    asked: Request
    progress: Progress

    def without(self) -> PlannedDay:
        """A day that has no plan starts from that of its last promise, or else flies all it can."""
        old, problem = self.earlier.planned, self.inputs.problem
        if old is None and problem.proof:
            # It was made for other bookings, so it must not pass for a plan of the day as it is.
            other = replace(problem, requests=(self.asked,))
            old = PlannedDay(other, Outcome(problem.proof), self.inputs.month)
        return self.plan(None, old).planned

    def plan(self, request: Request | None, old: PlannedDay | None) -> Draft:
        inputs, options = self.inputs, self.inputs.options
        own = (request if r == self.asked else r for r in inputs.problem.requests)
        quick = replace(
            inputs,
            problem=replace(inputs.problem, requests=tuple(filter(None, own))),
            options=replace(
                options,
                selection=Selection("all"),
                effort=min(options.effort, _MOST_EFFORT),
                bound_seconds=None,
                offers=request is not None,
            ),
        )
        earlier = self.earlier if self.earlier.begun else replace(self.earlier, planned=old)
        return replace(
            plan(quick, self.handover, earlier, self.order, self.progress), inputs=inputs
        )


def _of_plan(enquiry: Enquiry, asked: Request, before: Plan, after: Plan) -> Seats:
    seats = asked.passengers - after.waiting[asked.request_id]
    reasons = (
        f"{reason_words(s.reason).capitalize()}. {s.detail}".strip()
        for s in after.spillage
        if s.request_id == asked.request_id
    )
    extra = round(after.cost - before.cost, 2) + 0.0 if seats else 0.0
    return Seats(enquiry, seats, extra, tuple(_flights(asked, after)), next(reasons, ""))


def _quote(asked: Request, tried: Outcome) -> dict[str, Any] | None:
    name = asked.request_id
    offers = (offer for offer in tried.offers if name in offer.carries)
    best = min(offers, key=lambda offer: (-offer.carries[name], offer.cost), default=None)
    if best is None:
        return None
    return {"text": best.text, "seats": best.carries[name], "cost": round(best.cost, 2)}


def _flights(asked: Request, after: Plan) -> Iterator[dict[str, Any]]:
    parties = [party for party in after.parties if party.request_id == asked.request_id]
    for leg in sorted(
        {leg for p in parties for leg in p.legs}, key=lambda at: after.flight[at].departure
    ):
        flight = after.flight[leg]
        yield {
            "flight": flight.number,
            "aircraft": flight.aircraft,
            "origin": flight.origin,
            "destination": flight.destination,
            "departure": clock(flight.departure),
            "arrival": clock(flight.arrival),
            "passengers": sum(party.passengers for party in parties if leg in party.legs),
        }
