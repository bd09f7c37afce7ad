"""`unhas plan`."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.cli import options
from unhas_pipeline.cli.terminal import Status, echo_changes, echo_lines, echo_notices
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline import calendar, upkeep
from unhas_pipeline.pipeline.locations import data_path, site_at
from unhas_pipeline.pipeline.publication import day_folder
from unhas_pipeline.pipeline.steps import Pipeline, open_pipeline
from unhas_pipeline.reports import names
from unhas_pipeline.reports.summary import day_summary
from unhas_pipeline.warehouse import reading


@click.command()
@click.argument("first", type=options.DAY, required=False)
@click.argument("last", type=options.DAY, required=False)
@options.data
@options.warehouse
@options.choice_flags
@options.search_flags
@click.option(
    "--bound",
    "bound_seconds",
    type=float,
    metavar="SECONDS",
    help="Spend this long a day on proving a lower bound.",
)
@click.option("--keep", is_flag=True, help="Change a published plan as little as possible.")
def plan(
    first: date | None,
    last: date | None,
    data: Path | None,
    warehouse: Path | None,
    keep: bool,
    **flags: Any,
) -> None:
    """Plan and publish days.

    With no days, plan each one that is missing or stale, up to the last with requests. FIRST alone,
    or FIRST to LAST, plans those days even if they were planned before.
    """
    options.require_order(first, last)
    folder = DataFolder(data_path(data), options.given(flags))
    with (
        Status() as status,
        open_pipeline(folder, site_at(warehouse), keep=keep, progress=status) as pipeline,
    ):
        status.clear()
        pipeline.refuse_to_follow_example()
        published = reading.statuses(pipeline.store.db)
        days = calendar.days_to_plan(folder, published, first, last)
        if days:
            _plan_days(pipeline, days, status)
        else:
            click.echo(f"Nothing to plan: every day with requests in {folder.path} is published.")
            echo_notices(notices.of_folder(folder, min(published, default=None)))
        _warn_of_outdated(pipeline)


def _plan_days(pipeline: Pipeline, days: list[date], status: Status) -> None:
    from unhas_pipeline.assets.jobs import day_runner

    store = pipeline.store
    said: set[str] = set()
    with day_runner(pipeline, days[0], days[-1]) as runner:
        for day in days:
            status.subject = str(day)
            runner.run(day)
            status.clear()
            planned = reading.published_day(store.db, day)
            assert planned is not None
            _echo_day(planned, said)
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
    for day in list(published)[-upkeep.WATCHED_DAYS :]:
        if published[day].inputs_changed:
            click.echo(f"Warning: {upkeep.change_warning(day)}")
    if stale := [day for day, status in published.items() if status.stale]:
        click.echo(
            f"Warning: the days from {stale[0]} on are now stale. `unhas plan` repairs them."
        )
