"""The work of `unhas study`."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.assets.study_launch import has_postgres, launch
from unhas_pipeline.cli.status import Status
from unhas_pipeline.cli.terminal import echo_lines, echo_table
from unhas_pipeline.publishing.locations import data_path
from unhas_pipeline.reports.names import PAGE
from unhas_pipeline.reports.wording import shown
from unhas_pipeline.solver.planner import load_solver
from unhas_pipeline.study import output, stages
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.output import SavedResults
from unhas_pipeline.study.reading import read_brief

_LOOK_SECONDS = 1


def run_study(
    first: date,
    last: date,
    out: Path,
    data: Path | None,
    offers: Path | None,
    flags: dict[str, Any],
    *,
    celery: bool,
) -> None:
    """Refuse bad input at once, then run the job and print its gist."""
    folder = data_path(data)
    brief = read_brief(folder, first, last, flags, offers)
    output.claim(out, folder, has_budget=brief.budget is not None, weekly=brief.weekly)
    paths = {"out": out, "data": folder, "offers": offers}
    config = {name: str(path.resolve()) for name, path in paths.items() if path}
    config |= {"first": str(first), "last": str(last), **flags}
    if celery and not has_postgres():
        click.echo("Without PostgreSQL in DAGSTER_HOME, workers must be on this machine.", err=True)
    with Status() as status:
        load_solver(status)
        with _showing_progress(status, brief, SavedResults(out, brief)):
            summary = launch(config, out / output.WORK_FOLDER, celery=celery)
    click.echo(f"{summary.verdict}\n")
    columns, rows = summary.table
    echo_table(columns, [[*map(shown, row)] for row in rows], figures=True)
    click.echo()
    echo_lines(summary.warnings, "Warning: ")
    echo_lines(brief.notices.notes, "Note: ")
    click.echo(f"Page: {out / PAGE}")
    if brief.weekly:
        click.echo(f"Schedule: {out / output.SCHEDULE}\nFor the wall: {out / output.TIMETABLE}")
    else:
        click.echo(f"Fleet: {out / output.FLEET}")
    if brief.budget is not None:
        click.echo(f"Airports: {out / output.AIRPORTS}\nTimetable: {out / output.TIMETABLE}")


@contextmanager
def _showing_progress(status: Status, brief: Brief, saved: SavedResults) -> Iterator[None]:
    """Watch the results come in, from this process or from workers."""
    ended, course = threading.Event(), stages.Course(brief, saved)

    def watch(standing: object) -> None:
        while isinstance(standing, stages.Standing) and not ended.wait(_LOOK_SECONDS):
            if left := sum(saved.get(scenario.key) is None for scenario in standing.due):
                status(
                    f"{standing.stage}, round {standing.number} of at most {standing.rounds}",
                    1 - left / standing.size,
                )
            else:
                standing = course.standing()

    standing = course.standing()
    if isinstance(standing, stages.Standing) and standing.played:
        click.echo(f"Going on from an earlier run. {standing}.", err=True)
    watcher = threading.Thread(target=watch, args=[standing], daemon=True)
    watcher.start()
    try:
        yield
    except KeyboardInterrupt:
        click.echo("\nThe same command goes on from here.", err=True)
        raise
    finally:
        ended.set()
        watcher.join()
