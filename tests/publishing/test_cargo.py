"""Cargo that waits is handed on from day to day."""

from tests.cases import request
from tests.folders import FRIDAY, MONDAY, SATURDAY
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.plan import CargoLeft, Reason, Spill
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning import day as planning
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths

CARGO = "origin,destination,cargo_kg,pieces\nHUB,EAST,60,3\n"


def test_a_rest_day_hands_on_passengers_and_cargo_whole(space):
    folder = DataFolder(space.fill(FRIDAY).data)
    requests = (request("HUB", "WEST", 2), request("HUB", "EAST", 0, cargo_kg=60, pieces=3))
    handover = Handover(requests)
    planned = planning.plan(read_inputs(folder, SATURDAY, handover), handover).planned
    plan = planned.outcome.plan
    assert plan.spillage == (Spill("HUB-WEST", 2, Reason.REST_DAY),)
    assert plan.cargo_left == (CargoLeft("HUB-EAST", 3, Reason.REST_DAY),)
    assert planned.left_waiting == requests


def waiting(requests):
    return [(r.request_id, r.passengers, r.cargo_kg, r.pieces) for r in requests]


def test_cargo_alone_waits_over_the_weekend(space):
    """Nothing flies to EAST, and normal cargo is no reason to."""
    space.fill(MONDAY, requests="origin,destination,passengers\nHUB,WEST,9\n")
    space.write(f"requests/{FRIDAY}.csv", CARGO)
    space.plan()
    name = f"{FRIDAY}/HUB-EAST"
    with snapshot(space.warehouse) as db:
        resting = reading.published_day(db, SATURDAY).outcome.plan
        assert waiting(reading.published_day(db, MONDAY).left_waiting) == [(name, 0, 60, 3)]
        rehearsal = Rehearsal(DataFolder(space.data), WarehousePaths(space.warehouse), db, SATURDAY)
    assert (resting.spillage, resting.cargo_left) == ((), (CargoLeft(name, 3, Reason.REST_DAY),))
    assert waiting(rehearsal.plan_next().left_waiting) == [(name, 0, 60, 3)]
    assert waiting(rehearsal.handover.waiting) == [(name, 0, 60, 3)]
    text = space.run("what-if", MONDAY, "--without", "B").text
    assert "Cargo that waits at the end: 60 kg as is, 60 kg what if." in text
