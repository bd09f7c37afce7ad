"""Loading the definitions again when the folder has outgrown them.

Dagster fixes the days that it offers, and the schedule's hour, when it loads the definitions. The
sensor notices when the folder asks for others, and leaves a note. `unhas ui` acts on that note.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, time
from pathlib import Path
from typing import NamedTuple, Self

import dagster as dg

from unhas_pipeline.inputs.chain import last_requested_day
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.calendar import first_day
from unhas_pipeline.warehouse.reading import Published
from unhas_pipeline.warehouse.store import WarehousePaths

from .history import under_way

_LOOK_SECONDS = 1


class Timeframe(NamedTuple):
    """The times and days that the Dagster definitions take from the data folder."""

    first_day: date | None
    last_booked: date | None
    last_day: date | None
    timezone: str
    plan_at: time

    @classmethod
    def of(cls, folder: DataFolder, published: Published) -> Self:
        """A fault in the bookings fails a run, so it is passed over here."""
        settings = folder.settings
        try:
            first, booked = first_day(folder, published), last_requested_day(folder)
        except InputError:
            first, booked = settings.first_day or min(published, default=None), None
        return cls(first, booked, settings.last_day, settings.timezone, settings.plan_at)


def reload_note(paths: WarehousePaths) -> Path:
    """The file that is there while the definitions are to be loaded again."""
    return paths.state / "reload"


def ask_for_reload(
    paths: WarehousePaths, loaded: Timeframe, folder: DataFolder, published: Published
) -> None:
    """Leave the note if the folder's timeframe is not the one that is loaded."""
    if folder.timezone and Timeframe.of(folder, published) != loaded:
        paths.state.mkdir(0o700, parents=True, exist_ok=True)
        reload_note(paths).touch()


@contextmanager
def reloading(
    instance: dg.DagsterInstance, paths: WarehousePaths, reload: Callable[[], None]
) -> Iterator[None]:
    """Act on the note between runs, as Dagster cannot stop a run from before a reload."""
    ended, note = threading.Event(), reload_note(paths)

    def watch() -> None:
        while not ended.wait(_LOOK_SECONDS):
            try:
                if note.exists() and not under_way(instance, paths):
                    note.unlink()
                    reload()
            except Exception:  # the watchdog looks after a code server that does not answer
                logging.getLogger(__name__).exception("The definitions were not loaded again.")

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
