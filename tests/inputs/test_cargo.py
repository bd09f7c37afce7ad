"""Light cargo in request files."""

import openpyxl
import pytest

from tests.folders import FRIDAY, THURSDAY
from tests.inputs.found import found

HEADER = "origin,destination,passengers,cargo_kg,pieces\n"


def loads(result):
    assert result.faults == []
    return [(r.passengers, round(r.cargo_kg, 2), r.pieces) for r in result.requests]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (HEADER + "HUB,WEST,2,60,3\n", [(2, 60, 3)]),
        (HEADER + "HUB,WEST,,500,\n", [(0, 500, 1)]),
        (HEADER + "HUB,WEST,2,0,\nHUB,WEST,1,-,-\nHUB,EAST,0,0,0\n", [(3, 0, 0)]),
        (HEADER + "HUB,WEST,1,0.3,3\nHUB,WEST,,0.1,\n", [(1, 0.4, 4)]),
        (HEADER + "HUB,WEST,,60,3\nHUB,WEST,,60,2\n", [(0, 60, 3), (0, 60, 2)]),
        (HEADER + "HUB,WEST,,20000,10000\n", [(0, 20000, 10000)]),
        ("From,To,Cargo (lb),Pcs\nHUB,WEST,100,2\n", [(0, 45.36, 2)]),
        ("From,To,freight_t,Pieces\nHUB,WEST,1.2,12\n", [(0, 1200, 12)]),
        ("Origine;Destination;Fret;Colis\nHUB;WEST;12,5;1\n", [(0, 12.5, 1)]),
    ],
)
def test_cargo_flies_with_or_without_passengers(space, content, expected):
    result = found(space, content)
    assert (loads(result), result.notes) == (expected, [])


def test_a_new_row_of_cargo_takes_no_passengers_id(space):
    content = "origin,destination,passengers,priority,cargo_kg\nHUB,WEST,,,5\nHUB,WEST,2,high,\n"
    ids = {r.request_id: r.passengers for r in found(space, content).requests}
    assert ids == {f"{THURSDAY}/HUB-WEST": 2, f"{THURSDAY}/HUB-WEST#2": 0}


@pytest.mark.parametrize(
    "heading", ["Baggage (kg)", "Weight", "weight_kg", "Pax kg", "Poids", "Excess baggage lbs"]
)
def test_a_manifests_weights_are_not_cargo(space, heading):
    assert loads(found(space, f"Name,From,To,{heading}\nA B,HUB,WEST,20\n")) == [(1, 0, 0)]


@pytest.mark.parametrize(
    ("content", "expected", "warning"),
    [
        ("From,To,Pax,Pieces\nHUB,WEST,1,2\n", [(1, 0, 0)], "not used: Pieces"),
        ("From,To,Pax,Cargo\nHUB,WEST,1,vaccines\n", [(1, 0, 0)], "not used: Cargo"),
        ("From,To,Qty,Cargo\nHUB,WEST,2,40\n", [(2, 40, 1)], "head it pieces"),
        ("From,To,Cargo\nHUB,WEST,\nHUB,WEST,9\n", [(1, 0, 0), (0, 9, 1)], "row without cargo"),
        ("Name,From,To,Cargo\nA B,HUB,WEST,9\n", [(0, 9, 1)], "no passenger is booked"),
        ("From,To,Cargo\nHUB,WEST,9\nHUB,WEST,9\n", [(0, 18, 2)], "identical to row 2"),
        (HEADER + "HUB,WEST,,501,\n", [(0, 501, 1)], "give pieces if it can be split"),
    ],
)
def test_what_may_be_meant_otherwise_is_warned_of(space, content, expected, warning):
    result = found(space, content)
    assert loads(result) == expected
    assert [warning in said for said in result.warnings] == [True]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("HUB,WEST,,,", "2: passengers is empty, and there is no cargo"),
        ("HUB,WEST,,0,", "2: passengers is empty, and there is no cargo"),
        ("HUB,WEST,1,,2", "2: has pieces but no cargo_kg"),
        ("HUB,WEST,1,5,0", "2: has cargo in 0 pieces"),
        ("HUB,WEST,,-5,", "2: cargo_kg -5 is negative"),
        ("HUB,WEST,,5,1.5", "2: pieces '1.5' is not a whole number"),
        ("HUB,WEST,,2 tons,", "2: cargo_kg '2 tons' has the unknown unit 'tons'"),
        ("HUB,WEST,,9,10000\nHUB,EAST,,9,1", "None: has 10,001 pieces of cargo"),
        ("HUB,WEST,2,60,3\nTotal,,2,61,3", "3: the total says 61, but the rows add up to 60"),
        ("HUB,WEST,2,60,3\nTotal,,3,60,3", "3: the total says 3, but the rows add up to 2"),
        ("HUB,WEST,2,60,3\nTotal,,,,4", "3: the total says 4, but the rows add up to 3"),
    ],
)
def test_faulty_cargo_names_its_row(space, rows, fault):
    assert [said[: len(fault)] for said in found(space, f"{HEADER}{rows}\n").faults] == [fault]


@pytest.mark.parametrize(
    "total",
    ["Total,,2,1200,7", "Total,,2,,", "Total,,,1.2 t,", "Total,,,1 200,", ",,2,1200,7", "Total 2,"],
)
def test_each_total_is_checked_against_its_own_column(space, total):
    result = found(space, f"{HEADER}HUB,EAST,2,200,2\nHUB,WEST,,1000,5\n{total}\n")
    assert loads(result) == [(2, 200, 2), (0, 1000, 5)]


def test_a_weight_merged_over_rows_counts_once_and_books_nobody(space):
    book = openpyxl.Workbook()
    for row in (("From", "To", "Cargo"), ("HUB", "WEST", 40), ("HUB", "WEST")):
        book.active.append(row)
    book.active.merge_cells("C2:C3")
    book.save(path := space.path / "book.xlsx")
    assert loads(found(space, path.read_bytes(), f"requests/{THURSDAY}.xlsx")) == [(0, 40, 1)]


def test_passengers_return_and_cargo_does_not(space):
    content = (
        "date,origin,destination,passengers,cargo_kg,ref,return_date\n"
        f"{THURSDAY},HUB,EAST,,10,,{FRIDAY}\n{THURSDAY},HUB,WEST,2,40,R,{FRIDAY}\n"
        f"{FRIDAY},WEST,HUB,,5,R,\n"
    )
    result = found(space, content, "bookings.csv")
    assert loads(result) == [(0, 10, 1), (2, 40, 1), (2, 0, 0), (0, 5, 1)]
    assert any("cargo goes one way" in warning for warning in result.warnings)


def test_cargo_cannot_be_given_seats(space):
    space.write(f"overrides/{THURSDAY}.toml", '[[seats]]\nrequest = "HUB-WEST"\naircraft = "A"')
    assert found(space, HEADER + "HUB,WEST,,5,\n").faults == ["2: seats: 'HUB-WEST' has only cargo"]
    assert found(space, HEADER + "HUB,WEST,,5,\nHUB,WEST,1,,\n").faults == []


def test_validate_counts_the_cargo(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,,1200.5,9\nHUB,EAST,1,,\n")
    assert "1 passenger and 1,200.5 kg of cargo in 2 requests" in space.run("validate").text
