"""Single values as every paper words them: figures, times, flights, airports and amounts."""

import math
import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.plan import Flight, Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted, short_date

_ROUNDING_ERROR = 1e-6
_DAY_OR_REQUEST = re.compile(
    r"(?P<opens>^|(?<=[.?] ))?(?<![\w/\\'\"-])(?<!such as )(?P<day>\d{4}-\d\d-\d\d)"
    r"(?:/(?P<route>\w+-\w+)(?P<named>/)?|(?![\w/\\-]|\.\w))",
    re.MULTILINE,
)
_REASONS = {
    Reason.CLOSED: "an airport or a route is closed",
    Reason.TIME_WINDOW: "no flight at the times asked for",
    Reason.OVERRIDE: "a decision of the tasking officer",
    Reason.TRANSFER_LIMIT: "too many changes of aircraft",
    Reason.HUB_UNUSABLE: "the aircraft cannot use its hub",
    Reason.DAYLIGHT: "not enough daylight",
    Reason.FUEL_RESERVE: "not enough fuel",
    Reason.PAYLOAD: "too much weight",
    Reason.CREW_HOURS: "the crew has too few hours left",
    Reason.JOURNEY_TIME: "the journey would take too long",
    Reason.TRANSFER_AIRPORT: "no airport to change aircraft at",
    Reason.BLOCK_TIME: "the flights would take too long",
    Reason.OPENING_HOURS: "an airport is not open long enough",
    Reason.EVACUATION: "an evacuation goes first",
    Reason.STRIP_LIMIT: "a strip takes only a light load",
    Reason.GROUND_TIME: "an aircraft may not stay so long on the ground",
    Reason.CUSTOMS: "no route through customs",
    Reason.MAINTENANCE: "an aircraft is due for its check",
}
"""Plain words for the reasons whose stored name does not explain itself."""


class Moment(NamedTuple):
    """A time as it is spelt both ways."""

    local: str
    utc: str
    """Such as `03:00Z`, or `23:00Z-1` on the date before."""

    def __str__(self) -> str:
        return f"{self.local} ({self.utc})"


class Highlight(str):
    """A cell that the page and the workbook make stand out."""


class Exact(float):
    """A figure that is shown to the hundredth. A workbook holds it unrounded."""

    cell_format = "#,##0.00"

    def spelt(self) -> str:
        """How a page shows it."""
        return f"{self:,.2f}"


class Rate(Exact):
    """A price that is shown with all its decimals, so that it multiplies out."""

    cell_format = "#,##0.00######"

    def spelt(self) -> str:
        """How a page shows it."""
        return re.sub("0{1,6}$", "", f"{self:,.8f}")


class Hours(Rate):
    """A time that is shown exactly, as 1:50 and not as 1.83, with seconds only if it has any."""

    def spelt(self) -> str:
        """How a page shows it."""
        minutes, seconds = divmod(round(abs(self) * 3600, 3), 60)
        rest = f":{seconds:06.3f}".rstrip("0").rstrip(".") if seconds else ""
        return f"{'-' * (self < 0)}{minutes // 60:,.0f}:{minutes % 60:02.0f}{rest}"


class ExpectedHours(Hours):
    """An estimate of a time, which is shown to the minute."""

    cell_format = Exact.cell_format

    def spelt(self) -> str:
        """How a page shows it."""
        return Hours(round(self * 60) / 60).spelt()


def shown(value: object) -> str:
    """A value for people to read."""
    if isinstance(value, Exact):
        return value.spelt()
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 or value.is_integer() else f"{value:.1f}"
    return "" if value is None else str(value)


def readable(text: str) -> str:
    """Spell the days and request ids in a message as an officer says them.

    The terminal shows them as they are typed. The name of a file stays as it is.
    """

    def spelt(found: re.Match[str]) -> str:
        if found["route"]:
            article = "the" if found["opens"] is None else "The"
            return f"{article} {found['route']} booking{' ' if found['named'] else ''}"
        with suppress(ValueError):
            day = date.fromisoformat(found["day"])
            return f"{short_date(day)} {day.year}"
        return found[0]

    return _DAY_OR_REQUEST.sub(spelt, text)


def reason_words(reason: str) -> str:
    """Say why passengers or cargo wait."""
    return _REASONS.get(Reason(reason), str(reason))


def kilograms(weight: float | None) -> float | None:
    """A weight to the nearest ten grams."""
    return None if weight is None else round(float(weight), 2)


def fuel_minutes(fuel: float | None) -> int | None:
    """Round minutes of fuel down, so as never to promise more than there is."""
    return None if fuel is None else math.floor(fuel + _ROUNDING_ERROR)


def flight_name(flight: Flight) -> str:
    """Give a flight's number, or its aircraft and leg if it has none."""
    return flight.number or f"{flight.aircraft} leg {flight.leg}"


def airport_name(problem: Problem, code: str) -> str:
    """A code with its name, if it has one."""
    airport = problem.network.airport.get(code)
    return f"{airport.name} ({code})" if airport and airport.name not in ("", code) else code


def amount(request: Request, passengers: int, pieces: int) -> str:
    """A part of a request in words."""
    cargo = f"{shown(float(pieces * request.piece_kg))} kg in {counted(pieces, 'piece')}"
    parts = ((counted(passengers, "passenger"), passengers), (cargo, pieces))
    return " and ".join(text for text, count in parts if count)


def progress(problem: Problem, flight: Flight) -> str:
    """How far a leg was when its day was planned again. Empty if it had not left."""
    if problem.past is None or flight.leg > len(problem.past.of(flight.aircraft)):
        return ""
    if not problem.past.binding:
        return ""
    if flight.arrival > problem.past.until:
        return "in the air"
    return "turned back" if flight.origin == flight.destination else "flown"


def overweight(flight: Flight) -> str:
    """Say by how much a leg's load is above its payload, if it is."""
    if flight.load_kg is None or flight.payload_kg is None:
        return ""
    excess = math.ceil(flight.load_kg - flight.payload_kg - _ROUNDING_ERROR)
    return Highlight(f"{excess:,} kg overweight") if excess > 0 else ""


def moment(problem: Problem, minutes: int) -> Moment:
    """A minute of the day."""
    return _spelt(problem, minutes, problem.instant(minutes))


def landing(problem: Problem, flight: Flight) -> Moment:
    """A flight's arrival, which is by the clock that it left with, should the clocks change."""
    block = timedelta(minutes=flight.arrival - flight.departure)
    return _spelt(problem, flight.arrival, problem.instant(flight.departure) + block)


def _spelt(problem: Problem, minutes: int, utc: datetime) -> Moment:
    days = (utc.date() - problem.day).days
    return Moment(clock(minutes), f"{utc:%H:%M}Z{f'{days:+}' if days else ''}")


def clock_sentence(problem: Problem) -> str:
    """Which clock is which."""
    return f"Times are local ({problem.rules.timezone}); those with a Z are UTC."


def long_date(day: date) -> str:
    """Spell a day in full, such as "Monday 13 April 2015"."""
    return f"{day:%A} {day.day} {day:%B %Y}"
