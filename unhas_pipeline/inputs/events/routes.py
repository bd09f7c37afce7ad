"""A planner's own routes."""

import re
from contextlib import suppress
from pathlib import Path

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.inputs.cells.moments import time_of_day
from unhas_pipeline.inputs.cells.words import Conventions, Names
from unhas_pipeline.inputs.events.operations import AIRCRAFT_HEADINGS
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader

_BETWEEN_STOPS = re.compile(r"\s*(?:->|[-\u2013\u2014\u2192>,;/])\s*")
_TIME = re.compile(
    r"(?:at |@ ?|\()?(\d[^\s()]+(?: (?:[ap]m|z|utc|gmt|lt)(?![^\s)]))?)\)?(?!\S)", re.IGNORECASE
)
_LONGEST_NAME_WORDS = 4


def parse_route(spelling: str, airports: Names) -> Route:
    """Airports by code or name, set apart by spaces, dashes, commas or arrows."""
    return parse_timed_route(spelling, airports, None)[0]


def parse_timed_route(
    spelling: str, airports: Names, conventions: Conventions | None
) -> tuple[Route, dict[int, int]]:
    """A route and its take-offs by leg, as in JUB 08:00 WAU JUB. Times need `conventions`."""
    words = _BETWEEN_STOPS.sub(" ", spelling).split()
    stops: list[str] = []
    departures: dict[int, int] = {}
    while words:
        try:
            stops.append(_take_airport(words, airports))
        except ValueError as error:
            if not conventions or not (found := _TIME.match(" ".join(words))):
                raise ValueError(f"has {words[0]!r}, which {error}") from None
            del words[: len(found[0].split())]
            if not stops or len(stops) in departures or not words:
                cause = "follows no airport that it leaves from; write it as in JUB 08:00 WAU JUB"
                raise ValueError(f"has the time {found[1]}, which {cause}") from None
            departures[len(stops)] = _departure(found[1], departures, conventions)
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


def _departure(spelling: str, earlier: dict[int, int], conventions: Conventions) -> int:
    try:
        minutes = time_of_day(spelling, conventions)
    except ValueError as error:
        raise ValueError(f"has {spelling!r}, which {error}") from None
    if minutes <= (last := max(earlier.values(), default=-1)):
        raise ValueError(f"leaves at {clock(minutes)}, which is not after {clock(last)}")
    return minutes


def read_routes(reader: TableReader, path: Path, airports: Names, fleet: Names) -> dict[str, Route]:
    """The routes by aircraft. An aircraft with an empty route stays at its hub."""
    columns = (
        Column("aircraft", AIRCRAFT_HEADINGS, fleet, unique=True),
        Column(
            "route",
            "routing,stops",
            lambda cell, _: parse_route(str(cell), airports),
            blank_allowed=True,
        ),
    )
    return {r["aircraft"]: r["route"] for r in reader.read(path, columns).checked() if r["route"]}
