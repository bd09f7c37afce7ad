"""What a day's plan tells its reader of the input: all that was passed over, assumed or doubted."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from itertools import filterfalse
from pathlib import Path

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.outcome import Notices
from unhas_pipeline.inputs import plausibility
from unhas_pipeline.inputs.events.record_checks import unused_records
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.unread import unread

_MOST_ALIKE, _MOST_NAMED, _MOST_OF_A_FILE = 3, 8, 10


def of_requests(folder: DataFolder, day: date, first_published: date | None = None) -> Notices:
    """Give the notices on the files that a day's requests come from, and on days that are
    left out.
    """
    folder.requests(day)
    remarks = [*filter(_is_on_requests(folder), folder.notes)]
    return _for_day(folder, day, [*remarks, *plausibility.of_days(folder, first_published)])


def of_network(folder: DataFolder, day: date, requests: Sequence[Request] = ()) -> Notices:
    """Give the notices on all the other files that a day rests on, and on those that are
    not read.
    """
    found = [
        *plausibility.of_airports(folder),
        *plausibility.of_fleet(folder, day),
        *plausibility.of_dates(folder),
    ]
    found += [*plausibility.of_clock(folder, day), *plausibility.of_payloads(folder, requests, day)]
    own = [request for request in requests if request.requested_day == day]
    found += [*plausibility.of_bookings(folder, own), *unused_records(folder)]
    remarks = [*filterfalse(_is_on_requests(folder), folder.notes)]
    return _for_day(folder, day, [*unread(folder), *remarks, *found])


def of_folder(folder: DataFolder, first_published: date | None) -> Notices:
    """Give the notices on the files and days that no plan has taken in."""
    found = [*unread(folder), *plausibility.of_days(folder, first_published)]
    return worded(folder, found)


def _is_on_requests(folder: DataFolder) -> Callable[[Fault], bool]:
    own = {*folder.day_of_file, *([folder.bookings.path] if folder.bookings else ())}
    own |= {note.file for note in folder.booking_notes}
    return lambda note: note.file in own


def _for_day(folder: DataFolder, day: date, remarks: Iterable[Fault]) -> Notices:
    own = (r for r in remarks if (r.day or folder.day_of_file.get(r.file, day)) == day)
    return worded(folder, list(dict.fromkeys(own)))


def worded(folder: DataFolder, remarks: list[Fault]) -> Notices:
    inside = [remark._replace(file=_within(folder.path, remark.file)) for remark in remarks]
    return Notices(
        tuple(_in_brief([remark for remark in inside if not remark.harmless])),
        tuple(_in_brief([remark for remark in inside if remark.harmless])),
    )


def _within(folder: Path, path: Path) -> Path:
    return path.relative_to(folder) if path.is_relative_to(folder) else path


def _in_brief(remarks: list[Fault]) -> Iterator[str]:
    """A sentence for each remark, or one for many that differ only in names and figures."""
    by_file: dict[Path | None, dict[str, list[Fault]]] = {}
    for remark in remarks:
        is_unread = remark.cause.startswith("is not read")
        kind = re.sub(r"'.*'|\".*\"|\S*[\dA-Z]\S*", "", "" if is_unread else remark.cause)
        kinds = by_file.setdefault(None if is_unread else remark.file, {})
        kinds.setdefault(" ".join(kind.split()), []).append(remark)
    for file, kinds in by_file.items():
        lines = [line for alike in kinds.values() for line in _lines(alike, file is None)]
        yield from lines[:_MOST_OF_A_FILE]
        if len(lines) > _MOST_OF_A_FILE:
            yield f"{file}: there is more to say of it; `unhas validate` lists all."


def _lines(alike: list[Fault], are_unread: bool) -> list[str]:
    if len(alike) <= _MOST_ALIKE:
        return [_sentence(str(remark)) for remark in alike]
    if are_unread:
        names = _some([remark.file.as_posix() for remark in alike])
        return [f"These are not read: {names}. `unhas validate` says why."]
    rows = [str(remark.row) for remark in alike[1:] if remark.row]
    others = f"in rows {_some(rows)}" if rows else f"{len(alike) - 1:,} more times"
    return [f"{_sentence(str(alike[0]))} Likewise {others}."]


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
