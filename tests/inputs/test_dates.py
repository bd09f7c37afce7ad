"""A date is read by what its file and the settings say of dates."""

import io
from datetime import date

import pytest
import xlsxwriter
import xlwt

from tests.folders import THURSDAY
from tests.inputs.found import DAY_FILE, found

HEAD = ["date", "origin", "destination", "passengers"]


@pytest.mark.parametrize(
    ("other", "setting", "expected"),
    [
        ("", "", date(2015, 6, 4)),
        ("", 'date_order = "month-first"', date(2015, 4, 6)),
        ("04.13.2015", "", date(2015, 4, 6)),
        ("04/13/2015", "", date(2015, 4, 6)),
        ("13.04.2015", 'date_order = "month-first"', date(2015, 6, 4)),
    ],
)
def test_dotted_dates_follow_the_file_and_the_setting(space, other, setting, expected):
    rows = f"{','.join(HEAD)}\n04.06.2015,HUB,WEST,7\n" + f"{other},HUB,EAST,1\n" * bool(other)
    assert (expected, "HUB", "WEST", 7) in found(space, rows, "bookings.csv", setting).trips


def _xlsx(rows, from_1904):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return content.getvalue()


def _xls(rows, from_1904):
    book, content = xlwt.Workbook(), io.BytesIO()
    book.dates_1904, sheet = from_1904, book.add_sheet("Sheet")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(("write", "ending"), [(_xlsx, "xlsx"), (_xls, "xls")])
@pytest.mark.parametrize(("from_1904", "serial"), [(False, 42110), (True, 40648)])
def test_a_bare_number_counts_from_its_workbook_s_epoch(space, write, ending, from_1904, serial):
    book = write([HEAD, [serial, "HUB", "WEST", 2]], from_1904)
    assert found(space, book, f"bookings.{ending}").trips == [(THURSDAY, "HUB", "WEST", 2)]


@pytest.mark.parametrize("sign", ["n/a", "-", "none"])
def test_a_sign_for_nothing_cancels_nobody(space, sign):
    space.write(DAY_FILE, "origin,destination,passengers\nHUB,WEST,3\n")
    rows = f"day,request,passengers\n{THURSDAY},HUB-WEST,{sign}\n"
    [fault] = found(space, rows, "cancellations.csv").faults
    assert fault.startswith("2: passengers")
