"""Finding a booking, and its page: its trips, passengers, flights and history."""

from collections.abc import Iterator

from starlette.responses import Response

from unhas_pipeline.desk import searching
from unhas_pipeline.desk.booking_form import as_form
from unhas_pipeline.desk.bookings import TripDesk
from unhas_pipeline.desk.selling import NextFlights
from unhas_pipeline.desk.whereabouts import find_trips
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.journeys import without
from unhas_pipeline.inputs.bookings.sources import booking_in
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind, StoredChange, Thing, Value, Version
from unhas_pipeline.web.context import PageContext, address, saying_stored

_LONGEST_QUERY = 200


def find(context: PageContext) -> Response:
    """What the search box leads to."""
    hits, more = searching.search(context.backend, context["q"][:_LONGEST_QUERY])
    return context.page("search.html", hits=hits, more=more)


def show(context: PageContext) -> Response:
    """Show a booking, with a form for each thing that can be done to a trip."""
    folder = context.backend.folder()
    trips = _trips(context, folder)
    ids = {each.trip.request.request_id for each in trips}
    absences = (
        key for key, value in folder.register[Kind.ABSENCE].items() if value["booked_id"] in ids
    )
    things = [
        *(t for each in trips for t in each.own_things),
        *(Thing(Kind.ABSENCE, key) for key in absences),
    ]
    with context.backend.history() as register:
        history = dict[StoredChange, list[str]]()
        for version in register.versions_of(*things):
            history.setdefault(version.change, []).extend(_names_in(version))
    return context.page(
        "booking.html",
        trips=[(each, as_form(each.shown), folder.source_of_trip(each.trip)) for each in trips],
        next_flight=NextFlights(folder),
        history=[
            (change, list(dict.fromkeys(names))) for change, names in reversed(history.items())
        ],
        airports=context.desk.overview.airports(),
    )


def change(context: PageContext) -> Response:
    """Do one of those things, unless the trip has changed since the page was made."""
    day, booking = context.day, context.request.path_params["booking"]
    target = context.date_of(context["day"]) if context["action"] == "move" else day

    def make(folder: DataFolder) -> Edit:
        trip = next(
            (each for each in _trips(context, folder) if each.trip.key == context["trip"]), None
        )
        if trip is None:
            raise UnhasError("The booking no longer has that trip. Look at it as it is now.")
        context.backend.require_as_seen(context["seen"], trip.state, *trip.things)
        match context["action"]:
            case "cancel":
                return trip.cancelled(keep_later=bool(context["keep_later"]))
            case "cancel_some":
                names, unnamed = context.form.getlist("name"), context.count("passengers")
                return trip.cancelled(names, unnamed, bool(context["keep_later"]))
            case "take_back":
                return trip.taken_back(context["name"])
            case "swap":
                return trip.swapped(context["name"], context["new_name"])
            case "move":
                return trip.moved(target)
        return trip.edited(context.form)

    done = context.backend.store(make, context.signature)
    with context.backend.history() as register:  # it may have another reference now
        keys = [v.thing.key for v in register.versions_by(done.number) if v.after]
    booking = booking_in(keys[0]) if keys and context["action"] == "edit" else booking
    return context.go(saying_stored(address("booking", target, booking), done))


def _trips(context: PageContext, folder: DataFolder) -> list[TripDesk]:
    found = find_trips(context.backend, folder, context.request.path_params["booking"], context.day)
    return [TripDesk(context.backend, folder, trip) for trip in found]


def _names_in(version: Version) -> Iterator[str]:
    """Whom a change was about. Its own text has no names, so that they can be erased."""
    before, after = version.before or {}, version.after or {}
    if version.thing.kind is Kind.ABSENCE:
        yield from without(after.get("names", ()), before.get("names", ()))
        return
    start = {"_export": after["_export"]} if "_export" in after else {}
    old, new = _flying(before or start), _flying(after or {"_export": before.get("_export")})
    yield from (f"without {name}" for name in without(old, new))
    yield from (f"with {name}" for name in without(new, old))


def _flying(value: Value) -> tuple[str, ...]:
    if not (value.get("_export") or "made" in value):
        return ()
    return without(
        amendments.standing(value)["names"] or (), value.get("cancelled", {}).get("names", ())
    )
