"""The flying day: what has flown, and what to do when it goes wrong."""

from functools import partial

from starlette.responses import Response

from unhas_pipeline.desk import bookings, flying
from unhas_pipeline.desk.board import Board
from unhas_pipeline.desk.journal import Edit
from unhas_pipeline.domain.clock import minute_of
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.web.pages.board import flight_of, offer, publish
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job


def show(visit: Visit) -> Response:
    """The published flights in order of take-off, each with what is recorded of it."""
    overview, view = visit.desk.overview, visit.view
    now = local_now(overview.folder())
    return visit.day_page(
        "flying.html",
        recorded=overview.recorded(view),
        airports=overview.airports(),
        now=f"{now:%H:%M}" if now.date() == visit.day else "",
    )


def record(visit: Visit) -> Response:
    """A take-off, a landing, a diversion or a no-show."""
    office, day, number = visit.office, visit.day, visit["flight"]
    if visit["request"]:
        edit = flying.cancellation(office, day, visit["request"], visit["passengers"], "no-show")
    else:
        told = {
            name: visit[name] for name in ("departure", "arrival", "destination", "delay_reason")
        }
        edit = flying.movement(office, day, flight_of(_published(visit), number), told)
    visit.store(edit)
    office.take_in_records()
    return visit.go(f"{address(day, 'flying')}#{number if number.isalnum() else ''}")


def disrupt(visit: Visit) -> Response:
    """Store what has happened, and then offer the ways on from there."""
    office, day, before = visit.office, visit.day, visit.view.published or visit.view.planned
    if before is None:
        raise UnhasError("The day has no plan yet.")
    minute = visit.desk.overview.minute(visit.view)
    if visit["time"] and visit.view.published and day < visit.desk.overview.today():
        minute = minute_of(visit["time"])  # the clock says nothing of a day that is over
    if edit := _what_happened(visit):
        visit.store(edit)
    seen = office.mark(day)

    def take(change: Edit, draft: Draft, by: str) -> None:
        office.keep(change, by, seen, draft)
        publish(visit, day, by, office.mark(day))

    def work(progress: Progress) -> Finding:
        ways_of = partial(office.ways, day, progress=progress, minute=minute, worth=0)
        try:
            found = Board(office, before).giving_way("Planned the rest of the day", ways_of)
        except UnhasError as error:
            if edit is None:
                raise
            raise UnhasError(
                f"{edit.text}. That is stored, but no plan follows.\n{error}"
            ) from None
        return offer(before, found.result, "Approve", partial(take, found.edit), found.lapsed)

    title = edit.text if edit else "The rest of the day"
    return visit.work(Job(title, day, address(day, "flying")), work)


def _what_happened(visit: Visit) -> Edit | None:
    office, day, span = visit.office, visit.day, (visit["time"], visit["until"], visit["last_day"])
    match visit["action"]:
        case "ground":
            return flying.grounding(office, day, visit["aircraft"], span)
        case "close":
            return flying.closing(office, day, visit["airport"], span)
        case "limit":
            return flying.limiting(office, day, visit["airport"], visit["kg"], visit["last_day"])
        case "evacuate":
            columns = ("origin", "destination", "passengers", "organisation", "names")
            row = {name: " ".join(visit[name].split()) for name in columns}
            return bookings.booking(office, office.folder(), day, row | {"priority": "evacuation"})
    return None


def _published(visit: Visit) -> PlannedDay:
    if visit.view.published is None:
        raise UnhasError("The day is not published, so nothing can be recorded of it.")
    return visit.view.published
