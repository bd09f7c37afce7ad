"""Why a day needs a new plan, in the officer's words. The desk and the alerts use them."""

from collections.abc import Sequence
from dataclasses import fields

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.differences import Cause, Difference, Topic
from unhas_pipeline.domain.words import counted, sentence
from unhas_pipeline.inputs.bookings.amendments import terms_of
from unhas_pipeline.inputs.bookings.matching import label_of
from unhas_pipeline.reports.wording import amount, readable

_MOST_NAMED = 8
_FIELDS = {
    "confirmed": "status",
    "promised_seats": "promise",
    "booking_reference": "reference",
    "cargo_kg": "cargo",
    "pieces": "cargo",
    "pickup": "times",
    "delivery": "times",
    "together": "wish to fly together",
    "spill_penalty": "price of waiting",
}
_SENTENCES = {
    Topic.OUTAGE: ("{} is grounded", "{} is back in service", "the grounding of {} has changed"),
    Topic.CLOSURE: ("{} is closed", "{} is open again", "the closure of {} has changed"),
    Topic.STRIP_LIMIT: (
        "the load at {} is limited",
        "the load at {} is no longer limited",
        "the limit at {} has changed",
    ),
    Topic.UNSERVED: ("{} is no longer served on this day", "{} is now served on this day", ""),
    Topic.AIRCRAFT: (
        "{} has joined the fleet",
        "{} has left the fleet",
        "the data of {} have changed",
    ),
    Topic.AIRPORT: (
        "{} is a new airport",
        "{} is no longer an airport",
        "the data of {} have changed",
    ),
    Topic.NIGHT_STOP: (
        "{} starts the day away from its hub",
        "{} starts the day at its hub after all",
        "{} starts the day elsewhere",
    ),
    Topic.CANCELLATION: (
        "some who waited of {} have cancelled",
        "a cancellation of {} was taken back",
        "the cancellation of {} has changed",
    ),
    Topic.NAMES: ("a name of {} was changed",) * 3,
    Topic.WAY_OUT: (
        "the way out of {} is not flown yet",
        "{} no longer waits for its way out",
        "the way out of {} has changed",
    ),
    Topic.HOURS: ("the plan of an earlier day has other hours now",) * 3,
    Topic.ALLOWANCE: ("the hours that {} may fly have changed",) * 3,
    Topic.ROTATION: (
        "{} is now on the schedule",
        "{} is no longer on the schedule",
        "the schedule of {} has changed",
    ),
    Topic.SCHEDULE: (
        "the day now has a schedule",
        "the day no longer has a schedule",
        "the settings of the schedule have changed",
    ),
    Topic.RULES: ("the rules have changed",) * 3,
    Topic.OVERRIDES: ("a decision was made or lifted",) * 3,
    Topic.NO_SHOWS: ("a no-show was recorded or removed",) * 3,
    Topic.MOVEMENTS: ("the record of a flight has changed",) * 3,
}


def booking_label(request: Request) -> str:
    """Name a booking, such as "booking BK-7 from JUB to WAU"."""
    return label_of(terms_of(request, ()))


def cause_words(cause: Cause) -> str:
    """Say in one sentence why a plan is wrong."""
    if isinstance(cause, str):
        return cause if ", row " in cause else sentence(readable(cause))
    (topic, subject), then, now = cause
    if topic in (Topic.REQUEST, Topic.CARRYOVER):
        return sentence(_of_booking(cause))
    words = _SENTENCES[topic][0 if then is None else 1 if now is None else 2]
    return sentence(readable(words.format(subject)))


def first_causes(causes: Sequence[Cause]) -> list[str]:
    """Give a sentence for each of the first few causes, and one that counts the rest."""
    more = len(causes) - _MOST_NAMED
    rest = [f"And {counted(more, 'more change')}."] * (more > 0)
    return [*dict.fromkeys(map(cause_words, causes[:_MOST_NAMED])), *rest]


def _of_booking(difference: Difference) -> str:
    (topic, _), then, now = difference
    request = now or then
    label, passengers = booking_label(request), counted(request.passengers, "passenger")
    if topic is Topic.CARRYOVER and (
        then is None or now is None or then.passengers != now.passengers
    ):
        count = now.passengers if now else 0
        return f"the day before leaves {count or 'none'} of {label} waiting"
    if then is None:
        return f"{label} is added, with {amount(request, request.passengers, request.pieces)}"
    if now is None:
        return f"{label} is cancelled or moved"
    if then.passengers != now.passengers:
        return f"{label} now has {passengers}, and not {then.passengers}"
    changed = (
        f.name for f in fields(then) if f.compare and getattr(then, f.name) != getattr(now, f.name)
    )
    what = " and ".join(dict.fromkeys(_FIELDS.get(name, name) for name in changed))
    return f"the {what} of {label} changed"
