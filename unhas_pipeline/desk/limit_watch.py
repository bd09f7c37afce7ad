"""The limits that the coming days will reach, worked out aside so that no page waits for long."""

import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait

from unhas_pipeline.desk.overview import Overview
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.projection import Reached
from unhas_pipeline.publishing.alerts import Outbox
from unhas_pipeline.publishing.limits_ahead import limits_ahead, raise_alerts
from unhas_pipeline.warehouse.store import WarehousePaths

_LONG_SECONDS = 5.0
"""No page waits longer for the answer. The very first one has to compile the search."""
_SHORT_SECONDS = 1.0
"""A page that can do without the latest answer waits for it only if the last took less."""


class LimitWatch:
    """Keeps its answer until the folder, a plan or a draft changes. Safe to share."""

    def __init__(self, overview: Overview, paths: WarehousePaths) -> None:
        self._overview, self._paths = overview, paths
        self._worker, self._lock = ThreadPoolExecutor(1, "limits"), threading.Lock()
        self._asked: tuple[object, object, Future[list[Reached]]] | None = None
        self._answered: tuple[DataFolder, object] | None = None
        self._last: list[Reached] = []
        self._seconds = 0.0

    def ahead(self) -> list[Reached] | None:
        """List the limits that the operation is going to reach. None if that takes too long."""
        answer = self._started()
        return answer.result() if wait([answer], _LONG_SECONDS).done else None

    def latest(self) -> list[Reached]:
        """List those limits without a long wait. A large operation may get the previous answer."""
        wait([self._started()], 3 * _SHORT_SECONDS if self._seconds < _SHORT_SECONDS else 0)
        return self._last

    def alert(self) -> None:
        """Post any that is new, once it is known."""

        def post() -> None:
            if (
                self._asked
                and self._asked[2] is answer
                and raise_alerts(self._paths, answer.result())
            ):
                Outbox(self._paths).deliver(self._overview.folder().settings)

        answer = self._started()
        self._worker.submit(post)

    def _started(self) -> Future[list[Reached]]:
        with self._lock:
            folder, published = self._overview.folder(), self._overview.statuses()
            if not self._asked or self._asked[0] is not folder or self._asked[1] is not published:
                self._asked = folder, published, self._worker.submit(self._work)
            return self._asked[2]

    def _work(self) -> list[Reached]:
        """Questions that have queued up all get the answer for the latest state."""
        began, state = time.monotonic(), (self._overview.folder(), self._overview.statuses())
        if not self._answered or any(
            a is not b for a, b in zip(state, self._answered, strict=True)
        ):
            self._last, self._answered = limits_ahead(state[0], self._paths), state
            self._seconds = time.monotonic() - began
        return self._last
