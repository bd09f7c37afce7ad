"""Cargo that waits is handed on from day to day."""

from tests.cases import request
from tests.folders import FRIDAY, SATURDAY
from unhas_pipeline.domain.plan import CargoLeft, Reason, Spill
from unhas_pipeline.domain.problem import Outlook
from unhas_pipeline.domain.progress import silent
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.problems import problem_of, solve


def test_a_rest_day_hands_on_passengers_and_cargo_whole(space):
    folder = DataFolder(space.fill(FRIDAY).data)
    requests = (request("HUB", "WEST", 2), request("HUB", "EAST", 0, cargo_kg=60, pieces=3))
    problem = problem_of(folder, SATURDAY, requests, {})
    plan = solve(folder, problem, Outlook(), silent)[0].plan
    assert plan.spillage == (Spill("HUB-WEST", 2, Reason.REST_DAY),)
    assert plan.cargo_left == (CargoLeft("HUB-EAST", 3, Reason.REST_DAY),)
    assert problem.left_waiting(plan) == requests
