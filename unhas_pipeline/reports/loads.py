"""Who and what is on each leg: the manifests, the airports' boards and the connections."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.reports.sheets import Sheet, has_cargo, kilograms, leg_cells

_STAYS = "stays on"


class Load(NamedTuple):
    """A party or a consignment."""

    request: Request
    legs: tuple[LegId, ...]
    passengers: int = 0
    pieces: int = 0


def manifests(planned: PlannedDay) -> Sheet:
    """A row for each party and consignment on each leg, with what it does at both ends."""
    on_leg = defaultdict(list)
    for load in _loads(planned):
        r = load.request
        who = (r.request_id, r.booking_reference, r.organisation, r.priority.value)
        cargo = (load.pieces, _cargo_kg([load])) if load.pieces else (None, None)
        for leg, start, end in _movements(load):
            on_leg[leg].append((load.passengers, start, end, r.destination, *who, *cargo))
    columns = (
        "aircraft leg origin destination departure passengers at_origin at_destination "
        "final_destination request_id booking_reference organisation priority"
    )
    nothing = (0, "empty leg", *[""] * 8)
    rows = [
        (*leg_cells(flight), clock(flight.departure), *entry)
        for leg, flight in planned.outcome.plan.flight.items()
        for entry in on_leg[leg] or [nothing]
    ]
    return _sheet(planned, columns, "pieces cargo_kg", rows)


def boards(planned: PlannedDay) -> Sheet:
    """A row for each arrival and departure, by airport and time."""
    getting_on, getting_off = defaultdict(list), defaultdict(list)
    for load in _loads(planned):
        for leg, start, end in _movements(load):
            if start != _STAYS:
                getting_on[leg].append(load)
            if end != _STAYS:
                getting_off[leg].append(load)
    rows: list[tuple[object, ...]] = []
    for leg, f in planned.outcome.plan.flight.items():
        on, off, cargo = getting_on[leg], getting_off[leg], kilograms(f.cargo_kg)
        departs = (f.origin, clock(f.departure), "departs for", f.destination, *leg)
        arrives = (f.destination, clock(f.arrival), "arrives from", f.origin, *leg)
        rows.append((*departs, f.passengers, _passengers(on), None, cargo, _cargo_kg(on), None))
        rows.append((*arrives, f.passengers, None, _passengers(off), cargo, None, _cargo_kg(off)))
    columns = "airport time movement other_airport aircraft leg on_board getting_on getting_off"
    rows.sort(key=lambda row: row[:6])
    return _sheet(planned, columns, "cargo_kg loaded_kg unloaded_kg", rows)


def connections(planned: PlannedDay) -> dict[tuple[LegId, LegId], list[Load]]:
    """What transfers between each two legs, in order of arrival."""
    found, flight = defaultdict(list), planned.outcome.plan.flight
    for load in _loads(planned):
        for (aircraft, leg), onward in pairwise(load.legs):
            if onward != (aircraft, leg + 1):
                found[(aircraft, leg), onward].append(load)
    return dict(sorted(found.items(), key=lambda item: (flight[item[0][0]].arrival, item[0])))


def transfers(planned: PlannedDay) -> Sheet:
    """A row for each connection that must hold."""
    plan, rows = planned.outcome.plan, []
    for (feeder, onward), loads in connections(planned).items():
        before, after = plan.flight[feeder], plan.flight[onward]
        arriving = (before.aircraft, before.origin, clock(before.arrival))
        leaving = (after.aircraft, after.destination, clock(after.departure))
        rows.append((after.origin, _passengers(loads), *arriving, *leaving, _cargo_kg(loads)))
    columns = "airport passengers off from arrival onto for departure"
    return _sheet(planned, columns, "cargo_kg", rows)


def evacuation_legs(planned: PlannedDay) -> set[LegId]:
    """The legs that carry the passengers or the cargo of an evacuation."""
    urgent = (load for load in _loads(planned) if load.request.priority == Priority.EVACUATION)
    return {leg for load in urgent for leg in load.legs}


def _loads(planned: PlannedDay) -> Iterator[Load]:
    request, plan = planned.problem.request, planned.outcome.plan
    for party in plan.parties:
        yield Load(request[party.request_id], party.legs, passengers=party.passengers)
    for consignment in plan.consignments:
        yield Load(request[consignment.request_id], consignment.legs, pieces=consignment.pieces)


def _passengers(loads: Iterable[Load]) -> int:
    return sum(load.passengers for load in loads)


def _cargo_kg(loads: Iterable[Load]) -> float | None:
    return kilograms(sum(load.pieces * load.request.piece_kg for load in loads))


def _sheet(
    planned: PlannedDay, columns: str, cargo_columns: str, rows: Sequence[Sequence[object]]
) -> Sheet:
    """The rows end in the cargo's columns, which a day without cargo leaves out."""
    sheet = Sheet([*columns.split(), *cargo_columns.split()], rows)
    return sheet if has_cargo(planned.problem) else sheet.only(columns.split())


def _movements(load: Load) -> Iterator[tuple[LegId, str, str]]:
    """Each leg of a load, with what the load does as it leaves and as it lands."""
    first, last = ("is loaded", "is unloaded") if load.pieces else ("boards", "gets off")
    padded = [None, *load.legs, None]
    for before, (aircraft, leg), after in zip(padded, load.legs, padded[2:], strict=False):
        start = first if before is None else f"transfers from {before[0]} leg {before[1]}"
        end = last if after is None else f"transfers to {after[0]} leg {after[1]}"
        yield (
            (aircraft, leg),
            _STAYS if before == (aircraft, leg - 1) else start,
            _STAYS if after == (aircraft, leg + 1) else end,
        )
