import os
import signal
from datetime import UTC, datetime

import pytest
import time_machine

from tests.cases import ENOUGH_SECONDS
from tests.folders import Workspace
from tests.webhooks import listening
from unhas_pipeline.domain.garbage import collect_rarely
from unhas_pipeline.solver.tabu.walks import load_search


def pytest_configure(config):
    for name in ("DAGSTER_HOME", "UNHAS_DATA", "UNHAS_WAREHOUSE", "CELERY_BROKER_URL"):
        os.environ.pop(name, None)
    # Processes import the checkout too. An installed copy would compile the search once more.
    paths = (str(config.rootpath), os.environ.get("PYTHONPATH"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    os.environ["no_proxy"] = "127.0.0.1"
    # In the background it is ignored, and Dagster then waits a minute for its helpers to stop.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    collect_rarely()
    load_search(lambda: None)  # once, before any worker or subprocess needs it


@pytest.fixture(autouse=True)
def _unhurried(monkeypatch):
    """A re-plan's search is cut short by the clock, which would make it worse on a busy machine."""
    monkeypatch.setattr("unhas_pipeline.planning.day._REST_OF_DAY_SECONDS", ENOUGH_SECONDS)
    monkeypatch.setattr("unhas_pipeline.desk.limit_watch._LONG_SECONDS", ENOUGH_SECONDS)


@pytest.fixture
def space(tmp_path, capsys):
    return Workspace(tmp_path, capsys)


@pytest.fixture
def clock():
    """The clock of this process, Dagster's too. It runs from noon of a Wednesday, in UTC.

    `clock.move_to(moment)` sets it, and `clock.shift(seconds)` puts it forward.
    """
    with time_machine.travel(datetime(2026, 3, 11, 12, tzinfo=UTC)) as traveller:
        yield traveller


@pytest.fixture
def webhook():
    with listening() as hook:
        yield hook
