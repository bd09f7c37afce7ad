"""Erasing passengers' names from all that the planner has written. Counts and records stay."""

import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, pairwise
from pathlib import Path

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.identity import code_of, stand_in
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.ledger import days_in
from unhas_pipeline.inputs.bookings.listings import booking_key, booking_of, upload_listing
from unhas_pipeline.inputs.bookings.sources import booking_in
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats.reading import read_grids
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.publishing import day_folders, drafts, passenger_names, publication
from unhas_pipeline.register.database import FOLDER, Register
from unhas_pipeline.register.things import Kind, Thing, Value
from unhas_pipeline.reports import names as papers
from unhas_pipeline.warehouse import reading, writing
from unhas_pipeline.warehouse.store import Store, WarehousePaths

_WITH_NAMES = b"<br><bdi>"
"""How the itineraries begin a list of names."""


@dataclass
class Erasure:
    """Whose names are to go: those of the days before one, or those of one booking."""

    before: date = date.min
    reference: str = ""
    """A booking's reference, or the id of a request that has none."""
    bookings: set[str] = field(default_factory=set)
    """The keys under which the register knows that booking."""
    erased: set[str] = field(default_factory=set)

    def takes(self, request_id: str) -> bool:
        """Whether a request, or a part of one that waits on the way, is of that booking."""
        if not self.reference:
            return False
        label = request_id[11:].partition("/")[2]
        spellings = "|".join(map(re.escape, (self.reference, code_of(self.reference))))
        is_booking = re.fullmatch(rf"({spellings})(#\d+)?( from \S+)?", label, re.IGNORECASE)
        return bool(is_booking) or request_id.partition(" from ")[0] == self.reference

    def rewrite(self, thing: Thing, value: Value) -> Value:
        """A version of a thing without those names."""
        if thing.kind is Kind.UPLOAD:
            return self._upload(date.fromisoformat(thing.key), value)
        if thing.kind is Kind.TRIP:
            is_past = max(days_in(thing.key, value)) < str(self.before)
            return self._trip(value) if is_past or booking_in(thing.key) in self.bookings else value
        if thing.kind in (Kind.ABSENCE, Kind.CHECK_IN) and (
            thing.key < str(self.before) or self.takes(value["booked_id"])
        ):
            self.erased.update(value["names"])
            return value | {"names": []}
        return value

    def _trip(self, value: Value) -> Value:
        cancelled = value.get("cancelled", {})
        self.erased.update(value.get("names", ()), amendments.base_of(value)["names"] or ())
        new = {name: told for name, told in value.items() if name != "names"}
        if "_export" in value:
            new["_export"] = value["_export"] | {"names": None}
        if cancelled:
            new["cancelled"] = cancelled | {
                "names": [],
                "moved": [""] * len(cancelled.get("moved", ())),
            }
        return new

    def _upload(self, day: date, value: Value) -> Value:
        """A row keeps its names while its return is still to come."""
        listing = upload_listing(day, value)
        parts = {part: dict(value[part]) for part in ("rows", "standby") if part in value}
        for number, row in {**listing.rows, **listing.standby}.items():
            booking, rows = (
                booking_of(day, row),
                parts["rows" if number in listing.rows else "standby"],
            )
            if max(day, row["return_date"] or day) < self.before or booking in self.bookings:
                self.erased.update(row["names"])
                stored = rows[str(number)] = {
                    k: v for k, v in rows[str(number)].items() if k != "names"
                }
                if booking in value["named"] and "booking" not in stored:
                    stored |= {
                        "booking": booking,
                        "booking_reference": stand_in(row["booking_reference"]),
                    }
        return value if value | parts == value else value | parts | {"file": "(name erased)"}


@dataclass(frozen=True)
class Forgotten:
    """What came of it."""

    names: int
    days: list[date]
    """The days whose papers were written again."""
    own_files: list[Path]
    """The user's files that still have such names."""


def forget(folder: DataFolder, opener: publication.Opener, erasure: Erasure, by: str) -> Forgotten:
    """Erase passengers' names everywhere. After a kill, the same command finishes the work."""
    register = Register(folder.path)
    erasure.bookings = _keys_of(folder, erasure.reference) if erasure.reference else set()
    if register.path.exists():
        what = "one booking" if erasure.reference else f"the days before {erasure.before}"
        with register.writing() as changes:
            changes.erase(erasure.rewrite, f"Erased the names of {what}", by)
        register.compact()
    with opener() as store:
        paths, days = store.paths, _erase_lists(store, erasure)
    for day in sorted(days & {*drafts.days(paths)}):
        publication.reissue_draft(opener, day)
    if obstacles := publication.catch_up(opener):
        raise UnhasError("\n".join(["Some papers still have the names.", *obstacles]))
    with opener():
        _remove_leftovers(paths)
    own = sorted({*_listed_files(folder, erasure), *_other_files(folder, paths, erasure)})
    return Forgotten(len(erasure.erased - {""}), sorted(days), own)


def _keys_of(folder: DataFolder, reference: str) -> set[str]:
    """A booking that the desk made may have been given another reference since."""
    keys, stored = {booking_key(reference)}, folder.register[Kind.TRIP]
    with suppress(ValueError, KeyError):
        keys.add(folder.ledger.by_id(date.fromisoformat(reference[:10]))[reference].booking)
    named = (key for upload in folder.register[Kind.UPLOAD].values() for key in upload["named"])
    keys |= {key for key in named if f"REF-{key[:6].upper()}" == reference}
    for key, value in stored.items():
        own = {booking_in(each) for each in (key, *value.get("_formerly", ()))}
        if own & keys or amendments.base_of(value)["reference"].casefold() == reference.casefold():
            keys |= own
    return keys


def _erase_lists(store: Store, erasure: Erasure) -> set[date]:
    """Rewrite the lists behind the papers. Give the days whose papers are to be written again."""
    paths, published, days = store.paths, reading.statuses(store.db), set()
    for day in {*published, *drafts.days(paths)}:
        pages = (day_folders.day_folder(paths, day), drafts.folder_of(paths, day))
        if day < erasure.before and any(_has_names(page / papers.ITINERARIES) for page in pages):
            days.add(day)
    rewritten = {}
    for day, version in passenger_names.all_kept(paths):
        kept = passenger_names.kept(paths, day, version)
        if gone := [key for key in kept if day < erasure.before or erasure.takes(key)]:
            erasure.erased.update(*(kept[key] for key in gone))
            rewritten[day, version] = {key: kept[key] for key in kept if key not in gone}
            days.add(day)
    for day in days & published.keys():
        writing.mark_unwritten(store, day, unwritten=True)
    for (day, version), rest in rewritten.items():
        passenger_names.keep(paths, day, version, rest)
    return days | ({*drafts.days(paths)} if erasure.reference else set())


def _has_names(page: Path) -> bool:
    return page.exists() and _WITH_NAMES in page.read_bytes()


def _remove_leftovers(paths: WarehousePaths) -> None:
    """The copies of papers that runs have left. A run that is still writing its own fails."""
    hidden = (
        parent / name
        for parent in (paths.published, paths.drafts)
        for name in (".staging", ".removed")
    )
    for path in hidden:
        shutil.rmtree(path, ignore_errors=True)
    day_folders.remove_abandoned(paths, 0)
    for path in paths.state.glob("names/.*.tmp"):
        path.unlink(missing_ok=True)


def _listed_files(folder: DataFolder, erasure: Erasure) -> Iterator[Path]:
    own = folder.user_files
    for day in {*own.day_files, *(own.bookings.by_day.days if own.bookings else ())}:
        listing = own.listing(day) if day < erasure.before or erasure.reference else None
        for row in listing.rows.values() if listing else ():
            if (
                listing
                and row.get("names")
                and (day < erasure.before or booking_of(day, row) in erasure.bookings)
            ):
                erasure.erased.update(row["names"])
                yield listing.file


def _other_files(folder: DataFolder, paths: WarehousePaths, erasure: Erasure) -> Iterator[Path]:
    """Tables that are not read, such as archived ones, with a cell that has an erased name."""
    ours = (paths.state, paths.published, paths.drafts, paths.studies, folder.path / FOLDER)
    read = {*folder.day_of_file, *([folder.bookings.path] if folder.bookings else ())}
    wanted = set(map(folded, erasure.erased)) - {""}
    for path in folder.path.rglob("*") if wanted else ():
        if (
            path in read
            or path.suffix.lower() not in files.TABLE_ENDINGS
            or any(map(path.is_relative_to, ours))
        ):
            continue
        with suppress(InputError):
            grids = read_grids(path, folder.settings.encoding, [])
            for row in chain.from_iterable(chain(grid.top, grid.rest) for grid in grids):
                cells = [*map(str, row.cells)]
                parts = (
                    *re.split("[;,|]", ";".join(cells)),
                    *cells,
                    *map("".join, pairwise(cells)),
                )
                if not wanted.isdisjoint(map(folded, parts)):
                    yield path
                    break
