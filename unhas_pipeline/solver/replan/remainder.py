"""What is left of a day that has begun, as a day of its own."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import count, pairwise

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Joining, Request, Window
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Consignment, Flight, LegId, Party, Plan
from unhas_pipeline.domain.positions import start_after
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_LEGS, MAX_TRANSFERS
from unhas_pipeline.domain.start import Start
from unhas_pipeline.domain.weekly import Call, Rotation, WeeklySchedule
from unhas_pipeline.solver.day.airports import transfer_airports
from unhas_pipeline.solver.day.routes import lay_out_route
from unhas_pipeline.solver.day.schedule import rides_of
from unhas_pipeline.solver.day.timetable import way_stops
from unhas_pipeline.solver.day.trips import longest_journey


@dataclass(frozen=True)
class Remainder:
    """The rest of a day as a problem of its own.

    Its legs count from 1 again, and each party on the way is a request.
    """

    whole: Problem
    past: Past
    problem: Problem
    on_the_way: Mapping[str, Party | Consignment]
    """By the id of such a request: what it has flown."""


def remainder_of(problem: Problem, past: Past, excused: Collection[str] = ()) -> Remainder:
    """The rest of a day. Those on the way who are `excused` have no limits on their journey."""
    flown = Plan(past.flights).flight
    on_the_way: dict[str, Party | Consignment] = {}
    requests = list(_not_yet_boarded(problem, past))
    boarded: tuple[Party | Consignment, ...] = (*past.parties, *past.consignments)
    for party in boarded:
        flights = [flown[leg] for leg in party.legs]
        if flights[-1].destination != problem.request[party.request_id].destination:
            names = (f"{party.request_id} on the way ({number})" for number in count(1))
            name = next(n for n in names if n not in on_the_way and n not in problem.request)
            on_the_way[name] = party
            going_on = _going_on(problem, past, party, flights, name in excused)
            requests.append(replace(going_on, request_id=name))
    starts = {a.name: start_after(problem, a, past.of(a.name)) for a in problem.network.fleet}
    passengers, budget = sum(r.passengers for r in requests), problem.rules.daily_budget
    rest = replace(
        problem,
        requests=tuple(requests),
        rules=replace(
            problem.rules,
            daily_budget=budget and max(budget - Plan(past.flights).cost, 0.0),
            min_flown_share=max(1 - problem.most_spilled / max(passengers, 1), 0.0),
        ),
        overrides=_overrides_left(problem.overrides, past),
        starts={name: _from_now(problem, past, name, start) for name, start in starts.items()},
        schedule=rest_of_schedule(problem, past),
        past=None,
        proof=None,
        traffic=tuple(
            f for f in past.flights if f.arrival + problem.rules.separation_minutes > past.until
        ),
    )
    keep = problem.keep and kept_remainder(problem.keep, past, rest, on_the_way)
    rest = replace(rest, keep=keep)
    starts = {a.name: _with_ground_time(rest, a, past) for a in problem.network.fleet}
    return Remainder(problem, past, replace(rest, starts=starts), on_the_way)


def _with_ground_time(rest: Problem, aircraft: Aircraft, past: Past) -> Start:
    """Add the limit on ground time to a start.

    If it cannot be met, it counts from the first chance.
    """
    name, start = aircraft.name, rest.start(aircraft)
    limit = rest.network.airport[start.place].max_ground_minutes
    if limit is None or not past.of(name):
        return start
    homeward = ((start.place, *via, aircraft.hub) for via in [(), *zip(way_stops(rest.network))])
    ways = [(rest.keep or Plan()).routes.get(name, ()), *homeward]
    ways = [rest.overrides.routes[name]] if name in rest.overrides.routes else ways
    unheld = replace(rest, overrides=Overrides())
    legal = (way for way in ways if way and not route_faults(unheld, {name: way}))
    take_offs = (lay_out_route(unheld, aircraft, way)[0].earliest for way in legal)
    soonest, deadline = min(take_offs, default=MINUTES_PER_DAY), past.of(name)[-1].arrival + limit
    leave_by = deadline if soonest <= deadline else soonest + limit
    return replace(start, leave_by=min(leave_by, MINUTES_PER_DAY))


def _from_now(problem: Problem, past: Past, name: str, start: Start) -> Start:
    notice_until = past.until + past.notice
    announced = tuple(
        (flight.origin, flight.destination, flight.departure)
        for leg, flight in (problem.keep or Plan()).flight.items()
        if leg[0] == name and leg not in past.used_up and flight.departure < notice_until
    )
    ready = max(start.ready, past.until)
    return replace(start, ready=ready, notice_until=notice_until, announced=announced[:MAX_LEGS])


def lapsed_pins(overrides: Overrides, past: Past) -> list[str]:
    """The aircraft that have really flown another way than their pinned route."""
    return [
        name
        for name, so_far in Plan(past.flights).routes.items()
        if name in overrides.routes and overrides.routes[name][: len(so_far)] != so_far
    ]


def _boarded(past: Past) -> Counter[str]:
    passengers: Counter[str] = Counter()
    for party in past.parties:
        passengers[party.request_id] += party.passengers
    return passengers


def _not_yet_boarded(problem: Problem, past: Past) -> Iterator[Request]:
    passengers, pieces = _boarded(past), Counter[str]()
    for consignment in past.consignments:
        pieces[consignment.request_id] += consignment.pieces
    for request in problem.requests:
        name = request.request_id
        left = request.passengers - passengers[name], request.pieces - pieces[name]
        if any(left):
            yield request.reduced_to(*left)


def _going_on(
    problem: Problem, past: Past, party: Party | Consignment, flights: list[Flight], excused: bool
) -> Request:
    request, rules, last = problem.request[party.request_id], problem.rules, flights[-1]
    place, chosen = last.destination, problem.overrides.transfer_airports
    transfers_left = max(rules.max_transfers - len(rides_of(party.legs)) + 1, 0)
    may_change, delivery = place in transfer_airports(problem), request.delivery
    if isinstance(party, Party):
        request = request.reduced_to(party.passengers, 0)
        land_by = flights[0].departure + longest_journey(
            problem, request.origin, request.destination
        )
        delivery = Window(delivery.earliest, min(delivery.latest, land_by))
    else:
        request = request.reduced_to(0, party.pieces)
    if excused:
        transfers_left, delivery = MAX_TRANSFERS + 1, Window()
        may_change = chosen is None or place in chosen
    joining = Joining(
        aboard=last.aircraft if past.of(last.aircraft)[-1] == last else None,
        transfers_left=transfers_left,
        change_from=last.arrival + rules.transfer_minutes if may_change else None,
    )
    return replace(request, origin=place, pickup=Window(), delivery=delivery, joining=joining)


def _overrides_left(overrides: Overrides, past: Past) -> Overrides:
    lapsed, boarded, seats = lapsed_pins(overrides, past), _boarded(past), []
    flown = {name: len(past.of(name)) for name in overrides.routes if name not in lapsed}
    for pin in overrides.seats:
        gone = min(pin.passengers, boarded[pin.request_id])
        boarded[pin.request_id] -= gone
        if gone < pin.passengers:
            leg = pin.leg and pin.leg - len(past.of(pin.aircraft))
            seats.append(replace(pin, passengers=pin.passengers - gone, leg=leg))
    routes = {name: overrides.routes[name][legs:] for name, legs in flown.items()}
    return replace(
        overrides,
        routes={name: route if len(route) > 1 else () for name, route in routes.items()},
        departures={
            name: {leg - flown[name]: at for leg, at in times.items() if leg > flown[name]}
            for name, times in overrides.departures.items()
            if name in flown
        },
        seats=tuple(seats),
    )


def kept_remainder(
    kept: Plan, past: Past, rest: Problem, on_the_way: Mapping[str, Party | Consignment]
) -> Plan:
    """The plan to keep on the rest of a day."""
    flights = dict(_flights(kept, past, rest))
    going_on: list[Party | Consignment] = []
    for party in kept.travellers:
        left = [leg for leg in party.legs if leg not in past.used_up]
        if not left or not all(leg in flights for leg in left):
            continue
        onward = [flights[leg] for leg in left]
        begun = [
            name
            for name, so_far in on_the_way.items()
            if type(so_far) is type(party) and so_far.request_id == party.request_id
        ]
        begun.sort(key=lambda name: on_the_way[name].legs[0][0] != party.legs[0][0])
        names = [party.request_id] if len(left) == len(party.legs) else [*begun, party.request_id]
        if name := next((n for n in names if _makes_trip(rest, n, onward)), None):
            legs = tuple((f.aircraft, f.leg) for f in onward)
            going_on.append(replace(party, request_id=name, legs=legs))
    return Plan(
        tuple(flights.values()),
        tuple(each for each in going_on if isinstance(each, Party)),
        kept.spillage,
        tuple(each for each in going_on if isinstance(each, Consignment)),
    )


def _flights(kept: Plan, past: Past, rest: Problem) -> Iterator[tuple[LegId, Flight]]:
    """Give each leg to come by its old number. After a diversion it leaves from another airport."""
    for aircraft in rest.network.fleet:
        place, number = rest.start(aircraft).place, 0
        for leg_id, flight in kept.flight.items():
            is_left = flight.aircraft == aircraft.name and leg_id not in past.used_up
            if is_left and flight.destination != place:
                number += 1
                yield leg_id, replace(flight, leg=number, origin=place)
                place = flight.destination


def _makes_trip(rest: Problem, request_id: str, flights: list[Flight]) -> bool:
    request = rest.request.get(request_id)
    return (
        request is not None
        and (request.origin, request.destination) == (flights[0].origin, flights[-1].destination)
        and all(before.destination == after.origin for before, after in pairwise(flights))
    )


def rest_of_schedule(problem: Problem, past: Past) -> WeeklySchedule | None:
    """The schedule with only that for the day. The later days stay as they are."""
    if (schedule := problem.schedule) is None:
        return None
    day = problem.day
    today = (replace(r, first_day=day, last_day=day) for r in _still_to_fly(problem, past))
    later = (replace(r, first_day=max(r.first_day, day + timedelta(1))) for r in schedule.rotations)
    return replace(schedule, rotations=(*today, *later))


def _still_to_fly(problem: Problem, past: Past) -> Iterator[Rotation]:
    """Give what is left of each rotation.

    A diverted one goes on to the stops that it has not made.
    """
    kept = problem.keep or Plan()
    unflown = {f.rotation for leg, f in kept.flight.items() if leg not in past.used_up}
    for rotation in problem.rotations:
        flown = [flight for flight in past.flights if flight.rotation == rotation.flight]
        if not flown:
            yield rotation
            continue
        last = max(flown, key=lambda flight: flight.departure)
        calls = rotation.calls[max(flight.call for flight in flown) :]
        stops = [call.airport for call in calls]
        is_early_end = last.destination not in stops[:-1] and rotation.flight in unflown
        if last.destination in stops and not is_early_end:
            calls = calls[stops.index(last.destination) :]
        else:
            calls = (Call(last.destination, flight=rotation.flight), *calls)
        is_latest = past.of(last.aircraft)[-1] == last or rotation.flight in unflown
        if is_latest and len({call.airport for call in calls}) > 1:
            yield replace(rotation, aircraft=last.aircraft, calls=calls, has_begun=True)
