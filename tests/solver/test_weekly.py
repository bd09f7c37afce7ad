"""Days under a weekly schedule, on the three-airport case. DAY is a Monday."""

import os
import random
from dataclasses import replace
from datetime import timedelta
from itertools import combinations, pairwise, product

import pytest

from tests.cases import DAY, EAST, HUB, WEST, aircraft, airport, planned, problem, reasons, request
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.clock import clock, minute_of
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.logbook import Check, Logbook
from unhas_pipeline.domain.network import Outage, Shutdown
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.problem import ComingDay, Outlook
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.start import Start
from unhas_pipeline.domain.weekly import Rotation, WeeklySchedule

A, B = aircraft(), aircraft("B", cost_per_nm=20)
SMALL = aircraft("Small", cost_per_nm=5, seats=4)
NORTH = airport("NORTH", -50, 20)
ROUND = "U1 A HUB 07:00 WEST 09:30 EAST 13:30 HUB"


def rotation(text, weekdays=(0,), **changes):
    flight, name, *words = text.split()
    route = [word for word in words if ":" not in word]
    times = [minute_of(b) if ":" in b else None for a, b in pairwise(words) if ":" not in a]
    return replace(Rotation.of(flight, name, tuple(route), times), weekdays=weekdays, **changes)


def scheduled(rows, *requests, fleet=(A, B), swap=False, extra="offer", **changes):
    rows = [rows] if isinstance(rows, str | Rotation) else rows
    rotations = tuple(rotation(row) if isinstance(row, str) else row for row in rows)
    schedule = WeeklySchedule(rotations, swap, extra)
    return problem(*requests, fleet=fleet, schedule=schedule, **changes)


def written(plan):
    """Each aircraft's route with its take-offs."""
    return {
        name: " ".join(
            f"{f.origin} {clock(f.departure)}" for f in plan.flights if f.aircraft == name
        )
        + f" {route[-1]}"
        for name, route in plan.routes.items()
    }


def flown(day, **options):
    return written(planned(day, effort=0.2, **options).plan)


BOTH = request("HUB", "WEST", 3), request("HUB", "EAST", 2)


@pytest.mark.parametrize(
    ("requests", "expected"),
    [
        (BOTH, {"A": "HUB 07:00 WEST 09:30 EAST 13:30 HUB"}),
        (BOTH[:1], {"A": "HUB 07:00 WEST 09:30 HUB"}),
        (BOTH[1:], {"A": "HUB 07:00 EAST 13:30 HUB"}),
        ((request("EAST", "HUB", 0, cargo_kg=50, pieces=1),), {"A": "HUB 07:00 EAST 13:30 HUB"}),
        ((), {}),
    ],
)
def test_take_offs_keep_their_times_and_empty_stops_are_left_out(requests, expected):
    assert flown(scheduled(ROUND, *requests)) == expected


def test_a_rotation_that_always_flies_does_so_whole():
    assert flown(scheduled(rotation(ROUND, always=True)))["A"].count(":") == 3


def test_a_leg_without_a_time_leaves_as_early_as_it_can():
    rows = ["U1 A HUB 07:00 WEST EAST HUB"]
    assert flown(scheduled(rows, *BOTH)) == {"A": "HUB 07:00 WEST 09:00 EAST 12:29 HUB"}
    assert flown(scheduled(rows, BOTH[1])) == {"A": "HUB 07:00 EAST 09:30 HUB"}


def test_a_stop_stays_where_leaving_it_out_would_break_the_ground_time():
    airports = HUB, WEST, replace(EAST, max_ground_minutes=120)
    assert flown(scheduled(ROUND, BOTH[1], airports=airports))["A"].count(":") == 3


def test_a_rotation_that_calls_twice_can_leave_out_the_stop_between():
    day = scheduled(
        "U1 A HUB 06:00 WEST NORTH WEST 14:00 HUB",
        BOTH[0],
        request("WEST", "HUB", 2),
        airports=(HUB, WEST, NORTH),
    )
    outcome = planned(day)
    assert (outcome.plan.routes, outcome.plan.spilled) == ({"A": ("HUB", "WEST", "HUB")}, 0)


def test_two_flights_without_times_keep_their_separation():
    rows = ["U1 A HUB 07:00 WEST HUB", "U2 B HUB 06:00 NORTH WEST HUB"]
    requests = request("WEST", "HUB", 15), request("HUB", "NORTH", 1)
    rules = Rules(separation_minutes=60)
    day = scheduled(rows, *requests, airports=(HUB, WEST, NORTH), rules=rules)
    assert planned(day).plan.spilled == 0


@pytest.mark.parametrize(("onward", "spilled"), [("10:00", 0), ("09:59", 2)])
def test_a_connection_holds_at_its_limit_and_not_past_it(onward, spilled):
    rows = ["U1 A HUB 06:00 WEST 08:00 HUB", f"U2 B HUB {onward} EAST HUB"]
    plan = planned(scheduled(rows, request("WEST", "EAST", 2))).plan
    assert reasons(plan) == ({("WEST-EAST", "not on the schedule"): 2} if spilled else {})


def test_passengers_may_stay_on_board_from_one_rotation_to_the_next():
    rows = ["U1 A HUB 06:00 WEST 08:00 HUB", "U2 A HUB 10:00 EAST HUB"]
    day = scheduled(rows, request("WEST", "EAST", 2), rules=Rules(max_transfers=0))
    assert planned(day).plan.spilled == 0


@pytest.mark.parametrize("select", ["all", "knee", "lookahead", "price=0"])
def test_nobody_waits_by_choice_and_the_others_are_told_why(select):
    requests = request("HUB", "WEST", 11), request("EAST", "HUB", 1), request("EAST", "WEST", 1)
    late = request("WEST", "HUB", 1, pickup=Window(12 * 60))
    plan = planned(scheduled(ROUND, *requests, late), select).plan
    assert reasons(plan) == {
        ("HUB-WEST", "no seats"): 1,
        ("EAST-WEST", "not on the schedule"): 1,
        ("WEST-HUB", "time window"): 1,
    }


def test_those_without_a_flight_are_told_the_next_one():
    days = {DAY + timedelta(n): frozenset() for n in range(1, 8)}
    day = scheduled(rotation(ROUND, weekdays=(3,)), BOTH[0], shut_ahead=days)
    [spill] = planned(day).plan.spillage
    assert spill.detail.endswith("The next one is on Thu 16 Apr.")


def test_the_named_aircraft_flies_though_another_is_cheaper_or_larger():
    day = scheduled(
        "U1 B HUB 07:00 WEST HUB", request("HUB", "WEST", 12), fleet=(aircraft(seats=20), B)
    )
    assert [*flown(day)] == ["B"]


@pytest.mark.parametrize(("passengers", "flies"), [(4, "Small"), (5, "A")])
def test_a_swap_keeps_every_seat(passengers, flies):
    day = scheduled(ROUND, request("HUB", "WEST", passengers), fleet=(A, B, SMALL), swap=True)
    assert flown(day) == {flies: "HUB 07:00 WEST 09:30 HUB"}


def test_a_swap_keeps_the_times():
    slow = replace(SMALL, speed_kt=60)
    assert [*flown(scheduled(ROUND, BOTH[0], fleet=(A, slow), swap=True))] == ["A"]


def test_a_swap_leaves_an_aircraft_the_hours_for_its_own_later_flights():
    rows = [ROUND, rotation("U2 Small HUB 07:00 WEST HUB", weekdays=(1,))]
    for hours, flies in ((280 / 60, "Small"), (279 / 60, "A")):
        logbook = Logbook(checks=(Check("Small", DAY, hours),))
        rules = Rules(rules="field", timezone="UTC")
        day = scheduled(rows, BOTH[0], fleet=(A, SMALL), swap=True, rules=rules, logbook=logbook)
        later = DAY + timedelta(1)
        coming = ComingDay(later, day.network, (), rotations=day.schedule.on(later, day.network))
        assert [*flown(day, outlook=Outlook(sharing_hours=(coming,)))] == [flies]


GROUNDED = {"grounded": frozenset("A")}


def test_a_stand_in_keeps_the_times():
    outcome = planned(scheduled(ROUND, *BOTH, network=GROUNDED))
    assert written(outcome.plan) == {"B": "HUB 07:00 WEST 09:30 EAST 13:30 HUB"}
    assert "U1 is flown by B in place of A. A is grounded." in outcome.warnings


def test_a_stand_in_does_not_give_up_its_own_flight():
    rows = ["U1 A HUB 07:00 WEST HUB", "U2 B HUB 07:30 EAST HUB"]
    day = scheduled(rows, request("HUB", "WEST", 9), request("HUB", "EAST", 1), network=GROUNDED)
    assert flown(day) == {"B": "HUB 07:30 EAST 10:00 HUB 12:30 WEST 14:30 HUB"}


def test_what_cannot_be_flown_is_named():
    outcome = planned(scheduled(ROUND, *BOTH, fleet=(A,), network=GROUNDED))
    assert "U1 is not flown. A is grounded." in outcome.warnings
    assert {reason for _, reason in reasons(outcome.plan)} == {"aircraft grounded"}


@pytest.mark.parametrize(
    ("network", "expected"),
    [
        ({"outages": (Outage("A", 0, 7 * 60),)}, "HUB 07:00 WEST 09:30 EAST 13:30 HUB"),
        ({"outages": (Outage("A", 0, 7 * 60 + 20),)}, "HUB 07:20 WEST 09:30 EAST 13:30 HUB"),
        (
            {"shutdowns": (Shutdown("EAST", 13 * 60, 14 * 60),)},
            "HUB 07:00 WEST 09:30 EAST 14:00 HUB",
        ),
        ({"closed_airports": frozenset({"WEST"})}, "HUB 07:00 EAST 13:30 HUB"),
    ],
)
def test_every_time_that_can_be_kept_is(network, expected):
    assert flown(scheduled(ROUND, *BOTH, fleet=(A,), network=network)) == {"A": expected}


NIGHT = HUB, replace(WEST, night_stop=True, refuel=True), EAST
OUT_AND_BACK = [
    rotation("U1 A HUB 07:00 EAST WEST"),
    rotation("U2 A WEST 08:00 HUB", weekdays=(2,)),
]


def test_an_aircraft_flies_to_its_night_stop_waits_there_and_flies_back_though_empty():
    day = scheduled(OUT_AND_BACK, airports=NIGHT)
    assert flown(day) == {"A": "HUB 07:00 WEST"}
    away = replace(day, starts={"A": Start("WEST")})
    assert flown(replace(away, day=DAY + timedelta(1))) == {}
    assert flown(replace(away, day=DAY + timedelta(2))) == {"A": "WEST 08:00 HUB"}


def test_an_aircraft_that_is_stranded_is_brought_home():
    day = scheduled(ROUND, BOTH[0], starts={"B": Start("EAST")})
    assert planned(day).plan.routes == {"A": ("HUB", "WEST", "HUB"), "B": ("EAST", "HUB")}


EVACUEE = request("EAST", "HUB", 2, priority=Priority.EVACUATION)


def test_an_evacuation_gets_a_flight_of_its_own_and_the_schedule_stays():
    plan = planned(scheduled("U1 A HUB 07:00 WEST HUB", BOTH[0], EVACUEE)).plan
    assert (written(plan)["A"], plan.routes["B"], plan.spilled) == (
        "HUB 07:00 WEST 09:00 HUB",
        ("HUB", "EAST", "HUB"),
        0,
    )


def test_the_only_aircraft_evacuates_first_and_flies_its_rotation_late():
    outcome = planned(scheduled("U1 A HUB 07:00 WEST HUB", BOTH[0], EVACUEE, fleet=(A,)))
    assert outcome.plan.routes == {"A": ("HUB", "EAST", "HUB", "WEST", "HUB")}
    assert outcome.plan.spilled == 0 and any("A flies an evacuation" in w for w in outcome.warnings)


def test_a_must_fly_gets_a_flight_and_nobody_else_does():
    requests = request("HUB", "EAST", 1), request("HUB", "NORTH", 1)
    overrides = Overrides(must_fly=frozenset({"HUB-EAST"}))
    day = scheduled(
        "U1 A HUB 07:00 WEST HUB", *requests, airports=(HUB, WEST, EAST, NORTH), overrides=overrides
    )
    assert reasons(planned(day).plan) == {("HUB-NORTH", "not on the schedule"): 1}


def test_a_route_of_the_officers_keeps_the_times_of_the_flight_that_it_changes():
    overrides = Overrides({"A": ("HUB", "WEST", "HUB")})
    plan = planned(scheduled(ROUND, *BOTH, overrides=overrides)).plan
    assert written(plan) == {"A": "HUB 07:00 WEST 09:30 HUB"}
    assert [(f.rotation, f.call) for f in plan.flights] == [("U1", 1), ("U1", 2)]


def test_with_free_extra_flights_the_search_adds_them_around_the_schedule():
    day = scheduled(
        "U1 A HUB 07:00 WEST 09:30 HUB", *BOTH, request("WEST", "HUB", 1), fleet=(A,), extra="free"
    )
    plan = planned(day).plan
    assert written(plan)["A"].startswith("HUB 07:00 WEST 09:30")
    assert (plan.spilled, round(plan.cost)) == (0, 5000)


def taking(day, offer, plan):
    return planned(replace(day, overrides=offer.overrides, keep=plan)).plan


@pytest.mark.parametrize(
    ("extra", "text", "carries"),
    [
        (request("NORTH", "HUB", 2), "U1 also stops at NORTH", {"NORTH-HUB": 2}),
        (request("HUB", "WEST", 9, request_id="more"), "A flies HUB WEST HUB at", {"more": 2}),
    ],
)
def test_an_offer_carries_whom_it_says_for_what_it_says(extra, text, carries):
    day = scheduled("U1 A HUB 07:00 WEST 09:30 HUB", BOTH[0], extra, airports=(HUB, WEST, NORTH))
    outcome = planned(day)
    offer = outcome.offers[0]
    assert (offer.text.startswith(text), offer.carries) == (True, carries)
    after = taking(day, offer, outcome.plan)
    assert (after.spilled, after.cost) == (0, pytest.approx(outcome.plan.cost + offer.cost))
    assert written(after)["A"].startswith("HUB 07:00 WEST 09:30")
    assert outcome.if_free.spilled == 0


def test_a_smaller_aircraft_is_offered_where_it_saves_money():
    day = scheduled(ROUND, BOTH[0], fleet=(A, B, SMALL))
    outcome = planned(day)
    [offer] = outcome.offers
    assert (offer.text, round(offer.cost)) == ("Small, with 4 seats, flies U1 in place of A", -1000)
    after = taking(day, offer, outcome.plan)
    assert written(after) == {"Small": "HUB 07:00 WEST 09:30 HUB"}
    assert {flight.rotation for flight in after.flights} == {"U1"}


def test_a_published_take_off_without_a_time_does_not_become_earlier():
    day = scheduled("U1 A HUB 07:00 WEST EAST HUB", *BOTH)
    again = replace(day, requests=BOTH[1:], keep=planned(day).plan)
    assert flown(again) == {"A": "HUB 07:00 EAST 12:29 HUB"}


@pytest.mark.parametrize(("minutes", "is_fault"), [(-1, True), (0, False), (1, True)])
def test_the_checker_holds_a_take_off_to_its_minute(minutes, is_fault):
    day = scheduled(ROUND, *BOTH)
    plan = planned(day).plan
    first, *rest = plan.flights
    moved = replace(first, departure=first.departure + minutes, arrival=first.arrival + minutes)
    faults = plan_faults(day, replace(plan, flights=(moved, *rest)))
    assert faults == [f"U1 from HUB: leaves at {clock(moved.departure)}, not at 07:00"] * is_fault


PLACES = {"HUB": 0, "W1": -40, "W2": -70, "E1": 30, "E2": 60}


def random_day(seed):
    """Two rotations with ample times, which share no minute and allow no transfer."""
    draw = random.Random(seed)
    rows = []
    for number, name in enumerate("AB"):
        stops = draw.sample([*PLACES][1:], draw.choice((1, 2, 3)))
        times = (clock(360 + 20 * number + 150 * n) for n in range(4))
        rows.append(
            f"U{number} {name} "
            + " ".join(f"{c} {t}" for c, t in zip(["HUB", *stops], times, strict=False))
            + " HUB"
        )
    trips = draw.sample([(a, b) for a in PLACES for b in PLACES if a != b], 6)
    fleet = [aircraft(n, seats=draw.randint(2, 6), cost_per_nm=draw.randint(5, 20)) for n in "ABC"]
    return scheduled(
        rows,
        *(request(*ends, draw.randint(1, 4)) for ends in trips),
        fleet=fleet,
        swap=bool(seed % 2),
        airports=[airport(code, east, refuel=True) for code, east in PLACES.items()],
        rules=Rules(max_transfers=0, separation_minutes=0),
    )


def by_trying_all(day, flyers):
    """For each count flown of each request, the least cost."""
    best, rotations = {}, day.schedule.rotations
    subsets = [
        [s for size in range(len(r.route) - 1) for s in combinations(r.route[1:-1], size)]
        for r in rotations
    ]
    for names, chosen in product(flyers, product(*subsets)):
        routes = [("HUB", *stops, "HUB") if stops else () for stops in chosen]
        planes = [day.network.aircraft[name] for name in names]
        cost = sum(
            plane.cost_per_nm * abs(PLACES[a] - PLACES[b])
            for plane, route in zip(planes, routes, strict=True)
            for a, b in pairwise(route)
        )
        loads = []
        for plane, route in zip(planes, routes, strict=True):
            spans = [
                range(route.index(r.origin), route.index(r.destination, 1))
                if {r.origin, r.destination} <= {*route}
                else range(0)
                for r in day.requests
            ]
            counts = product(
                *(
                    range(r.passengers + 1 if s else 1)
                    for r, s in zip(day.requests, spans, strict=True)
                )
            )
            loads.append(
                [
                    c
                    for c in counts
                    if all(
                        sum(n for n, s in zip(c, spans, strict=True) if leg in s) <= plane.seats
                        for leg in range(4)
                    )
                ]
            )
        for one, other in product(*loads):
            counts = tuple(
                min(a + b, r.passengers) for a, b, r in zip(one, other, day.requests, strict=True)
            )
            best[counts] = min(cost, best.get(counts, cost))
    return best


@pytest.mark.parametrize("seed", range(int(os.environ.get("UNHAS_TEST_GRID_DAYS", "24"))))
def test_it_flies_as_many_as_can_be_for_the_least(seed):
    day = random_day(seed)
    named = by_trying_all(day, ["AB"])
    most = max(map(sum, named))
    least = min(cost for counts, cost in named.items() if sum(counts) == most)
    plain = planned(
        replace(day, schedule=replace(day.schedule, swap_aircraft=False)), explains=False
    ).plan
    assert (plain.flown, plain.cost) == (most, pytest.approx(least))
    if day.schedule.swap_aircraft:
        anyone = by_trying_all(day, [(a, b) for a in "ABC" for b in "ABC" if a != b])
        cheapest = [anyone[c] for c, cost in named.items() if (sum(c), cost) == (most, least)]
        plan = planned(day, explains=False).plan
        assert plan.flown >= most and plan.cost <= 1.006 * max(cheapest) + 2
