"""Reading a route, wherever it is written, and a file of a planner's own."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.inputs.cells.moments import is_time, time_of_day
from unhas_pipeline.inputs.cells.words import Conventions, Names
from unhas_pipeline.inputs.events.operations import AIRCRAFT_HEADINGS
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader

_BETWEEN_STOPS = re.compile(
    r"-*>|=>|(?<!utc)(?<!gmt)-|-(?!\d)|[\u2013\u2014\u2192,;/]", re.IGNORECASE
)
_TO = ("to", "vers", "à")
_TIME = re.compile(r"(?:at |@ ?)?(\(?\d[^\s()]+\)?)(?!\S)", re.IGNORECASE)
_LONGEST_NAME_WORDS = 4

TimedRoute = tuple[Route, dict[int, int]]


def parse_route(spelling: str, airports: Names) -> Route:
    """Airports by code or name, set apart by spaces, dashes, commas or arrows."""
    return parse_timed_route(spelling, airports, None)[0]


def parse_timed_route(
    spelling: str, airports: Names, conventions: Conventions | None
) -> TimedRoute:
    """A route and its take-offs by leg, as in JUB 08:00 WAU JUB. Times need `conventions`."""
    words = _BETWEEN_STOPS.sub(" ", spelling).split()
    stops: list[str] = []
    departures: dict[int, int] = {}
    while words:
        try:
            stops.append(_take_airport(words, airports))
        except ValueError as error:
            if stops and words[0].lower() in _TO and words[1:]:
                del words[0]
                continue
            if not conventions or not (time := _take_time(words, airports, conventions)):
                raise ValueError(f"has {words[0]!r}, which {error}") from None
            if not stops or len(stops) in departures or not words:
                cause = "follows no airport that it leaves from; write it as in JUB 08:00 WAU JUB"
                raise ValueError(f"has the time {time}, which {cause}") from None
            departures[len(stops)] = _departure(time, departures, conventions)
    return tuple(stops) if len(stops) > 1 else tuple(stops) * 2, departures


def _take_airport(words: list[str], airports: Names) -> str:
    """Remove the longest run of first words that names an airport."""
    for length in range(min(len(words), _LONGEST_NAME_WORDS), 1, -1):
        with suppress(ValueError):
            code = airports(" ".join(words[:length]))
            del words[:length]
            return code
    code = airports(words[0])
    del words[0]
    return code


def _take_time(words: list[str], airports: Names, conventions: Conventions) -> str:
    """Remove a time from the first words, with any such as pm or UTC+3 that belong to it."""
    if not (found := _TIME.match(" ".join(words))):
        return ""
    del words[: len(found[0].split())]
    for length in range(min(len(words), _LONGEST_NAME_WORDS), 0, -1):
        longer = " ".join([found[1], *words[:length]])
        names_stop = any(_is_airport(word, airports) for word in words[:length] if word[0] != "(")
        if not names_stop and is_time(_bare(longer), conventions):
            del words[:length]
            return _bare(longer)
    return _bare(found[1])


def _is_airport(word: str, airports: Names) -> bool:
    with suppress(ValueError):
        return bool(airports(word))
    return False


def _bare(time: str) -> str:
    return time[1:].replace(")", "", 1) if time.startswith("(") else time


def _departure(spelling: str, earlier: dict[int, int], conventions: Conventions) -> int:
    try:
        minutes = time_of_day(spelling, conventions)
    except ValueError as error:
        raise ValueError(f"has {spelling!r}, which {error}") from None
    if minutes <= (last := max(earlier.values(), default=-1)):
        raise ValueError(f"leaves at {clock(minutes)}, which is not after {clock(last)}")
    return minutes


def pinned(routes: Mapping[str, TimedRoute]) -> Overrides:
    """The overrides that fix these routes and their take-offs."""
    return Overrides(
        routes={name: route for name, (route, _) in routes.items()},
        departures={name: times for name, (_, times) in routes.items() if times},
    )


def read_routes(
    reader: TableReader, path: Path, airports: Names, fleet: Names, day: date
) -> Overrides:
    """A day's routes and take-offs by aircraft. One with an empty route does not fly."""
    columns = (
        Column("aircraft", AIRCRAFT_HEADINGS, fleet, unique=True),
        Column(
            "route",
            "routing,stops",
            lambda cell, conventions: parse_timed_route(str(cell), airports, conventions),
            blank_allowed=True,
        ),
    )
    rows = reader.read(path, columns, expected_day=day).checked()
    return pinned({row["aircraft"]: row["route"] for row in rows if row["route"]})
