"""Writing tables as CSV and XLSX so that users' text stays text."""

import csv
import io
from collections.abc import Mapping
from datetime import date, datetime, time
from typing import TextIO

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from unhas_pipeline.reports.sheets import Alert, Sheet, shown

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_AS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
_ALERT = {"bold": True, "font_color": "#A31224", "bg_color": "#FDE7E9"}


def write_csv(file: TextIO, sheet: Sheet) -> None:
    """Write CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    writer = csv.writer(file, lineterminator="\n")
    for row in (sheet.columns, *sheet.rows):
        writer.writerow(
            f"'{v}" if isinstance(v, str) and v.startswith(_FORMULA_STARTS) else v for v in row
        )


def workbook(sheets: Mapping[str, tuple[Sheet, int]], day: date, footer: str) -> bytes:
    """An XLSX file. Each sheet comes with how many leading columns set its blocks apart."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, _AS_TEXT) as book:
        book.set_properties(
            {"title": f"Flight plan {day}", "created": datetime.combine(day, time())}
        )
        alert = book.add_format(_ALERT)
        for title, (sheet, block_columns) in sheets.items():
            page = book.add_worksheet(title)
            _lay_out(page, sheet, f"{title}, {day}")
            page.set_footer(f"&L{footer}")
            page.write_row(
                0, 0, sheet.columns, book.add_format({"bold": True, "bg_color": "#DCE9F5"})
            )
            ruled, previous = book.add_format({"top": 1}), None
            for number, row in enumerate(sheet.rows, start=1):
                style = None if row[:block_columns] == previous else ruled
                previous = row[:block_columns]
                for column, value in enumerate(row):
                    if isinstance(value, int | float) or value in (None, ""):
                        page.write(number, column, value, style)
                    elif isinstance(value, Alert):
                        page.write_string(number, column, value, alert)
                    else:
                        page.write_string(number, column, str(value), style)
    return content.getvalue()


def _lay_out(page: Worksheet, sheet: Sheet, heading: str) -> None:
    for column, values in enumerate(zip(sheet.columns, *sheet.rows, strict=True)):
        page.set_column(column, column, min(max(len(shown(value)) for value in values) + 3, 70))
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.columns) - 1)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
    page.set_header(f"&L{heading}&RPage &P of &N")
