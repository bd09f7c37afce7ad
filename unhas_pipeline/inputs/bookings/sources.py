"""Each day's bookings as they are listed: in the user's files, or in an upload that stands in."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.garbage import remembered
from unhas_pipeline.inputs.bookings.columns import WINDOWS
from unhas_pipeline.inputs.bookings.listings import (
    Listing,
    Row,
    booking_key,
    booking_of,
    upload_listing,
)
from unhas_pipeline.inputs.bookings.merging import merge
from unhas_pipeline.inputs.bookings.references import telling, without_names
from unhas_pipeline.inputs.bookings.user_files import UserFiles
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.faults import DESK, Fault, InputError
from unhas_pipeline.inputs.tables.remarks import RowRemark, gathered
from unhas_pipeline.register.things import Value

NO_ROWS = Listing(DESK, {})


class Return(NamedTuple):
    """A row that has a return date."""

    file: Path
    number: int
    row: dict[str, Any]
    faults: list[Fault]
    day: date
    """The day of the way out."""


class Position(NamedTuple):
    """When and where a trip goes."""

    day: date
    origin: str
    destination: str

    def key(self, booking: str) -> str:
        """The register's key for a booking's trip here."""
        return f"{self.day}/{self.origin}-{self.destination}/{booking}"


@dataclass(frozen=True, eq=False)
class BookedTrip:
    """One trip of a booking, before any cancellation."""

    key: str
    """Where the export has it, or where the desk first booked it. See `Position.key`."""
    request: Request
    names: tuple[str, ...] = ()
    rows: Sequence[Row] = ()
    """The export's rows that make up the trip. A row's `place` is its file and number."""
    value: Value = field(default_factory=dict)
    """What the desk has changed of it."""

    @property
    def booking(self) -> str:
        """The key that all trips of its booking share."""
        return booking_in(self.key)

    @property
    def position(self) -> Position:
        """When and where it goes now."""
        return Position(self.request.requested_day, self.request.origin, self.request.destination)

    @property
    def place(self) -> tuple[Path, int | None]:
        """The file and row that it comes from, or else the desk."""
        return self.rows[0]["place"] if self.rows else (DESK, None)


def booking_in(key: str) -> str:
    """The booking's part of a trip's key."""
    return key.rpartition("/")[2].partition("#")[0]


class DayExport(NamedTuple):
    """A day's trips by key, returns included. With a fault it has none."""

    trips: Mapping[str, BookedTrip]
    notes: Sequence[Fault]
    faults: Sequence[Fault] = ()


class Sources:
    """An upload stands in for the user's own rows of a day, until those rows change."""

    def __init__(
        self, own: UserFiles, uploads: Mapping[str, Value], airports: Callable[[], Names]
    ) -> None:
        self.own, self.uploads, self._airports = own, uploads, airports

    @cached_property
    def days(self) -> set[date]:
        """The days that have a file, an upload or a row in the bookings."""
        bookings = self.own.bookings
        listed = {*bookings.by_day.days, *bookings.returning} if bookings else ()
        return {*self.own.day_files, *listed, *map(date.fromisoformat, self.uploads)}

    def is_known(self, day: date) -> bool:
        """Whether a booking that is not listed for a day is surely not booked."""
        return (listing := self.listing(day)) is not None and not listing.faults

    def own_digest(self, day: date) -> str:
        """Give a digest of the user's own rows of a day."""
        return (self.own.listing(day) or NO_ROWS).digest

    def positions(self, booking: str, near: date) -> set[Position]:
        """Where the export has trips of a booking with a reference."""
        days = {*self.own.days_with(booking, near), *self._in_uploads[0].get(booking, ())}
        return {position for day in days for position in self._positions_from(day).get(booking, ())}

    @remembered
    def listing(self, day: date) -> Listing | None:
        """The rows that count for a day, if it has any source."""
        own, upload = self.own.listing(day), self.uploads.get(str(day))
        if upload is None or (own is not None and own.digest != upload["own"]):
            return own
        listing, notes = upload_listing(day, upload), []
        if own and (own.rows or own.faults):
            cause = "is not read for that day, as an upload at the desk stands in until it changes"
            notes.append(Fault(own.file, None, cause, day))
        faults = [
            Fault(listing.file, number, f"{row[end]} is no longer among the airports")
            for number, row in listing.rows.items()
            for end in ("origin", "destination")
            if row[end] not in self._airports()
        ]
        return replace(listing, faults=faults, notes=notes)

    @cached_property
    def _in_uploads(self) -> tuple[dict[str, set[date]], dict[str, set[date]], set[str]]:
        """The days by booking, the days by the day of a return, and references with a name."""
        days_of, returning, named = defaultdict(set), defaultdict(set), set()
        for spelt, upload in self.uploads.items():
            day, rows = date.fromisoformat(spelt), upload["rows"].values()
            for row in rows:
                if "booking_reference" in row:
                    days_of[row.get("booking") or booking_key(row["booking_reference"])].add(day)
                if "return_date" in row:
                    returning[row["return_date"]].add(day)
            named |= set(upload.get("named", ()))
        return dict(days_of), dict(returning), named

    @remembered
    def _positions_from(self, day: date) -> dict[str, set[Position]]:
        found: dict[str, set[Position]] = defaultdict(set)
        for row in (self.listing(day) or NO_ROWS).rows.values():
            if row["booking_reference"] and row["origin"] and row["destination"]:
                own = found[booking_of(day, row)]
                own.add(Position(day, row["origin"], row["destination"]))
                if row["return_date"]:
                    own.add(Position(row["return_date"], row["destination"], row["origin"]))
        return found

    @remembered
    def returns_on(self, day: date) -> list[Return]:
        """The returns that rows of other days add to a day."""
        outs = {*self.own.days_returning_on(day), *self._in_uploads[1].get(str(day), ())}
        found = (back for out in outs for back in self._returns_from(out).get(day, ()))
        return sorted(found, key=lambda back: (back.file, back.number, back.day))

    @remembered
    def _returns_from(self, out: date) -> dict[date, list[Return]]:
        listing, found = self.listing(out) or NO_ROWS, defaultdict(list)
        for number, row in listing.rows.items():
            if row["return_date"]:
                faults = [fault for fault in listing.faults if fault.row == number]
                found[row["return_date"]].append(Return(listing.file, number, row, faults, out))
        return found

    @remembered
    def export(self, day: date) -> DayExport:
        """A day's trips as its rows and the returns of other days give them."""
        listing = self.listing(day) or NO_ROWS
        notes = list(listing.notes)
        try:
            if listing.faults:
                raise InputError(listing.faults)
            return DayExport(dict(self._trips(day, listing, notes)), notes)
        except InputError as error:
            return DayExport({}, notes, error.faults)

    def _trips(
        self, day: date, listing: Listing, notes: list[Fault]
    ) -> Iterator[tuple[str, BookedTrip]]:
        """First come, first served. Without times, the returns from earlier files come first."""

        def tells_a_name(reference: str) -> bool:
            in_upload = booking_key(reference) in self._in_uploads[2]
            return in_upload or self.own.tells_a_name(reference, day)

        entries = [(listing.file, number, row) for number, row in listing.rows.items()]
        entries += returning_rows(day, self.returns_on(day), listing.rows.values(), notes)
        entries.sort(key=lambda e: (e[2]["booked_at"] or datetime.max, e[1] * _is_own(listing, *e)))
        rows = [
            row | {"place": (file, n), "booking": booking_of(day, row)} for file, n, row in entries
        ]
        booked, namesakes = (
            merge(listing.file, day, without_names(rows, tells_a_name)),
            Counter[str](),
        )
        for request in booked.requests:
            own = booked.rows[request.request_id]
            key = Position(day, request.origin, request.destination).key(own[0]["booking"])
            namesakes[key] += 1
            key += f"#{namesakes[key]}" * (namesakes[key] > 1)
            yield key, BookedTrip(key, request, booked.names.get(request.request_id, ()), own)


def _is_own(listing: Listing, file: Path, _: int, row: Row) -> bool:
    return file == listing.file and not (listing.is_upload and "listed_on" in row)


def named_references(rows: Sequence[Row]) -> list[str]:
    """The keys of the bookings whose references hold a passenger's name."""
    return sorted(map(booking_key, telling(rows)))


def returning_rows(
    day: date, returns: Sequence[Return], own: Iterable[dict[str, Any]], notes: list[Fault]
) -> Iterator[tuple[Path, int, dict[str, Any]]]:
    """The rows for the way back, without those that the day lists under the same reference."""
    if faults := [fault for back in returns for fault in back.faults]:
        raise InputError(faults)
    listed = {
        (row["origin"], row["destination"], row["booking_reference"])
        for row in own
        if row["passengers"] or not row["cargo_kg"]
    }
    remarks: dict[Path, list[RowRemark]] = defaultdict(list)
    for path, number, row, _, out in returns:
        origin, destination, reference = row["destination"], row["origin"], row["booking_reference"]
        twice = (origin, destination, reference) in listed
        if twice and reference:
            cause = f"has a return on {day} that has its own row there, and counts once"
        else:
            cause = f"adds a return on {day}" + ", beside a row for the same route" * twice
            plain = dict.fromkeys((*WINDOWS, "priority", "cargo_kg", "pieces"))
            back = {"origin": origin, "destination": destination, "listed_on": out}
            yield path, number, row | plain | back
        remarks[path].append(RowRemark(number, cause, harmless=not twice))
    for path, alike in remarks.items():
        notes += gathered(path, alike, lambda _: [day])
