"""What the page and the files say."""

import re
import shutil
from dataclasses import replace

import pytest

from tests.folders import AIRPORTS, FRIDAY, HEADER, MONDAY, THURSDAY, Workspace
from tests.study.studies import at_hub, fill, lease, offer, page, studied, table
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.report import tables
from unhas_pipeline.study.report.naming import percent
from unhas_pipeline.study.report.page import verdict

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def two_strips(tmp_path_factory):
    """Only H can land at EAST. A is enough for WEST, and B is a dearer twin."""
    fleet = [lease("A"), lease("B", 20), lease("H", 30, runway=50, kind="Helicopter")]
    space = Workspace(tmp_path_factory.mktemp("study"))
    fill(space, "HUB,WEST,10", "HUB,EAST,5", fleet=fleet)
    space.write(f"requests/{MONDAY}.csv", HEADER + "HUB,WEST,10\n")
    space.write("airports.csv", re.sub(r"(Est,.*),2000", r"\1,50", AIRPORTS))
    return space, studied(space, last=MONDAY)


def test_each_aircraft_s_hours_stand_beside_its_guarantee(two_strips):
    rows = table(two_strips[0], "hours", "fleet", "aircraft", "guaranteed_hours", "hours", "bill")
    assert [row[1:] for row in rows if row[0] == "Fleet A"] == [
        ("A", "60", "44", "60600"),
        ("H", "60", "44", "181800"),  # three hours on two days of three
    ]


def test_a_strip_with_one_aircraft_is_named(two_strips):
    columns = "airport", "passengers_a_month", "served_by", "served_at_present_by"
    assert table(two_strips[0], "strips", *columns) == [("EAST", "73", "H", "H")]


def test_worth_is_the_delays_avoided_less_the_bill(two_strips):
    space, found = two_strips
    columns = "aircraft", "recommended", "adds_to_bill", "more_on_day", "worth", "verdict"
    rows = {row[0]: row[1:] for row in table(space, "worth", *columns)}
    worth = round(found.brief.options.delay_price * 10 * 22 / 3 - 181_800)
    assert rows["H"] == ("yes", "181800", "73", str(worth), "needed for the target")
    assert rows["B"] == ("no", "121200", "0", "-121200", "costs more")


def test_the_stress_has_each_aircraft_out_demand_up_and_down_and_the_days_held_out(two_strips):
    rows = table(two_strips[0], "stress", "fleet", "case", "on_day_pct", "meets_target", "bill")
    cases = {row[1]: row[2:] for row in rows if row[0] == "Fleet A"}
    assert set(cases) == {
        *("as booked", "days held out", "demand -20%", "demand +20%", "A out", "H out")
    }
    assert cases["H out"] == ("75", "no", "242400")
    assert cases["demand -20%"] == cases["days held out"] == ("100", "yes", "242400")
    assert cases["demand +20%"][1] == "no"
    assert "It misses the target while A or H is out" in page(two_strips[0])
    assert "With 20% more demand it flies only" in page(two_strips[0])


def test_the_page_needs_nothing_but_its_folder(two_strips):
    space, _ = two_strips
    links = re.findall(r'(?:href|src)="(?!data:)([^"]*)"', page(space))
    assert sorted(links) == sorted(
        path.name for path in space.path.glob("out/*.csv") if ".excel." not in path.name
    )
    assert page(space).count("<svg") >= 4 and "<script" not in page(space)


@pytest.mark.parametrize(("gap", "word"), [(100, "tie"), (100.01, "dearer")])
def test_a_gap_no_wider_than_that_between_seeds_is_a_tie(two_strips, gap, word):
    _, found = two_strips
    trial = found.runs[found.recommended][0]

    def runs(*bills):
        return [trial._replace(figures=trial.figures._replace(bill=bill)) for bill in bills]

    seeds = {found.recommended: runs(950, 1050), at_hub("BH"): runs(1000 + gap)}
    close = Findings(found.brief, {}, seeds | {found.present: runs(9000)}, {})
    assert [row[1] for row in tables.fleets(close).rows] == ["recommended", word, "dearer"]
    assert ("It is a tie with Fleet B." in verdict(close)) == (word == "tie")


def test_a_near_miss_is_never_rounded_up_to_the_target():
    assert [percent(share) for share in (0.98999, 0.99, 99 / 100, 1)] == [98.9, 99, 99, 100]


def test_a_strip_that_the_recommended_fleet_gives_up_is_a_warning(space):
    fill(space, "HUB,WEST,5", fleet=[lease("A", range_nm=250), lease("B", 20)])
    studied(space)
    assert "This fleet cannot serve EAST, which the present one can." in page(space)


def test_a_priority_passenger_within_the_one_per_cent_is_a_warning(space):
    fill(space, fleet=[lease("A", seats=200, range_nm=250), lease("B", 20)])
    rows = "origin,destination,passengers,priority\nHUB,WEST,199,\nHUB,EAST,1,high\n"
    space.write(f"requests/{THURSDAY}.csv", rows)
    assert studied(space, last=THURSDAY).recommended == at_hub("A")
    assert "It delays 1 priority passenger in these days" in page(space)
    assert "With a single day, none could be held out" in page(space)


def test_the_fleet_file_reads_back_as_the_leases_were_given_and_can_be_planned(space):
    fill(space, "WEST,EAST,15")
    space.write(
        "fleet.csv",
        "aircraft;type;speed_kmh;cost_per_hour;seats;range_km;runway_ft;hub;mgh_hours;"
        "extra_hour_rate;fuel_cost_per_hour;last_day;payload_kg\n"
        "Ä, the first;Test;187;1000;10;1852;3000;HUB;60;900;55;2016-01-31;1100\n"
        "B;Test;187;9000;10;1852;3000;WEST;60;;;;\n",
    )
    offer(space, lease("N", hub=""))
    found = studied(space)
    assert dict(found.recommended) == {"Ä, the first": "WEST", "N": "WEST"}
    shutil.copy(space.path / "out" / "fleet.csv", space.data)
    (space.data / "offers.csv").unlink()
    for now in DataFolder(space.data).leases:
        given = found.brief.lease[now.aircraft.name]
        assert now.aircraft == replace(given.aircraft, hub="WEST")
        assert now.period.last == given.period.last
    space.plan("--select", "all")
    assert space.sql("SELECT count(*) FROM spillage") == [(0,)]


def test_the_page_names_the_files_that_still_mention_a_released_aircraft(space):
    fill(space, "HUB,WEST,5").write("outages.csv", f"aircraft,first_day,last_day\nB,{FRIDAY},\n")
    studied(space)
    assert "take the released aircraft out of outages (B)" in page(space)


def test_names_stay_text_on_the_page_and_in_spreadsheets(space):
    name = "=1+<b>x</b>"
    studied(fill(space, "HUB,WEST,5", fleet=[lease(name, kind="<i>"), lease("B", 20)]))
    assert "<b>x" not in page(space) and "<i>" not in page(space).replace("<i>balance", "")
    assert table(space, "hours", "aircraft")[0] == (f"'{name}",)
    assert table(space, "fleet", "aircraft") == [(f"'{name}",)]
