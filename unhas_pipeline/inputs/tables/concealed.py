"""What a sheet's values do not show: hidden and struck-through rows, and columns not read."""

import re
from collections import defaultdict
from collections.abc import Iterator

from unhas_pipeline.inputs.formats.grids import MAX_COLUMNS, UNSAVED
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.remarks import RowRemark


def _names(body: Body) -> dict[int, str]:
    return {place.position: name for name, place in body.header.places.items()}


def struck_rows(body: Body) -> set[int]:
    """The rows in which every cell that is read, and is not merged from above, is struck."""
    struck, names = body.formatting.struck, _names(body)
    touched = {number for number, position in struck if position in names}
    return {
        row.number
        for row in body.data
        if row.number in touched
        and all(
            (row.number, p) in struck or (row.number, p) in body.shared or row.cells[p] == ""
            for p in names
        )
    }


def row_remarks(body: Body, struck: set[int]) -> Iterator[RowRemark]:
    """The rows that may not be what they seem."""
    formatting, names = body.formatting, _names(body)
    for number in struck:
        yield RowRemark(number, "is struck through and is left out")
    spots: dict[int, list[int]] = defaultdict(list)
    for number, position in formatting.struck | formatting.partly_struck | formatting.doubtful:
        spots[number].append(position)
    for row in body.data if spots or formatting.hidden_rows else ():
        if row.number in struck:
            continue
        if row.number in formatting.hidden_rows:
            yield RowRemark(row.number, "is hidden or filtered out, but counts")
        own = spots.get(row.number, ())
        marked = [p for p in own if (row.number, p) not in formatting.doubtful]
        if any(p < len(row.cells) and row.cells[p] != "" for p in marked):
            yield RowRemark(row.number, "is struck through only in part, so it counts as written")
        for position in own:
            if position in names and (row.number, position) in formatting.doubtful:
                saved = row.cells[position] or "nothing"
                cause = f"{names[position]} is a formula that was saved as {saved}"
                yield RowRemark(
                    row.number, f"{cause}; if that is wrong, recalculate and save again"
                )


def sheet_remarks(body: Body) -> Iterator[str]:
    """What concerns the table as a whole."""
    if hidden := [n for p, n in _names(body).items() if p in body.formatting.hidden_columns]:
        yield f"these columns are hidden, but count: {', '.join(hidden)}"
    for feature in body.formatting.unseen:
        yield f"the sheet has {feature}, which are not read"


def unused_columns(body: Body) -> dict[int, str]:
    """The headings of the columns that are not read, or a letter for one with only values."""
    unused, used = dict(body.header.unknown), _names(body)
    for position, cells in enumerate(body.by_position):
        known = position in unused or position in used or position in body.header.ignored
        if not known and set(cells) - {"", UNSAVED}:
            from openpyxl.utils import get_column_letter  # slow to import, and seldom needed

            letter = get_column_letter(position + 1) if position < MAX_COLUMNS else position + 1
            unused[position] = f"column {letter}"
    return dict(sorted(unused.items()))


def is_code(text: str) -> bool:
    """Whether a cell cannot be somebody's name."""
    return (
        (len(text) <= 4 and text.isupper()) or not re.search(r"[^\W\d]{2}", text) or text[0] == "#"
    )
