"""Nobody uses Gurobi's restricted licence without knowing."""

import pytest
import requests

from tests.folders import FRIDAY, THURSDAY
from tests.web.desks import served
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.solver.milp import gurobi

SAID = "restricted licence"


@pytest.mark.parametrize(
    ("licence", "flags", "solver"),
    [
        ("restricted", (), "highs"),
        ("none", (), "highs"),
        ("full", (), "auto"),
        ("restricted", ("--sample",), "auto"),
    ],
)
def test_a_new_folder_has_highs_without_a_full_licence(space, monkeypatch, licence, flags, solver):
    monkeypatch.setattr(gurobi, "licence", lambda: licence)
    assert space.run("init", ".", *flags).code == 0
    assert DataFolder(space.data).settings.solver == solver


@pytest.mark.parametrize(("licence", "solver"), [("full", "auto"), ("restricted", "highs")])
def test_nothing_is_said_where_it_is_not_used(space, monkeypatch, licence, solver):
    monkeypatch.setattr(gurobi, "licence", lambda: licence)
    assert SAID not in space.fill(THURSDAY).plan("--solver", solver)


@pytest.mark.skipif(gurobi.licence() != "restricted", reason="Gurobi has another licence here")
def test_the_officer_is_told_once_and_nobody_else(space):
    assert space.fill(THURSDAY, FRIDAY).plan().count(SAID) == 1
    for papers in space.files().values():
        counts = {name: content.count(SAID.encode()) for name, content in papers.items()}
        assert {name: count for name, count in counts.items() if count} == {"index.html": 1}
    assert space.plan(FRIDAY, "--keep").count(SAID) == 1
    assert space.run("what-if", THURSDAY, FRIDAY, "--without", "B").text.count(SAID) == 1
    with served(space) as url:
        assert requests.get(f"{url}/desk/{FRIDAY}", timeout=60).text.count(SAID) == 1
