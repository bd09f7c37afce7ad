"""The desk's files of release 0.3 move into the register. See tests/data/README.md."""

import tarfile

import pytest

from tests.folders import DATA, FRIDAY, MONDAY, THURSDAY
from tests.web.desks import at_the_desk, backend_of, changes, text_of
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.database import Writing


@pytest.fixture
def old(space):
    with tarfile.open(DATA / "desk-files.tar.xz") as archive:
        archive.extractall(space.path, filter="data")
    return space


def desk_files(space):
    return sorted(
        p.relative_to(space.data / "desk").as_posix() for p in (space.data / "desk").rglob("*")
    )


def booked(space, day):
    return {r.request_id[11:]: r.passengers for r in DataFolder(space.data).requests(day)}


def test_the_published_day_and_the_draft_hold_as_they_did(old):
    before = old.sql("SELECT flown, spilled, cancelled, cost FROM days")
    thursday, friday = backend_of(old).overview.days(THURSDAY, FRIDAY)
    assert [(view.standing, view.why) for view in (thursday, friday)] == [
        ("Published", ()),
        ("Draft", ()),
    ]
    assert desk_files(old) == ["register.sqlite"]
    assert old.run("approve", FRIDAY, "--by", "Bol").code == 0
    assert (
        old.sql("SELECT flown, spilled, cancelled, cost FROM days WHERE day = ?", THURSDAY)
        == before
    )
    assert not (old.path / "warehouse.duckdb.state/undo").exists()


def test_every_kind_of_thing_arrives(old):
    folder = DataFolder(old.data)
    requests = {r.request_id[11:]: r for day in (THURSDAY, FRIDAY) for r in folder.requests(day)}
    assert (requests["EAST-HUB/D1"].organisation, requests["HUB-EAST/K2"].priority) == (
        "=ICRC",
        "high",
    )
    assert (requests["WEST-HUB/K7"].promised, booked(old, MONDAY)) == (3, {"WEST-HUB/K5": 2})
    assert booked(old, FRIDAY) == {"HUB-WEST/K5": 2, "HUB-EAST/K6": 1, "WEST-HUB/K7": 3}
    assert folder.passenger_names(THURSDAY)[f"{THURSDAY}/EAST-HUB/D1"] == ("Zoé Marin",)
    records = folder.records(THURSDAY, folder.requests(THURSDAY))
    assert [(c.reason, c.passengers) for c in records.cancellations] == [
        ("no-show", 1),
        ("cancelled", 1),
    ]
    assert [(m.flight, m.departure, m.delay_reason) for m in records.movements] == [
        ("UN101", 542, "Fog")
    ]
    network = folder.network(FRIDAY)
    assert (network.grounded, len(network.shutdowns), len(network.strip_limits)) == ({"B"}, 1, 1)
    assert len(folder.decisions(FRIDAY, folder.requests(FRIDAY))) == 2
    assert len(changes(old)) == 7 + 9 + 1 + 1
    assert ("Ayen", "Uploaded friday.csv, with 1 day") in changes(old)


def test_what_has_arrived_can_be_changed_at_the_desk(old):
    with at_the_desk(old) as officer:
        assert "Promised 3 seats" in text_of(officer.get(FRIDAY))
        officer.press(officer.booking("eva"), "Save the trip", passengers=2)
        officer.press(officer.get("out-of-use"), "Back in service", day=MONDAY)
    folder = DataFolder(old.data)
    assert [r.promised for r in folder.requests(FRIDAY) if r.promise] == [2]
    assert (folder.network(FRIDAY).grounded, folder.network(MONDAY).grounded) == ({"B"}, set())


def test_the_files_stay_until_the_transaction_has_succeeded(old, monkeypatch):
    def failing(self, edit, *rest, real=Writing.store, **more):
        if edit.values:
            raise OSError("The disk is full")
        return real(self, edit, *rest, **more)

    before = desk_files(old)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="full"):
        patch.setattr(Writing, "store", failing)
        booked(old, FRIDAY)
    assert (desk_files(old), changes(old)) == (sorted([*before, "register.sqlite"]), [])
    assert booked(old, FRIDAY)["WEST-HUB/K7"] == 3


def test_files_that_a_kill_left_are_not_taken_twice_and_new_ones_are_named(old):
    kept = {
        name: (old.data / f"desk/{name}").read_bytes()
        for name in (f"{FRIDAY}/requests.csv", "outages.csv")
    }
    first, count = booked(old, FRIDAY), len(changes(old))
    old.write(f"desk/{FRIDAY}/requests.csv", kept[f"{FRIDAY}/requests.csv"])
    old.write("desk/outages.csv", kept["outages.csv"].replace(b"B,", b"A,"))
    assert (booked(old, FRIDAY), len(changes(old))) == (first, count)
    assert desk_files(old) == ["outages.csv", "register.sqlite"]
    assert "outages.csv: is not read, as the desk now keeps a register" in old.run("validate").text


def test_a_change_that_a_kill_had_cut_short_is_finished(old):
    (old.data / f"desk/{FRIDAY}/journal/00009.json").rename(old.data / "desk/.pending.json")
    old.write(f"desk/{FRIDAY}/overrides.toml", "")
    folder = DataFolder(old.data)
    assert "UN101 leaves at 13:30" in [
        d.text for d in folder.decisions(FRIDAY, folder.requests(FRIDAY))
    ]


def test_a_fault_in_one_is_named_and_all_stay(old):
    path = old.data / f"desk/{FRIDAY}/upload.csv"
    path.write_text(path.read_text().replace("HUB,EAST,1", "HUB,EAST,some"))
    with pytest.raises(InputError, match=r"upload\.csv, row 3"):
        booked(old, THURSDAY)
    assert "outages.csv" in desk_files(old)
