"""The week, and who is at the desk."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.reports import names
from unhas_pipeline.web.visits import Visit, address


def show(visit: Visit) -> Response:
    """Seven days: those from today, or else a week from Monday."""
    overview, office = visit.desk.overview, visit.office
    first = visit.date_of(visit["from"]) if visit["from"] else overview.day_to_show()
    if not visit["from"] and first != overview.today():
        first -= timedelta(first.weekday())
    days = [first + timedelta(n) for n in range(7)]
    marks = {day: office.mark(day) for day in days}
    return visit.page(
        "week.html",
        views=overview.days(*days),
        marks=marks,
        today=overview.today(),
        earlier=first - timedelta(7),
        later=first + timedelta(7),
        jobs=visit.desk.jobs.under_way(),
        studies=sorted(
            page.parent.name for page in office.site.studies.glob(f"[!.]*/{names.PAGE}")
        ),
    )


def rename(visit: Visit) -> Response:
    """The answer's cookie has the name."""
    return visit.go(address())
