"""The day as flown."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from unhas_pipeline.domain.actual import Absorbed, ActualDay, Facts
from unhas_pipeline.domain.cancelling import (
    Counts,
    cancelled_parts,
    down_to,
    net_of,
    no_shows_by_flight,
)
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import (
    CargoLeft,
    Consignment,
    Flight,
    LegId,
    Party,
    Plan,
    Reason,
    Spill,
)
from unhas_pipeline.domain.records import Movement, Records
from unhas_pipeline.domain.words import counted
from unhas_pipeline.planning.flying.legs import fly_legs
from unhas_pipeline.planning.flying.matching import rows_by_leg
from unhas_pipeline.planning.flying.travellers import Travellers
from unhas_pipeline.planning.flying.validation import validate

Traveller = TypeVar("Traveller", Party, Consignment)


@dataclass(frozen=True)
class Events:
    """What is known of a day now."""

    booked: tuple[Request, ...]
    network: Network
    """Only its airports and its downtimes that have a time of day count."""
    records: Records
    until: int | None = None
    """If the rest of the day is to be planned: the minute before which all legs have left."""


@dataclass(frozen=True)
class Flown:
    """The day as flown, and how its legs relate to those of the plan."""

    actual: ActualDay
    legs: Mapping[LegId, Flight]
    """The flights by the numbers that they have in the plan."""
    rows: Mapping[LegId, Movement]
    grounded: Mapping[Flight, str]
    until: int
    """The minute after the last take-off that is known."""
    boarded: Counts
    """Who had a seat on a leg that has left."""

    def warnings_before(self, minute: int) -> tuple[str, ...]:
        """Give the warnings, without those on legs that are still to be planned again."""
        later = {text for flight, text in self.grounded.items() if flight.departure >= minute}
        return tuple(text for text in self.actual.warnings if text not in later)


def as_flown(planned: PlannedDay, network: Network, records: Records) -> ActualDay:
    """A plan after its day's records, validated."""
    actual = planned.as_planned
    if records.basis or planned.booked is not None:
        actual = fly(planned, Events(actual.booked, network, records)).actual
    validate(actual)
    return actual


def fly(planned: PlannedDay, events: Events) -> Flown:
    """Play a published plan against the records. Nobody gets a seat that the plan did not give."""
    before, plan = planned.problem, planned.outcome.plan
    network = replace(
        before.network,
        airports=tuple((events.network.airport | before.network.airport).values()),
        outages=events.network.outages,
        shutdowns=events.network.shutdowns,
    )
    problem, rows = replace(before, network=network), rows_by_leg(planned, events.records.movements)
    legs = fly_legs(problem, plan, rows, planned.facts)
    known = {*rows, *((f.aircraft, f.leg) for f in before.standing)} & legs.flown.keys()
    until = max((legs.flown[leg].departure + 1 for leg in known), default=0)
    if events.until is not None:
        known |= {leg for leg, f in legs.flown.items() if f.departure < max(until, events.until)}
    last = dict(sorted(known))
    left = frozenset(leg for leg in legs.flown if leg[1] <= last.get(leg[0], 0))
    both = people, cargo = [
        Travellers(planned, events.booked, legs.flown, left, unit)
        for unit in ("passengers", "pieces")
    ]
    boarded = Counts(people.boarded(), cargo.boarded())
    through = Counts(people.boarded(to_the_end=True), cargo.boarded(to_the_end=True))
    told = down_to(events.booked, events.records.cancellations, planned.implied)
    cancelled = cancelled_parts(events.booked, told, through)
    for travellers in both:
        travellers.take_out(net_of(events.booked, cancelled), cancelled, no_shows_by_flight(told))
    flights = {leg: _loaded(planned, leg, f, people, cargo) for leg, f in legs.flown.items()}
    parties, part_way, gave_up = people.aboard(Party)
    consignments, cargo_part_way, cargo_gave_up = cargo.aboard(Consignment)
    flown = Plan(
        tuple(flights.values()),
        parties,
        tuple(people.left(Spill, plan.spillage)),
        consignments,
        tuple(cargo.left(CargoLeft, plan.cargo_left)),
        *(part_way, cargo_part_way, gave_up, cargo_gave_up),
    )
    passed = ((f.aircraft, f.leg) for f in legs.grounded if f.leg < last.get(f.aircraft, 0))
    actual = ActualDay(
        replace(problem, requests=net_of(events.booked, cancelled, flown)),
        flown,
        events.booked,
        cancelled,
        (*legs.grounded.values(), *people.warnings, *cargo.warnings),
        events.records.basis,
        Facts(left, frozenset(passed), (*people.dropouts, *cargo.dropouts)),
        {
            (f.aircraft, f.departure): rows[at].delay_reason
            for at, f in flights.items()
            if at in rows
        },
    )
    return Flown(actual, flights, rows, legs.grounded, until, boarded)


def _loaded(
    planned: PlannedDay, leg: LegId, flight: Flight, people: Travellers, cargo: Travellers
) -> Flight:
    """A flight without those who were to be on it and are not."""
    absent = sum(count for (on, _), count in people.missing.items() if on == leg)
    pieces = Counter({name: count for (on, name), count in cargo.missing.items() if on == leg})
    cargo_kg = sum(pieces[r.request_id] * r.piece_kg for r in planned.requests_as_booked.values())
    if not (absent or cargo_kg):
        return flight
    lighter = absent * planned.problem.rules.passenger_kg + cargo_kg
    return replace(
        flight,
        passengers=flight.passengers - absent,
        cargo_kg=round(flight.cargo_kg - cargo_kg, 6) + 0.0,
        load_kg=flight.load_kg and round(flight.load_kg - lighter, 6) + 0.0,
    )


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
