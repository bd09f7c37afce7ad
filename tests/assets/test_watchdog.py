"""What the desk is told of the daemon, look by look."""

import errno
import itertools
import tempfile
from types import SimpleNamespace

import pytest
from unhas_pipeline.assets import watchdog
from unhas_pipeline.assets.watchdog import FAILING, LOOK_SECONDS, NOT_RUNNING, Watchdog

from unhas_pipeline.warehouse.store import WarehousePaths

EVERYTHING = {"daemon", "code", "SCHEDULER", "SENSOR", "ticks"}


class Process:
    pulses = deaths = 0

    def kill(self):
        self.deaths += 1


class Machine:
    """Its history has the heartbeats and the failed ticks of an earlier start."""

    def __init__(self, paths, patch):
        self.daemon, self.code, self._count = Process(), Process(), itertools.count(10)
        self.beats, self.ticks = {"SCHEDULER": 1, "SENSOR": 1}, dict.fromkeys((3, 2, 1), False)
        patch.setattr(watchdog, "heartbeats", lambda _: dict(self.beats))
        patch.setattr(watchdog, "sensor_ticks", lambda *_: self.ticks)
        paths.state.mkdir()
        instance = SimpleNamespace(root_directory=paths.state)
        self.watchdog = Watchdog(instance, paths, self.daemon, self.code)

    def after(self, seconds, silent=(), ticks_go_well=True):
        """The notice after some time in which everything but these gives signs of life."""
        alive = EVERYTHING - set(silent)
        for _ in range(seconds // LOOK_SECONDS):
            self.daemon.pulses += "daemon" in alive
            self.code.pulses += "code" in alive
            self.beats |= dict.fromkeys(alive & {*self.beats}, next(self._count))
            if "ticks" in alive:
                self.ticks = dict([(next(self._count), ticks_go_well), *self.ticks.items()][:3])
            self.watchdog.look()
        return self.watchdog.trouble()


@pytest.fixture
def machine(space, monkeypatch):
    return Machine(WarehousePaths(space.warehouse), monkeypatch)


def test_a_slow_start_has_five_minutes(machine):
    assert machine.after(295, EVERYTHING) == ""
    assert machine.after(5, EVERYTHING) == NOT_RUNNING
    assert machine.after(5) == ""


@pytest.mark.parametrize(
    ("silent", "patience", "restarted"),
    [
        (EVERYTHING - {"code"}, 20, "daemon"),
        ({"code", "ticks"}, 20, "code"),
        ({"SCHEDULER", "SENSOR", "ticks"}, 90, "daemon"),
        ({"SCHEDULER"}, 300, "daemon"),
        ({"ticks"}, 300, "code"),
    ],
)
def test_what_hangs_is_told_of_and_then_restarted(machine, silent, patience, restarted):
    assert machine.after(60) == machine.after(patience - 5, silent) == ""
    assert machine.after(5, silent) == machine.after(595 - patience, silent) == NOT_RUNNING
    assert machine.daemon.deaths == machine.code.deaths == 0
    assert machine.after(10, silent) == NOT_RUNNING
    assert machine.daemon.deaths + machine.code.deaths == getattr(machine, restarted).deaths == 1
    assert machine.after(5) == ""


def test_a_death_is_told_at_once_and_until_a_tick_has_gone_well(machine):
    machine.after(60)
    machine.daemon.kill()
    assert machine.watchdog.trouble() == machine.after(5) == NOT_RUNNING
    assert machine.after(60, {"ticks"}) == NOT_RUNNING
    assert machine.after(5) == ""


def test_three_failed_ticks_in_a_row_are_told_and_end_no_run(machine):
    assert machine.after(60) == machine.after(10, ticks_go_well=False) == ""
    assert machine.after(5, ticks_go_well=False) == FAILING
    assert machine.after(900, ticks_go_well=False) == FAILING
    assert (machine.after(5), machine.code.deaths) == ("", 0)


def test_a_sensor_that_is_switched_off_is_no_fault(machine):
    machine.ticks = None
    assert machine.after(900, {"ticks"}) == ""


@pytest.mark.parametrize("name", ["published", "drafts", "warehouse.duckdb.state"])
def test_a_folder_that_cannot_be_written_is_named(machine, space, monkeypatch, name):
    def create(dir, create=tempfile.TemporaryFile, **options):
        if dir.name == name:
            raise OSError(errno.ENOSPC, "No space left on device")
        return create(dir=dir, **options)

    (space.path / name).mkdir(exist_ok=True)
    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "TemporaryFile", create)
        assert f'cannot write to the folder "{name}": No space left' in machine.after(5)
    assert machine.after(5) == ""
