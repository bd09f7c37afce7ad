"""The same day solved by VROOM, a general routing engine."""

import time
from dataclasses import replace
from itertools import pairwise

import numpy as np
import vroom

from unhas_pipeline.domain.problem import Problem

TERMS = (
    "VROOM has no transfers and cannot split a request, so it gets the best of splitting them "
    "beforehand into shipments of 10, 5 or 3. It keeps seats, runways, turnarounds and the day, "
    "but is not held to the limits on legs, landings, range or separation. Both get two threads."
)


def solve_with_vroom(problem: Problem) -> tuple[int, float, float]:
    """The passengers left and the cost of the best split, and the seconds that all three took."""
    started = time.perf_counter()
    spilled, cost = min(_solve(problem, size) for size in (10, 5, 3))
    return spilled, cost, time.perf_counter() - started


def _solve(problem: Problem, size: int) -> tuple[int, float]:
    codes, fleet = list(problem.network.airport), problem.network.available
    miles = np.array([[problem.distance_nm(a, b) for b in codes] for a in codes])
    rules, task = problem.rules, vroom.Input()
    for number, aircraft in enumerate(fleet):
        profile, hub = f"aircraft{number}", codes.index(aircraft.hub)
        minutes = np.ceil(60 * miles / aircraft.speed_kt)
        task.set_durations_matrix(profile, (60 * minutes).astype(np.uint32))
        task.set_costs_matrix(profile, (miles * aircraft.cost_per_nm).round().astype(np.uint32))
        # VROOM charges a setup at the hub too, where a day's first and last stops need none.
        day = vroom.TimeWindow(
            0, 60 * (rules.day_closes - rules.day_opens + 2 * rules.turnaround_minutes)
        )
        skills = {n for n, code in enumerate(codes) if problem.network.can_land(aircraft, code)}
        task.add_vehicle(
            vroom.Vehicle(
                number, hub, hub, profile, [aircraft.seats], skills=skills, time_window=day
            )
        )
    shipments = [
        replace(request, passengers=min(size, request.passengers - start))
        for request in problem.requests
        for start in range(0, request.passengers, size)
    ]
    for number, shipment in enumerate(shipments):
        ends = [codes.index(shipment.origin), codes.index(shipment.destination)]
        steps = (vroom.ShipmentStep(number, end, 60 * rules.turnaround_minutes) for end in ends)
        task.add_job(
            vroom.Shipment(*steps, amount=vroom.Amount([shipment.passengers]), skills=set(ends))
        )
    visits = task.solve(exploration_level=5, nb_threads=2).routes
    flown = sum(
        shipments[int(number)].passengers for number in visits[visits["type"] == "pickup"]["id"]
    )
    cost = sum(
        miles[leg] * fleet[number].cost_per_nm
        for number, route in visits.groupby("vehicle_id")
        for leg in pairwise(route["location_index"])
    )
    return problem.passengers - flown, cost
