"""`unhas forget`, `unhas backup` and `unhas restore`, and their buttons."""

import io
import stat
import zipfile

import pytest

from tests.folders import FRIDAY, MONDAY, THURSDAY, Workspace
from tests.web.desks import BOOKED, at_the_desk, backend_of, fill, text_of

TRIP = {"origin": "WEST", "destination": "HUB"}
THURSDAY_NAMES = ("Quillon", "Xanthe", "Wystan", "Ysolde", "Vashti")


@pytest.fixture
def officer(space, webhook):
    """Thursday is published, with an upload and records. Friday has a promise and a draft."""
    fill(space, THURSDAY, FRIDAY, requests=BOOKED, settings=webhook.setting)
    with at_the_desk(space) as officer:
        rows = "HUB,WEST,3,K1,WFP,Quillon Aa; Xanthe Bb; Wystan Cc\n"
        rows += "HUB,EAST,1,Vashti-7,MSF,Vashti Ee\n"
        officer.press(officer.upload(THURSDAY, BOOKED + rows), "Take these")
        page = officer.press(officer.booking("K1"), "Cancel these", name="Xanthe Bb")
        officer.press(page, "Swap the name", name="Wystan Cc", new_name="Ysolde Dd")
        space.plan(THURSDAY)
        officer.press(
            officer.follow(officer.get(f"{THURSDAY}/flying"), "HUB → WEST"),
            "Record the no-show",
            "K1",
            name="Quillon Aa",
        )
        space.plan(FRIDAY, "--draft")
        asked = officer.press(
            officer.get("seats"),
            "Ask",
            day=FRIDAY,
            booking_reference="K7",
            names="Ulric Ff",
            **TRIP,
        )
        officer.press(asked, "Promise the seats")
        yield officer


def names_in(space):
    """Those that any byte of the working folder has, or any paper."""
    papers = (
        text
        for kind in ("published", "drafts")
        for day in space.files(kind).values()
        for text in day.values()
    )
    everything = b"".join(
        [*papers, *(p.read_bytes() for p in space.path.rglob("*") if p.is_file())]
    )
    return {name for name in (*THURSDAY_NAMES, "Ulric") if name.encode() in everything}


def standing(space):
    return [view.standing for view in backend_of(space).overview.days(THURSDAY, FRIDAY)]


def test_the_days_before_one_lose_their_names_and_nothing_else(space, officer):
    before = space.tables()
    assert names_in(space) == {*THURSDAY_NAMES, "Ulric"}
    assert "Erased 5 names" in space.run("forget", "--before", FRIDAY).text
    assert names_in(space) == {"Ulric"}
    space.plan(THURSDAY, "--draft", "--keep")
    assert (space.tables(), standing(space)[1]) == (before, "Draft")
    assert "Nothing was found" in text_of(officer.get("search?q=xanthe"))
    assert "No-show on" in text_of(officer.booking("K1"))


@pytest.mark.parametrize(
    ("reference", "erased"),
    [("k1", THURSDAY_NAMES[:4]), ("Vashti-7", ["Vashti"]), ("K7", ["Ulric"])],
)
def test_one_booking_loses_its_names(space, officer, reference, erased):
    assert space.run("forget", "--booking", reference).code == 0
    assert names_in(space) == {*THURSDAY_NAMES, "Ulric"} - {*erased}
    assert standing(space) == ["Published", "Draft"]


def test_the_user_s_own_files_are_listed_and_bring_no_name_back(space):
    fill(space, THURSDAY, MONDAY).plan(THURSDAY)
    space.write("requests/archive/old.csv", "name\nJO LADO\n")
    with at_the_desk(space) as officer:
        officer.press(officer.booking("K1"), "Save the trip", priority="high")
        asked = officer.press(officer.get("keeping"), "Erase the names", before=FRIDAY)
        assert b"Lado" in (space.data / "desk/register.sqlite").read_bytes()
        said = text_of(officer.press(asked, "Yes"))
        assert f"requests/{THURSDAY}.csv requests/archive/old.csv Backups" in said
        space.write(f"requests/{THURSDAY}.csv", BOOKED + "HUB,WEST,3,K1,WFP,Ayen Deng; Jo Lado\n")
        officer.press(officer.get(f"{FRIDAY}/bookings"), "There are no bookings")
    assert b"Lado" not in (space.data / "desk/register.sqlite").read_bytes()


def test_a_backup_gives_back_names_promises_and_drafts(space, officer, tmp_path_factory):
    twin = Workspace(tmp_path_factory.mktemp("twin"), space.capsys)
    assert space.run("backup", "all.zip").code == 0
    assert stat.S_IMODE((space.path / "all.zip").stat().st_mode) == 0o600
    assert space.run("restore", "all.zip", twin.path).code == 0
    assert [twin.files(kind) for kind in ("published", "drafts")] == [
        space.files(),
        space.files("drafts"),
    ]
    assert (twin.tables(), standing(twin)) == (space.tables(), ["Published", "Draft"])
    assert twin.run("approve", FRIDAY, "--by", "Bol").code == 0
    assert b"Ulric" in twin.files()[str(FRIDAY)]["crew.pdf"]
    assert [r.promised for r in backend_of(twin).folder().requests(FRIDAY)] == [1]
    assert not stat.S_IMODE((twin.path / f"published/{THURSDAY}/crew.pdf").stat().st_mode) & 0o077
    assert "is not empty" in space.run("restore", "all.zip", twin.path).text
    assert "no backup" in space.run("restore", space.data / "fleet.csv", "new").text
    assert not (space.path / "new").exists()


def test_the_desk_s_backup_is_without_the_webhook_s_secret(space, officer):
    backup = officer.press(officer.get("keeping"), "Download a backup").content
    with zipfile.ZipFile(io.BytesIO(backup)) as archive:
        assert b"127.0.0.1" not in archive.read("data/settings.toml")
    page = officer.press(officer.get("keeping"), "Restore it", files={"file": ("b.zip", backup)})
    [restored] = space.path.glob("restored-*")
    assert restored.name in text_of(page)
    assert standing(Workspace(restored)) == ["Published", "Draft"]
