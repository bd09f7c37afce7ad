"""Two days of the three-airport case with cargo, written out leg by leg.

On Monday the helicopter H evacuates 2 from WEST with their 50 kg of kit, and A takes them on to
EAST. A also takes 3 passengers and 2 of WFP's 5 boxes of 40 kg from HUB, which makes it 30 kg too
heavy, and brings 10 kg of samples back. On Tuesday 2 more boxes fly, and the last waits on.
"""

from dataclasses import replace
from datetime import timedelta

from tests.cases import DAY, aircraft, problem, request
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.outcome import FrontStep, Outcome, PlannedDay
from unhas_pipeline.domain.plan import CargoLeft, Consignment, Flight, Party, Plan, Reason
from unhas_pipeline.domain.rules import Rules

NEXT_DAY = DAY + timedelta(days=1)
FLEET = (aircraft("A", payload_kg=600), aircraft("H"))
PATIENTS = request("WEST", "EAST", 2, priority=Priority.EVACUATION, cargo_kg=50.0, pieces=1)
STAFF = request("HUB", "EAST", 3)
BOXES = request("HUB", "EAST", 0, request_id="boxes", organisation="WFP", cargo_kg=200.0, pieces=5)
SAMPLES = request("EAST", "HUB", 0, request_id="samples", cargo_kg=10.0, pieces=1)


def flight(name, leg, route, departure, passengers=0, cargo_kg=0.0):
    miles, minutes = (100, 60) if "WEST" in route else (150, 90)
    return Flight(
        *(name, leg, *route.split(), departure, departure + minutes, miles, 10.0 * miles),
        seats=10,
        passengers=passengers,
        cargo_kg=cargo_kg,
        load_kg=100.0 * passengers + cargo_kg,
        payload_kg=600.0 if name == "A" else None,
        landing_fuel_minutes=30.9 + minutes * (leg == 1),
        full_tank_minutes=594.0 - minutes * leg,
        latest_departure=departure + 200,
    )


def planned_day(day, plan):
    front = (FrontStep(plan.spilled, plan.cost, plan.cost, True),)
    return PlannedDay(day, Outcome(plan, front, "highs", "all"), MonthSoFar({}, 0, 1))


MONDAY = planned_day(
    problem(PATIENTS, STAFF, BOXES, SAMPLES, fleet=FLEET),
    Plan(
        flights=(
            flight("A", 1, "HUB EAST", 600, 5, 130.0),
            flight("A", 2, "EAST HUB", 750, 0, 10.0),
            flight("H", 1, "HUB WEST", 360),
            flight("H", 2, "WEST HUB", 480, 2, 50.0),
        ),
        parties=(Party("WEST-EAST", 2, (("H", 2), ("A", 1))), Party("HUB-EAST", 3, (("A", 1),))),
        consignments=(
            Consignment("WEST-EAST", 1, (("H", 2), ("A", 1))),
            Consignment("boxes", 2, (("A", 1),)),
            Consignment("samples", 1, (("A", 2),)),
        ),
        cargo_left=(CargoLeft("boxes", 3, Reason.PAYLOAD, "A is full"),),
    ),
)
TUESDAY = planned_day(
    replace(
        problem(
            *MONDAY.left_waiting,
            replace(SAMPLES, request_id="mail", requested_day=NEXT_DAY),
            fleet=FLEET,
            rules=Rules(rules="field", day_opens=0, day_closes=1440),
        ),
        day=NEXT_DAY,
    ),
    Plan(
        flights=(
            flight("A", 1, "HUB EAST", 600, 0, 80.0),
            flight("A", 2, "EAST HUB", 750, 0, 10.0),
        ),
        consignments=(Consignment("boxes", 2, (("A", 1),)), Consignment("mail", 1, (("A", 2),))),
        cargo_left=(CargoLeft("boxes", 1, Reason.PAYLOAD),),
    ),
)
