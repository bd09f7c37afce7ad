"""A small edit makes a small change."""

from datetime import timedelta

import pytest

from tests.folders import FLEET, THURSDAY
from tests.inputs.found import DAY_FILE
from tests.planning.days import kept, legs, planned, said
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.errors import OverridesError, UnhasError

BOOKED = "from,to,pax,booking_reference,pickup_from,pickup_until\n"
OVERRIDES = f"overrides/{THURSDAY}.toml"


def begin(space, rows, settings=""):
    space.fill(THURSDAY, requests=BOOKED + rows, settings=f'mgh = "off"\n{settings}')
    return planned(space)


def test_a_rotation_that_is_left_empty_goes(space):
    old = begin(space, "HUB,WEST,9,K1,,06:00\nHUB,EAST,9,K2,12:00\n")
    space.write(DAY_FILE, BOOKED + "HUB,EAST,9,K2,12:00\n")
    new = kept(space, old)
    assert legs(new) == legs(old)[2:]
    assert "changes the day's cost by -2,000" in said(new)


@pytest.mark.parametrize(
    ("pickup", "terms", "leaves"),
    [
        ("15:00", {}, "13:00"),
        ("09:00", {}, "07:00"),
        ("08:59", {}, "06:00"),
        ("15:00", {"from_minute": 350}, "06:00"),
    ],
)
def test_a_first_leg_left_empty_leaves_later_if_that_saves_an_hour(space, pickup, terms, leaves):
    back = f"WEST,HUB,9,K2,{pickup}\n"
    old = begin(space, "HUB,WEST,9,K1,,06:00\n" + back)
    space.write(DAY_FILE, BOOKED + back)
    assert legs(kept(space, old, **terms)) == [f"A HUB {leaves} WEST 0", f"A WEST {pickup} HUB 9"]


def test_an_aircraft_with_nothing_left_to_carry_flies_straight_home(space):
    rows = "HUB,WEST,5,K1,,06:00\nWEST,EAST,5,K2\n"
    old = begin(space, rows)
    space.write("cancellations.csv", f"day,request\n{THURSDAY},K2\n")
    assert kept(space, old, from_minute=400).outcome.plan.routes == {"A": ("HUB", "WEST", "HUB")}


def test_a_stop_between_two_legs_left_empty_goes_and_the_others_keep_their_time(space):
    old = begin(space, "HUB,WEST,5,K1,,06:00\nWEST,EAST,5,K2\nEAST,HUB,5,K3\n")
    space.write(DAY_FILE, BOOKED + "EAST,HUB,5,K3\n")
    assert legs(old)[2] == "A EAST 11:29 HUB 5"
    assert legs(kept(space, old)) == ["A HUB 08:59 EAST 0", "A EAST 11:29 HUB 5"]


def test_a_flight_that_changes_aircraft_does_not_move_by_a_minute(space):
    old = begin(space, "HUB,WEST,9,K1\n")
    space.write("fleet.csv", FLEET.replace("20,10,", "20,5,"))
    space.write("outages.csv", "aircraft,from,to\nA,,\n")
    space.write(DAY_FILE, BOOKED + "HUB,WEST,9,K1,06:01\n")
    first = kept(space, old).outcome.plan.flights[0]
    assert (first.aircraft, first.number, first.departure) == ("B", "UN101", 365)


def test_no_flight_moves_by_less_than_five_minutes(space):
    old = begin(space, "HUB,WEST,9,K1,,07:00\nHUB,EAST,9,K2,,07:00\n")
    first, second = sorted(
        (f for f in old.outcome.plan.flights if f.leg == 1), key=lambda f: f.departure
    )
    space.write(OVERRIDES, f'[departures]\n{first.number} = "06:01"')
    new = kept(space, old).outcome.plan
    assert (first.departure, second.departure) == (360, 366)
    assert [new.flight[f.aircraft, 1].departure for f in (first, second)] == [361, 371]
    moves = {new.flight[leg].departure - f.departure for leg, f in old.outcome.plan.flight.items()}
    assert moves <= {0, 1, 5}


def test_a_late_booking_disturbs_nobody_and_the_cheaper_way_is_told(space):
    rows = "HUB,WEST,5,K1\nWEST,HUB,5,K2\n"
    old = begin(space, rows)
    space.write(DAY_FILE, BOOKED + rows + "HUB,EAST,2,K3,,06:30\n")
    new = kept(space, old)
    assert legs(new)[:2] == legs(old)
    assert "cost by +6,000" in said(new) and "A cheaper way saves 3,000" in said(new)
    cheapest = kept(space, new, cheapest=True)
    assert cheapest.outcome.plan.cost == pytest.approx(5000) and "cheaper way" not in said(cheapest)


def test_others_keep_their_times_where_another_rotation_can_take_the_booking(space):
    rows = "HUB,WEST,5,K1\nWEST,HUB,5,K2\n"
    space.fill(THURSDAY, requests=BOOKED + rows).write("fleet.csv", FLEET.partition("\nB,")[0])
    old = planned(space)
    space.write(DAY_FILE, BOOKED + rows + "EAST,HUB,2,K3\n")
    assert legs(kept(space, old))[:2] == legs(old)


def test_free_seats_on_a_later_flight_are_offered_after_a_breakdown(space):
    space.fill(
        THURSDAY, requests=BOOKED + "HUB,WEST,3,K1\nHUB,WEST,3,K2,12:00\n", settings='mgh = "off"'
    )
    space.write("fleet.csv", FLEET + "C,Test,101,60,10,1000,1000,HUB,60\n")
    routes = '[routes]\nB = "HUB 12:00 WEST HUB"\n'
    space.write(OVERRIDES, routes + 'A = "HUB WEST HUB"\n[[seats]]\nrequest = "K1"\naircraft = "A"')
    old = planned(space)
    space.write(OVERRIDES, routes)
    space.write("outages.csv", "aircraft,from,to\nA,,\n")
    assert "A cheaper way saves 12,000" in said(kept(space, old))


def test_a_booking_is_put_on_a_flight_and_an_override_that_holds_says_so(space):
    old = begin(space, "HUB,WEST,6,K1\nHUB,WEST,6,K2\nHUB,WEST,2,K3\n")
    plan, name = old.outcome.plan, f"{THURSDAY}/HUB-WEST/K3"
    [own] = {leg for party in plan.parties if party.request_id == name for leg in party.legs}
    [other] = {leg for party in plan.parties for leg in party.legs} - {own}
    for leg, holds in ((own, True), (other, False)):
        space.write(OVERRIDES, f'[[seats]]\nrequest = "K3"\nflight = "{plan.flight[leg].number}"')
        new = kept(space, old)
        assert [party.legs for party in new.outcome.plan.parties if party.request_id == name] == [
            (leg,)
        ]
        assert ("changes nothing" in said(new)) == holds
    space.write(OVERRIDES, '[[seats]]\nrequest = "K3"\naircraft = "A"')
    told = said(kept(space, old))
    assert "changes nothing, as the plan already has" in told and "To name a flight" in told


@pytest.mark.parametrize(("to", "holds"), [("WEST", True), ("EAST", False)])
def test_cargo_that_must_fly_holds_already_only_if_it_flew(space, to, holds):
    rows = f"from,to,pax,booking_reference,cargo_kg\nHUB,WEST,1,K1,\nHUB,{to},0,K2,50\n"
    space.fill(THURSDAY, requests=rows)
    old = planned(space)
    space.write(OVERRIDES, 'must_fly = ["K2"]')
    new = kept(space, old)
    assert (not old.outcome.plan.cargo_left, "changes nothing" in said(new)) == (holds, holds)
    assert not new.outcome.plan.cargo_left


@pytest.mark.parametrize("later", [0, 98, 182])
def test_a_hold_is_kept_up_to_the_last_minute_of_light_and_refused_after(space, later):
    """On the two later days the sun sets so near a whole minute that almanacs differ on it."""
    day = THURSDAY + timedelta(days=later)
    space.fill(day, requests=BOOKED + "HUB,WEST,9,K1\n", settings='rules = "field"')
    old = planned(space, day)
    last = old.outcome.plan.flights[0].latest_departure
    space.write(f"overrides/{day}.toml", f'[departures]\nUN101 = "{clock(last)}"')
    assert kept(space, old).outcome.plan.flights[0].departure == last
    space.write(f"overrides/{day}.toml", f'[departures]\nUN101 = "{clock(last + 1)}"')
    with pytest.raises(OverridesError, match="daylight"):
        kept(space, old)


def test_a_flight_can_be_held_after_its_aircraft_has_left_a_pinned_route(space):
    old = begin(space, "HUB,WEST,9,K1\n")
    space.write(OVERRIDES, '[routes]\nA = "HUB EAST 10:00 WEST HUB"\n[departures]\nUN102 = "09:30"')
    assert legs(kept(space, old, from_minute=400)) == ["A HUB 06:00 WEST 9", "A WEST 09:30 HUB 0"]


def test_a_hold_lapses_with_its_aircraft_and_an_unknown_flight_is_refused(space):
    old = begin(space, "HUB,WEST,9,K1\n")
    space.write(OVERRIDES, '[departures]\nun101 = "09:30"')
    held = kept(space, old)
    assert legs(held) == ["A HUB 09:30 WEST 9", "A WEST 11:30 HUB 0"]
    space.write("outages.csv", "aircraft,from,to\nA,,\n")
    assert "Your decision on UN101 no longer counts" in said(kept(space, held))
    space.write(OVERRIDES, '[departures]\nUN999 = "09:30"')
    with pytest.raises(UnhasError, match="UN999, which is no flight"):
        kept(space, old)


@pytest.mark.parametrize(
    ("booked", "late"),
    [
        ("HUB,WEST,1,K1,,07:00\nHUB,WEST,2,K2,12:00\nHUB,WEST,9,K4\n", "HUB,WEST,1,K3\n"),
        ("HUB,WEST,2,K1,12:00\n", "WEST,HUB,2,K3,,09:00\n"),
        ("HUB,WEST,2,K1,,07:00\nWEST,HUB,2,K2\n", "HUB,WEST,9,K3\n"),
    ],
)
def test_nobody_is_moved_between_two_flights_of_one_aircraft_on_one_sector(space, booked, late):
    space.fill(THURSDAY, requests=BOOKED + booked).write("fleet.csv", FLEET.partition("\nB,")[0])
    old = planned(space)
    space.write(DAY_FILE, BOOKED + booked.replace(",12:00", "") + late)
    new = kept(space, old)
    assert [c.subject[-2:] for c in new.changes if c.kind == "request"] == ["K3"]
    assert new.outcome.plan.spilled == 0


@pytest.mark.parametrize("terms", [{}, {"from_minute": 300}])
@pytest.mark.parametrize("priority", ["normal", "high"])
@pytest.mark.parametrize(("early", "late"), [(10, 2), (2, 10)])
def test_cargo_keeps_its_flight_when_another_gets_room(space, early, late, priority, terms):
    def book(first, second):
        head = BOOKED.replace("\n", ",cargo_kg,priority\n")
        people = f"HUB,WEST,{first},K1,,07:00\nHUB,WEST,{second},K2,12:00\n"
        space.write(DAY_FILE, f"{head}{people}HUB,WEST,0,K3,,,200,{priority}\n")

    header, first = FLEET.splitlines()[:2]
    space.fill(THURSDAY).write("fleet.csv", f"{header},payload_kg\n{first},1000\n")
    book(early, late)
    old = planned(space)
    book(2, 2)
    [cargo] = old.outcome.plan.consignments
    assert cargo.legs == (("A", 1 if early == 2 else 3),)
    assert kept(space, old, **terms).outcome.plan.consignments == (cargo,)
