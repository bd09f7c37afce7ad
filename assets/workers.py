"""Celery's executor, made to send a step again whose worker is lost. It needs the extra `celery`.

A lost worker says nothing, so silence must tell. A step that was only slow then runs twice, which
does no harm: a scenario's result is the same wherever it is played, and is kept once.
"""

import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import dagster as dg
from celery.exceptions import WorkerLostError
from dagster_celery.executor import CeleryExecutor
from kombu.exceptions import ChannelError

from .internals import celery_steps

PATIENCE_VARIABLE = "UNHAS_WORKER_SECONDS"
_PATIENCE_SECONDS = 60
_MOST_CRASHES = 3
"""How often one step may crash. A step that kills every process must end the study."""


class PatientExecutor(CeleryExecutor):
    """Celery's executor, which also sends a step again when its worker has gone silent."""

    def execute(self, plan_context: Any, execution_plan: Any) -> Iterator[dg.DagsterEvent]:
        """Run the steps."""
        loop, submit = celery_steps()
        timeout = WorkerTimeout(float(os.environ.get(PATIENCE_VARIABLE) or _PATIENCE_SECONDS))

        def send(app: Any, context: Any, step: Any, queue: str, *more: Any) -> SentStep:
            again = f"The worker of {step.key} seems to be lost, so the step is sent again."
            return SentStep(
                partial(submit, app, context, step, queue, *more),
                timeout,
                partial(_is_waiting, app, queue),
                partial(context.instance.report_engine_event, again, context.dagster_run),
            )

        return loop(plan_context, execution_plan, send)


class WorkerTimeout:
    """Counts the times that no step has ended for too long, with none left in the queue."""

    def __init__(self, patience: float, now: Callable[[], float] = time.monotonic) -> None:
        self._least, self._now = patience, now
        self._patience, self._since, self._count = patience, now(), 0

    def step_ended(self) -> None:
        """A step has ended. Others may take twice as long as this one did, if it was in time."""
        self._least = max(self._least, 2 * (self._now() - self._since))
        self._patience, self._since = self._least, self._now()

    def count(self, is_waiting: Callable[[], bool]) -> int:
        """Count the silences so far. Each in a row must last twice as long as the one before."""
        if self._now() - self._since > self._patience:
            self._since = self._now()
            if not is_waiting():
                self._count, self._patience = self._count + 1, 2 * self._patience
        return self._count


class SentStep:
    """What the executor takes for one result. The first of its attempts to end counts."""

    def __init__(
        self,
        submit: Callable[[], Any],
        timeout: WorkerTimeout,
        is_waiting: Callable[[], bool],
        tell: Callable[[], object],
    ) -> None:
        self._submit, self._timeout, self._is_waiting = submit, timeout, is_waiting
        self._tell, self._crashes, self._silences = tell, 0, timeout.count(is_waiting)
        self._attempts = [submit()]

    def ready(self) -> bool:
        """Whether it has ended. This is also when it is sent again."""
        for attempt in [each for each in self._attempts if each.ready()]:
            self._crashes += (has_crashed := isinstance(attempt.result, WorkerLostError))
            if not has_crashed or self._crashes >= _MOST_CRASHES:
                self._attempts = [attempt]
                self._timeout.step_ended()
                return True
            self._attempts.remove(attempt)
        silences = self._timeout.count(self._is_waiting)
        if not self._attempts or silences > self._silences:
            self._tell()
            self._attempts.append(self._submit())
        self._silences = silences
        return False

    def get(self) -> Any:
        """Give the events of the step."""
        return self._attempts[0].get()

    def revoke(self) -> None:
        """Call it off."""
        for attempt in self._attempts:
            attempt.revoke()


def _is_waiting(app: Any, queue: str) -> bool:
    """Whether steps wait for a worker. Redis has no empty queues."""
    with app.connection_for_read() as connection:
        try:
            return bool(connection.default_channel.queue_declare(queue, passive=True).message_count)
        except ChannelError:
            return False
