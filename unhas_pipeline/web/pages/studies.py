"""The studies: those that are finished, and starting one."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk.studies import run_study
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.reports import names
from unhas_pipeline.study.output import folder_name
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job

_TWO_WEEKS = timedelta(13)


def show(visit: Visit) -> Response:
    """The forms propose the latest two weeks that are published, or else the coming two."""
    overview, pages = visit.desk.overview, visit.office.site.studies.glob(f"[!.]*/{names.PAGE}")
    published = overview.statuses()
    first = max(min(published), max(published) - _TWO_WEEKS) if published else None
    first = first or overview.start_of_exercise() or overview.day_to_show()
    return visit.page(
        "studies.html",
        studies=sorted(page.parent.name for page in pages),
        first=first,
        last=first + _TWO_WEEKS,
        jobs=[job for job in visit.desk.jobs.under_way() if job.is_long],
    )


def start(visit: Visit) -> Response:
    """Start a study, or go to the same one that is under way."""
    first, last = visit.date_of(visit["first"]), visit.date_of(visit["last"])
    try:
        budget = float(visit["budget"]) if visit["budget"] else None
    except ValueError:
        raise UnhasError(f"{visit['budget']!r} is not an amount such as 1800000.") from None
    weekly = bool(visit["weekly"])
    name = folder_name(first, last, budget, weekly)
    title = f"The study {name}"
    if running := [job for job in visit.desk.jobs.under_way() if job.title == title]:
        return visit.go(address("work", running[0].key))

    def work(progress: Progress) -> Finding:
        run_study(visit.office, first, last, budget, weekly, progress)
        return Finding(address=f"{names.STUDIES_URL}/{name}/")

    return visit.work(Job(title, None, address("study"), is_long=True), work)
