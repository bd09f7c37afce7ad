"""A three-airport case that can be worked on paper, and builders for its variations.

The airports lie on the equator, with HUB in the middle:

    WEST ---- 100 nm ---- HUB ---- 150 nm ---- EAST

The standard aircraft flies 101 kt at 10 a mile with 10 seats. The odd speed keeps leg times clear
of a whole minute: 60 minutes to WEST, 90 to EAST and 149 between the two.
"""

import math
from dataclasses import replace
from datetime import date

from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft, Airport, Network
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.solver.planner import plan_day

DAY = date(2015, 4, 13)
DEGREES_PER_NM = math.degrees(1.852 / 6371)


def airport(code, east_nm, north_nm=0, **changes):
    place = Airport(
        code, code.title(), north_nm * DEGREES_PER_NM, east_nm * DEGREES_PER_NM, 2000, False
    )
    return replace(place, **changes)


HUB, WEST, EAST = airport("HUB", 0, refuel=True), airport("WEST", -100), airport("EAST", 150)


def aircraft(name="A", **changes):
    return replace(Aircraft(name, "Test", 101, 10, 10, 1000, 1000, "HUB"), **changes)


def request(origin, destination, passengers, **changes):
    booking = Request(f"{origin}-{destination}", DAY, origin, destination, passengers)
    return replace(booking, **changes)


def problem(*requests, fleet=None, airports=(HUB, WEST, EAST), network=None, **changes):
    """A day with these requests; `network` holds changes to the Network's other fields."""
    fleet = (aircraft(),) if fleet is None else tuple(fleet)
    return Problem(DAY, Network(tuple(airports), fleet, **(network or {})), requests, **changes)


def planned(day, select="all", outlook=Outlook(), **options):
    """Plan a day, and insist that the checker accepts the plan."""
    outcome = plan_day(day, Options(Selection.parse(select), **options), outlook)
    assert plan_faults(day, outcome.plan) + late_evacuations(day, outcome.plan) == []
    return outcome


def reasons(plan):
    return {(spill.request_id, spill.reason.value): spill.passengers for spill in plan.spillage}


ENOUGH_SECONDS = 1800
"""A limit that only a hang reaches, however busy the machine is."""
