"""What counts as a change to a published day's input."""

import hashlib

import pytest

from tests.folders import AIRPORTS, FRIDAY, THURSDAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.upkeep import fingerprint


def digest(space, day=THURSDAY):
    folder = DataFolder(space.data)
    return fingerprint(folder, day, folder.requests(day))


def test_a_plain_day_has_the_digest_that_format_1_stored(space):
    space.fill(THURSDAY, requests="origin,destination,passengers\nHUB,WEST,9\n")
    stored = "([('2015-04-16/HUB-WEST', 9, 'normal', 0, 1440, 0, 1440, 0.0, '')], [], [], [], [])"
    assert digest(space) == hashlib.sha256(stored.encode()).hexdigest()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("closures.csv", f"airport,first_day,last_day,type\nWEST,{THURSDAY},{THURSDAY},Test\n"),
        (
            "airports.csv",
            AIRPORTS.replace("refuel", "refuel,open_weekdays").replace(",no\n", ",no,Fri\n"),
        ),
    ],
)
def test_a_closure_by_type_or_weekday_changes_only_its_own_days(space, name, content):
    before = digest(space.fill(THURSDAY, FRIDAY)), digest(space, FRIDAY)
    space.write(name, content)
    assert digest(space) != before[0]
    assert digest(space, FRIDAY) == before[1]


def test_cargo_and_its_pieces_are_a_change(space):
    header = "origin,destination,passengers,cargo_kg,pieces\n"
    digests = [
        digest(space.fill(THURSDAY, requests=f"{header}HUB,WEST,9,{cargo}\n"))
        for cargo in (",", "0,0", "40,", "40.0,1", "41,1", "40,2")
    ]
    assert [digests.index(each) for each in digests] == [0, 0, 2, 2, 4, 5]
