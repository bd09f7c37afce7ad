"""Making a booking at the desk."""

from datetime import date
from itertools import count

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.booking_form import Form, terms_from, text_in
from unhas_pipeline.desk.bookings import TripDesk, Values, last_place, new_trip, require_open
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.identity import stand_in
from unhas_pipeline.domain.words import counted, short_date
from unhas_pipeline.inputs.bookings.amendments import BLANK, position_of
from unhas_pipeline.inputs.bookings.listings import booking_key
from unhas_pipeline.inputs.bookings.matching import label_of
from unhas_pipeline.inputs.bookings.references import telling
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Value

_OF_THE_RETURN = ("passengers", "names", "organisation", "confirmed", "together", "reference")


def new_booking(
    backend: DeskBackend, folder: DataFolder, day: date, form: Form, back: date | None = None
) -> Edit:
    """Book a trip, and with `back` its return. A trip that was cancelled is booked again."""
    terms = BLANK | terms_from(folder, form) | {"day": str(day)}
    typed = text_in(form, "booking_reference")
    reference = typed or _next_reference(folder, day)
    is_telling = telling([{"booking_reference": reference, "names": terms["names"]}])
    terms["reference"] = stand_in(reference) if is_telling else reference
    booking, text = booking_key(reference), f"Booked {_amount(terms)}: {label_of(terms)}"
    values = _booked(backend, folder, booking, terms, {"is_automatic": not typed})
    if back:
        if back < day or not terms["passengers"]:
            raise UnhasError("A return needs passengers, and cannot be before the way out.")
        people = {name: terms[name] for name in _OF_THE_RETURN}
        ends = {"day": str(back), "origin": terms["destination"], "destination": terms["origin"]}
        about = {"is_automatic": not typed, "returns": True}
        values |= _booked(backend, folder, booking, BLANK | people | ends, about)
        text += f", with a return on {short_date(back)}"
    return Edit(day, text, values)


def _booked(
    backend: DeskBackend, folder: DataFolder, booking: str, terms: Value, about: Value
) -> Values:
    position = position_of(terms)
    require_open(backend, folder, position.day)
    same = [t for t in folder.ledger.trips_of(booking, position.day) if t.position == position]
    if not same:
        return dict([new_trip(folder, booking, terms, about)])
    trip = TripDesk(backend, folder, same[0])
    if (
        same[1:]
        or trip.standing.passengers
        or trip.standing.no_shows
        or not trip.can_be_taken_back
        or trip.is_cargo_booked
    ):
        raise UnhasError(
            f"There is {label_of(trip.terms)} on that day already. Open it to change it."
        )
    value = trip.with_terms(trip.without("cancelled", "promise"), {n: terms[n] for n in BLANK})
    value |= {"queued": last_place(folder, position.day)}
    return trip.values(value | ({"kept": True} if trip.standing.allowed < trip.size else {}))


def _next_reference(folder: DataFolder, day: date) -> str:
    references = (f"D{number}" for number in count(folder.register.last[0] + 1))
    return next(each for each in references if not folder.ledger.trips_of(booking_key(each), day))


def _amount(terms: Value) -> str:
    cargo = [f"{terms['cargo'][0]:,.10g} kg of cargo"] * bool(terms["cargo"][0])
    return " and ".join(
        [counted(terms["passengers"], "passenger")] * bool(terms["passengers"]) + cargo
    )
