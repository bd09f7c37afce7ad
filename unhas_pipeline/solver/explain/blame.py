"""Naming a limit, with the particulars that the routes found without it show."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.limit_words import why_limited, why_reserved
from unhas_pipeline.domain.logbook import LimitKind, crew_limits
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.trips import Trip
from unhas_pipeline.solver.explain.lifts import fit_for_hub


class Evidence(NamedTuple):
    """A day as it is, a trip that waits, and routes that would fly it with limits lifted."""

    problem: Problem
    trip: Trip
    routes: Mapping[str, Route]


def listed(names: Iterable[str]) -> str:
    """Names in order, as one text."""
    return ", ".join(sorted(names))


def closures(evidence: Evidence) -> str:
    """The closed airports and legs that the routes use."""
    network, routes = evidence.problem.network, evidence.routes.values()
    airports = network.closed_airports.intersection(stops(evidence))
    legs = network.closed_legs.intersection(leg for route in routes for leg in pairwise(route))
    to_types = [
        f"{code} to the {kind}"
        for code, kind in network.closed_to_types
        if any(network.aircraft[n].type == kind and code in r for n, r in evidence.routes.items())
    ]
    closed = [
        *airports,
        *to_types,
        *(
            f"{each.airport} ({clock(each.begins)}-{clock(each.ends)})"
            for each in network.shutdowns
            if each.airport in stops(evidence)
        ),
        *(f"the route {origin}-{destination}" for origin, destination in legs),
    ]
    return f"the closure of {listed(closed)}" if closed else "the closures"


def pinned_routes(evidence: Evidence) -> str:
    """The pinned routes that had to change."""
    pinned = evidence.problem.overrides.routes
    changed = [name for name, route in pinned.items() if evidence.routes.get(name, ()) != route]
    return f"your route for {listed(changed or pinned)}"


def windows(evidence: Evidence) -> str:
    """The trip's own time windows."""
    spans = [
        f"{name} {clock(window.earliest)}-{clock(window.latest)}"
        for name, window in (("pickup", evidence.trip.pickup), ("delivery", evidence.trip.delivery))
        if window != Window()
    ]
    return f"the time window ({', '.join(spans)})"


def check_in(evidence: Evidence) -> str:
    """The first take-off for which the trip's passengers can still check in."""
    first = evidence.trip.checked_in
    flights = f"flights before {clock(first)}" if first < MINUTES_PER_DAY else "all flights"
    return f"the check-in, which is over for {flights}"


def short_hubs(evidence: Evidence) -> str:
    """The hubs whose runway is too short for their own aircraft."""
    network = evidence.problem.network
    unfit = [plane for plane in network.fleet if plane != fit_for_hub(evidence.problem, plane)]
    return "; ".join(
        f"the runway at {plane.hub}: {plane.name} cannot use its own hub "
        f"({network.airport[plane.hub].runway_m:g} m of {plane.runway_m:g} m)"
        for plane in [plane for plane in unfit if plane.name in evidence.routes] or unfit
    )


def flying_day(evidence: Evidence) -> str:
    """The hours that the settings leave for flying."""
    rules = evidence.problem.rules
    span = f"{clock(rules.day_opens)}-{clock(rules.day_closes)}"
    return f"the flying day of {span} (day_opens, day_closes)"


def short_runways(evidence: Evidence) -> str:
    """The runways that the routes use though they are too short."""
    network = evidence.problem.network
    short = {
        f"{code} ({runway:g} m)"
        for name, route in evidence.routes.items()
        for code in route
        if (runway := network.airport[code].runway_m) < network.aircraft[name].runway_m
    }
    return f"the runway at {listed(short)}" if short else "the runways"


def strip_limits(evidence: Evidence) -> str:
    """The limits at the airports on the routes."""
    limits = (x for x in evidence.problem.network.strip_limits if x.airport in stops(evidence))
    return "the strip limit at " + listed(
        {f"{x.airport} ({x.max_payload_kg:,.0f} kg)" for x in limits}
    )


def stops(evidence: Evidence) -> set[str]:
    """The airports on the routes."""
    return {code for route in evidence.routes.values() for code in route}


def opening_hours(evidence: Evidence) -> str:
    """The hours of the airports on the routes that have any."""
    airports = (evidence.problem.network.airport[code] for code in stops(evidence))
    return "the opening hours of " + listed(
        f"{a.code} ({clock(a.opens)}-{clock(a.closes)})"
        for a in airports
        if (a.opens, a.closes) != (0, MINUTES_PER_DAY)
    )


def ground_times(evidence: Evidence) -> str:
    """The limits of the airports on the routes that have one."""
    airports = (evidence.problem.network.airport[code] for code in stops(evidence))
    return "the ground time at " + listed(
        f"{a.code} ({a.max_ground_minutes} minutes)"
        for a in airports
        if a.max_ground_minutes is not None
    )


def customs(evidence: Evidence) -> str:
    """The airports without customs from which the routes cross a border, or to which."""
    airport = evidence.problem.network.airport
    legs = (leg for route in evidence.routes.values() for leg in pairwise(route))
    ends = {code for a, b in legs if airport[a].country != airport[b].country for code in (a, b)}
    without = listed(code for code in ends if not airport[code].customs)
    return f"the border, with no customs at {without}" if without else "the border"


def hours(evidence: Evidence, of_check: bool) -> str:
    """The aircraft on the routes that their crews' limits, or their checks, keep from flying."""
    problem, found = evidence.problem, {}
    for aircraft in problem.network.fleet:
        caps = problem.logbook.caps(
            aircraft.name, problem.day, crew_limits(problem.rules, aircraft)
        )
        own = [cap for cap in caps if (cap.limit is LimitKind.CHECK) == of_check]
        cap = min(own, key=lambda cap: cap.minutes, default=None)
        if cap and cap.minutes < 60 * problem.rules.max_block_hours:
            found[aircraft.name] = why_limited(problem, aircraft, cap)
    return _hours_of(evidence, found)


def reserves(evidence: Evidence, of_check: bool) -> str:
    """The aircraft on the routes that keep their hours for later days."""
    problem = evidence.problem
    found = {
        name: why_reserved(problem, problem.network.aircraft[name], reserve)
        for name, reserve in problem.reserves.items()
        if (reserve.limit is LimitKind.CHECK) == of_check
    }
    return _hours_of(evidence, found)


def _hours_of(evidence: Evidence, causes: Mapping[str, str]) -> str:
    names = sorted(causes.keys() & evidence.routes.keys() or causes)
    return "the hours of " + " and of ".join(f"{name}, which {causes[name]}" for name in names)
