"""What an officer types of a trip, read by the rules of a request file."""

from collections.abc import Mapping
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.rules import MAX_PASSENGERS, MAX_PIECES
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.columns import WINDOWS, request_columns
from unhas_pipeline.inputs.bookings.names import split_names
from unhas_pipeline.inputs.cells.words import Conventions, Remark
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats.text import tidy, western_digits
from unhas_pipeline.register.things import Value

Form = Mapping[str, str]
LABELS = {
    "origin": "From",
    "destination": "To",
    "passengers": "Passengers",
    "priority": "Priority",
    "together": "May be split",
    "cargo_kg": "Cargo",
    "pieces": "Pieces",
    "pickup_from": "Leave from",
    "pickup_until": "Leave by",
    "delivery_from": "Land from",
    "delivery_until": "Land by",
}
_MOST = {"passengers": MAX_PASSENGERS, "pieces": MAX_PIECES, "cargo_kg": 1e6}
_LONGEST_TEXT = 200


def terms_from(folder: DataFolder, form: Form) -> Value:
    """Read a trip's terms from a form, all but its day, its reference and its penalty."""
    cells = _cells(folder, form)
    passengers, kg = int(cells["passengers"] or 0), float(cells["cargo_kg"] or 0)
    pieces = int(bool(kg) if cells["pieces"] is None else cells["pieces"])
    names = split_names([tidy(form.get("names", "").replace("\n", ";"))], passengers)
    pickup, delivery = (
        [
            cells[f"{name}_from"] or 0,
            MINUTES_PER_DAY if cells[f"{name}_until"] is None else cells[f"{name}_until"],
        ]
        for name in ("pickup", "delivery")
    )
    for is_wrong, cause in (
        (not (cells["origin"] and cells["destination"]), "Choose where the trip starts and ends."),
        (cells["origin"] == cells["destination"], "The trip starts where it ends."),
        (not (passengers or kg), "Give the number of passengers, or the weight of the cargo."),
        (bool(kg) != bool(pieces), "Cargo needs a weight and at least one piece."),
        (
            len(names) > passengers,
            f"There are {counted(len(names), 'name')} for {counted(passengers, 'passenger')}.",
        ),
        (
            pickup[0] > min(pickup[1], delivery[1]) or delivery[0] > delivery[1],
            "The times end before they begin.",
        ),
    ):
        if is_wrong:
            raise UnhasError(cause)
    return {
        "origin": cells["origin"],
        "destination": cells["destination"],
        "passengers": passengers,
        "names": names,
        "organisation": text_in(form, "organisation"),
        "priority": (cells["priority"] or Priority.NORMAL).value,
        "confirmed": form.get("status") == "confirmed",
        "together": bool(cells["together"]),
        "cargo": [kg, pieces],
        "pickup": pickup,
        "delivery": delivery,
    }


def text_in(form: Form, name: str) -> str:
    """A reference or an organisation."""
    if len(text := tidy(form.get(name, ""))) > _LONGEST_TEXT:
        raise UnhasError(f"The {name.replace('_', ' ')} may have at most {_LONGEST_TEXT} letters.")
    return text


def as_form(terms: Value | None = None) -> dict[str, str]:
    """The fields that show a trip, or those of an empty form."""
    terms = amendments.BLANK | (terms or {})
    minutes = zip(WINDOWS, (*terms["pickup"], *terms["delivery"]), strict=True)
    return {
        **{
            name: str(terms.get(name) or "")
            for name in ("origin", "destination", "organisation", "priority")
        },
        "passengers": "" if terms["passengers"] is None else str(terms["passengers"]),
        "booking_reference": terms.get("reference", ""),
        "names": "; ".join(terms["names"]),
        "status": "confirmed" * terms["confirmed"],
        "together": "yes" * terms["together"],
        "cargo_kg": f"{terms['cargo'][0]:.10g}" * bool(terms["cargo"][0]),
        "pieces": str(terms["cargo"][1] or ""),
        **{name: clock(minute) * (0 < minute < MINUTES_PER_DAY) for name, minute in minutes},
    }


def _cells(folder: DataFolder, form: Form) -> dict[str, Any]:
    cells = dict[str, Any].fromkeys(LABELS)
    for column in request_columns(folder.airport_names, dated=False):
        if column.name in LABELS and (text := western_digits(tidy(form.get(column.name, "")))):
            try:
                cells[column.name] = value = column.read(text, Conventions(decimal_mark="."))
                if column.name in _MOST and not 0 <= value <= _MOST[column.name]:
                    raise ValueError(f"is not a number from 0 to {_MOST[column.name]:,.0f}")
            except (ValueError, Remark) as error:
                raise UnhasError(f"{LABELS[column.name]}: {text[:60]!r} {error}.") from None
    return cells
