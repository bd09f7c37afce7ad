"""A change is whole or absent, wherever a kill comes."""

from itertools import count
from pathlib import Path

import pytest

from tests.folders import THURSDAY
from unhas_pipeline.desk.journal import ConflictError, Journal

FILES = {f"{THURSDAY}/a.csv": "new", "b.csv": "new"}


class Killed(BaseException):
    pass


def state(data):
    (journal := Journal(data)).recover()
    return [journal.read(name) for name in FILES], [e.by for e in journal.entries(THURSDAY)]


def test_a_kill_at_any_rename_leaves_a_change_whole_or_absent(tmp_path):
    found, rename = [], Path.replace
    for fatal in count():
        (data := tmp_path / str(fatal)).mkdir()
        journal, renames = Journal(data), count()

        def dying(path, target, renames=renames, fatal=fatal):
            if next(renames) == fatal:
                raise Killed
            return rename(path, target)

        try:
            with pytest.MonkeyPatch.context() as patch, journal.locked():
                patch.setattr(Path, "replace", dying)
                journal.store(journal.edit(THURSDAY, "Both", FILES), "Ayen")
            break
        except Killed:
            found.append(state(data))
    whole = (["new", "new"], ["Ayen"])
    assert found == [([None, None], []), whole, whole, whole]
    assert state(data) == whole


def test_a_change_that_was_worked_out_from_an_older_file_is_refused(tmp_path):
    journal = Journal(tmp_path)
    first, second = (journal.edit(THURSDAY, text, {"b.csv": text}) for text in ("one", "two"))
    with journal.locked():
        journal.store(first, "Ayen")
        with pytest.raises(ConflictError):
            journal.store(second, "Bol")
    assert journal.read("b.csv") == "one"
