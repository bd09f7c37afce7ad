"""Wet strips, the timetable, duties and flight numbers."""

import pytest
from pypdf import PdfReader

from tests.folders import AIRPORTS, FLEET, FRIDAY, HEADER, THURSDAY
from tests.inputs.found import DAY_FILE
from tests.planning.days import kept, legs, planned, said
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.inputs.validation import validate

ONLY_A = FLEET.partition("\nB,")[0]


def served(west="", east="", hub=""):
    lines = AIRPORTS.splitlines()
    return "\n".join(map(",".join, zip(lines, ("open_weekdays", hub, west, east), strict=True)))


@pytest.mark.parametrize("rules", ["thesis", "field"])
@pytest.mark.parametrize("trip", ["HUB,WEST", "WEST,HUB"])
@pytest.mark.parametrize(
    ("limit", "flown"),
    [("600,,,", 6), ("599,,,", 5), (f"599,Test,{THURSDAY},{THURSDAY}", 5), (f"599,,{FRIDAY},", 6)],
)
def test_a_strip_limit_caps_landings_and_take_offs(space, rules, trip, limit, flown):
    space.fill(THURSDAY, requests=f"{HEADER}{trip},6\n").write("fleet.csv", ONLY_A)
    space.write("strip_limits.csv", f"airport,max_payload_kg,type,first_day,last_day\nWEST,{limit}")
    plan = planned(space, rules=rules, max_legs=2).outcome.plan
    assert plan.flown == flown
    assert [spill.reason for spill in plan.spillage] == ["strip limit"] * (6 - flown)


@pytest.mark.parametrize("timetable", [served(west="Mon"), served(west="Mon", hub="Mon")])
def test_an_evacuation_flies_off_the_timetable_and_opens_it_to_nobody_else(space, timetable):
    requests = "from,to,pax,priority\nWEST,HUB,2,evacuation\nHUB,WEST,30,\n"
    space.fill(THURSDAY, requests=requests).write("airports.csv", timetable)
    day = planned(space)
    assert legs(day) == ["A HUB 06:00 WEST 0", "A WEST 08:00 HUB 2"]
    assert [spill.reason for spill in day.outcome.plan.spillage] == ["not served that day"]
    assert "A calls at WEST for an evacuation" in said(day)


def test_an_officer_s_route_may_leave_the_timetable(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,13\n").write("airports.csv", served("Mon"))
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nB = "HUB WEST HUB"')
    day = planned(space)
    assert legs(day) == ["B HUB 06:00 WEST 10", "B WEST 08:00 HUB 0"]
    assert "B calls at WEST for a route of yours" in said(day)


@pytest.mark.parametrize(
    ("airports", "row", "cause"),
    [
        (served("Mon", "Thu"), "WEST,EAST,1,,", None),
        (served("Mon", "Thu").replace("yes,", "yes,Mon"), "WEST,EAST,1,,", "share no weekday"),
        (served("Mon/Thu", "Thu"), "WEST,EAST,1,,", None),
        (served("Mon", "Thu"), "WEST,EAST,1,evacuation,", None),
        (AIRPORTS.replace("2000,no", "999,no"), "HUB,EAST,1,,", "the runway at EAST"),
        (AIRPORTS, "HUB,EAST,1,,07:29", "time window is too short"),
        (AIRPORTS, "HUB,EAST,1,,07:30", None),
    ],
)
def test_a_booking_that_can_never_fly_is_named(space, airports, row, cause):
    space.fill().write("airports.csv", airports)
    space.write(DAY_FILE, f"from,to,pax,priority,delivery_until\n{row}\n")
    never = [note for note in validate(space.data).notes if "never fly" in note.cause]
    assert [(note.row, cause in note.cause) for note in never] == [(2, True)] * bool(cause)


def test_no_crew_is_called_out_at_dawn_for_the_afternoon(space):
    space.fill(THURSDAY, requests="from,to,pax,pickup_from\nWEST,HUB,3,15:02\n")
    assert legs(planned(space)) == ["A HUB 13:02 WEST 0", "A WEST 15:02 HUB 3"]
    assert legs(planned(space, time_step_minutes=5)) == ["A HUB 13:05 WEST 0", "A WEST 15:05 HUB 3"]


@pytest.mark.parametrize(("notice", "leaves"), [(30, "07:00"), (0, "06:30"), (45, "07:15")])
def test_a_new_take_off_has_notice_and_a_published_one_needs_none(space, notice, leaves):
    booked = "from,to,pax,priority,pickup_from\nHUB,WEST,9,,06:40\n"
    space.fill(THURSDAY, requests=booked, settings=f"notice_minutes = {notice}")
    old = planned(space)
    space.write(DAY_FILE, booked + "HUB,EAST,1,evacuation,\n")
    assert legs(kept(space, old, from_minute=390))[::2] == [
        "A HUB 06:40 WEST 9",
        f"B HUB {leaves} EAST 1",
    ]


def test_a_sector_keeps_its_number_from_day_to_day(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,9\n")
    space.write(
        f"requests/{FRIDAY}.csv", "from,to,pax,pickup_until\nHUB,EAST,9,07:00\nHUB,WEST,9,\n"
    )
    thursday = planned(space)
    friday = planned(space, FRIDAY, thursday.hand_on(Handover()))
    assert thursday.sectors == {"UN101": ("HUB", "WEST"), "UN102": ("WEST", "HUB")}
    assert friday.sectors.items() > thursday.sectors.items()
    space.plan("--select", "all")
    stored = "SELECT flight_number, (origin, destination) FROM flights WHERE day = ?"
    assert dict(space.sql(stored, FRIDAY)) == friday.sectors


def test_the_crew_s_page_has_the_least_fuel_and_a_line_to_sign(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,9\n")
    head, row = ONLY_A.splitlines()
    space.write("fleet.csv", f"{head},fuel_kg_per_hour\n{row},303\n")
    space.plan()
    text = PdfReader(space.path / f"published/{THURSDAY}/crew.pdf").pages[0].extract_text()
    # 300 kg and 50.5 for each leg's cruise and overhead, and 151.5 for the reserve.
    assert all(words in text for words in ("at least 853 kg", "at least 502 kg", "signature"))
