"""Reading dates and times of day."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from dateutil import parser

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.inputs.cells.words import Conventions, Remark
from unhas_pipeline.inputs.cells.zones import (
    known_zone,
    may_be_unknown_zone,
    split_zone,
    zone_in,
    zone_of,
)
from unhas_pipeline.inputs.formats.grids import EPOCH_1900, Cell
from unhas_pipeline.inputs.formats.text import folded

_YEAR_LAST = re.compile(r"(?:[A-Za-z]+,? )?(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\b")
_CLOCK = re.compile(
    r"(?:(\d{4}-\d\d-\d\d)[t ])?(\d\d?)(?: ?[:.,h]? ?([0-5]\d)(?::[0-5]\d(?:\.0+)?)?)?"
    r" ?(?:([ap])\.?m\.?|h|hrs)?"
)
_DATE_AND_CLOCK = re.compile(
    r"(.*\d.*?)(?:,? (?:at )?|t)(\d\d?[:h]\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?)(?:\.\d+)?"
)
_BEFORE_MINUS = re.compile(
    r"(\d\D+\d.*(?:\d[:h]\d\d(?:[.,]\d+)?(?: ?[ap]m)?|\dt\d{4,6})|\d{8}t\d{4,6})"
    r" ?(?=[-\u2212]\d)"
)
"""A date and a time, after which a minus starts an offset. After a time alone it makes a range."""
_ENGLISH = parser.parserinfo()
_FRENCH_MONTHS = {
    spelling: month
    for month, spellings in {
        "jan": "janvier janv",
        "feb": "fevrier fevr fev",
        "mar": "mars",
        "apr": "avril avr",
        "may": "mai",
        "jun": "juin",
        "jul": "juillet juil",
        "aug": "aout",
        "sep": "septembre",
        "oct": "octobre",
        "nov": "novembre",
        "dec": "decembre dec",
        "": "lundi mardi mercredi jeudi vendredi samedi dimanche le er",
    }.items()
    for spelling in spellings.split()
}


class WrittenMoment(NamedTuple):
    """A date, a time of day or both, as they are written."""

    day: date | None
    minutes: int | None
    zone: tzinfo | None


class _Clock(NamedTuple):
    day: date | None
    minutes: int
    zone_parts: tuple[str, ...] = ()


def day_first(cells: Iterable[Cell]) -> bool | None:
    """Whether a table puts the day before the month, if its dates show one order only."""
    shapes = [shape for cell in cells if (shape := _YEAR_LAST.match(str(cell)))]
    orders = {int(s[1]) > 12 for s in shapes if max(int(s[1]), int(s[3])) > 12}
    return orders.pop() if len(orders) == 1 else None


def day(cell: Cell, conventions: Conventions) -> date:
    """A date, with a remark if the cell has a time of day as well."""
    moment, _ = _moment(cell, conventions)
    if moment.time() == time() or moment.time() >= time(23, 59):
        return moment.date()
    found = instant(cell, conventions).date()
    raise Remark(found, f"has a time of day, which is not used: all of {found} counts")


def stamp(cell: Cell, conventions: Conventions) -> WrittenMoment:
    """A date with its time, if any. Midnight is none, as that is how spreadsheets keep dates."""
    moment, parts = _moment(cell, conventions)
    minutes = _clock(moment.time(), conventions).minutes
    if not minutes and (both := _DATE_AND_CLOCK.fullmatch(_split(str(cell))[0])):
        minutes = _clock(both[2], conventions).minutes  # it may be 24:00
    if minutes or parts:
        return WrittenMoment(moment.date(), minutes, _zone(parts, conventions))
    return WrittenMoment(moment.date(), None, known_zone(_without_order(conventions.unit)))


def instant(cell: Cell, conventions: Conventions) -> datetime:
    """A date with its time, if any, in local time."""
    moment, parts = _moment(cell, conventions)
    if not moment.second and (seconds := re.search(r"\d:\d\d:([0-5]\d)", str(cell))):
        moment += timedelta(seconds=int(seconds[1]))
    return local(moment, _zone(parts, conventions), conventions.time_zone)


def time_stamp(cell: Cell, conventions: Conventions) -> WrittenMoment:
    """A time of day whose date is in another cell."""
    dated, minutes, parts = _clock(cell, conventions)
    return WrittenMoment(dated, minutes, _zone(parts, conventions))


def doubts_zone(unit: str) -> bool:
    """Whether a heading seems to give a zone, though its times are read as local."""
    return may_be_unknown_zone(_without_order(unit))


def whole_day(cell: Cell, conventions: Conventions = Conventions()) -> date:
    """A date, whatever time of day comes with it."""
    return _moment(cell, conventions)[0].date()


def _moment(cell: Cell, conventions: Conventions) -> tuple[datetime, tuple[str, ...]]:
    """A date with its time as they are written, and the parts of the cell that give their zone."""
    if isinstance(cell, date) and not getattr(cell, "tzinfo", None):
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time()), ()
    spelling, parts = _split(str(cell))
    if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", spelling):
        moment = datetime.combine(conventions.epoch, time()) + timedelta(float(spelling))
    elif both := _DATE_AND_CLOCK.fullmatch(spelling):
        midnight = datetime.combine(_written(both[1], conventions).date(), time())
        minutes = _clock(both[2], conventions).minutes % MINUTES_PER_DAY
        moment = midnight + timedelta(minutes=minutes)
    else:
        moment = _written(spelling, conventions)
    zone_in(parts)  # other words are an error, even where only the date counts
    return moment, parts


def _split(text: str) -> tuple[str, tuple[str, ...]]:
    """A cell's date and time in small letters, and the parts that give its zone."""
    return split_zone(_BEFORE_MINUS.sub(r"\1 utc", text.lower()), _is_of_the_moment)


@lru_cache(maxsize=4096)
def _is_of_the_moment(word: str) -> bool:
    word = folded(word)
    meanings = (_ENGLISH.month, _ENGLISH.weekday, _ENGLISH.ampm, _ENGLISH.hms)
    is_english = _ENGLISH.jump(word) or any(meaning(word) is not None for meaning in meanings)
    return is_english or word == "hrs" or word in _FRENCH_MONTHS


def _zone(parts: tuple[str, ...], conventions: Conventions) -> tzinfo | None:
    """The zone that a cell gives, or else its heading."""
    return zone_in(parts) if parts else zone_of(_without_order(conventions.unit))


def _written(spelling: str, conventions: Conventions) -> datetime:
    """A date like 04/05/2015 is read only where something settles its order."""
    shape = _YEAR_LAST.match(spelling)
    if shape and len(shape[4]) == 2 and re.match("(yy|aa)+mm", conventions.unit):
        return _parse(f"20{shape[1]:0>2}-{shape[3]}-{shape[4]}", day_comes_first=False)
    if shape and (headed := re.match("(dd?|jj)mm?[ya]|mm?(dd?|jj)[ya]", conventions.unit)):
        return _parse(spelling, day_comes_first=bool(headed[1]))
    orders = [True, False] if shape else [False]
    readings = {order: _parse(spelling, order) for order in orders}
    if len(set(readings.values())) == 1:
        return readings[orders[0]]
    for reading in readings.values():
        if reading.date() == conventions.expected_day:
            return reading
    if conventions.day_first is None and shape and shape[2] == ".":  # as nearly all who use dots
        return readings[True]
    if conventions.day_first is None:
        either = " or ".join(str(reading.date()) for reading in readings.values())
        raise ValueError(f"could be {either}; write it so, or set `date_order`")
    return readings[conventions.day_first]


def _without_order(unit: str) -> str:
    return re.sub("^(dd|jj|mm|yy|aa){3,4}", "", unit)


@lru_cache(maxsize=4096)  # a column of timestamps has few dates
def _parse(spelling: str, day_comes_first: bool) -> datetime:
    """Parse with two different defaults, which agree only if the text leaves nothing out."""
    english = re.sub(r"[^\W\d]+", lambda w: _FRENCH_MONTHS.get(folded(w[0]), w[0]), spelling)
    try:
        found = {
            parser.parse(english, default=default, dayfirst=day_comes_first, tzinfos=_refuse_zone)
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 2))
        }
    except (ValueError, OverflowError):
        found = set()
    if len(found) != 1 or not 1970 <= min(found).year < 2200 or re.fullmatch(r"\d{1,7}", spelling):
        raise ValueError("is not a date such as 2015-04-13")
    return found.pop()


def _refuse_zone(name: str | None, offset: int | None) -> None:
    """A zone that is still in the text is one that dateutil would drop, or turn round."""
    if name or offset is not None:
        raise ValueError(name)


def time_of_day(cell: Cell, conventions: Conventions) -> int:
    """Minutes after local midnight, from 08:30, 8.30, 0830, 8h30, 8:30 am, 05:30Z or a time."""
    dated, minutes, parts = _clock(cell, conventions)
    zone, expected = _zone(parts, conventions), conventions.expected_day
    if not zone and (not dated or not expected):
        return minutes
    if not expected:
        raise ValueError("is in another time zone, and has no date; write the local time")
    start = datetime.combine(dated or expected, time())
    found = local(start + timedelta(minutes=minutes), zone, conventions.time_zone)
    minutes = (found - datetime.combine(expected, time())) // timedelta(minutes=1)
    if not 0 <= minutes <= MINUTES_PER_DAY:
        raise ValueError(f"is {found:%H:%M} local time on {found.date()}, not on {expected}")
    return minutes


def is_time(text: str, conventions: Conventions) -> bool:
    """Whether it is a time of day in a known zone, on whichever local day that falls."""
    with suppress(ValueError):
        return bool(time_stamp(text, conventions))
    return False


def deadline(cell: Cell, conventions: Conventions) -> int:
    """The time of day at which something ends, so that midnight is the end of the day."""
    return time_of_day(cell, conventions) or MINUTES_PER_DAY


def local(moment: datetime, zone: tzinfo | None, time_zone: str | None) -> datetime:
    """A moment in the operation's `time_zone`, if it is given in another."""
    if zone is None:
        return moment
    if time_zone is None:
        raise ValueError("is in another time zone; write the local time")
    return moment.replace(tzinfo=zone).astimezone(ZoneInfo(time_zone)).replace(tzinfo=None)


def _clock(cell: Cell, conventions: Conventions) -> _Clock:
    if isinstance(cell, datetime | time) and not cell.tzinfo:
        minutes = round(60 * cell.hour + cell.minute + cell.second / 60)
        if isinstance(cell, datetime) and cell.year > 1970:
            return _Clock(cell.date(), minutes)
        if not isinstance(cell, datetime) or not EPOCH_1900 < cell.date() < date(1901, 1, 1):
            return _Clock(None, minutes)
        cell = timedelta(1, minutes=minutes)  # a spreadsheet keeps 24:00 as its calendar's day one
    if isinstance(cell, timedelta) and timedelta(0) <= cell <= timedelta(1):
        return _Clock(None, round(cell.total_seconds() / 60))
    spelling, parts = _split(f"{cell:.10g}" if isinstance(cell, float) else str(cell))
    dated = None
    if both := _DATE_AND_CLOCK.fullmatch(spelling):
        with suppress(ValueError):
            dated, spelling = _written(both[1], conventions).date(), both[2]
    if re.fullmatch(r"0[.,]\d+", spelling):
        return _Clock(None, round(float(spelling.replace(",", ".")) * MINUTES_PER_DAY), parts)
    if half := re.fullmatch(r"(\d\d?)[.,]5", spelling):
        raise ValueError(f"could be {half[1]}:30 or {half[1]}:50; write it so")
    if spelling == "1":
        raise ValueError("could be 01:00 or 24:00; write it so")
    shape = _CLOCK.fullmatch(re.sub(r"^\d\d?[.,]\d$", r"\g<0>0", spelling))
    if shape and not (shape[4] == "a" and int(shape[2]) > 12):
        hour = int(shape[2])
        if shape[4] and 1 <= hour <= 12:
            hour = hour % 12 + (12 if shape[4] == "p" else 0)
        if (minutes := 60 * hour + int(shape[3] or 0)) <= MINUTES_PER_DAY:
            dated = _parse(shape[1], day_comes_first=False).date() if shape[1] else dated
            return _Clock(dated, minutes, parts)
    raise ValueError("is not a time of day such as 08:30")
