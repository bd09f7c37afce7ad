"""Renames that the system refuses: across mounts, and of files that are open."""

import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.folders import FRIDAY, THURSDAY


@contextmanager
def failing_renames(number, fails):
    def guarded(real):
        def rename(source, target, **options):
            if fails(Path(source), Path(target)):
                raise OSError(number, os.strerror(number))
            real(source, target, **options)

        return rename

    with pytest.MonkeyPatch.context() as patch:
        for name in ("rename", "replace"):
            patch.setattr(os, name, guarded(getattr(os, name)))
        yield


@pytest.mark.parametrize("name", ["published", "warehouse.duckdb.state"])
def test_a_mounted_folder(space, name):
    mount = space.fill(THURSDAY).path / name
    mount.mkdir()
    with failing_renames(errno.EXDEV, lambda a, b: (mount in a.parents) != (mount in b.parents)):
        space.plan()
        space.plan(THURSDAY, "--select", "all")
    assert space.sql("SELECT spilled FROM days") == [(0,)]
    assert list(space.files()) == [str(THURSDAY)]
    assert b"EAST" in space.files()[str(THURSDAY)]["schedule.csv"]


def test_an_open_file_of_one_day_holds_up_no_other(space):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    thursday = space.path / "published" / str(THURSDAY)
    with failing_renames(errno.EACCES, lambda source, _: source == thursday):
        for arguments in ((THURSDAY, "--select", "all"), ()):
            result = space.run("plan", *arguments)
            assert result.code == 1
            assert f"{thursday} could not be replaced" in result.text
    assert space.sql("SELECT spilled FROM days ORDER BY day") == [(0,), (1,)]
    assert "schedule.csv" in space.files()[str(FRIDAY)]
    assert "has a newer plan" in (thursday / "OUTDATED.txt").read_text()
    assert b"EAST" not in (thursday / "schedule.csv").read_bytes()
    space.plan()
    assert b"EAST" in (thursday / "schedule.csv").read_bytes()
    assert not (thursday / "OUTDATED.txt").exists()


def test_an_open_warehouse_holds_up_no_day(space):
    space.fill(THURSDAY, FRIDAY)
    with failing_renames(errno.EACCES, lambda _, target: target == space.warehouse):
        for day in (THURSDAY, FRIDAY):
            result = space.run("plan", day)
            assert result.code == 1
            assert "warehouse.duckdb could not be replaced" in result.text
    assert sorted(space.files()) == [str(THURSDAY), str(FRIDAY)]
    assert "Nothing to plan" in space.plan()
    assert len(space.sql("FROM days")) == 2
