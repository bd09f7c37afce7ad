"""Outages and closures of some hours, and fixed departures, each at its limit and one minute past.

The only trip to WEST leaves at 06:00, lands at 07:00, leaves at 08:00 and is home at 09:00.
"""

import pytest

from tests.cases import aircraft, planned, problem, request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.network import Outage, Shutdown
from unhas_pipeline.domain.overrides import Overrides

WESTWARD = request("HUB", "WEST", 4)
THERE_AND_BACK = ("HUB", "WEST", "HUB")


def departures(day):
    return [flight.departure for flight in planned(day, effort=0.3).plan.flights]


@pytest.mark.parametrize(
    ("begins", "ends", "expected"),
    [
        (540, 1440, [360, 480]),
        (539, 1440, []),
        (0, 900, [900, 1020]),
        (0, 901, []),
        (420, 600, [600, 720]),
        (419, 600, [600, 720]),
    ],
)
def test_no_flight_overlaps_an_outage(begins, ends, expected):
    day = problem(WESTWARD, network={"outages": (Outage("A", begins, ends),)})
    assert departures(day) == expected


@pytest.mark.parametrize(
    ("begins", "ends", "expected"),
    [(481, 1440, [360, 480]), (480, 1440, []), (0, 960, [900, 1020]), (0, 961, [])],
)
def test_nothing_moves_at_a_closed_airport(begins, ends, expected):
    day = problem(WESTWARD, network={"shutdowns": (Shutdown("WEST", begins, ends),)})
    assert departures(day) == expected


def test_a_closure_to_one_type_leaves_the_other():
    fleet = [aircraft(type="Plane"), aircraft("H", type="Helicopter", cost_per_nm=30)]
    rain = Shutdown("WEST", 400, 1440, frozenset(["Plane"]))
    plan = planned(problem(WESTWARD, fleet=fleet, network={"shutdowns": (rain,)})).plan
    assert plan.routes == {"H": THERE_AND_BACK}


@pytest.mark.parametrize(
    ("downtime", "word"),
    [
        ({"outages": (Outage("A", 400, 1440),)}, "grounding"),
        ({"shutdowns": (Shutdown("WEST", 400, 1440),)}, "clos"),
    ],
)
def test_the_reason_names_the_downtime(downtime, word):
    [spill] = planned(problem(WESTWARD, network=downtime)).plan.spillage
    assert word in f"{spill.reason.value} {spill.detail}"


def pinned(times):
    fixed = {"A": times}
    return problem(WESTWARD, overrides=Overrides(routes={"A": THERE_AND_BACK}, departures=fixed))


@pytest.mark.parametrize(
    ("times", "expected"),
    [({1: 480}, [480, 600]), ({1: 900}, [900, 1020]), ({1: 400, 2: 520}, [400, 520])],
)
def test_an_override_fixes_a_departure(times, expected):
    assert departures(pinned(times)) == expected


@pytest.mark.parametrize("times", [{1: 359}, {1: 901}, {1: 400, 2: 519}, {2: 479}])
def test_a_departure_that_cannot_be_kept_is_refused(times):
    with pytest.raises(UnhasError, match="A"):
        planned(pinned(times))
