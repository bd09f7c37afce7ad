"""Reading all that a day's plan rests on into one value."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from pydantic import TypeAdapter

from unhas_pipeline.domain.day_inputs import CHANGED_DEFAULTS, DayInputs, Provenance
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.identity import but_for_names, renamed
from unhas_pipeline.domain.leases import MonthSoFar, mgh_weights, money_weight, month_hours
from unhas_pipeline.domain.logbook import Check, Logbook
from unhas_pipeline.domain.network import Aircraft, Airport
from unhas_pipeline.domain.outcome import Notices
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.records import Records
from unhas_pipeline.domain.words import sentence
from unhas_pipeline.inputs import files, notices
from unhas_pipeline.inputs.chain import (
    ONE_DAY,
    days_between,
    flying_days_of_month,
    next_flying_days,
)
from unhas_pipeline.inputs.coming_days import days_to_keep_hours_for, days_to_look_at
from unhas_pipeline.inputs.defaults import changed_defaults
from unhas_pipeline.inputs.events.downtimes import Restriction
from unhas_pipeline.inputs.faults import InputError, refuse
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.airports_fleet import Lease
from unhas_pipeline.register.things import Kind

_PLAN = TypeAdapter(Plan)
_IN_SIGHT = 28 * ONE_DAY
"""How far ahead the next service of a trip is looked for."""


class Weights(NamedTuple):
    """The MGH weights by aircraft, and the month that they come from."""

    factors: Mapping[str, float]
    month: MonthSoFar


class Tables(NamedTuple):
    """The parts of a day's inputs that Dagster has as assets of their own."""

    airports: Sequence[Airport]
    leases: Sequence[Lease]
    requests: Sequence[Request]
    weights: Weights


def weigh(folder: DataFolder, day: date, leases: Sequence[Lease], handover: Handover) -> Weights:
    """Work out the MGH weights from the month's hours before a day, as reported or else
    as planned.
    """
    hours = month_hours(handover.daily_hours | folder.actual_hours, day)
    month = MonthSoFar(hours, *flying_days_of_month(folder, day))
    return Weights(mgh_weights(folder.settings.mgh, _fleet_on(day, leases), month), month)


def logbook_of(folder: DataFolder, day: date, handover: Handover) -> Logbook:
    """The hours before a day, as reported or else as flown, and the checks.

    A check that is booked is expected to free the days after it. But once its days are over, it
    counts only if it has been recorded as done.
    """
    first = handover.since or folder.settings.first_day or min(folder.request_days, default=day)
    first = min([first, day, *(flown for flown, _, _ in handover.hours)])
    hours = handover.daily_hours | folder.actual_hours
    checks = {
        (each.subject, each.period.last + ONE_DAY): Check(each.subject, each.period.last + ONE_DAY)
        for each in folder.downtimes(Restriction.GROUNDING)
        if each.is_for_check and day <= each.period.last < date.max
    }
    checks |= {check[:2]: check for check in folder.checks}
    return Logbook.of(hours, tuple(checks.values()), first).for_planning(day)


def read_inputs(
    folder: DataFolder,
    day: date,
    handover: Handover,
    tables: Tables | None = None,
    records: Records | None = None,
) -> DayInputs:
    """Read everything that a day is planned from.

    Its overrides and records may speak of those whom the handover brings.
    """
    flags, told = folder.flags, changed_defaults(folder, handover.kept_defaults, day)
    if (own := folder.keeping(handover.kept_defaults.get(day, {}))) is not folder:
        folder, tables = own, None
    airports, leases, requests, (weights, month) = tables or Tables(
        folder.airports,
        folder.leases,
        folder.requests(day),
        weigh(folder, day, folder.leases, handover),
    )
    settings, booked = folder.settings, (*handover.waiting, *requests)
    problem = read_problem(folder, day)
    problem = replace(
        problem,
        network=replace(problem.network, airports=tuple(airports), fleet=_fleet_on(day, leases)),
        requests=tuple(requests),
        weights=weights,
        money_weight=money_weight(settings.mgh, _fleet_on(day, leases), weights),
        proof=proof_of(folder, day),
        logbook=logbook_of(folder, day, handover),
        month=None if settings.mgh == "off" else month,
        shut_ahead=shut_ahead(folder, day),
    )
    _require_airports(folder, problem, handover)
    records = records or folder.records(day, booked)
    inputs = DayInputs(problem, month, settings.options, folder.is_rest_day(day), records)
    inputs, remarks = _with_the_desk(folder, inputs, handover.waiting)
    said = notices.of_network(folder, day, booked), notices.of_requests(folder, day, handover.since)
    coming, unread = days_to_look_at(folder, inputs.problem)
    ahead = (folder.request_file(each.day) for each in coming if each.requests is not None)
    return replace(
        inputs,
        coming=coming,
        standby=folder.standby(day),
        sharing_hours=() if inputs.rest_day else days_to_keep_hours_for(folder, inputs.problem),
        notices=Notices(
            told + remarks + said[0].warnings + said[1].warnings,
            unread + said[0].notes + said[1].notes,
        ),
        provenance=Provenance(
            folder.digests(folder.files_of(day)),
            folder.digests([path for path in ahead if path]),
            settings.model_dump_json(exclude={"webhook_url"}, by_alias=True),
            flags,
            tuple(key for key in CHANGED_DEFAULTS if key not in folder.flags.keys() - flags),
        ),
    )


def read_problem(
    folder: DataFolder, day: date, requests: tuple[Request, ...] | None = None
) -> Problem:
    """A day with its own requests and equal weights."""
    network, requests = folder.network(day), folder.requests(day) if requests is None else requests
    return Problem(
        day,
        network,
        requests,
        folder.settings.rules,
        unserved_next=unserved_next(folder, day),
        schedule=folder.schedule(day),
    )


def _with_the_desk(
    folder: DataFolder, inputs: DayInputs, waiting: Sequence[Request]
) -> tuple[DayInputs, tuple[str, ...]]:
    """Add what depends on those who are carried over too, and give the warnings on that."""
    day, booked = inputs.day, (*waiting, *inputs.problem.requests)
    rests, follow = folder.is_rest_day(day), folder.consequences(day, booked)
    own = Overrides() if rests else folder.overrides(day, booked)
    implied, remarks = follow.implied(inputs.records.cancellations)
    trips = ((r.request_id, folder.journeys.trip_for(r)) for r in booked)
    changed = {name: n for name, trip in trips if trip and (n := trip.value.get("name_changes"))}
    problem = replace(inputs.problem, overrides=own, links=() if rests else follow.links())
    inputs = replace(
        inputs,
        problem=problem,
        own_overrides=own,
        decisions=(),
        implied=implied,
        name_changes=changed,
    )
    decided = inputs.deciding(() if rests else folder.decisions(day, booked))
    return decided, tuple(map(sentence, (*remarks, *follow.doubles())))


def read_again(
    folder: DataFolder, inputs: DayInputs, waiting: Sequence[Request], *, records: bool = True
) -> DayInputs:
    """Earlier inputs with the facts as the folder has them now, under the flags of that time.

    Without `records`, only the cancellations are read again, and only if they have no fault.
    """
    kept = {key: value for key, value in inputs.kept_defaults.items() if not folder.is_set(key)}
    folder, day, unknown = folder.keeping(kept), inputs.day, inputs.unknown
    settings = folder.settings_under({**kept, **inputs.provenance.flags})
    # A day whose last booking at the desk has gone has changed, and has not lost its file.
    is_emptied = any(
        r.source == "desk" for r in inputs.problem.requests
    ) and not folder.has_requests(day)
    problem = replace(read_problem(folder, day, () if is_emptied else None), rules=settings.rules)
    booked = (*waiting, *problem.requests)
    now = replace(
        inputs,
        problem=problem,
        options=inputs.options if "options" in unknown else settings.options,
        records=folder.records(day, booked)
        if records
        else cancelled_by_now(folder, inputs, booked),
    )
    now = _with_the_desk(folder, now, waiting)[0]
    problem = replace(
        now.problem, **{k: v for k, v in vars(inputs.problem).items() if k in unknown}
    )
    if "confirmed" in unknown:
        plain = tuple(replace(request, confirmed=False) for request in problem.requests)
        problem = replace(problem, requests=plain)
    now, ids = (
        replace(now, problem=problem),
        but_for_names(inputs.problem.requests, problem.requests),
    )
    return renamed(now, ids) if ids else now


def cancelled_by_now(folder: DataFolder, inputs: DayInputs, booked: Sequence[Request]) -> Records:
    """The records of earlier inputs, with the cancellations that these requests have now."""
    try:
        rows = [c for c in folder.cancellations(inputs.day, booked) if c.reason == "cancelled"]
    except InputError:  # it is named when the records are taken in
        return inputs.records
    rows += (c for c in inputs.records.cancellations if c.reason != "cancelled")
    return replace(inputs.records, cancellations=tuple(rows))


def unserved_next(folder: DataFolder, day: date) -> frozenset[str]:
    """The airports that are not served, or are closed to all aircraft, on the next flying day.

    If the schedule holds on that day, no airport is sure of a flight.
    """
    coming = next_flying_days(folder, day, 1)
    if coming and (schedule := folder.schedule(coming[0])) and schedule.extra_flights == "offer":
        return frozenset(airport.code for airport in folder.airports)
    return _shut_on(folder, coming[0]) if coming else frozenset()


def shut_ahead(folder: DataFolder, day: date) -> dict[date, frozenset[str]]:
    """Give the airports that are shut on each flying day of the next four weeks."""
    days = days_between(day + ONE_DAY, day + _IN_SIGHT)
    return {other: _shut_on(folder, other) for other in days if not folder.is_rest_day(other)}


def _shut_on(folder: DataFolder, day: date) -> frozenset[str]:
    network = folder.network(day)
    closed_to_each = {
        code
        for code, _ in network.closed_to_types
        if all((code, aircraft.type) in network.closed_to_types for aircraft in network.fleet)
    }
    return network.unserved | network.closed_airports | closed_to_each


def proof_of(folder: DataFolder, day: date) -> Plan | None:
    """The plan that had room for a day's promises."""
    stored = folder.register[Kind.PROOF].get(str(day))
    return _PLAN.validate_python(stored["plan"]) if stored else None


def _fleet_on(day: date, leases: Sequence[Lease]) -> tuple[Aircraft, ...]:
    return tuple(lease.aircraft for lease in leases if day in lease.period)


def _require_airports(folder: DataFolder, problem: Problem, handover: Handover) -> None:
    needed = {
        code: f"{request.request_id} still waits"
        for request in handover.waiting
        for code in (request.origin, request.destination)
    }
    for name, start in handover.starts.items():
        if name in problem.network.aircraft:
            needed.setdefault(start.place, f"{name} stands there")
    for code, why in needed.items():
        if code not in problem.network.airport:
            cause = f"lacks {code}, but {why}; list it again"
            raise refuse(files.named(folder.path, "airports"), None, cause)
