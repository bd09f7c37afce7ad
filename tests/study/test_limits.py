"""Studies keep the limits on crews, and allow for checks. To EAST and back is 200 minutes."""

from datetime import timedelta

import pytest

from tests.folders import FLEET, THURSDAY
from tests.study.studies import ONE_FLIGHT, at_hub, brief_of, fill, lease, studied, table
from unhas_pipeline.study.playing import play
from unhas_pipeline.study.scenarios import Scenario

DAYS = [day for n in range(14) if (day := THURSDAY + timedelta(n)).weekday() < 5]
FIELD = f'{ONE_FLIGHT}rules = "field"\n'


def late(space, names, days=DAYS, in_full=False):
    brief = brief_of(space, days[0], days[-1])
    played = play(brief, Scenario(at_hub(names), len(brief.days), 0.1, in_full))
    return sum(day.late for day in played.days)


@pytest.mark.parametrize(("month_hours", "count"), [(73.4, 0), (73.3, 5)])
def test_ten_days_get_their_share_of_a_month_s_hours(space, month_hours, count):
    fill(space, "HUB,EAST,5", days=DAYS, settings=f"{FIELD}max_month_hours = {month_hours}\n")
    assert (late(space, "A"), late(space, "AB")) == (count, 0)


def test_a_fleet_that_is_too_small_for_its_crews_is_not_recommended(space):
    fill(space, "HUB,EAST,5", days=DAYS[:5], settings=f"{FIELD}max_week_hours = 14\n")
    assert studied(space, first=DAYS[0], last=DAYS[4]).recommended == at_hub("AB")
    assert table(space, "fleet", "aircraft") == [("A",), ("B",)]


@pytest.mark.parametrize("in_full", [False, True])
def test_days_off_are_taken_in_turn(space, in_full):
    week = [THURSDAY + timedelta(n) for n in range(7)]
    fleet = [lease("A"), lease("B"), lease("C", cost=12)]
    fill(
        space, "HUB,EAST,5", "HUB,WEST,5", days=week, settings=f'{FIELD}mgh = "off"\n', fleet=fleet
    )
    assert (late(space, "ABC", week, in_full), late(space, "AB", week, in_full) > 0) == (0, True)


def test_a_check_takes_its_days(space):
    """A begins half way, so its first check follows Friday and takes up to Tuesday."""
    header, a, b = FLEET.splitlines()
    fill(space, "HUB,EAST,3", days=DAYS[:5], settings=FIELD)
    space.write("fleet.csv", f"{header},check_every_hours,check_days\n{a},14,4\n{b},,\n")
    assert (late(space, "A", DAYS[:5]), late(space, "AB", DAYS[:5])) == (6, 0)
    studied(space, first=DAYS[0], last=DAYS[4], target_share=0.5)
    assert table(space, "fleet", "aircraft", "check_every_hours", "check_days") == [
        ("A", "14", "4")
    ]
