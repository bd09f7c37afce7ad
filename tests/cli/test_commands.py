"""The commands that publish nothing."""

import re

import pytest

from tests.folders import DATA, FRIDAY, THURSDAY


def test_check_names_the_runways_and_the_cost_of_the_thesis_plan(space):
    routes = DATA / "published-routes" / "yang-2015-04-13.csv"
    result = space.run("check", "2015-04-13", routes, "--rules", "thesis")
    assert result.code == 1
    assert "cost 78,699" in result.text
    assert re.findall(r"runway at (\w+)", result.text) == ["AGOK", "KOCH", "LER"]
    assert list(space.path.iterdir()) == []


def test_check_seats_legal_routes_with_the_carryover_and_improves_them(space):
    space.fill(THURSDAY, FRIDAY).plan(THURSDAY)
    before = space.warehouse.read_bytes()
    routes = space.write("mine.csv", "Aircraft;Route\nb;Central - Old Westport - HUB\nA;\n")
    result = space.run("check", FRIDAY, routes)
    assert result.code == 0
    assert "9 of 11 passengers fly (1 carried over), 2 spilled, cost 4,000" in result.text
    routes = space.write("mine.csv", "aircraft,route\nB,HUB WEST EAST HUB\n")
    assert "Difference in cost: -5,000" in space.run("check", FRIDAY, routes, "--improve").text
    assert space.warehouse.read_bytes() == before


@pytest.mark.parametrize(
    ("change", "figures"),
    [
        (["--without", "a"], "7,000 14,000 20 20 1 1 +7,000"),
        (["--close", "Côte Est"], "7,000 4,000 20 18 1 3 -3,000"),
        (["--set", "select=all"], "7,000 10,000 20 20 1 0 +3,000"),
    ],
)
def test_what_if_compares_days_side_by_side(space, change, figures):
    result = space.fill(THURSDAY, FRIDAY).run("what-if", THURSDAY, FRIDAY, *change)
    assert f"total {figures}" in " ".join(result.text.split())
    assert list(space.path.iterdir()) == [space.data]


def test_query_reads_and_never_writes(space):
    space.fill(THURSDAY).plan()
    assert (
        space.run("query", "SELECT flown, '=1' AS x FROM days", "--csv").text == "flown,x\n9,'=1\n"
    )
    assert space.run("query", "SELECT flown FROM days").text == "flown\n-----\n    9\n"
    for statement in ("DELETE FROM days", "COPY days TO 'days.csv'", "SELEC 1"):
        assert space.run("query", statement).code == 1
    assert space.run("report", THURSDAY, FRIDAY).code == 0
    assert (space.path / "report.html").read_text().count("<svg ") == 8


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plan", "--data", "nowhere"], "nowhere: there is no such data folder"),
        (["plan", "--select", "best"], "is not a selection rule"),
        (["plan", "--effort", "0"], "should be greater than 0"),
        (["plan", "2015-04-01"], "before the first day"),
        (["what-if", THURSDAY, "--without", "Z"], "unknown aircraft"),
        (["what-if", THURSDAY, "--set", "max_leg=3"], "did you mean max_legs?"),
        (["query", "SELECT 1"], "There is no warehouse"),
    ],
)
def test_a_mistake_gets_a_sentence(space, arguments, message):
    result = space.fill(THURSDAY).run(*arguments)
    assert result.code == 1
    assert message in result.text
