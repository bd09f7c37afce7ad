"""The process in which Dagster runs the job for `unhas plan`. `dispatch.py` is the other side."""

import os
import sys
import traceback
from functools import partial
from typing import Any, cast

from unhas_pipeline.domain.errors import UnhasError

from .channel import Call, Channel, Ended, Failed, HungUpError


class _CommandsPipeline:
    """Stands for the command's pipeline, and has it do each step."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel

    def __getattr__(self, step: str) -> Any:
        if step.startswith("_"):
            raise AttributeError(step)
        return partial(self._call, step)

    def _call(self, step: str, *arguments: Any) -> Any:
        self._channel.send(Call(step, arguments))
        try:
            answer = self._channel.receive()
        except HungUpError:
            raise UnhasError("The command of this run was interrupted or killed.") from None
        if isinstance(answer, Failed):  # Dagster records an error's class by its name alone
            raise type(answer.kind, (Exception,), {"__module__": "builtins"})(answer.text)
        return answer


def _serve(channel: Channel) -> None:
    from .jobs import day_runner

    with day_runner(cast(Any, _CommandsPipeline(channel)), channel.receive()) as runner:
        while True:
            runner.run(channel.receive())
            channel.send(Ended(None))


def _portable(error: Exception) -> Exception:
    """An error that the command can load without Dagster, and will tell of in the same way."""
    from unhas_pipeline.warehouse.storage_failures import storage_failure

    if isinstance(error, UnhasError):
        return UnhasError(str(error))
    if cause := storage_failure(error):
        return OSError(str(cause))
    return RuntimeError("".join(traceback.format_exception(error)))


def _main() -> None:
    channel = Channel(sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb"))
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # nothing printed may get into the channel
    try:
        _serve(channel)
    except HungUpError:
        pass
    except Exception as error:
        channel.send(Ended(_portable(error)))
    os._exit(0)  # all is closed, and the command would wait while Python takes itself apart


if __name__ == "__main__":
    _main()
