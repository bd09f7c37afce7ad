"""Keeping the best plan met at each spillage."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.journeys import least_minutes
from unhas_pipeline.solver.tabu.kernel.prices import delay_value, flying_value
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Archive, Day, PlanRecord
from unhas_pipeline.solver.tabu.kernel.service import service_value

EXACT_SLOTS = 128
"""Up to this spillage every count has its own slot; above it, slots grow wider."""
SLOTS = 2 * EXACT_SLOTS
_SAME_VALUE = 1e-6


@compiled
def _slot(spilled: int) -> int:
    if spilled < EXACT_SLOTS:
        return spilled
    return min(EXACT_SLOTS + int((spilled - EXACT_SLOTS) ** 0.55), SLOTS - 1)


@compiled
def archive_plan(instance: Given, plan: PlanRecord, archive: Archive) -> None:
    """Keep a timetabled plan if it is within the budget and beats the one in its slot."""
    for day in range(instance.day_count):
        if plan.days[day].cost > instance.rules.budget + _SAME_VALUE / 2:  # as a start can be
            return
    overdue, spilled = 0.0, 0
    value = (
        flying_value(instance, plan) + delay_value(instance, plan) + service_value(instance, plan)
    )
    for index in range(plan.queue_length):
        trip, waiting = instance.groups[plan.queue[index]], plan.waiting[plan.queue[index]]
        overdue += trip.urgency * waiting
        spilled += waiting
        value += trip.spill_penalty * waiting
    slot = _slot(spilled)
    score = archive.scores[slot]
    if (overdue, spilled, value - _SAME_VALUE) > (score.overdue, score.spilled, score.value):
        return
    transfers, minutes = _discomfort(instance, plan.days[0])
    tied = (overdue, spilled, value + _SAME_VALUE) > (score.overdue, score.spilled, score.value)
    if tied and (transfers, minutes) >= (score.transfers, score.minutes):
        return
    score.overdue, score.spilled, score.value = overdue, spilled, value
    score.transfers, score.minutes = transfers, minutes
    for day in range(instance.day_count):
        flights = plan.days[day]
        for aircraft in range(instance.aircraft_count):
            archive.routes[slot, day, aircraft] = flights.routes[aircraft]
        for index in range(flights.party_count):
            archive.parties[slot, day, index] = flights.parties[index]
        archive.party_counts[slot, day] = flights.party_count


@compiled
def _discomfort(instance: Given, flights: Day) -> tuple[int, int]:
    """What breaks a tie: passenger transfers, and passenger minutes if no one is kept waiting."""
    transfers, minutes = 0, 0
    for index in range(flights.party_count):
        party = flights.parties[index]
        transfers += party.passengers * (party.ride_count - 1)
        minutes += party.passengers * least_minutes(instance, flights, party)
    return transfers, minutes
