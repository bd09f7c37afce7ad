"""Erasing names, and making and restoring a backup."""

import shutil
import tempfile
from datetime import date
from pathlib import Path

from starlette.background import BackgroundTask
from starlette.responses import FileResponse, Response

from unhas_pipeline.desk import keeping
from unhas_pipeline.desk.backend import DoubtError
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.reports.wording import long_date
from unhas_pipeline.web.context import PageContext, address
from unhas_pipeline.web.guards import HEADERS
from unhas_pipeline.web.work import Job, JobResult


def show(context: PageContext) -> Response:
    """Show the forms to erase names, to back up and to restore."""
    return context.page("keeping.html", today=context.desk.overview.today())


def forget(context: PageContext) -> Response:
    """Erase names. That cannot be undone, so it is asked for twice."""
    by, reference = context.by, context["reference"]
    before = date.min if reference else context.date_of(context["before"])
    if not context["sure"]:
        whose = (
            f"of booking {reference}" if reference else f"of all days before {long_date(before)}"
        )
        raise DoubtError(f"This erases the passengers' names {whose}. It cannot be undone.")

    def work(_: Progress) -> JobResult:
        done = keeping.forget(context.backend, before, reference, by)
        context.desk.jobs.forget()
        return JobResult("forgotten.html", {"done": done})

    return context.work(
        Job(
            "Erasing names",
            None,
            address("keeping"),
            can_stop=False,
            stage="Writing the papers again",
        ),
        work,
    )


def back_up(context: PageContext) -> Response:
    """The file is gone from the server once it has been sent."""
    aside, name = (
        Path(tempfile.mkdtemp(prefix="unhas-")),
        f"unhas-backup-{context.desk.overview.today()}.zip",
    )
    try:
        keeping.back_up(context.backend, aside / name, context.by)
    except BaseException:
        shutil.rmtree(aside)
        raise
    return FileResponse(
        aside / name,
        headers=HEADERS,
        filename=name,
        background=BackgroundTask(shutil.rmtree, aside),
    )


def restore(context: PageContext) -> Response:
    """Into a new folder. The operation that is running stays as it is."""
    if context.file is None or not context.file[0]:
        raise UnhasError("Choose a backup first.")
    folder = keeping.restore(context.backend, context.file[1], context.by)
    return context.page("restored.html", folder=folder)
