"""Finding a booking or a passenger by part of a name, a reference or an organisation."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.whereabouts import trip_of
from unhas_pipeline.domain.words import short_date
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.listings import Listing, Row, booking_of
from unhas_pipeline.inputs.bookings.sources import BookedTrip, booking_in
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.register.things import Kind

MOST_SHOWN = 30
_INDEXES: WeakKeyDictionary[Listing, tuple[str, list[tuple[str, Row]]]] = WeakKeyDictionary()
_folded = lru_cache(maxsize=100_000)(folded)


class Hit(NamedTuple):
    """A trip of a booking that the search has found."""

    day: date
    booking: str
    reference: str
    organisation: str
    origin: str
    destination: str
    passengers: int
    names: Sequence[str]
    remark: str = ""


def search(backend: DeskBackend, text: str) -> tuple[list[Hit], int]:
    """The trips that have all the words, the coming ones first, and about how many more do."""
    folder, today = backend.folder(), backend.overview.day_to_show()
    if not (words := [word for word in map(folded, text.split()) if word]):
        return [], 0
    rows: dict[tuple[date, str], list[Row]] = {}
    for day, row in _listed(folder, words):
        rows.setdefault(
            (day, row.get("booking") or row["booking_reference"] or booking_of(day, row)), []
        ).append(row)
    at_desk = dict(_at_desk(folder, words))
    found = [
        *((day, key, own) for (day, key), own in rows.items()),
        *((day, key, []) for key, day in at_desk.items()),
    ]
    found.sort(key=lambda each: (each[0] < today, abs(each[0] - today)))
    hits, seen = list[Hit](), set[str]()
    for day, key, own in found:
        booking = booking_of(day, own[0]) if own else key
        if len(hits) >= MOST_SHOWN:
            break
        if own and not folder.ledger.keys_of(booking):
            hits += _as_listed(day, booking, own)
        elif booking not in seen:
            hits += (_as_it_stands(folder, trip) for trip in folder.ledger.trips_of(booking, day))
        seen.add(booking)
    for request in backend.overview.view(today).waiting:
        trip = trip_of(backend, folder, request)
        if trip.booking not in seen and _has(
            words, _text(trip.request.booking_reference, trip.request.organisation, trip.names)
        ):
            hits.insert(0, _as_it_stands(folder, trip)._replace(day=today, remark="waiting"))
    return hits, max(len(found) - len(seen), 0) if len(hits) >= MOST_SHOWN else 0


def _listed(folder: DataFolder, words: list[str]) -> Iterator[tuple[date, Row]]:
    for day in folder.sources.days:
        if (listing := folder.sources.listing(day)) is None:
            continue
        if listing not in _INDEXES:
            lines = [
                (_text(row["booking_reference"], row["organisation"], row.get("names", ())), row)
                for row in listing.rows.values()
                if row["origin"] and row["destination"]
            ]
            _INDEXES[listing] = "|".join(line for line, _ in lines), lines
        whole, lines = _INDEXES[listing]
        if _has(words, whole):
            yield from ((day, row) for line, row in lines if words[0] in line and _has(words, line))


def _at_desk(folder: DataFolder, words: list[str]) -> Iterator[tuple[str, date]]:
    for key, value in folder.register[Kind.TRIP].items():
        terms = amendments.standing(value)
        if "_gone" not in value and _has(
            words, _text(terms["reference"], terms["organisation"], terms["names"] or ())
        ):
            yield booking_in(key), date.fromisoformat(terms["day"])


def _text(reference: str | None, organisation: str | None, names: Sequence[str]) -> str:
    return "|".join(map(_folded, (reference or "", organisation or "", *names)))


def _has(words: list[str], text: str) -> bool:
    return all(word in text for word in words)


def _as_listed(day: date, booking: str, rows: list[Row]) -> Iterator[Hit]:
    for row in rows[:MOST_SHOWN]:
        who = row["booking_reference"] or "", row["organisation"] or ""
        count = 1 if row["passengers"] is None else row["passengers"]
        back = f"returns {short_date(row['return_date'])}" if row["return_date"] else ""
        yield Hit(
            day, booking, *who, row["origin"], row["destination"], count, row.get("names", ()), back
        )


def _as_it_stands(folder: DataFolder, trip: BookedTrip) -> Hit:
    request, standing = trip.request, folder.journeys.standing(trip)
    gone = request.passengers - standing.passengers
    remark = f"{gone} not flying" + f": {'; '.join(standing.gone_names)}" * bool(
        standing.gone_names
    )
    who = request.booking_reference, request.organisation
    names = folder.journeys.names(trip)
    return Hit(
        request.requested_day,
        trip.booking,
        *who,
        *trip.position[1:],
        standing.passengers,
        names,
        remark * bool(gone),
    )
