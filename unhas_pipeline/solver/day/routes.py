"""The legs of fixed routes, with the span in which each can leave."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.blackouts import Span, barred_take_offs, first_clear, last_clear
from unhas_pipeline.solver.day.capacity import how_many_fit, payload_kg
from unhas_pipeline.solver.day.due import due_take_offs
from unhas_pipeline.solver.day.legs import leg_tables, weights_of
from unhas_pipeline.solver.day.starts import onward_kg, onward_nm, start_state
from unhas_pipeline.solver.day.time_steps import round_down, round_up


@dataclass(frozen=True)
class Leg:
    """A leg whose departure is still open."""

    origin: str
    destination: str
    seats: int
    """The seats that the empty leg can fill."""
    payload_kg: float
    refuels: bool
    """Whether it ends in a refuelling."""
    minutes: int
    block_nm: float
    offset: int
    """The least time from the route's first take-off to this one."""
    earliest: int
    latest: int
    barred: tuple[Span, ...] = ()
    """When it may not leave."""
    fuel_kg: float = 0.0
    """What it burns from its take-off to the next refuelling."""
    longest_gap: int = MINUTES_PER_DAY
    """The most time from this take-off to the next, where ground time has a limit."""
    onward_nm: float = 0.0
    """For the last leg to a night stop without fuel: the block miles from there to the nearest."""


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
    """Lay out the legs of one aircraft's route."""
    tables = leg_tables(problem)
    table, cells = tables.of(aircraft), list(pairwise(tables.index[code] for code in route))
    minutes = [int(table.minutes[cell]) for cell in cells]
    step = problem.rules.time_step_minutes
    spacing = (
        round_up(n + problem.turnaround(code), step)
        for n, code in zip(minutes, route[1:], strict=True)
    )
    offsets = list(accumulate(spacing, initial=0))[:-1]
    barred = [
        barred_take_offs(problem, aircraft.name, *ends, length)
        for ends, length in zip(pairwise(route), minutes, strict=True)
    ]
    stays = (problem.network.airport[code].max_ground_minutes for code in route[1:])
    longest = [
        MINUTES_PER_DAY if stay is None else round_down(length + stay, step)
        for length, stay in zip(minutes, stays, strict=True)
    ]
    gaps = [(b - a, most) for (a, b), most in zip(pairwise(offsets), longest, strict=False)]
    opens, shuts = _own_spans(problem, aircraft, route, cells)
    while _narrow(opens, shuts, gaps, barred):
        pass
    rules, refuels = problem.rules, tables.refuels(aircraft)
    fuel, weights = _fuel_kg(problem, aircraft, cells), weights_of(aircraft)
    strips = [min(table.terms.strip_kg[end] for end in cell) for cell in cells]
    payloads = [
        min(payload_kg(weights.most_kg, weights.lift_kg, kg), strip)
        for kg, strip in zip(fuel, strips, strict=True)
    ]
    return [
        Leg(
            origin=route[leg],
            destination=route[leg + 1],
            seats=how_many_fit(
                aircraft.seats,
                payloads[leg] if rules.in_the_field else strips[leg],
                rules.passenger_kg,
                is_cargo=False,
                weighed=True,
            ),
            payload_kg=payloads[leg],
            refuels=bool(refuels[cell[1]]),
            minutes=minutes[leg],
            block_nm=float(table.block_nm[cell]),
            offset=offsets[leg],
            earliest=opens[leg],
            latest=shuts[leg],
            barred=barred[leg],
            fuel_kg=fuel[leg],
            longest_gap=longest[leg],
            onward_nm=onward_nm(problem, aircraft, route[-1]) if leg == len(cells) - 1 else 0.0,
        )
        for leg, cell in enumerate(cells)
    ]


def _narrow(
    opens: list[int], shuts: list[int], gaps: Sequence[Span], barred: Sequence[Sequence[Span]]
) -> bool:
    """Pass the limits on each take-off along a route. Say whether that has to be done again.

    `gaps` are the least and the most time from each take-off to the next.
    """
    for leg, spans in enumerate(barred):
        if leg:
            opens[leg] = max(opens[leg], opens[leg - 1] + gaps[leg - 1][0])
        opens[leg] = first_clear(spans, opens[leg])
    for leg, spans in reversed(list(enumerate(barred))):
        if leg < len(gaps):
            shuts[leg] = min(shuts[leg], shuts[leg + 1] - gaps[leg][0])
        shuts[leg] = last_clear(spans, shuts[leg])
    before = [*opens, *shuts]
    if all(map(operator.le, opens, shuts)):
        for leg, (_, most) in enumerate(gaps):
            opens[leg] = max(opens[leg], opens[leg + 1] - most)
            shuts[leg + 1] = min(shuts[leg + 1], shuts[leg] + most)
    return before != [*opens, *shuts]


def _own_spans(
    problem: Problem, aircraft: Aircraft, route: Route, cells: Sequence[tuple[int, int]]
) -> tuple[list[int], list[int]]:
    """Give each leg's earliest and latest take-off, whatever the other legs do."""
    table, start = leg_tables(problem).of(aircraft), start_state(problem, aircraft)
    told = (problem.start(aircraft).soonest(*ends) for ends in pairwise(route))
    opens = [max(int(table.earliest[c]), at) for c, at in zip(cells, told, strict=True)]
    shuts = [min(int(table.latest[c]), start.land_by - int(table.minutes[c])) for c in cells]
    shuts[0] = min(shuts[0], start.leave_by)
    for leg, minute in fixed_departures(problem, aircraft.name, route).items():
        opens[leg], shuts[leg] = max(opens[leg], minute), min(shuts[leg], minute)
    step = problem.rules.time_step_minutes
    return [round_up(at, step) for at in opens], [round_down(at, step) for at in shuts]


def fixed_departures(problem: Problem, aircraft: str, route: Route) -> dict[int, int]:
    """The take-offs that the schedule or an override fixes on a route, by leg from 0."""
    if aircraft in problem.due:
        return due_take_offs(problem.due[aircraft], route)
    overrides = problem.overrides
    fixed = overrides.departures if route and overrides.routes.get(aircraft) == route else {}
    return {leg - 1: minute for leg, minute in fixed.get(aircraft, {}).items()}


def _fuel_kg(problem: Problem, aircraft: Aircraft, cells: Sequence[tuple[int, int]]) -> list[float]:
    tables, weights = leg_tables(problem), weights_of(aircraft)
    needs, refuels = list[float](), tables.refuels(aircraft)
    fuel_kg = onward_kg(problem, aircraft, tables.airports[cells[-1][1]].code)
    for cell in reversed(cells):
        fuel_kg = 0.0 if refuels[cell[1]] else fuel_kg
        fuel_kg += weights.kg_per_nm * float(tables.distance[cell]) + weights.kg_per_leg
        needs.append(fuel_kg)
    return needs[::-1]
