"""Looking for every fault in a data folder at once."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.chain import days_between, last_requested_day
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import TABLES, DataFolder
from unhas_pipeline.inputs.text import folded

Result = TypeVar("Result")


class Findings(NamedTuple):
    """What validation found."""

    faults: list[Fault]
    notes: list[Fault]
    requests: list[Request]
    """Of every day that could be read."""


def validate(path: Path) -> Findings:
    """Read everything. A file that cannot be read at all hides the faults of those needing it."""
    faults: list[Fault] = []

    def attempt(read: Callable[[], Result]) -> Result | None:
        try:
            return read()
        except InputError as error:
            faults.extend(error.faults)
            return None

    folder = attempt(lambda: DataFolder(path)) or DataFolder(path, use_settings=False)
    for part in ("airports", "leases", "outages", "closures", "closed_legs", "actual_hours"):
        attempt(partial(getattr, folder, part))
    if bookings := attempt(lambda: folder.bookings):
        faults += bookings.table.faults
    requests: list[Request] = []
    if days := attempt(lambda: folder.request_days):
        first, last = folder.settings.first_day or days[0], last_requested_day(folder) or days[0]
        for day in sorted({*days, *days_between(first, last)}):
            requests += attempt(partial(folder.requests, day)) or ()
    for day in folder.override_files:
        attempt(partial(folder.overrides, day, [r for r in requests if r.requested_day <= day]))
    return Findings(InputError(faults).faults, [*folder.notes, *_misnamed(path)], requests)


def _misnamed(folder: Path) -> list[Fault]:
    """Files that are not read, but whose names are near those that are."""
    stems = {folded(stem): stem for stem in (*TABLES, "requests", "overrides", "settings")}
    return [
        Fault(path, None, f"is not read; did you mean to name it {stems[near[0]]}?")
        for path in files.listed(folder)
        if folded(path.stem) not in stems
        and (near := get_close_matches(folded(path.stem), list(stems), 1, 0.7))
    ]
