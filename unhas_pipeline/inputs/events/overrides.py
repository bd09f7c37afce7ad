"""A day's overrides file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Selection
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.cells.moments import time_of_day
from unhas_pipeline.inputs.cells.words import Conventions, Names
from unhas_pipeline.inputs.events.routes import TimedRoute, parse_timed_route, pinned
from unhas_pipeline.inputs.faults import DESK, Fault, InputError, suggestion
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.formats.toml_files import TomlFile

_KEYS = {
    "select": str,
    "must_fly": list,
    "transfer_airports": list,
    "routes": dict,
    "departures": dict,
    "seats": list,
}
_FORMS = {str: "text in quotation marks", list: "a list", dict: "a table, as in [routes]"}


def read_overrides(
    path: Path,
    airports: Names,
    fleet: Names,
    requests: Sequence[Request],
    conventions: Conventions,
) -> Overrides:
    """Read a file against the requests, new and carried over, that it may speak of."""
    reader = _Reader(TomlFile.read(path), airports, fleet, RequestNames(requests, airports))
    overrides = reader.overrides(conventions)
    if reader.faults:
        raise InputError(reader.faults)
    return overrides


def read_values(
    values: dict[str, Any],
    airports: Names,
    fleet: Names,
    names: RequestNames,
    conventions: Conventions,
) -> Overrides | None:
    """Read overrides from the values that such a file could have. None if they have a fault."""
    reader = _Reader(TomlFile(DESK, values, []), airports, fleet, names)
    overrides = reader.overrides(conventions)
    return None if reader.faults else overrides


def request_words(path: Path) -> list[str]:
    """How a file names the requests that it speaks of."""
    values = TomlFile.read(path).values
    words, seats = (
        v if isinstance(v := values.get(k), list) else [] for k in ("must_fly", "seats")
    )
    return [str(word) for word in (*words, *(_entry(seat).get("request", "") for seat in seats))]


def _entry(seat: object) -> dict[str, Any]:
    return {folded(key): value for key, value in seat.items()} if isinstance(seat, dict) else {}


def _number(flight: object) -> str:
    return "".join(str(flight).upper().split())


class _Reader:
    def __init__(self, file: TomlFile, airports: Names, fleet: Names, names: RequestNames) -> None:
        self.file, self.airports, self.fleet = file, airports, fleet
        self.names = names
        self.faults: list[Fault] = []

    def overrides(self, conventions: Conventions) -> Overrides:
        values = self._well_formed()
        named = [self._requests("must_fly", str(w)) for w in values.get("must_fly", ())]
        stops = [
            self._try(self.airports, "transfer_airports", w)
            for w in values.get("transfer_airports", ())
        ]
        routes = self._routes(values.get("routes", {}), conventions)
        read_time = partial(time_of_day, conventions=conventions)
        holds = {
            _number(flight): self._try(read_time, "departures", minute)
            for flight, minute in values.get("departures", {}).items()
        }
        return replace(
            pinned(routes),
            holds=holds,
            seats=tuple(pin for entry in values.get("seats", ()) for pin in self._pins(entry)),
            must_fly=frozenset(request.request_id for found in named for request in found),
            transfer_airports=frozenset(stops) if "transfer_airports" in values else None,
            selection=self._try(Selection.parse, "select", values["select"])
            if "select" in values
            else None,
        )

    def _well_formed(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for key, value in self.file.values.items():
            if key not in _KEYS:
                self._note(key, f"{key} is not an override{suggestion(key, _KEYS)}")
            elif not isinstance(value, _KEYS[key]):
                self._note(key, f"{key} must be {_FORMS[_KEYS[key]]}")
            else:
                values[key] = value
        return values

    def _note(self, word: str, cause: str) -> None:
        self.faults.append(self.file.fault(word, cause))

    def _try(self, read: Callable[[str], Any], key: str, word: object) -> Any:
        try:
            return read(str(word))
        except ValueError as error:
            self._note(str(word), f"{key}: {word!r} {error}")
        except UnhasError as error:
            self._note(key, f"{key}: {error}")
        return None

    def _requests(self, key: str, word: str, seated: bool = False) -> list[Request]:
        try:
            found = [request for request in self.names(word) if request.passengers or not seated]
            if not found:
                raise ValueError("has only cargo")
        except ValueError as error:
            self._note(word, f"{key}: {self.names.about(word, error)}")
            return []
        return found

    def _routes(self, entries: dict[str, Any], conventions: Conventions) -> dict[str, TimedRoute]:
        routes: dict[str, TimedRoute] = {}
        for word, stops in entries.items():
            name = self._try(self.fleet, "routes", word)
            if name and name in routes:
                self._note(word, f"routes: {name} is given two routes")
            spelling = " ".join(map(str, stops)) if isinstance(stops, list) else stops
            read = partial(parse_timed_route, airports=self.airports, conventions=conventions)
            routes[name] = self._try(read, "routes", spelling) or ((), {})
        return routes

    def _pins(self, entry: Any) -> list[SeatPin]:
        """Pins for the oldest matching requests first. The last takes any excess, to be refused."""
        entry = _entry(entry)
        count = entry.get("passengers", 1)
        if (
            {*entry} - {"passengers"} not in ({"request", "aircraft"}, {"request", "flight"})
            or type(count) is not int
            or count < 1
        ):
            self._note(
                "seats",
                "each [[seats]] has request, aircraft or flight, and if not all, passengers from 1",
            )
            return []
        requests = self._requests("seats", str(entry["request"]), seated=True)
        flight = _number(entry.get("flight", ""))
        aircraft = "" if flight else self._try(self.fleet, "seats", entry.get("aircraft", ""))
        left, pins = entry.get("passengers", sum(request.passengers for request in requests)), []
        for request in requests:
            share = left if request is requests[-1] else min(left, request.passengers)
            pins += [SeatPin(request.request_id, aircraft, share, flight)] if share else []
            left -= share
        return pins
