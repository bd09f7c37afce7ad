"""A day's bookings: the list, the form for one, and the upload of a file."""

from starlette.responses import Response

from unhas_pipeline.desk import bookings, flying
from unhas_pipeline.desk.overview import DayState
from unhas_pipeline.desk.tables import BOOKING
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.desk_files import UPLOAD
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job


def show(visit: Visit) -> Response:
    """With the form for a new booking, or for the one named in the address."""
    folder, view, day = visit.desk.overview.folder(), visit.view, visit.day
    is_read = bool(view.requests) and view.standing != DayState.FAULTY
    changing = next((r for r in view.requests if r.request_id == visit["change"]), None)
    cancelled = visit.desk.overview.cancelled(view)
    return visit.day_page(
        "bookings.html",
        names=folder.passenger_names(day) if view.requests else {},
        warnings=notices.of_requests(folder, day).warnings if is_read else (),
        airports=visit.desk.overview.airports(),
        changing=changing,
        row=bookings.as_form(folder, changing) if changing else dict.fromkeys(BOOKING, ""),
        cancelled=cancelled,
        is_uploaded=folder.desk.of_day(day, UPLOAD) is not None,
    )


def change(visit: Visit) -> Response:
    """Add, change or cancel one, or say something of the day's file."""
    office, day, action = visit.office, visit.day, visit["action"]
    if action == "cancel":
        edit = flying.cancellation(office, day, visit["request"], visit["passengers"], "cancelled")
    elif action in ("none", "drop"):
        edit = (bookings.no_bookings if action == "none" else bookings.without_upload)(office, day)
    else:
        row = {name: " ".join(visit[name].split()) for name in BOOKING if name != "booked_at"}
        edit = bookings.booking(office, office.folder(), day, row, visit["request"])
    visit.store(edit)
    return visit.go(address(day, "bookings"))


def upload(visit: Visit) -> Response:
    """Show what is read in a file, and offer to take it."""
    office, day, seen, many_days = visit.office, visit.day, visit["seen"], visit["holds"] == "many"
    office.require_unchanged(day, seen)
    if visit.file is None or not visit.file[0]:
        raise UnhasError("Choose a file first.")
    name, content = visit.file

    def work(_: Progress) -> Finding:
        found = bookings.upload(office, day, name, content, many_days)
        return Finding(
            "upload.html", {"upload": found}, {"take": lambda by: office.keep(found.edit, by, seen)}
        )

    return visit.work(Job("Reading the file", day, address(day, "bookings"), stage="Reading"), work)
