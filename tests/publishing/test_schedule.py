"""The weekly schedule through the commands and the desk."""

import json
from datetime import timedelta

import pytest

from tests.folders import AIRPORTS, FRIDAY, HEADER, MONDAY, THURSDAY
from tests.web.desks import at_the_desk, text_of
from unhas_pipeline.inputs.folder import DataFolder

TOP = "flight,weekdays,aircraft,route\n"
ROUND = "UNO1,Mon/Thu,A,HUB 07:00 WEST 09:30 EAST 13:30 HUB\n"
BOTH = HEADER + "HUB,WEST,3\nHUB,EAST,2\n"


def fill(space, rows=ROUND, requests=BOTH, days=(THURSDAY,), settings=""):
    space.fill(*days, requests=requests)
    space.configure(f'mgh = "off"\neffort = 0.2\n{settings}')
    space.write("weekly_schedule.csv", TOP + rows)
    return space


def legs(space, day=THURSDAY):
    query = """SELECT concat_ws(' ', flight_number, aircraft, origin, strftime(departure, '%H:%M'),
        destination) FROM flights WHERE day = ? ORDER BY departure"""
    return [text for (text,) in space.sql(query, day)]


AS_WRITTEN = ["UNO1-1 A HUB 07:00 WEST", "UNO1-2 A WEST 09:30 EAST", "UNO1-3 A EAST 13:30 HUB"]


def test_papers_have_the_operators_number_and_a_day_without_flights_names_the_next(space):
    fill(space, days=(THURSDAY, FRIDAY)).plan()
    assert (legs(space), legs(space, FRIDAY)) == (AS_WRITTEN, [])
    assert b"UNO1-2" in space.files()[str(THURSDAY)]["crew.pdf"]
    assert space.sql("SELECT DISTINCT reason, next_served FROM spillage") == [
        ("not on the schedule", MONDAY)
    ]
    assert b"next served on Monday 20 April" in space.files()[str(FRIDAY)]["itineraries.html"]


def test_days_before_its_first_day_are_planned_freely(space):
    fill(space, days=(THURSDAY, FRIDAY), settings='select = "all"')
    space.write("weekly_schedule.csv", f"{TOP[:-1]},first_day\n{ROUND[:-1]},{FRIDAY}\n")
    space.plan()
    assert space.sql("SELECT flown FROM days ORDER BY day") == [(5,), (0,)]


def test_a_file_as_people_save_it_is_the_same_schedule(space):
    clean = DataFolder(fill(space).data).rotations
    (space.data / "weekly_schedule.csv").unlink()
    route = "Central 7h00 - Old Westport 0930 → EAST 1:30 pm - HUB"
    text = f"Flight No;Days;Tail number;Routing\r\nuno 1;lundi et jeudi; a ;{route}\r\n"
    space.write("Weekly Schedule.csv", text.encode("utf-16"))
    assert DataFolder(space.data).rotations == clean


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        (
            "U1,Thu,A,HUB WEST HUB",
            "row 2: route 'HUB WEST HUB' lacks the time of its first take-off",
        ),
        ("U1,Thu,A,HUB 07:00 WEST 08:59 HUB", "U1 on Thursday: A: cannot leave WEST at 08:59"),
        ("U1,Fri,A,HUB 17:00 EAST HUB", "U1 on Friday: A: cannot reach EAST"),
        (
            "U1,Thu,A,HUB 07:00 WEST",
            "U1 on Thursday: it ends at WEST, which is no hub or night stop",
        ),
        (
            "U1,Thu,A,HUB 07:00 WEST HUB\nU2,Thu,A,HUB 10:59 WEST HUB",
            "row 3: U2 on Thursday: A is not back from U1",
        ),
        (
            "U1,Thu,A,HUB 07:00 WEST HUB\nU2,Thu,B,HUB 07:05 EAST HUB",
            "U2 on Thursday: its leg from HUB to EAST takes off or lands less than 6 minutes "
            "from U1",
        ),
        (
            "U1,Thu,A,HUB 07:00 WEST HUB\nU1,Mon-Fri,B,HUB 09:00 EAST HUB",
            "row 3: U1 on Thu is in row 2 too",
        ),
        (
            "U1,Thu,A,HUB 07:00 WEST HUB\nU2,Fri,A,WEST 09:00 HUB",
            "U2 on Friday: it starts at WEST, but U1 leaves A at HUB",
        ),
    ],
)
def test_validate_names_the_flight_and_the_weekday(space, rows, named):
    result = fill(space, rows).run("validate")
    assert (result.code, named in result.text) == (1, True), result.text


def test_validate_takes_rotations_that_just_fit_and_counts_a_crews_week(space):
    rows = "U1,Thu,A,HUB 07:00 WEST 09:00 HUB\nU2,Thu,A,HUB 11:00 WEST HUB\n"
    rows += "U3,Thu,B,HUB 07:06 EAST HUB"
    assert fill(space, rows).run("validate").code == 0
    fill(space, "U1,daily,A,HUB 08:00 WEST HUB", settings='rules = "field"')
    assert "U1 on Wednesday: the crew of A has no day off" in space.run("validate").text


def test_a_rotation_that_breaks_a_rule_does_not_fail_the_day(space):
    said = fill(space, ROUND + "U2,Thu,B,HUB 17:30 EAST HUB\n").plan()
    assert ("U2 is not flown" in said, legs(space)) == (True, AS_WRITTEN)


def test_a_changed_rotation_flags_only_its_own_days(space):
    fill(space, days=(THURSDAY, FRIDAY)).plan()
    space.write("weekly_schedule.csv", TOP + ROUND.replace("07:00", "07:10"))
    assert "the scheduled flight UNO1 changed" in space.plan()
    assert space.sql("SELECT day FROM days WHERE inputs_changed") == [(THURSDAY,)]


@pytest.mark.parametrize(
    ("name", "rows", "minute", "expected"),
    [
        (
            "movements",
            "day,flight,departure,arrival\n{},UNO1-1,07:50,08:50",
            "09:00",
            ["UNO1-1 A HUB 07:50 WEST", "UNO1-2 A WEST 09:50 EAST", "UNO1-3 A EAST 13:30 HUB"],
        ),
        (
            "closures",
            "airport,first_day,last_day\nEAST,{0} 08:00,{0}",
            "08:30",
            ["UNO1-1 A HUB 07:00 WEST", "UNO1-2 A WEST 09:30 HUB"],
        ),
        (
            "outages",
            "aircraft,first_day,last_day\nA,{0} 06:00,{0}",
            "06:00",
            [text.replace(" A ", " B ") for text in AS_WRITTEN],
        ),
        (
            "movements",
            "day,flight,departure,arrival,destination\n{},UNO1-1,07:00,08:30,EAST",
            "09:00",
            ["UNO1-1 A HUB 07:00 EAST", "UNO1-3 A EAST 13:30 HUB"],
        ),
    ],
)
def test_the_rest_of_a_day_keeps_every_time_that_it_can(space, name, rows, minute, expected):
    fill(space).plan()
    space.write(f"{name}.csv", rows.format(THURSDAY))
    space.plan(THURSDAY, "--from", minute)
    assert legs(space) == expected


def test_another_aircraft_fetches_the_passengers_of_one_that_broke_down(space):
    fill(space).plan()
    space.write("outages.csv", f"aircraft,first_day,last_day\nA,{THURSDAY} 08:10,{THURSDAY}")
    space.plan(THURSDAY, "--from", "08:10")
    assert space.sql("SELECT flown FROM days") == [(5,)]
    assert legs(space)[-2:] == ["UNO1-2 B WEST 10:40 EAST", "UNO1-3 B EAST 14:09 HUB"]


def test_a_flight_that_was_published_without_a_stop_needs_no_new_notice(space):
    fill(space, requests=HEADER + "HUB,EAST,2\n").plan()
    published = legs(space)
    said = space.plan(THURSDAY, "--from", "06:45")
    assert legs(space) == published == ["UNO1-1 A HUB 07:00 EAST", "UNO1-3 A EAST 13:30 HUB"]
    assert "cannot leave" not in said


def test_a_flight_that_is_late_anyway_waits_for_those_who_change_to_it(space):
    rows = "U1,Thu,A,HUB 07:00 WEST 09:00 HUB\nU2,Thu,B,HUB 11:00 EAST HUB\n"
    fill(space, rows, HEADER + "WEST,EAST,1\nHUB,EAST,2\n").plan()
    space.write("movements.csv", f"day,flight,departure,arrival\n{THURSDAY},U1-2,09:40,10:40")
    space.write("outages.csv", f"aircraft,first_day,last_day\nB,{THURSDAY} 10:00,{THURSDAY} 11:10")
    space.plan(THURSDAY, "--from", "10:45")
    assert "U2-1 B HUB 11:40 EAST" in legs(space)
    assert space.sql("SELECT flown FROM days") == [(3,)]


def test_a_flight_that_can_leave_on_time_does_so_and_those_who_miss_it_are_told_why(space):
    rows = "U1,Thu,A,HUB 07:00 WEST 09:00 HUB\nU2,Thu,B,HUB 11:00 EAST HUB\n"
    fill(space, rows, HEADER + "WEST,EAST,1\nHUB,EAST,2\n").plan()
    space.write("movements.csv", f"day,flight,departure,arrival\n{THURSDAY},U1-2,09:40,10:40")
    assert "cannot change to U2 in time" in space.plan(THURSDAY, "--from", "10:45")
    assert "U2-1 B HUB 11:00 EAST" in legs(space)
    assert space.sql("SELECT passengers, reason FROM spillage") == [(1, "flight disrupted")]


def test_a_night_stop_of_the_schedule_is_one_on_the_bill(space):
    fill(
        space,
        "U1,Thu,A,HUB 07:00 WEST\nU2,Mon,A,WEST 08:00 HUB",
        HEADER,
        (THURSDAY, FRIDAY, MONDAY),
    )
    header, hub, west, east = AIRPORTS.splitlines()
    space.write("airports.csv", f"{header},night_stop\n{hub},\n{west},yes\n{east},\n")
    space.plan(THURSDAY, MONDAY)
    assert space.sql("SELECT count(*) FROM fleet_days WHERE night = 'night stop'") == [(4,)]
    assert legs(space, MONDAY) == ["U2-1 A WEST 08:00 HUB"]


def test_the_month_prices_each_flight(space):
    fill(space, requests=HEADER + "HUB,WEST,12\n", days=(THURSDAY,))
    for day, rows in ((FRIDAY, ""), (MONDAY, "")):
        space.write(f"requests/{day}.csv", HEADER + rows)
    space.write("weekly_schedule.csv", TOP + ROUND + "UNO2,Fri,B,HUB 07:00 EAST HUB\n")
    space.plan(THURSDAY, MONDAY)
    columns = "flight, times_flown, times_skipped, stops_left_out, passengers, "
    columns += "round(load_factor, 2), round(cost_per_passenger), left_behind"
    assert space.sql(f"SELECT {columns} FROM monthly_schedule ORDER BY 1") == [
        ("UNO1", 2, 0, 2, 12, 0.3, 333, 2),
        ("UNO2", 0, 1, 0, 0, None, None, 0),
    ]
    space.run("report", "--month", "2015-04")
    assert "UNO2" in (space.path / "accounts-2015-04.html").read_text("utf-8")


def test_what_if_flies_another_schedule_or_none(space):
    fill(space, "U1,Thu,B,HUB 07:00 WEST HUB", HEADER + "HUB,WEST,3\n").plan()
    (space.path / "other.csv").write_text(TOP + "U1,Thu,A,HUB 09:00 EAST WEST HUB")
    for change in (["--no-schedule"], ["--schedule", "other.csv"]):
        assert "-2,000" in space.run("what-if", THURSDAY, *change).text


def test_an_enquiry_promises_scheduled_seats_and_quotes_the_rest_apart(space):
    fill(space, days=(THURSDAY, FRIDAY, MONDAY), requests=HEADER + "HUB,WEST,3\n")
    answer = json.loads(space.run("ask", THURSDAY, "HUB", "WEST", 9, "--json").text)
    assert (answer["seats"], answer["extra_flight"]["seats"], answer["extra_flight"]["cost"]) == (
        7,
        2,
        2000,
    )
    answer = json.loads(space.run("ask", FRIDAY, "HUB", "WEST", 7, "--json").text)
    assert (answer["seats"], answer["other_days"][:2]) == (0, [str(THURSDAY), str(MONDAY)])
    assert space.run("ask", THURSDAY, "HUB", "EAST", 7, "--book", "K9").code == 0
    space.plan(THURSDAY)
    assert (legs(space), space.sql("SELECT flown FROM days")) == (AS_WRITTEN, [(10,)])


def test_the_desk_shows_two_weeks_of_free_seats_and_the_next_flight(space):
    fill(space, days=(THURSDAY, FRIDAY))
    with at_the_desk(space) as ayen:
        shown = text_of(ayen.get("seats?origin=HUB&destination=EAST"))
        assert (
            "Thu 16 Apr UNO1 07:00 11:59 5 " in shown and "Mon 27 Apr UNO1 07:00 11:59 10 " in shown
        )
        assert "Thu 30 Apr" not in shown and "Fri 17 Apr" not in shown
        assert "The next one is on Mon 20 Apr." in text_of(ayen.get(f"{FRIDAY}/bookings"))


def test_an_offer_is_taken_with_one_press_and_undone_with_another(space):
    fill(space, "UNO1,Thu,A,HUB 07:00 WEST HUB")
    with at_the_desk(space) as ayen:
        board = ayen.post(THURSDAY, "plan")
        assert "Planned freely, the day would cost about 5,000" in text_of(board)
        board = ayen.press(board, "Take the offer", "EAST")
        assert "5 fly 0 wait" in text_of(board) and "UNO1-1" in text_of(board)
        board = ayen.press(board, "Undo", "Took the offer")
        assert "3 fly 2 wait" in text_of(board)


@pytest.mark.slow
def test_the_scheduled_example_is_valid_and_flies_its_night_stop(space):
    assert space.run("init", ".", "--scheduled").code == 0
    result = space.run("validate")
    assert (result.code, "Warning" in result.text) == (0, False), result.text
    first = DataFolder(space.data).request_days[0]
    assert "Offer: " in space.plan(first, first + timedelta(1))
    assert space.sql("SELECT ends_at FROM fleet_days WHERE night = 'night stop'") == [("WAU",)]
