"""A task solved by VROOM."""

from datetime import timedelta

import numpy as np
import vroom

from benchmarks.peers.tasks import Answer, Task, only_delivers

TERMS = (
    "VROOM runs to the end of its most thorough level, on two threads. It may leave passengers "
    "whom it cannot fit in."
)


def solve(task: Task, seconds: float | None = None) -> Answer:
    """Parts are shipments, or plain deliveries where that is all that they need."""
    fleet, model = task.problem.network.available, vroom.Input()
    for number, aircraft in enumerate(fleet):
        profile, hub = f"aircraft{number}", task.codes.index(aircraft.hub)
        model.set_durations_matrix(profile, task.minutes(aircraft).astype(np.uint32))
        model.set_costs_matrix(profile, task.costs(aircraft).astype(np.uint32))
        day, skills = vroom.TimeWindow(0, task.day_minutes), task.usable(aircraft)
        model.add_vehicle(
            vroom.Vehicle(
                number, hub, hub, profile, [aircraft.seats], skills=skills, time_window=day
            )
        )
    delivers = only_delivers(task.problem)
    for number, (*ends, passengers) in enumerate(task.parts):
        amount = vroom.Amount([passengers])
        if delivers:
            model.add_job(vroom.Job(number, ends[1], delivery=amount, skills=set(ends)))
        else:
            stops = (vroom.ShipmentStep(number, end) for end in ends)
            model.add_job(vroom.Shipment(*stops, amount=amount, skills=set(ends)))
    timeout = timedelta(seconds=seconds) if seconds else None
    steps = model.solve(exploration_level=5, nb_threads=2, timeout=timeout).routes
    delivered = steps[steps["type"].isin(["job", "delivery"])]["id"]
    return Answer(
        sum(task.parts[int(number)].passengers for number in delivered),
        {fleet[n]: list(route["location_index"]) for n, route in steps.groupby("vehicle_id")},
    )
