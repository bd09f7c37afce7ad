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
from unhas_pipeline.web.visits import Visit, address, saying_stored

_LONGEST_QUERY = 200


def find(visit: Visit) -> Response:
    """What the search box leads to."""
    hits, more = searching.search(visit.office, visit["q"][:_LONGEST_QUERY])
    return visit.page("search.html", hits=hits, more=more)


def show(visit: Visit) -> Response:
    """Show a booking, with a form for each thing that can be done to a trip."""
    folder = visit.office.folder()
    trips = _trips(visit, folder)
    ids = {each.trip.request.request_id for each in trips}
    absences = (
        key for key, value in folder.register[Kind.ABSENCE].items() if value["booked_id"] in ids
    )
    things = [
        *(t for each in trips for t in each.own_things),
        *(Thing(Kind.ABSENCE, key) for key in absences),
    ]
    with visit.office.history() as register:
        history = dict[StoredChange, list[str]]()
        for version in register.versions_of(*things):
            history.setdefault(version.change, []).extend(_names_in(version))
    return visit.page(
        "booking.html",
        trips=[(each, as_form(each.shown), folder.source_of_trip(each.trip)) for each in trips],
        next_flight=NextFlights(folder),
        history=[
            (change, list(dict.fromkeys(names))) for change, names in reversed(history.items())
        ],
        airports=visit.desk.overview.airports(),
    )


def change(visit: Visit) -> Response:
    """Do one of those things, unless the trip has changed since the page was made."""
    day, booking = visit.day, visit.request.path_params["booking"]
    target = visit.date_of(visit["day"]) if visit["action"] == "move" else day

    def make(folder: DataFolder) -> Edit:
        trip = next(
            (each for each in _trips(visit, folder) if each.trip.key == visit["trip"]), None
        )
        if trip is None:
            raise UnhasError("The booking no longer has that trip. Look at it as it is now.")
        visit.office.require_as_seen(visit["seen"], trip.state, *trip.things)
        match visit["action"]:
            case "cancel":
                return trip.cancelled(keep_later=bool(visit["keep_later"]))
            case "cancel_some":
                names, unnamed = visit.form.getlist("name"), visit.count("passengers")
                return trip.cancelled(names, unnamed, bool(visit["keep_later"]))
            case "take_back":
                return trip.taken_back(visit["name"])
            case "swap":
                return trip.swapped(visit["name"], visit["new_name"])
            case "move":
                return trip.moved(target)
        return trip.edited(visit.form)

    done = visit.office.store(make, visit.signature)
    with visit.office.history() as register:  # it may have another reference now
        keys = [v.thing.key for v in register.versions_by(done.number) if v.after]
    booking = booking_in(keys[0]) if keys and visit["action"] == "edit" else booking
    return visit.go(saying_stored(address("booking", target, booking), done))


def _trips(visit: Visit, folder: DataFolder) -> list[TripDesk]:
    found = find_trips(visit.office, folder, visit.request.path_params["booking"], visit.day)
    return [TripDesk(visit.office, folder, trip) for trip in found]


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
