"""XLSX, XLS and ODS. Calamine reads the values; a module for each format reads the formatting."""

import io
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from zipfile import ZipFile

import openpyxl
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.formats import ods, xls, xlsx
from unhas_pipeline.inputs.formats.grids import OLD_EXCEL, Formatting, Grid, Spot, filled_rows

_MAX_UNPACKED_BYTES = 1_000_000_000
Lines = Iterable[Sequence[object]]


def read_sheets(path: Path, content: bytes, notes: list[Fault]) -> list[Grid]:
    """Read the visible sheets. The hidden ones are noted."""
    try:
        formatting, sparse = _formatting(path, content)
        book, grids = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
        for sheet in book.sheets_metadata:
            name = sheet.name
            if sheet.typ != SheetTypeEnum.WorkSheet:
                continue
            if sheet.visible != SheetVisibleEnum.Visible:
                notes.append(Fault(path, None, f"the hidden sheet {name!r} is not read"))
                continue
            lines = _sparse_lines(content, name) if name in sparse else _lines(book, name)
            rows = filled_rows(_restored(lines, formatting[name].lost))
            grids.append(Grid(rows, sheet=name, formatting=formatting[name]))
        return grids
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage raises anything, and calamine's panic is no Exception
        kind = "XLS" if content.startswith(OLD_EXCEL) else "ODS" if _is_ods(content) else "XLSX"
        cause = f"is not a readable {kind} workbook ({error}); is it half-written or encrypted?"
        raise refuse(path, None, cause) from None


def _is_ods(content: bytes) -> bool:
    return b"opendocument.spreadsheet" in content[:200]


def _formatting(path: Path, content: bytes) -> tuple[dict[str, Formatting], set[str]]:
    """Read each sheet's formatting, and find the sheets whose few cells lie very far apart."""
    if content.startswith(OLD_EXCEL):
        return xls.formatting_by_sheet(content), set()
    with ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise refuse(path, None, f"unpacks to more than {_MAX_UNPACKED_BYTES / 1e6:,.0f} MB")
        if "content.xml" in archive.namelist():
            return ods.formatting_by_sheet(path, archive), set()
        return xlsx.formatting_by_sheet(path, archive)


def _lines(book: CalamineWorkbook, name: str) -> Lines:
    sheet = book.get_sheet_by_name(name, load_merged_cells=False)
    return sheet.to_python(skip_empty_area=False)


def _sparse_lines(content: bytes, name: str) -> Lines:
    """Slower than calamine, which would allocate every empty cell in between."""
    with warnings.catch_warnings(action="ignore"):
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)[name]
        sheet.reset_dimensions()  # type: ignore[attr-defined]
        return list(sheet.iter_rows(values_only=True))


def _restored(lines: Lines, lost: dict[Spot, str]) -> Iterator[tuple[int, Sequence[object]]]:
    """The numbered lines, with what stands for the cells that have no value."""
    by_row: dict[int, dict[int, object]] = defaultdict(dict)
    for (number, position), text in sorted(lost.items()):
        by_row[number][position] = text

    def restore(number: int, values: Sequence[object]) -> list[object]:
        cells = dict(enumerate(values)) | by_row.pop(number)
        return [cells.get(position) for position in range(max(cells) + 1)]

    for number, values in enumerate(lines, start=1):
        yield number, restore(number, values) if number in by_row else values
    for number in list(by_row):
        yield number, restore(number, ())
