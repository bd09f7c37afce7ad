"""Crews' hours and maintenance through a chain of days. The trip to WEST takes 140 minutes."""

from datetime import date, timedelta

import pytest

from tests.folders import FLEET, FRIDAY, HEADER, MONDAY, THURSDAY
from tests.web.desks import at_the_desk, fill, text_of

GO = HEADER + "HUB,WEST,3\n"
FIELD = 'rules = "field"\n'
MAINTENANCE = "aircraft,day,hours_left,due_day\n"
REPORTED = "day,aircraft,hours\n"
ONE_AIRCRAFT = "".join(FLEET.splitlines(keepends=True)[:2])

BREACHES = """
WITH days AS (
    SELECT day, aircraft, sum(date_diff('minute', departure, arrival)) AS minutes
    FROM flights GROUP BY ALL
), sums AS (
    SELECT *, sum(minutes) OVER week AS in_week, count(*) OVER week AS days_flown,
        sum(minutes) OVER (PARTITION BY aircraft, month(day) ORDER BY day) AS in_month
    FROM days
    WINDOW week AS (PARTITION BY aircraft ORDER BY day RANGE INTERVAL 6 DAYS PRECEDING)
)
SELECT max(in_week), max(days_flown), max(in_month) FROM sums
"""


def operation(space, *days, settings="", fleet=ONE_AIRCRAFT):
    fill(space, *days, requests=GO, settings=FIELD + settings).write("fleet.csv", fleet)
    return space


def stale(space):
    return [day for (day,) in space.sql("SELECT day FROM days WHERE stale ORDER BY day")]


def flown(space):
    return [
        count for (count,) in space.sql("SELECT flown FROM days WHERE NOT rest_day ORDER BY day")
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "crews", "most"),
    [
        ("max_week_hours = 10\nmax_month_hours = 14\n", 1, (560, 4, 840)),
        ("", 1, (840, 6, 1260)),
        ("", 2, (980, 7, 1400)),
    ],
)
def test_twelve_days_keep_the_limits_and_the_view_agrees_with_the_flights(
    space, settings, crews, most
):
    days = [date(2015, 4, 21) + timedelta(n) for n in range(12)]
    fleet = ONE_AIRCRAFT.replace("mgh_hours", "mgh_hours,crews").replace(",60", f",60,{crews}")
    operation(space, *days, settings=settings, fleet=fleet).plan()
    [(week, days_flown, month)] = space.sql(BREACHES)
    assert (week <= most[0], days_flown <= most[1], month) == (True, True, most[2])
    view = "SELECT round(60 * max(week_hours)), max(days_flown), round(60 * max(month_hours))"
    assert space.sql(f"{view} FROM aircraft_limits") == [(week, days_flown, month)]


def test_a_report_makes_later_days_stale_only_if_it_changes_what_may_be_flown(space):
    operation(space, THURSDAY, FRIDAY, MONDAY).plan()
    for hours, stale_days in ((3, []), (29.3, []), (29.4, [MONDAY]), (3, [])):
        space.write("actual_hours.csv", f"{REPORTED}{THURSDAY},A,{hours}\n")
        space.plan(THURSDAY, "--keep")
        assert stale(space) == stale_days, hours
    space.write("actual_hours.csv", f"{REPORTED}{THURSDAY},A,36\n")
    said = space.plan()
    assert (flown(space), stale(space)) == ([3, 0, 0], [])
    assert "A stays on the ground: it is 2 h 00 min past its limit of 34 hours in 7 days." in said
    space.write("actual_hours.csv", REPORTED)
    space.plan()
    assert flown(space) == [3, 3, 3]


@pytest.mark.parametrize(("landing", "stale_days"), [("12:30", []), ("12:31", [FRIDAY])])
def test_so_does_a_recorded_landing(space, landing, stale_days):
    """Five hours are left to the check, so Thursday may take 160 minutes."""
    operation(space, THURSDAY, FRIDAY).write("maintenance.csv", f"{MAINTENANCE}A,{THURSDAY},5,\n")
    space.plan()
    space.write(
        "movements.csv", f"day,aircraft,leg,departure,arrival\n{THURSDAY},A,2,11:00,{landing}\n"
    )
    space.run("plan", MONDAY)
    assert stale(space) == stale_days


def test_the_view_has_the_hours_to_the_check_and_its_day(space):
    rows = f"A,{THURSDAY},9,\nB,{THURSDAY},,2015-05-01\nA,{MONDAY},100,\n"
    operation(space, THURSDAY, FRIDAY, MONDAY, fleet=FLEET).write(
        "maintenance.csv", MAINTENANCE + rows
    )
    space.plan()
    query = """SELECT round(60 * hours_to_check), check_expected FROM aircraft_limits
        WHERE day = ? ORDER BY aircraft"""
    assert space.sql(query, FRIDAY) == [(260, FRIDAY + timedelta(2)), (None, date(2015, 5, 1))]
    assert space.sql(query, MONDAY)[0][0] == 6000 - 140


def test_a_draft_is_not_approved_once_its_aircraft_may_not_fly_it(space):
    operation(space, THURSDAY).plan(THURSDAY, "--draft")
    space.write("maintenance.csv", f"{MAINTENANCE}A,{THURSDAY},2,\n")
    refusal = space.run("approve", THURSDAY, "--by", "Ayen")
    assert (refusal.code, "the hours that are left to A" in refusal.text) == (1, True)
    space.write("maintenance.csv", f"{MAINTENANCE}A,{THURSDAY},2:20,\n")
    assert space.run("approve", THURSDAY, "--by", "Ayen").code == 0


def test_the_chain_keeps_hours_for_a_later_day_although_a_day_between_has_no_file(space):
    operation(space, THURSDAY, fleet=FLEET.replace("1000,1000,HUB,60\nB", "1000,400,HUB,60\nB"))
    airports = (space.data / "airports.csv").read_text(encoding="utf-8")
    space.write("airports.csv", airports.removesuffix("2000,no\n") + "500,no\n")
    space.write("maintenance.csv", f"{MAINTENANCE}A,{THURSDAY},4,\n")
    space.write(
        f"requests/{MONDAY}.csv", "origin,destination,passengers,booking_reference\nHUB,EAST,3,K1\n"
    )
    space.plan(THURSDAY)
    assert space.sql("SELECT DISTINCT aircraft FROM flights") == [("B",)]
    space.write("cancellations.csv", f"day,request\n{MONDAY},K1\n")
    space.plan(THURSDAY, "--select", "knee")
    assert space.sql("SELECT DISTINCT aircraft FROM flights") == [("A",)]


def test_two_rows_of_one_day_must_agree(space):
    rows = f"A,{THURSDAY},5,\nA,{THURSDAY},5,\nA,{THURSDAY},6,\n"
    operation(space, THURSDAY).write("maintenance.csv", MAINTENANCE + rows)
    assert (
        "maintenance.csv, row 4: A has other limits for 2015-04-16 in row 2"
        in space.run("validate").text
    )


def test_the_officer_sees_a_check_coming_books_it_and_records_it(space, clock, webhook):
    today = date(2026, 3, 11)
    days = [today + timedelta(n) for n in (1, 2, 5, 6)]
    operation(space, *days, settings=webhook.setting)
    space.write("maintenance.csv", f"{MAINTENANCE}A,{today},5,\n")
    space.plan(days[0])
    assert flown(space) == [
        0
    ]  # the two flights that are left carry everybody on Friday and Tuesday
    warning = "With the bookings that are in, A reaches its check by Tue 17 Mar."
    assert [n["text"] for n in webhook.notices if n["event"] == "limit_ahead"] == [warning]
    with at_the_desk(space) as officer:
        page = officer.get("fleet")
        assert "5.0 hours left to its check" in text_of(page)
        assert "Its check is expected on Tuesday 17 March" in text_of(page)
        assert warning in text_of(officer.get(""))
        page = officer.press(page, "Book the check", first_day="2026-03-14", last_day="2026-03-16")
        assert "Grounded A for its check from Sat 14 Mar" in text_of(page)
        assert "reaches its check" not in text_of(page)
        refusal = officer.press(page, "Record it as done", first_day="2026-03-16")
        assert "Give the hours to its next check" in text_of(refusal)
        page = officer.press(page, "Record it as done", first_day="2026-03-16", hours="100")
        assert "until the end of Sun 15 Mar" in text_of(page)
    space.plan()
    assert flown(space) == [0, 6, 3, 3]


def test_a_night_stop_is_named_on_the_papers_and_the_bill_and_a_breakdown_is_not(space):
    operation(space, THURSDAY, FRIDAY, fleet=FLEET)
    lines = (space.data / "airports.csv").read_text(encoding="utf-8").splitlines()
    cells = ("night_stop", "", "yes", "")
    space.write("airports.csv", "".join(f"{a},{b}\n" for a, b in zip(lines, cells, strict=True)))
    space.plan(THURSDAY)
    with at_the_desk(space) as officer:
        preview = officer.press(officer.get(THURSDAY), "End the day there", airport="WEST")
        officer.press(preview, "Keep")
        officer.post(THURSDAY, "approve")
        assert "The night: night stop at WEST" in text_of(officer.get("fleet"))
    space.write(f"overrides/{FRIDAY}.toml", '[routes]\nA = "WEST 09:00 HUB"\n')
    assert space.run("validate").code == 0
    (space.data / f"overrides/{FRIDAY}.toml").unlink()
    space.plan()
    papers = space.files()[str(THURSDAY)]
    assert b"night stop at WEST" in papers["index.html"]
    assert b"Night stop at Old Westport" in papers["crew.pdf"]
    space.write("outages.csv", f"aircraft,first_day,last_day\nA,{FRIDAY},{FRIDAY}\n")
    said = space.plan(FRIDAY, "--keep")
    assert ("grounded at WEST" in said, "A: stays at its hub" in said) == (True, False)
    nights = space.sql(
        "SELECT day, ends_at, night FROM fleet_days WHERE night IS NOT NULL ORDER BY 1"
    )
    assert nights == [(THURSDAY, "WEST", "night stop"), (FRIDAY, "WEST", "grounded")]
    space.run("report", "--month", "2015-04")
    page = space.path / "accounts-2015-04.html"
    assert "2 nights away from its hub" in page.read_text(encoding="utf-8")
