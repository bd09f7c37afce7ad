"""A day's overrides file."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.selection import Selection
from unhas_pipeline.inputs.faults import Fault, InputError, suggestion
from unhas_pipeline.inputs.routes import parse_route
from unhas_pipeline.inputs.tables.cells import Names
from unhas_pipeline.inputs.text import folded
from unhas_pipeline.inputs.toml_files import TomlFile

_KEYS = {"select": str, "must_fly": list, "transfer_airports": list, "routes": dict, "seats": list}
_FORMS = {str: "text in quotation marks", list: "a list", dict: "a [routes] table"}


def read_overrides(
    path: Path, airports: Names, fleet: Names, requests: Sequence[Request]
) -> Overrides:
    """Read a file against the requests, new and carried over, that it may speak of."""
    return _Reader(TomlFile.read(path), airports, fleet, requests).overrides()


class _Reader:
    def __init__(
        self, file: TomlFile, airports: Names, fleet: Names, requests: Sequence[Request]
    ) -> None:
        self.file, self.airports, self.fleet = file, airports, fleet
        self.requests = sorted(requests, key=lambda request: request.request_id)
        self.faults: list[Fault] = []

    def overrides(self) -> Overrides:
        values = self._well_formed()
        named = [self._try(self._requests, "must_fly", w) for w in values.get("must_fly", ())]
        stops = [
            self._try(self.airports, "transfer_airports", w)
            for w in values.get("transfer_airports", ())
        ]
        overrides = Overrides(
            routes=self._routes(values.get("routes", {})),
            seats=tuple(pin for entry in values.get("seats", ()) for pin in self._pins(entry)),
            must_fly=frozenset(request.request_id for found in named for request in found or ()),
            transfer_airports=frozenset(stops) if "transfer_airports" in values else None,
            selection=self._try(Selection.parse, "select", values["select"])
            if "select" in values
            else None,
        )
        if self.faults:
            raise InputError(self.faults)
        return overrides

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

    def _requests(self, word: str) -> list[Request]:
        """The requests with this id, this booking reference, or this route as in JUB-WAU."""
        found = [r for r in self.requests if word == r.request_id]
        found = found or [
            r for r in self.requests if word.casefold() == r.booking_reference.casefold() != ""
        ]
        if not found:
            try:
                route = parse_route(word, self.airports)
            except ValueError:
                route = ()
            found = [r for r in self.requests if route == (r.origin, r.destination)]
        if not found:
            known = [f"{r.origin}-{r.destination}" for r in self.requests]
            known += [r.booking_reference for r in self.requests if r.booking_reference]
            raise ValueError(f"is not a request of that day{suggestion(word.upper(), known)}")
        return found

    def _routes(self, entries: dict[str, Any]) -> dict[str, Route]:
        routes: dict[str, Route] = {}
        for word, stops in entries.items():
            name = self._try(self.fleet, "routes", word)
            if name and name in routes:
                self._note(word, f"routes: {name} is given two routes")
            spelling = " ".join(map(str, stops)) if isinstance(stops, list) else stops
            routes[name] = self._try(
                lambda text: parse_route(text, self.airports), "routes", spelling
            )
        return routes

    def _pins(self, entry: Any) -> list[SeatPin]:
        """Pins for the oldest matching requests first. The last takes any excess, to be refused."""
        entry = (
            {folded(key): value for key, value in entry.items()} if isinstance(entry, dict) else {}
        )
        count = entry.get("passengers", 1)
        if (
            {"passengers", *entry} != {"request", "aircraft", "passengers"}
            or type(count) is not int
            or count < 1
        ):
            self._note(
                "seats", "each [[seats]] has request, aircraft and, if not all, passengers from 1"
            )
            return []
        requests = self._try(self._requests, "seats", entry["request"]) or []
        if requests and not (requests := [request for request in requests if request.passengers]):
            self._note(str(entry["request"]), f"seats: {entry['request']!r} has only cargo")
        aircraft = self._try(self.fleet, "seats", entry["aircraft"])
        left, pins = entry.get("passengers", sum(request.passengers for request in requests)), []
        for request in requests:
            share = left if request is requests[-1] else min(left, request.passengers)
            pins += [SeatPin(request.request_id, aircraft, share)] if share else []
            left -= share
        return pins
