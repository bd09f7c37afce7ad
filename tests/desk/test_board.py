"""Each edit of the board does what it says."""

import pytest

from tests.folders import THURSDAY
from tests.planning.days import legs
from tests.web.desks import BOOKED, fill, office_of
from unhas_pipeline.desk.board import Board
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import silent


def edited(space, action, *arguments):
    """Keep the least change, and return it."""
    office = office_of(space)
    edit = action(Board(office, office.draft(THURSDAY, silent, keep=True).planned), *arguments)
    draft = office.ways(THURSDAY, edit, silent, None)[0]
    office.keep(edit, "Ayen", None, draft)
    return draft.planned


def test_a_stop_is_added_and_dropped_and_the_decision_lifted(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    assert edited(space, Board.add_stop, "A", "EAST", "1").outcome.plan.routes == {
        "A": ("HUB", "WEST", "EAST", "HUB")
    }
    assert edited(space, Board.drop_stop, "A", "2").outcome.plan.routes == {
        "A": ("HUB", "WEST", "HUB")
    }
    edited(space, Board.lift, "A flies HUB WEST HUB")
    assert not list(space.data.glob("desk/*/overrides.toml"))


def test_a_booking_moves_to_a_flight_with_room_and_not_to_one_without(space):
    fill(space, requests=BOOKED + "HUB,WEST,8,K1\nHUB,WEST,8,K2\nHUB,WEST,2,K3\n").plan()
    [(other,)] = space.sql("""SELECT flight_number FROM flights
        WHERE destination = 'WEST' AND passengers < 10 LIMIT 1""")
    plan = edited(space, Board.move, f"{THURSDAY}/HUB-WEST/K3", other).outcome.plan
    on = {plan.flight[p.legs[0]].number for p in plan.parties if p.request_id.endswith("K3")}
    assert (on, plan.spilled) == ({other}, 0)
    edited(space, Board.move, f"{THURSDAY}/HUB-WEST/K1", other)
    with pytest.raises(UnhasError, match="seat"):
        edited(space, Board.move, f"{THURSDAY}/HUB-WEST/K2", other)


@pytest.mark.parametrize(
    ("action", "argument"), [(Board.must_fly, f"{THURSDAY}/HUB-EAST"), (Board.take, "0")]
)
def test_one_who_waits_by_choice_is_flown(space, action, argument):
    space.fill(THURSDAY).plan()
    assert space.sql("SELECT spilled FROM days") == [(1,)]
    day = edited(space, action, argument)
    assert day.outcome.plan.spilled == 0


def test_undoing_puts_back_the_draft_from_before(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    held = edited(space, Board.hold, "UN101", "08:00")
    edited(space, Board.hand_over, "A", "B")
    office_of(space).undo(THURSDAY, "Ayen", None)
    assert space.run("approve", THURSDAY, "--by", "Ayen").code == 0
    assert legs(held)[0] == "A HUB 08:00 WEST 2"
    assert space.sql("SELECT aircraft, hour(departure) FROM flights WHERE leg = 1") == [("A", 8)]


def test_both_ways_are_those_of_the_command_line(space):
    space.fill(THURSDAY).plan()
    office = office_of(space)
    board = Board(office, office.draft(THURSDAY, silent, keep=True).planned)
    edit = board.must_fly(f"{THURSDAY}/HUB-EAST")
    ways = office.ways(THURSDAY, edit, silent, None)
    assert [round(way.planned.outcome.plan.cost) for way in ways] == [8000, 5000]
    office.keep(edit, "Ayen", None)
    for way, cheapest in zip(ways, (False, True), strict=True):
        assert office.draft(THURSDAY, silent, keep=True, cheapest=cheapest).planned == way.planned
