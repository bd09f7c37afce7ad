"""Keeping the best plan met at each spillage."""

from unhas_pipeline.solver.search.jit import compiled
from unhas_pipeline.solver.search.prices import delay_value, flying_value
from unhas_pipeline.solver.search.records import Archive, Record

EXACT_SLOTS = 128
"""Up to this spillage every count has its own slot; above it, slots grow wider."""
SLOTS = 2 * EXACT_SLOTS


@compiled
def _slot(spilled: int) -> int:
    if spilled < EXACT_SLOTS:
        return spilled
    return min(EXACT_SLOTS + int((spilled - EXACT_SLOTS) ** 0.55), SLOTS - 1)


@compiled
def archive_plan(instance: Record, plan: Record, archive: Archive) -> None:
    """Keep a timetabled plan if it beats the one in its slot."""
    overdue, spilled = 0, 0
    value = flying_value(instance, plan) + delay_value(instance, plan)
    for index in range(plan.queue_length):
        wish, waiting = instance.groups[plan.queue[index]], plan.waiting[plan.queue[index]]
        overdue += wish.urgency * waiting
        spilled += waiting
        value += wish.spill_penalty * waiting
    slot = _slot(spilled)
    score = archive.scores[slot]
    if (overdue, spilled, value + 1e-6) >= (score.overdue, score.spilled, score.value):
        return
    score.overdue, score.spilled, score.value = overdue, spilled, value
    for day in range(instance.day_count):
        flights = plan.days[day]
        for aircraft in range(instance.aircraft_count):
            archive.routes[slot, day, aircraft] = flights.routes[aircraft]
        for index in range(flights.party_count):
            archive.parties[slot, day, index] = flights.parties[index]
        archive.party_counts[slot, day] = flights.party_count
