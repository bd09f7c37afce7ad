"""A booking is one thing, whether it came from a file, an upload, the form or a promise."""

import pytest

from tests.folders import FLEET, FRIDAY, MONDAY, THURSDAY
from tests.web.desks import BOOKED, at_the_desk, changes, fill, text_of
from unhas_pipeline.inputs.folder import DataFolder

EIGHT = BOOKED + "HUB,WEST,8,K1,WFP,\n"
NAMED = BOOKED + "HUB,WEST,3,K1,WFP,Ayen Deng; Zoé Marin; Jo Lado\nHUB,EAST,1,K2,MSF,Mary Akol\n"
TRIP = {"origin": "HUB", "destination": "WEST"}


@pytest.fixture
def officer(space):
    with at_the_desk(fill(space, requests=EIGHT)) as officer:
        yield officer


@pytest.fixture(params=["upload", "file"])
def export(request, space, officer):
    """Lets a new export of Thursday come, in one way or the other."""

    def arrives(content):
        if request.param == "upload":
            assert officer.press(officer.upload(THURSDAY, content), "Take these").ok
        else:
            space.write(f"requests/{THURSDAY}.csv", content)

    return arrives


def flying(space, day=THURSDAY):
    """By reference, from a folder that knows nothing of the desk's memory."""
    folder = DataFolder(space.data)
    trips = (
        (t.request.booking_reference, folder.journeys.standing(t).passengers)
        for t in folder.ledger.on(day)
    )
    return {reference: count for reference, count in trips if count}


def request_of(space, reference, day=THURSDAY):
    return next(r for r in DataFolder(space.data).requests(day) if r.booking_reference == reference)


def queue(space):
    return [
        r.booking_reference
        for r in sorted(DataFolder(space.data).requests(THURSDAY), key=lambda r: r.sequence)
    ]


def add(officer, day=THURSDAY, **fields):
    return officer.press(officer.get(f"{day}/bookings"), "Save the booking", **TRIP | fields)


def promise(officer, passengers, reference, day=THURSDAY):
    answer = officer.press(
        officer.get("seats"),
        "Ask",
        day=day,
        passengers=passengers,
        booking_reference=reference,
        **TRIP,
    )
    return officer.press(answer, "Promise the seats")


def cancel(officer, words, passengers):
    return officer.press(officer.booking(words), "Cancel these", passengers=passengers)


def state(officer, day=THURSDAY):
    return text_of(officer.get(day)).partition(" 2015 ")[2].partition(" Board ")[0]


@pytest.mark.parametrize(("listed", "flies"), [(8, 5), (5, 5)])
def test_a_cancellation_stands_and_counts_once(space, officer, export, listed, flies):
    cancel(officer, "K1", 3)
    export(EIGHT.replace("8", str(listed)) + "HUB,EAST,1,K2\n")
    space.plan()
    assert space.sql("SELECT flown, spilled FROM days") == [(flies + 1, 0)]


def test_the_export_is_compared_with_the_one_before(space, officer, export):
    cancel(officer, "K1", 3)
    export(EIGHT.replace("8", "5"))
    space.plan()
    export(EIGHT)
    assert flying(space) == {"K1": 8}


@pytest.mark.parametrize("rest", ["HUB,WEST,5,K1,WFP,\n", ""])
def test_a_published_day_holds_when_the_export_catches_up(space, officer, export, rest):
    export(EIGHT + "HUB,EAST,1,K2\n")
    if rest:
        cancel(officer, "K1", 3)
    else:
        officer.press(officer.booking("K1"), "Cancel the whole trip")
    space.plan()
    before = space.sql("SELECT flown, spilled, cancelled, inputs_changed FROM days")
    export(f"{BOOKED}{rest}HUB,EAST,1,K2\n")
    assert "Warning" not in space.plan()
    assert state(officer).startswith("Published")
    assert space.sql("SELECT flown, spilled, cancelled, inputs_changed FROM days") == before


@pytest.mark.parametrize(("answer", "flies"), [("export", 6), ("desk", 5)])
def test_the_preview_asks_when_both_have_changed_a_field(space, officer, answer, flies):
    cancel(officer, "K1", 3)
    preview = officer.upload(THURSDAY, EIGHT.replace("8", "6"))
    assert "the export says 6 passengers, and the desk 5. Which is right?" in text_of(preview)
    assert "Say for each booking" in text_of(officer.press(preview, "Take these"))
    page = officer.press(preview, "Take these", dispute0=answer)
    assert (flying(space), "The export counts" in text_of(page)) == ({"K1": flies}, False)


def test_with_nobody_to_ask_the_export_counts_with_a_warning_and_one_alert(space, webhook):
    with at_the_desk(fill(space, requests=EIGHT, settings=webhook.setting)) as officer:
        cancel(officer, "K1", 3)
    space.write(f"requests/{THURSDAY}.csv", EIGHT.replace("8", "6"))
    told = "the export says 6 passengers, and the desk 5. The export counts"
    assert told in space.plan() and told in space.plan(THURSDAY)
    assert [told in notice["text"] for notice in webhook.notices] == [True]
    assert space.sql("SELECT flown FROM days") == [(6,)]


@pytest.mark.parametrize("is_promised", [True, False])
def test_a_booking_that_the_export_newly_has_is_one_and_keeps_its_place(
    space, officer, export, is_promised
):
    if is_promised:
        promise(officer, 3, "K7")
    else:
        add(officer, passengers=3, booking_reference="K7")
    export(EIGHT + "HUB,EAST,1,K2\nHUB,WEST,3,k7,WHO\n")
    assert (flying(space), queue(space)) == ({"K1": 8, "K2": 1, "k7": 3}, ["K1", "k7", "K2"])
    assert request_of(space, "k7").promised == 3 * is_promised


def test_one_without_a_reference_is_known_by_its_names(space, officer, export):
    add(officer, passengers=2, names="Zoé Marin; Jo Lado")
    export(EIGHT + "HUB,WEST,2,K7,,JO LADO; Zoe Marin\n")
    assert flying(space) == {"K1": 8, "K7": 2}


def test_a_promise_covers_no_more_than_was_promised(space, officer, export):
    space.write("fleet.csv", "".join(FLEET.splitlines(keepends=True)[:2]))
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB WEST HUB"\n')
    promise(officer, 2, "K7")
    export(EIGHT + "HUB,WEST,2,K7\n")
    space.plan(THURSDAY, "--draft")
    export(BOOKED.replace("names", "priority") + "HUB,WEST,9,K1,WFP,high\nHUB,WEST,5,K7\n")
    assert "cannot be kept" not in space.plan(THURSDAY)
    waiting = "SELECT right(request_id, 2), sum(passengers) FROM spillage GROUP BY 1 ORDER BY 1"
    assert space.sql(waiting) == [("K1", 1), ("K7", 3)]


def test_a_booking_that_the_export_drops_is_gone_with_its_changes(space, officer, export):
    promise(officer, 2, "K7")
    export(EIGHT + "HUB,WEST,2,K7\n")
    officer.press(officer.booking("K1"), "Save the trip", priority="high")
    export(BOOKED + "HUB,EAST,1,K2\n")
    assert "no longer has booking K7 from HUB to WEST, which had a promise" in space.plan()
    assert flying(space) == {"K2": 1}
    export(EIGHT)
    assert request_of(space, "K1").priority == "normal"


def test_a_cancelled_booking_that_is_added_again_flies(space, officer):
    officer.press(officer.booking("K1"), "Cancel the whole trip")
    assert "4 passengers in 1 booking" in text_of(
        add(officer, passengers=4, booking_reference="K1")
    )
    assert "on that day already" in text_of(add(officer, passengers=4, booking_reference="K1"))
    space.plan()
    assert space.sql("SELECT flown, cancelled FROM days") == [(4, 0)]


def test_changes_of_different_fields_both_hold(space, officer):
    officer.press(officer.booking("K1"), "Save the trip", priority="high")
    preview = officer.upload(THURSDAY, EIGHT.replace("8", "9"))
    assert "now has 9 passengers, and not 8" in text_of(preview)
    officer.press(preview, "Take these")
    assert (flying(space), request_of(space, "K1").priority) == ({"K1": 9}, "high")
    preview = officer.upload(
        THURSDAY, "origin,destination,passengers,ref,status\nHUB,WEST,9,K1,cancelled\n"
    )
    assert "is cancelled or moved" in text_of(preview)
    assert "takes 9 of 9 passengers off" in text_of(preview)


def test_a_change_follows_its_booking_to_the_day_that_the_export_gives_it(space, officer):
    def many(day):
        others = f"{THURSDAY},HUB,EAST,1,K2\n{MONDAY},HUB,EAST,1,K3\n"
        return f"date,{BOOKED}{day},HUB,WEST,8,K1,WFP,\n{others}"

    officer.press(officer.upload(THURSDAY, many(FRIDAY), many=True), "Take these")
    cancel(officer, "K1", 3)
    officer.press(officer.upload(THURSDAY, many(MONDAY), many=True), "Take these")
    assert [flying(space, day) for day in (FRIDAY, MONDAY)] == [{}, {"K1": 5, "K3": 1}]


def test_a_smaller_booking_keeps_its_promise(space, officer):
    promise(officer, 10, "K7")
    officer.press(officer.booking("K7"), "Save the trip", passengers=9)
    assert request_of(space, "K7").promised == 9


@pytest.mark.parametrize("times", [("", "", ""), ("2015-04-01", "2015-04-02", "2099-01-01")])
def test_an_edit_keeps_its_place_in_the_queue_and_a_new_booking_goes_last(space, officer, times):
    rows = (f"HUB,WEST,1,K{n},{at}\n" for n, at in enumerate(times, 1))
    space.write(
        f"requests/{THURSDAY}.csv", "origin,destination,passengers,ref,booked_at\n" + "".join(rows)
    )
    for reference in ("Z", "A"):
        add(officer, passengers=1, booking_reference=reference)
    for reference in ("K3", "K1"):
        officer.press(officer.booking(reference), "Save the trip", names="Jo Lado")
    assert queue(space) == ["K1", "K2", "K3", "Z", "A"]


def test_an_upload_stands_in_until_the_rows_change_whatever_their_form(space, officer):
    officer.press(officer.upload(THURSDAY, BOOKED + "HUB,EAST,1,K2\n"), "Take these")
    space.write(
        f"requests/{THURSDAY}.csv", "\ufeffRef;Pax;From;To;Agency\r\nK1;8;hub;Old Westport;WFP\r\n"
    )
    assert flying(space) == {"K2": 1}
    space.write(f"requests/{THURSDAY}.csv", EIGHT.replace("8", "7"))
    assert flying(space) == {"K1": 7}
    assert "counts in place of the upload" in space.plan()
    space.write(f"requests/{THURSDAY}.csv", EIGHT)
    assert flying(space) == {"K1": 8}


def test_a_file_that_comes_after_no_bookings_is_read(space, officer):
    officer.press(officer.get(f"{FRIDAY}/bookings"), "There are no bookings")
    assert state(officer, FRIDAY).startswith("Not planned yet")
    space.write(
        f"requests/{FRIDAY}.csv", "origin,destination,passengers,priority\nEAST,HUB,1,evacuation\n"
    )
    assert "1 of 1 passengers fly" in space.plan()


def test_a_booking_at_the_desk_does_not_stand_for_the_day_s_file(space, officer):
    add(officer, FRIDAY, passengers=1)
    missed = space.run("plan")
    assert (missed.code, "the request file is missing" in missed.text) == (1, True)
    assert "has not come" in space.plan(FRIDAY, "--draft")
    officer.press(officer.get(f"{FRIDAY}/bookings"), "There are no other bookings")
    space.plan()
    assert space.sql("SELECT flown FROM days ORDER BY day") == [(8,), (1,)]


def test_a_form_from_before_an_upload_is_told_of_it_and_another_booking_s_is_not(space, officer):
    space.write(f"requests/{THURSDAY}.csv", NAMED)
    first, second = officer.booking("K1"), officer.booking("K2")
    many = f"date,{BOOKED}{THURSDAY},HUB,WEST,5,K1,WFP,\n{THURSDAY},HUB,EAST,1,K2,MSF,Mary Akol\n"
    officer.press(officer.upload(FRIDAY, many, many=True), "Take these")
    refused = officer.press(first, "Save the trip", priority="high")
    assert (refused.status_code, "by Ayen: Uploaded" in text_of(refused)) == (409, True)
    assert officer.press(second, "Save the trip", priority="high").ok
    assert flying(space) == {"K1": 5, "K2": 1}


def test_a_form_that_is_sent_twice_is_stored_once_and_both_answers_say_so(space, officer):
    def twice(page, button, **typed):
        before = len(changes(space))
        said = [text_of(officer.press(page, button, **typed)) for _ in range(2)]
        assert ["Stored: " in each for each in said] == [True, True], said
        assert len(changes(space)) == before + 1

    twice(officer.get(f"{THURSDAY}/bookings"), "Save the booking", passengers=1, **TRIP)
    twice(officer.booking("K1"), "Cancel these", passengers=2)
    twice(officer.get(THURSDAY), "Plan the day")
    twice(officer.press(officer.get("seats"), "Ask", day=THURSDAY, **TRIP), "Promise the seats")
    twice(
        officer.post(THURSDAY, "edit", action="hold", flight="UN101", time="08:00"),
        "Keep this plan",
    )
    twice(officer.get(f"{THURSDAY}/approve"), "Approve and publish")
    twice(officer.booking("K1"), "Undo")
    assert (sum(flying(space).values()), space.sql("SELECT max(version) FROM plans")) == (
        10,
        [(1,)],
    )


def test_a_promise_is_checked_against_a_grounding_from_another_day_s_page(space, officer):
    fill(space, THURSDAY, FRIDAY, requests=EIGHT).write(
        "fleet.csv", "".join(FLEET.splitlines(keepends=True)[:2])
    )
    space.plan(THURSDAY)
    answers = [officer.press(officer.get("seats"), "Ask", day=FRIDAY, **TRIP) for _ in range(2)]
    add(officer, FRIDAY, origin="WEST", destination="HUB", passengers=1)
    assert "Stored: Promised" in text_of(officer.press(answers[0], "Promise the seats"))
    officer.post(THURSDAY, "disrupt", action="ground", subject="A", time="17:00")
    refused = officer.press(answers[1], "Promise the seats")
    assert (refused.status_code, "A is grounded" in text_of(refused)) == (409, True)


@pytest.mark.parametrize("words", ["zoe", "MARIN zo", "k1", "wf", "lado ayen"])
def test_the_search_box_finds_part_of_a_name_a_reference_or_an_organisation(space, officer, words):
    space.write(f"requests/{MONDAY}.csv", NAMED)
    space.write(f"requests/{THURSDAY}.csv", BOOKED)
    found = text_of(officer.get(f"search?q={words}"))
    assert ("K1 HUB → WEST Mon 20 Apr" in found, "K2" in found) == (True, False)


def test_papers_name_who_flies_after_a_cancellation_by_name_and_a_swap(space, officer):
    space.write(f"requests/{THURSDAY}.csv", NAMED)
    space.plan()
    officer.press(officer.booking("zoe"), "Cancel these", name="Zoé Marin")
    assert "Booking K1 from HUB to WEST now has 2 passengers, and not 3." in text_of(
        officer.get(THURSDAY)
    )
    space.plan(THURSDAY, "--keep")
    page = officer.press(officer.booking("K1"), "Swap the name", name="Jo Lado", new_name="Sam Tor")
    assert "without Jo Lado; with Sam Tor" in text_of(page)
    assert state(officer).startswith("Needs a new plan")
    space.plan(THURSDAY, "--keep")
    papers = space.files()[str(THURSDAY)]["crew.pdf"].decode()
    assert "Ayen Deng; Sam Tor" in papers and not any(
        w in papers for w in ("of these", "Zoé", "Lado")
    )
    assert "K1 HUB" in text_of(officer.get("search?q=sam"))
    officer.press(officer.booking("K1"), "Take the cancellation back")
    assert flying(space) == {"K1": 3, "K2": 1}


@pytest.mark.parametrize("is_listed_there", [False, True])
def test_a_trip_moves_to_another_day_and_outlasts_its_file(space, officer, is_listed_there):
    fill(space, THURSDAY, requests=NAMED).write(f"requests/{FRIDAY}.csv", BOOKED)
    space.plan()
    officer.press(officer.booking("K1"), "Move the trip", day=FRIDAY)
    assert [state(officer, day)[:16] for day in (THURSDAY, FRIDAY)] == ["Needs a new plan"] * 2
    if is_listed_there:
        space.write(f"requests/{FRIDAY}.csv", NAMED.rpartition("HUB,EAST")[0])
    assert [flying(space, day) for day in (THURSDAY, FRIDAY)] == [{"K2": 1}, {"K1": 3}]
    space.plan(THURSDAY, "--keep")
    (space.data / f"requests/{THURSDAY}.csv").unlink()
    space.plan(FRIDAY, "--keep")
    assert space.sql("SELECT flown, spilled FROM days ORDER BY day") == [(1, 0), (3, 0)]
    assert "Ayen Deng" in space.files()[str(FRIDAY)]["crew.pdf"].decode()


def test_a_reference_that_the_desk_gave_can_be_corrected_and_any_change_undone(space, officer):
    add(officer, passengers=2)
    page = officer.press(officer.booking("D1"), "Save the trip", booking_reference="K9")
    assert "Booking K9" in text_of(page)
    cancel(officer, "K1", 3)
    officer.press(officer.booking("K1"), "Save the trip", priority="high")
    officer.press(officer.get(THURSDAY), "Undo", "Cancelled 3")
    assert (flying(space), request_of(space, "K1").priority) == ({"K1": 8, "K9": 2}, "high")
    assert "Ayen: Changed booking D1" in text_of(
        officer.press(officer.get(THURSDAY), "Undo", "Booked 2")
    )


def test_each_request_says_where_it_came_from(space, officer):
    space.write(f"requests/{THURSDAY}.csv", NAMED)
    add(officer, passengers=1, booking_reference="K3")
    promise(officer, 1, "K4")
    officer.press(officer.booking("K2"), "Save the trip", priority="high")
    folder = DataFolder(space.data)
    assert {r.booking_reference: folder.source_of(r) for r in folder.requests(THURSDAY)} == {
        "K1": f"requests/{THURSDAY}.csv, row 2",
        "K2": f"requests/{THURSDAY}.csv, row 3, changed at the desk",
        "K3": "the desk",
        "K4": "promised at the desk",
    }


def test_an_upload_with_a_return_need_not_be_kept(space, officer):
    content = "origin,destination,passengers,return_date,remark\nHUB,WEST,1,2015-04-20,urgent\n"
    sent = {"file": ("late.csv", content)}
    url, form = f"{officer.url}/{THURSDAY}/upload", {"by": "Ayen", "holds": "one"}
    said = text_of(officer.ended(officer.session.post(url, form, files=sent)))
    assert "keep this file" not in said and said.count("urgent") == 1
