"""The checker at each limit of the field rules, and one step past it."""

from dataclasses import replace

import pytest

from tests.checker.field_plan import LEGS, day, plan
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.routes import route_faults, routes_cost
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import CargoLeft, Consignment, Party, Reason, Spill
from unhas_pipeline.domain.start import Start

PLAN, THESIS_PLAN = plan(), plan(overhead=0)
THESIS = {"rules": "thesis"}
WESTWARD = {"A": ("HUB", "WEST", "HUB")}
LEG_MINUTES = 6000 / 101 + 10
RANGE = 200 + 101 * 50 / 60
"""WEST and back, with two overheads and the reserve."""


def thirsty(useful_load_kg):
    """A kilogram of fuel a minute."""
    return {"fuel_kg_per_hour": 60, "useful_load_kg": useful_load_kg}


def faults(*arguments):
    return "\n".join(plan_faults(*arguments))


def test_the_overhead_is_paid_and_takes_time():
    assert routes_cost(day(), WESTWARD) == pytest.approx(2000 + 2 * 1010 / 6)
    assert routes_cost(day(rules=THESIS), WESTWARD) == pytest.approx(2000)
    for wrong in (faults(day(), THESIS_PLAN), faults(day(rules=THESIS), PLAN)):
        assert "wrong flight time" in wrong
        assert "wrong distance or cost" in wrong


@pytest.mark.parametrize(
    ("part", "name", "limit", "past", "fault"),
    [
        ("rules", "sunset_margin_minutes", 163, 164, "reaches HUB at 15:20, 1 minute after"),
        ("a", "range_nm", RANGE, RANGE - 0.01, "1 minute short of its fuel reserve"),
        ("a", "payload_kg", 700, 699.99, "A leg 2: carries 700 kg, 1 kg over"),
        ("rules", "max_block_hours", 200 / 60, 199 / 60, "3 h 20 min of block time"),
        ("rules", "max_duty_hours", 260 / 60, 259 / 60, "4 h 20 min of duty"),
        ("rules", "max_detour_minutes", 146, 145, "travels for 3 h 50 min, 1 minute more"),
        ("west", "opens", 470, 471, "WEST at 07:50, outside its opening hours"),
        ("east", "closes", 820, 819, "EAST at 13:40, outside its opening hours"),
        ("hub", "transfers", True, False, "WEST-EAST: transfers at HUB, which is no transfer"),
        ("hub", "transfers", None, False, "its cargo transfers at HUB, which is no transfer"),
        ("booking", "pickup", Window(530, 530), Window(531), "its cargo leaves outside"),
        ("rules", "transfer_minutes", 60, 61, "its cargo misses its connection"),
        ("rules", "max_transfers", 1, 0, "its cargo transfers more often"),
    ],
)
def test_a_plan_at_a_limit_and_past_it(part, name, limit, past, fault):
    assert faults(day(**{part: {name: limit}}), PLAN) == ""
    assert fault in faults(day(**{part: {name: past}}), PLAN)


def test_the_first_light():
    assert faults(day(), plan(first=358)) == ""
    assert "leaves HUB at 05:57, 1 minute before sunrise" in faults(day(), plan(first=357))
    assert faults(day(rules={"daylight": False}), plan(first=0)) == ""


def test_fuel_takes_from_the_payload():
    needed = 700 + LEG_MINUTES + 30
    assert faults(day(a=thirsty(needed)), PLAN) == ""
    assert "1 kg over its payload" in faults(day(a=thirsty(needed - 0.01)), PLAN)
    assert faults(day(a={"useful_load_kg": 700}), PLAN) == ""


def test_a_hub_without_fuel_is_a_transfer_airport_unless_the_overrides_forbid_it():
    assert faults(day(hub={"refuel": False}), PLAN) == ""
    only_west = Overrides(transfer_airports=frozenset({"WEST"}))
    assert "the overrides do not allow" in faults(day(overrides=only_west), PLAN)


@pytest.mark.parametrize(
    ("changes", "past", "fault"),
    [
        ({"a": thirsty(2 * LEG_MINUTES + 30)}, {"a": thirsty(168.8)}, "more fuel for HUB-WEST"),
        (
            {"a": {"range_nm": 170}, "west": {"refuel": True}},
            {"west": {}},
            "fuel reserve of 30 after WEST-HUB",
        ),
        (
            {"rules": {"max_block_hours": 140 / 60}},
            {"rules": {"max_block_hours": 139 / 60}},
            "needs 140 minutes of block time",
        ),
        # From first light at 05:58 it is at WEST from 07:08 to 08:08, and home at 09:18.
        ({"west": {"closes": 488}}, {"west": {"closes": 487}}, "WEST before 08:08, but it closes"),
        (
            {"rules": {"sunset_margin_minutes": 525}},
            {"rules": {"sunset_margin_minutes": 526}},
            "reach HUB before 09:18, but usable daylight ends at 09:17",
        ),
        (
            {"west": {"opens": 700}, "rules": {"max_duty_hours": 200 / 60}},
            {"rules": {"max_duty_hours": 199 / 60}},
            "more than 199 minutes of duty",
        ),
        (
            {"starts": {"A": Start("HUB", block_minutes=340)}},
            {"starts": {"A": Start("HUB", block_minutes=341)}},
            "needs 481 minutes of block time",
        ),
        (
            {"starts": {"A": Start("HUB", 800, duty_from=280)}},
            {"starts": {"A": Start("HUB", 801, duty_from=280)}},
            "more than 720 minutes of duty",
        ),
    ],
)
def test_a_route_at_a_limit_and_past_it(changes, past, fault):
    assert route_faults(day(**changes), WESTWARD) == []
    assert fault in "\n".join(route_faults(day(**changes | past), WESTWARD))


def test_a_wait_that_no_later_start_avoids_counts_as_duty():
    # It must leave WEST by 08:20, so HUB by 06:10, and is home from EAST at 15:40: 570 minutes.
    route = {"A": ("HUB", "WEST", "HUB", "EAST", "HUB")}
    hours = {"west": {"closes": 500}, "east": {"opens": 780}}
    assert route_faults(day(rules={"max_duty_hours": 9.5}, **hours), route) == []
    assert route_faults(day(rules={"max_duty_hours": 569 / 60}, **hours), route) == [
        "A: needs more than 569 minutes of duty"
    ]


@pytest.mark.parametrize(("rules", "flown"), [({}, PLAN), (THESIS, THESIS_PLAN)])
def test_closures_and_hours_bind_under_both_rule_sets(rules, flown):
    def with_network(**network):
        return faults(day(rules=rules, network=network), flown)

    assert with_network(closed_to_types=frozenset({("WEST", "Helicopter")})) == ""
    assert "closed to the type Test" in with_network(closed_to_types=frozenset({("WEST", "Test")}))
    assert "EAST is not served" in with_network(unserved=frozenset({"EAST"}))
    assert "opening hours" in faults(day(rules=rules, hub={"opens": 401}), flown)


def test_the_thesis_rules_weigh_only_legs_with_cargo():
    needed = 700 + LEG_MINUTES + 30
    assert faults(day(rules=THESIS, a=thirsty(needed)), THESIS_PLAN) == ""
    assert "over its payload" in faults(day(rules=THESIS, a=thirsty(needed - 0.01)), THESIS_PLAN)
    left = (CargoLeft("WEST-EAST", 2, Reason.PAYLOAD),)
    without = replace(THESIS_PLAN, consignments=(), cargo_left=left)
    assert faults(day(rules=THESIS, a=thirsty(100), hub={"transfers": False}), without) == ""


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"consignments": ()}, "0 fly or wait, of 2 pieces"),
        ({"cargo_left": (CargoLeft("WEST-EAST", 1, Reason.PAYLOAD),)}, "3 fly or wait, of 2"),
        ({"cargo_left": (CargoLeft("WEST-EAST", 0, Reason.PAYLOAD),)}, "has no pieces"),
        ({"cargo_left": (CargoLeft("other", 1, Reason.PAYLOAD),)}, "other: was never requested"),
        ({"consignments": (Consignment("WEST-EAST", 2, LEGS[:1]),)}, "its cargo is not flown"),
        ({"consignments": (Consignment("WEST-EAST", 2, (("A", 9),)),)}, "a leg that nobody flies"),
    ],
)
def test_spoilt_cargo(changes, fault):
    assert fault in faults(day(), replace(PLAN, **changes))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({}, ""),
        ({"cargo_kg": 99}, "A leg 2: misstates the weight of its cargo or load"),
        ({"load_kg": 600}, "A leg 2: misstates the weight of its cargo or load"),
        ({"payload_kg": 801}, "A leg 2: misstates its payload"),
        ({"payload_kg": None}, "A leg 2: misstates its payload"),
    ],
)
def test_the_stated_weights(changes, fault):
    first, second, *others = PLAN.flights
    second = replace(second, **{"cargo_kg": 100, "load_kg": 700, "payload_kg": 800} | changes)
    stated = replace(PLAN, flights=(first, second, *others))
    assert faults(day(a={"payload_kg": 800}), stated) == fault


@pytest.mark.parametrize(("code", "is_fault"), [("HUB", False), ("WEST", True), ("EAST", True)])
def test_nobody_waits_by_choice_where_the_next_day_has_no_service(code, is_fault):
    spilling = replace(PLAN, spillage=(Spill("WEST-EAST", 1, Reason.CHOICE),))
    found = faults(day(booking={"passengers": 7}, unserved_next=frozenset({code})), spilling)
    assert found == is_fault * f"WEST-EAST: is spilled by choice, but {code} is not served next day"


def test_a_route_leaves_from_where_its_aircraft_is():
    away = day(starts={"A": Start("WEST")}, rules={"max_landings": 1, "max_hub_passes": 0})
    assert route_faults(away, {"A": ()}) == route_faults(away, {"A": ("WEST", "HUB")}) == []
    assert route_faults(away, {"A": ("WEST", "EAST", "WEST", "HUB")}) == []
    assert "does not start at WEST" in route_faults(away, WESTWARD)[0]
    assert "end at its hub" in route_faults(away, {"A": ("WEST", "EAST")})[0]


@pytest.mark.parametrize(("rules", "spare"), [({}, 600 - LEG_MINUTES - 30), (THESIS, 54600 / 101)])
def test_an_aircraft_starts_with_the_fuel_that_it_has_left(rules, spare):
    def home_with(used):
        starts = {"A": Start("WEST", fuel_used_minutes=used)}
        ten_hours = day(a={"range_nm": 1010}, rules=rules, starts=starts)
        return route_faults(ten_hours, {"A": ("WEST", "HUB")})

    assert home_with(spare) == []
    assert len(home_with(spare + 0.01)) == 1


@pytest.mark.parametrize(
    ("start", "fault"),
    [
        (Start("WEST", 530, block_minutes=410, duty_from=0), ""),
        (Start("WEST", 531), "A leg 1: leaves before the aircraft is ready at 08:51"),
        (Start("WEST", block_minutes=411), "8 h 01 min of block time"),
        (Start("WEST", duty_from=-1), "10 h 01 min of duty"),
    ],
)
def test_a_plan_from_a_start_state(start, fault):
    legs = (("A", 1), ("B", 1))
    rest = replace(
        PLAN,
        flights=(replace(PLAN.flights[1], leg=1), *PLAN.flights[2:]),
        parties=(Party("WEST-EAST", 6, legs),),
        consignments=(Consignment("WEST-EAST", 2, legs),),
    )
    found = faults(day(starts={"A": start}, rules={"max_duty_hours": 10}), rest)
    assert fault in found
    assert bool(found) == bool(fault)
