"""Writing tables as XLSX so that users' text stays text."""

import io
import math
from collections.abc import Mapping
from datetime import date, datetime, time
from functools import cache
from typing import NamedTuple

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.wording import Exact, Highlight, Rate, shown

_AS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
_RED = "#A31224"
_ALERT = {"bold": True, "font_color": _RED, "bg_color": "#FDE7E9"}
_HEADING = {"bold": True, "bg_color": "#DCE9F5", "valign": "bottom"}
_STAMP = ("version", "issued")
"""Each sheet's last columns. In print its header takes their place."""
_A4 = 9
_WIDEST = 60
_ACROSS_A4 = 200
"""The characters that fit across a page at about 8 pt."""


class Tab(NamedTuple):
    """A sheet of the workbook."""

    sheet: Sheet
    block_columns: int = 0
    """A line is ruled wherever one of so many leading columns changes."""


def workbook(tabs: Mapping[str, Tab], problem: Problem, issue: Issue, footer: str) -> bytes:
    """An XLSX file of tabs by their titles."""
    content = io.BytesIO()
    with _book(content, f"Flight plan {problem.day}", problem.day) as book:
        stamp = (issue.version or "draft", issue.when(problem))
        for title, (sheet, block_columns) in tabs.items():
            page = book.add_worksheet(title)
            stamped = Sheet((*sheet.columns, *_STAMP), [(*row, *stamp) for row in sheet.rows])
            _fill(book, page, stamped, block_columns)
            _set_up_printing(page, sheet, block_columns)
            page.set_header(f"&L{title}, {problem.day}&C{issue.stamp(problem)}&RPage &P of &N")
            page.set_footer(f"&L{footer}&R&B{issue.warning}" if issue.warning else f"&L{footer}")
            if issue.warning:
                _warn(page, issue.warning)
    return content.getvalue()


def plain_workbook(tabs: Mapping[str, Tab], title: str, day: date) -> bytes:
    """Write a workbook of tables that belong to no plan."""
    content = io.BytesIO()
    with _book(content, title, day) as book:
        for name, (sheet, block_columns) in tabs.items():
            page = book.add_worksheet(name)
            _fill(book, page, sheet, block_columns)
            _set_up_printing(page, sheet, block_columns)
            page.set_header(f"&L{name}&C{title}&RPage &P of &N")
    return content.getvalue()


def _book(content: io.BytesIO, title: str, day: date) -> xlsxwriter.Workbook:
    """Dated by its day and not by the clock, so that equal content gives equal bytes."""
    book = xlsxwriter.Workbook(content, _AS_TEXT)
    book.set_properties({"title": title, "created": datetime.combine(day, time())})
    return book


def _warn(page: Worksheet, text: str) -> None:
    """Over the frozen headings, so that it stays in sight and no cell moves for programs."""
    page.set_tab_color(_RED)
    page.set_row_pixels(0, 52)
    look = {"font": {"bold": True, "color": "white", "size": 12}, "fill": {"color": _RED}}
    page.insert_textbox(0, 0, text, {"width": 560, "height": 30, **look})


def _fill(book: xlsxwriter.Workbook, page: Worksheet, sheet: Sheet, block_columns: int) -> None:
    @cache
    def style(**look: object) -> Format:
        return book.add_format({"valign": "top", **look})

    # A heading and its numbers both leave room for the filter's button.
    sides = [{"align": "right", "indent": 2} if right else {} for right in sheet.numeric()]
    for column, width in enumerate(_widths(sheet)):
        page.set_column(column, column, width)
        page.write_string(0, column, sheet.columns[column], style(**_HEADING, **sides[column]))
    previous = None
    for number, row in enumerate(sheet.rows, start=1):
        ruled, previous = row[:block_columns] != previous, row[:block_columns]
        for column, value in enumerate(row):
            look = {**sides[column], **(_ALERT if isinstance(value, Highlight) else {})}
            look |= {"num_format": value.cell_format} if isinstance(value, Exact) else {}
            cell = style(top=int(ruled), text_wrap=len(shown(value)) > _WIDEST - 3, **look)
            if isinstance(value, int | float) or value in (None, ""):
                page.write(number, column, value, cell)
            else:
                page.write_string(number, column, str(value), cell)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.columns) - 1)


def _widths(sheet: Sheet) -> list[int]:
    columns = zip(sheet.columns, *sheet.rows, strict=True)
    return [min(max(map(_width, values)) + 3, _WIDEST) for values in columns]


def _width(value: object) -> int:
    """A workbook shows hours with decimals, as it does a rate."""
    return len(shown(Rate(value) if isinstance(value, Rate) else value))


def _set_up_printing(page: Worksheet, sheet: Sheet, block_columns: int) -> None:
    """A wide sheet goes on as many pages across as keep it readable."""
    across = math.ceil(sum(_widths(sheet)) / _ACROSS_A4)
    page.set_paper(_A4)
    page.set_landscape()
    page.set_margins(left=0.4, right=0.4)
    page.print_area(0, 0, len(sheet.rows), len(sheet.columns) - 1)
    page.fit_to_pages(across, 0)
    page.repeat_rows(0)
    if across > 1:
        page.repeat_columns(0, max(block_columns - 1, 0))
