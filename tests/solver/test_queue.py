"""Who gets the ten seats of the only trip to WEST."""

from dataclasses import replace
from itertools import permutations

import pytest

from tests.cases import aircraft, planned, problem, request
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.rules import Rules


def booking(name, passengers, sequence, **changes):
    return request("HUB", "WEST", passengers, request_id=name, sequence=sequence, **changes)


def waiting(*requests, **rules):
    day = problem(*requests, rules=Rules(max_legs=2, **rules))
    return planned(day, effort=0.3).plan.waiting


@pytest.mark.parametrize("names", list(permutations("abc")))
def test_it_is_first_come_first_served(names):
    first, second, third = names
    requests = booking(third, 6, 3), booking(first, 6, 1), booking(second, 6, 2)
    assert waiting(*requests) == {second: 2, third: 6}


def test_a_window_that_does_not_bind_jumps_no_queue():
    first, second = booking("b", 6, 1, pickup=Window(0, 900)), booking("a", 6, 2)
    assert waiting(first, second) == {"a": 2}
    assert waiting(replace(first, sequence=3), second) == {"b": 2}


def test_priority_comes_before_the_queue():
    assert waiting(booking("a", 6, 1), booking("b", 6, 2, priority=Priority.HIGH)) == {"a": 2}


@pytest.mark.parametrize(
    ("limit", "expected"), [(None, {"b": 4}), (6, {"a": 2, "b": 2}), (4, {"a": 4})]
)
def test_seats_beyond_an_organisations_limit_come_last(limit, expected):
    requests = booking("a", 8, 1, organisation="One"), booking("b", 6, 2, organisation="Two")
    requests = requests[0], replace(requests[1], organisation="")
    assert waiting(*requests, max_seats_per_organisation=limit) == expected


def test_the_limit_counts_all_of_an_organisations_bookings():
    own = booking("a", 4, 1, organisation="One"), booking("b", 4, 2, organisation="Ô NE")
    other = booking("c", 4, 3, organisation="Two")
    assert waiting(*own, other, max_seats_per_organisation=4) == {"b": 2}


def test_the_limit_leaves_no_seat_empty():
    assert waiting(booking("a", 10, 1, organisation="One"), max_seats_per_organisation=2) == {}


@pytest.mark.parametrize(("size", "expected"), [(10, {}), (11, {"a": 11})])
def test_those_who_stay_together_all_fly_or_all_wait(size, expected):
    assert waiting(booking("a", size, 1, together=True)) == expected


def test_the_first_to_book_keep_their_seats_though_a_later_party_does_not_fit():
    assert waiting(booking("a", 6, 1), booking("b", 6, 2, together=True)) == {"b": 6}


def test_a_later_booking_takes_the_seats_that_a_party_cannot_use():
    requests = booking("a", 6, 1), booking("b", 6, 2, together=True), booking("c", 3, 3)
    assert waiting(*requests) == {"b": 6}


def test_those_who_stay_together_take_one_aircraft():
    fleet = [aircraft("A", seats=3), aircraft("B", seats=3), aircraft("C", cost_per_nm=50)]
    day = problem(booking("a", 6, 1, together=True), fleet=fleet)
    assert list(planned(day, effort=0.3).plan.routes) == ["C"]
