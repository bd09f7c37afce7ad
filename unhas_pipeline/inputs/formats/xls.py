"""The formatting of an XLS workbook."""

import io

import xlrd

from unhas_pipeline.inputs.formats.grids import EPOCH_1904, Formatting


def formatting_by_sheet(content: bytes) -> dict[str, Formatting]:
    """Read the formatting of each sheet."""
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return {sheet.name: _formatting(book, sheet) for sheet in book.sheets()}


def _formatting(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> Formatting:
    formatting = Formatting(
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
                formatting.struck.add(spot)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                formatting.lost[spot] = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                # xlrd hides formulas, but little else leaves empty text.
                formatting.doubtful.add(spot)
    for (index, position), runs in sheet.rich_text_runlist_map.items():
        if any(font in fonts for _, font in runs):
            formatting.partly_struck.add((index + 1, position))
    if book.datemode:
        formatting.epoch = EPOCH_1904
    return formatting
