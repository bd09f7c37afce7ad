"""Recording the flying day: what flew, who did not come, and what is out of use."""

from collections.abc import Sequence
from datetime import date

from unhas_pipeline.desk.journal import Edit
from unhas_pipeline.desk.office import Office
from unhas_pipeline.desk.tables import TextRow, as_csv, rows_in
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.inputs.desk_files import CANCELLATIONS, MOVEMENTS


def movement(office: Office, day: date, flight: Flight, told: TextRow) -> Edit:
    """Add to a flight's row its `departure`, `arrival`, `destination` or `delay_reason`."""
    name, told = f"{day}/{MOVEMENTS}", {key: text for key, text in told.items() if text}
    if not told:
        raise UnhasError("Give a time.")
    rows = rows_in(office.journal.read(name))
    own = [row for row in rows if row.get("flight") == flight.number]
    row = {"day": str(day), "flight": flight.number, **(own[0] if own else {}), **told}
    if not row.get("departure"):
        raise UnhasError(f"Give the time at which {flight.number} took off, too.")
    words = {"departure": "left at", "arrival": "landed at", "destination": "diverted to"}
    said = [f"{words[key]} {told[key]}" for key in words if key in told] or ["was late"]
    content = as_csv([*(each for each in rows if each not in own), row], ("day", "flight"))
    return office.journal.edit(day, f"{flight.number} {', '.join(said)}", {name: content})


def cancellation(office: Office, day: date, request: str, passengers: str, reason: str) -> Edit:
    """Of some passengers of a booking, or without a count of all."""
    row = {"day": str(day), "request": request, "passengers": passengers, "reason": reason}
    text = f"{reason.capitalize()}: {passengers or 'all'} of {request}"
    return _added(office, day, text, f"{day}/{CANCELLATIONS}", row)


def grounding(office: Office, day: date, aircraft: str, span: Sequence[str]) -> Edit:
    """An aircraft is out of service. `span` has the times from and until, and the last day."""
    row = {"aircraft": aircraft, **_period(day, span)}
    return _added(office, day, f"Grounded {aircraft}{_words(span)}", "outages.csv", row)


def closing(office: Office, day: date, airport: str, span: Sequence[str]) -> Edit:
    """An airport is closed."""
    row = {"airport": airport, **_period(day, span)}
    return _added(office, day, f"Closed {airport}{_words(span)}", "closures.csv", row)


def limiting(office: Office, day: date, airport: str, kg: str, last_day: str) -> Edit:
    """An airport takes only a smaller load."""
    row = {"airport": airport, "max_payload_kg": kg, "first_day": str(day)}
    row["last_day"] = last_day or str(day)
    return _added(office, day, f"Limited {airport} to {kg} kg", "strip_limits.csv", row)


def _period(day: date, span: Sequence[str]) -> TextRow:
    begins, ends, last_day = span
    return {"first_day": f"{day} {begins}".strip(), "last_day": f"{last_day or day} {ends}".strip()}


def _words(span: Sequence[str]) -> str:
    begins, until = span[0], " ".join(filter(None, span[:0:-1]))
    return f" from {begins}" * bool(begins) + f" until {until}" * bool(until)


def _added(office: Office, day: date, text: str, name: str, row: TextRow) -> Edit:
    content = as_csv([*rows_in(office.journal.read(name)), row], row)
    return office.journal.edit(day, text, {name: content})
