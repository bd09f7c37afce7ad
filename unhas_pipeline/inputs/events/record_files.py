"""A data folder's two files of records, each read when first needed."""

import hashlib
from collections.abc import Callable, Iterable
from datetime import date
from functools import cached_property
from pathlib import Path

from unhas_pipeline.domain.network import Network
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.tables.table import ByDay, Rows

_NEWER = ("flight", "delay_reason")


class RecordFile:
    """An optional file with rows for many days."""

    def __init__(self, find: Callable[[], Path], read: Callable[[Path], ByDay]) -> None:
        self._find, self._read = find, read

    @cached_property
    def path(self) -> Path:
        """Where it is, or would be."""
        return self._find()

    @cached_property
    def content(self) -> ByDay | None:
        """The file's rows and faults, or None if there is no file."""
        return self._read(self.path) if self.path.exists() else None

    @property
    def days(self) -> list[date]:
        """The days that have a row, in order."""
        return sorted(self.content.days) if self.content else []

    def on(self, day: date) -> Rows:
        """A day's rows, provided that no fault holds it up."""
        return self.content.on(day) if self.content else {}

    def concerns(self, day: date) -> bool:
        """Whether it has a row for a day, or a fault that holds the day up."""
        try:
            return bool(self.on(day))
        except InputError:
            return True


def basis_of(
    day: date, network: Network, at_desk: Iterable[object], *record_files: RecordFile
) -> str:
    """Changes with a day's rows and timed downtimes. Warehouses hold it, so its spelling stays."""
    said = sorted(
        repr([v for name, v in row.items() if name != "status" and (v or name not in _NEWER)])
        for file in record_files
        for row in file.on(day).values()
    )
    said += sorted(map(repr, at_desk))
    rows = hashlib.sha256("\n".join(said).encode()).hexdigest() if said else ""
    shut = ((s.airport, s.begins, s.ends, sorted(s.types or ())) for s in network.shutdowns)
    parts = (rows, [*((o.aircraft, o.begins, o.ends) for o in network.outages), *shut])
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16] if any(parts) else ""
