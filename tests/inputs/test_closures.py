"""Closures that name types of aircraft, and airports with no service on the next flying day."""

import pytest

from tests.folders import AIRPORTS, FLEET, FRIDAY, MONDAY, SATURDAY, THURSDAY
from unhas_pipeline.inputs.day import unserved_next
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder

TYPES = ("DHC8-106", "DHC8-202", "Mi-171", "Let 410/420")
MIXED = FLEET.splitlines(keepends=True)[0] + "".join(
    f"{name},{kind},101,10,10,1000,1000,HUB,60\n" for name, kind in zip("ABCD", TYPES, strict=True)
)


def closed(space, kind, day=THURSDAY, settings=""):
    space.fill(THURSDAY, settings=settings).write("fleet.csv", MIXED)
    space.write("closures.csv", f'airport,first_day,last_day,type\nWEST,{day},{day},"{kind}"\n')
    return DataFolder(space.data)


@pytest.mark.parametrize(
    ("cell", "types", "remarks"),
    [
        ("mi 171", ["Mi-171"], 0),
        ("let 410/420", ["Let 410/420"], 0),
        ("DHC8-106; Mi-171", ["DHC8-106", "Mi-171"], 0),
        ("DHC-8", ["DHC8-106", "DHC8-202"], 1),
    ],
)
def test_a_closure_shuts_out_only_its_types(space, cell, types, remarks):
    folder = closed(space, cell)
    network = folder.network(THURSDAY)
    assert [a.type for a in network.fleet if not network.can_land(a, "WEST")] == types
    assert (network.closed_airports, len(folder.notes)) == (set(), remarks)
    assert folder.network(FRIDAY).closed_to_types == set()


@pytest.mark.parametrize("cell", ["", "All", "Heavy rain"])
def test_a_closure_without_a_type_is_for_all(space, cell):
    assert closed(space, cell).network(THURSDAY).closed_airports == {"WEST"}


@pytest.mark.parametrize(
    ("cell", "hint"),
    [
        ("Mi-17", "did you mean Mi-171"),
        ("DHC8, rain", "has 'rain'.*it has DHC8-106, .* head it reason"),
        ("?", "no type of aircraft"),
    ],
)
def test_an_unknown_type_is_a_fault(space, cell, hint):
    with pytest.raises(InputError, match=f"closures.csv, row 2: type .*{hint}"):
        closed(space, cell).network(THURSDAY)


@pytest.mark.parametrize(
    ("cell", "day", "settings", "unserved"),
    [
        ("", MONDAY, "", {"WEST"}),
        ("DHC8, Mi-171, Let", MONDAY, "", {"WEST"}),
        ("DHC8, Mi-171", MONDAY, "", set()),
        ("", SATURDAY, "", set()),
        ("", MONDAY, f"last_day = {FRIDAY}", set()),
    ],
)
def test_friday_knows_what_is_closed_to_all_on_monday(space, cell, day, settings, unserved):
    assert unserved_next(closed(space, cell, day, settings), FRIDAY) == unserved


def test_a_day_knows_which_strips_are_not_served_on_the_next(space):
    served = AIRPORTS.replace("refuel", "refuel,open_weekdays").replace(",no\n", ",no,Mon/Thu\n", 1)
    folder = DataFolder(space.fill(THURSDAY).write("airports.csv", served).parent)
    assert unserved_next(folder, THURSDAY) == {"WEST"}
    assert unserved_next(folder, FRIDAY) == set()
