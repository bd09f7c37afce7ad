"""Setting papers on A4, each on one page if a readable size allows it."""

import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from unhas_pipeline.reports.papers.pdf.lettering import (
    RESPELT,
    font,
    lines,
    printable,
    runs,
    width_of,
)

WIDTH_MM = 190
_SIZES = (10, 9, 8)
"""The sizes of print, in points. What does not fit at the last goes on to another page."""
_LEADING, _PAD = 1.17, 1.2
_LEFT, _TOP, _BOTTOM = 10 * mm, A4[1] - 10 * mm, 15 * mm
_RESPELT_NOTE = (
    f"{RESPELT} Given in Latin letters, as this font lacks the script. The workbook and the "
    "itineraries have it as it was written."
)


class Cell(NamedTuple):
    """Text in a column."""

    text: str
    width_mm: float = WIDTH_MM
    bold: bool = False
    right: bool = False
    alert: bool = False


class PaperRow(NamedTuple):
    """Cells side by side."""

    cells: Sequence[Cell]
    size: float | None = None
    """The size of print in points, where it is not the paper's."""
    gap: float = 0
    """The points left free above it."""
    ruled: bool = False
    heading: bool = False
    """It is shaded, and repeated where what it heads goes on to another page."""


class Paper(NamedTuple):
    """What starts on a page of its own."""

    title: str
    rows: Sequence[PaperRow]


class _Set(NamedTuple):
    """A row broken into lines."""

    row: PaperRow
    size: float
    columns: list[list[str]]

    @property
    def depth(self) -> int:
        return max(map(len, self.columns))

    @property
    def height(self) -> float:
        return self.row.gap + self.depth * self.size * _LEADING + 2 * _PAD

    def part(self, which: slice) -> "_Set":
        return self._replace(columns=[column[which] for column in self.columns])


def filled(columns: Sequence[Cell], texts: Sequence[str]) -> list[Cell]:
    """Cells that stand under a table's headings."""
    return [column._replace(text=text) for column, text in zip(columns, texts, strict=True)]


def pdf(papers: Iterable[Paper], title: str, footer: str, warning: str = "") -> bytes:
    """The file, with any warning atop each page. The same arguments give the same bytes."""
    content = io.BytesIO()
    canvas = Canvas(content, A4, invariant=True, initialFontName=font(False).fontName)
    canvas.setTitle(title)
    for number, paper in enumerate(papers):
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(paper.title, str(number))
        pages = _pages(paper.rows)
        for count, page in enumerate(pages, start=1):
            if warning:
                _draw_band(canvas, warning)
            top = _TOP
            for row in page:
                _draw(canvas, row, top)
                top -= row.height
            place = f"{paper.title}, page {count} of {len(pages)}"
            foot = PaperRow([Cell(footer, 110), Cell(place, 80, right=True)], 8, ruled=True)
            _draw(canvas, _set(_printable(foot), 8), _BOTTOM)
            canvas.showPage()
    canvas.save()
    return content.getvalue()


def _pages(given: Sequence[PaperRow]) -> list[list[_Set]]:
    rows = [*map(_printable, given)]
    if any(RESPELT in cell.text for row in rows for cell in row.cells):
        rows.append(PaperRow([Cell(_RESPELT_NOTE)], _SIZES[-1]))
    for size in _SIZES:
        pages = _break([_set(row, size) for row in rows])
        if len(pages) == 1:
            break
    return pages


def _printable(row: PaperRow) -> PaperRow:
    return row._replace(cells=[c._replace(text=printable(c.text, c.bold)) for c in row.cells])


def _set(row: PaperRow, size: float) -> _Set:
    size = row.size or size
    return _Set(
        row, size, [lines(c.text, c.bold, size, c.width_mm * mm - 2 * _PAD) for c in row.cells]
    )


def _break(rows: Sequence[_Set]) -> list[list[_Set]]:
    pages: list[list[_Set]] = [[]]
    heading: list[_Set] = []
    for row in rows:
        heading = [] if row.row.heading or row.row.gap else heading
        while (over := sum(r.height for r in (*pages[-1], row)) - (_TOP - _BOTTOM)) > 0:
            fitting = row.depth - 1 - int(over / (row.size * _LEADING))
            if fitting > 0:
                pages[-1].append(row.part(slice(fitting)))
                row = row.part(slice(fitting, None))
            elif heading and pages[-1][-1].row.heading:
                pages[-1].pop()
            pages.append(heading.copy())
        pages[-1].append(row)
        heading = [row.part(slice(3))] if row.row.heading else heading
    return pages


def _draw_band(canvas: Canvas, text: str) -> None:
    """Draw the warning band in the margin, so that it changes no page break."""
    canvas.setFillColor("#a31224")
    canvas.rect(_LEFT, _TOP, WIDTH_MM * mm, 5.5 * mm, stroke=False, fill=True)
    canvas.setFillColor("#ffffff")
    canvas.setFont(font(True).fontName, 11)
    canvas.drawCentredString(A4[0] / 2, _TOP + 1.4 * mm, text)


def _draw(canvas: Canvas, row: _Set, top: float) -> None:
    height, top = row.height - row.row.gap, top - row.row.gap
    if row.row.heading:
        canvas.setFillColor("#dce9f5")
        canvas.rect(_LEFT, top - height, WIDTH_MM * mm, height, stroke=False, fill=True)
    if row.row.ruled:
        canvas.setStrokeColor("#8a949e")
        canvas.setLineWidth(0.4)
        canvas.line(_LEFT, top, _LEFT + WIDTH_MM * mm, top)
    left = _LEFT
    for cell, column in zip(row.row.cells, row.columns, strict=True):
        canvas.setFillColor("#a31224" if cell.alert else "#000000")
        for number, line in enumerate(column):
            base = top - _PAD - row.size * (0.95 + number * _LEADING)
            start = left + _PAD
            if cell.right:
                start = left + cell.width_mm * mm - _PAD - width_of(line, cell.bold, row.size)
            text = canvas.beginText(start, base)
            for face, letters in runs(line, cell.bold):
                text.setFont(face.fontName, row.size)
                text.textOut(letters)
            canvas.drawText(text)
        left += cell.width_mm * mm
