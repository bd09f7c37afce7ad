"""Keeping the days of a backfill in order, however Dagster splits and queues its runs.

A day needs the day before it published. Dagster cannot be told so, because it takes an edge from
`published_schedule` to the next `carryover` for a cycle. It may therefore start a day too early.
Such a run does not wait, and does not fail: it first does what the backfill asks for each earlier
day. The runs of those days then find their work done, and only report it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import dagster as dg

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.publishing import drafts
from unhas_pipeline.publishing.steps import Pipeline

from .internals import backfill_days

BACKFILL_TAG, PARTITION_TAG = "dagster/backfill", "dagster/partition"
PLAN_KEY, PUBLISHED_KEY = "optimised_plan", "published_schedule"
_FINISHED_TAG = "unhas/finished_until"
_GIVEN_UP = (dg.DagsterRunStatus.FAILURE, dg.DagsterRunStatus.CANCELED)


class Backfill:
    """What a backfill is to do, and how far its runs have come. The pool runs one at a time."""

    def __init__(self, instance: dg.DagsterInstance, run_id: str, tags: Mapping[str, str]) -> None:
        self._instance, self._run_id, name = instance, run_id, tags[BACKFILL_TAG]
        self.planned, self.published = (
            {*map(date.fromisoformat, backfill_days(instance, name, asset))}
            for asset in (PLAN_KEY, PUBLISHED_KEY)
        )
        runs = instance.get_runs(dg.RunsFilter(tags={BACKFILL_TAG: name}))
        self._given_up = {run.tags.get(PARTITION_TAG) for run in runs if run.status in _GIVEN_UP}
        marks = (run.tags[_FINISHED_TAG] for run in runs if _FINISHED_TAG in run.tags)
        self.finished_until = max(map(date.fromisoformat, marks), default=date.min)

    def unfinished_before(self, day: date) -> list[date]:
        """List the backfill's earlier days that are still to do, without those whose run
        has failed.
        """
        days = (each for each in self.planned | self.published if self.finished_until < each < day)
        return sorted(each for each in days if str(each) not in self._given_up)

    def finish(self, day: date) -> None:
        """Tell its other runs that the days up to this one are done."""
        self.finished_until = max(day, self.finished_until)
        self._instance.add_run_tags(self._run_id, {_FINISHED_TAG: str(self.finished_until)})


@dataclass(kw_only=True)
class BackfillSteps(Pipeline):
    """The steps of one run of a backfill, which plans and publishes each of its days once."""

    backfill: Backfill

    def is_finished(self, day: date) -> bool:
        """Whether the backfill has done a day, and its result is still there."""
        if day > self.backfill.finished_until:
            return False
        return day in drafts.days(self.paths) if self.stops_at_draft(day) else self.is_current(day)

    def handover(self, day: date) -> Handover:
        """What the day before hands on, once the backfill's earlier days are done."""
        for earlier in self.backfill.unfinished_before(day):
            if earlier in self.backfill.planned:
                self.run(earlier)
            elif (draft := drafts.load(self.paths, earlier)) and not self.stops_at_draft(earlier):
                self.publish(draft)
        return super().handover(day)

    def plan(self, inputs: DayInputs, handover: Handover) -> Draft:
        """The day's draft, or the plan that the backfill has made of it already."""
        day = inputs.day
        if not self.is_finished(day):
            return super().plan(inputs, handover)
        waiting = self.stops_at_draft(day) and drafts.load(self.paths, day)
        return waiting or Draft(inputs, handover, self.published(day))

    def save(self, draft: Draft) -> Draft:
        """Store a draft that is to wait. One that a later run would publish is published now."""
        if not self.stops_at_draft(draft.day):
            self.publish(draft)
            return draft
        draft = super().save(draft)
        self.backfill.finish(draft.day)
        return draft

    def publish(self, draft: Draft) -> PlannedDay:
        """Publish a draft, unless the backfill has published its day already."""
        if self.is_finished(draft.day):
            return self.published(draft.day)
        planned = super().publish(draft)
        self.backfill.finish(draft.day)
        return planned
