"""The input files that the desk writes. They are read together with the user's."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path

from unhas_pipeline.inputs import files

FOLDER = "desk"
REQUESTS, UPLOAD, OVERRIDES, PROOF = "requests.csv", "upload.csv", "overrides.toml", "proof.json"
MOVEMENTS, CANCELLATIONS = "movements.csv", "cancellations.csv"
OF_A_DAY = (REQUESTS, UPLOAD, OVERRIDES, PROOF, MOVEMENTS, CANCELLATIONS)
"""These are in a folder for each day. Outages, closures and strip limits are beside those."""


@dataclass(frozen=True)
class DeskFiles:
    """Names are within the desk's folder, such as `2015-04-13/requests.csv`."""

    root: Path
    on_trial: Mapping[str, Path | None] = field(default_factory=dict)
    """What takes a file's place while a change is tried. None takes it away."""

    def find(self, name: str) -> Path | None:
        """A file, if it is there."""
        path = self.on_trial.get(name, self.root / name)
        return path if path and path.is_file() else None

    def of_day(self, day: date, name: str) -> Path | None:
        """One of a day's."""
        return self.find(f"{day}/{name}") if day in self.days else None

    def by_day(self, name: str) -> dict[date, Path]:
        """Each day's file of a name."""
        return {day: path for day in sorted(self.days) if (path := self.of_day(day, name))}

    @cached_property
    def days(self) -> set[date]:
        """Those that have a folder."""
        found = set()
        for name in (*(path.name for path in files.listed(self.root)), *self.on_trial):
            with suppress(ValueError):
                found.add(date.fromisoformat(name.partition("/")[0]))
        return found

    def at_home(self, path: Path) -> Path:
        """Where a file on trial would be."""
        return next((self.root / name for name, at in self.on_trial.items() if at == path), path)
