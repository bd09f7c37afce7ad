"""Whole studies of cases whose answer is known."""

import random
from itertools import product

import pytest

from tests.folders import FRIDAY, HEADER, MONDAY, THURSDAY
from tests.study.studies import at_hub, fill, lease, offer, page, studied, table
from unhas_pipeline.study import choice
from unhas_pipeline.study.fleets import Placed
from unhas_pipeline.study.playing import play
from unhas_pipeline.study.scenarios import Scenario, figures_of

pytestmark = pytest.mark.slow

HUNDRED = ("HUB,WEST,99", "HUB,EAST,1")
BIG_AND_SMALL = (lease("A", seats=99), lease("B", 20))


def test_the_dearer_of_two_goes_when_one_is_enough(space):
    found = studied(fill(space, "HUB,WEST,10"))
    assert found.recommended == at_hub("A")
    assert table(space, "confirmed", "fleet", "bill", "saving", "on_day_pct") == [
        ("Fleet A", "60600", "121200", "100"),
        ("Present", "181800", "0", "100"),
    ]


def test_one_passenger_more_needs_both(space):
    assert studied(fill(space, "HUB,WEST,11")).recommended == at_hub("AB")
    assert "Keep the present fleet." in page(space)


@pytest.mark.parametrize(("target", "names"), [(0.99, "A"), (0.9901, "AB")])
def test_exactly_the_target_is_enough(space, target, names):
    fill(space, *HUNDRED, fleet=BIG_AND_SMALL)
    assert studied(space, last=THURSDAY, target_share=target).recommended == at_hub(names)


def test_the_front_has_each_fleet_that_no_cheaper_one_matches(space):
    fleet = [lease(name, cost) for name, cost in zip("ABCD", (10, 11, 12, 13), strict=True)]
    studied(fill(space, "HUB,WEST,30", fleet=fleet), last=THURSDAY)
    assert table(space, "front", "aircraft", "bill", "on_day_pct") == [
        ("1", "60600", "33.3"),
        ("2", "127260", "66.6"),
        ("3", "199980", "100"),
    ]


def test_an_aircraft_moves_to_the_hub_where_it_is_needed(space):
    fill(space, "WEST,EAST,5", fleet=[lease("A"), lease("B", 20, hub="WEST")])
    assert studied(space).recommended == (Placed("A", "WEST"),)
    assert table(space, "hours", "step")[0] == ("move from HUB",)


def test_an_offer_replaces_two_aircraft_if_it_is_cheaper_than_both(space):
    fill(space, "HUB,WEST,20")
    offer(space, lease("Big", 29, seats=20, hub=""), lease("Dear", 31, seats=21, hub=""))
    assert studied(space).recommended == at_hub(["Big"])
    assert table(space, "hours", "aircraft", "step")[0] == ("Big", "lease")


def test_offers_are_added_when_the_present_fleet_falls_short(space):
    fill(space, "HUB,WEST,30", fleet=[lease("A")])
    offer(space, lease("N1", 12), lease("N2", 13), lease("N3", 14))
    assert studied(space).recommended == at_hub(["A", "N1", "N2"])


def test_an_idle_aircraft_without_a_guarantee_costs_nothing_to_keep(space):
    found = studied(fill(space, "HUB,WEST,10", fleet=[lease("A", mgh=""), lease("B", 20, mgh="")]))
    assert found.field[found.recommended].bill == pytest.approx(44 * 1010)


def test_a_target_out_of_reach_is_said_and_costs_no_useless_aircraft(space):
    fleet = [lease("A", range_nm=250), lease("B", 20, range_nm=250)]
    assert studied(fill(space, "HUB,WEST,9", "HUB,EAST,1", fleet=fleet)).recommended == at_hub("A")
    assert "No fleet that was tried flies 99% on the day asked." in page(space)
    assert "Neither this fleet nor the present one can serve EAST." in page(space)


def test_a_fleet_that_fails_on_the_days_held_out_is_not_recommended(space):
    fleet = [lease(name, cost) for name, cost in zip("ABCD", (10, 11, 12, 13), strict=True)]
    fill(space, "HUB,WEST,10", fleet=fleet, days=(THURSDAY, FRIDAY))
    space.write(f"requests/{MONDAY}.csv", HEADER + "HUB,WEST,30\n")
    found = studied(space, last=MONDAY)
    assert found.searched[at_hub("A")].share == 1
    assert found.recommended == at_hub("ABC")


def random_study(space, seed):
    draw = random.Random(seed)
    leases = [
        lease(name, draw.randint(8, 30), draw.choice((5, 10, 20)), hub, draw.choice((20, 60)))
        for name, hub in zip("ABCN", ("HUB", "WEST", "HUB", ""), strict=True)
    ]
    fill(space, fleet=leases[:3], settings='max_legs = 3\nmgh = "off"')
    offer(space, leases[3])
    pairs = [(a, b) for a, b in product(("HUB", "WEST", "EAST"), repeat=2) if a != b]
    for day in (THURSDAY, FRIDAY):
        rows = (f"{a},{b},{draw.randint(1, 12)}\n" for a, b in draw.sample(pairs, 3))
        space.write(f"requests/{day}.csv", HEADER + "".join(rows))
    return studied(space)


@pytest.mark.parametrize("seed", [3, 16])
def test_no_fleet_of_all_that_there_are_is_cheaper(space, seed):
    """With these seeds the best fleet for both days is not among the best for the first."""
    found, every = random_study(space, seed), {}
    for hubs in product(("", "HUB", "WEST"), repeat=4):
        fleet = tuple(Placed(name, hub) for name, hub in zip("ABCN", hubs, strict=True) if hub)
        every[fleet] = figures_of(found.brief, fleet, play(found.brief, Scenario(fleet, 2, 1)).days)
    best = every[choice.ranked(every, 0.99)[0]]
    assert found.field[found.recommended][:2] == pytest.approx(best[:2])
