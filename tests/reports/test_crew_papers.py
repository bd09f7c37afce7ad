"""The PDF with a page for each aircraft."""

import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from tests.cargo_days import MONDAY, flight, planned_day
from tests.cases import aircraft, problem, request
from tests.reports.papers import DISRUPTED, ISSUE, ROLL, STAMP, page_text, written
from unhas_pipeline.domain.plan import Party, Plan
from unhas_pipeline.reports.papers.crew import crew_papers
from unhas_pipeline.reports.papers.pdf.lettering import font, lines, printable, runs


def pages(planned, name_list):
    return PdfReader(io.BytesIO(crew_papers(planned, ISSUE, name_list))).pages


def words(page):
    return " ".join(page.extract_text().split())


def test_each_aircraft_has_an_a4_page_with_who_boards_and_transfers():
    plane, helicopter = found = pages(DISRUPTED, ROLL)
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in found} == {(595, 842)}
    assert STAMP in words(plane) and STAMP in words(helicopter)
    assert (
        "UN101 HUB → EAST 10:00 07:00Z 11:30 08:30Z 13:20 10:20Z 3 / 10 300 600 120 504"
        in words(plane)
    )
    assert "3 transfers from UN104, 08:00 EAST gets off BK-1: Achol; Bol; Chol" in words(plane)
    assert "1 boards EAST gets off and waits BK-1: Deng" in words(helicopter)
    assert "Ends the day at EAST, away from its hub." in words(helicopter)
    assert "Elia" not in words(plane) + words(helicopter)


def test_a_busy_day_of_single_bookings_fits_one_page():
    people = [request("HUB", "EAST", 1, request_id=f"BK-{n}") for n in range(150)]
    legs = tuple(flight("A", n, "HUB EAST", 150 * n, 50) for n in (1, 2, 3))
    plan = Plan(legs, tuple(Party(f"BK-{n}", 1, (("A", n % 3 + 1),)) for n in range(150)))
    name_list = {person.request_id: ("Grace Poni Wani",) for person in people}
    [page] = pages(planned_day(problem(*people, fleet=[aircraft("A")]), plan), name_list)
    assert words(page).count("50 boards EAST gets off") == 3
    assert words(page).count("Grace Poni Wani") == 150


def test_cargo_evacuations_and_overweight_stand_out():
    plane = words(pages(MONDAY, {})[0])
    assert "Fuel at HUB, 30 kg overweight" in plane
    assert "cargo is loaded EAST is unloaded boxes (WFP): 80 kg in 2 pieces" in plane
    assert "EAST gets off EVACUATION WEST-EAST: 2" in plane


@pytest.mark.parametrize(("seats", "page_count"), [(50, 1), (600, 5)])
def test_a_full_day_goes_on_to_more_pages_rather_than_below_8_points(seats, page_count):
    routes = ["HUB WEST", "WEST HUB", "HUB EAST", "EAST HUB"]
    requests = [request(*route.split(), seats) for route in routes]
    plan = Plan(
        tuple(flight("A", n, route, 150 * n, seats) for n, route in enumerate(routes, 1)),
        tuple(Party(r.request_id, seats, (("A", n),)) for n, r in enumerate(requests, 1)),
    )
    name_list = {
        r.request_id: tuple(f"Achol Deng {seats * n + seat}" for seat in range(seats))
        for n, r in enumerate(requests)
    }
    found, marks = (
        pages(planned_day(problem(*requests, fleet=[aircraft("A")]), plan), name_list),
        [],
    )
    for page in found:
        page.extract_text(
            visitor_text=lambda text, _, at, __, size: text.strip() and marks.append((size, at[5]))
        )
    assert len(found) == page_count
    assert min(size for size, _ in marks) >= 8 and min(height for _, height in marks) > 25
    assert all(STAMP in words(page) and "A leg" in words(page) for page in found)
    listed = re.findall(r"Achol Deng (\d+)", " ".join(map(words, found)))
    assert listed == [str(n) for n in range(4 * seats)]


@pytest.mark.parametrize(
    ("name", "drawn"),
    [
        ("Nyandɛ̈ŋ Ɣööl", "Nyandɛ̈ŋ Ɣööl"),
        ("Олена Коваль", "Олена Коваль"),
        ("\u0639\u0644\u064a; 2 more", "\ufef2\ufee0\ufecb; 2 more"),  # joined, from the right
        ("王小明 Smith", "WangXiaoMing† Smith"),
        ("Олена 王; Олена", "Olena† Wang†; Олена"),
        ("\U000f0000", "U+F0000†"),
        ("A\u202eb\x00c\td", "Abc d"),
    ],
)
def test_a_name_is_drawn_only_in_letters_that_the_font_has(name, drawn):
    [line] = lines(printable(name, False), False, 10, 500)
    assert "".join(text for _, text in runs(line, False)) == drawn


@pytest.mark.parametrize("name", ["عائشہ بٹ چوہدری", "ښکلا ځدراڼ"])
def test_urdu_and_pashto_names_stay_in_their_script_and_are_joined(name):
    assert printable(name, False) == name
    drawn = [(face, letter) for face, text in runs(name, False) for letter in text]
    assert all(face.face.charToGlyph[ord(letter)] for face, letter in drawn)
    assert name[0] not in [letter for _, letter in drawn]  # it has its initial form


def test_a_word_longer_than_its_column_is_broken():
    broken = lines("W" * 30, False, 10, 50)
    assert "".join(broken) == "W" * 30
    assert max(font(False).stringWidth(line, 10) for line in broken) <= 50


def test_a_script_that_the_font_lacks_is_respelt_with_a_note(tmp_path):
    name_list = {"WEST-EAST": ("Achol", "Bol", "Chol", "ሀይሌ", "Elia")}
    plane, helicopter = map(
        words, PdfReader(written(tmp_path, DISRUPTED, name_list) / "crew.pdf").pages
    )
    assert "hayle†" in helicopter and "† Given in Latin letters" in helicopter
    assert "†" not in plane
    assert "ሀይሌ (hayle)" in page_text(tmp_path / "itineraries.html")


def test_markup_in_a_name_stays_text(tmp_path):
    name, day = "<b>(A)\\</b>", DISRUPTED.problem
    day = replace(day, requests=(replace(day.requests[0], booking_reference=name),))
    written(tmp_path, replace(DISRUPTED, problem=day), {"WEST-EAST": (name,) * 5})
    assert words(PdfReader(tmp_path / "crew.pdf").pages[0]).count(name) == 4
    assert "<b>(A)" not in (tmp_path / "itineraries.html").read_text()
