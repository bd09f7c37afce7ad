"""Writing a table as CSV so that users' text stays text."""

import csv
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
