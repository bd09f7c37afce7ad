"""Other programs' servers, on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.assets.server import wait_for
from tests.web.desks import free_port


def program(name):
    """Its path, or else the test is skipped."""
    path = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])
    return shutil.which(name, path=path) or pytest.skip(f"{name} is not installed")


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running(command, log, port=None, **options):
    """With a port, once it answers there."""
    with log.open("w") as file:
        process = subprocess.Popen(
            [*map(str, command)], stdout=file, stderr=file, cwd=log.parent, **options
        )
    try:
        wait_for(lambda: port is None or process.poll() is not None or answers(port))
        assert process.poll() is None, log.read_text()
        yield process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def postgres():
    """The address of an empty database. The server refuses to run as root."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    programs = Path(found[-1] if found else program("initdb")).parent
    port, user = free_port(), {"user": "nobody"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, **user)
        data = ["-D", Path(folder) / "data"]
        made = [programs / "initdb", *data, "-A", "trust", "-U", "unhas", "-E", "UTF8", "--no-sync"]
        subprocess.run(made, check=True, capture_output=True, cwd=folder, **user)
        server = [programs / "postgres", *data, "-F", "-h", "127.0.0.1", "-p", port, "-k", folder]
        with running(server, log := Path(folder) / "log", port, **user) as process:
            wait_for(lambda: "ready to accept" in log.read_text())
            yield f"postgresql://unhas@127.0.0.1:{port}/postgres"
            process.send_signal(signal.SIGINT)  # without waiting for its clients
