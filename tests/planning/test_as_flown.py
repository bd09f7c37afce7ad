"""The day as flown, on a plan that can be followed on paper.

A flies HUB 06:00 WEST 08:00 HUB 10:00 WEST 12:00 HUB, an hour a leg.
B flies HUB 09:30 EAST 12:00 HUB.
"""

from dataclasses import replace

import pytest

from tests.cases import aircraft, problem, request
from unhas_pipeline.domain.cancelling import cancelled_parts, without
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.network import Outage, Shutdown
from unhas_pipeline.domain.outcome import Outcome, PlannedDay
from unhas_pipeline.domain.overrides import Overrides, SeatPin
from unhas_pipeline.domain.plan import Consignment, Flight, Party, Plan, Reason, Spill
from unhas_pipeline.domain.records import Cancellation, Movement, Records
from unhas_pipeline.planning.flying.day import Events, absorbed_by, fly, past_before
from unhas_pipeline.planning.flying.validation import validate

OUT, ACROSS = request("HUB", "WEST", 12), request("WEST", "EAST", 4, cargo_kg=60.0, pieces=2)
DAY = problem(OUT, ACROSS, fleet=[aircraft("A"), aircraft("B")])
VIA_HUB = (("A", 2), ("B", 1))


def leg(name, number, origin, destination, departure, passengers=0, cargo_kg=0.0):
    miles, minutes = (150, 90) if name == "B" else (100, 60)
    times, load = (departure, departure + minutes), (cargo_kg, 100 * passengers + cargo_kg)
    return Flight(
        name, number, origin, destination, *times, miles, 10 * miles, 10, passengers, *load
    )


PLAN = Plan(
    flights=(
        leg("A", 1, "HUB", "WEST", 360, 6),
        leg("A", 2, "WEST", "HUB", 480, 4, 60),
        leg("A", 3, "HUB", "WEST", 600, 3),
        leg("A", 4, "WEST", "HUB", 720),
        leg("B", 1, "HUB", "EAST", 570, 4, 60),
        leg("B", 2, "EAST", "HUB", 720),
    ),
    parties=(
        Party("HUB-WEST", 6, (("A", 1),)),
        Party("HUB-WEST", 3, (("A", 3),)),
        Party("WEST-EAST", 4, VIA_HUB),
    ),
    spillage=(Spill("HUB-WEST", 3, Reason.NO_SEATS),),
    consignments=(Consignment("WEST-EAST", 2, VIA_HUB),),
)
PUBLISHED = PlannedDay(DAY, Outcome(PLAN), MonthSoFar({}, 0, 1))


def flown(*rows, booked=DAY.requests, published=PUBLISHED, **downtimes):
    kinds = (tuple(r for r in rows if isinstance(r, kind)) for kind in (Cancellation, Movement))
    result = fly(published, Events(booked, replace(DAY.network, **downtimes), Records(*kinds)))
    validate(result.actual)
    return result


def cancel(name, number):
    return Movement(name, number, cancelled=True, source="row 9")


def summary(actual):
    """Each leg's passengers, who waits where, and which aircraft is away."""
    return (
        [flight.passengers for flight in actual.plan.flights],
        {(r.origin, r.destination): (r.passengers, r.pieces) for r in actual.handover.waiting},
        {name: start.place for name, start in actual.handover.starts.items()},
    )


THREE = {("HUB", "WEST"): (3, 0)}
AT_HUB, AT_WEST = THREE | {("HUB", "EAST"): (4, 2)}, THREE | {("WEST", "EAST"): (4, 2)}
CASES = {
    "no-shows leave the first seats empty": (
        [Cancellation("HUB-WEST", 2, "no-show")],
        ([4, 4, 3, 0, 4, 0], THREE, {}),
    ),
    "cancellations take those who wait, and then the last seats": (
        [Cancellation("HUB-WEST", 4)],
        ([6, 4, 2, 0, 4, 0], {}, {}),
    ),
    "a whole booking goes with its cargo": (
        [Cancellation("WEST-EAST")],
        ([6, 0, 3, 0, 0, 0], THREE, {}),
    ),
    "a feeder that lands as the connection leaves makes it": (
        [Movement("A", 2, 480, 570)],
        ([6, 4, 3, 0, 4, 0], THREE, {}),
    ),
    "a minute later it does not": (
        [Movement("A", 2, 480, 571)],
        ([6, 4, 3, 0, 0, 0], AT_HUB, {}),
    ),
    "a cancelled leg takes its return with it": (
        [cancel("A", 1)],
        ([3, 0, 0, 0], {("HUB", "WEST"): (9, 0), ("WEST", "EAST"): (4, 2)}, {}),
    ),
    "an aircraft goes on from where a cancelled leg left it": (
        [cancel("A", 2), cancel("A", 4)],
        ([6, 0, 0], AT_WEST | {("HUB", "WEST"): (6, 0)}, {"A": "WEST"}),
    ),
    "a diversion to their destination delivers them": (
        [Movement("A", 2, 480, 630, "EAST")],
        ([6, 4, 0, 0], {("HUB", "WEST"): (6, 0)}, {"A": "EAST"}),
    ),
    "those who turn back wait at their origin": (
        [Movement("A", 3, 600, 640, "HUB")],
        ([6, 4, 3, 4, 0], {("HUB", "WEST"): (6, 0)}, {}),
    ),
    "a leg that no plan had flies empty": (
        [Movement("B", 3, 900, None, "WEST")],
        ([6, 4, 3, 0, 4, 0, 0], THREE, {"B": "WEST"}),
    ),
    "those who give up on the way have flown so far": (
        [cancel("B", 1), Cancellation("WEST-EAST")],
        ([6, 4, 3, 0], THREE, {}),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_records(case):
    rows, expected = CASES[case]
    assert summary(flown(*rows).actual) == expected


def test_without_records_it_is_the_plan():
    assert flown().actual == PUBLISHED.as_planned


def test_a_late_aircraft_is_late_on_its_next_legs_and_a_diversion_is_priced():
    flights = flown(Movement("A", 1, 421), Movement("B", 1, 570, None, "WEST")).actual.plan.flights
    assert [f.departure for f in flights[:4]] == [421, 541, 661, 781]
    assert flown(Movement("A", 1, 420)).actual.plan.flights[1:] == PLAN.flights[1:]
    assert (flights[-1].arrival, flights[-1].cost) == (630, pytest.approx(1000))


@pytest.mark.parametrize(
    ("downtime", "legs"),
    [
        ({"outages": (Outage("A", 480, 1440),)}, 1),
        ({"outages": (Outage("A", 481, 1440),)}, 2),
        ({"shutdowns": (Shutdown("WEST", 600, 661),)}, 2),
        ({"shutdowns": (Shutdown("WEST", 600, 660),)}, 4),
        ({"shutdowns": (Shutdown("WEST", 0, 1440, frozenset({"Other"})),)}, 4),
    ],
)
def test_nothing_leaves_into_a_downtime_unless_it_is_recorded(downtime, legs):
    assert len(flown(**downtime).actual.plan.routes["A"]) - 1 == legs
    recorded = (Movement("A", f.leg, f.departure) for f in PLAN.flights[:4])
    assert flown(*recorded, **downtime).actual.plan == PLAN


def test_those_booked_after_the_event_wait_and_those_struck_out_are_named():
    actual = flown(booked=(replace(OUT, passengers=14), replace(ACROSS, passengers=3))).actual
    assert [(s.passengers, s.reason) for s in actual.plan.spillage] == [
        (3, Reason.NO_SEATS),
        (2, Reason.TOO_LATE),
    ]
    assert actual.warnings[0].startswith("WEST-EAST has 1 passenger fewer")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (cancel("B", 3), "has no such leg"),
        (Movement("B", 3, 900), "needs a destination"),
        (Movement("A", 2, 419), "the leg before lands at 07:00"),
        (Movement("A", 1, 360, None, "HUB"), "if it turned back"),
        (Movement("C", 1, 360), "not leased"),
    ],
)
def test_a_row_that_does_not_fit(row, cause):
    with pytest.raises(UnhasError, match=f"^row 9: leg {row.leg} of {row.aircraft} .*{cause}"):
        flown(replace(row, source="row 9"))


def test_a_day_that_loses_someone_or_moves_an_aircraft_is_invalid():
    plan = replace(PLAN, spillage=(), flights=(PLAN.flights[0], *PLAN.flights[2:]))
    with pytest.raises(
        UnhasError, match=r"(?s)A leg 3: leaves from.*passengers of HUB-WEST: do not"
    ):
        validate(replace(PUBLISHED.as_planned, plan=plan))


def test_the_past_reaches_to_the_last_recorded_take_off():
    past = past_before(PUBLISHED, flown(Movement("A", 2, 490)), 400)
    assert (past.until, past.used_up) == (491, {("A", 1), ("A", 2)})
    assert past.parties == (PLAN.parties[0], Party("WEST-EAST", 4, (("A", 2),)))


def test_rows_keep_their_meaning_when_a_new_plan_numbers_the_legs_anew():
    rows = cancel("A", 1), cancel("A", 2), Movement("A", 3, 605, 665)
    first = flown(*rows)
    past = past_before(PUBLISHED, first, 700)
    more = leg("A", 3, "HUB", "WEST", 900), leg("A", 4, "WEST", "HUB", 1000)
    plan = replace(first.actual.plan, flights=(*first.actual.plan.flights[:2], *more))
    again = replace(
        PUBLISHED,
        problem=replace(DAY, past=past),
        outcome=Outcome(plan),
        absorbed=absorbed_by(first, Records((), rows)),
    )

    def departures(*new):
        return [f.departure for f in flown(*rows, *new, published=again).actual.plan.flights]

    assert departures() == [605, 720, 900, 1000]
    assert departures(Movement("A", 3, 890)) == [605, 720, 890, 1000]
    assert departures(cancel("A", 2)) == [605, 1000]


def test_an_override_lapses_with_those_who_cancel():
    pins = SeatPin("HUB-WEST", "A", 9), SeatPin("WEST-EAST", "A", 1)
    given = Overrides(seats=pins, must_fly=frozenset(DAY.request))
    rows = Cancellation("HUB-WEST", OUT.passengers - 2), Cancellation("WEST-EAST")
    left = without(replace(DAY, overrides=given), cancelled_parts(DAY.requests, rows)).overrides
    assert (left.seats, left.must_fly) == ((SeatPin("HUB-WEST", "A", 2),), {"HUB-WEST"})
