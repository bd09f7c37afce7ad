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
    airports = network.closed_airports.intersection(_stops(evidence))
    legs = network.closed_legs.intersection(leg for route in routes for leg in pairwise(route))
    to_types = [
        f"{code} to the {kind}"
        for code, kind in network.closed_to_types
        if any(network.aircraft[n].type == kind and code in r for n, r in evidence.routes.items())
    ]
    closed = [
        *airports,
        *to_types,
        *(f"the leg {origin}-{destination}" for origin, destination in legs),
    ]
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


def _airports(**changes: Any) -> Lift:
    def lift(question: Question) -> Question:
        airports = tuple(replace(a, **changes) for a in question.problem.network.airports)
        return _part("network", airports=airports)(question)

    return lift


def _planes(**changes: Any) -> Lift:
    return _fleet(lambda _, plane: replace(plane, **changes))


def _own(lift: Lift, name: Callable[[Evidence], str], reason: Reason) -> Limit:
    return Limit(lift, name, reason, beats_no_seats=True)


def _rule(name: str, lifted: object, what: str, reason: Reason) -> Limit:
    return replace(_setting(name, lifted, what, reason), beats_no_seats=True)


def _stops(evidence: Evidence) -> set[str]:
    return {code for route in evidence.routes.values() for code in route}


def _opening_hours(evidence: Evidence) -> str:
    airports = (evidence.problem.network.airport[code] for code in _stops(evidence))
    return "the opening hours of " + _listed(
        f"{a.code} ({clock(a.opens)}-{clock(a.closes)})"
        for a in airports
        if (a.opens, a.closes) != (0, MINUTES_PER_DAY)
    )


def _service_limits() -> tuple[Limit, ...]:
    return (
        _own(
            _trips("groups", due=MINUTES_PER_DAY),
            lambda _: "an evacuation that must land promptly",
            Reason.EVACUATION,
        ),
        _own(_airports(opens=0, closes=MINUTES_PER_DAY), _opening_hours, Reason.OPENING_HOURS),
        _own(
            _part("network", unserved=frozenset()),
            lambda e: f"the open_weekdays of {_listed(e.problem.network.unserved & _stops(e))}",
            Reason.NOT_SERVED,
        ),
    )


_PAYLOAD = _own(
    _planes(payload_kg=None, useful_load_kg=None),
    lambda _: "the payload that the fuel leaves (payload_kg, useful_load_kg)",
    Reason.PAYLOAD,
)


def _cargo_limits(problem: Problem) -> tuple[Limit, ...]:
    return (_PAYLOAD,) if any(request.pieces for request in problem.requests) else ()


def _field_limits() -> tuple[Limit, ...]:
    return (
        _PAYLOAD,
        _rule("max_detour_minutes", MINUTES_PER_DAY, "the limit on a journey", Reason.JOURNEY_TIME),
        _own(
            _airports(transfers=True),
            lambda _: "the choice of airports with transfers = yes",
            Reason.TRANSFER_AIRPORT,
        ),
        _rule("max_block_hours", 24, "the crew's flying hours", Reason.CREW_HOURS),
        _rule("max_duty_hours", 24, "the crew's duty hours", Reason.CREW_HOURS),
        _own(
            _part("rules", daylight=False),
            lambda e: f"daylight (sunset_margin_minutes = {e.problem.rules.sunset_margin_minutes})",
            Reason.DAYLIGHT,
        ),
        _own(
            _planes(reserve_minutes=0),
            lambda _: "the fuel reserve (reserve_minutes)",
            Reason.FUEL_RESERVE,
        ),
        _own(
            _planes(overhead_minutes=0),
            lambda _: "the time for taxi, climb and approach (overhead_minutes)",
            Reason.BLOCK_TIME,
        ),
    )


def limits_of(problem: Problem) -> tuple[Limit, ...]:
    """A day's limits. Those that a tasking officer can most easily lift come first."""
    grounded = sorted(problem.network.grounded)
    return (
        _rule("daily_budget", None, "the budget", Reason.OVER_BUDGET),
        Limit(_trips("asking", pickup=Window(), delivery=Window()), _windows, Reason.TIME_WINDOW),
        Limit(
            _part(
                "network",
                closed_airports=frozenset(),
                closed_legs=frozenset(),
                closed_to_types=frozenset(),
            ),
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
        *_service_limits(),
        *(_field_limits() if problem.rules.in_the_field else _cargo_limits(problem)),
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
            _planes(range_nm=_ENDLESS_NM),
            lambda _: "the range between refuellings (range_nm)",
        ),
        Limit(_planes(runway_m=0), _short_runways),
    )
