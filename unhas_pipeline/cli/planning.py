"""The work of `unhas plan` and `unhas approve`."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.assets.daily import PUBLISHED_KEY
from unhas_pipeline.assets.jobs import DayRunner, approve
from unhas_pipeline.assets.resources import DUE_TAG, Operation
from unhas_pipeline.cli.status import Status
from unhas_pipeline.cli.terminal import echo_changes, echo_lines, echo_notices
from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.errors import NoDraftError, UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import calendar, drafts, publication, records
from unhas_pipeline.publishing.alerts import Outbox
from unhas_pipeline.publishing.day_folders import day_folder
from unhas_pipeline.publishing.follow_up import follow_up
from unhas_pipeline.publishing.locations import close_names, data_path, paths_at
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.reports import names
from unhas_pipeline.reports.summary import day_summary
from unhas_pipeline.warehouse import reading

_TRIES = 3
"""How often a day is planned while other runs change what it rests on."""


class _Command:
    """Runs days through the job, and prints each."""

    def __init__(self, folder: DataFolder, warehouse: Path | None, status: Status) -> None:
        self.folder, self.paths, self._status = folder, paths_at(warehouse), status
        self.pipeline = Pipeline(lambda: folder, self.paths, status)
        self._said: set[str] = set()
        close_names(folder.path, self.paths)

    def runner(self, days: list[date]) -> DayRunner:
        operation = Operation(self.folder.path, self.paths, self.folder, self._status)
        return DayRunner(operation, self.folder.settings, days[0], days[-1])

    def plan(self, days: list[date], config: dict[str, Any], only_due: bool) -> None:
        runner = self.runner(days)
        for day in days:
            if only_due and self.pipeline.is_current(day):  # a repair handed on the same again
                continue
            self._status.subject = str(day)
            for tries_left in reversed(range(_TRIES)):
                try:
                    made = runner.run(day, config, {DUE_TAG: "true"} if only_due else {})
                    break
                except publication.OvertakenError:
                    if not tries_left:
                        raise
            self._status.clear()
            keep = config["keep"] or only_due
            if PUBLISHED_KEY in made or (only_due and self.pipeline.is_current(day)):
                self.echo_published(day, keep)
            elif draft := drafts.load(self.paths, day):
                self._echo(draft.planned, keep, drafts.folder_of(self.paths, day), "Draft")
                echo_lines(draft.handover.caveats, "  Warning: ")
                click.echo(f"  It is not published. To do that: unhas approve {day} --by NAME")

    def echo_published(self, day: date, keep: bool) -> None:
        planned = self.pipeline.published(day)
        actual = records.actual_of(self.folder, planned)
        is_recorded = actual.basis or planned.booked is not None
        self._echo(
            planned, keep, day_folder(self.paths, day), "Page", actual if is_recorded else None
        )

    def _echo(
        self,
        planned: PlannedDay,
        keep: bool,
        folder: Path,
        label: str,
        actual: ActualDay | None = None,
    ) -> None:
        """Warnings that an earlier day had too are only counted. The licence is named once."""
        warnings = planned.outcome.warnings
        fresh = tuple(warning for warning in warnings if warning not in self._said)
        notes = tuple(note for note in planned.outcome.notes if note not in self._said)
        self._said.update(fresh, planned.outcome.licence_notes)
        outcome = replace(planned.outcome, warnings=fresh, notes=notes)
        echo_lines(day_summary(replace(planned, outcome=outcome)))
        if planned.rest_day:
            echo_lines(fresh, "  Warning: ")
        elif repeated := len(warnings) - len(fresh):
            click.echo(f"  Warning: as above ({counted(repeated, 'warning')}); the page has each.")
        if actual:
            _echo_actual(actual)
        if keep:
            echo_changes(planned.changes)
        elif planned.changes:
            click.echo(f"  It replaces an earlier plan; {names.CHANGES} lists what changed.")
        if not planned.rest_day:
            click.echo(f"  {label}: {folder / names.PAGE}")

    def review(self) -> None:
        """Warn of outdated days. Then raise any fault, or what keeps a plan from its readers."""
        found = follow_up(self.folder, self.pipeline.open)
        if found.alerts:
            Outbox(self.paths).deliver(self.folder.settings)
        if troubles := found.refusals or found.obstacles:
            raise UnhasError("\n".join(troubles))
        echo_lines((text for text in found.changed_defaults if text not in self._said), "Warning: ")
        echo_lines((alert.text for alert in found.undone), "Warning: ")
        echo_lines(found.warnings(), "Warning: ")
        if stale := [day for day, status in found.published.items() if status.stale]:
            click.echo(
                f"Warning: the days from {stale[0]} on are now stale. `unhas plan` repairs them."
            )


def plan_days(
    first: date | None,
    last: date | None,
    data: Path | None,
    warehouse: Path | None,
    flags: dict[str, Any],
    config: dict[str, Any],
) -> None:
    """Take in new records, plan the days that are asked for or due, and print each."""
    folder, is_draft = DataFolder(data_path(data), flags), config["draft"]
    with Status() as status:
        command = _Command(folder, warehouse, status)
        with command.pipeline.open() as store:
            command.pipeline.refuse_to_follow_example(store)
            intake = [] if is_draft else records.take_in(folder, store, first or date.max).days
            published = reading.statuses(store.db)
        status.clear()
        for actual in intake:
            click.echo(f"{actual.problem.day:%a} {actual.problem.day}: its records have changed")
            _echo_actual(actual)
        if intake:
            publication.catch_up(command.pipeline.open)
        days = calendar.days_to_plan(folder, published, first, last)
        if is_draft and first:  # the rest days before it need no draft of their own
            days = [day for day in days if day >= first]
        if days:
            command.plan(days, flags | config, only_due=first is None)
        else:
            click.echo(f"Nothing to plan: every day with requests in {folder.path} is published.")
            echo_notices(notices.of_folder(folder, min(published, default=None)))
        if not is_draft:
            if days and command.paths.warehouse.exists():
                click.echo(f"Warehouse: {command.paths.warehouse}")
            command.review()


def approve_day(day: date, name: str, data: Path | None, warehouse: Path | None) -> None:
    """Publish a draft, after any rest days that are due before it."""
    folder = DataFolder(data_path(data))
    with Status() as status:
        command = _Command(folder, warehouse, status)
        if day not in drafts.days(command.paths):
            raise NoDraftError(day)
        approve(folder.path, command.paths, day, name)
        status.clear()
        command.echo_published(day, keep=False)
        click.echo(f"Approved by {name.strip()}, and published.")
        command.review()


def _echo_actual(actual: ActualDay) -> None:
    plan = actual.plan
    click.echo(
        f"  As recorded: {plan.flown} flown, {plan.spilled} waiting, "
        f"{actual.passengers_cancelled} cancelled, cost {actual.problem.rules.money(plan.cost)}"
    )
    for name, start in actual.handover.starts.items():
        click.echo(f"  {name} spends the night at {start.place}.")
    echo_lines(actual.warnings, "  Warning: ")
