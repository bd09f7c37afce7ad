"""Writing a table as CSV so that users' text stays text."""

import csv
import io
from codecs import BOM_UTF8
from typing import TextIO

from unhas_pipeline.reports.content.sheets import Sheet

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(file: TextIO, sheet: Sheet) -> None:
    """Write CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    writer = csv.writer(file, lineterminator="\n")
    for row in (sheet.columns, *sheet.rows):
        writer.writerow(
            f"'{v}" if isinstance(v, str) and v.startswith(_FORMULA_STARTS) else v for v in row
        )


def csv_files(name: str, sheet: Sheet) -> dict[str, bytes]:
    """The file, and beside it one for Excel if it has more than ASCII.

    Excel needs a byte-order mark to read UTF-8, which programs would take for part of a heading.
    """
    text = io.StringIO(newline="")
    write_csv(text, sheet)
    content = text.getvalue().encode()
    return {name: content} | ({} if content.isascii() else {for_excel(name): BOM_UTF8 + content})


def for_excel(name: str) -> str:
    """The name of that second file."""
    return name.replace(".csv", ".excel.csv")
