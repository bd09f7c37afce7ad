"""Storing changes to the desk's files, each with who made it and when. A kill loses none.

A change is first written whole as `.pending.json`. Its files then follow, and a rename enters it in
its day's journal. Whoever takes the lock next finishes one that was cut short.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path

from filelock import FileLock

from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.desk_files import FOLDER
from unhas_pipeline.warehouse import documents
from unhas_pipeline.warehouse.files import put


class ConflictError(UnhasError):
    """Somebody else was quicker."""


@dataclass(frozen=True)
class Edit:
    """A change to the desk's files that is not yet stored."""

    day: date
    text: str
    """What it does, in the officer's words."""
    files: Mapping[str, str | None]
    """By name within the desk's folder: the new content, or None to delete it."""
    before: Mapping[str, str | None] = field(default_factory=dict)
    """What each held when the change was worked out."""
    undoes: int = 0


@dataclass(frozen=True)
class Entry:
    """A stored change."""

    number: int
    at: datetime
    by: str
    edit: Edit


class Journal:
    """That of one data folder."""

    def __init__(self, data: Path) -> None:
        self.root = data / FOLDER
        self._pending = self.root / ".pending.json"

    def read(self, name: str) -> str | None:
        """What one of the desk's files holds."""
        path = self.root / name
        return path.read_bytes().decode("utf-8-sig") if path.is_file() else None

    def edit(self, day: date, text: str, files: Mapping[str, str | None]) -> Edit:
        """A change to the files as they are now."""
        return Edit(day, text, files, {name: self.read(name) for name in files})

    def length(self, day: date) -> int:
        """How many changes a day has had."""
        return len(self._paths(day))

    def entries(self, day: date) -> list[Entry]:
        """A day's, oldest first."""
        return [documents.load(Entry, path.read_text("utf-8")) for path in self._paths(day)]

    def last_standing(self, day: date) -> Entry | None:
        """The latest change to the files that is neither undone nor an undoing."""
        entries = self.entries(day)
        undone = {entry.edit.undoes for entry in entries}
        standing = (e for e in reversed(entries) if e.edit.files and not e.edit.undoes)
        return next((entry for entry in standing if entry.number not in undone), None)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Hold off every other writer."""
        try:
            self.root.mkdir(exist_ok=True)
            with FileLock(self.root / ".lock"):
                self._finish()
                yield
        except PermissionError as error:
            raise UnhasError(f"{error.filename} cannot be written. Is it open somewhere?") from None

    def recover(self) -> None:
        """Finish a change that a kill has cut short."""
        if self._pending.exists():
            with self.locked():
                return

    def store(self, edit: Edit, by: str) -> Entry:
        """Only while it is locked."""
        if any(self.read(name) != content for name, content in edit.before.items()):
            raise ConflictError("Another change to the same file came first. Yours was not stored.")
        entry = Entry(self.length(edit.day) + 1, now(), by, edit)
        put(self._pending, documents.dump(entry).encode())
        self._finish()
        return entry

    def _finish(self) -> None:
        if not self._pending.exists():
            return
        entry = documents.load(Entry, self._pending.read_text("utf-8"))
        for name, content in entry.edit.files.items():
            (path := self.root / name).parent.mkdir(exist_ok=True)
            if content is None:
                path.unlink(missing_ok=True)
            else:
                put(path, content.encode())
        (folder := self.root / str(entry.edit.day) / "journal").mkdir(parents=True, exist_ok=True)
        self._pending.replace(folder / f"{entry.number:05d}.json")

    def _paths(self, day: date) -> list[Path]:
        return sorted((self.root / str(day) / "journal").glob("[0-9]*.json"))
