"""The week, and who is at the desk."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk.drafting import plan_digest
from unhas_pipeline.web.context import PageContext, address
from unhas_pipeline.web.pages import downtimes


def show(context: PageContext) -> Response:
    """Seven days: those from today, or else a week from Monday."""
    overview, backend = context.desk.overview, context.backend
    if overview.folder().is_new and not overview.statuses():
        is_begun = not overview.folder().has_only_examples("airports")
        return context.go(address("operation")) if is_begun else context.page("start.html")
    first = context.date_of(context["from"]) if context["from"] else overview.day_to_show()
    if not context["from"] and first != overview.today():
        first -= timedelta(first.weekday())
    days = [first + timedelta(n) for n in range(7)]
    views = overview.days(*days)
    digests = {day: plan_digest(backend, day) for day in days}
    return context.page(
        "week.html",
        views=views,
        lasting=downtimes.lasting_now(context),
        limits=backend.limits.latest(),
        digests=digests,
        today=overview.today(),
        earlier=first - timedelta(7),
        later=first + timedelta(7),
        jobs=context.desk.jobs.under_way(),
    )


def rename(context: PageContext) -> Response:
    """The answer's cookie has the name."""
    return context.go(address())
