"""What the peers are told about a day."""

from benchmarks.peers.tasks import Task, is_expressible, tasks_of
from benchmarks.relay_days import relay_day
from benchmarks.split_days import LOADS, split_day
from tests.cases import aircraft, problem, request
from unhas_pipeline.domain.rules import Rules


def sizes(day):
    return [[part.passengers for part in task.parts] for task in tasks_of(day)]


def test_requests_are_split_by_seats_only_where_aircraft_make_one_delivery_trip():
    booking, fleet = request("HUB", "WEST", 15), [aircraft(seats=40)]
    assert sizes(problem(booking, fleet=fleet)) == [[10, 5], [5] * 3, [3] * 5]
    one_trip = problem(booking, fleet=fleet, rules=Rules(max_hub_passes=0))
    assert sizes(one_trip) == [[15], [8, 4, 2, 1]]


def test_a_route_that_just_fits_our_day_just_fits_theirs():
    day = problem(rules=Rules(day_opens=0, day_closes=60 + 60 + 60))  # to WEST, turn, and back
    task = Task(day, [1])
    minutes = task.minutes(aircraft())
    assert minutes[0, 0] + minutes[0, 1] + minutes[1, 1] + minutes[1, 0] == task.day_minutes


def test_they_are_not_given_a_day_whose_windows_they_would_ignore():
    assert is_expressible(split_day(LOADS["mixed loads"]))
    assert not is_expressible(relay_day(0))
