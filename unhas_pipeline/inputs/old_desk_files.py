"""Moving the CSV and TOML files of release 0.3's desk into the register. It happens once.

They are read where they lie and stored in one transaction. Only then are they deleted.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from functools import cached_property
from pathlib import Path

from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.ledger import Ledger
from unhas_pipeline.inputs.bookings.listings import Row, booking_key, stored_row
from unhas_pipeline.inputs.bookings.matching import Matcher
from unhas_pipeline.inputs.bookings.merging import merge
from unhas_pipeline.inputs.bookings.reading import read_table
from unhas_pipeline.inputs.bookings.references import without_names
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.bookings.sources import Position, Sources, named_references
from unhas_pipeline.inputs.bookings.user_files import UserFiles
from unhas_pipeline.inputs.cells.words import Conventions, Names, yes_or_no
from unhas_pipeline.inputs.events import operations
from unhas_pipeline.inputs.events.cancellations import read_cancellations
from unhas_pipeline.inputs.events.decisions import decisions_in
from unhas_pipeline.inputs.events.movements import movements_of, read_movements
from unhas_pipeline.inputs.faults import Fault, refuse
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.formats.toml_files import TomlFile
from unhas_pipeline.inputs.network.aircraft_types import AircraftTypes
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader
from unhas_pipeline.register.database import FOLDER, Register
from unhas_pipeline.register.things import BY_THE_UPGRADE, Contents, Edit, Kind, Thing, Value

_OF_A_DAY = ("upload.csv", "requests.csv", "proof.json", "overrides.toml", "movements.csv")
_PATTERNS = (
    *("outages.csv", "closures.csv", "strip_limits.csv", ".pending.json", ".lock"),
    *(f"????-??-??/{name}" for name in (*_OF_A_DAY, "cancellations.csv", "journal/*.json")),
)
_MORE = (Column("replaces", "", required=False), Column("promised", "", yes_or_no, required=False))
Fleet = tuple[Names, AircraftTypes]
Values = Iterator[tuple[Thing, Value]]


def move_in(data: Path, reader: TableReader, own: UserFiles, fleet: Callable[[], Fleet]) -> None:
    """Store the old files if the register is new, and delete those that it has."""
    root, register = data / FOLDER, Register(data)
    if not _found(root):
        return
    if not register.contents().last[0]:
        with register.writing() as writing:
            if not writing.contents().last[0]:  # another process may have been quicker
                old = _OldDesk(root, reader, own, fleet())
                for at, by, edit in old.journal():
                    writing.store(edit, by, at=at)
                edit = Edit(None, "Moved the desk's files into the register", old.values())
                writing.store(edit, BY_THE_UPGRADE)
    moved = register.contents()[Kind.OLD_FILE]
    for path in _found(root):
        with suppress(FileNotFoundError):  # another process is deleting them too
            if moved.get(path.relative_to(root).as_posix()) == _fingerprint(path):
                path.unlink()
    for folder in (*root.glob("????-??-??/journal"), *root.glob("????-??-??")):
        with suppress(OSError):  # it has something else in it
            folder.rmdir()


def unread(data: Path) -> list[Fault]:
    """A remark on each file of the old kind that has been written since."""
    cause = "is not read, as the desk now keeps a register; put its rows in your own files"
    return [Fault(path, None, cause) for path in _found(data / FOLDER) if path.name[0] != "."]


def _found(root: Path) -> list[Path]:
    return (
        sorted(path for pattern in _PATTERNS for path in root.glob(pattern))
        if root.is_dir()
        else []
    )


def _fingerprint(path: Path) -> Value:
    return {"sha256": hashlib.sha256(path.read_bytes()).hexdigest()}


class _AnyNames(Names):
    """A record of long ago may name an airport or an aircraft that has since gone."""

    def __init__(self, known: Names) -> None:
        super().__init__("name", ())
        self._known = known

    def __call__(self, cell: Cell, conventions: Conventions = Conventions()) -> str:
        with suppress(ValueError):
            return self._known(cell, conventions)
        return str(cell)


class _OldDesk:
    def __init__(self, root: Path, reader: TableReader, own: UserFiles, fleet: Fleet) -> None:
        self._root, self._own, self._airports = root, own, _AnyNames(own.airports())
        self._aircraft, self._types = _AnyNames(fleet[0]), fleet[1]
        self._contents = {p: p.read_bytes() for p in _found(root)}
        pending = (
            self._json(root / ".pending.json")["edit"]["files"]
            if root / ".pending.json" in self._contents
            else {}
        )
        for name, text in pending.items():  # a change that a kill had cut short
            self._contents.pop(root / name, None)
            self._contents |= {} if text is None else {root / name: text.encode()}
        self._reader = replace(reader, notes=[], own_headings={}, contents=self._contents)

    def journal(self) -> list[tuple[datetime, str, Edit]]:
        """Who did what and when, oldest first."""
        paths = [
            p for p in self._contents if p.parent.name == "journal" or p.name == ".pending.json"
        ]
        lines = (
            (datetime.fromisoformat(entry["at"]), entry["by"], entry["edit"])
            for entry in map(self._json, paths)
        )
        found = [(at, by, Edit(date.fromisoformat(e["day"]), e["text"])) for at, by, e in lines]
        return sorted(found, key=lambda line: line[0])

    def values(self) -> dict[Thing, Value | None]:
        """Every thing that the files come to."""
        found = dict([*self._uploads(), *self._downtimes(), *self._of_days()])
        for day, path in self._each("requests.csv"):
            found |= self._trips(day, path)
        for day, path in self._each("cancellations.csv"):
            found |= self._cancellations(day, path, Contents().after(found))
        for path in _found(self._root):
            found[Thing(Kind.OLD_FILE, path.relative_to(self._root).as_posix())] = _fingerprint(
                path
            )
        return {**found}

    def _json(self, path: Path) -> Value:
        try:
            return dict(json.loads(self._contents[path]))
        except ValueError:
            raise refuse(path, None, "is damaged; delete it to go on without it") from None

    def _each(self, name: str) -> list[tuple[date, Path]]:
        return [
            (date.fromisoformat(p.parent.name), p) for p in sorted(self._contents) if p.name == name
        ]

    def _rows(self, day: date, path: Path) -> dict[int, Row]:
        """Read an old file's rows, without the apostrophes that kept a spreadsheet from
        running a text.
        """
        table = read_table(self._reader, path, self._airports, day, _MORE)
        for row in table.checked():
            for name in ("booking_reference", "organisation"):
                row[name] = row[name] and _unguarded(row[name])
            row["names"] = [*map(_unguarded, row.get("names", ()))]
        return table.rows

    def _uploads(self) -> Values:
        before = Sources(self._own, {}, self._own.airports)
        for day, path in self._each("upload.csv"):
            rows = self._rows(day, path)
            stored = {str(number): stored_row(row) for number, row in rows.items()}
            about = {"own": before.own_digest(day), "named": named_references([*rows.values()])}
            yield Thing(Kind.UPLOAD, str(day)), {"file": path.name, "rows": stored, **about}

    @cached_property
    def _sources(self) -> Sources:
        uploads = {thing.key: value for thing, value in self._uploads()}
        return Sources(self._own, uploads, self._own.airports)

    def _downtimes(self) -> Values:
        reader, types = self._reader, self._types
        for stem, read in (
            ("outages", lambda p: operations.read_outages(reader, p, self._aircraft)),
            ("closures", lambda p: operations.read_closures(reader, p, self._airports, types)),
            (
                "strip_limits",
                lambda p: operations.read_strip_limits(reader, p, self._airports, types),
            ),
        ):
            path = self._root / f"{stem}.csv"
            for row in read(path) if path in self._contents else ():
                yield Thing(Kind.DOWNTIME, f"{stem} {row.period.row}"), row.as_value()

    def _of_days(self) -> Values:
        for day, path in self._each("proof.json"):
            yield Thing(Kind.PROOF, str(day)), {"plan": self._json(path)}
        for day, path in self._each("overrides.toml"):
            values = TomlFile.read(path, self._contents[path]).values
            yield from decisions_in(day, json.loads(json.dumps(values, default=str)))
        for day, path in self._each("movements.csv"):
            rows = read_movements(self._reader, path, self._aircraft, self._airports).on(day)
            for row in movements_of(path, rows):
                name = row.flight or f"{row.aircraft} {row.leg}{' cancelled' * row.cancelled}"
                value = {field: told for field, told in vars(row).items() if field != "source"}
                yield Thing(Kind.FLIGHT, f"{day} {name}"), value

    def _trips(self, day: date, path: Path) -> Values:
        """A row that replaced a request becomes a change to it, and any other a new trip."""
        listed = {t.request.request_id: t for t in self._sources.export(day).trips.values()}
        matcher, rows = Matcher(self._sources, {}), self._rows(day, path)
        given = {number: row["booking_reference"] or "" for number, row in rows.items()}
        hidden = without_names([row | {"number": n} for n, row in rows.items()], lambda _: False)
        booked = merge(path, day, hidden)
        behind, taken = sum(t.request.booked_at is None for t in listed.values()), set[str]()
        for request in booked.requests:
            row = booked.rows[request.request_id][0]
            terms = amendments.terms_of(request, booked.names.get(request.request_id, ()))
            old, reference = listed.get(row["replaces"]), given[row["number"]]
            position = [terms[name] for name in amendments.POSITION]
            promise = (
                {"promise": {"position": position, "seats": request.passengers}}
                if row["promised"]
                else {}
            )
            if old and old.request.booking_reference == request.booking_reference:
                base = matcher.as_listed(old)
                changes = {
                    name: terms[name] for name in amendments.TERMS if terms[name] != base[name]
                }
                yield Thing(Kind.TRIP, old.key), {"_export": base, **changes, **promise}
                continue
            if old:
                emptied = {"_export": matcher.as_listed(old), "passengers": 0, "cargo": [0.0, 0]}
                yield Thing(Kind.TRIP, old.key), emptied
            # The old desk counted its references from D1 on each day, so they link no trips.
            is_automatic = bool(re.fullmatch(r"D\d+|", reference))
            booking = booking_key(request.request_id if is_automatic else reference)
            at = Position(day, request.origin, request.destination)
            key = at.key(booking) + f"#{row['number']}" * (at.key(booking) in taken)
            taken.add(key)
            made = amendments.made(terms, is_automatic, matcher.keys_at(at))
            queued = {"queued": [terms["booked_at"], behind]}
            yield Thing(Kind.TRIP, key), made | queued | promise

    def _cancellations(self, day: date, path: Path, so_far: Contents) -> Values:
        """Convert a day's cancellations.

        Those of the day's own bookings say who remains. The others stay counts.
        """
        ledger = Ledger(self._sources, so_far[Kind.TRIP])
        names = RequestNames((trip.request for trip in ledger.on(day)), self._airports)
        matcher, left = Matcher(self._sources, {}), dict[str, int]()
        for number, row in read_cancellations(self._reader, path, self._airports).on(day).items():
            reason, count, name, trip = (
                row["reason"] or "cancelled",
                row["passengers"],
                row["request"],
                None,
            )
            with suppress(ValueError):
                trip = ledger.by_id(day)[name := names(name)[0].request_id]
            if trip and reason == "cancelled":
                size = left.get(trip.key, trip.request.passengers)
                left[trip.key] = max(size - (count or size), 0)
                cancelled = {"remain": {"": left[trip.key]}, "names": [], "cargo": count is None}
                value = trip.value or {"_export": matcher.as_listed(trip)}
                yield Thing(Kind.TRIP, trip.key), value | {"cancelled": cancelled}
            else:
                told = {
                    "reason": reason,
                    "passengers": count,
                    "names": [],
                    "flight": "",
                    "booked": None,
                }
                about = {"request": name, "booked_id": name.partition(" from ")[0]}
                yield Thing(Kind.ABSENCE, f"{day} row {number}"), about | told


def _unguarded(text: str) -> str:
    return re.sub("^'(?=[-=+@])", "", text)
