"""Watching that the nights would be planned, and saying in an officer's words when they would not.

Time is counted in looks and not by the clock, so a machine that is busy or was asleep is not taken
for a daemon that hangs.
"""

import logging
import os
import tempfile
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import dagster as dg

from unhas_pipeline.warehouse.store import WarehousePaths

from .internals import heartbeats, sensor_ticks
from .nightly import WATCHER
from .tethered import ChildProcess

LOOK_SECONDS = 5
_DAEMON, _CODE, _HEARTBEAT, _TICK = "daemon's pulse", "code server's pulse", "heartbeat", "tick"
_PATIENCE_SECONDS = {_DAEMON: 20, _CODE: 20, _HEARTBEAT: 90}
"""How long each sign of life may stay away. Pulses come twice a second, heartbeats every 30."""
_LONG_PATIENCE_SECONDS = 300
"""How long any other sign of life may be missing, and any sign of a process that is starting."""
_RESTART_AFTER_SECONDS = 600
_FAILURES_IN_A_ROW = 3
_TRIAL_BYTES = 100_000

_MEANING = "Until that is put right, no plan is made at night and alerts may not be sent."
_ADVICE = "plan tomorrow at the desk yourself, and tell whoever looks after the server."
NOT_RUNNING = (
    f"The nightly planning (Dagster's daemon) is not running. {_MEANING} The server tries to "
    f"start it again. If this notice stays for a quarter of an hour, {_ADVICE}"
)
FAILING = (
    "The nightly planning (Dagster's daemon) keeps failing. Until that is put right, tomorrow may "
    f"not be planned at night. If it has no plan in time, {_ADVICE} "
    f"The cause is in Dagster, under Automation, at {WATCHER}."
)


class Watchdog:
    """Looks at the daemon, the code server and the disk, and restarts a process that hangs."""

    def __init__(
        self,
        instance: dg.DagsterInstance,
        paths: WarehousePaths,
        daemon: ChildProcess,
        code: ChildProcess,
    ) -> None:
        self._instance, self._paths, self._daemon, self._code = instance, paths, daemon, code
        self._signs: dict[str, object] = {}
        self._failures = 0
        self._read_signs()
        self._silence = Counter[str]()
        self._heard: set[str] = set()
        self._deaths, self._is_restarting, self._found = 0, False, ""

    def trouble(self) -> str:
        """What is wrong, what it means and what to do. It is empty while all is well."""
        has_just_died = self._daemon.deaths + self._code.deaths > self._deaths
        return self._found or (NOT_RUNNING if has_just_died else "")

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Look regularly, on a thread of its own, so that no page waits for it."""
        ended = threading.Event()

        def watch() -> None:
            while not ended.wait(LOOK_SECONDS):
                self.look()

        threading.Thread(target=watch, daemon=True).start()
        try:
            yield
        finally:
            ended.set()

    def look(self) -> None:
        """Take in what has happened since the last look."""
        deaths, before = self._daemon.deaths + self._code.deaths, dict(self._signs)
        self._read_signs()
        for name, sign in self._signs.items():
            self._silence[name] += LOOK_SECONDS
            if sign != before.get(name):
                self._silence[name] = 0
                self._heard.add(name)
        if deaths > self._deaths:
            self._silence, self._heard, self._is_restarting = Counter(), set(), True
        elif _TICK in self._heard and not self._failures:
            self._is_restarting = False
        if not (found := self._unwritable()):
            found = self._verdict()
            self._restart_what_hangs()
        if found != self._found:
            logging.getLogger(__name__).warning(found or "The nightly planning runs again.")
        self._found, self._deaths = found, deaths

    def _read_signs(self) -> None:
        """Read the signs of life. Each is a value that keeps changing while all is well."""
        signs = self._signs
        signs |= {_DAEMON: self._daemon.pulses, _CODE: self._code.pulses}
        signs.setdefault(_HEARTBEAT, None)
        with suppress(Exception):  # whatever keeps us from reading the history counts as silence
            signs |= (beats := heartbeats(self._instance))
            signs[_HEARTBEAT] = beats
            ticks = sensor_ticks(self._instance, WATCHER, _FAILURES_IN_A_ROW)
            signs[_TICK] = beats if ticks is None else ticks  # a person may switch the sensor off
            self._failures = [*(ticks or {}).values(), True].index(True)

    def _verdict(self) -> str:
        for name, seconds in self._silence.items():
            patience = _PATIENCE_SECONDS.get(name) if name in self._heard else None
            if seconds >= (patience or _LONG_PATIENCE_SECONDS):
                return NOT_RUNNING
        if _TICK in self._heard and self._failures >= _FAILURES_IN_A_ROW:
            return FAILING
        return NOT_RUNNING if self._is_restarting else ""

    def _restart_what_hangs(self) -> None:
        """Runs end with the code server, so it is spared as long as the daemon may be at fault."""
        silent = {name for name, s in self._silence.items() if s >= _RESTART_AFTER_SECONDS}
        is_daemon_silent = any(
            seconds >= _LONG_PATIENCE_SECONDS and name not in (_CODE, _TICK)
            for name, seconds in self._silence.items()
        )
        if silent:
            (self._daemon if is_daemon_silent else self._code).kill()

    def _unwritable(self) -> str:
        paths, home = self._paths, Path(self._instance.root_directory)
        made_later = filter(os.path.isdir, (paths.published, paths.drafts))
        for folder in (paths.warehouse.parent, paths.state, home, *made_later):
            try:
                with tempfile.TemporaryFile(dir=folder, prefix=".") as trial:
                    trial.write(bytes(_TRIAL_BYTES))
            except OSError as error:
                return (
                    "The nightly planning (Dagster's daemon) cannot write to the folder "
                    f'"{folder.name}": {error.strerror}. {_MEANING} Changes at the desk may be '
                    "refused too. Tell whoever looks after the server now."
                )
        return ""
