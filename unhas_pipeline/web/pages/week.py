"""The week, and who is at the desk."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk.drafting import plan_mark
from unhas_pipeline.web.pages import downtimes
from unhas_pipeline.web.visits import Visit, address


def show(visit: Visit) -> Response:
    """Seven days: those from today, or else a week from Monday."""
    overview, office = visit.desk.overview, visit.office
    if overview.folder().is_new and not overview.statuses():
        is_begun = not overview.folder().has_only_examples("airports")
        return visit.go(address("operation")) if is_begun else visit.page("start.html")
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
    )


def rename(visit: Visit) -> Response:
    """The answer's cookie has the name."""
    return visit.go(address())
