"""The private store, which one process at a time may write, and the publishing of its copy."""

import errno
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.warehouse.database import connect, snapshot, stamp_of
from unhas_pipeline.warehouse.schema import Connection, create_schema, is_outdated, upgrade

_QUIET_WAIT_SECONDS = 3


@dataclass(frozen=True)
class Site:
    """A warehouse and all that lies beside it."""

    warehouse: Path

    @property
    def state(self) -> Path:
        """The private folder."""
        return self.warehouse.with_name(f"{self.warehouse.name}.state")

    @property
    def published(self) -> Path:
        """The folder of the days' files."""
        return self.warehouse.with_name("published")

    @property
    def studies(self) -> Path:
        """The folder of the fleet studies that are launched from the UI."""
        return self.warehouse.with_name("studies")

    @property
    def store(self) -> Path:
        """The file that runs write to."""
        return self.state / "store.duckdb"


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

    def __init__(self, site: Site, db: Connection, restored: bool) -> None:
        self.site, self.db = site, db
        self.restored = restored
        """Whether the store was missing and has just been made from the published copy."""
        self._receipt = site.state / "published-copy.txt"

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

    def publish_copy(self) -> None:
        """Replace the published copy, in one step, if it is not the store's latest revision."""
        target, staged = self.site.warehouse, self.site.state / "copy.tmp"
        if self._copy_is_current() or not self.db.execute("FROM days LIMIT 1").fetchall():
            return
        self.db.close()  # folds the log into the file, and frees it for copying on Windows
        try:
            if _log_of(self.site.store).exists():
                raise UnhasError(f"{self.site.store} could not be written out; is the disk full?")
            copy_durably(self.site.store, staged)
            with replacing(target):
                _replace_copy(staged, target)
        finally:
            staged.unlink(missing_ok=True)
            self.db = connect(self.site.store)
        self._receipt.write_text(self._copy_mark())

    def check_copy(self) -> None:
        """Refuse to go on if publishing would overwrite something that the store lacks."""
        target = self.site.warehouse
        if not target.exists() or self._copy_is_current():
            return
        with snapshot(target) as db:
            theirs, ours = stamp_of(db, target), stamp_of(self.db, target)
        if theirs.warehouse_id != ours.warehouse_id or theirs.revision > ours.revision:
            raise UnhasError(
                f"{target} does not come from the store in {self.site.state}. To go on from this "
                f"file, remove {self.site.store}; to go on from the store, move the file away."
            )

    def _copy_mark(self) -> str:
        status = self.site.warehouse.stat()
        return f"{stamp_of(self.db, self.site.warehouse)} {status.st_size} {status.st_mtime_ns}"

    def _copy_is_current(self) -> bool:
        there = self.site.warehouse.exists() and self._receipt.exists()
        return there and self._receipt.read_text() == self._copy_mark()


class BusyError(Exception):
    """Another process has the store."""


@contextmanager
def open_store(site: Site, on_wait: Callable[[], None] | None) -> Iterator[Store]:
    """Take the lock and open the store. Without `on_wait`, raise `BusyError` rather than wait."""
    if site.warehouse.is_dir():
        raise UnhasError(f"{site.warehouse} is a folder; name a file such as warehouse.duckdb")
    site.state.mkdir(parents=True, exist_ok=True)
    lock = FileLock(site.state / "lock")
    try:
        lock.acquire(timeout=_QUIET_WAIT_SECONDS if on_wait else 0)
    except Timeout:
        if on_wait is None:
            raise BusyError from None
        on_wait()
        lock.acquire()
    try:
        restored = not site.store.exists() and _make_store(site)
        store = Store(site, connect(site.store), restored)
        try:
            stamp_of(store.db, site.warehouse)
            store.check_copy()
            if is_outdated(store.db):
                with store.transaction() as db:
                    upgrade(db)
            yield store
        finally:
            store.db.close()
    finally:
        lock.release()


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


def _make_store(site: Site) -> bool:
    """Make the store from the published copy, or empty if there is none, and say which."""
    staged = site.state / "new.tmp"
    for leftover in (staged, _log_of(staged), _log_of(site.store)):
        leftover.unlink(missing_ok=True)
    if restoring := site.warehouse.exists():
        with snapshot(site.warehouse):
            copy_durably(site.warehouse, staged)
    else:
        with connect(staged) as db:
            create_schema(db)
            db.execute("CHECKPOINT")
    staged.replace(site.store)
    return restoring


def _log_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


def copy_durably(source: Path, target: Path) -> None:
    """Copy a file and wait until it is on the disk."""
    shutil.copyfile(source, target)
    flush(target)


def flush(path: Path) -> None:
    """Wait until a file is on the disk, so that a power cut cannot empty it after a rename."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())
