"""Reading from Dagster's records what has failed, and why."""

from collections.abc import Iterator
from typing import Any

import dagster as dg

from .resources import Refusal

_FAILURES = {
    dg.DagsterEventType.STEP_FAILURE,
    dg.DagsterEventType.RESOURCE_INIT_FAILURE,
    dg.DagsterEventType.RUN_FAILURE,
}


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
    return any(
        error.cls_name in (Refusal.__name__, "DagsterAssetCheckFailedError")
        for event in _failure_events(instance, run_id)
        for error in _chain(getattr(event.event_specific_data, "error", None))
    )


def unalerted_cause(tick: Any) -> str | None:
    """Why a tick failed, if it did so in Dagster's hands, where our code could not tell of it."""
    errors = list(_chain(tick.error))
    if any(error.cls_name == AlertedError.__name__ for error in errors):
        return None
    return _text(errors[-1]) if errors else "see the tick's log"


def _failure_events(instance: dg.DagsterInstance, run_id: str) -> list[dg.DagsterEvent]:
    return [entry.get_dagster_event() for entry in instance.all_logs(run_id, of_type=_FAILURES)]


def _chain(error: Any) -> Iterator[Any]:
    while error:
        yield error
        error = error.cause


def _text(error: Any) -> str:
    return str(error.message.partition(": ")[2] or error.message).strip()
