"""The register's file: transactions, undoing, its format and its size."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date

import pytest

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.register.database import Register
from unhas_pipeline.register.things import ConflictError, Edit, Kind, Thing
from unhas_pipeline.register.undoing import undoing

DAY = date(2015, 4, 16)
A, B = Thing(Kind.TRIP, "a"), Thing(Kind.TRIP, "b")
KILLED = """
import os, sys
from pathlib import Path
from unhas_pipeline.register.database import Register
from unhas_pipeline.register.things import Edit, Kind, Thing
with Register(Path(sys.argv[1])).writing() as register:
    values = {Thing(Kind.TRIP, str(n)): {"text": "x" * 1000} for n in range(5000)}
    register.store(Edit(None, "Too much for SQLite's cache", values), "Bol")
    os._exit(9)
"""


@pytest.fixture
def register(tmp_path):
    return Register(tmp_path)


def store(register, values, text="Changed", by="Ayen"):
    with register.writing() as writing:
        return writing.store(Edit(DAY, text, values), by).number


def undo(register, number):
    with register.writing() as writing:
        writing.store(undoing(writing, number), "Ayen")


def test_reading_makes_no_file(register, tmp_path):
    with register.reading() as reading, register.held():
        assert (reading.changes_of(DAY), register.contents()[Kind.TRIP]) == ([], {})
    assert [*tmp_path.iterdir()] == []


def test_the_history_has_who_and_the_values_before_and_after(register):
    store(register, {A: {"n": 1}})
    store(register, {A: {"n": 2}, B: {"n": 3}}, by="Bol")
    store(register, {A: None})
    with closing(sqlite3.connect(register.path)) as db:
        rows = db.execute("SELECT who, before, after FROM history WHERE key = 'a'").fetchall()
    assert rows == [
        ("Ayen", None, '{"n":1}'),
        ("Bol", '{"n":1}', '{"n":2}'),
        ("Ayen", '{"n":2}', None),
    ]
    assert register.contents()[Kind.TRIP] == {"b": {"n": 3}}


@pytest.mark.parametrize("is_first", [True, False])
def test_a_kill_in_a_transaction_leaves_nothing_of_it(register, tmp_path, is_first):
    before = {} if is_first else {"a": {"n": store(register, {A: {"n": 1}})}}
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path]).returncode == 9
    assert register.path.stat().st_size > 1_000_000
    assert register.contents()[Kind.TRIP] == before
    store(register, {B: {"n": 2}})
    assert register.contents()[Kind.TRIP] == before | {"b": {"n": 2}}


def test_only_the_changes_since_are_read_unless_the_file_is_another(register, tmp_path):
    store(register, {A: {"n": 1}, Thing(Kind.FLIGHT, "f"): {}})
    first = register.contents()
    assert register.contents(first) is first
    store(register, {B: {"n": 2}})
    second = register.contents(first)
    assert (second[Kind.FLIGHT] is first[Kind.FLIGHT], [*second[Kind.TRIP]]) == (True, ["a", "b"])
    register.path.unlink()
    for n in range(3):
        store(register, {B: {"n": n}})
    assert register.contents(second)[Kind.TRIP] == {"b": {"n": 2}}


def test_a_change_is_undone_alone_unless_a_later_one_rests_on_it(register):
    listed = {"_export": {}}
    priority = store(register, {A: listed | {"priority": "high"}})
    count = store(register, {A: listed | {"priority": "high", "passengers": 2}})
    again = store(register, {A: listed | {"priority": "high", "passengers": 3}}, "Made it 3", "Bol")
    undo(register, priority)
    assert register.contents().get(A) == listed | {"passengers": 3}
    with pytest.raises(ConflictError, match="Bol: Made it 3"):
        undo(register, count)
    undo(register, again)
    undo(register, count)
    assert register.contents().get(A) == listed
    with pytest.raises(UnhasError, match="undone already"):
        undo(register, count)


def test_all_later_changes_of_a_thing_rest_on_the_one_that_made_it(register):
    made = store(register, {A: {"made": {}}})
    later = store(register, {A: {"made": {}, "priority": "high"}}, "Made it urgent")
    with pytest.raises(ConflictError, match="Made it urgent"):
        undo(register, made)
    undo(register, later)
    undo(register, made)
    assert register.contents().get(A) is None


def test_a_newer_format_or_another_file_is_refused_and_left_alone(register):
    store(register, {A: {}})
    with closing(sqlite3.connect(register.path)) as db:
        db.execute("PRAGMA user_version = 2")
    for content, cause in (
        (register.path.read_bytes(), "format version 2"),
        (b"x" * 999, "damaged"),
    ):
        register.path.write_bytes(content)
        for use in (register.contents, lambda: store(register, {B: {}})):
            with pytest.raises(UnhasError, match=cause):
                use()
        assert register.path.read_bytes() == content


def test_its_size_is_linear_in_the_changes(register):
    sizes = []
    for batch in range(3):
        with register.writing() as writing:
            for n in range(1000):
                values = {Thing(Kind.TRIP, f"{DAY}/{batch}/{n}"): {"passengers": n}}
                writing.store(Edit(DAY, "Booked", values), "Ayen")
        sizes.append(register.path.stat().st_size)
    assert sizes[2] - sizes[1] == pytest.approx(sizes[1] - sizes[0], rel=0.15)
