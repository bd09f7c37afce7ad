"""What differs between two plans of a day, and for whom."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from unhas_pipeline.domain.actual import Cancelled
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.overnight import stays_in
from unhas_pipeline.domain.plan import Consignment, Party, Plan
from unhas_pipeline.domain.positions import nights_away
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted


class Change(NamedTuple):
    """An aircraft or a request that fares differently."""

    kind: str
    """`aircraft` or `request`."""
    subject: str
    before: str
    after: str


def changes(
    problem: Problem,
    old: Plan,
    new: Plan,
    cancelled: tuple[Sequence[Cancelled], Sequence[Cancelled]] = ((), ()),
) -> list[Change]:
    """The aircraft whose day has changed, then the requests. `cancelled` is of each plan."""
    flying = (_aircraft_days(problem, plan) for plan in (old, new))
    booked = (_request_days(*pair, "aircraft") for pair in zip((old, new), cancelled, strict=True))
    return [
        *_differing("aircraft", flying, "not in the fleet"),
        *_differing("request", booked, "not booked"),
    ]


def changed_journeys(
    old: Plan, new: Plan, cancelled: tuple[Sequence[Cancelled], Sequence[Cancelled]]
) -> list[Change]:
    """The requests alone, by flight number. Another aircraft on the same flight is no change."""
    pairs = zip((old, new), cancelled, strict=True)
    return _differing("request", (_request_days(*pair, "number") for pair in pairs), "not booked")


def _differing(kind: str, days: Iterable[Mapping[str, str]], absent: str) -> list[Change]:
    before, after = days
    return [
        Change(kind, subject, before.get(subject, absent), after.get(subject, absent))
        for subject in sorted({*before, *after})
        if before.get(subject) != after.get(subject)
    ]


def _aircraft_days(problem: Problem, plan: Plan) -> dict[str, str]:
    away = nights_away(problem, plan)
    idle = {name: str(away.get(name, "stays at its hub")) for name in problem.network.aircraft}
    stops = defaultdict(list)
    for flight in plan.flights:
        stops[flight.aircraft].append(f"{flight.origin} {clock(flight.departure)}")
    return idle | {
        name: " > ".join([*stops[name], route[-1]]) for name, route in plan.routes.items()
    }


def _request_days(plan: Plan, cancelled: Sequence[Cancelled], by: str) -> dict[str, str]:
    """`by` is the field by which a flight is named."""
    passengers = Counter({(name, "waiting"): count for name, count in plan.waiting.items()})
    for party in plan.parties:
        passengers[party.request_id, _itinerary(plan, party, by)] += party.passengers
    for party in (p for p in plan.part_way if p.request_id in stays_in(plan)):
        passengers[party.request_id, "waiting"] -= party.passengers
        night = f", then a night at {plan.hops(party)[-1][2]}"
        passengers[party.request_id, _itinerary(plan, party, by) + night] += party.passengers
    pieces = Counter({(name, "waiting"): count for name, count in plan.waiting_pieces.items()})
    for consignment in plan.consignments:
        pieces[consignment.request_id, _itinerary(plan, consignment, by)] += consignment.pieces
    for part, reason in cancelled:
        passengers[part.request_id, reason] += part.passengers
        pieces[part.request_id, reason] += part.pieces
    fates = defaultdict(list)
    for (request_id, fate), count in sorted((+passengers).items()):
        fates[request_id].append(f"{count} {fate}")
    for (request_id, fate), count in sorted((+pieces).items()):
        fates[request_id].append(f"{counted(count, 'piece')} of cargo {fate}")
    return {request_id: "; ".join(parts) for request_id, parts in fates.items()}


def _itinerary(plan: Plan, party: Party | Consignment, by: str) -> str:
    flights = [plan.flight[leg] for leg in party.legs]
    aircraft = " then ".join(dict.fromkeys(getattr(f, by) or f.aircraft for f in flights))
    return f"on {aircraft}, {clock(flights[0].departure)}-{clock(flights[-1].arrival)}"
