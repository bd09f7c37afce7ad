"""The clock of a folder: the first hub's, or the one that is set."""

from datetime import date

import pytest

from tests.folders import HEADER
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.folder import DataFolder

DAY = date(2024, 4, 16)
AIRPORTS = """code,latitude,longitude,runway_m,refuel
GOM,-1.6708,29.2385,2000,yes
GYI,-1.6772,29.2589,2000,yes
JUB,4.872,31.601,2400,yes
NBO,-1.319,36.928,4000,yes
NDJ,12.1337,15.034,2800,yes
"""


def folder_of(space, *hubs, settings="", airports=AIRPORTS):
    space.fill(DAY, requests=HEADER, settings=settings).write("airports.csv", airports)
    rows = (f"Z{9 - n},200,10,10,1000,1000,{hub}\n" for n, hub in enumerate(hubs))
    header = "aircraft,speed_kt,cost_per_nm,seats,range_nm,runway_m,hub\n"
    space.write("fleet.csv", header + "".join(rows))
    return DataFolder(space.data)


@pytest.mark.parametrize(
    ("hubs", "zone"),
    [
        (("NBO", "JUB"), "Africa/Nairobi"),
        (("JUB", "NBO"), "Africa/Juba"),
        (("GOM",), "Africa/Lubumbashi"),  # 2 km from the next, across a border
        (("GYI",), "Africa/Kigali"),
        (("NDJ",), "Africa/Ndjamena"),
    ],
)
def test_the_zone_is_that_of_the_hub_in_the_fleet_s_first_row(space, hubs, zone):
    settings = folder_of(space, *hubs).settings
    assert (settings.timezone, settings.rules.timezone) == (zone, zone)


def test_times_in_utc_are_read_by_that_clock(space):
    folder_of(space, "NBO")
    space.write(f"requests/{DAY}.csv", "from,to,pax,pickup_earliest\nNBO,JUB,1,05:00Z\n")
    [request] = DataFolder(space.data).requests(DAY)
    assert request.pickup[0] == 8 * 60


@pytest.mark.parametrize(
    ("hubs", "airports", "zone"),
    [
        (("NBO", "NOWHERE"), AIRPORTS.replace("4.872", "north"), "Africa/Nairobi"),
        (("NOWHERE", "NBO"), AIRPORTS, None),
        (("NBO", "JUB"), AIRPORTS.replace("-1.319", "south"), None),
        (("NBO", "JUB"), AIRPORTS.replace("-1.319", "-91"), None),
        (("NBO",), "", None),
    ],
)
def test_a_fault_hides_the_zone_only_if_it_hides_the_first_hub(space, hubs, airports, zone):
    assert folder_of(space, *hubs, airports=airports).timezone == zone
    assert space.run("plan").code == 1


@pytest.mark.parametrize(
    ("hubs", "zone", "warning"),
    [
        (("NBO",), "", None),
        (("NBO",), "Africa/Mogadishu", None),
        (
            ("NBO",),
            "Africa/Juba",
            "Africa/Juba, but NBO is in Africa/Nairobi; is",
        ),
        (("NBO",), "Asia/Tehran", "is `timezone` right?"),  # half an hour apart
        (("NBO", "JUB"), "Africa/Juba", None),
        (("NBO", "JUB"), "UTC", "JUB is in Africa/Juba, NBO is in Africa/Nairobi; is"),
        (("NBO", "JUB"), "", "the hubs keep different clocks"),
        (("GOM", "JUB"), "", None),
    ],
)
def test_a_clock_that_no_hub_keeps_is_questioned(space, hubs, zone, warning):
    folder = folder_of(space, *hubs, settings=zone and f'timezone = "{zone}"')
    found = [text for text in notices.of_network(folder, DAY).warnings if "`timezone`" in text]
    assert [warning in text for text in found] == [True] * bool(warning)


def test_swapped_coordinates_are_suggested_where_they_would_explain_it(space):
    swapped = AIRPORTS.replace("latitude,longitude", "lon,lat")
    folder_of(space, "NBO", settings='timezone = "Africa/Nairobi"', airports=swapped)
    assert "latitude and longitude swapped?" in space.run("validate").text
