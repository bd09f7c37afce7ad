"""Reading from Dagster's records what has failed, and why."""

from collections.abc import Iterator

import dagster as dg
from dagster._core.scheduler.instigation import InstigatorTick, TickStatus
from dagster._utils.error import SerializableErrorInfo

from unhas_pipeline.domain.errors import UnhasError

SCHEDULE, WATCHER, REPORTER = "nightly_plan", "watch_inputs", "report_failures"
_FAILURES = {
    dg.DagsterEventType.STEP_FAILURE,
    dg.DagsterEventType.RESOURCE_INIT_FAILURE,
    dg.DagsterEventType.RUN_FAILURE,
}
_ENDED = [TickStatus.FAILURE, TickStatus.SUCCESS, TickStatus.SKIPPED]


class AlertedError(Exception):
    """Fails a tick whose alert has been raised already."""


def run_cause(instance: dg.DagsterInstance, run_id: str) -> str:
    """The innermost error of a failed run."""
    events = _failure_events(instance, run_id)
    for event in events:
        if errors := list(_chain(getattr(event.event_specific_data, "error", None))):
            return _text(errors[-1])
    return (events and events[-1].message) or "see the run's log"


def was_refused(instance: dg.DagsterInstance, run_id: str) -> bool:
    """Whether a run failed for its input or its plan, so that the same files would fail again."""
    refusals = {*_class_names(UnhasError), "DagsterAssetCheckFailedError"}
    return any(
        error.cls_name in refusals
        for event in _failure_events(instance, run_id)
        for error in _chain(getattr(event.event_specific_data, "error", None))
    )


def failed_ticks(instance: dg.DagsterInstance) -> dict[str, InstigatorTick]:
    """The latest tick of our schedule and of each of our sensors, where it has failed."""
    return {
        state.instigator_name: tick
        for state in instance.all_instigator_state()
        if state.instigator_name in (SCHEDULE, WATCHER, REPORTER)
        for tick in instance.get_ticks(
            state.instigator_origin_id, state.selector_id, limit=1, statuses=_ENDED
        )
        if tick.status == TickStatus.FAILURE
    }


def unalerted_cause(tick: InstigatorTick) -> str | None:
    """Why a tick failed, if it did so in Dagster's hands, where our code could not tell of it."""
    errors = list(_chain(tick.error))
    if any(error.cls_name == AlertedError.__name__ for error in errors):
        return None
    return _text(errors[-1]) if errors else "see the tick's log"


def _failure_events(instance: dg.DagsterInstance, run_id: str) -> list[dg.DagsterEvent]:
    return [entry.get_dagster_event() for entry in instance.all_logs(run_id, of_type=_FAILURES)]


def _chain(error: SerializableErrorInfo | None) -> Iterator[SerializableErrorInfo]:
    while error:
        yield error
        error = error.cause


def _text(error: SerializableErrorInfo) -> str:
    return (error.message.partition(": ")[2] or error.message).strip()


def _class_names(kind: type) -> set[str]:
    return {kind.__name__}.union(*map(_class_names, kind.__subclasses__()))
