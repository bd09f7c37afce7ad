"""The flying day: what has flown, and what to do when it goes wrong."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from starlette.responses import Response

from unhas_pipeline.desk import checking_in, drafting, flying
from unhas_pipeline.desk.board import Board
from unhas_pipeline.desk.drafting import Proposal
from unhas_pipeline.desk.live_board import Phase, live_flights
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.desk.office import Signature
from unhas_pipeline.domain.clock import clock, minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.order import PlanOrder
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind, StoredChange
from unhas_pipeline.web.pages import downtimes
from unhas_pipeline.web.pages.board import APPROVE, flight_of, offer
from unhas_pipeline.web.visits import Visit, address, saying_stored
from unhas_pipeline.web.work import Finding, Job

_TOLD = ("departure", "arrival", "destination", "delay_reason")
_NOW = {"took_off": "departure", "landed": "arrival"}


def show(visit: Visit) -> Response:
    """The live board: what is overdue, what is in the air, and what leaves next."""
    flights = live_flights(visit.view, _minute(visit))
    to_go = sorted((e.flight for e in flights if e.phase != Phase.DONE), key=lambda f: -f.leg)
    next_legs = {flight.aircraft: flight.leg for flight in to_go}
    return _page(visit, "flying.html", flights=flights, phases=Phase, next_legs=next_legs)


def trouble(visit: Visit) -> Response:
    """The forms for a breakdown, a closure and an evacuation."""
    return _page(visit, "trouble_today.html")


def one_flight(visit: Visit) -> Response:
    """Show a flight's check-in list, those on standby, and its record."""
    view, folder, flight = visit.view, visit.office.folder(), _flight(visit)
    absences = folder.register[Kind.ABSENCE].on(view.day).items()
    live = next(each for each in live_flights(view, _minute(visit)) if each.flight == flight)
    return _page(
        visit,
        "check_in.html",
        live=live,
        expected=checking_in.expected(visit.office, folder, view, flight.number),
        standby=checking_in.on_standby(folder, view, flight),
        absences={key: each for key, each in absences if each.get("flight") == flight.number},
        can_cancel=not view.has_left(flight.number) and _can_cancel(visit, flight),
    )


def _can_cancel(visit: Visit, flight: Flight) -> bool:
    with suppress(UnhasError):
        return bool(_without(visit, flight))
    return False


def _without(visit: Visit, flight: Flight) -> Edit:
    return Board(visit.office.folder(), _published(visit)).cancel(flight, visit.view.has_left)


def _page(visit: Visit, template: str, **values: object) -> Response:
    minute, folder = _minute(visit), visit.desk.overview.folder()
    shared: dict[str, object] = {
        "now": "" if minute is None else clock(minute),
        "airports": visit.desk.overview.airports(),
        "lasting": [each for each in downtimes.lasting_now(visit) if visit.day in each[0].period],
        "absences": {},
    }
    with suppress(UnhasError):  # the day's state has the fault
        shared["absences"] = folder.register[Kind.ABSENCE].on(visit.day)
    return visit.day_page(template, **shared | values)


def _minute(visit: Visit) -> int | None:
    """The clock, if the page's day is today."""
    now = local_now(visit.desk.overview.folder())
    return 60 * now.hour + now.minute if now.date() == visit.day else None


def _published(visit: Visit) -> PlannedDay:
    if (published := visit.view.published) is None:
        raise UnhasError("The day is not published, so nothing can be recorded of it.")
    return published


def _flight(visit: Visit) -> Flight:
    return flight_of(_published(visit), visit.request.path_params.get("number") or visit["flight"])


def check_in(visit: Visit) -> Response:
    """Tick off one passenger, or all of a booking. The page then opens at that booking again."""
    number, place = _flight(visit).number, ""

    def make(folder: DataFolder) -> Edit:
        nonlocal place
        for n, each in enumerate(checking_in.expected(visit.office, folder, visit.view, number), 1):
            if each.aboard.request.request_id == visit["request"]:
                who: tuple[Sequence[str], int] = (
                    visit.form.getlist("name"),
                    visit.count("passengers"),
                )
                who = (each.awaited, each.awaited_unnamed) if visit["action"] == "all" else who
                place = f"#b{n}"
                return checking_in.came(folder, visit.view, number, each, *who)
        raise UnhasError(f"That booking is no longer on {number}.")

    done = visit.office.store(make, visit.signature)
    return visit.go(saying_stored(address(visit.day, "flying", number), done) + place)


def take_standby(visit: Visit) -> Response:
    """Publish the day with them on the flight. If more than that would change, show it first."""
    office, view, signature = visit.office, visit.view, visit.signature
    flight, before = _flight(visit), _published(visit)
    back = address(visit.day, "flying", flight.number)
    if done := office.stored_by(signature):
        return visit.go(saying_stored(back, done))
    who = visit["key"], visit.form.getlist("name"), visit.count("passengers")

    def work(progress: Progress) -> Finding:
        way = checking_in.with_standby(office, view, flight, *who, progress)
        if not drafting.only_adds(view, way):
            return offer(before, [way], APPROVE, _publisher(visit))
        return Finding(address=saying_stored(back, _publisher(visit)(way, signature)))

    return visit.work(Job("With the passengers from standby", visit.day, back), work)


def cancel(visit: Visit) -> Response:
    """Show the day without one flight, and offer to publish that."""
    office, day, flight, before = visit.office, visit.day, _flight(visit), _published(visit)
    if visit.view.has_left(flight.number):
        raise UnhasError(f"{flight.number} has left, so only a record can change it.")
    edit, order = _without(visit, flight), replace(drafting.least_change(office, day), insists=True)

    def work(progress: Progress) -> Finding:
        ways = drafting.propose(office, edit, day, order, progress)
        return offer(before, ways, APPROVE, _publisher(visit))

    return visit.work(Job(f"The day without {flight.number}", day, address(day, "flying")), work)


def _publisher(visit: Visit) -> Callable[[Proposal, Signature], StoredChange]:
    return lambda way, by: drafting.keep_and_approve(visit.office, way, visit.desk.approve, by)


def record(visit: Visit) -> Response:
    """A take-off, a landing, a diversion or a no-show, or the correction of one."""
    office, number, is_sure = visit.office, visit["flight"], bool(visit["sure"])

    def make(folder: DataFolder) -> Edit:
        view, published = visit.view, _published(visit)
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
        flight, thing = flight_of(published, number), flying.record_of(folder, view, number)
        office.require_as_seen(visit["seen"], flying.recorded(view).get(number), thing)
        if visit["action"] == "empty":
            return flying.emptied(folder, view, flight)
        told = {name: visit[name] for name in _TOLD if name in visit.form}
        if field := _NOW.get(visit["action"]):
            if (minute := _minute(visit)) is None:
                raise UnhasError("That flight is not today's. Open it, and type the time.")
            told = {field: clock(minute)}
        return flying.movement(folder, view, flight, told, is_sure)

    return visit.store(make, visit.back(address(visit.day, "flying")))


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
        found = offer(before, ways, APPROVE, _publisher(visit))
        return replace(found, values={**found.values, "event": event})

    return visit.work(Job("The rest of the day", day, back), work)


def _what_happened(visit: Visit, folder: DataFolder) -> Edit:
    if visit["action"] in downtimes.ACTIONS:
        return downtimes.started(visit, folder, visit.day)
    form = {
        name: visit[name]
        for name in ("origin", "destination", "passengers", "organisation", "names")
    }
    return new_booking(visit.office, folder, visit.day, form | {"priority": "evacuation"})
