"""A planner's own routes."""

import re
from pathlib import Path

from unhas_pipeline.domain.plan import Route
from unhas_pipeline.inputs.operations import AIRCRAFT_HEADINGS
from unhas_pipeline.inputs.tables.cells import Names
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader

_BETWEEN_STOPS = re.compile(r"\s*(?:->|[-\u2013\u2014\u2192>,;/])\s*")
_LONGEST_NAME_WORDS = 4


def parse_route(spelling: str, airports: Names) -> Route:
    """Airports by code or name, set apart by spaces, dashes, commas or arrows."""
    words, stops = _BETWEEN_STOPS.sub(" ", spelling).split(), []
    while words:
        for length in range(min(len(words), _LONGEST_NAME_WORDS), 0, -1):
            try:
                stops.append(airports(" ".join(words[:length])))
            except ValueError as error:
                if length == 1:
                    raise ValueError(f"has {words[0]!r}, which {error}") from None
            else:
                words = words[length:]
                break
    return tuple(stops) if len(stops) > 1 else tuple(stops) * 2


def read_routes(reader: TableReader, path: Path, airports: Names, fleet: Names) -> dict[str, Route]:
    """The routes by aircraft. An aircraft with an empty route stays at its hub."""
    columns = (
        Column("aircraft", AIRCRAFT_HEADINGS, fleet, unique=True),
        Column(
            "route", "routing,stops", lambda cell, _: parse_route(str(cell), airports), True, True
        ),
    )
    return {r["aircraft"]: r["route"] for r in reader.read(path, columns).checked() if r["route"]}
