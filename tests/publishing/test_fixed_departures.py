"""An override with a time, through the commands and the store."""

from tests.folders import HEADER, THURSDAY

TAKE_OFFS = "SELECT strftime(departure, '%H:%M') FROM flights ORDER BY leg"


def test_a_fixed_departure_is_published_and_outlasts_a_re_plan(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,9\n")
    space.write(f"overrides/{THURSDAY}.toml", '[routes]\nA = "HUB 08:00 WEST 12:30 HUB"\n')
    space.plan()
    assert space.sql(TAKE_OFFS) == [("08:00",), ("12:30",)]
    space.plan(THURSDAY, "--from", "09:00")
    assert space.sql(TAKE_OFFS) == [("08:00",), ("12:30",)]
