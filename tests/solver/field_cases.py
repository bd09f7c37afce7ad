"""The three-airport case of `tests/cases.py` under the field rules.

With 10 minutes of overhead, which cost 168.33, WEST is 70 minutes from HUB (69.41 unrounded), EAST
is 100, and the two are 159 apart. In UTC, HUB is light from 05:58, and the sun sets at 18:03. So
the earliest trip to WEST is there from 07:08 to 08:08, and home at 09:18.
"""

from dataclasses import replace

import pytest

from tests.cases import EAST, HUB, WEST, aircraft, planned, problem
from unhas_pipeline.domain.rules import Rules

FIELD = Rules(rules="field", timezone="UTC", day_opens=0, day_closes=1440)
THESIS = {"rules": "thesis", "day_opens": 360, "day_closes": 1080}
OVERHEAD = 101 * 10 / 6
WEST_TRIP, EAST_TRIP, TRIANGLE = 2000 + 2 * OVERHEAD, 3000 + 2 * OVERHEAD, 5000 + 3 * OVERHEAD

both_methods = pytest.mark.parametrize("method", ["tabu", "exact"])


def field(*requests, plane=None, hub=None, west=None, rules=None, **changes):
    """A day with changes to the one aircraft, an airport or the rules."""
    changes.setdefault("fleet", [aircraft(**plane or {})])
    airports = (replace(HUB, **hub or {}), replace(WEST, **west or {}), EAST)
    return problem(*requests, airports=airports, rules=replace(FIELD, **rules or {}), **changes)


def plan_of(day, method="tabu", select="all"):
    return planned(day, select, method=method, effort=0.3).plan
