"""A day's bookings: the list, the form for a new one, and the upload of a file."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from starlette.responses import Response

from unhas_pipeline.desk import uploads
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.desk.booking_form import as_form
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.desk.overview import DayState
from unhas_pipeline.desk.selling import NextFlights
from unhas_pipeline.desk.whereabouts import trip_of, whereabouts
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs import notices
from unhas_pipeline.register.things import StoredChange
from unhas_pipeline.web.context import PageContext, address
from unhas_pipeline.web.work import Job, JobResult

_ROWS_A_PAGE = 300


def show(context: PageContext) -> Response:
    """Show those who were left waiting, and then the day's own bookings, a page at a time."""
    backend, view, day = context.backend, context.view, context.day
    folder, trips, waiting, listing, warnings = (
        context.desk.overview.folder(),
        [],
        [],
        None,
        tuple[str, ...](),
    )
    with suppress(UnhasError):  # the day's state has the fault
        trips = [(trip, folder.journeys.standing(trip)) for trip in folder.ledger.on(day)]
        listing = folder.sources.listing(day)
        carried = {r.booked_id: trip_of(backend, folder, r) for r in view.waiting}
        waiting = [
            (
                trip,
                whereabouts(backend, folder, trip),
                [r for r in view.waiting if r.booked_id == name],
            )
            for name, trip in carried.items()
        ]
        if view.requests and view.standing != DayState.FAULTY:
            warnings = notices.of_requests(folder, day).warnings
    first = min(context.count("from"), max(len(trips) - 1, 0))
    return context.day_page(
        "bookings.html",
        trips=[
            (trip, standing, folder.journeys.names(trip))
            for trip, standing in trips[first:][:_ROWS_A_PAGE]
        ],
        totals=(sum(standing.passengers for _, standing in trips), len(trips)),
        pages=[(n, n == first) for n in range(0, len(trips), _ROWS_A_PAGE)],
        waiting=waiting,
        next_flight=NextFlights(folder),
        warnings=warnings,
        airports=context.desk.overview.airports(),
        row=as_form(),
        is_uploaded=bool(listing and listing.is_upload),
        has_no_file=listing is None and view.standing != DayState.REST,
    )


def change(context: PageContext) -> Response:
    """Add one, or say something of the day's file."""
    day, back = (
        context.day,
        context.date_of(context["return_date"]) if context["return_date"] else None,
    )
    make = partial(new_booking, context.backend, day=day, form=context.form, back=back)
    if context["action"] in ("none", "drop"):
        make = partial(
            uploads.no_bookings if context["action"] == "none" else uploads.without_upload, day=day
        )
    return context.store(make, address(day, "bookings"))


def upload(context: PageContext) -> Response:
    """Show what is read in a file, and offer to take it."""
    backend, day, many_days = context.backend, context.day, context["holds"] == "many"
    name, content = context.uploaded()

    def work(_: Progress) -> JobResult:
        found = uploads.read_upload(backend.settled_folder(), day, name, content, many_days)

        def take(signature: Signature, form: Mapping[str, str]) -> StoredChange:
            answers = {each.key: form.get(f"dispute{n}") for n, each in enumerate(found.disputes)}
            if not all(answers.values()):
                raise UnhasError("Say for each booking whether the export or the desk is right.")
            desk_wins = {key for key, answer in answers.items() if answer == "desk"}
            return backend.store(partial(found.taken, desk_wins=desk_wins), signature)

        return JobResult(
            "upload.html", {"upload": found, "most": 20 if found.days[31:] else 500}, {"take": take}
        )

    return context.work(
        Job("Reading the file", day, address(day, "bookings"), stage="Reading"), work
    )
