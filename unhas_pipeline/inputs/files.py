"""Finding the input files in a folder, whatever their letter case and ending."""

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

from unhas_pipeline.inputs.faults import Fault, refuse
from unhas_pipeline.inputs.tables import moments
from unhas_pipeline.inputs.tables.cells import Habits
from unhas_pipeline.inputs.text import folded

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_DATE_IN_NAME = re.compile(
    r"\d{4}[-. ]\d\d?[-. ]\d\d?|\d\d?[-. ]\d\d?[-. ]\d{4}|\d\d?[- ]?[a-z]{3,9}[- ]?\d{4}|\d{8}",
    re.IGNORECASE,
)


def listed(folder: Path) -> list[Path]:
    """A folder's entries, without hidden files and the lock files of office programs."""
    entries = sorted(folder.iterdir()) if folder.is_dir() else []
    return [entry for entry in entries if not entry.name.startswith((".", "~$"))]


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
    """A folder's files by the date in their names. Others are noted."""
    days = defaultdict(list)
    for path in filter(Path.is_file, listed(folder)):
        spelling = _DATE_IN_NAME.search(path.stem.replace("_", "-"))
        try:
            if not spelling or path.suffix.lower() not in endings:
                raise ValueError(f"is not like 2015-04-13{endings[0]}")
            days[moments.whole_day(spelling[0], Habits(day_first=day_first))].append(path)
        except ValueError as error:
            notes.append(Fault(path, None, f"is not read, because its name {error}"))
    return dict(days)
