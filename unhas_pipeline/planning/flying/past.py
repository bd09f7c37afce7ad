"""Cutting the day as flown at a time, from which the rest is planned again."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TypeVar

from unhas_pipeline.domain.actual import Absorbed
from unhas_pipeline.domain.cancelling import no_shows_by_flight
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Consignment, LegId, Party
from unhas_pipeline.domain.records import Records
from unhas_pipeline.planning.flying.day import Flown

Traveller = TypeVar("Traveller", Party, Consignment)


def past_before(planned: PlannedDay, flown: Flown, minute: int) -> Past:
    """Collect all that left before a minute, or before a later leg that is recorded or stands."""
    known = {*flown.rows, *((flight.aircraft, flight.leg) for flight in planned.problem.standing)}
    until = max(minute, flown.until)
    gone = {leg: flight for leg, flight in flown.legs.items() if flight.departure < until}
    last = dict(sorted(gone))
    passed = {leg for leg in planned.outcome.plan.flight if leg[1] <= last.get(leg[0], 0)}
    legs, plan = {(f.aircraft, f.leg) for f in gone.values()}, flown.actual.plan
    return Past(
        until=until,
        flights=tuple(gone.values()),
        parties=_so_far((*plan.parties, *plan.part_way), legs),
        consignments=_so_far((*plan.consignments, *plan.cargo_part_way), legs),
        used_up=frozenset(passed | known),
        gave_up=_so_far(plan.gave_up, legs),
        cargo_gave_up=_so_far(plan.cargo_gave_up, legs),
    )


def absorbed_by(flown: Flown, records: Records) -> Absorbed:
    """How the rows relate to a plan that goes on from these flights."""
    numbers = {
        (row.aircraft, row.leg, flown.legs[leg].leg)
        for leg, row in flown.rows.items()
        if not (row.cancelled or row.flight) and row.leg != flown.legs[leg].leg
    }
    struck = sorted(
        (row.flight or row.aircraft, row.leg) for row in records.movements if row.cancelled
    )
    missed = sorted((*key, n) for key, n in no_shows_by_flight(records.cancellations).items())
    return Absorbed(tuple(struck), tuple(sorted(numbers)), tuple(missed))


def _so_far(travellers: Iterable[Traveller], flown: Collection[LegId]) -> tuple[Traveller, ...]:
    return tuple(
        replace(each, legs=tuple(leg for leg in each.legs if leg in flown))
        for each in travellers
        if each.legs[0] in flown
    )
