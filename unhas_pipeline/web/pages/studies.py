"""The studies: those that are finished, and starting one."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk.studies import run_study
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.reports import names
from unhas_pipeline.study.output import folder_name
from unhas_pipeline.web.context import PageContext, address
from unhas_pipeline.web.work import Job, JobResult

_TWO_WEEKS = timedelta(13)


def show(context: PageContext) -> Response:
    """The forms propose the latest two weeks that are published, or else the coming two."""
    overview, pages = (
        context.desk.overview,
        context.backend.paths.studies.glob(f"[!.]*/{names.PAGE}"),
    )
    published = overview.statuses()
    first = max(min(published), max(published) - _TWO_WEEKS) if published else None
    first = first or overview.start_of_exercise() or overview.day_to_show()
    return context.page(
        "studies.html",
        studies=sorted(page.parent.name for page in pages),
        first=first,
        last=first + _TWO_WEEKS,
        jobs=[job for job in context.desk.jobs.under_way() if job.is_long],
    )


def start(context: PageContext) -> Response:
    """Start a study, or go to the same one that is under way."""
    first, last = context.date_of(context["first"]), context.date_of(context["last"])
    try:
        budget = float(context["budget"]) if context["budget"] else None
    except ValueError:
        raise UnhasError(f"{context['budget']!r} is not an amount such as 1800000.") from None
    weekly = bool(context["weekly"])
    name = folder_name(first, last, budget, weekly)
    title = f"The study {name}"
    if running := [job for job in context.desk.jobs.under_way() if job.title == title]:
        return context.go(address("work", running[0].key))

    def work(progress: Progress) -> JobResult:
        run_study(context.backend, first, last, budget, weekly, progress)
        return JobResult(address=f"{names.STUDIES_URL}/{name}/")

    return context.work(Job(title, None, address("study"), is_long=True), work)
