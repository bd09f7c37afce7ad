"""The officer's earlier decisions never leave a day without a way on."""

import tomllib

import pytest
import requests

from tests.folders import THURSDAY
from tests.web.desks import BOOKED, Officer, backend_of, changes, fill, served, text_of
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.inputs.events.decisions import decisions_in
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind

K1, K2, K3 = (f"{THURSDAY}/{name}" for name in ("HUB-WEST/K1", "HUB-EAST/K2", "EAST-HUB/K3"))
ROWS = BOOKED + "HUB,WEST,2,K1\nHUB,EAST,1,K2\nEAST,HUB,1,K3\n"
ALL_MUST_FLY = f"must_fly = {[K1, K2, K3]}"
CLOSED = f"airport,first_day,last_day\nEAST,{THURSDAY},{THURSDAY}\n"


@pytest.fixture
def officer(space):
    fill(space, requests=ROWS).plan()
    with served(space) as url, requests.Session() as session:
        yield Officer(session, url)


def decide(space, text):
    values = dict(decisions_in(THURSDAY, tomllib.loads(text)))
    backend_of(space).store(lambda _: Edit(THURSDAY, "Decided", values), Signature("Ayen"))


def decided(space):
    return [value["subject"] for value in DataFolder(space.data).register[Kind.DECISION].values()]


def test_a_closure_lifts_only_the_must_flies_that_it_makes_impossible(space, officer):
    decide(space, ALL_MUST_FLY)
    offer = officer.post(THURSDAY, "disrupt", action="close", subject="EAST")
    assert "is set aside: the HUB-EAST booking K2 must fly" in text_of(offer)
    assert decided(space) == [K1, K2, K3]
    officer.choose(offer, "Approve this plan")
    assert decided(space) == [K1]
    assert space.sql("SELECT flown, spilled, inputs_changed FROM days") == [(2, 2, False)]
    assert f"{K2} must fly" in changes(space)[2][1]


def test_a_breakdown_lifts_the_route_of_its_aircraft(space, officer):
    decide(space, '[routes]\nA = "HUB WEST EAST HUB"')
    offer = officer.post(THURSDAY, "disrupt", action="ground", subject="A")
    officer.choose(offer, "Approve this plan")
    assert (space.sql("SELECT DISTINCT aircraft FROM flights"), decided(space)) == ([("B",)], [])


@pytest.mark.parametrize(
    ("at", "form"),
    [("plan", {}), ("edit", {"action": "lift", "decision": f"{THURSDAY} must_fly {K2}"})],
)
def test_two_that_cannot_be_kept_go_together_once_the_officer_agrees(space, officer, at, form):
    decide(space, ALL_MUST_FLY)
    space.write("closures.csv", CLOSED)
    offer = officer.post(THURSDAY, at, **form)
    assert "is set aside: the EAST-HUB booking K3 must fly" in text_of(offer)
    assert space.files("drafts") == {}
    officer.choose(offer, "Keep this plan")
    assert decided(space) == [K1]
    assert space.run("approve", THURSDAY, "--by", "Ayen").code == 0


def test_a_new_decision_that_cannot_be_kept_is_refused_with_its_cause(space, officer):
    space.write("closures.csv", CLOSED)
    decide(space, '[routes]\nB = ""')
    said = text_of(officer.post(THURSDAY, "edit", action="must_fly", request=K2))
    assert "1 of the HUB-EAST booking K2 cannot be flown: closed" in said
    assert "must_fly" not in said and "stays at its hub" not in said


def test_an_event_is_said_to_be_stored_although_the_user_s_own_override_clashes(space, officer):
    space.write(f"overrides/{THURSDAY}.toml", ALL_MUST_FLY)
    said = text_of(officer.post(THURSDAY, "disrupt", action="close", subject="EAST"))
    assert "until further notice. That is stored" in said and "booking K2 cannot be flown" in said


def test_a_flight_that_has_left_cannot_be_held(space, officer):
    officer.press(officer.get(f"{THURSDAY}/flying/UN101"), "Record the take-off")
    reply = officer.post(THURSDAY, "edit", action="hold", flight="UN101", time="09:00")
    assert (reply.status_code, "UN101 has left" in reply.text) == (400, True)


def test_a_decision_lapses_with_its_booking_but_a_typed_override_is_a_fault(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n")
    decide(space, f"must_fly = {[K2]}")
    assert "a decision is ignored, because its subject has gone" in space.plan()
    space.write(f"overrides/{THURSDAY}.toml", f"must_fly = {[K2]}")
    assert "is not a request of that day" in space.run("plan", THURSDAY).text


def test_the_board_shows_the_cargo_that_waits(space, officer):
    rows = "origin,destination,passengers,cargo_kg,pieces\nHUB,WEST,2,,\nHUB,EAST,,60,3\n"
    space.write(f"requests/{THURSDAY}.csv", rows)
    officer.post(THURSDAY, "plan", afresh="yes")
    assert "HUB → EAST 60 No flight" in text_of(officer.get(THURSDAY))
