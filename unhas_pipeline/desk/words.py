"""Causes and advice in the officer's words."""

import re
from dataclasses import fields
from datetime import date

from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.differences import Cause, Difference, Topic
from unhas_pipeline.domain.words import counted, sentence, short_date
from unhas_pipeline.inputs.bookings.amendments import terms_of
from unhas_pipeline.inputs.bookings.matching import label_of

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
TABLE_NOUNS = {
    "airports": ("airport", "the airports"),
    "fleet": ("aircraft", "the aircraft"),
    "weekly_schedule": ("scheduled flight", "the weekly schedule"),
}
"""By the stem of a table's file: what one row is, and what all are."""
COLUMN_LABELS = {
    "code": "Code",
    "name": "Name",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "runway_m": "Runway, metres",
    "refuel": "Has fuel",
    "turnaround_minutes": "Least minutes on the ground",
    "transfers": "Passengers may change aircraft",
    "opens": "Opens at",
    "closes": "Closes at",
    "open_weekdays": "Served on these weekdays",
    "landing_fee": "Landing fee",
    "essential": "Must keep its service",
    "max_ground_minutes": "Most minutes on the ground",
    "night_stop": "Aircraft may stay the night",
    "country": "Country",
    "customs": "Has customs",
    "aircraft": "Aircraft",
    "type": "Type",
    "speed_kt": "Speed, knots",
    "cost_per_nm": "Cost of a nautical mile",
    "seats": "Seats",
    "range_nm": "Range, nautical miles",
    "hub": "Hub",
    "mgh_hours": "Guaranteed hours a month",
    "extra_hour_rate": "Cost of an hour beyond those",
    "fuel_cost_per_hour": "Cost of fuel for an hour",
    "first_day": "First day",
    "last_day": "Last day",
    "overhead_minutes": "Minutes added to each flight",
    "reserve_minutes": "Reserve fuel, minutes",
    "payload_kg": "Payload, kg",
    "useful_load_kg": "Useful load with fuel, kg",
    "fuel_kg_per_hour": "Fuel used, kg an hour",
    "crews": "Crews",
    "check_every_hours": "Hours between checks",
    "check_days": "Days that a check takes",
    "flight": "Flight number",
    "weekdays": "Weekdays",
    "route": "Route",
    "always": "Flies even when empty",
}
SETTING_LABELS = {
    "timezone": ("Time zone", "Such as Africa/Juba. If you leave it empty, it is your hub's."),
    "currency": ("Currency", "Such as USD. It is shown with every amount."),
    "desk_email": ("The desk's e-mail address", "Calendar files name it as their sender."),
    "rest_weekdays": ("Rest days", "Nothing flies on these days, unless there is a booking."),
    "plan_at": ("Time of the nightly plan", "Tomorrow is planned at this time every day."),
    "approval": ("The nightly plan needs approval", "If so, it stays a draft until you approve."),
    "publish_unapproved_at": (
        "Publish without approval at",
        "If you leave it empty, a draft waits for as long as it takes.",
    ),
    "check_in_minutes": ("Check-in, minutes", "Check-in ends so long before the take-off."),
    "fare": ("Fare", "What a passenger pays for one trip. The month's accounts use it."),
    "passenger_kg": ("A passenger's weight, kg", "This includes the baggage."),
    "turnaround_minutes": ("Least minutes on the ground", "An airport can have its own."),
    "sunset_margin_minutes": ("Minutes before sunset", "The last landing is so long before it."),
    "max_block_hours": ("Flying hours in a day", "This is the most for one aircraft."),
    "max_duty_hours": ("Duty hours in a day", "From the first take-off to the last landing."),
    "max_week_hours": ("Flying hours in 7 days", "This is the most for one crew."),
    "max_month_hours": ("Flying hours in a month", "This is the most for one crew."),
    "swap_aircraft": (
        "Another aircraft may fly a scheduled flight",
        "That is done only if it costs less, and keeps the times and every seat.",
    ),
    "extra_flights": ("Flights beyond the schedule", "For passengers whom it leaves behind."),
}
"""By the key of each everyday setting: its label, and a hint."""
_COLUMN = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b")
_REQUEST_ID = re.compile(r"\d{4}-\d\d-\d\d/([^/-]+)-([^/]+)(?:/(.+))?")
_BUTTONS = {
    Step.APPROVE_FIRST: "Approve {} first",
    Step.PLAN_FROM: "Plan {} first",
    Step.REPAIR_FROM: "Update {} first",
}


def booking_label(request: Request) -> str:
    """Such as "booking BK-7 from JUB to WAU"."""
    return label_of(terms_of(request, ()))


def subject_label(subject: str) -> str:
    """The same from a request's id. Any other name stays as it is."""
    if not (found := _REQUEST_ID.fullmatch(subject)):
        return subject
    origin, destination, reference = found.groups()
    booking = f"booking {reference}" if reference else "the booking"
    return f"{booking} from {origin} to {destination}"


def cause_words(cause: Cause) -> str:
    """A sentence on why a plan is wrong."""
    if isinstance(cause, str):
        return cause if ", row " in cause else sentence(cause)
    (topic, subject), then, now = cause
    if topic in (Topic.REQUEST, Topic.CARRYOVER):
        return sentence(_of_booking(cause))
    words = _SENTENCES[topic][0 if then is None else 1 if now is None else 2]
    return sentence(words.format(subject_label(subject)))


def fault_words(cause: str) -> str:
    """The cause of a fault in a table, with the labels of the desk's form for its columns."""
    first, _, rest = cause.partition(" ")
    rest = _COLUMN.sub(lambda name: f"“{COLUMN_LABELS.get(name[0], name[0])}”", rest)
    return sentence(
        f"“{COLUMN_LABELS[first]}” {rest}" if first in COLUMN_LABELS else f"{first} {rest}"
    )


def button_for(advice: Advice | None) -> tuple[str, date] | None:
    """The words on a link, and the day that it leads to, if the advice is about another day."""
    if advice and advice.day and advice.step in _BUTTONS:
        return _BUTTONS[advice.step].format(short_date(advice.day)), advice.day
    return None


def _of_booking(difference: Difference) -> str:
    (topic, _), then, now = difference
    label, passengers = booking_label(now or then), counted((now or then).passengers, "passenger")
    if topic is Topic.CARRYOVER and (
        then is None or now is None or then.passengers != now.passengers
    ):
        count = now.passengers if now else 0
        return f"the day before leaves {count or 'none'} of {label} waiting"
    if then is None:
        return f"{label} is added, with {passengers}"
    if now is None:
        return f"{label} is cancelled or moved"
    if then.passengers != now.passengers:
        return f"{label} now has {passengers}, and not {then.passengers}"
    changed = (
        f.name for f in fields(then) if f.compare and getattr(then, f.name) != getattr(now, f.name)
    )
    what = " and ".join(dict.fromkeys(_FIELDS.get(name, name) for name in changed))
    return f"the {what} of {label} changed"
