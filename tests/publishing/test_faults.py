"""Crashes, full disks, other users and other versions.

Set UNHAS_TEST_KILLS for more kills at random moments than a routine run can afford.
"""

import os
import random
import shutil
import subprocess
import sys
import time

import duckdb
import pytest

from tests.folders import FRIDAY, THURSDAY, Workspace

pytestmark = pytest.mark.slow

KILL_AT_RENAME = """
import os, sys

seen = []
def watch(event, arguments):
    if event == "os.rename" and "dagster" not in str(arguments[0]) and ".state" in str(arguments):
        seen.append(event)
        if len(seen) == {count}:
            os._exit(9)
sys.addaudithook(watch)
"""


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    space = Workspace(tmp_path_factory.mktemp("undisturbed")).fill(THURSDAY, FRIDAY)
    started = time.monotonic()
    output, _ = space.start("plan").communicate()
    assert "Warehouse:" in output
    return space.tables(), space.files(), time.monotonic() - started


def assert_whole_then_recovered(space, undisturbed):
    tables, files, _ = undisturbed
    days = {day for (day,) in space.sql("SELECT day FROM days")}
    assert space.tables() == {
        name: [row for row in rows if row[0] in days] for name, rows in tables.items()
    }
    assert space.files().items() <= files.items()
    space.plan()
    assert (space.tables(), space.files()) == (tables, files)


@pytest.mark.parametrize("count", range(1, 6))
def test_a_kill_before_each_rename(space, undisturbed, count):
    process = space.fill(THURSDAY, FRIDAY).start("plan", prelude=KILL_AT_RENAME.format(count=count))
    process.communicate()
    assert process.returncode == 9
    assert_whole_then_recovered(space, undisturbed)


@pytest.mark.parametrize("seed", range(int(os.environ.get("UNHAS_TEST_KILLS", "2"))))
def test_a_kill_at_a_random_moment(space, undisturbed, seed):
    process = space.fill(THURSDAY, FRIDAY).start("plan")
    time.sleep(random.Random(seed).uniform(0.15, 1) * undisturbed[2])
    process.kill()
    process.communicate()
    assert_whole_then_recovered(space, undisturbed)


@pytest.mark.parametrize("megabytes", [0.1, 1, 2.5])
def test_a_disk_that_takes_no_more(space, undisturbed, megabytes):
    pytest.importorskip("resource")
    limit = f"import resource as r; r.setrlimit(r.RLIMIT_FSIZE, ({int(megabytes * 1e6)},) * 2)"
    process = space.fill(THURSDAY, FRIDAY).start("plan", prelude=limit)
    output, _ = process.communicate()
    assert process.returncode == 1
    assert "Error: " in output
    assert "Traceback" not in output
    assert_whole_then_recovered(space, undisturbed)


def test_two_runs_at_once(space, undisturbed):
    space.fill(THURSDAY, FRIDAY)
    processes = [space.start("plan"), space.start("plan")]
    outputs = [process.communicate()[0] for process in processes]
    assert [process.returncode for process in processes] == [0, 0], outputs
    assert (space.tables(), space.files()) == undisturbed[:2]
    assert space.sql("SELECT max(version) FROM plans") == [(1,)]


@pytest.mark.parametrize("statement", [None, "DELETE FROM flights"])
def test_an_analysts_open_connection_does_no_harm(space, undisturbed, statement):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    space.warehouse.chmod(0o644)
    script = (
        f"import duckdb; db = duckdb.connect('warehouse.duckdb', read_only={not statement})\n"
        f"db.execute({statement or 'FROM days'!r}); print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=space.path, **pipes) as analyst:
        assert analyst.stdout.readline()
        space.plan()
        analyst.kill()
    assert space.tables() == undisturbed[0]
    with duckdb.connect(space.warehouse, read_only=True) as db:
        assert db.execute("FROM flights ORDER BY ALL").fetchall() == undisturbed[0]["flights"]


def test_the_published_file_alone_is_a_backup(space, undisturbed):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    for name in ("warehouse.duckdb.state", "published"):
        shutil.rmtree(space.path / name)
    space.plan()
    assert (space.tables(), space.files()) == undisturbed[:2]


@pytest.mark.parametrize(
    ("change", "refusal"),
    [
        ("version = 99", "has format version 99"),
        ("warehouse_id = 'other'", "does not come from the store"),
    ],
)
def test_a_file_that_is_not_ours_to_replace_is_refused(space, change, refusal):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    space.warehouse.chmod(0o644)
    with duckdb.connect(space.warehouse) as db:
        db.execute(f"UPDATE warehouse_format SET {change}")
    before = space.warehouse.read_bytes()
    assert refusal in space.run("plan").text
    assert space.warehouse.read_bytes() == before


def test_some_other_file_is_not_overwritten(space):
    space.fill(THURSDAY).warehouse.write_text("notes")
    assert "is not an UNHAS warehouse" in space.run("plan").text
    assert space.warehouse.read_text() == "notes"
