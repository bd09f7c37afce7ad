"""What a leg costs, and when waiting saves anything.

WEST is 100 nm from HUB and EAST 150. A flies 101 kt at 10 a mile, and B at 20.
"""

from datetime import timedelta

import pytest

from tests.cases import ENOUGH_SECONDS
from tests.folders import AIRPORTS, FLEET, FRIDAY, HEADER, MONDAY, ONE_FOR_EAST, THURSDAY
from tests.planning.days import planned, said
from tests.reports.papers import page_text
from unhas_pipeline.inputs.folder import DataFolder

FUELLED = "aircraft,speed_kt,cost_per_nm,seats,range_nm,runway_m,hub,mgh_hours,fuel_cost_per_hour\n"
FEES = AIRPORTS.replace("refuel\n", "refuel,landing_fee\n").replace("yes\n", "yes,40\n")


def test_a_leg_costs_its_lease_its_fuel_and_the_fee_where_it_lands(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,9\n").write("airports.csv", FEES)
    space.write("fleet.csv", FUELLED + "A,101,10,10,1000,1000,HUB,60,303\n")
    space.plan()
    costs = "SELECT lease_cost, fuel_cost, fees, cost FROM flights ORDER BY leg"
    assert space.sql(costs) == [
        pytest.approx((1000, 300, 0, 1300)),
        pytest.approx((1000, 300, 40, 1340)),
    ]
    assert space.sql("SELECT weighted_cost FROM days") == [(pytest.approx(200 + 600 + 40),)]
    space.write("movements.csv", f"day,aircraft,leg,departure,arrival\n{THURSDAY},A,2,08:00,11:00")
    space.plan()
    assert space.sql(costs)[1] == pytest.approx((3030, 909, 40, 3979))
    bill = "SELECT fuel_cost, fees, bill FROM monthly_bill"
    assert space.sql(bill) == [pytest.approx((4 * 303, 40, 60 * 1010 + 4 * 303 + 40))]


@pytest.mark.parametrize("method", ["tabu", "exact"])
@pytest.mark.parametrize(("fuel", "flies"), [(1009, "A"), (1011, "B")])
def test_fuel_decides_which_aircraft_flies(space, method, fuel, flies):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,9\n")
    rows = f"A,101,10,10,1000,1000,HUB,,{fuel}\nB,101,20,10,1000,1000,HUB,,0\n"
    space.write("fleet.csv", FUELLED + rows)
    day = planned(space, method=method, mgh="off", bound_seconds=ENOUGH_SECONDS)
    assert list(day.outcome.plan.routes) == [flies]
    assert day.outcome.bound.weighted_cost == pytest.approx(day.outcome.plan.cost, rel=1e-3)


def two_days(space, first=THURSDAY, second=FRIDAY, today=ONE_FOR_EAST):
    """Leaving the one for EAST until the next flight there saves 3,000."""
    space.fill(first, requests=today).write(f"requests/{second}.csv", HEADER + "HUB,EAST,5\n")


@pytest.mark.parametrize(
    ("first", "second", "price", "waiting"),
    [
        (THURSDAY, FRIDAY, 2990, 1),
        (THURSDAY, FRIDAY, 3010, 0),
        (FRIDAY, MONDAY, 990, 1),
        (FRIDAY, MONDAY, 1010, 0),
    ],
)
def test_waiting_must_save_the_delay_price_for_each_calendar_day(
    space, first, second, price, waiting
):
    two_days(space, first, second)
    day = planned(space, first, select="lookahead", mgh="off", delay_price=price)
    assert day.outcome.plan.spilled == waiting


@pytest.mark.parametrize("mgh", ["balance", "contract"])
@pytest.mark.parametrize(("guaranteed", "waiting"), [(200, 0), (1, 1)])
def test_guaranteed_hours_save_nothing(space, mgh, guaranteed, waiting):
    first = THURSDAY.replace(day=1)
    two_days(space, first, first + timedelta(1))
    space.write("fleet.csv", FLEET.replace(",60\n", f",{guaranteed}\n"))
    day = planned(space, first, select="lookahead", mgh=mgh, delay_price=10)
    assert day.outcome.plan.spilled == waiting
    assert ("could not lower the month's bill" in said(day)) == (not waiting)


@pytest.mark.parametrize(("price", "waiting"), [(290, 1), (310, 0)])
def test_fuel_is_saved_whatever_is_guaranteed(space, price, waiting):
    two_days(space)
    space.write("fleet.csv", FUELLED + "A,101,10,10,1000,1000,HUB,700,101\n")
    assert planned(space, select="lookahead", delay_price=price).outcome.plan.spilled == waiting


@pytest.mark.parametrize("select", ["lookahead", "price=0", "knee", "spill=5"])
def test_a_confirmed_booking_never_waits_by_choice(space, select):
    two_days(space, today="from,to,pax,status\nHUB,WEST,9,\nHUB,EAST,1,Confirmed\n")
    assert planned(space, select=select, mgh="off", delay_price=0).outcome.plan.spilled == 0


@pytest.mark.parametrize(("priority", "waits"), [("normal", "K1"), ("high", "K2")])
def test_a_confirmed_booking_gets_a_scarce_seat_before_others_of_its_priority(
    space, priority, waits
):
    rows = f"HUB,WEST,6,K1,{priority},\nHUB,WEST,6,K2,normal,confirmed\n"
    space.fill(THURSDAY, requests="from,to,pax,booking_reference,priority,status\n" + rows)
    space.write("outages.csv", "aircraft,from,to\nB,,\n")
    assert planned(space, max_legs=2).outcome.plan.waiting == {f"{THURSDAY}/HUB-WEST/{waits}": 2}


def test_the_officer_hears_of_the_saving_and_the_passenger_of_the_next_flight(space):
    space.fill(FRIDAY)
    assert "save 3,000 of today's cost, and 0 of the month's expected bill" in space.plan()
    slips = page_text(space.path / f"published/{FRIDAY}/itineraries.html")
    assert "next served on Monday 20 April 2015" in slips and "save cost" not in slips
    assert space.sql("SELECT next_served FROM spillage") == [(MONDAY,)]


def test_what_if_shows_the_bill_and_who_loses_a_flight(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,15\n", settings="max_legs = 2")
    space.write(
        "fleet.csv", FUELLED + "A,101,10,10,1000,1000,HUB,700,0\nB,101,20,10,1000,1000,HUB,700,60\n"
    )
    text = space.run("what-if", THURSDAY, "--without", "B").text
    assert "expected bill of April 2015: -120" in text
    assert f"Loses a flight on {THURSDAY}: 5 of {THURSDAY}/HUB-WEST" in text


def test_a_new_folder_prices_time_and_plans_on_marks(space):
    space.run("init", ".")
    settings = DataFolder(space.data).settings
    assert (settings.hour_price, settings.transfer_price, settings.time_step_minutes) == (25, 25, 5)
    assert (settings.mgh, settings.notice_minutes) == ("contract", 30)
