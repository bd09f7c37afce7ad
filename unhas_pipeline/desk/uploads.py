"""Taking an export in at the desk. Its rows stand in for those of each day that it covers."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.domain.differences import Fact, Topic, differences
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.words import counted, sentence, short_date
from unhas_pipeline.inputs import plausibility
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.journeys import without
from unhas_pipeline.inputs.bookings.listings import booking_of, standby_rows, stored_row
from unhas_pipeline.inputs.bookings.matching import label_of
from unhas_pipeline.inputs.bookings.sources import BookedTrip, named_references
from unhas_pipeline.inputs.chain import days_between
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats.text import tidy
from unhas_pipeline.inputs.tables.table import Rows
from unhas_pipeline.publishing.causes import booking_label, cause_words
from unhas_pipeline.publishing.settling import settlement
from unhas_pipeline.register.things import ConflictError, Edit, Kind, Thing, Value

_MOVED_AT_MOST = timedelta(62)


class Dispute(NamedTuple):
    """A trip that the export and the desk have changed in different ways."""

    key: str
    text: str


class UploadedDay(NamedTuple):
    """What an upload makes of a day."""

    day: date
    trips: Sequence[tuple[BookedTrip, int, Sequence[str]]]
    """Each trip, with the number and the names of the passengers who are still on it."""
    differences: Sequence[str]
    dropped: tuple[int, int] | None
    """If it takes most of the day's passengers off: how many, and of how many."""


@dataclass(frozen=True)
class Upload:
    """A file that has been read, and is not yet taken."""

    day: date
    uploads: dict[Thing, Value | None]
    replaces: object
    """Marks the rows that it was compared with."""
    days: Sequence[UploadedDay] = ()
    disputes: Sequence[Dispute] = ()
    warnings: Sequence[str] = ()
    remarks: Sequence[Fault] = ()

    def taken(self, folder: DataFolder, desk_wins: Collection[str] = ()) -> Edit:
        """The change, with the desk's way in these disputes and the export's in the others."""
        edit = _edit(
            folder,
            self.day,
            f"Uploaded the bookings of {counted(len(self.uploads), 'day')}",
            self.uploads,
            desk_wins,
        )
        if (
            _listed(folder, self.uploads) != self.replaces
            or _disputes(folder, self.uploads)[0] != self.disputes
        ):
            raise ConflictError(
                "These days' bookings have changed since the file was read. Nothing was stored. "
                "Upload it again to see what it does now."
            )
        return edit


def read_upload(
    folder: DataFolder, day: date, name: str, content: bytes, many_days: bool
) -> Upload:
    """An export of many days also empties the days between its rows, as a bookings file does."""
    shown = Path(tidy(Path(name.replace("\\", "/")).name) or "upload")
    table, remarks = folder.read_upload(shown, content, None if many_days else day)
    table.checked()
    by_day: dict[date, Rows] = defaultdict(dict, {} if many_days else {day: {}})
    for row in table.left_out.values():
        by_day[row["date"] or day] |= {}
    for number, row in table.rows.items():
        by_day[row["date"] or day][number] = row
    if not by_day:
        raise UnhasError("The file has no bookings.")
    for between in days_between(min(by_day), max(by_day)):
        if between in folder.sources.days or not folder.is_rest_day(between):
            by_day[between] |= {}
    named = {*named_references([*table.rows.values(), *table.left_out.values()])}
    uploads = dict(
        _upload(folder, each, shown.name, by_day[each], named, standby_rows(table, each))
        for each in sorted(by_day)
    )
    then = folder.under(folder.register.after(uploads))
    days = [_compared(folder, then, each) for each in sorted(by_day)]
    never = plausibility.of_bookings(
        then, [trip.request for each in days for trip, *_ in each.trips]
    )
    disputes, warnings = _disputes(folder, uploads)
    warnings += [
        *(sentence(each.cause) for each in never),
        *_elsewhere(folder, then, by_day.keys()),
    ]
    remarks = [*dict.fromkeys(remark._replace(day=None) for remark in remarks)]
    return Upload(day, uploads, _listed(folder, uploads), days, disputes, warnings, remarks)


def no_bookings(folder: DataFolder, day: date) -> Edit:
    """Say that a day's export is empty. That holds until a file has rows for the day."""
    if (listing := folder.sources.listing(day)) and (listing.rows or listing.faults):
        raise ConflictError("The day's bookings have come meanwhile. Nothing was stored.")
    uploads = dict([_upload(folder, day, "of no bookings", {}, set(), {})])
    return _edit(folder, day, "Said that no file of bookings will come", uploads)


def without_upload(folder: DataFolder, day: date) -> Edit:
    """Go back to the data folder's own file."""
    return _edit(folder, day, "Dropped the uploaded bookings", {Thing(Kind.UPLOAD, str(day)): None})


def _upload(
    folder: DataFolder, day: date, name: str, rows: Rows, named: set[str], standby: Rows
) -> tuple[Thing, Value | None]:
    stored = {str(number): stored_row(row) for number, row in rows.items()}
    own = named.intersection(booking_of(day, row) for row in (rows | standby).values() if named)
    about: Value = {"own": folder.sources.own_digest(day), "named": sorted(own)}
    if standby:
        about["standby"] = {str(number): stored_row(row) for number, row in standby.items()}
    return Thing(Kind.UPLOAD, str(day)), {"file": name, "rows": stored, **about}


def _edit(
    folder: DataFolder,
    day: date,
    text: str,
    uploads: dict[Thing, Value | None],
    desk_wins: Collection[str] = (),
) -> Edit:
    """The uploads, and what they make of the desk's changes. The officer has seen each dispute."""
    values, results = settlement(
        folder.under(folder.register.after(uploads)), _first(uploads), desk_wins
    )
    asked = {key for result in results.values() if result.clashes for key in result.values}
    for thing, value in values.items():
        if value and thing.key in asked:
            values[thing] = {name: field for name, field in value.items() if name != "_note"}
    return Edit(day, text, uploads | values)


def _first(uploads: Collection[Thing]) -> date:
    """A trip may have come from some days before."""
    return date.fromisoformat(min(thing.key for thing in uploads)) - _MOVED_AT_MOST


def _listed(folder: DataFolder, uploads: Collection[Thing]) -> list[str | None]:
    listings = (folder.sources.listing(date.fromisoformat(thing.key)) for thing in uploads)
    own = (folder.sources.own_digest(date.fromisoformat(thing.key)) for thing in uploads)
    return [*(listing.digest if listing else None for listing in listings), *own]


def _disputes(
    folder: DataFolder, uploads: dict[Thing, Value | None]
) -> tuple[list[Dispute], list[str]]:
    """Find where an upload contradicts the desk, and warn of the desk's other work that
    it undoes.
    """
    results = settlement(folder.under(folder.register.after(uploads)), _first(uploads)).results
    disputes, warnings = [], []
    for key, result in results.items():
        terms = amendments.standing(folder.register[Kind.TRIP][key])
        when = short_date(date.fromisoformat(terms["day"]))
        if result.clashes:
            told = "; ".join(map(str, result.clashes))
            disputes.append(Dispute(key, sentence(f"{label_of(terms)} on {when}: {told}")))
        else:
            warnings.append(f"{when}: {sentence(result.warning)}")
    return disputes, warnings


def _compared(now: DataFolder, then: DataFolder, day: date) -> UploadedDay:
    if faults := then.sources.export(day).faults:
        raise InputError(faults)
    before, after = _standing(now, day), _standing(then, day)
    found = [*map(cause_words, differences(_facts(before), _facts(after)))]
    named = {trip.request.request_id: names for trip, _, names in before}
    for trip, _, names in after:
        old = named.get(trip.request.request_id, names)
        if sorted(old) != sorted(names):
            gone, new = (
                "; ".join(without(*both)) or "nobody" for both in ((old, names), (names, old))
            )
            found.append(sentence(f"{booking_label(trip.request)} gains {new}, and loses {gone}"))
    stays = {trip.request.request_id: count for trip, count, _ in after}
    total = sum(count for _, count, _ in before)
    lost = sum(max(count - stays.get(trip.request.request_id, 0), 0) for trip, count, _ in before)
    return UploadedDay(day, after, found, (lost, total) if 2 * lost > total else None)


def _standing(folder: DataFolder, day: date) -> list[tuple[BookedTrip, int, Sequence[str]]]:
    journeys = folder.journeys
    return [(t, journeys.standing(t).passengers, journeys.names(t)) for t in folder.ledger.on(day)]


def _facts(trips: Sequence[tuple[BookedTrip, int, Sequence[str]]]) -> dict[Fact, object]:
    return {
        Fact(Topic.REQUEST, trip.request.request_id): replace(
            trip.request, passengers=count, sequence=0
        )
        for trip, count, _ in trips
        if count or (trip.request.pieces and not trip.value.get("cancelled", {}).get("cargo"))
    }


def _elsewhere(now: DataFolder, then: DataFolder, days: Collection[date]) -> Iterator[str]:
    """A warning on each new trip that may be one which is booked already."""
    for day in days:
        old, trips = now.ledger.by_key(day), then.ledger.on(day)
        at_desk = [
            trip for trip in trips if not trip.rows and then.journeys.standing(trip).passengers
        ]
        for trip in (
            trip for trip in trips if trip.rows and trip.key not in old and "made" not in trip.value
        ):
            others = (
                then.ledger.trips_of(trip.booking, day) if trip.request.booking_reference else ()
            )
            twins = [
                t
                for t in others
                if t.position[1:] == trip.position[1:] and t.position.day not in days
            ]
            twins += (
                t
                for t in at_desk
                if t.position == trip.position and t.request.passengers == trip.request.passengers
            )
            for twin in twins[-1:]:
                yield sentence(
                    f"{booking_label(trip.request)} is new on {short_date(day)}, and "
                    f"{booking_label(twin.request)} stays on {short_date(twin.position.day)}. "
                    "If they are the same passengers, cancel one"
                )
