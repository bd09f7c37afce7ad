"""Asking for seats."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk import asking, selling
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.web.context import PageContext, address
from unhas_pipeline.web.work import Job, JobResult

_DETAILS = ("booking_reference", "organisation", "names")


def show(context: PageContext) -> Response:
    """The form, with whatever the address fills in, and the scheduled flights of a trip."""
    overview, backend, trip = (
        context.desk.overview,
        context.backend,
        (context["origin"], context["destination"]),
    )
    first = context.date_of(context["from"]) if context["from"] else overview.day_to_show()
    first = first if context["from"] else overview.start_of_exercise() or first
    has_schedule = selling.has_schedule(backend)
    return context.page(
        "seats.html",
        airports=overview.airports(),
        asked=context["day"] or overview.day_to_show(),
        has_schedule=has_schedule,
        flights=selling.coming_flights(backend, *trip, first)
        if has_schedule and all(trip)
        else None,
        first=first,
        later=first + timedelta(selling.DAYS_ON_SALE),
    )


def ask(context: PageContext) -> Response:
    """Answer, and offer to promise them."""
    if not (count := context["passengers"]).isdecimal() or not 0 < int(count[:6]) < 10_000:
        raise UnhasError("Give the number of passengers.")
    backend, day = context.backend, context.date_of(context["day"])
    details = {name: " ".join(context[name].split()) for name in _DETAILS}
    enquiry = asking.Enquiry(day, context["origin"], context["destination"], int(count), details)

    def work(progress: Progress) -> JobResult:
        answer = asking.ask(backend, enquiry, progress)
        if answer.promise is None:
            return JobResult("answer.html", {"answer": answer})
        choices = {"promise": lambda signature, _: asking.promise(backend, answer, signature)}
        return JobResult("answer.html", {"answer": answer}, choices)

    return context.work(Job("Looking for seats", day, address(day, "bookings")), work)
