"""A planned day as the rows of its tables, each in the order of the table's columns."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse import tables
from unhas_pipeline.warehouse.relations import Relation

Row = tuple[Any, ...]


def day_rows(planned: PlannedDay) -> dict[Relation, list[Row]]:
    """The rows of every table that a day has rows in, without the day itself."""
    problem, outcome = planned.problem, planned.outcome
    return {
        tables.DAYS: [_totals(planned)],
        tables.FLIGHTS: list(_flights(planned)),
        tables.JOURNEYS: [
            (number, *_request(planned, party.request_id), party.passengers, *leg, step)
            for number, party in enumerate(outcome.plan.parties, start=1)
            for step, leg in enumerate(party.legs, start=1)
        ],
        tables.SPILLAGE: [
            (
                *_request(planned, s.request_id),
                s.passengers,
                s.reason.value,
                s.cost_to_fly,
                s.detail or None,
            )
            for s in outcome.plan.spillage
        ],
        tables.PARETO_FRONT: [
            (s.spilled, s.cost, s.weighted_cost, s.chosen) for s in outcome.front
        ],
        tables.REQUESTS: [
            (
                r.request_id,
                r.origin,
                r.destination,
                r.passengers,
                r.priority.value,
                r.booking_reference,
                r.organisation,
            )
            for r in problem.requests
            if r.requested_day == problem.day
        ],
        tables.FLEET_DAYS: list(_fleet(planned)),
        tables.WARNINGS: [(message,) for message in outcome.warnings],
    }


def _request(planned: PlannedDay, request_id: str) -> Row:
    request = planned.problem.request[request_id]
    return request_id, request.requested_day, request.origin, request.destination


def _totals(planned: PlannedDay) -> Row:
    problem, outcome = planned.problem, planned.outcome
    return (
        problem.passengers - problem.carried_in,
        problem.carried_in,
        outcome.plan.flown,
        outcome.plan.spilled,
        outcome.plan.cost,
        outcome.solver,
        False,
        False,
        planned.rest_day,
        outcome.selection,
        problem.weighted_cost(outcome.plan),
        outcome.bound and outcome.bound.weighted_cost,
        outcome.bound and outcome.bound.gap,
        planned.month.days_left - (not planned.rest_day),
    )


def _moment(day: date, minutes: int) -> datetime:
    return datetime.combine(day, time()) + timedelta(minutes=minutes)


def _flights(planned: PlannedDay) -> Iterator[Row]:
    for f in planned.outcome.plan.flights:
        times = (_moment(planned.problem.day, minutes) for minutes in (f.departure, f.arrival))
        yield (
            f.aircraft,
            f.leg,
            f.origin,
            f.destination,
            *times,
            f.distance_nm,
            f.cost,
            f.seats,
            f.passengers,
        )


def _fleet(planned: PlannedDay) -> Iterator[Row]:
    problem, hours = planned.problem, planned.outcome.plan.hours
    for aircraft in problem.network.fleet:
        yield (
            aircraft.name,
            aircraft.type,
            aircraft.hub,
            aircraft in problem.network.available,
            hours.get(aircraft.name, 0.0),
            problem.weight(aircraft.name),
            aircraft.mgh_hours,
            aircraft.hourly_rate,
            aircraft.extra_rate,
            aircraft.fuel_cost_per_hour,
        )
