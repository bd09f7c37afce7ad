"""A month's accounts, on two days that can be worked on paper.

A flies to WEST and back on Thursday, two hours, and by WEST to EAST and back on Friday, five. It
costs 1,002 an hour for 4 hours, 2,000 beyond them and 100 for fuel. B never flies.
"""

import io
import re
import shutil
from datetime import date, timedelta

import openpyxl
import pytest
import requests

from tests.folders import AIRPORTS, FRIDAY, THURSDAY, Workspace
from tests.warehouse.test_upgrade import unpacked
from tests.web.desks import served, text_of

APRIL = date(2015, 4, 1)
FLEET = """aircraft,speed_kt,cost_per_nm,seats,range_nm,runway_m,hub,mgh_hours,extra_hour_rate,\
fuel_cost_per_hour
A,100.2,10,10,1000,1000,HUB,4,2000,100
B,100.2,20,10,1000,1000,HUB,60,,
"""
BOOKED = "from,to,pax,org,priority,cargo_kg\n"
BILL_OF_A = 4 * 1002 + 3 * 2000 + 7 * 100 + 2 * 50
AT_THE_END = 4 * 1002 + 34.5 * 2000 + 38.5 * 100 + 11 * 50 + 60 * 2004
"""With 9 more flying days of 3.5 hours and a landing at WEST."""


@pytest.fixture(scope="module")
def month(tmp_path_factory):
    space = Workspace(tmp_path_factory.mktemp("month")).fill()
    space.configure("select = 'all'\nmgh = 'off'\neffort = 0.2\nfare = 200")
    header, hub, west, east = AIRPORTS.splitlines()
    space.write("airports.csv", f"{header},landing_fee\n{hub},\n{west},50\n{east},\n")
    space.write("fleet.csv", FLEET)
    space.write("outages.csv", "aircraft,from,to\nB,,\n")
    space.write(
        f"requests/{THURSDAY}.csv", f"{BOOKED}HUB,WEST,4,=WFP,,120\nWEST,HUB,1,WHO,evacuation,"
    )
    space.write(f"requests/{FRIDAY}.csv", f"{BOOKED}HUB,EAST,2,=WFP,,\nHUB,WEST,1,WHO,,")
    space.write(f"overrides/{FRIDAY}.toml", '[routes]\nA = "HUB WEST EAST HUB"\n')
    space.plan()
    return space


@pytest.fixture
def copy(month, space):
    shutil.copytree(month.data, space.data)
    space.plan()
    return space


def indicators(space, columns):
    [row] = space.sql(f"SELECT {columns} FROM monthly_indicators")
    return row


def record(space, *delays):
    """Thursday's legs, each with its minutes of delay and their reason."""
    legs = space.sql(
        "SELECT leg, departure FROM planned_flights WHERE day = ? ORDER BY 1", THURSDAY
    )
    rows = [
        f"{THURSDAY},A,{leg},{departure + timedelta(minutes=late):%H:%M},{reason}\n"
        for (leg, departure), (late, reason) in zip(legs, delays, strict=False)
    ]
    space.write("movements.csv", "day,aircraft,leg,departure,delay_reason\n" + "".join(rows))
    space.plan()


def test_the_lines_of_a_bill_add_up_and_so_do_its_legs(month):
    lines = "SELECT line, hours, rate, amount FROM invoice_lines WHERE aircraft = 'A'"
    assert month.sql(f"{lines} ORDER BY position") == [
        ("guaranteed", 4, 1002, 4008),
        ("flown", 7, None, None),
        ("unused", 0, None, None),
        ("extra", 3, 2000, 6000),
        ("fuel", 7, 100, 700),
        ("fees", None, None, 100),
    ]
    assert month.sql("SELECT bill FROM monthly_bill WHERE aircraft = 'A'") == [(BILL_OF_A,)]
    assert month.sql("SELECT count(*), sum(hours), sum(fees) FROM billed_legs") == [(5, 7, 100)]


def test_reported_hours_have_a_line_of_their_own(copy):
    copy.write("actual_hours.csv", f"day,aircraft,hours\n{THURSDAY},A,2.5\n")
    copy.plan()
    lines = "SELECT line, hours FROM invoice_lines WHERE aircraft = 'A' AND position IN (2, 3)"
    assert copy.sql(f"{lines} ORDER BY position") == [("flown", 7.5), ("of which reported", 0.5)]


def test_each_line_multiplies_out_as_it_is_shown(copy):
    copy.write("fleet.csv", FLEET.replace("4,2000,100", "4,1450.125,333.33"))
    copy.write("actual_hours.csv", f"day,aircraft,hours\n{FRIDAY},A,3.33\n")
    copy.write("movements.csv", f"day,aircraft,leg,departure,arrival\n{THURSDAY},A,2,12:00,13:20")
    copy.plan(FRIDAY, "--keep")
    copy.run("report", "--month", "2015-04")
    page = (copy.path / "accounts-2015-04.html").read_text("utf-8")
    shown = " ".join(re.sub("<[^>]*>", " ", page).split())
    assert (
        "A: 8,407.80 line hours rate amount guaranteed 4:00 1,002.00 4,008.00 flown 5:39:48 "
        "of which reported -1:40:12 unused 0:00 extra 1:39:48 1,450.125 2,412.04 "
        "fuel 5:39:48 333.33 1,887.76 fees 100.00 Its 5 legs: 7:20"
    ) in shown
    assert "Together: 128,647.80" in shown
    hours, rate, amount = openpyxl.load_workbook(copy.path / "accounts-2015-04.xlsx")[
        "Invoice lines"
    ][6][2:]
    assert round(hours.value * rate.value, 2) == amount.value == 2412.04
    assert hours.number_format == rate.number_format == "#,##0.00######"
    query = "SELECT hours, rate, amount FROM invoice_lines WHERE line = 'extra' AND aircraft = 'A'"
    assert copy.run("query", query).text.split()[-3:] == ["1.66333333", "1450.125", "2412.04125"]


def test_a_bill_is_the_sum_of_its_lines_in_whole_cents(copy):
    copy.write("fleet.csv", FLEET.replace("4,2000,100", "4,2000.005,100.005"))
    copy.plan(THURSDAY, FRIDAY)
    copy.run("report", "--month", "2015-04")
    cells = cells_of(copy.path / "accounts-2015-04.xlsx")
    assert cells["Bills"][1][5:] == (4008, 6000.02, 700.04, 100, 10808.06)
    assert ("Bill so far", 10808.06 + 60 * 2004, "bill") in cells["Indicators"]


def test_the_month_end_names_the_guarantee_that_will_go_unused(month):
    query = "SELECT aircraft, hours, unused_hours, unused_cost FROM expected_bill ORDER BY 1"
    assert month.sql(query) == [("A", 38.5, 0, 0), ("B", 0, 60, 60 * 2004)]
    assert indicators(month, "bill, expected_bill") == (BILL_OF_A + 60 * 2004, AT_THE_END)


def test_what_donors_ask_for_counts_no_detour(month):
    cost, miles = AT_THE_END * 2 / 11, 6 * 100 + 2 * 150
    columns = "bookings, served_share, passengers, cargo_kg, evacuations, passenger_km"
    assert indicators(month, columns) == pytest.approx((4, 1, 8, 120, 1, 1.852 * miles))
    assert indicators(month, "cost_per_passenger, cost_per_passenger_km, cost_recovery") == (
        pytest.approx((cost / 8, cost / 1.852 / miles, 8 * 200 / cost))
    )
    query = "SELECT passenger_nm, direct_passenger_nm FROM daily_costs WHERE day = ?"
    assert month.sql(query, FRIDAY) == [pytest.approx((100 + 2 * 350, 100 + 2 * 150))]
    query = "SELECT organisation, passengers, evacuees FROM monthly_organisations ORDER BY 1"
    assert month.sql(query) == [("=WFP", 6, 0), ("WHO", 2, 1)]


def test_a_booking_is_served_when_nobody_of_it_waits_and_a_cancelled_one_is_none(space):
    space.fill(THURSDAY).plan()
    assert indicators(space, "bookings, served_share, fare") == (2, 0.5, None)
    space.write(f"requests/{FRIDAY}.csv", "from,to,pax\nHUB,WEST,3\n")
    space.write("cancellations.csv", f"day,request\n{FRIDAY},{FRIDAY}/HUB-WEST\n")
    space.plan("--select", "all")
    assert indicators(space, "bookings, served_share, on_day_share") == (2, 1, 0.5)


def test_only_recorded_legs_count_for_punctuality_and_15_minutes_is_on_time(copy):
    assert indicators(copy, "legs, recorded_legs, on_time_share") == (5, 0, None)
    record(copy, (15, ""))
    assert indicators(copy, "recorded_legs, on_time_share") == (1, 1)
    record(copy, (15, ""), (16, "Weather"))
    assert indicators(copy, "recorded_legs, on_time_share") == (2, 0.5)
    assert copy.sql("FROM delay_reasons") == [(APRIL, "weather", 1, 16)]
    record(copy, (-16, ""))
    assert copy.sql("FROM delay_reasons") == [(APRIL, "left early", 1, 0)]


def test_a_new_fare_leaves_earlier_months_as_they_were(space):
    last, first = date(2015, 4, 30), date(2015, 5, 1)
    space.fill(last, first, settings="fare = 100").plan()
    space.fill(settings="fare = 150").plan()
    assert space.sql("FROM fares ORDER BY month") == [(APRIL, 100), (first, 150)]


def test_the_records_of_format_2_count_once_they_are_read(space):
    assert indicators(unpacked(space, 2), "recorded_legs, passenger_km > 0") == (0, True)
    space.plan()
    rows = (space.data / "movements.csv").read_text().splitlines()[1:]
    assert indicators(space, "recorded_legs") == (sum(":" in row for row in rows),) != (0,)


def cells_of(file):
    book = openpyxl.load_workbook(file)
    assert all(cell.data_type != "f" for page in book for row in page for cell in row)
    return {page.title: [*page.values] for page in book}


def test_the_command_and_the_desk_give_the_views_figures(month, space):
    result = space.run("report", "--month", "2015-04", "--warehouse", month.warehouse)
    assert result.code == 0, result.text
    cells = cells_of(month.path / "accounts-2015-04.xlsx")
    assert ("A", "extra", 3, 2000, 6000) in cells["Invoice lines"] and len(cells["Legs"]) == 6
    assert ("Expected bill", AT_THE_END, "expected_bill") in cells["Indicators"]
    assert f"{BILL_OF_A:,.2f}" in (month.path / "accounts-2015-04.html").read_text("utf-8")
    with served(month) as url:
        shown = text_of(requests.get(f"{url}/desk/month", timeout=60))
        saved = requests.get(f"{url}/desk/month.xlsx?month=2015-04", timeout=60).content
    assert f"{AT_THE_END:,.0f} expected bill" in shown and "None of the 5 take-offs" in shown
    assert cells_of(io.BytesIO(saved)) == cells


@pytest.mark.parametrize(
    ("text", "message"),
    [("2015-13", "is not a month"), ("2015-05", "No day of May 2015 is published. The last")],
)
def test_another_month_is_refused(month, text, message):
    result = month.run("report", "--month", text)
    assert result.code == 1 and message in result.text
