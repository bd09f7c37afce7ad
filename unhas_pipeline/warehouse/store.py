"""The private store, which one process at a time may write, and the publishing of its copy."""

import errno
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.warehouse.database import attach, attached, detach, snapshot, stamp_of
from unhas_pipeline.warehouse.files import close_to_others, copy_durably, put
from unhas_pipeline.warehouse.schema import Connection, create_schema, is_outdated, upgrade

DEFAULT_NAME = "warehouse.duckdb"
_PREFIX = "folders.txt"
_QUIET_WAIT_SECONDS = 3


@dataclass(frozen=True)
class WarehousePaths:
    """Where a warehouse is, and the folders that lie beside it."""

    warehouse: Path

    @property
    def state(self) -> Path:
        """The folder of the private store and the other files that users do not open."""
        return self.warehouse.with_name(f"{self.warehouse.name}.state")

    @property
    def published(self) -> Path:
        """The folder of the days' files."""
        return self.warehouse.with_name(f"{self._prefix()}published")

    @property
    def drafts(self) -> Path:
        """The folder of the drafts' files."""
        return self.warehouse.with_name(f"{self._prefix()}drafts")

    @property
    def studies(self) -> Path:
        """The folder of the fleet studies that are launched from the UI."""
        return self.warehouse.with_name("studies")

    @property
    def store(self) -> Path:
        """The file that runs write to."""
        return self.state / "store.duckdb"

    def claim_folders(self) -> bool:
        """Settle for good whose `published/` is, and say if that has just made it another's."""
        if self.claimed() is not None:
            return False
        self.claim(prefix := self._prefix())
        return bool(prefix)

    def claim(self, prefix: str) -> None:
        """Record how the names of its folders begin."""
        put(self.state / _PREFIX, prefix.encode())

    def claimed(self) -> str | None:
        """How the names of its folders begin, if that is settled."""
        try:
            return (self.state / _PREFIX).read_text(encoding="utf-8")
        except (FileNotFoundError, NotADirectoryError):
            return None

    def neighbours(self) -> list["WarehousePaths"]:
        """The other warehouses in its folder."""
        states = self.warehouse.parent.glob("*.state")
        named = {*(s.with_suffix("") for s in states), self.warehouse.with_name(DEFAULT_NAME)}
        others = map(WarehousePaths, named - {self.warehouse})
        return [other for other in others if other.store.exists() or other.warehouse.is_file()]

    def _prefix(self) -> str:
        """The first warehouse in a folder has `published/`, and any other `NAME.published/`."""
        if (claimed := self.claimed()) is not None:
            return claimed
        is_first = all(other.claimed() for other in self.neighbours())
        return "" if is_first else f"{self.warehouse.name}."


class BlockedError(UnhasError):
    """What is stored could not be published, as when Windows protects a file that is open."""


@contextmanager
def replacing(target: Path) -> Iterator[None]:
    """Raise `BlockedError` if the system will not have something replaced."""
    try:
        yield
    except OSError as error:
        if not (isinstance(error, PermissionError) or error.errno == errno.EBUSY):
            raise
        raise BlockedError(
            f"The plans are safely stored, but {target} could not be replaced ({error.strerror}) "
            "and is out of date. Close the programs that have it open and run `unhas plan`."
        ) from None


class Store:
    """The open store. Its holder has the lock."""

    def __init__(self, paths: WarehousePaths, db: Connection) -> None:
        self.paths, self.db = paths, db
        self._receipt = paths.state / "published-copy.txt"

    @contextmanager
    def transaction(self, *, to_publish: bool = True) -> Iterator[Connection]:
        """Make changes all or not at all."""
        self.db.begin()
        try:
            yield self.db
            if to_publish:
                self.db.execute("UPDATE warehouse_format SET revision = revision + 1")
            self.db.commit()
        except BaseException:
            with suppress(duckdb.Error):
                self.db.rollback()
            raise

    def note_missing_folders(self) -> None:
        """Have the files written again of each day that has no folder."""
        for (day,) in self.db.execute("SELECT day FROM days").fetchall():
            if not (self.paths.published / str(day)).exists():
                self.db.execute("INSERT INTO unwritten_days VALUES (?)", [day])

    def publish_copy(self) -> None:
        """Replace the published copy, in one step, if it is not the store's latest revision."""
        target, staged = self.paths.warehouse, self.paths.state / "copy.tmp"
        if self.is_published() or not self.db.execute("FROM days LIMIT 1").fetchall():
            return
        try:
            self.copy_to(staged)
            with replacing(target):
                _replace_copy(staged, target)
        finally:
            staged.unlink(missing_ok=True)
        self._receipt.write_text(self._copy_stamp())

    def copy_to(self, target: Path) -> None:
        """Write all that is stored to a file."""
        detach(self.db)  # Windows would not let it be copied otherwise
        try:
            if _log_of(self.paths.store).exists():
                raise UnhasError(f"{self.paths.store} could not be written out; is the disk full?")
            copy_durably(self.paths.store, target)
        finally:
            attach(self.db, self.paths.store)

    def check_copy(self) -> None:
        """Refuse to go on if publishing would overwrite something that the store lacks."""
        target = self.paths.warehouse
        if not target.exists() or self.is_published():
            return
        with snapshot(target) as db:
            theirs, ours = stamp_of(db, target), stamp_of(self.db, target)
        if theirs.warehouse_id != ours.warehouse_id or theirs.revision > ours.revision:
            raise UnhasError(
                f"{target} does not come from the store in {self.paths.state}. To go on from this "
                f"file, remove {self.paths.store}; to go on from the store, move the file away."
            )

    def _copy_stamp(self) -> str:
        status = self.paths.warehouse.stat()
        return f"{stamp_of(self.db, self.paths.warehouse)} {status.st_size} {status.st_mtime_ns}"

    def is_published(self) -> bool:
        """Whether the published copy is the store's latest revision."""
        there = self.paths.warehouse.exists() and self._receipt.exists()
        return there and self._receipt.read_text() == self._copy_stamp()


class BusyError(Exception):
    """Another process has the store."""


@contextmanager
def open_store(paths: WarehousePaths, on_wait: Callable[[], None] | None) -> Iterator[Store]:
    """Take the lock and open the store. Without `on_wait`, raise `BusyError` rather than wait."""
    if paths.warehouse.is_dir():
        raise UnhasError(f"{paths.warehouse} is a folder; name a file such as warehouse.duckdb")
    paths.state.mkdir(parents=True, exist_ok=True)
    close_to_others(paths.state)
    lock = FileLock(paths.state / "lock")
    try:
        lock.acquire(timeout=_QUIET_WAIT_SECONDS if on_wait else 0)
    except Timeout:
        if on_wait is None:
            raise BusyError from None
        on_wait()
        lock.acquire()
    try:
        moved = paths.claim_folders()
        restored = not paths.store.exists() and _make_store(paths)
        with attached(paths.store) as db:
            store = Store(paths, db)
            version = stamp_of(db, paths.warehouse).version
            store.check_copy()
            if is_outdated(db):
                _upgrade(store, version)
            if restored or moved:
                store.note_missing_folders()
            yield store
    finally:
        lock.release()


def _upgrade(store: Store, version: int) -> None:
    from unhas_pipeline.warehouse.migration import migrate_files  # which needs this module

    with store.transaction() as db:
        upgrade(db)
        migrate_files(store, version)


def _replace_copy(staged: Path, target: Path) -> None:
    # An analyst's leftover log would be replayed into the new file.
    _log_of(target).unlink(missing_ok=True)
    if os.name == "nt" and target.exists():
        target.chmod(0o644)
    try:
        staged.replace(target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        beside = target.with_name(f".{target.name}.tmp")  # the private folder is a mount
        copy_durably(staged, beside)
        beside.replace(target)
    target.chmod(0o444)


def _make_store(paths: WarehousePaths) -> bool:
    """Make the store from the published copy, or empty if there is none, and say which."""
    staged = paths.state / "new.tmp"
    for leftover in (staged, _log_of(staged), _log_of(paths.store)):
        leftover.unlink(missing_ok=True)
    if restoring := paths.warehouse.exists():
        with snapshot(paths.warehouse):
            copy_durably(paths.warehouse, staged)
    else:
        with attached(staged) as db:
            create_schema(db)
            db.execute("CHECKPOINT")
    staged.replace(paths.store)
    return restoring


def _log_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")
