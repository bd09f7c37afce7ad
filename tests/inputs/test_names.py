"""Passengers' names are read, and kept apart from everything else."""

import pytest

from tests.folders import THURSDAY
from tests.inputs.found import found
from unhas_pipeline.inputs.folder import DataFolder


def names(space):
    return DataFolder(space.data).passenger_names(THURSDAY)


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Passenger name", "Ayen Deng", ["Ayen Deng"]),
        ("Name of traveller", '"DENG, Ayen"', ["DENG, Ayen"]),
        ("Passenger", "Ayen Deng", ["Ayen Deng"]),
        ("Surname,First name,Middle name", "Deng,Ayen,Mabior", ["Ayen Mabior Deng"]),
        ("Name,Surname", "Ayen,Deng", ["Ayen Deng"]),
        ("Nom,Prénom", "Dupré,Zoé", ["Zoé Dupré"]),
        ("names", "Ayen; Deng;", ["Ayen", "Deng"]),
        ("Pax names", '"Ayen Deng, Jo Lado"', ["Ayen Deng", "Jo Lado"]),
        ("name_1,name_2", "Ayen,Jo", ["Ayen", "Jo"]),
        ("names", "n/a", []),
        ("names", "علي حسن\N{ARABIC SEMICOLON} مريم آدم", ["علي حسن", "مريم آدم"]),
        ("names", "علي حسن\N{ARABIC COMMA} مريم آدم", ["علي حسن", "مريم آدم"]),
    ],
)
def test_the_names_of_a_booking_for_two(space, headings, cells, expected):
    read = found(space, f"from,to,pax,{headings}\nHUB,WEST,2,{cells}\n")
    assert (read.pax, read.notes) == ({"HUB-WEST": 2}, [])
    assert list(names(space).get(f"{THURSDAY}/HUB-WEST", ())) == expected


def test_only_those_who_are_booked_are_named(space):
    header = "Name,from,to,status,cargo_kg,Focal point name\n"
    rows = "Jo,HUB,WEST,,,Boss\nGone,HUB,WEST,cancelled,,\nAyen,HUB,WEST,,,\nSender,HUB,EAST,,5,\n"
    read = found(space, header + rows)
    assert names(space) == {f"{THURSDAY}/HUB-WEST": ("Jo", "Ayen")}
    assert "these columns are not used: Focal point name" in [note.cause for note in read.notes]


def test_more_names_than_seats_are_warned_of(space):
    [warning] = found(space, "from,to,pax,names\nHUB,WEST,1,Ayen; Jo\n").warnings
    assert warning.startswith("2: has more names than passengers")


def test_an_empty_column_of_names_does_not_blunt_the_messages(space):
    [fault] = found(space, "from,to,pax,names\nHUB,Westprt,1,\n").faults
    assert "'Westprt'" in fault


@pytest.mark.parametrize("heading", ["name", "name_1", "nom_du_passager"])
def test_no_message_or_request_has_a_name_wherever_it_slips(space, heading):
    sound = ["HUB", "WEST", "1", "high", "08:00", "yes", "2015-04-01", "ok", "", "Ayen Deng"]
    slipped = [[*sound[:at], "Ayen Deng", *sound[at + 1 :]] for at in range(len(sound))]
    header = f"from,to,pax,priority,pickup_from,together,booked_at,status,return,{heading}\n"
    for rows, faults in ((slipped, 6), ([*slipped[6:], sound], 0)):
        read = found(space, header + "".join(",".join(row) + "\n" for row in rows))
        assert len(read.faults) == faults
        assert "Ayen" not in repr(read)
