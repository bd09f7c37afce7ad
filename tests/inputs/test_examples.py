"""The example rows of a new folder: complete at first, and never mixed with real data."""

import pytest

from tests.folders import AIRPORTS, FLEET, HEADER
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.validation import validate


@pytest.fixture
def day(space):
    """That of the example, in a new folder."""
    space.run("init", ".")
    return DataFolder(space.data).request_days[0]


def append(space, name, row):
    space.write(name, f"{(space.data / name).read_text()}{row}\n")


def test_a_new_folder_is_whole_and_says_that_it_is_an_example(space, day):
    faults, notes, requests = validate(space.data)
    assert (faults, [note.cause[:22] for note in notes]) == ([], ["EXAMPLE1 is an example"])
    assert [(r.passengers, r.cargo_kg) for r in requests] == [(6, 60), (4, 0)]
    folder = DataFolder(space.data)
    assert folder.settings.rules.in_the_field
    assert folder.leases[0].aircraft.fuel_kg_per_hour == 160
    assert all((folder.outages, folder.closures, folder.closed_legs, folder.actual_hours))


def test_own_rows_retire_every_example(space, day):
    append(space, "airports.csv", "JUB,Juba,4.9,31.6,3000,yes\nBOR,Bor,6.2,31.6,1000,no")
    append(space, "fleet.csv", "5Y-ABC,Let 410,180,10,10,1070,1000,JUB,,,,,,,,1500")
    template = (space.data / "request_template.csv").read_text()
    space.write(f"requests/{day}.csv", f"{template}JUB,BOR,3\n")
    faults, notes, requests = validate(space.data)
    assert (faults, [r.request_id for r in requests]) == ([], [f"{day}/JUB-BOR"])
    assert [n.file.name for n in notes if not n.harmless] == ["airports.csv", "fleet.csv"]
    assert all(note.cause.startswith("is an example and is left out") for note in notes)
    folder = DataFolder(space.data)
    assert [a.code for a in folder.airports] == ["BOR", "JUB"]
    assert [a.name for a in folder.network(day).fleet] == ["5Y-ABC"]
    assert not any((folder.outages, folder.closures, folder.closed_legs, folder.actual_hours))


def test_the_example_day_counts_once_it_has_a_real_row(space, day):
    space.fill()
    assert DataFolder(space.data).request_days == []
    append(space, f"requests/example-{day}.csv", "HUB,WEST,2")
    assert [request.passengers for request in DataFolder(space.data).requests(day)] == [2]


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("fleet.csv", FLEET.replace("HUB", "EXAMPLE1"), "hub 'EXAMPLE1' is an unknown airport"),
        ("fleet.csv", FLEET.split("\nB")[0].replace("\nA", "\nExample aircraft"), "example's name"),
        ("requests/2015-04-16.csv", HEADER + "EXAMPLE1,WEST,2", "'EXAMPLE1' is an unknown airport"),
    ],
)
def test_a_row_that_is_half_an_example_is_named(space, day, name, content, said):
    space.fill().write(name, content)
    assert said in space.run("validate").text


def test_real_airports_need_real_aircraft(space, day):
    space.write("airports.csv", AIRPORTS)
    assert "fleet.csv: lists 0 aircraft" in space.run("validate").text


def test_the_example_plans_at_once_and_no_real_day_follows_it(space, day):
    assert "EXAMPLE1 is an example" in space.plan("--effort", "0.05")
    assert space.sql("SELECT flown, spilled FROM days") == [(10, 0)]
    result = space.fill(day).run("plan")
    assert result.code == 1 and f"holds the example's plan of {day}" in result.text
