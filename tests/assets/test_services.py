"""The lives of the real daemon and code server."""

import os
import signal
from contextlib import suppress
from pathlib import Path

import pytest
import requests
from unhas_pipeline.assets.watchdog import NOT_RUNNING

from tests.assets.server import serving, wait_for
from tests.web.desks import fill, free_port, text_of

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not Path("/proc/self").exists(), reason="it finds processes in /proc"),
]


def helpers_of(space):
    """By process id, the commands that `unhas ui` has started for this warehouse."""
    found = {}
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if (process / "cwd").resolve(strict=True) == space.path.resolve():
                found[int(process.name)] = (process / "cmdline").read_text()
    return {pid: command for pid, command in found.items() if "cli.main" not in command}


def test_a_dead_daemon_is_told_of_and_replaced_and_none_outlives_its_server(space):
    def daemon():
        [pid] = (pid for pid, command in helpers_of(space).items() if "hasty_daemon" in command)
        return pid

    def is_told():
        return NOT_RUNNING in text_of(requests.get(f"{server.url}/desk/", timeout=120))

    with serving(fill(space)) as server:
        assert not is_told()
        second = space.run("ui", "--port", free_port())
        assert second.code == 1 and "is running already" in second.text
        os.kill(first := daemon(), signal.SIGKILL)
        wait_for(is_told)
        wait_for(lambda: not is_told())
        assert daemon() != first
        assert any("code-server" in command for command in helpers_of(space).values())
        server.process.kill()
        wait_for(lambda: not helpers_of(space))
