"""Telling whether files may have changed, without opening them."""

import time
from collections.abc import Iterable
from pathlib import Path

from unhas_pipeline.inputs.files import listed
from unhas_pipeline.warehouse.store import Site

Mark = dict[str, tuple[int, ...]]
_SECOND = 10**9
_COARSEST_CLOCK = 2 * _SECOND
"""FAT and some network shares date a file no more finely than this."""


def inputs_mark(data: Path, site: Site) -> Mark:
    """The sizes and times of the files in a data folder and in its folders."""
    entries = [entry for entry in listed(data) if entry not in (site.state, site.published)]
    return _mark(
        path for entry in entries for path in (listed(entry) if entry.is_dir() else [entry])
    )


def warehouse_mark(site: Site) -> Mark:
    """Those of the store, its log and its published copy."""
    return _mark([site.warehouse, *site.state.glob(f"{site.store.name}*")])


def _mark(paths: Iterable[Path]) -> Mark:
    mark: Mark = {}
    for path in paths:
        try:
            status = path.stat()
        except OSError:  # gone meanwhile, or a broken link
            continue
        changed = status.st_mtime_ns
        # Under a coarse clock a file that is this fresh can change again and keep its time.
        fresh = changed % _SECOND == 0 and abs(time.time_ns() - changed) < _COARSEST_CLOCK
        mark[str(path)] = (status.st_size, changed, status.st_ctime_ns, fresh)
    return mark
