"""Changing a day's bookings: one in a form, or all by an upload."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import count
from pathlib import Path

from unhas_pipeline.desk.journal import Edit
from unhas_pipeline.desk.office import Office
from unhas_pipeline.desk.tables import BOOKING, TextRow, as_csv, booking_text, rows_in
from unhas_pipeline.domain.day_inputs import differences
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs import plausibility
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.desk_files import REQUESTS, UPLOAD
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder

_NEEDED = BOOKING[:3]


def booking(
    office: Office, folder: DataFolder, day: date, row: TextRow, replaces: str = ""
) -> Edit:
    """Add a booking, or put it in the place of the request with an id."""
    name = f"{day}/{REQUESTS}"
    rows, old = (
        rows_in(office.journal.read(name)),
        folder.rows_of(day, replaces) if replaces else [],
    )
    if replaces and not old:
        raise UnhasError(f"{replaces} is no booking of {day}.")
    own = {each["place"][1] - 2 for each in old if each["place"][0] == folder.desk.find(name)}
    taken = {each.get("booking_reference", "") for each in rows}
    booked_at = (
        old and booking_text(old[0])["booked_at"]
    ) or f"{local_now(folder):%Y-%m-%d %H:%M:%S}"
    row = {"booked_at": booked_at, **row}
    if not (row.get("booking_reference") or old):
        row["booking_reference"] = next(f"D{n}" for n in count(1) if f"D{n}" not in taken)
    if own:
        row = {key: rows[min(own)].get(key, "") for key in ("replaces", "promised")} | row
        if any(row.get(key) != rows[min(own)][key] for key in _NEEDED):
            row["promised"] = ""  # the plan that proved the promise was for another trip
    if len(own) < len(old):
        row["replaces"] = replaces
    rows = [*(each for number, each in enumerate(rows) if number not in own), row]
    what = f"{row.get('passengers') or 0} from {row.get('origin')} to {row.get('destination')}"
    text = f"Changed {replaces} to {what}" if replaces else f"Booked {what}"
    return office.journal.edit(day, text, {name: as_csv(rows, _NEEDED)})


def as_form(folder: DataFolder, request: Request) -> TextRow:
    """A request as one row."""
    rows = folder.rows_of(request.requested_day, request.request_id)
    names = folder.passenger_names(request.requested_day).get(request.request_id, ())
    whole = {"passengers": request.passengers, "names": names}
    whole |= {"cargo_kg": request.cargo_kg or None, "pieces": request.pieces or None}
    return booking_text(rows[0] | whole)


def no_bookings(office: Office, day: date) -> Edit:
    """Say that a day has none, so that it can be planned."""
    return office.journal.edit(
        day, "Said that there are no bookings", {f"{day}/{UPLOAD}": as_csv([], _NEEDED)}
    )


def without_upload(office: Office, day: date) -> Edit:
    """Go back to the data folder's own file."""
    return office.journal.edit(day, "Dropped the uploaded bookings", {f"{day}/{UPLOAD}": None})


@dataclass(frozen=True)
class UploadedDay:
    """What an upload makes of a day."""

    day: date
    requests: Sequence[Request]
    differences: Sequence[str]


@dataclass(frozen=True)
class Upload:
    """A file that has been read, and is not yet taken."""

    edit: Edit
    days: Sequence[UploadedDay]
    remarks: Sequence[Fault]


def upload(office: Office, day: date, name: str, content: bytes, many_days: bool) -> Upload:
    """The file's rows take the place of those of each day that it has, but for the desk's own."""
    folder, shown = office.folder(), Path(Path(name.replace("\\", "/")).name or "upload")
    with tempfile.TemporaryDirectory(prefix="unhas-") as aside:
        (path := Path(aside) / "upload").write_bytes(content)
        try:
            table = folder.read_requests(path, None if many_days else day)
            table.checked()
        except InputError as error:
            raise InputError(
                f._replace(file=shown) if f.file == path else f for f in error.faults
            ) from None
    by_day: dict[date, list[TextRow]] = defaultdict(list, {} if many_days else {day: []})
    for row in table.left_out.values():
        by_day[row["date"] or day] += []
    for row in table.rows.values():
        by_day[row["date"] or day].append(booking_text(row))
    files = {f"{each}/{UPLOAD}": as_csv(by_day[each], _NEEDED) for each in sorted(by_day)}
    edit = office.journal.edit(day, f"Uploaded {shown}, with {counted(len(files), 'day')}", files)
    remarks = [note._replace(file=shown) for note in folder.notes if note.file == path]
    with office.trying(edit) as then:
        days = [*_compared(folder, then, sorted(by_day))]
        never = plausibility.of_bookings(then, [r for each in days for r in each.requests])
    return Upload(edit, days, [*remarks, *(Fault(shown, None, each.cause) for each in never)])


def _compared(now: DataFolder, then: DataFolder, days: Sequence[date]) -> Iterator[UploadedDay]:
    for day in days:
        try:
            before = _facts(now, day)
        except InputError:
            before = {}
        yield UploadedDay(day, then.requests(day), differences(before, _facts(then, day), None))


def _facts(folder: DataFolder, day: date) -> Mapping[str, object]:
    names = folder.passenger_names(day)
    return {
        **{r.request_id: replace(r, sequence=0) for r in folder.requests(day)},
        **{
            f"the list of names of {r.request_id}": names.get(r.request_id)
            for r in folder.requests(day)
        },
    }
