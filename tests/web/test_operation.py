"""The first start, and the airports, aircraft, schedule and settings at the desk."""

from datetime import date, time

import pytest

from tests.folders import AIRPORTS, FLEET, THURSDAY
from tests.web.desks import at_the_desk, changes, fill, text_of
from unhas_pipeline import bundled
from unhas_pipeline.desk.operation import table_file
from unhas_pipeline.desk.words import SETTING_LABELS
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.settings_file import EVERYDAY

JUBA = {"code": "jub", "latitude": "4,872", "longitude": "31.6", "runway_m": "9800 ft"}
BOR = {"code": "BOR", "latitude": "6.2", "longitude": "31.6", "runway_m": "1200"}
CARAVAN = {"aircraft": "5Y-A", "speed_kt": 180, "cost_per_nm": "1800 USD/h", "seats": 10}
CARAVAN |= {"range_nm": 1000, "runway_m": 900, "hub": "JUB"}


def row(officer, stem, name):
    rows = DataFolder(officer.data).edited(stem).rows
    return officer.get(f"operation/{stem}?row={rows[name].number}")


@pytest.fixture
def officer(space):
    with at_the_desk(fill(space)) as officer:
        officer.data = space.data
        yield officer


def fleet_of(space):
    return [lease.aircraft.name for lease in DataFolder(space.data).leases]


def upload(officer, stem, content):
    page = officer.get(f"operation/{stem}")
    return officer.press(page, "Show what the file", files={"file": ("list.csv", content)})


def test_an_empty_folder_becomes_an_operation_with_a_published_day(space, clock):
    space.data.mkdir(exist_ok=True)
    with at_the_desk(space) as officer:
        page = officer.press(officer.get(""), "Set up my operation")
        page = officer.follow(page, "Add the airports")
        page = officer.press(page, "Save the airport", refuel="yes", **JUBA)
        officer.press(page, "Save the airport", **BOR)
        officer.press(officer.follow(officer.get(""), "Add the aircraft"), "Save the", **CARAVAN)
        officer.press(officer.get("operation/settings"), "Save the settings", currency="usd")
        assert "will be here once" in text_of(officer.get("month"))
        trip = {"origin": "JUB", "destination": "BOR", "passengers": 3}
        page = officer.press(officer.get("2026-03-12/bookings"), "Save the booking", **trip)
        officer.press(page, "Plan the day")
        published = text_of(officer.post("2026-03-12", "approve"))
    folder = DataFolder(space.data)
    assert (folder.timezone, round(folder.airports[1].runway_m)) == ("Africa/Juba", 2987)
    assert folder.leases[0].aircraft.cost_per_nm == 10
    [(flown, cost)] = space.sql("SELECT flown, cost FROM days")
    assert (flown, f"USD {cost:,.0f} cost" in published) == (3, True)
    assert space.run("validate").code == 0


def test_the_example_is_marked_everywhere_and_leaves_nothing_behind(space, clock):
    space.data.mkdir(exist_ok=True)
    with at_the_desk(space) as officer:
        week = officer.press(officer.get(""), "Try the example")
        officer.press(week, "Plan the day")
        pages = [officer.post("2026-03-16", "approve"), officer.get("fleet")]
        pages += (officer.session.get(f"{officer.root}/published/{x}") for x in ("", "2026-03-16/"))
        assert all(
            p.ok and "This is an example" in text_of(p) and "/desk/" in p.text for p in pages
        )
    with at_the_desk(space) as officer:
        assert "Welcome" in text_of(officer.press(officer.get(""), "Leave the example"))
    assert [path for path in space.path.rglob("*") if path.is_file()] == []


def test_the_example_rows_of_a_new_folder_are_no_operation(space):
    space.run("init", ".")
    with at_the_desk(space) as officer:
        assert "Welcome" in text_of(officer.get(""))
        officer.press(officer.get("operation/airports"), "Save the airport", **JUBA)
        officer.press(officer.get("operation/fleet"), "Save the", **CARAVAN)
    folder = DataFolder(space.data)
    assert ([a.code for a in folder.airports], fleet_of(space)) == (["JUB"], ["5Y-A"])


def test_an_operation_has_no_example(officer):
    refused = officer.session.post(f"{officer.url}/start", {"action": "example"})
    assert (refused.status_code, "example" in text_of(officer.get(""))) == (400, False)


def test_a_changed_cell_holds_until_the_same_cell_changes_in_the_file(space, officer):
    def aircraft():
        plane = DataFolder(space.data).leases[0].aircraft
        return plane.seats, plane.speed_kt

    space.plan()
    officer.press(row(officer, "fleet", "A"), "Save the aircraft", seats=1)
    assert changes(space)[-1] == ("Ayen", "Changed the aircraft A: Seats: 1")
    assert "The data of A have changed" in text_of(officer.get(THURSDAY))
    assert (space.data / "fleet.csv").read_text() == FLEET
    space.write("fleet.csv", FLEET.replace("A,Test,101", "A,Test,120"))
    assert aircraft() == (1, 120)
    space.write("fleet.csv", FLEET.replace("A,Test,101,10,10", "A,Test,120,10,9"))
    assert aircraft() == (9, 120)


def test_a_change_is_undone_and_a_second_officer_is_told_of_the_first(space, officer):
    stale = row(officer, "fleet", "B")
    page = officer.press(row(officer, "fleet", "B"), "Remove the aircraft")
    assert fleet_of(space) == ["A"]
    assert officer.press(stale, "Save the aircraft", seats=3).status_code == 409
    officer.press(page, "Undo")
    assert fleet_of(space) == ["A", "B"]


@pytest.mark.parametrize(
    ("stem", "name", "button", "typed", "said"),
    [
        ("airports", "HUB", "Remove", {}, "The aircraft A: “Hub”"),
        ("airports", "WEST", "Remove", {}, "WEST"),
        ("airports", "WEST", "Save", {"code": "east"}, "is listed twice"),
        ("airports", "WEST", "Save", {"latitude": "95"}, "“Latitude”"),
        ("fleet", "A", "Save", {"useful_load_kg": "900"}, "needs “Fuel used, kg an hour”"),
    ],
)
def test_a_change_that_would_break_something_is_refused(
    space, officer, stem, name, button, typed, said
):
    refused = officer.press(row(officer, stem, name), button, **typed)
    assert (refused.status_code, said in text_of(refused), changes(space)) == (400, True, [])


def test_the_first_aircraft_stays_the_first_when_its_removal_is_undone(space):
    space.data.mkdir(exist_ok=True)
    with at_the_desk(space) as officer:
        officer.data = space.data
        for airport in (JUBA, BOR | {"latitude": "-1.3", "longitude": "36.8"}):
            officer.press(officer.get("operation/airports"), "Save the", **airport)
        for plane in (CARAVAN, CARAVAN | {"aircraft": "5Y-0", "hub": "BOR"}):
            officer.press(officer.get("operation/fleet"), "Save the", **plane)
        officer.press(officer.press(row(officer, "fleet", "5Y-A"), "Remove"), "Undo")
        assert "It is Africa/Juba now" in text_of(officer.get("operation/settings"))


def test_a_fault_leads_to_the_form_that_mends_it(space, officer):
    space.write("fleet.csv", FLEET.replace("B,Test,101", "B,Test,fast"))
    page = officer.get(THURSDAY)
    assert "The aircraft B: “Speed, knots” 'fast'" in text_of(page)
    officer.press(officer.follow(page, "Correct it"), "Save the aircraft", speed_kt=150)
    assert "Not planned yet" in text_of(officer.get(THURSDAY))


@pytest.mark.parametrize("own", [AIRPORTS, "nonsense\n", AIRPORTS.replace("2000", "long")])
def test_an_upload_replaces_the_list_whatever_its_file_is_like(space, officer, own):
    space.write("airports.csv", own)
    new = AIRPORTS.replace("runway_m", "runway (ft)").replace(",", ";") + "NEW;New;1;1;3000;no\n"
    page = upload(officer, "airports", new)
    assert ("NEW will be added" in text_of(page), changes(space)) == (True, [])
    officer.press(page, "Replace the airports")
    runways = {a.code: round(a.runway_m) for a in DataFolder(space.data).airports}
    assert runways == {"EAST": 610, "HUB": 610, "NEW": 914, "WEST": 610}


@pytest.mark.parametrize("example", [bundled("data"), bundled("examples") / "scheduled"])
def test_a_download_reads_as_the_same_operation(space, example):
    given = DataFolder(example)
    for stem in ("airports", "fleet", "weekly_schedule"):
        space.write(f"{stem}.csv", table_file(given, stem).decode())
    read = DataFolder(space.data)
    assert (read.airports, read.leases) == (given.airports, given.leases)
    assert read.rotations == given.rotations


def test_a_schedule_needs_no_file(space, officer):
    flight = {"flight": "u 1", "weekdays": "thursday", "aircraft": "B"}
    page = officer.get("operation/weekly_schedule")
    officer.press(page, "Save the", route="hub 9:00 west east hub", **flight)
    space.plan()
    query = (
        "SELECT aircraft, strftime(departure, '%H:%M') FROM flights WHERE flight_number = 'U1-1'"
    )
    assert space.sql(query) == [("B", "09:00")]


def test_a_route_that_is_closed_at_the_desk_is_flown_by_way_of_another_airport(space, officer):
    direct = "SELECT count(*) FROM flights WHERE origin = 'HUB' AND destination = 'WEST'"
    space.plan()
    assert space.sql(direct) == [(1,)]
    page = officer.get("operation/closed_legs")
    officer.press(page, "Save the closed route", origin="HUB", destination="WEST")
    assert "Needs a new plan" in text_of(officer.get(THURSDAY))
    space.plan(THURSDAY)
    assert (space.sql(direct), space.sql("SELECT spilled FROM days")) == ([(0,)], [(0,)])
    assert not (space.data / "closed_legs.csv").exists()


def test_a_setting_holds_until_it_changes_in_the_file(space, officer):
    page = officer.get("operation/settings")
    weekend = ["friday", "saturday"]
    officer.press(page, "Save", plan_at="15:30", timezone="Africa/Nairobi", rest_weekdays=weekend)
    folder = DataFolder(space.data)
    assert (folder.settings.plan_at, folder.timezone) == (time(15, 30), "Africa/Nairobi")
    assert folder.is_rest_day(date(2026, 3, 13)) and not folder.is_rest_day(date(2026, 3, 15))
    space.configure('plan_at = "16:00"')
    assert DataFolder(space.data).settings.plan_at == time(16)
    refused = officer.press(officer.get("operation/settings"), "Save", timezone="Mars")
    assert "Time zone: 'Mars' is not a time zone" in text_of(refused)


def test_settings_that_guard_the_server_stay_in_the_file(space, officer):
    assert [*SETTING_LABELS] == [*EVERYDAY]
    space.configure('webhook_url = "http://127.0.0.1:1/secret"')
    own = officer.get("operation/settings/download").text
    assert "secret" not in own
    for text, status in ((f'{own}user_header = "X"', 400), (f'{own}currency = "EUR"', 200)):
        page, files = officer.get("operation/settings"), {"file": ("settings.toml", text)}
        assert officer.press(page, "Take the file", files=files).status_code == status
    assert changes(space) == [("Ayen", "Changed the settings. Currency: EUR")]


def test_a_new_currency_makes_no_plan_wrong(space, officer):
    space.plan()
    weekend = ["saturday", "sunday"]
    officer.press(officer.get("operation/settings"), "Save", currency="EUR", rest_weekdays=weekend)
    assert all(word in text_of(officer.get(THURSDAY)) for word in ("Published", "EUR "))
    assert "cost EUR " in space.plan(THURSDAY)
