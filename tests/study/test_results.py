"""The results that a study goes on from."""

import os
import subprocess
import sys

import pytest

from tests.folders import FRIDAY, HEADER, THURSDAY
from tests.study.studies import at_hub, brief_of, fill, lease, offer
from unhas_pipeline.study.output import SavedResults
from unhas_pipeline.study.playing import play
from unhas_pipeline.study.scenarios import Scenario

SCENARIO = Scenario(at_hub("A"), 2, 1)


@pytest.fixture
def played(space):
    brief = brief_of(fill(space, "HUB,WEST,12"))
    SavedResults(space.path, brief).add(result := play(brief, SCENARIO))
    return result


def kept(space, **flags):
    return SavedResults(space.path, brief_of(space, **flags)).get(SCENARIO.key)


def test_a_result_is_read_back_whole_and_serves_any_target(space, played):
    assert kept(space) == kept(space, target_share=0.5) == played


@pytest.mark.parametrize("flags", [{"seed": 7}, {"rules": "field"}, {"last": THURSDAY}])
def test_other_terms_do_not_use_it(space, played, flags):
    assert kept(space, **flags) is None


@pytest.mark.parametrize(
    "change",
    [
        lambda space: space.write(f"requests/{FRIDAY}.csv", HEADER + "HUB,WEST,11\n"),
        lambda space: fill(space, "HUB,WEST,12", fleet=[lease("A", seats=12), lease("B", 20)]),
        lambda space: space.write("closures.csv", f"airport,first_day,last_day\nWEST,{FRIDAY},\n"),
        lambda space: offer(space, lease("N")),
    ],
)
def test_changed_input_does_not_use_it(space, played, change):
    change(space)
    assert kept(space) is None


@pytest.mark.parametrize("content", [b"", b'{"scenario": ', b"\xff\xfe", b"[]"])
def test_a_damaged_result_counts_as_none(space, played, content):
    [path] = space.path.glob(".study/*/*")
    path.write_bytes(content)
    assert kept(space) is None


def test_a_digest_is_the_same_in_every_process():
    script = "from unhas_pipeline.domain.digests import *; print(digest_of([{*'abcdef'}, {1: 2}]))"
    digests = {
        subprocess.check_output(
            [sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(digests) == 1
