"""Which limits on crews and maintenance the coming days will reach, and the alerts on them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.logbook import LimitKind, Logbook
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import short_date
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, flying_days_of_month, local_now
from unhas_pipeline.inputs.coming_days import coming_day
from unhas_pipeline.inputs.day import logbook_of
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.projection import DayAhead, Reached, project
from unhas_pipeline.publishing import calendar, drafts
from unhas_pipeline.publishing.alerts import Alert, Outbox
from unhas_pipeline.publishing.records import actual_of
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection, snapshot
from unhas_pipeline.warehouse.store import WarehousePaths

_DAYS_AHEAD = 14


def first_coming_day(folder: DataFolder, published: reading.Published) -> date:
    """Today. An operation whose days are all over or all ahead goes on from its last plan."""
    today, first = local_now(folder).date(), calendar.first_day(folder, published)
    if first is None or first <= today <= max([first, *published, *folder.request_days]):
        return today
    return max(published) + ONE_DAY if published and first < today else first


def limits_ahead(folder: DataFolder, paths: WarehousePaths) -> list[Reached]:
    """List the limits that are reached in the next two weeks, soonest first.

    There are none while the input has a fault.
    """
    if not folder.settings.rules.in_the_field:
        return []
    with suppress(UnhasError):
        with snapshot(paths.warehouse, missing_ok=True) as db:
            first = first_coming_day(folder, reading.statuses(db))
            handover = Rehearsal(folder, paths, db, first).handover
            days = list(_days_from(folder, paths, db, first))
        logbook = logbook_of(folder, first, handover)
        found = {each[1:3]: each for each in _due(folder, logbook, first)}
        for each in project(days, handover, logbook, folder.settings.mgh):
            found[each[1:3]] = min(each, found.get(each[1:3], each))
        return sorted(found.values())
    return []


def raise_alerts(paths: WarehousePaths, reached: list[Reached]) -> list[Alert]:
    """Raise an alert for each aircraft and limit, once for as long as that is in sight."""
    alerts = {f"{r.aircraft} {r.limit}": Alert("limit_ahead", str(r.day), r.text) for r in reached}
    return Outbox(paths).raise_once("limits", alerts)


def _days_from(
    folder: DataFolder, paths: WarehousePaths, db: Connection, first: date
) -> Iterator[DayAhead]:
    last = min(first + (_DAYS_AHEAD - 1) * ONE_DAY, folder.settings.last_day or date.max)
    for day in days_between(first, last):
        with suppress(UnhasError):  # that day names its fault
            if folder.has_requests(day) and not folder.is_rest_day(day):
                coming = coming_day(folder, day)
                problem = Problem(day, coming.network, coming.requests or (), folder.settings.rules)
                problem = replace(problem, overrides=coming.pinned, schedule=folder.schedule(day))
                yield DayAhead(
                    problem, flying_days_of_month(folder, day), _plan_of(folder, paths, db, day)
                )


def _plan_of(folder: DataFolder, paths: WarehousePaths, db: Connection, day: date) -> Plan | None:
    if published := reading.published_day(db, day):
        return actual_of(folder, published).plan
    draft = drafts.load(paths, day)
    return draft.planned.outcome.plan if draft else None


def _due(folder: DataFolder, logbook: Logbook, first: date) -> Iterator[Reached]:
    """The due days that are near, unless a later row of the aircraft has lifted them by then."""
    for aircraft in folder.network(first).fleet:
        name, check = aircraft.name, logbook.check_on(aircraft.name, first)
        due = check and check.due_day
        is_near = due and (due - first).days < _DAYS_AHEAD
        if due and is_near and logbook.check_on(name, max(due + ONE_DAY, first)) == check:
            text = f"{name} is due for its check, and may not fly after {short_date(due)}."
            yield Reached(due, name, LimitKind.CHECK, text)
