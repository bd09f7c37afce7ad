"""The file formats, told apart by their content and not by their ending."""

from pathlib import Path

from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.formats.delimited import split_text
from unhas_pipeline.inputs.formats.grids import Grid
from unhas_pipeline.inputs.formats.signatures import OLD_EXCEL, ZIP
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
