"""The resources: the pipeline with a run's config, and the passing of values between assets."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

import dagster as dg
from pydantic import Field

from unhas_pipeline.domain.clock import minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Occasion, PlanOrder
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.inputs.day import weigh
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import drafts
from unhas_pipeline.publishing.locations import close_names
from unhas_pipeline.publishing.publication import OvertakenError
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.reports.commands import with_command
from unhas_pipeline.warehouse.store import WarehousePaths

from .backfills import BACKFILL_TAG, Backfill, BackfillSteps
from .history import mark_alive
from .logins import approver

DUE_TAG, OVERDUE_TAG = "unhas/only_due", "unhas/overdue"
NIGHT_OF_TAG = "unhas/night_of"
"""The day that is searched at `night_effort`."""
_OCCASIONS = {DUE_TAG: Occasion.DUE, OVERDUE_TAG: Occasion.OVERDUE}


class Refusal(dg.Failure):
    """A fault in the input or the plan, which the same files would meet again."""


@contextmanager
def plainly() -> Iterator[None]:
    """Fail a step with the one sentence that tells what to put right."""
    try:
        yield
    except UnhasError as error:
        raise (dg.Failure if isinstance(error, OvertakenError) else Refusal)(
            with_command(error)
        ) from None


@dataclass(frozen=True)
class Operation:
    """What all runs share. A command adds the folder that it has read, and its progress bar."""

    data: Path
    paths: WarehousePaths
    folder: DataFolder | None = None
    progress: Progress = silent


class SearchConfig(dg.Config):
    """Run config for the search. Each field replaces the setting of its name for one run."""

    rules: str | None = None
    mgh: str | None = None
    solver: str | None = None
    seed: int | None = None
    effort: float | None = None


class PlanConfig(SearchConfig):
    """Run config for planning a day. Each field replaces the setting of its name for one run."""

    select: str | None = None
    delay_price: float | None = None
    horizon_days: int | None = None
    method: str | None = None
    time_limit: float | None = None
    bound_seconds: float | None = None


class PipelineResource(dg.ConfigurableResource, PlanConfig):
    """The data folder and the warehouse, and what this run is to do with them."""

    operation: dg.ResourceDependency[Operation]
    keep: bool | None = Field(
        default=None,
        description="Change the day's plan as little as possible. Unset: if it is stale.",
    )
    from_time: str = Field(
        default="",
        alias="from",
        description='Plan the rest of a published day from this time: "11:00".',
    )
    cheapest: bool = Field(
        default=False, description="With keep or from: take the cheapest way, not the least change."
    )
    draft: bool = Field(default=False, description="Stop at the draft.")
    approved_by: str = Field(
        default="", description="Publish in this person's name, or behind a login in the login's."
    )

    def create_resource(self, context: dg.InitResourceContext) -> Pipeline:
        """A person's re-execution of a run that did only what was due always plans."""
        operation = self.operation
        run, values = context.run, {name: getattr(self, name) for name in PlanConfig.model_fields}
        flags = {name: value for name, value in values.items() if value is not None}
        tags = run.tags if run and not run.parent_run_id else {}
        if run and context.instance:
            mark_alive(context.instance, run, operation.paths)
        close_names(operation.data, operation.paths)
        with plainly():
            minute = minute_of(self.from_time) if self.from_time else None
            approved_by = approver(self.approved_by, run.tags if run else {})
        steps: Callable[..., Pipeline] = Pipeline
        only_drafts = False
        if run and context.instance and BACKFILL_TAG in tags:
            backfill = Backfill(context.instance, run.run_id, tags)
            steps = partial(BackfillSteps, backfill=backfill)
            only_drafts = bool(backfill.planned) and not backfill.published
        occasion = next((_OCCASIONS[tag] for tag in _OCCASIONS if tag in tags), Occasion.ASKED)
        order = PlanOrder(
            keep=self.keep if occasion is Occasion.ASKED else True,
            cheapest=self.cheapest,
            from_minute=minute,
            draft=self.draft or only_drafts,
            approved_by=approved_by,
            occasion=occasion,
            night_of=date.fromisoformat(tags[NIGHT_OF_TAG]) if NIGHT_OF_TAG in tags else None,
        )
        return steps(
            lambda: operation.folder or DataFolder(operation.data, flags),
            operation.paths,
            operation.progress,
            order,
        )


_READERS: dict[str, Callable[[Pipeline, date], object]] = {
    "airports": lambda p, _: [*p.folder.airports],
    "fleet": lambda p, _: [*p.folder.leases],
    "validated_requests": lambda p, day: [*p.folder.requests(day)],
    "carryover": lambda p, day: p.handover(day),
    "mgh_weights": lambda p, day: weigh(p.folder, day, p.folder.leases, p.handover(day)),
    "optimised_plan": lambda p, day: drafts.load(p.paths, day),
}


class RunIOManager(dg.IOManager):
    """Passes values on within a run. One from outside the run is read from where it is kept."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._values = pipeline, dict[dg.AssetKey, object]()

    def handle_output(self, context: dg.OutputContext, obj: object) -> None:
        """Keep it in memory. The data folder, the drafts and the warehouse hold all that lasts."""
        if context.has_asset_key:
            self._values[context.asset_key] = obj

    def load_input(self, context: dg.InputContext) -> object:
        """An upstream asset's value for the run's day."""
        if context.asset_key in self._values:
            return self._values[context.asset_key]
        with plainly():
            read = _READERS[context.asset_key.to_user_string()]
            return read(self._pipeline, date.fromisoformat(context.partition_key))


class RunIOManagerFactory(dg.ConfigurableIOManagerFactory):
    """Gives each run a `RunIOManager` of its own."""

    pipeline: dg.ResourceDependency[Pipeline]

    def create_io_manager(self, context: dg.InitResourceContext) -> RunIOManager:
        """Make the IO manager for the run's pipeline."""
        return RunIOManager(self.pipeline)
