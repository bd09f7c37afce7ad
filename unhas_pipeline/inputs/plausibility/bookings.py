"""Bookings that can fly on no day, and would be carried over for ever."""

import math
from collections.abc import Mapping, Sequence

from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.positions import has_fuel
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.folder import DataFolder


def of_bookings(folder: DataFolder, requests: Sequence[Request]) -> list[Fault]:
    """Judged with every aircraft that is or will be leased, and nothing closed."""
    if not requests:
        return []
    day = min(request.requested_day for request in requests)
    fleet = tuple(lease.aircraft for lease in folder.leases if lease.period.last >= day)
    if not fleet:
        return []
    problem = Problem(day, Network(folder.airports, fleet), (), folder.settings.rules)
    ends = {code for request in requests for code in (request.origin, request.destination)}
    beyond = {code: cause for code in ends if (cause := _out_of_reach(problem, code))}
    return [
        folder.remark_on(request, f"{request.request_id} can never fly: {cause}")
        for request in requests
        if (cause := _no_common_day(problem, request) or _too_much(problem, request, beyond))
    ]


def _no_common_day(problem: Problem, request: Request) -> str:
    ends, network = (request.origin, request.destination), problem.network
    given = [network.airport[code].open_weekdays for code in ends]
    there, here = (range(7) if days is None else days for days in given)
    if request.priority == Priority.EVACUATION or set(there) & set(here):
        return ""
    if not (there and here):
        return f"{ends[bool(there)]} is served on no weekday"
    served = (network.airport[code].open_weekdays for code in network.night_places)
    if any(days is None or ({*days} & {*there} and {*days} & {*here}) for days in served):
        return ""
    return f"{ends[0]} and {ends[1]} share no weekday, nor does a hub or night stop with both"


def _out_of_reach(problem: Problem, code: str) -> str:
    network = problem.network
    able = [aircraft for aircraft in network.fleet if network.can_land(aircraft, code)]
    for aircraft in able:
        fuel = (a.code for a in network.airports if has_fuel(problem, aircraft, a.code))
        if any(2 * problem.distance_nm(code, stop) <= aircraft.range_nm for stop in fuel):
            return ""
    return f"no aircraft {'has the range for' if able else 'can use the runway at'} {code}"


def _too_much(problem: Problem, request: Request, beyond: Mapping[str, str]) -> str:
    fleet, ends = problem.network.fleet, (request.origin, request.destination)
    if cause := beyond.get(ends[0]) or beyond.get(ends[1]):
        return cause
    if request.together and request.passengers > (seats := max(a.seats for a in fleet)):
        return f"it has {request.passengers} passengers together, for at most {seats} seats"
    if request.piece_kg > (most := max(a.payload_kg or math.inf for a in fleet)):
        return f"no aircraft carries a piece of more than {most:,.0f} kg; give its pieces"
    fastest = math.ceil(60 * problem.distance_nm(*ends) / max(a.speed_kt for a in fleet))
    if max(request.pickup.earliest, problem.rules.day_opens) + fastest > min(
        request.delivery.latest, problem.rules.day_closes
    ):
        return "its time window is too short for the fastest aircraft"
    return ""
