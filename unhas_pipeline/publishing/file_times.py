"""Telling whether files may have changed, without opening them."""

from collections.abc import Iterable
from pathlib import Path

from unhas_pipeline.domain.clock import now
from unhas_pipeline.inputs.files import listed
from unhas_pipeline.register.database import FOLDER
from unhas_pipeline.warehouse.store import WarehousePaths

FileTimes = dict[str, tuple[int, ...]]
_SECOND = 10**9
_COARSEST_SECONDS = 2
"""FAT and some network shares date a file no more finely than this."""


def of_inputs(data: Path, paths: WarehousePaths, *, register: bool = True) -> FileTimes:
    """The sizes and times of the files in a data folder and in its folders."""
    ours = (paths.state, paths.published, paths.drafts, *(() if register else [data / FOLDER]))
    entries = [entry for entry in listed(data) if entry not in ours]
    return _times(
        path for entry in entries for path in (listed(entry) if entry.is_dir() else [entry])
    )


def of_warehouse(paths: WarehousePaths) -> FileTimes:
    """Give the times of the store, its log, its published copy and the drafts."""
    return _times(
        [paths.warehouse, *paths.state.glob(f"{paths.store.name}*"), *paths.drafts.glob("*")]
    )


def of_results(paths: WarehousePaths) -> FileTimes:
    """Give the times of the published copy and the drafts alone."""
    return _times([paths.warehouse, *paths.drafts.glob("*")])


def _times(paths: Iterable[Path]) -> FileTimes:
    times: FileTimes = {}
    for path in paths:
        try:
            status = path.stat()
        except OSError:  # gone meanwhile, or a broken link
            continue
        changed = status.st_mtime_ns
        # Under a coarse clock a file that is this fresh can change again and keep its time.
        fresh = (
            changed % _SECOND == 0 and abs(now().timestamp() - status.st_mtime) < _COARSEST_SECONDS
        )
        times[str(path)] = (status.st_size, changed, status.st_ctime_ns, fresh)
    return times
