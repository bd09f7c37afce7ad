"""Flight numbers across the versions of a day."""

from dataclasses import replace

from tests.cargo_days import flight
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Party, Plan
from unhas_pipeline.planning.flight_numbers import numbered


def plan(*routes, aboard=()):
    """Each route is an aircraft, its first take-off and its stops, two hours apart."""
    flights = [
        flight(name, leg, " ".join(stops.split()[leg - 1 : leg + 1]), start + 120 * (leg - 1))
        for name, start, stops in routes
        for leg in range(1, len(stops.split()))
    ]
    return Plan(tuple(flights), tuple(Party(who, 1, (leg,)) for who, leg in aboard))


def numbers(*versions, past=None):
    """The numbers of the last version."""
    done = []
    for version in versions:
        done.append(numbered(version, done, past if version is versions[-1] else None))
    return [int(f.number.removeprefix("UN")) for f in done[-1].flights]


FIRST = plan(("A", 360, "HUB WEST HUB"), aboard=[("x", ("A", 1))])


def test_a_retimed_flight_keeps_its_number_when_legs_are_put_before_it():
    assert numbers(FIRST) == [101, 102]
    assert numbers(FIRST, plan(("A", 400, "HUB EAST HUB WEST HUB"))) == [103, 104, 101, 102]


def test_a_stand_in_takes_over_the_numbers_even_of_the_empty_leg():
    late = plan(("B", 700, "HUB WEST HUB"), aboard=[("x", ("B", 1))])
    assert numbers(FIRST, late) == [101, 102]


def test_another_aircraft_with_other_people_at_another_time_is_another_flight():
    def other(start):
        return plan(("B", start, "HUB WEST HUB"), aboard=[("y", ("B", 1))])

    assert numbers(FIRST, other(390)) == [101, 102]
    assert numbers(FIRST, other(391)) == [103, 104]


def test_a_dropped_number_goes_to_no_other_flight_but_comes_back_with_its_own():
    east, nothing = plan(("A", 360, "HUB EAST HUB")), plan()
    assert numbers(FIRST, nothing, east) == [103, 104]
    assert numbers(FIRST, east, replace(FIRST)) == [101, 102]


def test_two_flights_on_one_route_keep_their_own_numbers():
    both = (("A", 360, "HUB WEST"), ("B", 600, "HUB WEST"))
    before = plan(*both, aboard=[("x", ("A", 1)), ("y", ("B", 1))])
    reseated = plan(*both, aboard=[("y", ("A", 1)), ("x", ("B", 1))])
    swapped = plan(
        ("A", 600, "HUB WEST"), ("B", 360, "HUB WEST"), aboard=[("y", ("A", 1)), ("x", ("B", 1))]
    )
    assert numbers(before, reseated) == [101, 102]
    assert numbers(before, swapped) == [102, 101]


def test_a_diverted_flight_keeps_its_number_from_a_second_try():
    again = plan(("A", 360, "HUB EAST HUB WEST HUB"), aboard=[("x", ("A", 3))])
    for number in ("UN101", ""):
        past = Past(400, (replace(again.flights[0], number=number),))
        assert numbers(FIRST, again, past=past) == [101, 103, 104, 102]


def test_a_version_of_format_1_has_no_numbers_to_keep():
    assert [f.number for f in numbered(FIRST, [FIRST]).flights] == ["UN101", "UN102"]
