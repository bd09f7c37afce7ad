"""Running the job for `unhas plan`, with Dagster in a process of its own.

Dagster takes as long to start as all the rest, so the two start side by side. The command keeps the
store and its lock, and does each step when that step's asset asks for it.
"""

import os
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any

from unhas_pipeline.domain.errors import UnhasError

from .channel import Call, Channel, Failed, HungUpError, Span

if TYPE_CHECKING:
    from unhas_pipeline.pipeline.steps import Pipeline

RunDay = Callable[[date], None]
_SECONDS_TO_END = 5


class Dispatcher:
    """Starts Dagster's process at once, unless this one has Dagster already and would not gain."""

    def __init__(self) -> None:
        self._process = None if "dagster" in sys.modules else _start()
        self._is_at_work = False

    def __enter__(self) -> "Dispatcher":
        return self

    def __exit__(self, *_: object) -> None:
        """A run that is under way gets a moment to record that it was interrupted."""
        if process := self._process:
            _channel_to(process).close()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_END if self._is_at_work else 0)
            process.kill()
            process.wait()

    @contextmanager
    def runner(self, pipeline: "Pipeline", first: date, last: date) -> Iterator[RunDay]:
        """A function that runs the job for one of these days, and raises whatever stops it."""
        settings = pipeline.folder.settings
        span = Span(pipeline.store.site.state, settings.timezone, settings.last_day, first, last)
        if self._process:
            channel = _channel_to(self._process)
            channel.send(span)
            self._is_at_work = True
            pipeline.warm_up(first)
            yield partial(_run, channel, pipeline)
        else:
            from .jobs import day_runner

            with day_runner(pipeline, span) as runner:
                yield runner.run


def _start() -> subprocess.Popen[bytes]:
    """Ctrl-C does not reach it. It ends when its pipes close, be the command killed or not."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _channel_to(process: subprocess.Popen[bytes]) -> Channel:
    assert process.stdout and process.stdin
    return Channel(process.stdout, process.stdin)


def _run(channel: Channel, pipeline: "Pipeline", day: date) -> None:
    channel.send(day)
    failure = None
    while isinstance(message := _next_message(channel, day), Call):
        try:
            answer = getattr(pipeline, message.step)(*message.arguments)
        except Exception as error:
            text = str(error) if isinstance(error, UnhasError) else traceback.format_exc()
            failure, answer = error, Failed(type(error).__name__, text)
        channel.send(answer)
    if failure := failure or message.error:
        raise failure


def _next_message(channel: Channel, day: date) -> Any:
    try:
        return channel.receive()
    except HungUpError:
        raise UnhasError(
            f"Dagster's process ended during the run of {day}. Days already published are safe; "
            "run it again."
        ) from None
