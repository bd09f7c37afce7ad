"""A trip is flown only by those who made the trip before it, and after it."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

from tests.folders import FRIDAY, MONDAY, THURSDAY
from tests.planning.days import legs, planned
from tests.web.desks import at_the_desk, backend_of, fill, text_of
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.domain.demand import Link

HEADER = "date,origin,destination,passengers,booking_reference,return_date,names\n"
NAMES = "Ana Bol; Ben Bol; Cy Bol"
BY_DATE = f"{THURSDAY},HUB,WEST,3,K1,{FRIDAY},{NAMES}\n"
BY_REFERENCE = f"{THURSDAY},HUB,WEST,3,K1,,{NAMES}\n{FRIDAY},WEST,HUB,3,K1,,{NAMES}\n"
WITHOUT_REFERENCE = f"{THURSDAY},HUB,WEST,3,,{FRIDAY},{NAMES}\n"
EACH_WAY = pytest.mark.parametrize("rows", [BY_DATE, BY_REFERENCE, WITHOUT_REFERENCE])


def book(space, rows):
    fill(space).write("bookings.csv", f"{HEADER}{rows}{MONDAY},HUB,EAST,0\n")
    (space.data / f"requests/{THURSDAY}.csv").unlink()
    return space


def flown(space):
    return [
        count for (count,) in space.sql("SELECT flown FROM days WHERE NOT rest_day ORDER BY day")
    ]


@EACH_WAY
@pytest.mark.parametrize(("record", "back"), [(",", 0), ("1,cancelled", 2), ("2,no-show", 1)])
def test_a_cancellation_or_a_no_show_in_the_file_takes_off_the_return(space, rows, record, back):
    book(space, rows).write(
        "cancellations.csv", f"day,request,passengers,reason\n{THURSDAY},HUB-WEST,{record}\n"
    )
    assert "as their way out was cancelled or missed" in space.plan()
    assert flown(space) == [back, back, 0]
    assert bool(space.sql("FROM flights WHERE day = ?", FRIDAY)) == bool(back)


@EACH_WAY
def test_at_the_desk_it_goes_by_name_says_so_and_can_be_kept(space, rows):
    book(space, rows).plan()
    with at_the_desk(space) as officer:
        page = officer.press(officer.booking("ben"), "Cancel these", "Thursday", name="Ben Bol")
        assert "They also come off the trip of Fri 17 Apr" in text_of(page)
        assert "Needs a new plan" in text_of(officer.get(FRIDAY))
        space.plan(THURSDAY, FRIDAY, "--keep")
        assert b"Ana Bol; Cy Bol" in space.files()[str(FRIDAY)]["crew.pdf"]
        officer.press(page, "Keep this trip all the same")
    space.plan(FRIDAY, "--keep")
    assert flown(space)[:2] == [2, 3]


@EACH_WAY
@pytest.mark.parametrize(("seats", "days"), [(0, [0, 3, 3]), (2, [2, 3, 1])])
def test_a_return_does_not_leave_on_the_day_that_a_delayed_way_out_lands(space, rows, seats, days):
    book(space, rows).write(
        "strip_limits.csv", f"airport,max_payload_kg,last_day\nWEST,{100 * seats + 1},{THURSDAY}\n"
    )
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB WEST HUB"\nB = ""')
    space.configure(
        'rules = "field"\nselect = "all"\nmgh = "off"\neffort = 0.2\npassenger_kg = 100'
    )
    space.plan()
    assert flown(space) == days
    reasons = space.sql("SELECT reason, passengers FROM spillage WHERE day = ?", FRIDAY)
    assert reasons == [("way out not flown", 3 - seats)]


def test_the_link_outlasts_the_file_of_the_way_out(space):
    header = HEADER.removeprefix("date,")
    fill(space, THURSDAY, requests=f"{header}HUB,WEST,3,K1\n").write(
        f"requests/{FRIDAY}.csv", f"{header}WEST,HUB,3,K1\n"
    )
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = ""\nB = ""')
    space.plan(THURSDAY)
    (space.data / f"requests/{THURSDAY}.csv").unlink()
    space.plan(FRIDAY)
    assert space.sql("SELECT DISTINCT request_id FROM spillage WHERE day = ?", FRIDAY) == [
        (f"{FRIDAY}/WEST-HUB/K1",)
    ]


def test_other_people_under_one_reference_are_not_linked(space):
    rows = f"{THURSDAY},HUB,WEST,1,K1,,Ana Bol\n{FRIDAY},WEST,HUB,1,K1,,Ben Bol\n"
    book(space, rows).write("cancellations.csv", f"day,request\n{THURSDAY},K1\n")
    space.plan()
    assert flown(space) == [0, 1, 0]


def test_a_return_of_the_same_day_leaves_after_its_way_out_has_landed(space):
    day = planned(book(space, f"{THURSDAY},WEST,HUB,1,K1,{THURSDAY}\n"))
    loaded = [
        leg.split()[1]
        for leg in sorted(legs(day), key=lambda leg: leg.split()[2])
        if leg.endswith(" 1")
    ]
    assert (loaded, day.outcome.plan.spilled) == (["WEST", "HUB"], 0)


def test_it_waits_if_its_way_out_does(space):
    book(space, f"{THURSDAY},WEST,HUB,1,K1,{THURSDAY}\n")
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB WEST HUB"\nB = ""')
    assert planned(space).outcome.plan.waiting == {f"{THURSDAY}/HUB-WEST/K1": 1}


@pytest.mark.parametrize(("linked", "is_legal"), [(0, True), (1, False)])
@pytest.mark.parametrize("out_day", [THURSDAY, FRIDAY])
def test_the_checker_knows_the_rule(space, linked, is_legal, out_day):
    day = planned(book(space, f"{THURSDAY},WEST,HUB,1,K1\n{THURSDAY},HUB,WEST,1,K2\n"))
    link = Link(f"{THURSDAY}/HUB-WEST/K2", f"{out_day}/WEST-HUB/K1", out_day, linked)
    assert (plan_faults(replace(day.problem, links=(link,)), day.outcome.plan) == []) == is_legal


def test_the_desk_keeps_a_booking_s_trips_in_order(space):
    with at_the_desk(book(space, BY_DATE)) as officer:
        page = officer.booking("K1")
        assert "Move the return first" in text_of(
            officer.press(page, "Move the trip", "Thursday", day=MONDAY)
        )
        page = officer.press(page, "Move the trip", "Friday", day=MONDAY)
        page = officer.press(page, "Move the trip", "Thursday", day=FRIDAY)
        assert "Move the way out first" in text_of(
            officer.press(page, "Move the trip", "Monday", day=THURSDAY)
        )
    space.plan()
    assert flown(space) == [0, 3, 3]


def with_the_return_cancelled(space, officer):
    """Booked at the desk, from Thursday to Friday."""
    desk, trip = backend_of(space), {"origin": "HUB", "destination": "WEST"}
    form = trip | {"passengers": "3", "booking_reference": "K1", "names": NAMES}
    desk.store(lambda f: new_booking(desk, f, THURSDAY, form, FRIDAY), Signature("Ayen"))
    return officer.press(officer.booking("K1"), "Cancel the whole trip", "Friday")


def test_a_way_out_that_is_moved_past_its_cancelled_return_flies(space):
    with at_the_desk(book(space, f"{THURSDAY},HUB,EAST,0\n")) as officer:
        page = with_the_return_cancelled(space, officer)
        assert "Take the cancellation back" in text_of(page)
        page = officer.press(page, "Move the trip", "Thursday", day=MONDAY)
        assert "Take the cancellation back" not in text_of(page)
    space.plan()
    assert flown(space) == [0, 0, 3]


def test_it_flies_if_the_export_moves_it_there(space):
    with at_the_desk(book(space, f"{THURSDAY},HUB,EAST,0\n")) as officer:
        with_the_return_cancelled(space, officer)
    for day in (THURSDAY, MONDAY):
        rows = f"{THURSDAY},HUB,EAST,0\n{MONDAY},HUB,EAST,0\n{day},HUB,WEST,3,K1,,{NAMES}\n"
        space.write("bookings.csv", HEADER + rows)
        backend_of(space).settled_folder()
    space.plan()
    assert flown(space) == [0, 0, 3]


def test_those_who_wait_fly_if_they_are_moved_past_their_cancelled_return(space, clock):
    clock.move_to(datetime(2015, 4, 15, 12, tzinfo=UTC))
    book(space, BY_DATE).write(f"overrides/{THURSDAY}.toml", '[routes]\nA = ""\nB = ""')
    space.plan(THURSDAY)
    clock.move_to(datetime(2015, 4, 17, 1, tzinfo=UTC))
    with at_the_desk(space) as officer:
        page = officer.press(officer.booking("K1"), "Cancel the whole trip", "Friday")
        page = officer.press(page, "Move the trip", "Thursday", day=MONDAY)
        assert "from Fri 17 Apr to Mon 20 Apr" in text_of(page)
    space.plan()
    assert flown(space) == [0, 0, 3]
