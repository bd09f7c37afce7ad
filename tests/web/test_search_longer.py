"""An officer asks a draft to search longer."""

import pytest
import requests

from tests.folders import THURSDAY
from tests.web.desks import BOOKED, Officer, fill, served, text_of
from unhas_pipeline.publishing import drafts
from unhas_pipeline.warehouse.store import WarehousePaths

ROWS = BOOKED + "HUB,WEST,2,K1\n"


@pytest.fixture
def officer(space):
    fill(space, requests=ROWS, settings='rules = "thesis"')
    with served(space) as url, requests.Session() as session:
        yield Officer(session, url)


def flown_by(space):
    return [*drafts.load(WarehousePaths(space.warehouse), THURSDAY).planned.outcome.plan.routes]


def test_a_cheaper_plan_is_offered_and_stored_only_when_it_is_kept(space, officer):
    pinned = space.write(f"overrides/{THURSDAY}.toml", '[routes]\nB = "HUB WEST HUB"')
    space.plan(THURSDAY, "--draft")
    assert "found no better plan" in text_of(officer.post(THURSDAY, "search-longer"))
    pinned.unlink()
    assert "Search longer" not in text_of(officer.get(THURSDAY))
    assert "up to date" in text_of(officer.post(THURSDAY, "search-longer"))
    space.plan(THURSDAY, "--draft", "--keep")
    assert "Search longer" in text_of(officer.get(THURSDAY))
    offer = officer.post(THURSDAY, "search-longer")
    assert "-2,000 in cost 2 fly 0 wait" in text_of(offer)
    assert flown_by(space) == ["B"]
    officer.choose(offer, "Keep this plan")
    assert flown_by(space) == ["A"]
    assert "found no better plan" in text_of(officer.post(THURSDAY, "search-longer"))
    officer.post(THURSDAY, "approve")
    assert space.sql("SELECT DISTINCT aircraft FROM flights") == [("A",)]
