"""The same job on real Celery workers, with Redis and PostgreSQL on loopback."""

import os
import sys
from contextlib import ExitStack

import dagster as dg
import pytest
from celery.exceptions import WorkerLostError
from unhas_pipeline.assets.workers import PATIENCE_VARIABLE, SentStep, WorkerTimeout

from tests.folders import FRIDAY, THURSDAY
from tests.servers import postgres, program, running
from tests.study.studies import files_in, fill, lease, studied
from tests.web.desks import free_port

IN_HASTE = "import dagster_celery.core_execution_loop as loop; loop.TICK_SECONDS = 0.05"
WORKER = """
import os, sys, unhas_pipeline.study.playing as playing
from celery.__main__ import main

def play(*given, play=playing.play):
    try:
        os.mkdir("killed")
    except FileExistsError:
        return play(*given)
    os.kill(os.getpid(), 9)

playing.play = play
sys.argv[1:1] = "-A dagster_celery.app worker -l info -P solo".split()
main()
"""
"""The first to be given a scenario dies of it, with whatever else it has taken from the queue."""
SETTINGS = "telemetry: {{enabled: false}}\nstorage: {{postgres: {{postgres_url: '{}'}}}}\n"


@pytest.mark.slow
def test_workers_give_the_files_of_one_machine_although_one_is_killed(space, tmp_path_factory):
    fill(space, "HUB,WEST,14", "WEST,EAST,3", fleet=[lease("A", seats=20), lease("B", 20)])
    elsewhere, port = tmp_path_factory.mktemp("workers"), free_port()
    redis = [program("redis-server"), "--bind", "127.0.0.1", "--port", port, "--save", ""]
    env = dict.fromkeys(("CELERY_BROKER_URL", "CELERY_RESULT_BACKEND"), f"redis://127.0.0.1:{port}")
    env = os.environ | env | {"DAGSTER_HOME": str(home := elsewhere / "home")}
    home.mkdir()
    with postgres() as url, running(redis, elsewhere / "redis.log", port), ExitStack() as stack:
        (home / "dagster.yaml").write_text(SETTINGS.format(url))
        workers = [
            stack.enter_context(
                running([sys.executable, "-c", WORKER, "-n", name], elsewhere / name, env=env)
            )
            for name in ("one", "two")
        ]
        arguments = "study", THURSDAY, FRIDAY, "--out", "spread", "--celery"
        process = space.start(*arguments, prelude=IN_HASTE, env=env | {PATIENCE_VARIABLE: "5"})
        stack.callback(process.kill)
        text, _ = process.communicate(timeout=600)
        assert process.returncode == 0, text
        assert {worker.poll() for worker in workers} == {-9, None}
        with dg.DagsterInstance.from_config(str(home)) as instance:
            [run] = instance.get_runs()
            said = [entry.message for entry in instance.all_logs(run.run_id)]
    assert run.is_success and any("seems to be lost" in message for message in said)
    assert not [*home.rglob("*.db"), *space.path.rglob("*.db")]
    studied(space)
    assert files_in(space.path / "spread") == files_in(space.path / "out")


class Attempt:
    result = None

    def ready(self):
        return self.result is not None

    def get(self):
        return self.result


class Sent:
    """A step with a patience of 10 seconds, by a clock that the test sets."""

    def __init__(self):
        self.now, self.is_waiting, self.attempts = 0, False, []
        timeout = WorkerTimeout(10, lambda: self.now)
        self.step = SentStep(self._submit, timeout, lambda: self.is_waiting, lambda: None)

    def _submit(self):
        self.attempts.append(Attempt())
        return self.attempts[-1]

    def at(self, now):
        self.now = now
        return self.step.ready(), len(self.attempts)


def test_a_silent_step_is_sent_again_ever_later_and_the_first_to_end_counts():
    sent = Sent()
    assert [sent.at(now)[1] for now in (10, 11, 31, 32)] == [1, 2, 2, 3]
    sent.attempts[1].result = "events"
    assert sent.at(33) == (True, 3) and sent.step.get() == "events"


def test_a_step_that_waits_for_a_worker_is_not_sent_again():
    sent = Sent()
    sent.is_waiting = True
    assert sent.at(1000) == (False, 1)


def test_a_step_that_crashes_its_process_is_tried_three_times():
    sent, seen = Sent(), []
    for _ in range(3):
        sent.attempts[-1].result = WorkerLostError()
        seen.append(sent.at(1))
    assert seen == [(False, 2), (False, 3), (True, 3)]
