"""Kinds of aircraft, and the moves between fleets."""

from tests.folders import AIRPORTS
from tests.study.studies import at_hub, brief_of, fill, lease, offer
from unhas_pipeline.study.fleets import Market, Move, Placed, Slot


def market_of(space, *fleet):
    return Market(brief_of(fill(space, "HUB,WEST,1", fleet=fleet)))


def test_aircraft_are_of_one_kind_only_if_the_cheaper_is_never_the_worse(space):
    fleet = lease("A", 12), lease("B", 11), lease("Big", seats=20), lease("Short", 13, mgh=30)
    kinds = {tuple(a.name for a in kind) for kind in market_of(space, *fleet).kinds}
    assert kinds == {("B", "A"), ("Big",), ("Short",)}


def test_a_drop_keeps_the_cheapest_of_the_kind_and_moves_it_where_it_is_needed(space):
    market = market_of(space, lease("A", 10), lease("B", 20, hub="WEST"))
    both = (Placed("A", "HUB"), Placed("B", "WEST"))
    assert market.after(both, [Move(drop=Slot(0, "HUB"))]) == (Placed("A", "WEST"),)


def test_at_the_same_price_nothing_is_moved_or_swapped_for_an_offer(space):
    offer(space, lease("0", hub=""))
    market = market_of(space, lease("A"), lease("B", hub="WEST"))
    both = (Placed("A", "HUB"), Placed("B", "WEST"))
    assert market.after(both, []) == both
    assert market.after(both, [Move(drop=Slot(0, "HUB"))]) == (Placed("B", "WEST"),)


def test_no_move_leads_to_no_aircraft_or_to_more_than_there_are(space):
    market, slot = market_of(space, lease("A")), Slot(0, "HUB")
    assert market.after(at_hub("A"), [Move(drop=slot)]) is None
    assert market.after(at_hub("A"), [Move(add=slot)]) is None


def test_an_aircraft_goes_only_to_present_hubs_with_runway_enough(space):
    fleet = lease("Exact", runway=1500), lease("Long", runway=1501), lease("W", hub="WEST")
    fill(space, "HUB,WEST,1", fleet=fleet)
    space.write("airports.csv", AIRPORTS.replace(",2000,no", ",1500,no"))
    brief = brief_of(space)
    hubs = {name: Market(brief).hubs_for(aircraft) for name, aircraft in brief.aircraft.items()}
    assert hubs == {"Exact": ["HUB", "WEST"], "Long": ["HUB"], "W": ["WEST", "HUB"]}
