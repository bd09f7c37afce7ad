"""Erasing names, and making and restoring a backup."""

import shutil
import tempfile
from datetime import date
from pathlib import Path

from starlette.background import BackgroundTask
from starlette.responses import FileResponse, Response

from unhas_pipeline.desk import keeping
from unhas_pipeline.desk.office import DoubtError
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.reports.times import long_date
from unhas_pipeline.web.guards import HEADERS
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job


def show(visit: Visit) -> Response:
    """Show the forms to erase names, to back up and to restore."""
    return visit.page("keeping.html", today=visit.desk.overview.today())


def forget(visit: Visit) -> Response:
    """Erase names. That cannot be undone, so it is asked for twice."""
    by, reference = visit.by, visit["reference"]
    before = date.min if reference else visit.date_of(visit["before"])
    if not visit["sure"]:
        whose = (
            f"of booking {reference}" if reference else f"of all days before {long_date(before)}"
        )
        raise DoubtError(f"This erases the passengers' names {whose}. It cannot be undone.")

    def work(_: Progress) -> Finding:
        done = keeping.forget(visit.office, before, reference, by)
        visit.desk.jobs.forget()
        return Finding("forgotten.html", {"done": done})

    return visit.work(
        Job(
            "Erasing names",
            None,
            address("keeping"),
            can_stop=False,
            stage="Writing the papers again",
        ),
        work,
    )


def back_up(visit: Visit) -> Response:
    """The file is gone from the server once it has been sent."""
    aside, name = (
        Path(tempfile.mkdtemp(prefix="unhas-")),
        f"unhas-backup-{visit.desk.overview.today()}.zip",
    )
    try:
        keeping.back_up(visit.office, aside / name, visit.by)
    except BaseException:
        shutil.rmtree(aside)
        raise
    return FileResponse(
        aside / name,
        headers=HEADERS,
        filename=name,
        background=BackgroundTask(shutil.rmtree, aside),
    )


def restore(visit: Visit) -> Response:
    """Into a new folder. The operation that is running stays as it is."""
    if visit.file is None or not visit.file[0]:
        raise UnhasError("Choose a backup first.")
    folder = keeping.restore(visit.office, visit.file[1], visit.by)
    return visit.page("restored.html", folder=folder)
