"""The limits that can keep a passenger on the ground: how each is lifted, and how it is named."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Reason, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_LEGS, MAX_TRANSFERS
from unhas_pipeline.solver.day.groups import Group, Trip
from unhas_pipeline.solver.tabu.probes import Question

Lift = Callable[[Question], Question]
_ENDLESS_NM = 1e6
_OUTAGES = 8
"""Up to this many grounded aircraft are tried one by one, and more in as many batches."""


class Evidence(NamedTuple):
    """A day as it is, a trip that waits, and routes that would fly it with limits lifted."""

    problem: Problem
    trip: Trip
    routes: Mapping[str, Route]


@dataclass(frozen=True, eq=False)
class Limit:
    """One thing that can bind."""

    lift: Lift
    name: Callable[[Evidence], str]
    """Finishes the sentence "Held back by ..."."""
    reason: Reason | None = None
    """The reason that it gives, if it has its own."""
    beats_no_seats: bool = False
    """Whether it gives that reason even to a group that could fly with the fleet to itself."""


def _part(name: str, **changes: Any) -> Lift:
    """Change fields of the problem's rules, network or overrides."""

    def lift(question: Question) -> Question:
        part = replace(getattr(question.problem, name), **changes)
        return replace(question, problem=replace(question.problem, **{name: part}))

    return lift


def _fleet(change: Callable[[Problem, Aircraft], Aircraft]) -> Lift:
    def lift(question: Question) -> Question:
        fleet = tuple(change(question.problem, plane) for plane in question.problem.network.fleet)
        return _part("network", fleet=fleet)(question)

    return lift


def _trips(whose: str, **changes: Any) -> Lift:
    """Change the trips of those `asking`, or of the schedule's `groups`."""

    def lift(question: Question) -> Question:
        groups: Iterable[Group] = getattr(question, whose)
        lifted: Any = tuple(replace(g, trip=replace(g.trip, **changes)) for g in groups)
        return replace(question, **{whose: lifted})

    return lift


def _setting(name: str, lifted: object, what: str, reason: Reason | None = None) -> Limit:
    def named(evidence: Evidence) -> str:
        return f"{what} ({name} = {getattr(evidence.problem.rules, name):.15g})"

    return Limit(_part("rules", **{name: lifted}), named, reason)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(sorted(names))


def _outage(names: Sequence[str]) -> Limit:
    def lift(question: Question) -> Question:
        return _part("network", grounded=question.problem.network.grounded - {*names})(question)

    return Limit(lift, lambda e: f"the outage of {_listed({*names} & {*e.routes} or names)}")


def _closures(evidence: Evidence) -> str:
    network, routes = evidence.problem.network, evidence.routes.values()
    airports = network.closed_airports.intersection(code for route in routes for code in route)
    legs = network.closed_legs.intersection(leg for route in routes for leg in pairwise(route))
    closed = [*airports, *(f"the leg {origin}-{destination}" for origin, destination in legs)]
    return f"the closure of {_listed(closed)}" if closed else "the closures"


def _pinned_routes(evidence: Evidence) -> str:
    pinned = evidence.problem.overrides.routes
    changed = [name for name, route in pinned.items() if evidence.routes.get(name, ()) != route]
    return f"the override routes for {_listed(changed or pinned)}"


def _windows(evidence: Evidence) -> str:
    spans = [
        f"{name} {clock(window.earliest)}-{clock(window.latest)}"
        for name, window in (("pickup", evidence.trip.pickup), ("delivery", evidence.trip.delivery))
        if window != Window()
    ]
    return f"the time window ({', '.join(spans)})"


def _fit_for_hub(problem: Problem, aircraft: Aircraft) -> Aircraft:
    runway = problem.network.airport[aircraft.hub].runway_m
    return replace(aircraft, runway_m=min(aircraft.runway_m, runway))


def _short_hubs(evidence: Evidence) -> str:
    network = evidence.problem.network
    unfit = [plane for plane in network.fleet if plane != _fit_for_hub(evidence.problem, plane)]
    return "; ".join(
        f"the runway at {plane.hub}: {plane.name} cannot use its own hub "
        f"({network.airport[plane.hub].runway_m:g} m of {plane.runway_m:g} m)"
        for plane in [plane for plane in unfit if plane.name in evidence.routes] or unfit
    )


def _hours(evidence: Evidence) -> str:
    rules = evidence.problem.rules
    hours = f"{clock(rules.day_opens)}-{clock(rules.day_closes)}"
    return f"the flying day of {hours} (day_opens, day_closes)"


def _short_runways(evidence: Evidence) -> str:
    network = evidence.problem.network
    short = {
        f"{code} ({runway:g} m)"
        for name, route in evidence.routes.items()
        for code in route
        if (runway := network.airport[code].runway_m) < network.aircraft[name].runway_m
    }
    return f"the runway at {_listed(short)}" if short else "the runways"


def limits_of(problem: Problem) -> tuple[Limit, ...]:
    """A day's limits. Those that a tasking officer can most easily lift come first."""
    grounded = sorted(problem.network.grounded)
    return (
        replace(
            _setting("daily_budget", None, "the budget", Reason.OVER_BUDGET), beats_no_seats=True
        ),
        Limit(_trips("asking", pickup=Window(), delivery=Window()), _windows, Reason.TIME_WINDOW),
        Limit(
            _part("network", closed_airports=frozenset(), closed_legs=frozenset()),
            _closures,
            Reason.CLOSED,
        ),
        Limit(_part("overrides", routes={}), _pinned_routes, Reason.OVERRIDE),
        Limit(
            _part("overrides", transfer_airports=None),
            lambda _: "the override transfer_airports",
            Reason.OVERRIDE,
        ),
        Limit(_trips("groups", aircraft=None), lambda _: "the override seats", Reason.OVERRIDE),
        *(_outage(grounded[n::_OUTAGES]) for n in range(min(len(grounded), _OUTAGES))),
        Limit(_fleet(_fit_for_hub), _short_hubs, Reason.HUB_UNUSABLE),
        _setting("max_transfers", MAX_TRANSFERS, "the limit on transfers", Reason.TRANSFER_LIMIT),
        _setting("max_legs", MAX_LEGS, "the limit on legs"),
        _setting("max_hub_passes", MAX_LEGS, "the limit on hub passes"),
        _setting("max_landings", MAX_LEGS, "the limit on landings"),
        Limit(
            _trips("groups", pickup=Window(), delivery=Window()),
            lambda _: "the time windows of other requests",
        ),
        Limit(_part("rules", day_opens=0, day_closes=MINUTES_PER_DAY), _hours),
        _setting("separation_minutes", 0, "the separation of movements"),
        Limit(
            _fleet(lambda _, plane: replace(plane, range_nm=_ENDLESS_NM)),
            lambda _: "the range between refuellings (range_nm)",
        ),
        Limit(_fleet(lambda _, plane: replace(plane, runway_m=0)), _short_runways),
    )
