"""What a reader must know before acting on a study."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft, Network
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.tabu.probes import Question, probe
from unhas_pipeline.solver.tabu.walks import Walks
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.fleets import Fleet, aircraft_of, airframe
from unhas_pipeline.study.report.naming import percent
from unhas_pipeline.study.report.tables import Servers
from unhas_pipeline.study.scenarios import Trial

_FEWEST_DAYS = 10


def cautions(found: Findings, servers: Servers, now: Servers) -> list[str]:
    """The warnings, the gravest first."""
    return [
        *_of_target(found),
        *_of_strips(found, servers, now),
        *_of_stress(found),
        *of_the_rest(found.runs[found.recommended], found.runs[found.present]),
        *of_the_waiting(found.runs[found.recommended]),
        *of_days(found.brief),
        *found.brief.notices.warnings,
    ]


def _of_target(found: Findings) -> Iterator[str]:
    target, figures = f"{100 * found.brief.target:g}%", found.field[found.recommended]
    if not found.meets_target(figures):
        yield (
            f"No fleet that was tried flies {target} on the day asked. This is the cheapest that "
            "flies about as many as any."
        )
        return
    worst = min((trial.figures for trial in found.runs[found.recommended]), key=lambda f: f.share)
    if not found.meets_target(worst):
        yield f"It meets the target on average only: one seed flew {percent(worst.share):g}%."
    if (held_out := found.held_out(found.recommended)) and not found.meets_target(held_out):
        yield f"On the days held out of the search it flies only {percent(held_out.share):g}%."


def _of_strips(found: Findings, servers: Servers, now: Servers) -> Iterator[str]:
    requests = [request for day in found.brief.days for request in day.requests]
    booked = {code for request in requests for code in (request.origin, request.destination)}
    unserved = [code for code, names in servers.items() if not names]
    if lost := [code for code in unserved if now[code]]:
        yield f"This fleet cannot serve {', '.join(lost)}, which the present one can."
    if never := [code for code in unserved if not now[code] and code in booked]:
        yield f"Neither this fleet nor the present one can serve {', '.join(never)}."


def _of_stress(found: Findings) -> Iterator[str]:
    if not found.meets_target(found.field[found.recommended]):
        return
    variants = found.variants[found.recommended]
    needed = {p.name: f.share for p, f in variants.without.items() if not found.meets_target(f)}
    if needed:
        names = " or ".join(needed) if len(needed) < 3 else f"any of {', '.join(needed)}"
        yield (
            f"It misses the target while {names} is out, and then flies as few as "
            f"{percent(min(needed.values())):g}% on the day."
        )
    factor, busy = max(variants.demand.items())
    if not found.meets_target(busy):
        yield f"With {factor - 1:.0%} more demand it flies only {percent(busy.share):g}%."


def of_the_rest(runs: Sequence[Trial], present: Sequence[Trial]) -> Iterator[str]:
    """What the share flown on the day does not show."""
    ours, theirs = ([trial.played.days for trial in each] for each in (runs, present))
    urgent = [round(fmean(sum(d.urgent_late for d in days) for days in r)) for r in (ours, theirs)]
    if urgent[0]:
        yield (
            f"It delays {counted(urgent[0], 'priority passenger')} in these days; the present "
            f"fleet delays {urgent[1]}."
        )
    cargo = [round(fmean(days[-1].cargo_waiting_kg for days in r)) for r in (ours, theirs)]
    if cargo[0]:
        yield (
            f"It leaves {cargo[0]:,} kg of cargo at the end; the present fleet leaves "
            f"{cargo[1]:,} kg. Cargo does not count towards the target."
        )


def of_the_waiting(runs: Sequence[Trial]) -> Iterator[str]:
    """Warn of those who still wait at the end, as a fleet's bill lacks their flying."""
    if waiting := round(fmean(trial.played.days[-1].waiting for trial in runs)):
        yield f"The bill leaves out {counted(waiting, 'passenger')} still waiting at the end."


def of_days(brief: Brief) -> Iterator[str]:
    """Warn if the days studied are too few."""
    if (count := len(brief.days)) < _FEWEST_DAYS:
        yield (
            f"The month is scaled from only {counted(count, 'flying day')}. Study two weeks or "
            "more before signing anything."
        )


def files_to_edit(brief: Brief, chosen: Fleet) -> list[str]:
    """The input files that would name aircraft or types that a fleet lacks."""
    fleet = aircraft_of(brief, chosen)
    names, types = {a.name for a in fleet}, {a.type for a in fleet}
    return [
        f"{stem} ({', '.join(sorted(gone))})"
        for stem, named in brief.mentions.items()
        if (gone := named - (types if stem == "closures" else names))
    ]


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
