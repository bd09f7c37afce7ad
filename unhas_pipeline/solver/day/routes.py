"""The legs of fixed routes, with the span in which each can leave."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.capacity import how_many_fit, payload_kg
from unhas_pipeline.solver.day.legs import leg_tables
from unhas_pipeline.solver.day.performance import weights_of
from unhas_pipeline.solver.day.starts import start_state


@dataclass(frozen=True)
class Leg:
    """A leg whose departure is still open."""

    origin: str
    destination: str
    seats: int
    """Those that the empty leg can fill."""
    payload_kg: float
    refuels: bool
    """Whether it ends in a refuelling."""
    minutes: int
    block_nm: float
    offset: int
    """The least time from the route's first take-off to this one."""
    earliest: int
    latest: int


def lay_out_legs(problem: Problem, routes: Mapping[str, Route]) -> dict[LegId, Leg]:
    """Every leg, in order of aircraft and number."""
    return {
        (name, number): leg
        for name in sorted(routes)
        if routes[name]
        for number, leg in enumerate(
            lay_out_route(problem, problem.network.aircraft[name], routes[name]), start=1
        )
    }


def lay_out_route(problem: Problem, aircraft: Aircraft, route: Route) -> list[Leg]:
    """One aircraft's legs."""
    tables, start = leg_tables(problem), start_state(problem, aircraft)
    table, cells = tables.of(aircraft), list(pairwise(tables.index[code] for code in route))
    minutes = [int(table.minutes[cell]) for cell in cells]
    spacing = (n + problem.turnaround(code) for n, code in zip(minutes, route[1:], strict=True))
    offsets = list(accumulate(spacing, initial=0))[:-1]
    # Less its offset, a leg's span binds those after it from below and those before from above.
    opens = [int(table.earliest[c]) - offset for c, offset in zip(cells, offsets, strict=True)]
    shuts = [int(table.latest[c]) - offset for c, offset in zip(cells, offsets, strict=True)]
    shuts[-1] = min(shuts[-1], start.land_by - minutes[-1] - offsets[-1])
    rules, refuels, payloads = (
        problem.rules,
        tables.refuels(aircraft),
        _payloads(problem, aircraft, cells),
    )
    return [
        Leg(
            origin=route[leg],
            destination=route[leg + 1],
            seats=how_many_fit(
                aircraft.seats, payloads[leg], rules.passenger_kg, False, rules.in_the_field
            ),
            payload_kg=payloads[leg],
            refuels=bool(refuels[cell[1]]),
            minutes=minutes[leg],
            block_nm=float(table.block_nm[cell]),
            offset=offsets[leg],
            earliest=offsets[leg] + max(start.ready, *opens[: leg + 1]),
            latest=offsets[leg] + min(shuts[leg:]),
        )
        for leg, cell in enumerate(cells)
    ]


def _payloads(
    problem: Problem, aircraft: Aircraft, cells: Sequence[tuple[int, int]]
) -> list[float]:
    tables, weights = leg_tables(problem), weights_of(aircraft)
    payloads, fuel_kg, refuels = list[float](), 0.0, tables.refuels(aircraft)
    for cell in reversed(cells):
        fuel_kg = 0.0 if refuels[cell[1]] else fuel_kg
        fuel_kg += weights.kg_per_nm * float(tables.distance[cell]) + weights.kg_per_leg
        payloads.append(payload_kg(weights.most_kg, weights.lift_kg, fuel_kg))
    return payloads[::-1]
