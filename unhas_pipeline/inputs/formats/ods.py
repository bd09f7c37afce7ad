"""The formatting of an ODS workbook."""

from datetime import date
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from unhas_pipeline.inputs.faults import refuse
from unhas_pipeline.inputs.formats.grids import (
    EPOCH_1900,
    MAX_COLUMNS,
    UNSAVED,
    Formatting,
    require_few_enough,
)

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MAX_CELLS = 30_000_000


def formatting_by_sheet(path: Path, archive: ZipFile) -> dict[str, Formatting]:
    """Read the formatting of each sheet."""
    struck: set[str | None] = set()
    if "styles.xml" in archive.namelist():
        for style in fromstring(archive.read("styles.xml")).iter(_STYLE + "style"):
            _add_style(struck, style)
    formatting, sheet, epoch = {}, _Sheet(path, struck), EPOCH_1900
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == _TABLE + "table-row":
                sheet.add_row(element)
                element.clear()
            elif element.tag == _TABLE + "table-column":
                sheet.add_column(element)
            elif element.tag == _STYLE + "style":
                _add_style(struck, element)
            elif element.tag == _TABLE + "null-date":
                epoch = date.fromisoformat(element.get(_TABLE + "date-value", str(epoch))[:10])
            elif element.tag == _TABLE + "table":
                sheet.formatting.epoch = epoch
                formatting[element.attrib[_TABLE + "name"]] = sheet.formatting
                sheet = _Sheet(path, struck)
    return formatting


def _add_style(struck: set[str | None], style: Element) -> None:
    lines = {part.get(_STYLE + "text-line-through-style") for part in style} - {None}
    if lines - {"none"} or (not lines and style.get(_STYLE + "parent-style-name") in struck):
        struck.add(style.attrib[_STYLE + "name"])


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


class _Sheet:
    """Collects a sheet's formatting as its columns and rows go by. Each may stand for many."""

    def __init__(self, path: Path, struck_styles: set[str | None]) -> None:
        self.formatting, self._path, self._struck = Formatting(), path, struck_styles
        self._column_styles: dict[int, str | None] = {}
        self._next_row, self._filled_rows, self._width = 1, 0, 0

    def add_column(self, column: Element) -> None:
        first = len(self._column_styles)
        for position in range(first, first + min(_count(column, "columns-repeated"), MAX_COLUMNS)):
            self._column_styles[position] = column.get(_TABLE + "default-cell-style-name")
            if _is_hidden(column):
                self.formatting.hidden_columns.add(position)

    def add_row(self, row: Element) -> None:
        numbers = range(self._next_row, self._next_row + _count(row, "rows-repeated"))
        self._next_row, position, filled = numbers.stop, 0, False
        for cell in row:
            positions = range(position, position + _count(cell, "columns-repeated"))
            position = positions.stop
            if (
                len(cell)
                or _OFFICE + "value-type" in cell.attrib
                or _TABLE + "formula" in cell.attrib
            ):
                filled, self._width = True, max(self._width, position)
                if numbers[-1] * self._width > _MAX_CELLS:
                    cause = f"spans more than {_MAX_CELLS:,} cells; is there a stray value far out?"
                    raise refuse(self._path, numbers[-1], cause)
                self._add_cell(cell, numbers, positions)
        if filled:
            self._filled_rows += len(numbers)
            require_few_enough(self._path, self._filled_rows)
            if _is_hidden(row):
                self.formatting.hidden_rows.update(numbers)

    def _add_cell(self, cell: Element, numbers: range, positions: range) -> None:
        formatting, spots = self.formatting, product(numbers, positions)
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        style = cell.get(_TABLE + "style-name")
        formula = _TABLE + "formula" in cell.attrib
        spans = {span.get(_TEXT + "style-name") for span in cell.iter(_TEXT + "span")}
        if cell.find(_OFFICE + "annotation") is not None:
            formatting.unseen = ["comments on cells"]
        for number, position in spots:
            spot = number, position
            if down or across:
                formatting.merged.append((spot, (number + down, position + across)))
            if (style or self._column_styles.get(position)) in self._struck:
                formatting.struck.add(spot)
            if spans & self._struck:
                formatting.partly_struck.add(spot)
            if cell.get(_CALC_TYPE) == "error":
                formatting.lost[spot] = "#VALUE!"
            elif formula and not len(cell) and not any("value" in key for key in cell.attrib):
                formatting.lost[spot] = UNSAVED
            elif formula and cell.get(_OFFICE + "value") in ("0", "0.0"):
                formatting.doubtful.add(spot)
