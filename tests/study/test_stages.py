"""The study's rounds on made-up results, for fleets too large to plan in a test."""

import random
from itertools import combinations

import pytest

from tests.folders import MONDAY
from tests.study.studies import at_hub, brief_of, fill, lease
from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.study import choice, stages
from unhas_pipeline.study.scenarios import Figures, Played, PlayedDay

SEATS = dict(zip("ABCDEFGHIJKL", (50, 37, 36, 19, 17, 15, 14, 12, 11, 10, 9, 8), strict=True))


def followed(space, late_of):
    """The findings and the number of rounds, if no aircraft passes its guarantee."""
    fleet = [lease(name, 6 + seats // 2, seats) for name, seats in SEATS.items()]
    brief = brief_of(fill(space, "HUB,WEST,1", fleet=fleet, days=[MONDAY]), MONDAY, MONDAY)
    saved, rounds = {}, 0
    while isinstance(standing := stages.Course(brief, saved).standing(), stages.Standing):
        rounds = standing.number
        for scenario in standing.due:
            day = PlayedDay(100, late_of(scenario), 0, 0, 0, {}, Intention(MONDAY, {}, ()))
            saved[scenario.key] = Played(scenario, (day,))
    return standing, rounds


def test_of_4096_fleets_it_finds_the_cheapest_with_seats_enough(space):
    found, _ = followed(space, lambda s: max(100 - sum(SEATS[name] for name, _ in s.fleet), 0))
    fleets = (fleet for size in range(13) for fleet in combinations(SEATS.values(), size))
    least = min(sum(6 + seats // 2 for seats in fleet) for fleet in fleets if sum(fleet) >= 99)
    assert found.field[found.recommended].bill == least * 101 * 60
    assert len(found.searched) < 200


@pytest.mark.parametrize("seed", range(5))
def test_results_that_are_pure_chance_end_within_the_job_s_rounds(space, seed):
    draw = random.Random(seed)
    _, rounds = followed(space, lambda _: draw.choice((0, 0, 1, 2, 30)))
    assert rounds <= stages.ROUNDS


def test_the_shortlist_has_the_nearest_miss_and_spreads_over_the_rest_of_the_front():
    points = {"A": (10, 0.5), "B": (11, 0.51), "C": (12, 0.52), "D": (40, 0.7), "E": (70, 0.9)}
    points |= {"F": (95, 0.97), "G": (96, 0.98), "H": (100, 1)}
    field = {at_hub(name): Figures(bill, share, 0, {}) for name, (bill, share) in points.items()}
    assert choice.shortlist(field, 0.99) == [at_hub(name) for name in "HGADE"]
