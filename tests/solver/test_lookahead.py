"""One passenger for EAST costs 3,000 today, and nothing tomorrow if a flight goes there anyway."""

from dataclasses import replace
from datetime import timedelta

import pytest

from tests.cases import DAY, planned, problem, request
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.problem import ComingDay, Outlook
from unhas_pipeline.solver.horizon.coming import forecast

TOMORROW = DAY + timedelta(1)
TODAY = problem(request("HUB", "WEST", 9), request("HUB", "EAST", 1))


def tomorrow(destination, passengers, network=TODAY.network):
    booking = request("HUB", destination, passengers, request_id="next", requested_day=TOMORROW)
    return Outlook((ComingDay(TOMORROW, network, (booking,)),))


@pytest.mark.parametrize(("delay_price", "spilled"), [(2900, 1), (3100, 0)])
def test_a_passenger_waits_only_if_that_saves_more_than_the_delay_price(delay_price, spilled):
    outcome = planned(TODAY, "lookahead", tomorrow("EAST", 5), delay_price=delay_price)
    assert outcome.plan.spilled == spilled


@pytest.mark.parametrize(
    "outlook",
    [
        tomorrow("WEST", 5),
        tomorrow("EAST", 10),
        tomorrow("EAST", 5, replace(TODAY.network, closed_airports=frozenset({"EAST"}))),
        Outlook((ComingDay(TOMORROW, TODAY.network, None),)),
        Outlook(),
    ],
    ids=["no flight there", "flight full", "strip closed", "nothing known", "last day"],
)
def test_nobody_waits_for_nothing(outlook):
    assert planned(TODAY, "lookahead", outlook).plan.spilled == 0


@pytest.mark.parametrize(
    "change",
    [{"requested_day": DAY - timedelta(1)}, {"priority": Priority.HIGH}, {"passengers": 4}],
)
def test_second_waits_priorities_and_the_floor_hold(change):
    day = replace(TODAY, requests=(TODAY.requests[0], replace(TODAY.requests[1], **change)))
    assert planned(day, "lookahead", tomorrow("EAST", 5), delay_price=0).plan.spilled == 0


@pytest.mark.parametrize(("weeks_back", "spilled"), [(1, 1), (-1, 0)])
def test_only_earlier_days_stand_in_for_missing_bookings(weeks_back, spilled):
    history = {TOMORROW - timedelta(weeks=weeks_back): (request("HUB", "EAST", 5),)}
    outlook = Outlook((ComingDay(TOMORROW, TODAY.network, None),), history)
    assert planned(TODAY, "lookahead", outlook).plan.spilled == spilled


def test_the_forecast_is_the_median_of_the_routes_usual_on_that_weekday():
    weeks = [(request("HUB", "EAST", count),) for count in (4, 9, 5)]
    weeks[0] += (request("HUB", "WEST", 8),)
    history = {TOMORROW - timedelta(weeks=n + 1): booked for n, booked in enumerate(weeks)}
    history[DAY - timedelta(weeks=1)] = (request("WEST", "HUB", 7),)
    assert [(r.destination, r.passengers) for r in forecast(TOMORROW, history)] == [("EAST", 5)]
