"""Reading a file as CSV or as a workbook. Its content tells which, and not its ending."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from unhas_pipeline.inputs.faults import Fault, refuse
from unhas_pipeline.inputs.formats.grids import (
    MAX_ROWS,
    OLD_EXCEL,
    ZIP,
    Grid,
    filled_rows,
    require_few_enough,
)
from unhas_pipeline.inputs.formats.text import decode, read_bytes


def read_grids(
    path: Path, legacy_encoding: str, notes: list[Fault], content: bytes | None = None
) -> list[Grid]:
    """Every visible sheet, or the text split at each separator that it has.

    With `content`, the path is only the name by which faults call the file.
    """
    content = read_bytes(path) if content is None else content
    if content.startswith((ZIP, OLD_EXCEL)):
        # A folder of text files can do without the time that these readers take to import.
        from unhas_pipeline.inputs.formats.workbooks import read_sheets

        return read_sheets(path, content, notes)
    return split_text(path, decode(path, content, legacy_encoding, notes))


def split_text(path: Path, text: str) -> list[Grid]:
    """The text split at the separator that it declares, or else at each one that it has."""
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise refuse(path, None, "is a web page or XML; open it and save it as XLSX or CSV")
    separators = [mark for mark in ",;\t|" if mark in text or mark == ","]
    if declared := re.match(r'"?sep=(.)"?\s*?\n', text, re.IGNORECASE):
        text, separators = "\n" + text[declared.end() :], [declared[1]]
    if text.count("\n") > MAX_ROWS:
        unbroken = re.sub(r'"[^"]*"', lambda cell: "x" * (len(cell[0]) > 2), text)
        require_few_enough(path, sum(1 for _ in re.finditer(r"[^\s,;|].*", unbroken)))
    return [_grid(path, text, separator) for separator in separators]


def _grid(path: Path, text: str, separator: str) -> Grid:
    damage: list[Fault] = []
    rows = filled_rows(_lines(path, text, separator, damage))
    return Grid(rows, separator=separator, damage=damage)


def _lines(
    path: Path, text: str, separator: str, damage: list[Fault]
) -> Iterator[tuple[int, list[str]]]:
    text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    while True:
        try:
            for cells in reader:
                yield number, cells
                number = reader.line_num + 1
            return
        except csv.Error:
            cause = "has a quotation mark that is not closed, or text right after one"
            damage.append(Fault(path, number, cause))
            number = reader.line_num + 1
