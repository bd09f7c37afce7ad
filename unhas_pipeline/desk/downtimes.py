"""Grounding an aircraft, and closing or limiting a strip. Each lasts until it is ended."""

import math
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock, minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.words import short_date
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.events.downtimes import Downtime, Restriction
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.periods import Period
from unhas_pipeline.register.things import Edit, Kind, Thing

_VERBS = {
    Restriction.GROUNDING: "Grounded",
    Restriction.CLOSURE: "Closed",
    Restriction.LIMIT: "Limited",
}
_ENDED = {
    Restriction.GROUNDING: "{} is back in service",
    Restriction.CLOSURE: "{} is open again",
    Restriction.LIMIT: "The limit at {} has ended",
}
_MOST_KG = 500_000


def lasting(folder: DataFolder, day: date, minute: int = 0) -> list[Downtime]:
    """List the downtimes that have not ended by a moment, the earliest first."""
    found = (each for what in Restriction for each in folder.downtimes(what))
    own = (each for each in found if (each.period.last, each.period.ends) > (day, minute))
    return sorted(own, key=lambda each: (each.period.first, each.period.begins, each.subject))


def find(folder: DataFolder, key: str) -> Downtime | None:
    """The one with a key."""
    return next((each for each in lasting(folder, date.min) if each.key == key), None)


def thing_of(key: str) -> Thing:
    """A downtime in the register."""
    return Thing(Kind.DOWNTIME, key)


def started(
    folder: DataFolder, what: Restriction, first: date, last: date | None, form: Mapping[str, str]
) -> Edit:
    """Make the edit that starts a downtime.

    The form has its `subject`, its `time` and `until`, and for a limit its `kg`.
    """
    names = folder.aircraft_names if what is Restriction.GROUNDING else folder.airport_names
    try:
        subject = names(form.get("subject", ""))
    except ValueError:
        raise UnhasError(
            f"Choose the {'aircraft' if what is Restriction.GROUNDING else 'strip'}."
        ) from None
    new = _filled(Downtime(what, subject, Period()), first, last, form)
    for old in folder.downtimes(what):
        if (old.subject, old.types, old.kg) == (subject, None, new.kg) and _covers(
            old.period, new.period
        ):
            raise UnhasError(
                f"That is known already: {describe(old)}. You can correct it under Out of use."
            )
    return Edit(
        first, describe(new), {thing_of(f"{what} {folder.register.last[0] + 1}"): new.as_value()}
    )


def corrected(old: Downtime, first: date, last: date | None, form: Mapping[str, str]) -> Edit:
    """Make the edit that gives a downtime other times, or another load."""
    new = _filled(old, first, last, form)
    return Edit(_day_of(new), f"Corrected: {describe(new)}", {thing_of(old.key): new.as_value()})


def ended(old: Downtime, moment: datetime) -> Edit:
    """Make the edit that ends a downtime at a moment. One that had not begun by then is removed."""
    day, minute = (
        moment.date(),
        0 if old.what is Restriction.LIMIT else 60 * moment.hour + moment.minute,
    )
    last, ends = (day, minute) if minute else (day - ONE_DAY, MINUTES_PER_DAY)
    text = f"{_ENDED[old.what].format(old.subject)} from {_moment(day, minute)}"
    if (last, ends) <= (old.period.first, old.period.begins):
        return replace(removed(old), text=text, day=day)
    new = replace(old, period=replace(old.period, last=last, ends=ends))
    return Edit(day, text, {thing_of(old.key): new.as_value()})


def removed(old: Downtime) -> Edit:
    """Make the edit that removes a downtime, as if it had never been."""
    value = {"removed": True, "from": old.as_value()["from"]} if old.is_in_file else None
    return Edit(_day_of(old), f"Removed: {describe(old)}", {thing_of(old.key): value})


def describe(downtime: Downtime) -> str:
    """Describe a downtime, such as "Grounded 5Y-ABC from Mon 13 Apr 11:00 until further notice"."""
    period, kg = downtime.period, f" to {downtime.kg:,.10g} kg" if downtime.kg is not None else ""
    types = f" for {', '.join(sorted(downtime.types))}" if downtime.types else ""
    types += " for its check" * downtime.is_for_check
    begins = f" from {_moment(period.first, period.begins)}" if period.first != date.min else ""
    if period.last == date.max:
        ends = "further notice"
    else:
        ends = (
            _moment(period.last, period.ends)
            if period.ends < MINUTES_PER_DAY
            else f"the end of {short_date(period.last)}"
        )
    return f"{_VERBS[downtime.what]} {downtime.subject}{kg}{types}{begins} until {ends}"


def _filled(
    downtime: Downtime, first: date, last: date | None, form: Mapping[str, str]
) -> Downtime:
    """A time to end at, without a day, is on the first day. A limit holds for whole days."""
    is_limit = downtime.what is Restriction.LIMIT
    time, until = ("", "") if is_limit else (form.get("time", ""), form.get("until", ""))
    period = Period(
        first, last or (first if until else date.max), begins=minute_of(time) if time else 0
    )
    period = replace(period, ends=minute_of(until) or MINUTES_PER_DAY) if until else period
    if (period.last, period.ends) <= (period.first, period.begins):
        raise UnhasError("It would end before it begins.")
    return replace(downtime, period=period, kg=_kg(form.get("kg", "")) if is_limit else None)


def _kg(text: str) -> float:
    try:
        kg = float(text)
    except ValueError:
        kg = math.nan
    if not 0 <= kg <= _MOST_KG:
        raise UnhasError("Give the most load in kg, such as 900.")
    return kg


def _covers(old: Period, new: Period) -> bool:
    return (old.first, old.begins) <= (new.first, new.begins) and (old.last, old.ends) >= (
        new.last,
        new.ends,
    )


def _day_of(downtime: Downtime) -> date | None:
    return None if downtime.period.first == date.min else downtime.period.first


def _moment(day: date, minute: int) -> str:
    return f"{short_date(day)} {clock(minute)}" if minute else short_date(day)
