"""Whatever could change a plan is used, or else named by `plan` as well as by `validate`."""

from datetime import timedelta

import pytest
from unhas_pipeline.assets import metadata

from tests.folders import AIRPORTS, FLEET, FRIDAY, HEADER, ONE_FOR_EAST, SATURDAY, THURSDAY
from unhas_pipeline import bundled
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.validation import validate
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot

OUTAGE = f"aircraft,first_day,last_day\nA,{THURSDAY},{THURSDAY}\n"
SOUTH_SUDAN = """code,latitude,longitude,runway_m,refuel
HUB,4.9,31.6,3000,yes
WEST,7.7,28.0,3000,yes
EAST,6.2,31.6,1000,no
NORTH,9.6,31.6,1000,no
"""


def told(space, day=THURSDAY):
    folder = DataFolder(space.data)
    both = notices.of_requests(folder, day), notices.of_network(folder, day)
    return notices.Notices(*(first + second for first, second in zip(*both, strict=True)))


def fleet(**changed):
    header, row = (line.split(",") for line in FLEET.splitlines()[:2])
    values = dict(zip(header, row, strict=True)) | changed
    return f"{','.join(values)}\n{','.join(map(str, values.values()))}\n"


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("outages (1).csv", OUTAGE, "did you mean to name it outages?"),
        ("Copy of fleet.xlsx", "x", "fleet.csv is read instead"),
        ("outages.csv.crdownload", OUTAGE, "save it as outages.csv"),
        ("closures.pdf", "x", "save it as closures.csv"),
        ("settings.txt", "seed = 2", "save it as settings.toml"),
        ("overrides.toml", "", "belong in overrides/YYYY-MM-DD.toml"),
        ("grounded.csv", OUTAGE, "no input has that name"),
        (f"{FRIDAY}.csv", ONE_FOR_EAST, "belongs in requests/"),
        ("request_template.csv", ONE_FOR_EAST, "has been filled in"),
        ("new/fleet.csv", FLEET, "new: is not read"),
        ("requests/late.csv", ONE_FOR_EAST, "its name is not like"),
        (f"requests/{FRIDAY}.pdf", "x", "its name is not like"),
        (f"requests/WFP/{THURSDAY}.csv", ONE_FOR_EAST, "it is a folder"),
        (f"overrides/{THURSDAY}.txt", "", "its name is not like"),
        ("outages.csv", OUTAGE + "# B, too\n", "row 3: was taken for a remark"),
        ("actual_hours.csv", f"day,aircraft,hours\n{THURSDAY} 10:00,A,3", "all of 2015-04-16"),
        ("outages.csv", OUTAGE.replace("2015", "2016"), "row 2: 2016-04-16 is long after"),
        ("outages.csv", OUTAGE.replace("2015", "2005"), "is long before"),
        ("closures.csv", f"airport,from,to\nEAST,{FRIDAY},2051-04-18\n", "is long after"),
        ("actual_hours.csv", "day,aircraft,hours\n2105-04-01,A,3\n", "is the year right?"),
        ("airports.csv", AIRPORTS.replace("2000,yes", "2000,no"), "a hub counts as having fuel"),
        ("airports.csv", AIRPORTS + "X,X,0,1,5501,no\n", "row 5: X has a runway of 5,501 m"),
        ("airports.csv", AIRPORTS + "X,X,0,1,1.2,no\n", "kilometres"),
        ("airports.csv", SOUTH_SUDAN + "X,29.7,6.8,900,no\n", "latitude and longitude swapped?"),
        ("airports.csv", SOUTH_SUDAN + "X,-6.8,29.7,900,no\n", "the latitude the wrong sign?"),
        ("airports.csv", SOUTH_SUDAN + "X,0,0,900,no\n", "are its coordinates right?"),
        ("fleet.csv", fleet(runway_m=2001), "needs a runway of 2,001 m, and its hub HUB has 2,000"),
        ("fleet.csv", fleet(speed_kt=701), "has speed_kt 701"),
        ("fleet.csv", fleet(range_nm=4), "has range_nm 4"),
        ("fleet.csv", fleet(cost_per_nm=4600), "has cost_per_nm 4,600"),
        ("fleet.csv", fleet(cost_per_nm='"4,600"'), "was read as 4.6"),
    ],
    ids=lambda value: value[:30],
)
def test_a_warning(space, name, content, words):
    space.fill(THURSDAY).write(name, content)
    [warning] = told(space).warnings
    assert words in warning
    found = validate(space.data)
    assert not found.faults
    warnings = [str(n) for n in found.notes if not n.harmless and "never fly" not in n.cause]
    assert [words in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("airports.csv", SOUTH_SUDAN + "NAIROBI,-1.3,36.9,5500,yes\nPAD,6,30,0,no\n"),
        ("fleet.csv", fleet(runway_m=2000, speed_kt=700, range_nm=30, cost_per_nm=500)),
        ("fleet.csv", fleet(cost_per_nm="90000 SSP")),
        ("outages.csv", OUTAGE.replace("2015", "2013") + f"B,{FRIDAY},2099-12-31\n"),
        ("~$fleet.xlsx", ""),
        ("Thumbs.db", ""),
        ("README.md", ""),
    ],
    ids=lambda value: value[:30],
)
def test_no_remark(space, name, content):
    space.fill(THURSDAY).write(name, content)
    assert told(space) == ((), ())


@pytest.mark.parametrize("name", ["map.png", "archive/fleet.csv", "requests/old/2014-01-01.csv"])
def test_what_cannot_matter_is_only_noted(space, name):
    space.fill(THURSDAY).write(name, "x")
    warnings, [note] = told(space)
    assert (warnings, "is not read" in note) == ((), True)


def test_a_dead_link_is_named(space):
    (space.fill(THURSDAY).data / "outages.csv").symlink_to("unplugged/outages.csv")
    assert told(space).warnings == ("outages.csv: is not read; it is a link that leads nowhere.",)


def test_the_readme_can_explain_a_file_but_not_a_copy_of_an_input(space):
    space.fill(THURSDAY).write("README.md", "`phones.csv` and `outages (1).csv`")
    space.write("phones.csv", "x")
    space.write("outages (1).csv", OUTAGE)
    assert [warning.split(":")[0] for warning in told(space).warnings] == ["outages (1).csv"]


def test_the_sample_and_new_folders_give_no_remarks(space):
    space.run("init", "sample", "--sample")
    space.run("init", ".")
    for path in (bundled("data"), space.path / "sample" / "data", space.fill(THURSDAY).data):
        assert validate(path)[:2] == ([], [])


def test_a_day_hears_only_of_its_own_files(space):
    space.fill(THURSDAY).write(f"requests/{FRIDAY}.csv", ONE_FOR_EAST + "# one more to come\n")
    space.write(f"requests/{FRIDAY}.pdf", "x")
    space.write(f"overrides/{SATURDAY}.toml", 'select = "all"')
    folder = DataFolder(space.data)
    folder.requests(FRIDAY)
    assert notices.of_requests(folder, THURSDAY) == notices.of_network(folder, THURSDAY) == ((), ())
    assert len(told(space, FRIDAY).warnings) == 2
    assert "is a rest day" in told(space, SATURDAY).warnings[0]


def test_a_day_hears_only_of_its_own_bookings(space):
    rows = f"{THURSDAY},HUB,WEST,2\n{FRIDAY} 14:00,HUB,EAST,2\n"
    space.fill().write("bookings.csv", f"date,{HEADER}{rows}")
    assert [len(told(space, day).warnings) for day in (THURSDAY, FRIDAY)] == [0, 1]


def test_many_remarks_are_kept_short(space):
    space.fill(THURSDAY, requests=ONE_FOR_EAST + "".join(f"# call {n}\n" for n in range(30)))
    for n in range(30):
        space.write(f"requests/list {n}.csv", ONE_FOR_EAST)
    rows, unread = told(space).warnings
    assert rows.endswith("row 4: was taken for a remark; likewise rows 5-33.")
    assert "requests/list 0.csv" in unread and "and 22 more" in unread
    assert len(validate(space.data).notes) == 31


def test_plan_warns_in_the_terminal_on_the_page_and_in_the_ui(space):
    space.fill(THURSDAY, FRIDAY).write("outages <b>.csv", OUTAGE)
    space.write(f"requests/{THURSDAY}.csv", ONE_FOR_EAST + "# one more to come\n")
    text = space.plan()
    assert text.count("Warning: outages <b>.csv: is not read") == 1
    assert "Warning: as above (" in text
    assert f"Warning: requests/{THURSDAY}.csv, row 4" in text
    for day in (THURSDAY, FRIDAY):
        page = space.path / "published" / str(day) / "index.html"
        assert "<b>Warning.</b> outages &lt;b&gt;.csv: is not read" in page.read_text()
    with snapshot(space.warehouse) as db:
        shown = metadata.of_plan(reading.published_day(db, FRIDAY))
    assert (shown["warnings"], "is not read" in shown["remarks"].value) == (1, True)
    space.write(f"requests/{THURSDAY - timedelta(1)}.csv", ONE_FOR_EAST)
    text = space.plan()
    assert "Nothing to plan" in text and "outages <b>.csv: is not read" in text
    assert f"Warning: settings.toml: the requests of {THURSDAY - timedelta(1)} are not" in text
    assert space.run("what-if", FRIDAY, "--without", "A").text.count("is not read") == 1
