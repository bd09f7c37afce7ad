"""Those who were left behind, on the morning after. Today is Thursday 12 March 2026."""

from datetime import UTC, date, datetime

import pytest

from tests.web.desks import BOOKED, at_the_desk, fill, text_of

WEDNESDAY, THURSDAY, FRIDAY = (date(2026, 3, day) for day in (11, 12, 13))
ROWS = BOOKED + "HUB,WEST,8,K1,WFP,\nHUB,WEST,4,K2,MSF,Ana Bol; Ben Bol; Cy Bol; Di Bol\n"
DAYS = "SELECT flown, spilled, cancelled, inputs_changed OR stale FROM days ORDER BY day"


@pytest.fixture
def officer(space, clock):
    """Cy and Di found no seat on Wednesday."""
    clock.move_to(datetime(2026, 3, 10, 12, tzinfo=UTC))
    fill(space, THURSDAY, FRIDAY, requests=BOOKED).write(f"requests/{WEDNESDAY}.csv", ROWS)
    space.write(f"overrides/{WEDNESDAY}.toml", '[routes]\nA = "HUB WEST HUB"\nB = ""')
    space.plan(WEDNESDAY)
    clock.move_to(datetime(2026, 3, 12, 1, tzinfo=UTC))
    with at_the_desk(space) as officer:
        yield officer


def crew_page(space, day):
    return space.files()[str(day)]["crew.pdf"].decode()


def test_they_show_in_the_next_day_s_bookings(officer):
    page = text_of(officer.get(f"{THURSDAY}/bookings"))
    assert "Left waiting from earlier days" in page
    assert "K2 HUB → WEST 2 MSF Cy Bol; Di Bol Wed 11 Mar" in page


@pytest.mark.parametrize("is_archived", [False, True])
def test_one_is_cancelled_and_the_other_swapped_without_touching_what_has_flown(
    space, officer, is_archived
):
    if is_archived:
        (space.data / f"requests/{WEDNESDAY}.csv").unlink()
    page = officer.booking("cy bol")
    assert 'value="Ana Bol"' not in page.text
    page = officer.press(page, "Cancel these", name="Cy Bol")
    officer.press(page, "Swap the name", name="Di Bol", new_name="Eva Lual")
    space.plan()
    assert space.sql(DAYS) == [(10, 2, 0, False), (1, 0, 1, False), (0, 0, 0, False)]
    assert "Eva Lual" in crew_page(space, THURSDAY) and "Bol" not in crew_page(space, THURSDAY)


def test_they_are_moved_to_a_later_day(space, officer):
    officer.press(officer.booking("K2"), "Move the trip", day=FRIDAY)
    space.plan()
    assert space.sql(DAYS) == [(10, 2, 0, False), (0, 0, 2, False), (2, 0, 0, False)]
    assert "Cy Bol; Di Bol" in crew_page(space, FRIDAY)


def test_those_who_have_landed_cannot_be_cancelled(space, officer):
    page = officer.booking("K1")
    assert "Has left" in text_of(page) and "Cancel" not in text_of(page)
    officer.press(officer.booking("K2"), "Cancel all who have not left")
    space.plan()
    assert space.sql(DAYS)[:2] == [(10, 2, 0, False), (0, 0, 2, False)]


def test_a_form_from_before_the_take_off_is_refused_after_it(space, officer, clock):
    space.plan(THURSDAY)
    page = officer.booking("K2")
    clock.move_to(datetime(2026, 3, 12, 20, tzinfo=UTC))
    assert "has left, so it cannot be cancelled" in text_of(officer.press(page, "Cancel all"))
    assert space.sql(DAYS)[1] == (2, 0, 0, False)


def test_an_export_that_books_them_for_a_later_day_does_not_double_them(space, officer):
    space.write(
        f"requests/{WEDNESDAY}.csv", ROWS.replace("4,K2", "2,K2").replace("; Cy Bol; Di Bol", "")
    )
    space.write(f"requests/{FRIDAY}.csv", BOOKED + "HUB,WEST,2,K2,MSF,Cy Bol; Di Bol\n")
    assert "as they are no longer booked" in space.plan()
    (space.data / f"requests/{WEDNESDAY}.csv").unlink()
    space.write("movements.csv", "day,flight,departure\n")
    space.plan()
    assert [row[:3] for row in space.sql(DAYS)] == [(10, 2, 0), (0, 0, 2), (2, 0, 0)]


def test_a_corrected_reference_loses_nobody(space, officer):
    space.write(f"requests/{WEDNESDAY}.csv", ROWS.replace("K2", "K22"))
    space.plan()
    assert space.sql(DAYS)[1] == (2, 0, 0, False)
