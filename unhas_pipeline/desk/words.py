"""The labels of the desk's forms and buttons."""

import re
from datetime import date

from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.words import sentence, short_date

TABLE_NOUNS = {
    "airports": ("airport", "the airports"),
    "fleet": ("aircraft", "the aircraft"),
    "weekly_schedule": ("scheduled flight", "the weekly schedule"),
    "closed_legs": ("closed route", "the closed routes"),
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
    "origin": "From",
    "destination": "To",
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
_BUTTONS = {
    Step.APPROVE_FIRST: "Approve {} first",
    Step.PLAN_FROM: "Plan {} first",
    Step.REPAIR_FROM: "Update {} first",
}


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
