"""`unhas ask`, and that a promise holds."""

import json
import random
from collections import Counter

import pytest

from tests.folders import FLEET, FRIDAY, THURSDAY
from tests.planning.days import planned, said
from tests.web.desks import BOOKED, backend_of, changes, fill
from unhas_pipeline.desk.asking import Enquiry, ask, promise
from unhas_pipeline.desk.backend import Signature

pytestmark = pytest.mark.slow

ONE_AIRCRAFT = "".join(FLEET.splitlines(keepends=True)[:2])
ONE_ROTATION = '[routes]\nA = "HUB WEST HUB"\n'


def asked(space, *arguments):
    result = space.run("ask", THURSDAY, *arguments, "--json")
    return result.code, json.loads(result.text)


def seven_of_ten(space):
    fill(space, THURSDAY, FRIDAY, requests=BOOKED + "HUB,WEST,7,K1\n")
    space.write("fleet.csv", ONE_AIRCRAFT)
    space.write(f"overrides/{THURSDAY}.toml", ONE_ROTATION)
    return space


@pytest.mark.parametrize("is_planned", [True, False])
def test_exactly_the_free_seats_are_promised_and_another_day_is_named(space, is_planned):
    seven_of_ten(space)
    if is_planned:
        space.plan()
    code, answer = asked(space, "HUB", "WEST", 4, "--book", "K2")
    assert (code, answer["seats"], answer["booked"]) == (1, 3, False)
    assert str(FRIDAY) in answer["other_days"]
    assert changes(space) == []
    code, answer = asked(space, "hub", "Old Westport", 3, "--book", "K2")
    assert (code, answer["seats"], answer["extra_cost"]) == (0, 3, 0)
    assert [(f["departure"], f["passengers"]) for f in answer["flights"]] == [("06:00", 3)]
    assert asked(space, "HUB", "WEST", 1)[1]["seats"] == 0


def test_a_new_route_is_priced(space):
    fill(space, requests=BOOKED + "HUB,WEST,7,K1\n").plan()
    assert asked(space, "HUB", "EAST", 2)[1]["extra_cost"] == pytest.approx(3000)


def test_a_day_whose_only_promise_was_cancelled_is_priced_as_an_empty_one(space):
    fill(space, requests=BOOKED)
    first = asked(space, "HUB", "EAST", 2, "--book", "K2")[1]
    space.write("cancellations.csv", f"day,request\n{THURSDAY},K2\n")
    again = asked(space, "HUB", "EAST", 3)[1]
    assert (again["seats"], again["extra_cost"]) == (3, first["extra_cost"])


def test_a_promise_comes_before_later_bookings_but_an_evacuation_breaks_it_by_name(space):
    asked(seven_of_ten(space), "HUB", "WEST", 3, "--book", "K2")
    header = "origin,destination,passengers,priority\n"
    space.write(f"requests/{THURSDAY}.csv", header + "HUB,WEST,10,high\n")
    assert f"{THURSDAY}/HUB-WEST/K2" not in planned(space).outcome.plan.waiting
    space.write(f"requests/{THURSDAY}.csv", header + "HUB,WEST,10,evacuation\n")
    day = planned(space)
    assert day.outcome.plan.waiting == {f"{THURSDAY}/HUB-WEST/K2": 3}
    assert any("promise" in w.lower() and "K2" in w for w in day.outcome.warnings), said(day)


@pytest.mark.parametrize("seed", range(4))
def test_promises_hold_through_a_random_stream_of_enquiries_bookings_and_plans(space, seed):
    chance, rows, promised, refused = random.Random(seed), "HUB,WEST,9,K\n", set(), 0
    fill(space, requests=BOOKED + rows).write("fleet.csv", ONE_AIRCRAFT)
    backend = backend_of(space)
    for number in range(10):
        trip = (*chance.sample(["HUB", "WEST", "EAST"], 2), chance.randint(4, 14))
        if chance.random() < 0.25:
            rows += "{},{},{},".format(*trip) + f"B{number}\n"
            space.write(f"requests/{THURSDAY}.csv", BOOKED + rows)
        else:
            enquiry = Enquiry(THURSDAY, *trip, {"booking_reference": f"P{number}"})
            answer = ask(backend, enquiry, others=False)
            if answer.promise:
                promise(backend, answer, Signature("Ayen"))
                promised.add(f"{THURSDAY}/{trip[0]}-{trip[1]}/P{number}")
            refused += not answer.promise
        select = chance.choice(["all", "price=0", "knee"])
        plan = planned(space, select=select, seed=number, effort=0.01).outcome.plan
        flown = Counter(party.request_id for party in plan.parties)
        assert promised.isdisjoint(plan.waiting)
        assert promised <= flown.keys()
        if number == 4 and seed % 2:
            space.plan(THURSDAY)
    assert promised
    assert refused
