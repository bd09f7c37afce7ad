"""What a workbook hides is used or named, in each format."""

import io
import re
from datetime import date

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment

from tests.folders import HEADER, ONE_FOR_EAST, THURSDAY
from tests.inputs.books import Sheet, edited, ods, xls, xlsx
from tests.inputs.found import DAY_FILE, TEN, found
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats import grids, reading, text
from unhas_pipeline.inputs.formats import xlsx as xlsx_format

HEAD, WEST, EAST = ["From", "To", "Pax"], ["HUB", "WEST", 9], ["HUB", "EAST", 1]
ROWS = [HEAD, WEST, EAST]
SHEET_XML = "xl/worksheets/sheet1.xml"
in_each_format = pytest.mark.parametrize("book", [xlsx, xls, ods])


def by_openpyxl(rows, edit=lambda sheet: None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(content)
    return content.getvalue()


@in_each_format
def test_a_table_away_from_the_corner_keeps_its_row_numbers(space, book):
    rows = [[], [], [None, "Date", *HEAD], [None, THURSDAY, *WEST], [None, THURSDAY, *EAST]]
    result = found(space, book(Sheet(rows)))
    assert (result.pax, result.warnings) == (TEN, [])
    rows[4][-1] = -1
    assert found(space, book(Sheet(rows))).faults == ["5: passengers -1 is negative"]


@in_each_format
def test_half_a_workbook_is_a_fault(space, book):
    content = book(Sheet(ROWS))
    for half in (content[: len(content) // 2], content[:600].ljust(len(content), b"\0")):
        [fault] = found(space, half).faults
        assert f"is not a readable {book.__name__.upper()} workbook" in fault


@in_each_format
def test_a_merged_cell_holds_for_all_its_rows(space, book):
    rows = [[*HEAD, "Priority"], [*WEST, "evacuation"], [None, "EAST", 1, None]]
    result = found(space, book(Sheet(rows, merged=[(1, 0, 2, 0), (1, 3, 2, 3)])))
    assert result.pax == TEN
    assert {request.priority for request in result.requests} == {Priority.EVACUATION}


@in_each_format
def test_merged_days_of_closures(space, book):
    day = date(2015, 4, 1)
    rows = [["airport", "from", "to"], ["WEST", day, None], ["EAST", None, None]]
    space.fill().write("closures.ods", book(Sheet(rows, merged=[(1, 1, 2, 2)])))
    folder = DataFolder(space.data)
    assert folder.network(day).closed_airports == {"WEST", "EAST"}
    assert not folder.network(THURSDAY).closed_airports


def test_a_merged_count_counts_once(space):
    rows = [["Name", *HEAD], ["A", "HUB", "WEST", 2], ["B", "HUB", "WEST", None]]
    assert found(space, xlsx(Sheet(rows, merged=[(1, 3, 2, 3)]))).pax == {"HUB-WEST": 2}
    rows[2][2] = "EAST"
    [fault] = found(space, xlsx(Sheet(rows, merged=[(1, 3, 2, 3)]))).faults
    assert fault.startswith("3: passengers is merged with a row that differs")


def test_merged_titles_totals_and_footers(space):
    rows = [["Weekly list"], *ROWS, ["Total", None, 10], ["Bags are weighed at the gate"]]
    merged = [(0, 0, 0, 2), (4, 0, 4, 1), (5, 0, 5, 2)]
    assert found(space, xlsx(Sheet(rows, merged=merged))).pax == TEN


@in_each_format
def test_hidden_rows_and_columns_count_and_are_named(space, book):
    result = found(space, book(Sheet(ROWS, hidden_rows=(1, 2), hidden_columns=(2,))))
    assert result.pax == TEN
    assert result.warnings == [
        "1: these columns are hidden, but count: passengers",
        "2: is hidden or filtered out, but counts; likewise row 3",
    ]


@in_each_format
def test_a_struck_row_is_left_out_and_a_struck_cell_is_named(space, book):
    rows = [*ROWS, ["WEST", "HUB", 5], ["Total", None, 15]]
    result = found(space, book(Sheet(rows, struck=((1, 2), (3, 0), (3, 1), (3, 2)))))
    assert result.pax == TEN
    assert result.warnings == [
        "2: is struck through only in part, so it counts as written",
        "4: is struck through and is left out",
    ]


def test_struck_letters_and_comments_are_named(space):
    def edit(sheet):
        sheet["B2"] = CellRichText(TextBlock(InlineFont(strike=True), "WE"), "ST")
        sheet["C3"].comment = Comment("two more", "desk")

    assert found(space, by_openpyxl(ROWS, edit)).warnings == [
        "1: the sheet has comments on cells, which are not read",
        "2: is struck through only in part, so it counts as written",
    ]


@in_each_format
def test_other_sheets_are_named(space, book):
    late = Sheet([["Route", "Pax"], ["WEST-HUB", 5]], "Late")
    result = found(
        space, book(late, Sheet(ROWS), Sheet(ROWS, "Old", hidden=True), Sheet([], "New"))
    )
    assert result.pax == TEN
    assert result.warnings == [
        "None: the hidden sheet 'Old' is not read",
        "None: the sheet 'Late' is not read, only 'Sheet'",
    ]


@pytest.mark.parametrize("book", [xlsx, ods, lambda sheet: by_openpyxl(sheet.rows)])
def test_formulas_without_saved_values(space, book):
    rows = [[*HEAD, "Check"], [*WEST, "=1+1"], EAST, [None, None, "=SUM(C2:C3)"]]
    assert found(space, book(Sheet(rows))).pax == TEN
    faults = found(space, book(Sheet([HEAD, WEST, ["=Z1", "=Z2", "=Z3"]]))).faults
    assert [fault.split(";")[0] for fault in faults] == [
        f"3: {name} is a formula without a saved value"
        for name in ("destination", "origin", "passengers")
    ]


def test_a_formula_in_xls_that_was_never_calculated_is_named(space):
    [warning] = found(space, xls(Sheet([[*HEAD, "Priority"], [*WEST, "=Z1"]]))).warnings
    assert warning.startswith("2: priority is a formula that was saved as nothing")


def test_a_calculated_formula_is_read_and_a_zero_is_questioned(space):
    book = xlsx(Sheet([HEAD, ["HUB", "WEST", "=4+5"], EAST, ["WEST", "HUB", "=Z1"]]))
    book = edited(book, "xl/workbook.xml", lambda xml: xml.replace('fullCalcOnLoad="1"', ""))
    result = found(
        space, edited(book, SHEET_XML, lambda xml: xml.replace("</f><v>0", "</f><v>9", 1))
    )
    assert result.pax == TEN
    assert [w.split(";")[0] for w in result.warnings] == [
        "4: passengers is a formula that was saved as 0"
    ]


def test_an_error_value_is_a_fault(space):
    [fault] = found(space, by_openpyxl([[*HEAD, "Priority"], [*WEST, "#N/A"]])).faults
    assert fault == "2: priority '#N/A' is a spreadsheet error"


@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    ],
    ids=["no addresses", "prefixed tags"],
)
def test_the_xml_of_other_programs(space, edit):
    book = xlsx(Sheet([*ROWS, WEST], struck=((3, 0), (3, 1), (3, 2))))
    assert found(space, edited(book, SHEET_XML, edit)).pax == TEN


def test_a_stray_cell_in_the_far_corner(space):
    book = by_openpyxl(ROWS, lambda sheet: sheet.cell(200_000, 16_384, "see the other list"))
    result = found(space, book)
    assert (result.pax, result.warnings) == (TEN, ["200000: was taken for a remark"])


TWO_ROWS = [
    ["Route", None, "Load", "Priority", "Pickup", None],
    ["From", "To", "Pax", None, "From", "Until"],
    [*WEST, "evacuation", "07:00", "08:00"],
]


@pytest.mark.parametrize(
    "content",
    [
        xlsx(Sheet(TWO_ROWS, merged=[(0, 0, 0, 1), (0, 3, 1, 3), (0, 4, 0, 5)])),
        "List\nFrom,To,Pax,Priority,Pickup,\n,,,,Earliest,Latest\nHUB,WEST,9,evac,07:00,08:00\n",
        "From,To,,,Earliest,Latest\n,,Pax,Urgency,pickup,pickup\nHUB,WEST,9,evac,07:00,08:00\n",
    ],
    ids=["groups above", "details below", "wrapped"],
)
def test_a_header_in_two_rows(space, content):
    result = found(space, content)
    [request] = result.requests
    assert (request.passengers, request.priority) == (9, Priority.EVACUATION)
    assert (request.pickup, result.warnings) == (Window(420, 480), [])


def test_what_stands_above_the_header(space):
    [fault] = found(space, "WEST,HUB,3\n" + ONE_FOR_EAST).faults
    assert fault.startswith("1: looks like data, but stands above the header in row 2")
    result = found(space, "Central desk\nWEST,HBU,3\nadd 2 for EAST to HUB\n" + ONE_FOR_EAST)
    assert result.pax == TEN
    assert result.warnings == ["2: stands above the header and is not read; likewise row 3"]


@pytest.mark.parametrize("tail", [b"\0", b"\0" * 4096, b"\0" * 512 + b"HUB,WEST,1\n"])
@pytest.mark.parametrize("rows", [1, 40])
def test_a_half_written_file_is_a_fault(space, rows, tail):
    [fault] = found(space, (HEADER + "HUB,WEST,1\n" * rows).encode() + tail).faults
    assert fault.startswith(f"{rows + 2}: has NUL bytes")


@pytest.mark.parametrize(
    ("encoding", "agency"),
    [("cp1256", "الهلال أ، ب"), ("cp1251", "ВІЛ-центр"), ("gbk", "红十字会")],
)
def test_a_legacy_encoding_is_read_as_set(space, encoding, agency):
    content = f"from,to,agency\nHUB,WEST,{agency}\n".encode(encoding)
    [request] = found(space, content, settings=f'encoding = "{encoding}"').requests
    assert request.organisation == agency


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
)
@pytest.mark.parametrize(
    "agency", ["é", "€ 12", "\u200fمحمد\u200e", "a\u200bb", "encoding: cp1252"]
)
def test_short_unicode_is_read_without_a_word(space, encoding, agency):
    result = found(space, f"from,to,pax,agency\nHUB,WEST,1,{agency}\n".encode(encoding))
    assert result.requests[0].organisation == re.sub("[\u200b-\u200f]", "", agency)
    assert result.warnings == []


@pytest.mark.parametrize("agency", ["é", "Médecins du Monde", "Ça", "N° 1"])
def test_windows_text_is_read_with_a_warning(space, agency):
    result = found(space, f"from,to,pax,agency,,,\r\nHUB,WEST,1,{agency},,,\r\n".encode("cp1252"))
    assert result.requests[0].organisation == agency
    assert result.warnings == ["None: is not UTF-8, so it was read as windows-1252"]


def test_utf8_that_ends_in_mid_letter_is_warned_of(space):
    content = "from,to,pax,agency\nHUB,WEST,1,الهلال".encode()[:-1]
    result = found(space, content, settings='encoding = "cp1256"')
    assert result.warnings == ["None: is not UTF-8, so it was read as cp1256"]


@pytest.mark.parametrize("end", [b"", b"\n"])
def test_text_in_no_known_encoding_is_a_fault(space, end):
    [fault] = found(space, b"from,to,agency\nHUB,WEST,\x81\x8d" + end).faults
    assert "is neither UTF-8 nor windows-1252" in fault


@pytest.mark.parametrize("zero", [0x660, 0x6F0, 0x966, 0x1040])
def test_digits_of_other_scripts(space, zero):
    rows = f"{THURSDAY},HUB,WEST,12,08:30\nTotal,,,12,\n"
    digits = {ord("0") + n: zero + n for n in range(10)}
    [request] = found(space, "date,from,to,pax,pickup_from\n" + rows.translate(digits)).requests
    assert (request.passengers, request.pickup) == (12, Window(510))


@pytest.mark.parametrize("book", [xlsx, ods, None])
def test_the_limit_on_rows(space, monkeypatch, book):
    for module in (grids, reading, xlsx_format):
        monkeypatch.setattr(module, "MAX_ROWS", 3)

    def content(rows):
        return book(Sheet(rows)) if book else "\n,,\n".join(",".join(map(str, r)) for r in rows)

    assert found(space, content([*ROWS, EAST])).pax.total() == 11
    assert found(space, content([*ROWS, EAST, EAST])).faults == ["None: has 4 rows; the limit is 3"]


def test_a_million_rows_and_one_are_refused(space):
    [fault] = found(space, HEADER + "HUB,WEST,1\n" * 1_000_001).faults
    assert fault == "None: has 1,000,001 rows; the limit is 1,000,000"


def test_too_large_a_file_is_refused(space):
    with space.fill(THURSDAY).write(DAY_FILE, "").open("wb") as file:
        file.truncate(text.MAX_FILE_BYTES + 1)
    assert "the limit is 250 MB" in space.run("validate").text


def test_all_faults_of_a_file_come_at_once(space):
    rows = 'HUB,X,1,\nHUB,"WEST"x,1,\nHUB,WEST,-1,\n'
    faults = found(space, "from,to,pax,priorty\n" + rows).faults
    assert [fault[0] for fault in faults] == ["1", "2", "3", "4"]
    faults = found(space, "from,towards,pax\nX,WEST,1\nHUB,WEST,many\nTotal,,3\n").faults
    assert [fault[0] for fault in faults] == ["1", "2", "3"]
    faults = found(space, HEADER + "HUB,X,1\nTotal,,3\n").faults
    assert [fault[0] for fault in faults] == ["2", "3"]
