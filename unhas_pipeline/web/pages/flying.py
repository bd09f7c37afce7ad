"""The flying day: what has flown, and what to do when it goes wrong."""

from contextlib import suppress
from dataclasses import replace

from starlette.responses import Response

from unhas_pipeline.desk import drafting, flying
from unhas_pipeline.desk.drafting import Proposal
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.desk.office import Signature
from unhas_pipeline.domain.clock import minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.order import PlanOrder
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind, StoredChange
from unhas_pipeline.web.pages import downtimes
from unhas_pipeline.web.pages.board import flight_of, offer
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job

_TOLD = ("departure", "arrival", "destination", "delay_reason")


def show(visit: Visit) -> Response:
    """The published flights in order of take-off, each with what is recorded of it."""
    overview, view = visit.desk.overview, visit.view
    folder, aboard, absences = overview.folder(), {}, dict[str, object]()
    with suppress(UnhasError):  # the day's state has the fault
        absences = dict(folder.register[Kind.ABSENCE].on(view.day))
        aboard = flying.on_board(visit.office, folder, view)
    now = local_now(folder)
    return visit.day_page(
        "flying.html",
        recorded=flying.recorded(view),
        aboard=aboard,
        absences=absences,
        lasting=[each for each in downtimes.lasting_now(visit) if view.day in each[0].period],
        airports=overview.airports(),
        now=f"{now:%H:%M}" if now.date() == visit.day else "",
    )


def record(visit: Visit) -> Response:
    """A take-off, a landing, a diversion or a no-show, or the correction of one."""
    office, number, is_sure = visit.office, visit["flight"], bool(visit["sure"])

    def make(folder: DataFolder) -> Edit:
        view = visit.view
        if view.published is None:
            raise UnhasError("The day is not published, so nothing can be recorded of it.")
        if visit["action"] == "remove":
            return flying.without_no_show(folder, view, visit["key"])
        if visit["request"]:
            thing = flying.no_show_of(view, number, visit["request"])
            office.require_as_seen(visit["seen"], folder.register.get(thing), thing)
            who = visit["request"], visit.form.getlist("name"), visit.count("passengers")
            return flying.no_show(
                office,
                folder,
                view,
                number,
                *who,
                keep_later=bool(visit["keep_later"]),
                is_sure=is_sure,
            )
        flight, thing = flight_of(view.published, number), flying.record_of(folder, view, number)
        office.require_as_seen(visit["seen"], flying.recorded(view).get(number), thing)
        if visit["action"] == "empty":
            return flying.emptied(folder, view, flight)
        told = {name: visit[name] for name in _TOLD if name in visit.form}
        return flying.movement(folder, view, flight, told, is_sure)

    return visit.store(make, address(visit.day, "flying"))


def disrupt(visit: Visit) -> Response:
    """Store what has happened, and then offer the ways on from there."""
    office, day, back = visit.office, visit.day, address(visit.day, "flying")
    if (before := visit.view.published or visit.view.planned) is None:
        raise UnhasError("The day has no plan yet.")
    minute = visit.desk.overview.minute(visit.view)
    if visit["time"] and visit.view.published and day < visit.desk.overview.today():
        minute = minute_of(visit["time"])  # the clock says nothing of a day that is over
    event = (
        office.store(lambda folder: _what_happened(visit, folder), visit.signature)
        if visit["action"]
        else None
    )

    def take(proposal: Proposal, signature: Signature) -> StoredChange:
        return drafting.keep_and_approve(office, proposal, visit.desk.approve, signature)

    def work(progress: Progress) -> Finding:
        edit, order = (
            Edit(day, "Planned the rest of the day"),
            PlanOrder(keep=True, from_minute=minute),
        )
        try:
            ways = drafting.propose(office, edit, day, order, progress, cheaper=0)
        except UnhasError as error:
            if event is None:
                raise
            raise UnhasError(
                f"{event.text}. That is stored, but no plan follows.\n{error}", error.advice
            ) from None
        found = offer(before, ways, "Approve", take)
        return replace(found, values={**found.values, "event": event})

    return visit.work(Job(event.text if event else "The rest of the day", day, back), work)


def _what_happened(visit: Visit, folder: DataFolder) -> Edit:
    if visit["action"] in downtimes.ACTIONS:
        return downtimes.started(visit, folder, visit.day)
    form = {
        name: visit[name]
        for name in ("origin", "destination", "passengers", "organisation", "names")
    }
    return new_booking(visit.office, folder, visit.day, form | {"priority": "evacuation"})
