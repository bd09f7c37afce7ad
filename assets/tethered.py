"""Child processes that are kept running, and that cannot outlive the process that started them.

Each child writes a pulse to a pipe that only its parent reads. When the parent is gone, however it
ended, that write fails, and the child ends itself and all that it has started. A child also holds a
lock for as long as it lives, so its successor never works beside it.
"""

import logging
import os
import runpy
import signal
import subprocess
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Self

from filelock import FileLock

_PULSE_SECONDS = 0.5
_GRACE_SECONDS = 5
"""How long interrupted processes have to tidy up before they are killed."""
_RESTART_SECONDS = 5
_LOG = logging.getLogger(__name__)


class ChildProcess:
    """Runs a module as `python -m` does, and starts it again whenever it ends."""

    def __init__(self, name: str, lock: Path, module: str, *arguments: str) -> None:
        self.name, self.pulses, self.deaths = name, 0, 0
        self._command = [sys.executable, "-m", __name__, str(lock), module, *arguments]
        self._process: subprocess.Popen[bytes] | None = None
        self._stopping = threading.Event()
        self._keeper = threading.Thread(target=self._keep_running, daemon=True)

    def __enter__(self) -> Self:
        self._keeper.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._keeper.join(2 * _GRACE_SECONDS)
        self.kill()
        self._keeper.join()

    def kill(self) -> None:
        """End the present process, with all that it has started."""
        if process := self._process:
            _signal_group(process.pid, "SIGKILL")

    def _keep_running(self) -> None:
        while not self._stopping.is_set():
            try:
                self._run()
            except OSError as error:
                _LOG.error("%s cannot be started: %s", self.name, error)
            if not self._stopping.is_set():
                self.deaths += 1
                _LOG.error("%s has ended, and is started again.", self.name)
            self._stopping.wait(_RESTART_SECONDS)

    def _run(self) -> None:
        with subprocess.Popen(
            self._command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, process_group=0
        ) as self._process:
            pipe = self._process.stdout
            while pipe and pipe.read(1) and not self._stopping.is_set():
                self.pulses += 1
        self.kill()
        self._process = None


def _signal_group(leader: int, name: str) -> None:
    with suppress(OSError):  # they have all ended
        if sys.platform == "win32":  # it has neither such groups nor such signals
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.Signals[name])


def _pulse(pipe: int) -> None:
    with suppress(OSError):
        while os.write(pipe, b"."):
            time.sleep(_PULSE_SECONDS)
    _signal_group(os.getpid(), "SIGINT")
    time.sleep(_GRACE_SECONDS)
    _signal_group(os.getpid(), "SIGKILL")


def _be_the_child(lock: str, module: str) -> None:
    pipe = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    threading.Thread(target=_pulse, args=[pipe], daemon=True).start()
    held = FileLock(lock)
    try:
        held.acquire()
        runpy.run_module(module, run_name="__main__", alter_sys=True)
    except Exception:
        traceback.print_exc()
    finally:  # the parent may no longer be there to do this
        _signal_group(os.getpid(), "SIGKILL")


if __name__ == "__main__":
    _be_the_child(sys.argv.pop(1), sys.argv.pop(1))
