"""The week, its studies, and who is at the desk."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk.drafting import plan_mark
from unhas_pipeline.desk.studies import run_study
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.reports import names
from unhas_pipeline.study.output import folder_name
from unhas_pipeline.web.pages import downtimes
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job


def show(visit: Visit) -> Response:
    """Seven days: those from today, or else a week from Monday."""
    overview, office = visit.desk.overview, visit.office
    first = visit.date_of(visit["from"]) if visit["from"] else overview.day_to_show()
    if not visit["from"] and first != overview.today():
        first -= timedelta(first.weekday())
    days = [first + timedelta(n) for n in range(7)]
    views = overview.days(*days)
    marks = {day: plan_mark(office, day) for day in days}
    return visit.page(
        "week.html",
        views=views,
        lasting=downtimes.lasting_now(visit),
        limits=office.limits.latest(),
        marks=marks,
        today=overview.today(),
        earlier=first - timedelta(7),
        later=first + timedelta(7),
        jobs=visit.desk.jobs.under_way(),
        studies=sorted(
            page.parent.name for page in office.site.studies.glob(f"[!.]*/{names.PAGE}")
        ),
    )


def study(visit: Visit) -> Response:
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

    return visit.work(Job(title, None, address()), work)


def rename(visit: Visit) -> Response:
    """The answer's cookie has the name."""
    return visit.go(address())
