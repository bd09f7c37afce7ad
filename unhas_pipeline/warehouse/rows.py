"""A day, the airports and the fleet as the rows of their tables."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, time, timedelta
from typing import Any

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.clock import MINUTES_PER_DAY, spelt_weekdays
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.logbook import crew_limits
from unhas_pipeline.domain.network import Aircraft, Airport
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.positions import nights_away
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import direct_minutes
from unhas_pipeline.domain.weekly import Connections
from unhas_pipeline.warehouse import tables
from unhas_pipeline.warehouse.relations import Relation, Row

Values = dict[str, Any]
"""By column."""


def day_rows(planned: PlannedDay, actual: ActualDay) -> dict[Relation, list[Row]]:
    """The rows that take the place of a day's earlier ones, by table."""
    problem, plan = actual.problem, actual.plan
    warnings = dict.fromkeys((*planned.outcome.warnings, *actual.warnings))
    found: dict[Relation, Iterable[Values]] = {
        tables.DAYS: [_totals(planned, actual)],
        tables.FLIGHTS: _flights(problem.day, actual),
        tables.SCHEDULED_FLIGHTS: () if planned.rest_day else _scheduled_flights(problem, plan),
        tables.JOURNEYS: _journeys(problem, plan),
        tables.SPILLAGE: _spillage(problem, plan),
        tables.CARGO_JOURNEYS: _cargo_journeys(planned.requests_as_booked, plan),
        tables.CARGO_LEFT: _cargo_left(problem, plan),
        tables.CANCELLATIONS: _cancellations(actual),
        tables.PARETO_FRONT: _front(planned),
        tables.REQUESTS: _requests(actual),
        tables.FLEET_DAYS: _fleet_days(planned, actual),
        tables.WARNINGS: [{"message": message} for message in warnings],
    }
    if not (planned.problem.past and planned.problem.past.binding):
        found[tables.PLANNED_FLIGHTS] = _legs(problem.day, planned.outcome.plan)
    return {
        table: [table.row(day=problem.day, **values) for values in rows]
        for table, rows in found.items()
    }


def airport_row(airport: Airport) -> Row:
    """An airport's row of `airports`."""
    weekdays = airport.open_weekdays
    return tables.AIRPORTS.row(
        code=airport.code,
        name=airport.name,
        latitude=airport.latitude,
        longitude=airport.longitude,
        runway_m=airport.runway_m,
        refuel=airport.refuel,
        transfers=airport.transfers,
        landing_fee=airport.landing_fee,
        opens=_time_limit(airport.opens),
        closes=_time_limit(airport.closes),
        open_weekdays=None if weekdays is None else spelt_weekdays(weekdays, " "),
        max_ground_minutes=airport.max_ground_minutes,
        country=airport.country or None,
        customs=airport.customs,
        night_stop=airport.night_stop,
    )


def aircraft_row(aircraft: Aircraft) -> Row:
    """An aircraft's row of `fleet`."""
    return tables.FLEET.row(
        aircraft=aircraft.name,
        type=aircraft.type,
        hub=aircraft.hub,
        seats=aircraft.seats,
        speed_kt=aircraft.speed_kt,
        cost_per_nm=aircraft.cost_per_nm,
        range_nm=aircraft.range_nm,
        runway_m=aircraft.runway_m,
        overhead_minutes=aircraft.overhead_minutes,
        reserve_minutes=aircraft.reserve_minutes,
        payload_kg=aircraft.payload_kg,
        useful_load_kg=aircraft.useful_load_kg,
        fuel_kg_per_hour=aircraft.fuel_kg_per_hour,
        crews=aircraft.crews,
    )


def _time_limit(minutes: int) -> time | None:
    return time(*divmod(minutes, 60)) if 0 < minutes < MINUTES_PER_DAY else None


def _moment(day: date, minutes: int | None) -> datetime | None:
    return None if minutes is None else datetime.combine(day, time()) + timedelta(minutes=minutes)


def _trip(request: Request) -> Values:
    return {
        "request_id": request.booked_id,
        "requested_day": request.requested_day,
        "origin": request.origin,
        "destination": request.destination,
    }


def _cargo(request: Request, pieces: int) -> Values:
    return _trip(request) | {"pieces": pieces, "cargo_kg": pieces * request.piece_kg}


def _totals(planned: PlannedDay, actual: ActualDay) -> Values:
    problem, outcome = planned.problem, planned.outcome
    return {
        "requested": sum(r.passengers for r in actual.booked if r.requested_day == problem.day),
        "carried_in": sum(r.passengers for r in actual.booked if r.requested_day < problem.day),
        "flown": actual.plan.flown,
        "spilled": actual.plan.spilled,
        "cancelled": actual.passengers_cancelled,
        "recorded": bool(actual.basis),
        "cost": actual.plan.cost,
        "solver": outcome.solver,
        "stale": False,
        "inputs_changed": False,
        "rest_day": planned.rest_day,
        "selection": outcome.selection,
        "weighted_cost": problem.weighted_cost(actual.plan),
        "lower_bound": outcome.bound and outcome.bound.weighted_cost,
        "gap": outcome.bound and outcome.bound.gap,
        "flying_days_left": planned.month.days_left - (not planned.rest_day),
        "rules": problem.rules.rules,
    }


def _legs(day: date, plan: Plan) -> Iterator[Values]:
    for flight in plan.flights:
        yield {
            "aircraft": flight.aircraft,
            "leg": flight.leg,
            "origin": flight.origin,
            "destination": flight.destination,
            "departure": _moment(day, flight.departure),
            "arrival": _moment(day, flight.arrival),
            "distance_nm": flight.distance_nm,
            "cost": flight.cost,
            "passengers": flight.passengers,
            "flight_number": flight.number or None,
        }


def _flights(day: date, actual: ActualDay) -> Iterator[Values]:
    for flight, leg in zip(actual.plan.flights, _legs(day, actual.plan), strict=True):
        reason = actual.take_offs.get((flight.aircraft, flight.departure))
        yield leg | {
            "departure_recorded": reason is not None,
            "delay_reason": reason or None,
            "scheduled_flight": flight.rotation or None,
            "seats": flight.seats,
            "lease_cost": flight.lease_cost,
            "fuel_cost": flight.fuel_cost,
            "fees": flight.fees,
            "least_fuel_kg": flight.least_fuel_kg,
            "cargo_kg": flight.cargo_kg,
            "load_kg": flight.load_kg,
            "payload_kg": flight.payload_kg,
            "landing_fuel_minutes": flight.landing_fuel_minutes,
            "full_tank_minutes": flight.full_tank_minutes,
            "latest_departure": _moment(day, flight.latest_departure),
        }


def _scheduled_flights(problem: Problem, plan: Plan) -> Iterator[Values]:
    """Somebody who waits is left behind by each flight of the way with the fewest transfers."""
    connections, left = (
        Connections(problem.rotations, problem.network, problem.rules),
        Counter[str](),
    )
    for spill in (s for s in plan.spillage if s.reason not in (Reason.OVERNIGHT, Reason.WAY_OUT)):
        request = problem.request[spill.request_id]
        way = connections.way(spill.waits_at or request.origin, request.destination)
        left.update({rotation.flight: spill.passengers for rotation in way})
    for rotation in problem.rotations:
        own = {leg: f for leg, f in plan.flight.items() if f.rotation == rotation.flight}
        legs = sorted(own.values(), key=lambda flight: flight.departure)
        called = {code for flight in legs for code in (flight.origin, flight.destination)}
        yield {
            "flight": rotation.flight,
            "aircraft": rotation.aircraft,
            "route": rotation.written,
            "flown_by": legs[0].aircraft if legs else None,
            "stops_left_out": len({*rotation.route} - called) if legs else 0,
            "passengers": sum(p.passengers for p in plan.people_aboard if own.keys() & {*p.legs}),
            "passenger_nm": sum(flight.passengers * flight.distance_nm for flight in legs),
            "seat_nm": sum(flight.seats * flight.distance_nm for flight in legs),
            "cost": sum(flight.cost for flight in legs),
            "left_behind": left[rotation.flight],
        }


def _journeys(problem: Problem, plan: Plan) -> Iterator[Values]:
    for number, party in enumerate(plan.people_aboard, start=1):
        request = problem.request[party.request_id]
        miles = problem.distance_nm(request.origin, request.destination)
        for step, (aircraft, leg) in enumerate(party.legs, start=1):
            yield _trip(request) | {
                "party": number,
                "passengers": party.passengers,
                "aircraft": aircraft,
                "leg": leg,
                "step": step,
                "direct_minutes": direct_minutes(miles),
                "arrives": number <= len(plan.parties),
            }


def _spillage(problem: Problem, plan: Plan) -> Iterator[Values]:
    for spill in plan.spillage:
        request = problem.request[spill.request_id]
        yield _trip(request) | {
            "waits_at": spill.waits_at or request.origin,
            "passengers": spill.passengers,
            "reason": spill.reason.value,
            "cost_to_fly": spill.cost_to_fly,
            "next_served": problem.next_served(
                spill.waits_at or request.origin, request.destination
            ),
            "detail": spill.detail or None,
        }


def _cargo_journeys(requests: Mapping[str, Request], plan: Plan) -> Iterator[Values]:
    for number, consignment in enumerate(plan.cargo_aboard, start=1):
        cargo = _cargo(requests[consignment.request_id], consignment.pieces)
        cargo["arrives"] = number <= len(plan.consignments)
        for step, (aircraft, leg) in enumerate(consignment.legs, start=1):
            yield cargo | {"consignment": number, "aircraft": aircraft, "leg": leg, "step": step}


def _cargo_left(problem: Problem, plan: Plan) -> Iterator[Values]:
    for left in plan.cargo_left:
        cargo = _cargo(problem.request[left.request_id], left.pieces)
        cargo["waits_at"] = left.waits_at or cargo["origin"]
        yield cargo | {"reason": left.reason.value, "detail": left.detail or None}


def _cancellations(actual: ActualDay) -> Iterator[Values]:
    for part, reason in actual.cancelled:
        yield _cargo(part, part.pieces) | {"passengers": part.passengers, "reason": reason}


def _front(planned: PlannedDay) -> Iterator[Values]:
    for step in planned.outcome.front:
        yield {
            "spilled": step.spilled,
            "cost": step.cost,
            "weighted_cost": step.weighted_cost,
            "chosen": step.chosen,
            "bill": step.bill,
        }


def _requests(actual: ActualDay) -> Iterator[Values]:
    for request in actual.booked:
        if request.requested_day == actual.problem.day:
            yield {
                "request_id": request.request_id,
                "origin": request.origin,
                "destination": request.destination,
                "passengers": request.passengers,
                "priority": request.priority.value,
                "booking_reference": request.booking_reference,
                "organisation": request.organisation,
                "booked_at": request.booked_at,
                "confirmed": request.confirmed,
                "cargo_kg": request.cargo_kg,
                "pieces": request.pieces,
                "direct_nm": actual.problem.distance_nm(request.origin, request.destination),
            }


def _fleet_days(planned: PlannedDay, actual: ActualDay) -> Iterator[Values]:
    problem, hours, flown = planned.problem, planned.outcome.plan.hours, actual.plan.hours
    fees = actual.plan.fees
    away = nights_away(actual.problem, actual.plan, planned.rest_day)
    is_limited = problem.rules.in_the_field and bool(planned.allowed)
    for aircraft in problem.network.fleet:
        limits = crew_limits(problem.rules, aircraft)
        yield {
            "crews": aircraft.crews if planned.allowed else None,
            "day_limit": limits.day if is_limited else None,
            "week_limit": limits.week if is_limited else None,
            "month_limit": limits.month if is_limited else None,
            "allowed_minutes": planned.allowed.get(aircraft.name) if is_limited else None,
            "aircraft": aircraft.name,
            "type": aircraft.type,
            "hub": aircraft.hub,
            "in_service": aircraft in problem.network.available,
            "planned_hours": hours.get(aircraft.name, 0.0),
            "flown_hours": flown.get(aircraft.name, 0.0),
            "fees": fees.get(aircraft.name, 0.0),
            "ends_at": away[aircraft.name].place if aircraft.name in away else aircraft.hub,
            "night": away[aircraft.name].why.value if aircraft.name in away else None,
            "weight": problem.weight(aircraft.name),
            "mgh_hours": aircraft.mgh_hours,
            "hourly_rate": aircraft.hourly_rate,
            "extra_hour_rate": aircraft.extra_rate,
            "fuel_cost_per_hour": aircraft.fuel_cost_per_hour,
        }
