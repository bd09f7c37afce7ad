"""A task solved by PyVRP."""

import warnings
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pyvrp
from numpy.typing import NDArray
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxRuntime

from benchmarks.peers.tasks import Answer, Task, only_delivers
from unhas_pipeline.domain.network import Aircraft

_SECONDS = 4
TERMS = (
    f"PyVRP gets {_SECONDS} s for each split, on its one thread, with seed 0. It must fly "
    "everyone, and counts as flying nobody where it cannot."
)


def solve(task: Task, seconds: float = _SECONDS) -> Answer:
    """Parts are shipments, or plain deliveries where that is all that they need."""
    alike = defaultdict(list)
    for aircraft in task.problem.network.available:
        alike[replace(aircraft, name="")].append(aircraft)
    hubs = sorted({task.codes.index(kind.hub) for kind in alike})
    types = [
        pyvrp.VehicleType(
            len(fleet),
            [kind.seats],
            start_depot=(depot := hubs.index(task.codes.index(kind.hub))),
            end_depot=depot,
            tw_late=task.day_minutes,
            profile=number,
        )
        for number, (kind, fleet) in enumerate(alike.items())
    ]
    clients, shipments = [], []
    for origin, destination, passengers in task.parts:
        if only_delivers(task.problem):
            clients.append(pyvrp.Client(destination, delivery=[passengers]))
        else:
            shipments.append(pyvrp.Shipment(origin, destination, amount=[passengers]))
    data = pyvrp.ProblemData(
        [pyvrp.Location(a.longitude, a.latitude) for a in task.problem.network.airports],
        clients,
        [pyvrp.Depot(hub) for hub in hubs],
        types,
        [task.costs(kind) for kind in alike],  # type: ignore[misc]  # its stubs misuse ndarray
        [_minutes(task, kind) for kind in alike],  # type: ignore[misc]
        shipments=shipments,
    )
    # Unsplit requests often need more aircraft than there are, and then another split is the best.
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
        best = pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best
    if not best.is_feasible():
        return Answer(0, {})
    unused, visits = list(alike.values()), {}
    for route in best.routes():
        visits[unused[route.vehicle_type()].pop()] = [
            hubs[step.idx]
            if step.is_depot()
            else getattr(task.parts[step.idx], "origin" if step.is_pickup() else "destination")
            for step in route.schedule()
        ]
    return Answer(task.problem.passengers, visits)


def _minutes(task: Task, aircraft: Aircraft) -> NDArray[np.int64]:
    """PyVRP has no skills, so a leg to too short a runway takes longer than the day."""
    minutes = task.minutes(aircraft)
    minutes[:, sorted(set(range(len(task.codes))) - task.usable(aircraft))] = task.day_minutes + 1
    np.fill_diagonal(minutes, 0)
    return minutes
