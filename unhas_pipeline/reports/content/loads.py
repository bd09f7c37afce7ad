"""Who and what is on each leg: the manifests, the airports' boards and the connections."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.reports.content.name_lists import NameList, spelt
from unhas_pipeline.reports.content.rides import Load, loads_of, rides_by_leg, rides_of
from unhas_pipeline.reports.content.sheets import Sheet, has_cargo, leg_cells
from unhas_pipeline.reports.wording import kilograms, landing, moment

_OF_CARGO = ("pieces", "cargo_kg", "loaded_kg", "unloaded_kg")


def manifests(planned: PlannedDay, name_list: NameList) -> Sheet:
    """A row for each party and consignment on each leg, with what it does at both ends."""
    rides = rides_by_leg(planned, name_list)
    rows: list[tuple[object, ...]] = []
    for leg, f in planned.outcome.plan.flight.items():
        head = (*leg_cells(f), clock(f.departure))
        tail = (f.number, moment(planned.problem, f.departure).utc)
        for ride in rides[leg]:
            load, r = ride.load, ride.load.request
            moves = (load.passengers, ride.start(), ride.end(), r.destination)
            who = (r.request_id, r.booking_reference, r.organisation, r.priority.value)
            cargo = (load.pieces, _cargo_kg([load])) if load.pieces else (None, None)
            rows.append((*head, *moves, *who, *cargo, *tail, spelt(load.names, load.passengers)))
        if not rides[leg]:
            rows.append((*head, 0, "empty leg", *[""] * 8, *tail, ""))
    columns = (
        "aircraft leg origin destination departure passengers at_origin at_destination "
        "final_destination request_id booking_reference organisation priority pieces cargo_kg "
        "flight departure_utc names"
    )
    sheet = _sheet(planned, columns, rows)
    return sheet if name_list else sheet.only(sheet.columns[:-1])


def boards(planned: PlannedDay) -> Sheet:
    """A row for each arrival and departure, by airport and time."""
    rides = rides_by_leg(planned)
    rows: list[tuple[object, ...]] = []
    for leg, f in planned.outcome.plan.flight.items():
        on = [ride.load for ride in rides[leg] if ride.gets_on]
        off = [ride.load for ride in rides[leg] if ride.gets_off]
        leaves, lands = (moment(planned.problem, at) for at in (f.departure, f.arrival))
        departs = (f.origin, leaves.local, "departs for", f.destination, *leg, f.passengers)
        arrives = (f.destination, lands.local, "arrives from", f.origin, *leg, f.passengers)
        cargo = kilograms(f.cargo_kg)
        rows += [
            (*departs, _passengers(on), None, cargo, _cargo_kg(on), None, f.number, leaves.utc),
            (*arrives, None, _passengers(off), cargo, None, _cargo_kg(off), f.number, lands.utc),
        ]
    columns = (
        "airport time movement other_airport aircraft leg on_board getting_on getting_off "
        "cargo_kg loaded_kg unloaded_kg flight time_utc"
    )
    rows.sort(key=lambda row: row[:6])
    return _sheet(planned, columns, rows)


def connections(planned: PlannedDay) -> dict[tuple[LegId, LegId], list[Load]]:
    """What transfers between each two legs, in order of arrival."""
    found, flight = defaultdict(list), planned.outcome.plan.flight
    for load in loads_of(planned):
        for ride in rides_of(load):
            if ride.after and ride.gets_off:
                found[ride.leg, ride.after].append(load)
    return dict(sorted(found.items(), key=lambda item: (flight[item[0][0]].arrival, item[0])))


def transfers(planned: PlannedDay) -> Sheet:
    """A row for each connection that must hold."""
    problem, plan, rows = planned.problem, planned.outcome.plan, []
    for (feeder, onward), loads in connections(planned).items():
        a, b = plan.flight[feeder], plan.flight[onward]
        arriving = (f"{a.number} {a.aircraft}".strip(), a.origin, landing(problem, a))
        leaving = (f"{b.number} {b.aircraft}".strip(), b.destination, moment(problem, b.departure))
        rows.append((b.origin, _passengers(loads), *arriving, *leaving, _cargo_kg(loads)))
    return _sheet(planned, "airport passengers off from arrival onto for departure cargo_kg", rows)


def evacuation_legs(planned: PlannedDay) -> set[LegId]:
    """The legs that carry the passengers or the cargo of an evacuation."""
    urgent = (load for load in loads_of(planned) if load.request.priority == Priority.EVACUATION)
    return {leg for load in urgent for leg in load.legs}


def _passengers(loads: Iterable[Load]) -> int:
    return sum(load.passengers for load in loads)


def _cargo_kg(loads: Iterable[Load]) -> float | None:
    return kilograms(sum(load.cargo_kg for load in loads))


def _sheet(planned: PlannedDay, columns: str, rows: Sequence[Sequence[object]]) -> Sheet:
    """A day without cargo leaves out the cargo's columns."""
    unwanted = () if has_cargo(planned.problem) else _OF_CARGO
    return Sheet(columns.split(), rows).only([c for c in columns.split() if c not in unwanted])
