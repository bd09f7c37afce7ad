"""Reading dates and times of day."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from dateutil import parser

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.inputs.cells.units import unit_of
from unhas_pipeline.inputs.cells.words import Conventions, Remark
from unhas_pipeline.inputs.cells.zones import zone_of
from unhas_pipeline.inputs.formats.grids import EPOCH_1900, Cell
from unhas_pipeline.inputs.formats.text import folded

_YEAR_LAST = re.compile(r"(?:[A-Za-z]+,? )?(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\b")
_ZONE = r"(?: ?\(?(z|zulu|tu|[a-z]{2,3}t|(?:utc|gmt)? ?[-+] ?\d\d?(?::?\d\d)?|utc|local)\)?)?"
_CLOCK = re.compile(
    r"(?:(\d{4}-\d\d-\d\d)[t ])?(\d\d?)(?: ?[:.,h]? ?([0-5]\d)(?::[0-5]\d(?:\.0+)?)?)?"
    rf" ?(?:([ap])\.?m\.?|h|hrs|lt|l)?{_ZONE}"
)
_DATE_AND_CLOCK = re.compile(
    rf"(.*\d.*?)(?:,? (?:at )?|t)(\d\d?[:h]\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?)(?:\.\d+)?{_ZONE}"
)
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
    moment, zone = _moment(cell, conventions)
    minutes = _clock(moment.time())[1]
    if not minutes and (both := _DATE_AND_CLOCK.fullmatch(str(cell).lower())):
        minutes = _clock(both[2])[1]  # it may be 24:00
    if not minutes and not zone:
        return WrittenMoment(moment.date(), None, None)
    return WrittenMoment(moment.date(), minutes, zone or zone_of(_without_order(conventions.unit)))


def instant(cell: Cell, conventions: Conventions) -> datetime:
    """A date with its time, if any, in local time."""
    moment, zone = _moment(cell, conventions)
    if not moment.second and (seconds := re.search(r"\d:\d\d:([0-5]\d)", str(cell))):
        moment += timedelta(seconds=int(seconds[1]))
    return local(moment, zone or zone_of(_without_order(conventions.unit)), conventions.time_zone)


def time_stamp(cell: Cell, conventions: Conventions) -> WrittenMoment:
    """A time of day whose date is in another cell."""
    dated, minutes, zone = _clock(cell)
    return WrittenMoment(dated, minutes, zone or zone_of(conventions.unit))


def whole_day(cell: Cell, conventions: Conventions = Conventions()) -> date:
    """A date, whatever time of day comes with it."""
    return _moment(cell, conventions)[0].date()


def _moment(cell: Cell, conventions: Conventions) -> tuple[datetime, tzinfo | None]:
    if isinstance(cell, date):
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time()), None
    spelling = str(cell)
    if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", spelling):
        return datetime.combine(conventions.epoch, time()) + timedelta(float(spelling)), None
    if both := _DATE_AND_CLOCK.fullmatch(spelling.lower()):
        midnight = datetime.combine(_written(both[1], conventions).date(), time())
        minutes = _clock(both[2])[1] % MINUTES_PER_DAY
        return midnight + timedelta(minutes=minutes), _zone(both[3])
    return _written(spelling, conventions), None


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
            parser.parse(english, default=default, dayfirst=day_comes_first, ignoretz=True)
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 2))
        }
    except (ValueError, OverflowError):
        found = set()
    if len(found) != 1 or not 1970 <= min(found).year < 2200 or re.fullmatch(r"\d{1,7}", spelling):
        raise ValueError("is not a date such as 2015-04-13")
    return found.pop()


def time_of_day(cell: Cell, conventions: Conventions) -> int:
    """Minutes after local midnight, from 08:30, 8.30, 0830, 8h30, 8:30 am, 05:30Z or a time."""
    dated, minutes, zone = _clock(cell)
    zone, expected = zone or zone_of(conventions.unit), conventions.expected_day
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


def _zone(spelling: str | None) -> tzinfo | None:
    return zone_of(unit_of(re.sub(r"^ ?(?=[-+])", "utc", spelling))) if spelling else None


def _clock(cell: Cell) -> tuple[date | None, int, tzinfo | None]:
    """A time's own date, its minutes and its zone."""
    if isinstance(cell, datetime | time):
        minutes = round(60 * cell.hour + cell.minute + cell.second / 60)
        if isinstance(cell, datetime) and cell.year > 1970:
            return cell.date(), minutes, None
        if not isinstance(cell, datetime) or not EPOCH_1900 < cell.date() < date(1901, 1, 1):
            return None, minutes, None
        cell = timedelta(1, minutes=minutes)  # a spreadsheet keeps 24:00 as its calendar's day one
    if isinstance(cell, timedelta) and timedelta(0) <= cell <= timedelta(1):
        return None, round(cell.total_seconds() / 60), None
    spelling = f"{cell:.10g}" if isinstance(cell, float) else str(cell).lower()
    if re.fullmatch(r"0[.,]\d+", spelling):
        return None, round(float(spelling.replace(",", ".")) * MINUTES_PER_DAY), None
    if half := re.fullmatch(r"(\d\d?)[.,]5", spelling):
        raise ValueError(f"could be {half[1]}:30 or {half[1]}:50; write it so")
    if spelling == "1":
        raise ValueError("could be 01:00 or 24:00; write it so")
    shape = _CLOCK.fullmatch(re.sub(r"^\d\d?[.,]\d$", r"\g<0>0", spelling))
    if shape and not (shape[4] == "a" and int(shape[2]) > 12):
        hour = int(shape[2])
        if shape[4] and 1 <= hour <= 12:
            hour = hour % 12 + (12 if shape[4] == "p" else 0)
        is_range = re.fullmatch(r" ?-.*", shape[5] or "") and not shape[1]
        if (minutes := 60 * hour + int(shape[3] or 0)) <= MINUTES_PER_DAY and not is_range:
            dated = _parse(shape[1], day_comes_first=False).date() if shape[1] else None
            return dated, minutes, _zone(shape[5])
    raise ValueError("is not a time of day such as 08:30")
