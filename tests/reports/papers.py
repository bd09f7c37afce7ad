"""A day gone wrong, written out leg by leg, and ways to write and read a day's files.

At 09:30 H has flown four of BK-1 from WEST to HUB and is in the air to EAST, where it stays. A
takes three of them on, which leaves one at HUB. The fifth never left WEST.
"""

import html
import re
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import openpyxl
from pypdf import PdfReader

from tests.cargo_days import FLEET, flight, planned_day
from tests.cases import problem, request
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Party, Plan, Reason, Spill
from unhas_pipeline.reports.day_files import day_files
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
    for name, content in day_files(planned, issue, name_list or {}).items():
        (folder / name).write_bytes(content)
    return folder


def page_text(path):
    """What a page says, in one line."""
    body = path.read_text(encoding="utf-8").partition("<body>")[2]
    text = re.sub(r"<[^>]*>", " ", re.sub(r"</?(b|bdi)>", "", body))
    return " ".join(html.unescape(text).split())


def says_on_every_page(folder, words):
    """Whether each page of the crews' PDF has them, and each sheet on the screen and in print."""
    texts = [page.extract_text() for page in PdfReader(folder / "crew.pdf").pages]
    sheets = openpyxl.load_workbook(folder / "plan.xlsx").worksheets
    texts += [sheet.oddFooter.right.text or "" for sheet in sheets]
    with zipfile.ZipFile(folder / "plan.xlsx") as book:
        names = (f"xl/drawings/drawing{n}.xml" for n in range(1, len(sheets) + 1))
        texts += [book.read(name).decode() if name in book.namelist() else "" for name in names]
    found = {words in text for text in texts}
    assert len(found) == 1, "only some pages say it"
    return found.pop()
