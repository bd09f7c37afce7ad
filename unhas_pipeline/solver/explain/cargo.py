"""Naming the cargo that waits, with the reason."""

from collections.abc import Iterator, Mapping, Sequence

from unhas_pipeline.domain.plan import CargoLeft, Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.day.trips import Rank, Trip
from unhas_pipeline.solver.explain.reasons import shut_end
from unhas_pipeline.solver.explain.spillage import Why
from unhas_pipeline.solver.seating.journeys import Journeys


def spare_cargo_reasons(
    problem: Problem, groups: Sequence[Group], schedule: Schedule
) -> Iterator[tuple[Group, int, Why]]:
    """Give each group of normal cargo of which some waits, with how many pieces and why."""
    journeys = Journeys(problem, schedule.timed_legs(problem))
    for group, pieces in zip(groups, schedule.waiting(groups), strict=True):
        if pieces and group.trip.rank == Rank.SPARE_CARGO:
            yield group, pieces, shut_end(problem, group.trip) or _why(journeys, group.trip)


def _why(journeys: Journeys, trip: Trip) -> Why:
    if any(journeys.every(0, trip)):
        return Why(Reason.PAYLOAD, f"Its flights lack room for a piece of {trip.piece_kg:g} kg.")
    if any(journeys.every(0, trip.without_windows())):
        return Why(Reason.TIME_WINDOW, "The flights that make its trip miss its time window.")
    return Why(Reason.NO_FLIGHT, "No flight makes its trip, and only high priority causes a stop.")


def name_cargo_left(
    spare: Iterator[tuple[Group, int, Why]],
    waiting: Mapping[Group, int],
    reasons: Mapping[Group, Why],
) -> tuple[CargoLeft, ...]:
    """The normal cargo that waits, and the urgent cargo among those `waiting`."""
    urgent = [(g, n, reasons[g]) for g, n in waiting.items() if n and g.trip.is_cargo]
    left = (
        CargoLeft(request_id, count, *why)
        for group, pieces, why in (*spare, *urgent)
        for request_id, count in group.waiting_members(pieces).items()
    )
    return tuple(sorted(left, key=lambda cargo: cargo.request_id))
