"""The register on disk: one SQLite file, in which a change is one transaction.

Each change adds a row for every thing that it touches, so the file grows with the changes alone.
SQLite's rollback journal is used, as its write-ahead log does not work on a network share.
"""

import json
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.register.things import Contents, Edit, Kind, StoredChange, Thing, Value, Version

FOLDER, FILE = "desk", "register.sqlite"
FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"UNHA")
_PATIENCE_SECONDS = 120
_SCHEMA = (
    """CREATE TABLE changes (
        number INTEGER PRIMARY KEY, at TEXT NOT NULL, who TEXT NOT NULL, day TEXT,
        text TEXT NOT NULL, undoes INTEGER REFERENCES changes, form TEXT,
        erases INTEGER NOT NULL DEFAULT 0)""",
    """CREATE TABLE versions (
        change INTEGER NOT NULL REFERENCES changes, kind TEXT NOT NULL, key TEXT NOT NULL,
        value TEXT, UNIQUE (kind, key, change))""",
    "CREATE INDEX versions_by_change ON versions (change)",
    "CREATE INDEX changes_by_day ON changes (day)",
    "CREATE INDEX changes_by_form ON changes (form) WHERE form IS NOT NULL",
    "CREATE INDEX undoings ON changes (undoes) WHERE undoes IS NOT NULL",
    """CREATE VIEW history AS
        SELECT change, at, who, text, kind, key, (
            SELECT value FROM versions AS earlier
            WHERE (earlier.kind, earlier.key) = (versions.kind, versions.key)
                AND earlier.change < versions.change
            ORDER BY earlier.change DESC LIMIT 1
        ) AS before, value AS after
        FROM versions JOIN changes ON number = change""",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)
_CHANGES = """SELECT number, at, who, day, text, undoes,
    (SELECT number FROM changes AS later WHERE later.undoes = changes.number),
    EXISTS (SELECT 1 FROM versions WHERE change = number)
    FROM changes"""


class Reading:
    """The register within one transaction."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def contents(self, known: Contents | None = None) -> Contents:
        """Every thing. Given an earlier result, only the changes since are read."""
        last = self._rows("SELECT number, at FROM changes ORDER BY number DESC LIMIT 1")
        if known and [known.last] == (last or [(0, "")]):
            return known
        if known is None or not self._follows(known):
            known = Contents()
        query = "SELECT kind, key, value FROM versions WHERE change > ? ORDER BY change"
        texts = {
            Thing(Kind(kind), key): text for kind, key, text in self._rows(query, known.last[0])
        }
        values = {thing: _loaded(text) for thing, text in texts.items()}
        return replace(known.after(values), last=last[0] if last else (0, ""))

    def shelf(self, kind: Kind) -> dict[str, Value]:
        """The things of one kind alone, in the order in which they were made."""
        query = "SELECT key, value FROM versions WHERE kind = ? ORDER BY change, rowid"
        texts = dict(self._rows(query, kind))
        return {key: json.loads(text) for key, text in texts.items() if text is not None}

    def changes_to_kinds(self, kinds: tuple[Kind, Kind], most: int) -> list[StoredChange]:
        """The latest changes to things of either kind, newest first."""
        own = "SELECT change FROM versions WHERE kind IN (?, ?)"
        return self._changes(f"number IN ({own})", *kinds, most=most)

    def change(self, number: int) -> StoredChange | None:
        """The change with a number."""
        return next(iter(self._changes("number = ?", number)), None)

    def change_by(self, form: str) -> StoredChange | None:
        """The change that a form has made, unless it was undone since."""
        return next((c for c in self._changes("form = ?", form) if not c.undone_by), None)

    def changes_of(self, day: date, most: int = -1) -> list[StoredChange]:
        """A day's latest changes, newest first."""
        uploads = "SELECT change FROM versions WHERE kind = 'upload' AND key = ?1"
        return self._changes(f"day = ?1 OR number IN ({uploads})", str(day), most=most)

    def last_change_to(self, *things: Thing) -> StoredChange | None:
        """The latest change to any of these."""
        query = "SELECT max(change) FROM versions WHERE kind = ? AND key = ?"
        return self.change(
            max((self._rows(query, *thing)[0][0] or 0 for thing in things), default=0)
        )

    def versions_of(self, *things: Thing) -> list[Version]:
        """The history of these things, oldest first."""
        found = (v for thing in things for v in self._versions("kind = ? AND key = ?", *thing))
        return sorted(found, key=lambda version: version.change.number)

    def versions_by(self, number: int) -> list[Version]:
        """What a change did."""
        return self._versions("change = ?", number)

    def _follows(self, known: Contents) -> bool:
        """Whether the file continues known contents. It does not after an erasure or a restore."""
        is_same = self._rows("SELECT 1 FROM changes WHERE (number, at) = (?, ?)", *known.last)
        query = "SELECT 1 FROM changes WHERE number > ? AND erases"
        return bool(is_same) and not self._rows(query, known.last[0])

    def _changes(self, condition: str, *values: object, most: int = -1) -> list[StoredChange]:
        rows = self._rows(
            f"{_CHANGES} WHERE {condition} ORDER BY number DESC LIMIT {most}", *values
        )
        return [
            StoredChange(
                number, datetime.fromisoformat(at), by, day and date.fromisoformat(day), *rest
            )
            for number, at, by, day, *rest in rows
        ]

    def _versions(self, condition: str, *values: object) -> list[Version]:
        query = f"SELECT change, kind, key, before, after FROM history WHERE {condition}"
        return [
            Version(change, Thing(Kind(kind), key), _loaded(before), _loaded(after))
            for number, kind, key, before, after in self._rows(query, *values)
            if (change := self.change(number))
        ]

    def _rows(self, query: str, *values: object) -> list[Any]:
        return self._db.execute(query, values).fetchall()


class Writing(Reading):
    """The register while every other writer waits."""

    def store(
        self, edit: Edit, by: str, form: str = "", at: datetime | None = None
    ) -> StoredChange:
        """Add a change. `form` names the form that made it, so that it is not stored again."""
        line = ((at or now()).isoformat(), by, edit.day and str(edit.day), edit.text, edit.undoes)
        query = "INSERT INTO changes (at, who, day, text, undoes, form) VALUES (?, ?, ?, ?, ?, ?)"
        number = self._db.execute(query, (*line, form or None)).lastrowid or 0
        rows = ((number, *thing, _dumped(value)) for thing, value in edit.values.items())
        self._db.executemany("INSERT INTO versions VALUES (?, ?, ?, ?)", rows)
        return self._changes("number = ?", number)[0]

    def erase(self, rewrite: Callable[[Thing, Value], Value], text: str, by: str) -> None:
        """Rewrite every version of every thing, those in the history too."""
        query = "SELECT rowid, kind, key, value FROM versions WHERE value IS NOT NULL"
        for row, kind, key, old in self._rows(query):
            if (new := _dumped(rewrite(Thing(Kind(kind), key), json.loads(old)))) != old:
                self._db.execute("UPDATE versions SET value = ? WHERE rowid = ?", (new, row))
        number = self.store(Edit(None, text), by).number
        self._db.execute("UPDATE changes SET erases = 1 WHERE number = ?", (number,))


class Register:
    """The register of one data folder. Its file is made with the first change."""

    def __init__(self, data: Path) -> None:
        self.path = data / FOLDER / FILE

    def contents(self, known: Contents | None = None) -> Contents:
        """Every thing as it stands now. Given an earlier result, only changes are read."""
        if not self.path.exists():
            return known if known and not known.last[0] else Contents()
        with self.reading() as register:
            return register.contents(known)

    @contextmanager
    def reading(self) -> Iterator[Reading]:
        """Read it without changing any file."""
        if self.path.exists():
            with self._transaction("BEGIN") as db:
                if self._has_tables(db):
                    yield Reading(db)
                    return
        with closing(sqlite3.connect(":memory:")) as empty:
            _create(empty)
            yield Reading(empty)

    @contextmanager
    def writing(self) -> Iterator[Writing]:
        """What is stored within the block is stored whole, or after an error not at all."""
        self.path.parent.mkdir(0o700, exist_ok=True)
        if not self.path.exists():
            self.path.touch(0o600)
        with self._transaction("BEGIN IMMEDIATE") as db:
            if not self._has_tables(db):
                _create(db)
            yield Writing(db)

    @contextmanager
    def held(self) -> Iterator[None]:
        """Let no change be stored while the block runs."""
        if os.access(self.path, os.W_OK):
            with self._transaction("BEGIN IMMEDIATE"):
                yield
        else:
            yield

    def copy_to(self, target: Path) -> None:
        """Write a whole copy, even while changes are being stored."""
        with closing(self._connect()) as db, closing(sqlite3.connect(target)) as copy:
            db.backup(copy)

    def compact(self) -> None:
        """Write the file anew, so that nothing is left of what was erased."""
        with closing(self._connect()) as db:
            db.execute("VACUUM")

    def _connect(self) -> sqlite3.Connection:
        db = sqlite3.connect(self.path, _PATIENCE_SECONDS, isolation_level=None)
        db.execute("PRAGMA secure_delete = ON")
        return db

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        try:
            with closing(self._connect()) as db:
                db.execute(begin)
                yield db
                db.commit()
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode not in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                raise
            raise self._damaged() from None

    def _has_tables(self, db: sqlite3.Connection) -> bool:
        """Whether the file has its tables. It has none if a kill came before the first change."""
        [(version,)], [(application,)] = (
            db.execute(f"PRAGMA {name}").fetchall() for name in ("user_version", "application_id")
        )
        if application != _APPLICATION_ID and db.execute("SELECT 1 FROM sqlite_master").fetchall():
            raise self._damaged()
        if version > FORMAT_VERSION:
            raise UnhasError(
                f"{self.path} has format version {version}, but this release knows only up to "
                f"version {FORMAT_VERSION}. Upgrade unhas-pipeline; the file is untouched."
            )
        return bool(version)

    def _damaged(self) -> UnhasError:
        return UnhasError(
            f"{self.path} is damaged, or is not the desk's register. Restore it from a backup; "
            "it is untouched."
        )


def _create(db: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        db.execute(statement)


def _dumped(value: Value | None) -> str | None:
    return None if value is None else json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _loaded(text: str | None) -> Value | None:
    return None if text is None else json.loads(text)
