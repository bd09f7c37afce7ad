"""The work of `unhas plan`."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.assets.dispatch import Dispatcher
from unhas_pipeline.cli.status import Status
from unhas_pipeline.cli.terminal import echo_changes, echo_lines, echo_notices
from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline import calendar, records, upkeep
from unhas_pipeline.pipeline.locations import data_path, site_at
from unhas_pipeline.pipeline.publication import bring_in_step, day_folder
from unhas_pipeline.pipeline.steps import Pipeline, open_pipeline
from unhas_pipeline.reports import names
from unhas_pipeline.reports.summary import day_summary
from unhas_pipeline.warehouse import reading


def plan_and_publish(
    dispatcher: Dispatcher,
    first: date | None,
    last: date | None,
    data: Path | None,
    warehouse: Path | None,
    keep: bool,
    from_minute: int | None,
    flags: dict[str, Any],
) -> None:
    """Take in new records, plan the days that are asked for or due, and print each."""
    folder = DataFolder(data_path(data), flags)
    with (
        Status() as status,
        open_pipeline(
            folder, site_at(warehouse), keep=keep, progress=status, from_minute=from_minute
        ) as pipeline,
    ):
        status.clear()
        pipeline.refuse_to_follow_example()
        _take_in_records(pipeline, first)
        published = reading.statuses(pipeline.store.db)
        days = calendar.days_to_plan(folder, published, first, last)
        if days:
            _plan_days(dispatcher, pipeline, days, status, only_pending=first is None)
        else:
            click.echo(f"Nothing to plan: every day with requests in {folder.path} is published.")
            echo_notices(notices.of_folder(folder, min(published, default=None)))
        _warn_of_outdated(pipeline)


def _take_in_records(pipeline: Pipeline, first: date | None) -> None:
    """Those of the days that are not about to be planned. Faults are reported at the end."""
    published = upkeep.watched(reading.statuses(pipeline.store.db))
    days = [day for day in published if day < (first or date.max)]
    for actual in records.take_in(pipeline.folder, pipeline.store, days).days:
        click.echo(f"{actual.problem.day:%a} {actual.problem.day}: its records have changed")
        _echo_actual(actual)
    bring_in_step(pipeline.store)


def _echo_actual(actual: ActualDay) -> None:
    plan = actual.plan
    click.echo(
        f"  As recorded: {plan.flown} flown, {plan.spilled} waiting, "
        f"{actual.passengers_cancelled} cancelled, cost {plan.cost:,.0f}"
    )
    for name, start in actual.handover.starts.items():
        click.echo(f"  {name} spends the night at {start.place}.")
    echo_lines(actual.warnings, "  Warning: ")


def _plan_days(
    dispatcher: Dispatcher, pipeline: Pipeline, days: list[date], status: Status, only_pending: bool
) -> None:
    store = pipeline.store
    said: set[str] = set()
    status.subject = str(days[0])
    with dispatcher.runner(pipeline, days[0], days[-1]) as run:
        for day in days:
            if only_pending and pipeline.is_current(day):  # a repair handed on the same again
                continue
            status.subject = str(day)
            run(day)
            status.clear()
            planned = reading.published_day(store.db, day)
            assert planned is not None
            _echo_day(planned, said)
            actual = records.actual_of(pipeline.folder, planned)
            if actual.basis or planned.booked is not None:
                _echo_actual(actual)
            if pipeline.keep:
                echo_changes(planned.changes)
            elif planned.changes:
                click.echo(f"  It replaces an earlier plan; {names.CHANGES} lists what changed.")
            if not planned.rest_day:
                click.echo(f"  Page: {day_folder(store.site, day) / names.PAGE}")
    click.echo(f"Warehouse: {store.site.warehouse}")


def _echo_day(planned: PlannedDay, said: set[str]) -> None:
    """Print a day's summary. Warnings that an earlier day had too are only counted."""
    warnings = planned.outcome.warnings
    fresh = tuple(warning for warning in warnings if warning not in said)
    echo_lines(day_summary(replace(planned, outcome=replace(planned.outcome, warnings=fresh))))
    if planned.rest_day:
        echo_lines(fresh, "  Warning: ")
    elif repeated := len(warnings) - len(fresh):
        click.echo(f"  Warning: as above ({counted(repeated, 'warning')}); the page has each.")
    said.update(fresh)


def _warn_of_outdated(pipeline: Pipeline) -> None:
    upkeep.review(pipeline.folder, pipeline.store)
    published = reading.statuses(pipeline.store.db)
    for day, status in upkeep.watched(published).items():
        if status.inputs_changed:
            click.echo(f"Warning: {upkeep.change_warning(day)}")
    if stale := [day for day, status in published.items() if status.stale]:
        click.echo(
            f"Warning: the days from {stale[0]} on are now stale. `unhas plan` repairs them."
        )
