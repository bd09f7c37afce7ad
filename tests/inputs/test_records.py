"""Cancellations and movements."""

from dataclasses import replace

import pytest

from tests.folders import FRIDAY, JUBA, MONDAY, THURSDAY
from tests.inputs.books import Sheet, ods, xls, xlsx
from tests.inputs.found import DAY_FILE
from unhas_pipeline.domain.records import Cancellation, Movement
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.validation import validate

MOVED = "day,aircraft,leg,departure,arrival,destination,cancelled,status\n"
CANCELLED = "day,request,passengers,reason\n"
BOOKED = (
    "from,to,pax,ref,cargo_kg\nHUB,WEST,4,B1,\nHUB,EAST,2,B2,\nHUB,EAST,1,B3,\nHUB,WEST,,C1,9\n"
)
B1 = f"{THURSDAY}/HUB-WEST/B1"


def folder_with(space, name, header, *rows, day=THURSDAY):
    space.fill(FRIDAY, settings=JUBA).write(DAY_FILE, BOOKED)
    space.write(f"{name}.csv", header + "".join(f"{day},{row}\n" for row in rows))
    return DataFolder(space.data)


def faults(space):
    return [f"{fault.row}: {fault.cause}" for fault in validate(space.data).faults]


@pytest.mark.parametrize(
    ("row", "movement"),
    [
        ("A,1,08:00,08:01", Movement("A", 1, 480, 481)),
        ("a,2,0800", Movement("A", 2, 480)),
        ("A,1,05:00Z,05:40Z,Central,no,diverted", Movement("A", 1, 480, 520, "HUB")),
        ("A,1,,,,yes", Movement("A", 1, cancelled=True)),
        ("A,1,,,,cancelled", Movement("A", 1, cancelled=True)),
        ("A,1,,,Cancelled", Movement("A", 1, cancelled=True)),
        ("A,1,08:00,09:00,WEST,,Annulé", Movement("A", 1, cancelled=True)),
    ],
)
def test_a_movement(space, row, movement):
    folder = folder_with(space, "movements", MOVED, row)
    assert (folder.movements(THURSDAY), folder.movements(FRIDAY)) == ((movement,), ())
    assert folder.movements(THURSDAY)[0].source == "movements.csv, row 2"


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_records_in_french_workbooks(space, book):
    space.fill(THURSDAY)
    moved = [["Date", "Appareil", "Étape", "Départ", "Arrivée"], [THURSDAY, "B", 1, 0.25, "7h30"]]
    gone = [["Jour", "Trajet", "Passagers", "Motif"], [THURSDAY, "HUB-WEST", 2, "Absent"]]
    space.write("Movements.xlsx", book(Sheet(moved)))
    space.write("cancellations.xlsx", book(Sheet(gone)))
    folder = DataFolder(space.data)
    assert folder.movements(THURSDAY) == (Movement("B", 1, 360, 450),)
    assert folder.cancellations(THURSDAY, folder.requests(THURSDAY)) == (
        Cancellation(f"{THURSDAY}/HUB-WEST", 2, "no-show"),
    )
    assert validate(space.data)[:2] == ([], [])


def test_a_new_leg_may_take_the_number_of_a_cancelled_one(space):
    rows = ("A,2,09:00,10:00", "A,2,,,,yes", "A,1,08:00,09:00")
    found = folder_with(space, "movements", MOVED, *rows).movements(THURSDAY)
    assert [(m.leg, m.cancelled) for m in found] == [(1, False), (2, True), (2, False)]
    rows = ("A,1,,,,yes", "A,2,12:00", "A,1,,,,yes", "A,3,08:00,09:00", "A,2,10:00,11:00")
    found = folder_with(space, "movements", MOVED, *rows).movements(THURSDAY)
    assert [m.departure for m in found] == [None, None, 600, 720, 480]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (["A,1,08:00,08:00"], "2: arrival 08:00 is not after departure 08:00"),
        (["A,1,,09:00"], "2: has no departure and is not cancelled"),
        (["A,0,08:00"], "2: leg 0 is below 1"),
        (["Z,1,08:00"], "2: aircraft 'Z' is an unknown aircraft"),
        (["A,1,08:00,,WSET"], "2: destination 'WSET' is an unknown airport"),
        (["A,1,08:00,,,,diverted"], "2: is diverted, but has no destination"),
        (["A,1,08:00", "A,1,09:00"], "3: leg 1 of A is in row 2 too"),
        (["A,1,08:00", "A,2,08:00", "A,1,,,,yes"], "3: departure 08:00 of A is in row 2 too"),
        (["A,2,08:00,09:00", "A,1,08:59", "A,1,,,,yes"], "3: departure 08:59 is before the arr"),
        (["A,2,08:59", "A,1,08:00,09:00"], "2: departure 08:59 is before the arrival of leg 1"),
    ],
)
def test_a_faulty_movement_holds_up_only_its_day(space, rows, fault):
    folder = folder_with(space, "movements", MOVED, *rows)
    [found] = faults(space)
    assert found.startswith(fault)
    assert folder.movements(FRIDAY) == ()
    with pytest.raises(InputError):
        folder.movements(THURSDAY)


def test_a_movements_faults_come_at_once(space):
    folder_with(space, "movements", MOVED, "Z,1,09:00,08:00")
    assert [fault.split()[1] for fault in faults(space)] == ["aircraft", "arrival"]


def test_a_row_without_a_day_holds_up_every_day(space):
    folder = folder_with(space, "cancellations", CANCELLED, "B1", day="soon")
    assert folder.cancellation_file.path in folder.files_of(FRIDAY)
    with pytest.raises(InputError, match="row 2: day is not a date"):
        folder.basis(FRIDAY)


def test_cancellations_by_reference_id_and_route(space):
    rows = ("b1,all", f"{B1},1,No show", "HUB-WEST,3,cancelled", "C1")
    folder = folder_with(space, "cancellations", CANCELLED, *rows)
    assert folder.cancellations(THURSDAY, folder.requests(THURSDAY)) == (
        Cancellation(B1, 3, "cancelled"),
        Cancellation(B1, 1, "no-show"),
        Cancellation(B1, None, "cancelled"),
        Cancellation(f"{THURSDAY}/HUB-WEST/C1", None, "cancelled"),
    )
    assert faults(space) == []


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (["B9"], "2: request 'B9' is not a request of that day"),
        (["HUB-EAST,1"], f"2: request 'HUB-EAST' could be {THURSDAY}/HUB-EAST/B2 or {THURSDAY}"),
        (["B1,5"], "2: request 'B1' has 4 passengers, but this row cancels 5"),
        (["B1,2", "B1,3"], "3: request 'B1' has 4 passengers, but the rows up to here cancel 5"),
        (["C1,1"], "2: request 'C1' has only cargo"),
        (["B1,0"], "2: passengers 0 is below 1"),
        (["B1,1,Ayen is ill"], "2: reason is neither cancelled nor no-show"),
        (["Ayen Deng"], "2: request is not a request of that day"),
    ],
)
def test_a_faulty_cancellation(space, rows, fault):
    folder = folder_with(space, "cancellations", CANCELLED, *rows)
    [found] = faults(space)
    assert found.startswith(fault)
    with pytest.raises(InputError, match=fault):
        folder.cancellations(THURSDAY, folder.requests(THURSDAY))


@pytest.mark.parametrize(
    ("word", "at_hub", "meant"),
    [
        ("B1", 1, B1),
        (B1, 1, B1),
        ("HUB-WEST", 1, B1),
        ("EAST-WEST", 1, f"{B1} from EAST"),
        (f"{B1} from EAST", 1, f"{B1} from EAST"),
        ("HUB-WEST", 0, f"{B1} from EAST"),
    ],
)
def test_those_left_on_the_way_can_cancel(space, word, at_hub, meant):
    folder = folder_with(space, "cancellations", CANCELLED, f"{word},3", day=FRIDAY)
    booked = next(r for r in folder.requests(THURSDAY) if r.request_id == B1)
    parts = [replace(booked.waiting_at("EAST"), passengers=3), *[booked.reduced_to(1, 0)] * at_hub]
    assert folder.cancellations(FRIDAY, parts) == (Cancellation(meant, 3),)


def test_validate_believes_in_parts_only_after_a_disruption(space):
    folder_with(space, "cancellations", CANCELLED, "EAST-WEST,1", "B2,1", day=FRIDAY)
    space.write(f"overrides/{FRIDAY}.toml", f'must_fly = ["{B1} from EAST"]')
    assert len(faults(space)) == 2
    space.write("outages.csv", f"aircraft,first_day,last_day\nA,{THURSDAY} 11:00,{THURSDAY}\n")
    assert space.run("validate").code == 0


def test_a_record_of_a_day_without_requests_is_named(space):
    folder_with(space, "movements", MOVED, "A,1,08:00", day=MONDAY)
    [note] = [n for n in validate(space.data).notes if n.file.stem == "movements"]
    assert (note.row, note.harmless) == (2, False)
    assert note.cause.startswith(f"is not used, as {MONDAY}")


def test_the_digest_follows_what_the_days_rows_say(space):
    def digest(*rows):
        return folder_with(space, "movements", MOVED, *rows).basis(THURSDAY)

    first = digest("A,1,08:00", "B,1,08:00")
    assert digest() == "" != first == digest("B,1,8h00", "a,1,08:00,,,no,departed")
    assert digest("A,1,08:00", "B,1,08:01") != first
    before = digest("A,1,08:00")
    folder = folder_with(space, "cancellations", CANCELLED, "B1")
    assert (folder.basis(THURSDAY) != before, folder.basis(FRIDAY)) == (True, "")
    own = set(folder.files_of(THURSDAY)) - set(folder.files_of(FRIDAY))
    assert {path.stem for path in own} == {str(THURSDAY), "cancellations", "movements"}
