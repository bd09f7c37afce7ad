"""A tick of the sensor that looks after the warehouse between runs."""

import hashlib
import json
import math
import time
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

import dagster as dg

from unhas_pipeline import __version__
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline import publication, upkeep
from unhas_pipeline.pipeline.alerts import Alert, Outbox
from unhas_pipeline.pipeline.calendar import Published
from unhas_pipeline.pipeline.marks import Mark, inputs_mark, warehouse_mark
from unhas_pipeline.pipeline.records import Intake
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.store import BusyError, Site, open_store

from . import metadata
from .daily import ACTUAL_KEY
from .found_days import record_published_days
from .history import fail_abandoned_runs
from .night_runs import Night, is_under_way, retries
from .outdated import show_outdated

_IDLE = "Nothing has changed, and no late file has come in."


class _Cursor(NamedTuple):
    """What one tick leaves for the next."""

    seen: str = ""
    """A digest of the files' sizes and times, and of the latest run, when last looked into."""
    look_at: float = 0
    """The time from which to look again even if those stay the same."""
    tidy: bool = False
    """Whether all that is stored was published and shown in the UI."""
    finding: str = _IDLE


@dataclass(frozen=True)
class Watch:
    """Reads the folder only after a change, and never while it has the store's lock."""

    context: dg.SensorEvaluationContext
    data: Path
    site: Site
    night: Night | None

    def tick(self) -> list[dg.RunRequest] | dg.SkipReason:
        """Take in records, flag changed days, and ask for the runs that the night still lacks."""
        if not (self.night or self.site.warehouse.exists() or self.site.store.exists()):
            return dg.SkipReason("Nothing has been planned yet.")
        cursor = _Cursor(*json.loads(self.context.cursor or "[]"))
        inputs = inputs_mark(self.data, self.site)
        changed = cursor.seen != self._seen(inputs, self._runs()) or time.time() >= cursor.look_at
        requests: list[dg.RunRequest] = []
        try:
            if changed or not cursor.tidy or is_under_way(self.context.instance):
                published, tidy = self._tidy_up()
                if changed:
                    requests, cursor = self._look(inputs, published)
                cursor = cursor._replace(tidy=tidy and (cursor.tidy or not changed))
        except BusyError:
            return dg.SkipReason("A run is at work, or a file is being saved.")
        self.context.update_cursor(json.dumps(cursor))
        return requests or dg.SkipReason(cursor.finding)

    def _runs(self) -> object:
        """What changes when a run starts or ends."""
        instance = self.context.instance
        return [(r.run_id, r.status.value) for r in instance.get_runs(limit=1)], is_under_way(
            instance
        )

    def _seen(self, inputs: Mark, runs: object) -> str:
        state = (inputs, warehouse_mark(self.site), runs, self.night)
        return hashlib.sha256(repr((__version__, state)).encode()).hexdigest()

    def _tidy_up(self) -> tuple[Published, bool]:
        """Finish what runs have left undone. Return the days, and whether nothing is left."""
        with open_store(self.site, on_wait=None) as store:
            fail_abandoned_runs(self.context.instance)
            obstacles = publication.catch_up(store)
            all_shown = record_published_days(self.context.instance, store)
            published = reading.statuses(store.db)
        self._raise_once("obstacles", obstacles)
        return published, all_shown and not obstacles

    def _look(self, inputs: Mark, published: Published) -> tuple[list[dg.RunRequest], _Cursor]:
        """Read the folder, and act on what it says."""
        requests: list[dg.RunRequest] = []
        look_at, survey, folder = math.inf, upkeep.Survey(), None
        runs = self._runs()
        try:
            folder = DataFolder(self.data)
            survey = upkeep.survey(folder, published)
            if self.night and not is_under_way(self.context.instance):
                requests, look_at = retries(self.context.instance, self.night, folder, published)
        except InputError as error:
            survey.faults.extend(error.faults)
        with open_store(self.site, on_wait=None) as store:
            if (inputs_mark(self.data, self.site), reading.statuses(store.db)) != (
                inputs,
                published,
            ):
                raise BusyError
            intake = upkeep.take_in_records(folder, store) if folder else Intake()
            obstacles = upkeep.record(store, survey)
            now = reading.statuses(store.db)
            self._announce_changes(now, survey)
            if intake.days:  # other days may be due now
                self._announce_records(
                    intake, [d for d in now if now[d].stale > published[d].stale]
                )
                requests, look_at = [], 0
            show_outdated(self.context.instance, now)
        causes = [str(InputError(survey.faults))] if survey.faults else intake.refusals
        faults = [f"The input has a fault: {cause}" for cause in causes]
        self._raise_once("faults", faults)
        seen = self._seen(inputs, runs)
        return requests, _Cursor(seen, look_at, not obstacles, faults[0] if faults else _IDLE)

    def _announce_changes(self, published: Published, survey: upkeep.Survey) -> None:
        """Tell once of each flagged plan, whether this tick flagged it or a command did."""
        flagged = {
            f"{day} {status.published_at}": Alert(
                "inputs_changed", str(day), upkeep.change_warning(day, survey.unreadable.get(day))
            )
            for day, status in upkeep.watched(published).items()
            if status.inputs_changed
        }
        for alert in Outbox(self.site).raise_once("changes", flagged):
            self.context.log.warning(alert.text)

    def _announce_records(self, intake: Intake, turned_stale: list[date]) -> None:
        """A stale day may be flown before the next night repairs it, so a person is told."""
        for actual in intake.days:
            details, day = metadata.of_actual(actual), str(actual.problem.day)
            self.context.instance.report_runless_asset_event(
                dg.AssetMaterialization(ACTUAL_KEY, "New records.", details, day)
            )
        if turned_stale:
            first = str(turned_stale[0])
            text = f"New records have made the days from {first} on stale. To repair: unhas plan"
            self.context.log.warning(text)
            Outbox(self.site).add(Alert("inputs_changed", first, text))

    def _raise_once(self, topic: str, texts: list[str]) -> None:
        troubles = {text: Alert("run_failed", None, text) for text in texts}
        for alert in Outbox(self.site).raise_once(topic, troubles):
            self.context.log.error(alert.text)
