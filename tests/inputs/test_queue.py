"""Who was booked first, and who stays together."""

import pytest

from tests.folders import FRIDAY, JUBA, THURSDAY
from tests.inputs.books import Sheet, xlsx
from tests.inputs.found import found
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.folder import DataFolder


def queue(requests):
    return "".join(r.booking_reference for r in sorted(requests, key=lambda r: r.sequence))


def test_rows_queue_in_order_and_a_request_with_its_first(space):
    read = found(space, "from,to,pax,ref\nHUB,WEST,1,C\nHUB,WEST,1,A\nHUB,WEST,2,C\nHUB,EAST,1,B\n")
    assert queue(read.requests) == "CAB"


@pytest.mark.parametrize(
    ("times", "order"),
    [
        (["2015-04-10 09:01", "2015-04-10 09:00", "2015-04-09"], "CBA"),
        (["", "2015-04-10", "2015-04-10"], "BCA"),
        (["2015-04-10 07:00Z", "2015-04-10 09:59", "2015-04-10T10:01:00"], "BAC"),
        (["01/04/2015 08:00", "02/03/2015 08:00", "13/03/2015 08:00"], "BCA"),
    ],
)
def test_the_time_of_booking_outranks_the_row(space, times, order):
    rows = "".join(f"HUB,WEST,1,{ref},{at}\n" for ref, at in zip("ABC", times, strict=True))
    read = found(space, "from,to,pax,ref,Booking date\n" + rows, settings=JUBA)
    assert (queue(read.requests), read.notes) == (order, [])


@pytest.mark.parametrize("unclear", ["last week", "04/03/2015"])
def test_an_unclear_time_of_booking_queues_last(space, unclear):
    read = found(
        space, f"from,to,ref,pax,booked_at\nHUB,WEST,A,1,{unclear}\nHUB,WEST,B,1,2015-04-09"
    )
    [warning] = read.warnings
    assert queue(read.requests) == "BA"
    assert warning.startswith(f"2: booked_at '{unclear}' is no clear date")


def test_a_return_keeps_its_turn_its_mark_and_its_names(space):
    out = f"from,to,pax,ref,return,together,name\n\n\nHUB,WEST,2,Z,{FRIDAY},yes,Ayen; Deng\n"
    space.fill().write(f"requests/{THURSDAY}.csv", out)
    space.write(f"requests/{FRIDAY}.csv", "from,to,pax,ref\nWEST,HUB,1,A\n")
    folder = DataFolder(space.data)
    requests = folder.requests(FRIDAY)
    assert (queue(requests), [r.together for r in requests]) == ("ZA", [False, True])
    assert folder.passenger_names(FRIDAY) == {f"{FRIDAY}/WEST-HUB/Z": ("Ayen", "Deng")}


def test_neither_order_nor_names_change_a_day_s_digest(space):
    def digest(text):
        assert found(space, text).requests
        return read_inputs(DataFolder(space.data), THURSDAY, Handover()).digest

    plain = digest("from,to,pax,ref\nHUB,WEST,1,A\nHUB,WEST,2,B\n")
    header = "from,to,pax,ref,name,booked_at,together\n"
    assert digest(f"{header}HUB,WEST,2,B,Ayen,2015-04-01,no\nHUB,WEST,1,A,Deng,,\n") == plain


def parties(read):
    assert read.faults == []
    return [(r.request_id.partition("WEST")[2], r.passengers, r.together) for r in read.requests]


def test_one_mark_holds_for_a_whole_booking(space):
    rows = "HUB,WEST,A,\nHUB,WEST,A,x\nHUB,WEST,B,no\nHUB,WEST,B,\n"
    read = found(space, "from,to,ref,Keep together\n" + rows)
    assert parties(read) == [("/A", 2, True), ("/B", 2, False)]


def test_parties_without_a_reference_are_not_merged_and_take_no_others_id(space):
    rows = "HUB,WEST,3,yes,\nHUB,WEST,2,yes,\nHUB,WEST,4,,high\n"
    read = found(space, "from,to,pax,together,priority\n" + rows)
    assert parties(read) == [("", 4, False), ("#2", 3, True), ("#3", 2, True)]
    assert read.warnings == []


def test_a_merged_count_is_one_party(space):
    rows = [["from", "to", "pax", "together", "name"], ["HUB", "WEST", 2, "yes", "Ayen"]]
    read = found(
        space, xlsx(Sheet([*rows, ["HUB", "WEST", None, "yes", "Deng"]], merged=[(1, 2, 2, 2)]))
    )
    assert (parties(read), read.warnings) == ([("", 2, True)], [])
    assert list(DataFolder(space.data).passenger_names(THURSDAY).values()) == [("Ayen", "Deng")]


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("HUB,WEST,1,,yes,", "2: is together with nobody"),
        ("HUB,WEST,1,A,yes,\nHUB,WEST,1,A,,high", "3: differs from row 2 of its booking"),
        (
            "HUB,WEST,999,A,yes,",
            f"2: {THURSDAY}/HUB-WEST/A can never fly: it has 999 passengers together",
        ),
    ],
)
def test_a_mark_that_cannot_hold(space, rows, warning):
    [given] = found(space, f"from,to,pax,ref,together,priority\n{rows}\n").warnings
    assert given.startswith(warning)


def test_an_unclear_mark_is_a_fault(space):
    read = found(space, "from,to,pax,together\nHUB,WEST,2,maybe\n")
    assert read.faults == ["2: together 'maybe' is not one of yes, no"]
