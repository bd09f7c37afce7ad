"""Which aircraft of a fleet can serve each airport."""

from dataclasses import replace

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft, Network
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.tabu.probes import Question, probe
from unhas_pipeline.solver.tabu.walks import Walks
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import Fleet, aircraft_of, airframe


def servers_of(brief: Brief, fleet: Fleet) -> dict[str, list[str]]:
    """List by airport the aircraft that can take a passenger there, and be home that day."""
    servers: dict[str, list[str]] = {a.code: [] for a in brief.days[0].network.airports}
    known: dict[tuple[Aircraft, str], set[str]] = {}
    for aircraft in aircraft_of(brief, fleet):
        alike = airframe(aircraft), aircraft.hub
        if alike not in known:
            known[alike] = _reached(brief.days[0], aircraft)
        for code in known[alike]:
            servers[code].append(aircraft.name)
    return servers


def _reached(day: Problem, aircraft: Aircraft) -> set[str]:
    """Find the airports that an aircraft can serve on a day with nothing closed.

    Passengers may join on the way, so their time is no limit.
    """
    network = Network(day.network.airports, (aircraft,))
    if not network.available:
        return set()
    others = (airport.code for airport in network.airports if airport.code != aircraft.hub)
    requests = tuple(Request(code, day.day, aircraft.hub, code, 1) for code in others)
    rules = replace(day.rules, max_detour_minutes=MINUTES_PER_DAY, daily_budget=None)
    problem = Problem(day.day, network, requests, rules)
    groups = group_requests(problem)
    answers = probe(Walks(0), Question(problem, groups))
    reached = (g.trip.destination for g, a in zip(groups, answers, strict=True) if a.passengers)
    return {aircraft.hub, *reached}
