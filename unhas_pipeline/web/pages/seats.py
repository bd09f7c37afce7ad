"""Asking for seats."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk import asking, selling
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job

_DETAILS = ("booking_reference", "organisation", "names")


def show(visit: Visit) -> Response:
    """The form, with whatever the address fills in, and the scheduled flights of a trip."""
    overview, office, trip = (
        visit.desk.overview,
        visit.office,
        (visit["origin"], visit["destination"]),
    )
    first = visit.date_of(visit["from"]) if visit["from"] else overview.day_to_show()
    first = first if visit["from"] else overview.start_of_exercise() or first
    has_schedule = selling.has_schedule(office)
    return visit.page(
        "seats.html",
        airports=overview.airports(),
        asked=visit["day"] or overview.day_to_show(),
        has_schedule=has_schedule,
        flights=selling.coming_flights(office, *trip, first)
        if has_schedule and all(trip)
        else None,
        first=first,
        later=first + timedelta(selling.DAYS_ON_SALE),
    )


def ask(visit: Visit) -> Response:
    """Answer, and offer to promise them."""
    if not (count := visit["passengers"]).isdecimal() or not 0 < int(count[:6]) < 10_000:
        raise UnhasError("Give the number of passengers.")
    office, day = visit.office, visit.date_of(visit["day"])
    details = {name: " ".join(visit[name].split()) for name in _DETAILS}
    enquiry = asking.Enquiry(day, visit["origin"], visit["destination"], int(count), details)

    def work(progress: Progress) -> Finding:
        answer = asking.ask(office, enquiry, progress)
        if answer.promise is None:
            return Finding("answer.html", {"answer": answer})
        choices = {"promise": lambda signature, _: asking.promise(office, answer, signature)}
        return Finding("answer.html", {"answer": answer}, choices)

    return visit.work(Job("Looking for seats", day, address(day, "bookings")), work)
