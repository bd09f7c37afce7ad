"""Cargo in the warnings and in the changes between two plans."""

from dataclasses import replace

import pytest

from tests.cargo_days import BOXES, MONDAY, TUESDAY
from tests.cases import problem
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.changes import changes
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.plan import CargoLeft, Plan, Reason


@pytest.mark.parametrize(
    ("priority", "expected"),
    [
        (Priority.NORMAL, ()),
        (Priority.HIGH, ("200 kg of high-priority cargo cannot fly: no flight.",)),
        (Priority.EVACUATION, ("200 kg of evacuation cargo cannot fly: no flight.",)),
    ],
)
def test_new_cargo_left_is_a_warning_only_if_urgent(priority, expected):
    plan = Plan(cargo_left=(CargoLeft("boxes", 5, Reason.NO_FLIGHT),))
    assert cautions(problem(replace(BOXES, priority=priority)), plan) == expected


def test_cargo_left_again_is_a_warning():
    assert cautions(TUESDAY.problem, TUESDAY.outcome.plan) == (
        "40 kg of already delayed cargo cannot fly: payload.",
    )


def test_carried_over_cargo_is_no_new_request():
    day = replace(TUESDAY.problem, requests=MONDAY.left_waiting)
    assert cautions(day, Plan()) == ("There are no new requests for this day.",)


def test_cargo_that_loses_its_flight_is_a_change():
    old = MONDAY.outcome.plan
    left = (*old.cargo_left, CargoLeft("WEST-EAST", 1, Reason.PAYLOAD))
    [change] = changes(
        MONDAY.problem, old, replace(old, consignments=old.consignments[1:], cargo_left=left)
    )
    assert change[1:] == (
        "WEST-EAST",
        "2 on H then A, 08:00-11:30; 1 piece of cargo on H then A, 08:00-11:30",
        "2 on H then A, 08:00-11:30; 1 piece of cargo waiting",
    )
