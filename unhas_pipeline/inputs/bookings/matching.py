"""Finding the export's trip that a change at the desk is about, after the export has changed."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from typing import NamedTuple

from unhas_pipeline.domain.demand import organisation_key
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.amendments import Disagreement, position_of, standing
from unhas_pipeline.inputs.bookings.sources import BookedTrip, Position, Sources, booking_in
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.register.things import Value

_OUTLASTING = ("_export", "_formerly", "cancelled", "left")
"""What plans that were made earlier still need of a trip that the export has dropped."""


class Settled(NamedTuple):
    """What a stored trip should be, now that the export is as it is."""

    values: Mapping[str, Value | None]
    clashes: tuple[Disagreement, ...] = ()
    warning: str = ""
    """A warning on any change of the desk's that the export has undone."""


def label_of(terms: Value) -> str:
    """How a message calls a trip."""
    name = terms["reference"] or terms["organisation"]
    booking = (
        f"booking {name}"
        if terms["reference"]
        else f"the booking of {name}"
        if name
        else "the booking"
    )
    return f"{booking} from {terms['origin']} to {terms['destination']}"


class Matcher:
    """Finds the stored trips again in a new export. Each trip there matches one of them at most."""

    def __init__(
        self, sources: Sources, stored: Mapping[str, Value], desk_wins: Collection[str] = ()
    ) -> None:
        """Where both have changed a trip, the desk's change stands only if `desk_wins`
        has its key.
        """
        self._sources, self._stored, self._desk_wins = sources, stored, desk_wins
        self._claims: dict[str, str] = {}

    def settled(self, key: str) -> Settled:
        """The desk's changes to a trip, on top of the export as it is."""
        value = self._stored[key]
        base, home = amendments.base_of(value), self._listed(key)
        if "_gone" in value:
            return Settled({key: None if home else value})
        wanted = position_of(standing(value))
        is_elsewhere = wanted != position_of(base) or not ("_export" in value or home)
        if is_elsewhere and (twin := self._twin(key, value, wanted)):
            emptied = home and {"_export": self.as_listed(home), "passengers": 0, "cargo": [0.0, 0]}
            return self._onto(key, value, twin, emptied or None)
        if home:
            return self._onto(key, value, home)
        if "_export" not in value:
            return Settled({key: value})
        is_dropped = self._is_known(base)
        if moved := self._moved(key, value, is_dropped):
            return self._onto(key, value, moved)
        return _gone(key, value) if is_dropped else Settled({key: value})

    def as_listed(self, trip: BookedTrip) -> Value:
        """A trip of the export, with what will help to know it again."""
        terms = amendments.terms_of(trip.request, trip.names)
        if trip.request.booking_reference:
            return terms | {"is_sole": len(self._on_route(trip.booking, trip.position)) == 1}
        return terms | {"beside": [key for key in self.keys_at(trip.position) if key != trip.key]}

    def keys_at(self, position: Position) -> list[str]:
        """List the keys of the export's trips on a day and a route."""
        start = position.key("")
        return [key for key in self._sources.export(position.day).trips if key.startswith(start)]

    def _listed(self, key: str) -> BookedTrip | None:
        return self._sources.export(date.fromisoformat(key[:10])).trips.get(key)

    def _is_known(self, base: Value) -> bool:
        """Whether the export's trips can be told.

        They cannot while their file is missing or faulty.
        """
        day = date.fromisoformat(base["day"])
        listed_on = date.fromisoformat(base["listed_on"]) if base["listed_on"] else day
        return self._sources.is_known(listed_on) and not self._sources.export(day).faults

    def _onto(self, key: str, value: Value, trip: BookedTrip, rest: Value | None = None) -> Settled:
        desk_wins = key in self._desk_wins
        new, clashes = amendments.rebased(
            value, self.as_listed(trip), desk_wins, lambda: self._others(key)
        )
        warning = ""
        if clashes and not desk_wins:
            told = "; ".join(map(str, clashes))
            warning = f"for {label_of(standing(new))}, {told}. The export counts"
        elif "promise" in new and new["promise"]["position"] != [
            standing(new)[n] for n in amendments.POSITION
        ]:
            warning = f"the export has moved {label_of(standing(new))}, so its promise has ended"
            new = {name: field for name, field in new.items() if name != "promise"}
        new = new | {"_note": warning} if warning else new
        if trip.key != key:
            new = new | {"_formerly": [*value.get("_formerly", ()), key]}
        return Settled({key: rest, trip.key: new}, tuple(clashes), warning)

    def _others(self, key: str) -> list[Value]:
        booking = booking_in(key)
        return [
            v for other, v in self._stored.items() if other != key and booking_in(other) == booking
        ]

    def _free(self, key: str, keys: list[str]) -> Iterator[BookedTrip]:
        for other in keys:
            is_taken = other != key and "_gone" not in self._stored.get(other, ("_gone",))
            if (
                not is_taken
                and self._claims.get(other, key) == key
                and (trip := self._listed(other))
            ):
                yield trip

    def _claim(self, key: str, trip: BookedTrip | None) -> BookedTrip | None:
        if trip:
            self._claims[trip.key] = key
        return trip

    def _twin(self, key: str, value: Value, wanted: Position) -> BookedTrip | None:
        """Find the same booking where the desk has put it. Without a reference, the same people."""
        terms = standing(value)
        known = {*terms.get("beside", ()), *value.get("beside", ())}
        own = wanted.key(booking_in(key))
        if found := next(self._free(key, [own]), None):
            return self._claim(key, found)
        has_reference = bool(terms["reference"]) and not terms.get("is_automatic")
        new = self._free(key, [other for other in self.keys_at(wanted) if other not in known])
        alike = (
            trip
            for trip in new
            if not (has_reference and trip.request.booking_reference) and _are_the_same(terms, trip)
        )
        return self._claim(key, next(alike, None))

    def _moved(self, key: str, value: Value, is_dropped: bool) -> BookedTrip | None:
        """The trip under another day, route or organisation, if that leaves no doubt."""
        base, booking = value["_export"], booking_in(key)
        old = position_of(base)
        if not base["reference"]:
            keys = [other for other in self.keys_at(old) if other not in base.get("beside", ())]
            same = (t for t in self._free(key, keys) if t.request.passengers == base["passengers"])
            names = base["names"]
            return self._claim(key, next((t for t in same if names in (None, [*t.names])), None))
        on_route = self._on_route(booking, old)
        that_day = [
            position
            for position in self._sources.positions(booking, old.day)
            if position.day == old.day
            and (position.origin == old.origin or position.destination == old.destination)
        ]
        places = on_route if base.get("is_sole") and on_route else that_day
        if len(places) != 1 or places[0] == old:
            return None
        trip = next(self._free(key, [places[0].key(booking)]), None)
        is_sure = is_dropped or (trip and str(trip.request.booked_at) == base["booked_at"])
        return self._claim(key, trip if is_sure else None)

    def _on_route(self, booking: str, position: Position) -> list[Position]:
        return [p for p in self._sources.positions(booking, position.day) if p[1:] == position[1:]]


def _are_the_same(terms: Value, trip: BookedTrip) -> bool:
    if terms["names"] and trip.names:
        return set(map(folded, terms["names"])) == set(map(folded, trip.names))
    organisations = {
        organisation_key(name) for name in (terms["organisation"], trip.request.organisation)
    }
    return (
        len(organisations) == 1
        and all(organisations)
        and terms["passengers"] == trip.request.passengers
    )


def _gone(key: str, value: Value) -> Settled:
    terms, warning = standing(value), ""
    if amendments.remaining(value, terms["passengers"]) and value.keys() & {"promise", "day"}:
        what = "had a promise" if "promise" in value else f"was moved to {terms['day']}"
        warning = f"the export no longer has {label_of(terms)}, which {what}. It does not fly"
    rest = {name: value[name] for name in _OUTLASTING if name in value} | {"_gone": True}
    if warning:
        return Settled({key: rest | {"_note": warning, "day": terms["day"]}}, (), warning)
    return Settled({key: rest if rest.keys() & {"cancelled", "left"} else None})
