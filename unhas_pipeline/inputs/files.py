"""Finding the input files in a folder, whatever their letter case and ending."""

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.formats.text import folded

EXAMPLE_DAY = "example-"
"""How the name of a new folder's request file starts."""
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_DOCUMENT_ENDINGS = (".md", ".pdf", ".png", ".jpg", ".jpeg", ".html", ".log", ".py", ".sh", ".bat")
_ARCHIVE = re.compile(r"(archived?s?|old|done|backups?)\d*")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
_BEGINNING_CHARACTERS = 100_000
_DATE_IN_NAME = re.compile(
    r"\d{4}[-. ]\d\d?[-. ]\d\d?|\d\d?[-. ]\d\d?[-. ]\d{4}|\d\d?[- ]?[a-z]{3,9}[- ]?\d{4}|\d{8}",
    re.IGNORECASE,
)


def listed(folder: Path) -> list[Path]:
    """A folder's entries, without hidden files and the lock files of office programs."""
    try:
        entries = sorted(folder.iterdir()) if folder.is_dir() else []
    except OSError as error:
        raise refuse(folder, None, f"cannot be read ({error.strerror})") from None
    shown = (entry for entry in entries if not entry.name.startswith((".", "~$")))
    return [entry for entry in shown if entry.name.lower() not in _SYSTEM_FILES]


def is_empty_folder(path: Path) -> bool:
    """Whether it is a folder that can be opened and has nothing in it."""
    try:
        return path.is_dir() and not listed(path)
    except InputError:
        return False


def named(folder: Path, stem: str, endings: tuple[str, ...] = TABLE_ENDINGS) -> Path:
    """The entry with this stem, or the path that it would have if there is none."""
    found = [
        p for p in listed(folder) if folded(p.stem) == folded(stem) and p.suffix.lower() in endings
    ]
    return only_one(found) if found else folder / f"{stem}{endings[0]}"


def only_one(paths: list[Path]) -> Path:
    """The single file that should be among these."""
    if len(paths) > 1:
        raise refuse(
            paths[0], None, f"{paths[1].name} is there too, and only one can count; remove one"
        )
    return paths[0]


def by_day(
    folder: Path, endings: tuple[str, ...], day_first: bool | None, notes: list[Fault]
) -> dict[date, list[Path]]:
    """A folder's files by the date in their names. All else in it is noted."""
    days, others = defaultdict(list), []
    for path in listed(folder):
        try:
            days[_day_of(path, endings, day_first)].append(path)
        except ValueError as error:
            others.append((path, str(error)))
    for path, reason in others:
        if not path.is_dir():
            day = day_in_name(path, day_first)
            notes.append(Fault(path, None, f"is not read, {reason}", day if day in days else None))
        elif not is_empty_folder(path):
            notes.append(passed_over(path, reason))
    return dict(days)


def _day_of(path: Path, endings: tuple[str, ...], day_first: bool | None) -> date:
    if not path.is_file():
        raise ValueError("because it is a folder" if path.is_dir() else "because it is a dead link")
    spelling = _DATE_IN_NAME.search(path.stem.replace("_", "-"))
    if not spelling or path.suffix.lower() not in endings:
        raise ValueError(f"because its name is not like 2015-04-13{endings[0]}")
    try:
        return moments.whole_day(spelling[0], Conventions(day_first=day_first))
    except ValueError as error:
        raise ValueError(f"because its name {error}") from None


def day_in_name(path: Path, day_first: bool | None) -> date | None:
    """The date in a file's name, whatever its ending."""
    try:
        return _day_of(path, (path.suffix.lower(),), day_first)
    except ValueError:
        return None


def passed_over(path: Path, reason: str) -> Fault:
    """A remark on an unread entry, harmless if it is an archive or cannot hold a table."""
    if path.is_dir():
        harmless = bool(_ARCHIVE.fullmatch(folded(path.name)))
    else:
        harmless = path.suffix.lower() in _DOCUMENT_ENDINGS
    return Fault(path, None, f"is not read, {reason}", harmless=harmless)


def beginning(path: Path) -> str:
    """The start of a text file, or nothing if it cannot be read."""
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            return file.read(_BEGINNING_CHARACTERS)
    except OSError:
        return ""
