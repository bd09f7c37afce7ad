"""What has happened to a day's flights that its plan does not know."""

from collections.abc import Iterator

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.words import counted
from unhas_pipeline.planning.flying.day import Flown


def upsets(planned: PlannedDay, flown: Flown) -> list[str]:
    """A sentence on each cancelled or diverted flight, and on those whom the day leaves behind."""
    found, plan = [], planned.outcome.plan
    for leg, flight in plan.flight.items():
        row, real = flown.rows.get(leg), flown.legs.get(leg)
        if row and row.cancelled:
            found.append(f"flight {flight.number} is cancelled")
        elif real and real.destination != flight.destination:
            found.append(
                f"flight {flight.number} went to {real.destination} in place of "
                f"{flight.destination}, with {counted(real.passengers, 'passenger')} on board"
            )
    if (stranded := _disrupted(flown.actual.plan) - _disrupted(plan)) > 0:
        found.append(f"{counted(stranded, 'passenger')} will not arrive as planned")
    return found


def closed_ahead(flown: Flown, network: Network) -> Iterator[str]:
    """A sentence on each flight that left before its destination closed, and has not landed."""
    for leg, flight in flown.legs.items():
        row, aircraft = flown.rows.get(leg), flown.actual.problem.network.aircraft[flight.aircraft]
        closing = [
            f" from {clock(shut.begins)}"
            for shut in network.shutdowns
            if shut.airport == flight.destination
            and shut.bars(aircraft)
            and shut.begins <= flight.arrival < shut.ends
        ]
        closing += [""] * bool(row and flight.destination in network.closed_airports)
        if closing and not (row and row.arrival):
            yield (
                f"flight {flight.number}, with {counted(flight.passengers, 'passenger')} on board, "
                f"is due at {flight.destination} at {clock(flight.arrival)}, which is closed"
                f"{closing[0]}; record where it lands"
            )


def _disrupted(plan: Plan) -> int:
    return sum(spill.passengers for spill in plan.spillage if spill.reason == Reason.DISRUPTED)
