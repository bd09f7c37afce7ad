"""The flying day: what has flown, and what to do when it goes wrong."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from starlette.responses import Response

from unhas_pipeline.desk import checking_in, drafting, flying
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.desk.board import Board
from unhas_pipeline.desk.drafting import Proposal
from unhas_pipeline.desk.flying import Phase, live_flights
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.domain.clock import clock, minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import PlanOrder
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind, StoredChange
from unhas_pipeline.web.context import PageContext, address, saying_stored
from unhas_pipeline.web.pages import downtimes
from unhas_pipeline.web.pages.board import APPROVE, flight_of, offer
from unhas_pipeline.web.work import Job, JobResult

_TOLD = ("departure", "arrival", "destination", "delay_reason")
_NOW = {"took_off": "departure", "landed": "arrival"}


def show(context: PageContext) -> Response:
    """The live board: what is overdue, what is in the air, and what leaves next."""
    flights = live_flights(context.view, _minute(context))
    to_go = sorted((e.flight for e in flights if e.phase != Phase.DONE), key=lambda f: -f.leg)
    next_legs = {flight.aircraft: flight.leg for flight in to_go}
    return _page(context, "flying.html", flights=flights, phases=Phase, next_legs=next_legs)


def trouble(context: PageContext) -> Response:
    """The forms for a breakdown, a closure and an evacuation."""
    return _page(context, "trouble_today.html")


def one_flight(context: PageContext) -> Response:
    """Show a flight's check-in list, those on standby, and its record."""
    view, folder, flight = context.view, context.backend.folder(), _flight(context)
    absences = folder.register[Kind.ABSENCE].on(view.day).items()
    live = next(each for each in live_flights(view, _minute(context)) if each.flight == flight)
    return _page(
        context,
        "check_in.html",
        live=live,
        expected=checking_in.expected(context.backend, folder, view, flight.number),
        standby=checking_in.on_standby(folder, view, flight),
        absences={key: each for key, each in absences if each.get("flight") == flight.number},
        can_cancel=not view.has_left(flight.number) and _can_cancel(context, flight),
    )


def _can_cancel(context: PageContext, flight: Flight) -> bool:
    with suppress(UnhasError):
        return bool(_without(context, flight))
    return False


def _without(context: PageContext, flight: Flight) -> Edit:
    return Board(context.backend.folder(), _published(context)).cancel(
        flight, context.view.has_left
    )


def _page(context: PageContext, template: str, **values: object) -> Response:
    minute, folder = _minute(context), context.desk.overview.folder()
    shared: dict[str, object] = {
        "now": "" if minute is None else clock(minute),
        "airports": context.desk.overview.airports(),
        "lasting": [
            each for each in downtimes.lasting_now(context) if context.day in each[0].period
        ],
        "absences": {},
    }
    with suppress(UnhasError):  # the day's state has the fault
        shared["absences"] = folder.register[Kind.ABSENCE].on(context.day)
    return context.day_page(template, **shared | values)


def _minute(context: PageContext) -> int | None:
    """The clock, if the page's day is today."""
    now = local_now(context.desk.overview.folder())
    return 60 * now.hour + now.minute if now.date() == context.day else None


def _published(context: PageContext) -> PlannedDay:
    if (published := context.view.published) is None:
        raise UnhasError("The day is not published, so nothing can be recorded of it.")
    return published


def _flight(context: PageContext) -> Flight:
    return flight_of(
        _published(context), context.request.path_params.get("number") or context["flight"]
    )


def check_in(context: PageContext) -> Response:
    """Tick off one passenger, or all of a booking. The page then opens at that booking again."""
    number, place = _flight(context).number, ""

    def make(folder: DataFolder) -> Edit:
        nonlocal place
        for n, each in enumerate(
            checking_in.expected(context.backend, folder, context.view, number), 1
        ):
            if each.aboard.request.request_id == context["request"]:
                who: tuple[Sequence[str], int] = (
                    context.form.getlist("name"),
                    context.count("passengers"),
                )
                who = (each.awaited, each.awaited_unnamed) if context["action"] == "all" else who
                place = f"#b{n}"
                return checking_in.came(folder, context.view, number, each, *who)
        raise UnhasError(f"That booking is no longer on {number}.")

    done = context.backend.store(make, context.signature)
    return context.go(saying_stored(address(context.day, "flying", number), done) + place)


def take_standby(context: PageContext) -> Response:
    """Publish the day with them on the flight. If more than that would change, show it first."""
    backend, view, signature = context.backend, context.view, context.signature
    flight, before = _flight(context), _published(context)
    back = address(context.day, "flying", flight.number)
    if done := backend.stored_by(signature):
        return context.go(saying_stored(back, done))
    who = context["key"], context.form.getlist("name"), context.count("passengers")

    def work(progress: Progress) -> JobResult:
        way = checking_in.with_standby(backend, view, flight, *who, progress)
        if not drafting.only_adds(view, way):
            return offer(before, [way], APPROVE, _publisher(context))
        return JobResult(address=saying_stored(back, _publisher(context)(way, signature)))

    return context.work(Job("With the passengers from standby", context.day, back), work)


def cancel(context: PageContext) -> Response:
    """Show the day without one flight, and offer to publish that."""
    backend, day, flight, before = (
        context.backend,
        context.day,
        _flight(context),
        _published(context),
    )
    if context.view.has_left(flight.number):
        raise UnhasError(f"{flight.number} has left, so only a record can change it.")
    edit, order = (
        _without(context, flight),
        replace(drafting.least_change(backend, day), insists=True),
    )

    def work(progress: Progress) -> JobResult:
        ways = drafting.propose(backend, edit, day, order, progress)
        return offer(before, ways, APPROVE, _publisher(context))

    return context.work(Job(f"The day without {flight.number}", day, address(day, "flying")), work)


def _publisher(context: PageContext) -> Callable[[Proposal, Signature], StoredChange]:
    return lambda way, by: drafting.keep_and_approve(context.backend, way, context.desk.approve, by)


def record(context: PageContext) -> Response:
    """A take-off, a landing, a diversion or a no-show, or the correction of one."""
    backend, number, is_sure = context.backend, context["flight"], bool(context["sure"])

    def make(folder: DataFolder) -> Edit:
        view, published = context.view, _published(context)
        if context["action"] == "remove":
            return flying.without_no_show(folder, view, context["key"])
        if context["request"]:
            thing = flying.no_show_of(view, number, context["request"])
            backend.require_as_seen(context["seen"], folder.register.get(thing), thing)
            who = context["request"], context.form.getlist("name"), context.count("passengers")
            return flying.no_show(
                backend,
                folder,
                view,
                number,
                *who,
                keep_later=bool(context["keep_later"]),
                is_sure=is_sure,
            )
        flight, thing = flight_of(published, number), flying.record_of(folder, view, number)
        backend.require_as_seen(context["seen"], flying.recorded(view).get(number), thing)
        if context["action"] == "empty":
            return flying.emptied(folder, view, flight)
        told = {name: context[name] for name in _TOLD if name in context.form}
        if field := _NOW.get(context["action"]):
            if (minute := _minute(context)) is None:
                raise UnhasError("That flight is not today's. Open it, and type the time.")
            told = {field: clock(minute)}
        return flying.movement(folder, view, flight, told, is_sure)

    return context.store(make, context.back(address(context.day, "flying")))


def disrupt(context: PageContext) -> Response:
    """Store what has happened, and then offer the ways on from there."""
    backend, day, back = context.backend, context.day, address(context.day, "flying")
    if (before := context.view.published or context.view.planned) is None:
        raise UnhasError("The day has no plan yet.")
    minute = context.desk.overview.minute(context.view)
    if context["time"] and context.view.published and day < context.desk.overview.today():
        minute = minute_of(context["time"])  # the clock says nothing of a day that is over
    event = (
        backend.store(lambda folder: _what_happened(context, folder), context.signature)
        if context["action"]
        else None
    )

    def work(progress: Progress) -> JobResult:
        edit, order = (
            Edit(day, "Planned the rest of the day"),
            PlanOrder(keep=True, from_minute=minute),
        )
        try:
            ways = drafting.propose(backend, edit, day, order, progress, cheaper=0)
        except UnhasError as error:
            if event is None:
                raise
            raise UnhasError(
                f"{event.text}. That is stored, but no plan follows.\n{error.for_officer}",
                error.advice,
            ) from None
        found = offer(before, ways, APPROVE, _publisher(context))
        return replace(found, values={**found.values, "event": event})

    return context.work(Job("The rest of the day", day, back), work)


def _what_happened(context: PageContext, folder: DataFolder) -> Edit:
    if context["action"] in downtimes.ACTIONS:
        return downtimes.started(context, folder, context.day)
    form = {
        name: context[name]
        for name in ("origin", "destination", "passengers", "organisation", "names")
    }
    return new_booking(context.backend, folder, context.day, form | {"priority": "evacuation"})
