"""The same job on real Celery workers, with Redis on loopback or else SQLite as the broker."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from tests.folders import FRIDAY, THURSDAY
from tests.study.studies import files_in, fill, lease, studied

pytestmark = pytest.mark.slow

IN_HASTE = "import dagster_celery.core_execution_loop as loop; loop.TICK_SECONDS = 0.05"
WORKER = [sys.executable, "-m", "celery", "-A", "dagster_celery.app", "worker", "-l", "info"]


@contextmanager
def running(command, log, **options):
    with log.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=file, cwd=log.parent, **options)
    try:
        yield
    finally:
        process.kill()
        process.wait()


@contextmanager
def broker(folder):
    """The variables that lead to it."""
    if not (redis := shutil.which("redis-server")):
        url = f"sqlite:///{folder}/queue.db"
        yield {"CELERY_BROKER_URL": f"sqla+{url}", "CELERY_RESULT_BACKEND": f"db+{url}"}
        return
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with running([redis, "--bind", "127.0.0.1", "--port", str(port)], folder / "redis.log"):
        url = f"redis://127.0.0.1:{port}"
        yield {"CELERY_BROKER_URL": url, "CELERY_RESULT_BACKEND": url}


def test_two_workers_give_the_same_files_as_one_process(space, tmp_path_factory):
    fill(space, "HUB,WEST,14", "WEST,EAST,3", fleet=[lease("A", seats=20), lease("B", 20)])
    elsewhere = tmp_path_factory.mktemp("workers")
    logs = [elsewhere / f"{name}.log" for name in ("one", "two")]
    with broker(elsewhere) as variables, ExitStack() as workers:
        env = os.environ | variables
        for log in logs:
            workers.enter_context(running([*WORKER, "-P", "solo", "-n", log.stem], log, env=env))
        arguments = "study", THURSDAY, FRIDAY, "--out", "spread", "--celery"
        process = space.start(*arguments, prelude=IN_HASTE, env=env)
        workers.callback(process.kill)
        text, _ = process.communicate(timeout=600)
    assert process.returncode == 0, text
    assert all("succeeded" in log.read_text() for log in logs)
    studied(space)
    assert files_in(space.path / "spread") == files_in(space.path / "out")
