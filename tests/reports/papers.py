"""A day gone wrong, written out leg by leg, and ways to write and read a day's files.

At 09:30 H has flown four of BK-1 from WEST to HUB and is in the air to EAST, where it stays. A
takes three of them on, which leaves one at HUB. The fifth never left WEST.
"""

import html
import re
from dataclasses import replace
from datetime import UTC, datetime

from tests.cargo_days import FLEET, flight, planned_day
from tests.cases import problem, request
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Party, Plan, Reason, Spill
from unhas_pipeline.reports.day_files import write_day_files
from unhas_pipeline.reports.issue import Issue

ISSUE = Issue(3, datetime(2015, 4, 12, 22, 5, tzinfo=UTC))
STAMP = "Version 3, issued 2015-04-13 01:05 (22:05Z)"  # Juba was then three hours ahead
ROLL = {"WEST-EAST": ("Achol", "Bol", "Chol", "Deng", "Elia")}

_FLIGHTS = tuple(
    replace(leg, number=f"UN{number}")
    for number, leg in enumerate(
        (
            flight("A", 1, "HUB EAST", 600, 3),
            flight("A", 2, "EAST HUB", 750),
            flight("H", 1, "HUB WEST", 300),
            flight("H", 2, "WEST HUB", 420, 4),
            flight("H", 3, "HUB EAST", 540),
        ),
        start=101,
    )
)
DISRUPTED = planned_day(
    replace(
        problem(request("WEST", "EAST", 5, booking_reference="BK-1"), fleet=FLEET),
        past=Past(570, _FLIGHTS[2:]),
    ),
    Plan(
        _FLIGHTS,
        parties=(Party("WEST-EAST", 3, (("H", 2), ("A", 1))),),
        part_way=(Party("WEST-EAST", 1, (("H", 2),)),),
        spillage=(
            Spill("WEST-EAST", 1, Reason.NO_SEATS, waits_at="HUB"),
            Spill("WEST-EAST", 1, Reason.CHOICE, 900.0, "The cost to fly is shared."),
        ),
    ),
)


def written(folder, planned, name_list=None, issue=ISSUE):
    write_day_files(folder, planned, issue, name_list or {})
    return folder


def page_text(path):
    """What a page says, in one line."""
    body = path.read_text(encoding="utf-8").partition("<body>")[2]
    text = re.sub(r"<[^>]*>", " ", re.sub(r"</?(b|bdi)>", "", body))
    return " ".join(html.unescape(text).split())
