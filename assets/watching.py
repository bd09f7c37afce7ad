"""A tick of the sensor that looks after the warehouse between runs."""

import json
import math
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import dagster as dg

from unhas_pipeline import __version__
from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import approval, file_times
from unhas_pipeline.publishing.alerts import Alert, Outbox
from unhas_pipeline.publishing.follow_up import FollowUp, follow_up
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse.store import BusyError, WarehousePaths, open_store

from . import metadata
from .daily import ACTUAL_KEY
from .history import fail_abandoned_runs, under_way
from .night_runs import Night, retries
from .outdated import Shown, show_found_days, show_outdated
from .reloading import Timeframe, ask_for_reload

_IDLE = "Nothing has changed, and no late file has come in."
_NOT_BEGUN = "Nothing has been planned yet."


class _Cursor(NamedTuple):
    """What one tick leaves for the next."""

    seen: str = ""
    """A digest of the files' sizes and times, and of the latest run, when last looked into."""
    look_at: float = 0
    """The time from which to look again even if those stay the same."""
    tidy: bool = False
    """Whether all that is stored was published and shown in the UI."""
    finding: str = _IDLE
    shown: Shown = None


@dataclass(frozen=True)
class Watch:
    """Reads the folder only after a change."""

    context: dg.SensorEvaluationContext
    data: Path
    paths: WarehousePaths
    night: Night | None
    loaded: Timeframe

    def tick(self) -> list[dg.RunRequest] | dg.SkipReason:
        """Take in records, flag changed days, and ask for the runs that are still lacking."""
        instance, paths = self.context.instance, self.paths
        fail_abandoned_runs(instance, paths)
        cursor = _Cursor(*json.loads(self.context.cursor or "[]"))
        is_busy = bool(under_way(instance, paths))
        runs = [(run.run_id, run.status.value) for run in instance.get_runs(limit=1)]
        times = file_times.of_inputs(self.data, paths), file_times.of_warehouse(paths)
        seen = digest_of((__version__, times, runs, is_busy, self.night, self.loaded))
        if cursor.tidy and cursor.seen == seen and now().timestamp() < cursor.look_at:
            return dg.SkipReason(cursor.finding)
        if not (self.night or paths.warehouse.exists() or paths.store.exists()):
            with suppress(InputError):  # the first run names it
                ask_for_reload(paths, self.loaded, DataFolder(self.data), {})
            self.context.update_cursor(json.dumps(_Cursor(seen, math.inf, True, _NOT_BEGUN)))
            return dg.SkipReason(_NOT_BEGUN)
        requests: list[dg.RunRequest] = []
        cursor = _Cursor(seen, math.inf, True, _IDLE, cursor.shown)
        try:
            folder = DataFolder(self.data)
            found = follow_up(folder, partial(open_store, paths, None))
            folder = found.folder
            ask_for_reload(paths, self.loaded, folder, found.published)
            cursor, faults = self._show(folder, found, cursor, is_busy), found.refusals
            if not is_busy:
                requests, look_at = retries(instance, self.night, folder, found)
                cursor = cursor._replace(look_at=look_at)
        except InputError as error:
            faults = [str(error)]
        except BusyError:
            return dg.SkipReason("A run is publishing.")
        self._raise_once("faults", faults := [f"The input has a fault: {text}" for text in faults])
        cursor = cursor._replace(finding=faults[0] if faults else _IDLE)
        self.context.update_cursor(json.dumps(cursor))
        return requests or dg.SkipReason(cursor.finding)

    def _show(self, folder: DataFolder, found: FollowUp, cursor: _Cursor, is_busy: bool) -> _Cursor:
        """Tell the UI and the webhook, once, of what this tick has found or a command did."""
        instance, published, outbox = self.context.instance, found.published, Outbox(self.paths)
        self._raise_once("obstacles", found.obstacles)
        advice = {text: Alert("inputs_changed", None, text) for text in found.changed_defaults}
        for alert in (*found.alerts, *outbox.raise_once("defaults", advice)):
            self.context.log.warning(alert.text)
        for actual in found.intake.days:
            details, day = metadata.of_actual(actual), str(actual.problem.day)
            instance.report_runless_asset_event(
                dg.AssetMaterialization(ACTUAL_KEY, "New records.", details, day)
            )
        approval.announce(folder, self.paths, found.drafts)
        pipeline = Pipeline(lambda: folder, self.paths)
        all_shown = is_busy or show_found_days(instance, pipeline, published)
        shown = show_outdated(instance, published, cursor.shown)
        return cursor._replace(tidy=all_shown and not found.obstacles, shown=shown)

    def _raise_once(self, topic: str, texts: list[str]) -> None:
        troubles = {text: Alert("run_failed", None, text) for text in texts}
        for alert in Outbox(self.paths).raise_once(topic, troubles):
            self.context.log.error(alert.text)
