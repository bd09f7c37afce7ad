"""Bad input is named by file, row and cause."""

import pytest

from tests.folders import AIRPORTS, FLEET, FRIDAY, HEADER, MONDAY, ONE_FOR_EAST, THURSDAY
from tests.inputs.test_forms import typed, xlsx
from unhas_pipeline.domain.rules import MAX_REQUEST_GROUPS
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.validation import validate

REQUESTS = f"requests/{THURSDAY}.csv"


@pytest.mark.parametrize(
    ("name", "content", "row", "cause"),
    [
        (
            REQUESTS,
            HEADER + "\nHUB,WSET,9\n",
            3,
            "'WSET' is an unknown airport; did you mean WEST (Old Westport)?",
        ),
        (REQUESTS, HEADER + "HUB,WEST,-2\n", 2, "passengers -2 is negative"),
        (REQUESTS, HEADER + "HUB,WEST,2.5\n", 2, "is not a whole number"),
        (REQUESTS, HEADER + "HUB,WEST,nan\n", 2, "is not a number"),
        (REQUESTS, HEADER + "HUB,WEST,\n", 2, "passengers is empty"),
        (REQUESTS, HEADER + "HUB,WEST,1.000\n", 2, "could be 1 or 1000"),
        (REQUESTS, HEADER + "HUB,WEST,2,5\n", 2, "more cells than the header"),
        (REQUESTS, HEADER + "HUB,Central,2\n", 2, "origin and destination are the same"),
        (REQUESTS, HEADER + '"HUB,WEST,2\nHUB,EAST,3\n', 2, "quotation mark"),
        (REQUESTS, ONE_FOR_EAST + "Total,,11\n", 4, "the total says 11, but the rows add up to 10"),
        (REQUESTS, "origin,passengers\nHUB,2\n", 1, "no column for destination"),
        (REQUESTS, "from,to,heads\nHUB,WEST,4\n", 1, "'heads' looks like a count"),
        (REQUESTS, "from,to,pax,priorty\nHUB,WEST,4,high\n", 1, "did you mean priority?"),
        (REQUESTS, "from,to,pax,count\nHUB,WEST,4,5\n", 1, "could each be passengers"),
        (
            REQUESTS,
            "from,to,pax,priority\nHUB,WEST,4,1\n",
            2,
            "is not one of normal, high, evacuation",
        ),
        (
            REQUESTS,
            "from,to,pax,pickup_from,pickup_until\nHUB,WEST,4,9:00,8:00\n",
            2,
            "pickup_until is before pickup_from",
        ),
        (REQUESTS, f"from,to,pax,date\nHUB,WEST,4,{FRIDAY}\n", 2, f"is dated {FRIDAY}"),
        (REQUESTS, "", None, "is empty"),
        (REQUESTS, b"PK\x03\x04 torn", None, "is not a readable XLSX workbook"),
        (REQUESTS, xlsx(typed(ONE_FOR_EAST), typed(ONE_FOR_EAST)), None, "each hold such a table"),
        ("airports.csv", AIRPORTS + "hub,Again,1,1,900,no\n", 5, "code 'HUB' is listed twice"),
        ("airports.csv", AIRPORTS + "X,Far,91,1,900,no\n", 5, "latitude 91 is above 90"),
        ("fleet.csv", FLEET + "C,Test,0,10,10,1000,1000,HUB,60\n", 4, "speed_kt 0 is below 1"),
        (
            "closures.csv",
            "airport,from,to\nEAST,04/05/2015,\n",
            2,
            "could be 2015-05-04 or 2015-04-05",
        ),
        (
            "outages.csv",
            f"aircraft,from,to\nA,{FRIDAY},{THURSDAY}\n",
            2,
            "last_day is before first_day",
        ),
        (
            "settings.toml",
            "seed = 1\nmax_leg = 4\n",
            2,
            "max_leg is not a setting; did you mean max_legs?",
        ),
        ("settings.toml", "max_transfers = 3\n", 1, "less than or equal to 2"),
        ("settings.toml", "\nselect = all\n", 2, "is not valid TOML"),
        (
            f"overrides/{THURSDAY}.toml",
            'must_fly = ["EAST-HUB"]\n',
            1,
            "is not a request of that day",
        ),
        (f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB WETS HUB"\n', 2, "did you mean WEST"),
        (f"overrides/{THURSDAY}.toml", 'selct = "all"\n', 1, "did you mean select?"),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, str) else "",
)
def test_a_fault(space, name, content, row, cause):
    path = space.fill(THURSDAY).write(name, content)
    [fault] = validate(space.data).faults
    assert (fault.file, fault.row) == (path, row)
    assert cause in fault.cause


def test_validate_lists_the_faults_of_all_files_at_once(space):
    space.fill(THURSDAY, MONDAY, requests=HEADER + "HUB,X,1\nHUB,WEST,-1\n", settings="sed = 1")
    space.write("airports.csv", AIRPORTS.replace("2000", "long", 1))
    result = space.run("validate")
    assert result.code == 1
    assert "7 faults" in result.text
    assert f"{FRIDAY}.csv: the request file is missing" in result.text


def test_what_is_passed_over_is_noted(space):
    space.fill(
        THURSDAY, requests="from,to,pax,seat\n# late\nHUB,WEST,1,2A\n".replace("seat", "meal")
    )
    space.write("requests/thursday.csv", ONE_FOR_EAST)
    space.write("closure.csv", "")
    result = space.run("validate")
    assert result.code == 0
    for note in (
        "not used: meal",
        "row 2: was taken for a remark",
        "thursday.csv: is not read",
        "name it closures",
    ):
        assert note in result.text


def test_two_files_for_one_day_are_refused(space):
    space.fill(THURSDAY).write(f"requests/{THURSDAY} (1).csv", ONE_FOR_EAST)
    assert "only one can count" in space.run("validate").text


def test_a_bad_booking_holds_up_only_its_own_day(space):
    space.fill().write(
        "bookings.csv", f"date,from,to,pax\n{THURSDAY},HUB,WEST,2\n{FRIDAY},HUB,X,2\n"
    )
    folder = DataFolder(space.data)
    assert folder.requests(THURSDAY)[0].passengers == 2
    with pytest.raises(InputError, match="row 3: destination 'X'"):
        folder.requests(FRIDAY)


@pytest.mark.parametrize(
    ("name", "content", "count"),
    [
        (
            "settings.toml",
            'sed = 1\nday_closes = "00:00"\nfirst_day = 2015-04-16\nlast_day = 2015-04-15',
            3,
        ),
        ("settings.toml", "seed = 1\nSeed = 2\nmax-legs = 3\nmax_legs = 4", 2),
        (f"overrides/{THURSDAY}.toml", 'selct = "all"\nmust_fly = ["X"]\nseats = 3', 3),
        (
            "fleet.csv",
            FLEET + "".join(f"C{n},T,99,9,9,99,9,{n or 'HUB'},\n" for n in range(249)),
            249,
        ),
    ],
    ids=["settings", "keys", "overrides", "fleet"],
)
def test_all_faults_of_a_file_come_at_once(space, name, content, count):
    path = space.fill(THURSDAY).write(name, content)
    assert [fault.file for fault in validate(space.data).faults] == [path] * count


@pytest.mark.parametrize("excess", [0, 1])
def test_validate_applies_the_limit_on_different_requests(space, excess):
    rows = "".join(f"HUB,WEST,1,{n}\n" for n in range(MAX_REQUEST_GROUPS + excess))
    result = space.fill(THURSDAY, requests=f"from,to,pax,penalty\n{rows}").run("validate")
    assert (result.code, "has 1,501 different requests" in result.text) == (excess, bool(excess))


def test_validate_applies_the_limits_of_the_exact_method(space):
    space.fill(THURSDAY, settings='method = "exact"')
    assert space.run("validate").code == 0
    space.write("fleet.csv", FLEET + "".join(f"C{n},T,99,9,9,99,9,HUB,\n" for n in range(20)))
    assert "and 8 requests; 2015-04-16 has 22, 3 and 2" in space.run("validate").text


def test_validate_finds_overrides_that_clash(space):
    space.fill(THURSDAY).write("outages.csv", "aircraft,from,to\nA,,\n")
    pin = '[[seats]]\nrequest = "HUB-EAST"\naircraft = "A"\npassengers = 2\n'
    space.write(f"overrides/{THURSDAY}.toml", pin)
    text = space.run("validate").text
    assert "which cannot fly that day" in text and "but it has 1 passengers" in text


def test_a_long_gap_is_one_fault(space):
    [fault] = validate(space.fill(THURSDAY, "2105-04-17").data).faults
    assert f"from {FRIDAY} to 2105-04-16 are missing" in fault.cause
    assert "check the date 2105-04-17" in fault.cause
