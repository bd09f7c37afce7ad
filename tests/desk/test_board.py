"""Each edit of the board does what it says."""

import pytest

from tests.folders import THURSDAY
from tests.planning.days import legs
from tests.web.desks import BOOKED, backend_of, changes, fill
from unhas_pipeline.desk import drafting
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.desk.board import Board
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import PlanOrder
from unhas_pipeline.register.things import ConflictError

AYEN = Signature("Ayen")


def ways(backend, action, *arguments):
    edit = action(Board(backend.folder(), backend.overview.view(THURSDAY).planned), *arguments)
    order = PlanOrder(keep=True, insists=action is not Board.lift)
    return drafting.propose(backend, edit, THURSDAY, order, cheaper=0.05)


def edited(space, action, *arguments):
    """Keep the least change, and return it."""
    proposal = ways(backend := backend_of(space), action, *arguments)[0]
    drafting.keep(backend, proposal, AYEN)
    return proposal.draft.planned


def undone(space, text):
    number = next(n for n, (_, said) in enumerate(changes(space), 1) if said.startswith(text))
    drafting.undo(backend := backend_of(space), number, AYEN)
    return backend.overview.view(THURSDAY)


def approve(space):
    assert space.run("approve", THURSDAY, "--by", "Ayen").code == 0


def test_a_stop_is_added_and_dropped_and_the_decision_lifted(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    assert edited(space, Board.add_stop, "A", "EAST", "1").outcome.plan.routes == {
        "A": ("HUB", "WEST", "EAST", "HUB")
    }
    assert edited(space, Board.drop_stop, "A", "2").outcome.plan.routes == {
        "A": ("HUB", "WEST", "HUB")
    }
    edited(space, Board.lift, f"{THURSDAY} routes A")
    assert backend_of(space).folder().decisions(THURSDAY, ()) == ()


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


def test_undoing_puts_back_the_plan_from_before(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    held = edited(space, Board.hold, "UN101", "08:00")
    edited(space, Board.hand_over, "A", "B")
    assert legs(undone(space, "Gave the route").planned) == legs(held)
    assert legs(held)[0] == "A HUB 08:00 WEST 2"
    view = undone(space, "Set the take-off")
    assert (view.draft, view.standing) == (None, "Published")


@pytest.mark.parametrize("is_lifted", [True, False])
@pytest.mark.parametrize(
    ("action", "arguments", "key"),
    [
        (Board.add_stop, ("A", "EAST", "1"), "routes A"),
        (Board.hold, ("UN101", "09:00"), "departures UN101"),
    ],
)
def test_the_plan_goes_back_after_an_approval_too(space, action, arguments, key, is_lifted):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    before = legs(space.pipeline().published(THURSDAY))
    assert legs(edited(space, action, *arguments)) != before
    approve(space)
    back = (
        edited(space, Board.lift, f"{THURSDAY} {key}") if is_lifted else undone(space, "").planned
    )
    assert legs(back) == before
    approve(space)


def test_it_does_not_go_back_if_somebody_has_come_to_need_the_stop(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    edited(space, Board.add_stop, "A", "EAST", "1")
    space.write(f"requests/{THURSDAY}.csv", BOOKED + "HUB,WEST,2,K1\nEAST,HUB,1,K2\n")
    plan = edited(space, Board.lift, f"{THURSDAY} routes A").outcome.plan
    assert (plan.routes, plan.spilled) == ({"A": ("HUB", "WEST", "EAST", "HUB")}, 0)


def test_two_officers_decisions_on_different_flights_are_both_kept(space):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    backend = backend_of(space)
    first, second, rival = (
        ways(backend, Board.hold, *held)[0]
        for held in (("UN101", "06:30"), ("UN102", "12:00"), ("UN101", "07:00"))
    )
    drafting.keep(backend, first, AYEN)
    drafting.keep(backend, second, Signature("Bol"))
    with pytest.raises(ConflictError, match="by Ayen: Set the take-off of UN101 to 06:30"):
        drafting.keep(backend, rival, Signature("Bol"))
    assert legs(backend.overview.view(THURSDAY).planned) == [
        "A HUB 06:30 WEST 2",
        "A WEST 12:00 HUB 0",
    ]


def test_both_ways_are_those_of_the_command_line(space):
    space.fill(THURSDAY).plan()
    found = ways(backend := backend_of(space), Board.must_fly, f"{THURSDAY}/HUB-EAST")
    assert [round(way.draft.planned.outcome.plan.cost) for way in found] == [8000, 5000]
    backend.store(lambda _: found[0].edit, AYEN)
    for way, flags in zip(found, ((), ("--cheapest",)), strict=True):
        space.plan(THURSDAY, "--draft", "--keep", *flags)
        assert (
            backend.overview.view(THURSDAY).planned.outcome.plan == way.draft.planned.outcome.plan
        )
