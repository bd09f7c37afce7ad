"""The day as flown."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from unhas_pipeline.domain.actual import ActualDay, Cancelled
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.outcome import PlannedDay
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
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.records import Movement, Records
from unhas_pipeline.domain.words import counted
from unhas_pipeline.planning.flying.cancelling import cancelled_parts, net_of
from unhas_pipeline.planning.flying.legs import fly_legs
from unhas_pipeline.planning.flying.matching import rows_by_leg
from unhas_pipeline.planning.flying.travellers import Cohort, Fates, follow, take_out
from unhas_pipeline.planning.flying.validation import validate

Left = TypeVar("Left", Spill, CargoLeft)
Traveller = TypeVar("Traveller", Party, Consignment)


@dataclass(frozen=True)
class Events:
    """What is known of a day now."""

    booked: tuple[Request, ...]
    network: Network
    """Only its airports and its downtimes that have a time of day count."""
    records: Records


@dataclass(frozen=True)
class Flown:
    """The day as flown, and how its legs relate to those of the plan."""

    actual: ActualDay
    legs: Mapping[LegId, Flight]
    """The flights by the numbers that they have in the plan."""
    rows: Mapping[LegId, Movement]
    grounded: Mapping[Flight, str]

    def warnings_before(self, minute: int) -> tuple[str, ...]:
        """Without those on legs that are still to be planned again."""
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
    cancelled = cancelled_parts(events.booked, events.records.cancellations)
    before, plan = planned.problem, planned.outcome.plan
    network = replace(
        before.network,
        airports=tuple((events.network.airport | before.network.airport).values()),
        outages=events.network.outages,
        shutdowns=events.network.shutdowns,
    )
    problem = replace(before, network=network, requests=net_of(events.booked, cancelled))
    rows = rows_by_leg(planned, events.records.movements)
    legs = fly_legs(problem, plan, rows)
    people, cargo = (
        _Travellers(planned, problem, cancelled, legs.flown, unit)
        for unit in ("passengers", "pieces")
    )
    flights = {
        leg: _loaded(before, leg, f, people.fates, cargo.fates) for leg, f in legs.flown.items()
    }
    flown = Plan(
        flights=tuple(flights.values()),
        parties=people.travellers(Party, arriving=True),
        spillage=tuple(people.left(Spill, plan.spillage)),
        consignments=cargo.travellers(Consignment, arriving=True),
        cargo_left=tuple(cargo.left(CargoLeft, plan.cargo_left)),
        part_way=people.travellers(Party, arriving=False),
        cargo_part_way=cargo.travellers(Consignment, arriving=False),
    )
    warnings = (*legs.grounded.values(), *people.warnings, *cargo.warnings)
    actual = ActualDay(problem, flown, events.booked, cancelled, warnings, events.records.basis)
    return Flown(actual, flights, rows, legs.grounded)


class _Travellers:
    """The day's passengers, or its pieces of cargo."""

    def __init__(
        self,
        planned: PlannedDay,
        problem: Problem,
        cancelled: Sequence[Cancelled],
        flown: Mapping[LegId, Flight],
        unit: str,
    ) -> None:
        """`unit` is the name of the field that counts them in every class that has one."""
        before, plan = planned.problem, planned.outcome.plan
        self._requests, self._flown, self._unit = before.request | problem.request, flown, unit
        aboard = plan.people_aboard if unit == "passengers" else plan.cargo_aboard
        journeys = ((each.request_id, getattr(each, unit), each.legs) for each in aboard)
        self.fates = follow(journeys, before.request, plan.flight, flown)
        self.warnings: list[str] = []
        then, now = self._count(before.requests), self._count(problem.requests)
        gone, no_shows = (
            self._count(each.part for each in cancelled if each.reason in reasons)
            - self._count(each.part for each in planned.cancelled if each.reason in reasons)
            for reasons in (("cancelled", "no-show"), ("no-show",))
        )
        for name, request in self._requests.items():
            groups = self.fates.groups[name]
            unseated = max(then[name], now[name] + gone[name]) - sum(g.count for g in groups)
            groups.append(Cohort(unseated, request.origin))
            excess = sum(group.count for group in groups) - now[name]
            absent = min(no_shows[name], excess)
            taken_off = take_out(self.fates, request, absent, excess - absent)
            if unbooked := min(taken_off, excess - gone[name]):
                self.warnings.append(
                    f"{name} has {counted(unbooked, unit[:-1])} fewer than the plan seats, without"
                    " a cancellation. They count as not booked and not on board."
                )

    def _count(self, requests: Iterable[Request]) -> Counter[str]:
        counts: Counter[str] = Counter()
        for request in requests:
            counts[request.request_id] += getattr(request, self._unit)
        return counts

    def travellers(self, kind: type[Traveller], arriving: bool) -> tuple[Traveller, ...]:
        """Those who board, and reach their destination or do not."""
        counts: Counter[tuple[str, tuple[LegId, ...]]] = Counter()
        for name, groups in self.fates.groups.items():
            for group in groups:
                if group.legs and arriving == (group.place == self._requests[name].destination):
                    legs = tuple((leg[0], self._flown[leg].leg) for leg in group.legs)
                    counts[name, legs] += group.count
        return tuple(kind(name, count, legs) for (name, legs), count in counts.items())

    def left(self, kind: type[Left], planned: Sequence[Left]) -> Iterator[Left]:
        """Those who wait. Whom the plan left too keep its reason."""
        expected, disrupted = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
        for name, groups in self.fates.groups.items():
            request = self._requests[name]
            for group in groups:
                if group.place != request.destination:
                    place = "" if group.place == request.origin else group.place
                    (expected if group.planned else disrupted)[name, place] += group.count
        for left in planned:
            key = left.request_id, left.waits_at
            if count := min(getattr(left, self._unit), expected[key]):
                expected[key] -= count
                fewer: dict[str, Any] = {self._unit: count}
                yield replace(left, **fewer)
        for reason, counts in ((Reason.DISRUPTED, disrupted), (Reason.TOO_LATE, +expected)):
            for (name, place), count in counts.items():
                yield kind(name, count, reason, waits_at=place)


def _loaded(problem: Problem, leg: LegId, flight: Flight, people: Fates, cargo: Fates) -> Flight:
    """A flight without those who were to be on it and are not."""
    absent = sum(count for (on, _), count in people.missing.items() if on == leg)
    cargo_kg = sum(
        count * problem.request[name].piece_kg
        for (on, name), count in cargo.missing.items()
        if on == leg
    )
    if not (absent or cargo_kg):
        return flight
    lighter = absent * problem.rules.passenger_kg + cargo_kg
    return replace(
        flight,
        passengers=flight.passengers - absent,
        cargo_kg=round(flight.cargo_kg - cargo_kg, 6) + 0.0,
        load_kg=flight.load_kg and round(flight.load_kg - lighter, 6) + 0.0,
    )
