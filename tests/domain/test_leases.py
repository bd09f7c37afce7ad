import pytest

from tests.cases import aircraft
from unhas_pipeline.domain.leases import MonthSoFar, mgh_weights, monthly_bill

LEASED = aircraft(mgh_hours=60)
"""Its hourly rate is 10 x 101."""


def weight(mode, hours, days_left=10, plane=LEASED):
    return mgh_weights(mode, [plane], MonthSoFar({"A": hours}, 22 - days_left, days_left))["A"]


@pytest.mark.parametrize(("hours", "expected"), [(0, 0.1), (30, 10**-0.5), (60, 1), (120, 10)])
def test_the_balance_weight(hours, expected):
    assert weight("balance", hours) == pytest.approx(expected)


@pytest.mark.parametrize("mode", ["balance", "contract", "off"])
def test_an_aircraft_without_mgh_weighs_one(mode):
    assert weight(mode, 25, plane=aircraft()) == 1


def test_an_hour_is_nearly_free_while_guaranteed_hours_would_go_unused():
    assert 0 < weight("contract", 10, days_left=2) < 0.2
    assert (
        weight("contract", 10, days_left=2) < weight("contract", 45) < weight("contract", 60) == 1
    )


def test_an_hour_beyond_the_guarantee_costs_its_own_rate_and_fuel():
    plane = aircraft(mgh_hours=60, extra_hour_rate=1515, fuel_cost_per_hour=101)
    assert weight("contract", 70, plane=plane) == pytest.approx(1.5)  # fuel is never weighted
    assert monthly_bill(plane, 70) == 60 * 1010 + 10 * 1515 + 70 * 101
    assert monthly_bill(LEASED, 20) == 60 * 1010
