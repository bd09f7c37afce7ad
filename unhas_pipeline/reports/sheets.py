"""A planned day as tables, which the CSV files, the workbook, the page and the UI all show."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.domain.changes import Change
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight, LegId, Party, Plan


class Sheet(NamedTuple):
    """Rows under their column names."""

    columns: Sequence[str]
    rows: Sequence[Sequence[object]]


def shown(value: object) -> str:
    """A value for people to read."""
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 or value.is_integer() else f"{value:.1f}"
    return "" if value is None else str(value)


def schedule(plan: Plan) -> Sheet:
    """A row for each leg."""
    columns = "aircraft leg origin destination departure arrival passengers seats distance_nm cost"
    rows = [
        (
            *_leg(f),
            clock(f.departure),
            clock(f.arrival),
            f.passengers,
            f.seats,
            round(f.distance_nm, 1),
            round(f.cost, 2),
        )
        for f in plan.flights
    ]
    return Sheet(columns.split(), rows)


def spillage(planned: PlannedDay) -> Sheet:
    """A row for the waiting passengers of a request."""
    columns = (
        "request_id requested_day origin destination passengers reason cost_to_fly "
        "booking_reference organisation detail"
    )
    rows = []
    for spill in planned.outcome.plan.spillage:
        r = planned.problem.request[spill.request_id]
        cost = spill.cost_to_fly and round(spill.cost_to_fly, 2)
        why = (spill.passengers, spill.reason.value, cost)
        rows.append(
            (
                r.request_id,
                r.requested_day,
                r.origin,
                r.destination,
                *why,
                r.booking_reference,
                r.organisation,
                spill.detail,
            )
        )
    return Sheet(columns.split(), rows)


def manifests(planned: PlannedDay) -> Sheet:
    """A row for each party on each leg, with what it does at both ends."""
    plan, on_leg = planned.outcome.plan, defaultdict(list)
    for party in plan.parties:
        request = planned.problem.request[party.request_id]
        who = (
            request.request_id,
            request.booking_reference,
            request.organisation,
            request.priority.value,
        )
        for leg, start, end in _movements(party):
            on_leg[leg].append((party.passengers, start, end, request.destination, *who))
    columns = (
        "aircraft leg origin destination departure passengers at_origin at_destination "
        "final_destination request_id booking_reference organisation priority"
    )
    nobody = (0, "empty leg", "", "", "", "", "", "")
    rows = [
        (*_leg(flight), clock(flight.departure), *entry)
        for leg, flight in plan.flight.items()
        for entry in on_leg[leg] or [nobody]
    ]
    return Sheet(columns.split(), rows)


def boards(planned: PlannedDay) -> Sheet:
    """A row for each arrival and departure, by airport and time."""
    plan = planned.outcome.plan
    getting_on: Counter[LegId] = Counter()
    getting_off: Counter[LegId] = Counter()
    for party in plan.parties:
        for leg, start, end in _movements(party):
            getting_on[leg] += party.passengers * (start != _STAYS)
            getting_off[leg] += party.passengers * (end != _STAYS)
    rows: list[tuple[object, ...]] = []
    for leg, f in plan.flight.items():
        rows.append(
            (
                f.origin,
                clock(f.departure),
                "departs for",
                f.destination,
                *leg,
                f.passengers,
                getting_on[leg],
                None,
            )
        )
        rows.append(
            (
                f.destination,
                clock(f.arrival),
                "arrives from",
                f.origin,
                *leg,
                f.passengers,
                None,
                getting_off[leg],
            )
        )
    columns = "airport time movement other_airport aircraft leg on_board getting_on getting_off"
    return Sheet(columns.split(), sorted(rows, key=lambda row: row[:6]))


def connections(plan: Plan) -> dict[tuple[LegId, LegId], int]:
    """The passengers who transfer between each two legs."""
    counts: Counter[tuple[LegId, LegId]] = Counter()
    for party in plan.parties:
        for (aircraft, leg), onward in pairwise(party.legs):
            if onward != (aircraft, leg + 1):
                counts[(aircraft, leg), onward] += party.passengers
    return dict(sorted(counts.items(), key=lambda item: (plan.flight[item[0][0]].arrival, item)))


def transfers(planned: PlannedDay) -> Sheet:
    """A row for each connection that must hold."""
    plan, rows = planned.outcome.plan, []
    for (feeder, onward), passengers in connections(plan).items():
        before, after = plan.flight[feeder], plan.flight[onward]
        arriving = (before.aircraft, before.origin, clock(before.arrival))
        rows.append(
            (
                after.origin,
                passengers,
                *arriving,
                after.aircraft,
                after.destination,
                clock(after.departure),
            )
        )
    return Sheet(
        ["airport", "passengers", "off", "from", "arrival", "onto", "for", "departure"], rows
    )


def changes(found: Sequence[Change]) -> Sheet:
    """A row for each aircraft or request that fares differently."""
    return Sheet(Change._fields, found)


_STAYS = "stays on"


def _leg(flight: Flight) -> tuple[str, int, str, str]:
    return flight.aircraft, flight.leg, flight.origin, flight.destination


def _movements(party: Party) -> Iterator[tuple[LegId, str, str]]:
    """Each leg of a party, with what the party does as it leaves and as it lands."""
    padded = [None, *party.legs, None]
    for before, (aircraft, leg), after in zip(padded, party.legs, padded[2:], strict=False):
        start = "boards" if before is None else f"transfers from {before[0]} leg {before[1]}"
        end = "gets off" if after is None else f"transfers to {after[0]} leg {after[1]}"
        yield (
            (aircraft, leg),
            _STAYS if before == (aircraft, leg - 1) else start,
            _STAYS if after == (aircraft, leg + 1) else end,
        )
