"""The marks of an XLS workbook."""

import io

import xlrd

from unhas_pipeline.inputs.formats.grids import Marks


def marks_by_sheet(content: bytes) -> dict[str, Marks]:
    """Each sheet's marks."""
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return {sheet.name: _marks(book, sheet) for sheet in book.sheets()}


def _marks(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> Marks:
    marks = Marks(
        [((top + 1, left), (end, right - 1)) for top, end, left, right in sheet.merged_cells],
        {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden},
        {position for position, column in sheet.colinfo_map.items() if column.hidden},
        unseen=["comments on cells"] if sheet.cell_note_map else [],
    )
    fonts = {n for n, font in enumerate(book.font_list) if font.struck_out}
    styles = {n for n, style in enumerate(book.xf_list) if style.font_index in fonts}
    for index in range(sheet.nrows):
        for position, cell in enumerate(sheet.row(index)):
            spot = index + 1, position
            if cell.xf_index in styles:
                marks.struck.add(spot)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                marks.lost[spot] = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                marks.doubtful.add(spot)  # xlrd hides formulas, but little else leaves empty text
    for (index, position), runs in sheet.rich_text_runlist_map.items():
        if any(font in fonts for _, font in runs):
            marks.partly_struck.add((index + 1, position))
    return marks
