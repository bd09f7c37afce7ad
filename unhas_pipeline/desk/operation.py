"""Changing the operation at the desk: its airports, aircraft, schedule, routes and settings."""

import io
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import time
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.words import COLUMN_LABELS, SETTING_LABELS, TABLE_NOUNS
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats.toml_files import TomlFile
from unhas_pipeline.inputs.network.edited_tables import Cells, EditedRow
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.inputs.settings_file import as_toml, read_values
from unhas_pipeline.inputs.templates import write_first_settings
from unhas_pipeline.register.things import ConflictError, Edit, Kind, Thing, Value
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.papers.csv_files import write_csv

_NEGATIVE = re.compile(r"-\d+(\.\d+)?")


class TableView(NamedTuple):
    """A table as its page shows it."""

    rows: Mapping[str, EditedRow]
    faults: list[Fault]


def begin(backend: DeskBackend) -> None:
    """Give a new operation its first settings. One that has begun keeps the defaults."""
    if backend.overview.folder().is_new:
        write_first_settings(backend.data)


def table_view(folder: DataFolder, stem: str) -> TableView:
    """Read a table's rows and its own faults. A file that cannot be read at all has no rows."""
    faults = [fault for fault in folder.operation_faults() if table_of(folder, fault) == stem]
    with suppress(InputError):
        return TableView(folder.edited(stem).rows, faults)
    return TableView({}, faults)


def table_of(folder: DataFolder, fault: Fault) -> str | None:
    """The table that a fault is in, if the desk can change it."""
    stem = re.sub(r"\W", "_", fault.file.stem.lower())
    return stem if stem in TABLE_NOUNS and fault.file.parent == folder.path else None


def row_saved(folder: DataFolder, stem: str, key: str | None, form: Mapping[str, str]) -> Edit:
    """Change a row, or without a key add one."""
    table, noun = folder.edited(stem), TABLE_NOUNS[stem][0]
    cells = table.tidied(form)
    text = f"Added the {noun} {table.key_of(cells)}"
    if key:
        old = table.rows[key].cells
        if not (changed := _changed_columns(old, cells)):
            raise UnhasError("You have not changed anything.")
        text = f"Changed the {noun} {table.key_of(old)}: {changed}"
    return Edit(None, text, table.with_row(key, cells))


def row_removed(folder: DataFolder, stem: str, key: str) -> Edit:
    """Take a row out of the table. The user's file keeps it."""
    table = folder.edited(stem)
    text = f"Removed the {TABLE_NOUNS[stem][0]} {table.key_of(table.rows[key].cells)}"
    return Edit(None, text, table.with_row(key, None))


def _changed_columns(old: Cells, new: Cells) -> str:
    names = (name for name in {**old, **new} if old.get(name) != new.get(name))
    return "; ".join(f"{COLUMN_LABELS[name]}: {new.get(name, 'empty')}" for name in names)


@dataclass(frozen=True)
class TableUpload:
    """A file that has been read, and is not yet stored."""

    stem: str
    rows: list[Cells]
    differences: list[str]
    remarks: list[Fault]
    seen: str
    """The digest of the table that it was compared with."""

    def taken(self, folder: DataFolder) -> Edit:
        """The change that gives the table the file's rows."""
        if digest_of(table_view(folder, self.stem).rows) != self.seen:
            raise ConflictError("The list has changed meanwhile. Please upload the file again.")
        values = folder.edited(self.stem).with_rows(self.rows)
        return Edit(None, f"Uploaded {TABLE_NOUNS[self.stem][1]}", values)


def read_table_upload(folder: DataFolder, stem: str, name: str, content: bytes) -> TableUpload:
    """Refuse a file that has any fault."""
    table, now = folder.edited(stem), table_view(folder, stem).rows
    file = table.of_upload(Path(Path(name).name), content)
    file.table.checked()
    rows = [row.cells for row in file.rows.values()]
    old, new = (
        {table.key_of(c): c for c in each} for each in ([r.cells for r in now.values()], rows)
    )
    differences = [f"{key} will be removed." for key in old if key not in new]
    for key, cells in new.items():
        if key not in old:
            differences.append(f"{key} will be added.")
        elif changed := _changed_columns(old[key], cells):
            differences.append(f"{key} will change. {changed}.")
    return TableUpload(stem, rows, differences, file.reader.notes, digest_of(now))


def table_file(folder: DataFolder, stem: str) -> bytes:
    """The table as it stands, as CSV that a spreadsheet opens. Without rows it is a template."""
    table = folder.edited(stem)
    names, text = [column.name for column in table.shape.columns], io.StringIO(newline="")
    cells = ([row.cells.get(name, "") for name in names] for row in table.rows.values())
    rows = [[float(cell) if _NEGATIVE.fullmatch(cell) else cell for cell in row] for row in cells]
    write_csv(text, Sheet(names, rows))
    return text.getvalue().encode("utf-8-sig")


def everyday_settings(folder: DataFolder) -> dict[str, Any]:
    """The value in force of each, as a form shows it. A time zone that is unset stays empty."""
    values = {key: getattr(folder.settings, key) for key in SETTING_LABELS}
    values["timezone"] *= folder.is_set("timezone")
    return {key: _typed(value) for key, value in values.items()}


def _typed(value: object) -> object:
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return [*value] if isinstance(value, tuple) else value


def settings_saved(folder: DataFolder, wanted: Mapping[str, Any]) -> Edit:
    """Set some of the everyday settings. An empty value stands for the default."""
    given = {key: value for key, value in wanted.items() if value != ""}
    try:
        parsed = Settings(**given)
    except ValidationError as invalid:
        causes = (
            f"{SETTING_LABELS[str(error['loc'][0])][0]}: {str(error['input'])!r} "
            f"{error['msg'].removeprefix('Value error, ').removeprefix('Input ')}."
            for error in invalid.errors()
        )
        raise UnhasError("\n".join(causes)) from None
    now, in_file = everyday_settings(folder), read_values(folder.settings_file)
    values, texts = dict[Thing, Value | None](), []
    for key in (key for key in wanted if _typed(getattr(parsed, key)) != now[key]):
        value = _typed(getattr(parsed, key)) if key in given else None
        values[Thing(Kind.SETTING, key)] = {"value": value, "_file": repr(in_file.get(key))}
        texts.append(f"{SETTING_LABELS[key][0]}: {_in_words(value)}")
    if not values:
        raise UnhasError("You have not changed anything.")
    return Edit(None, f"Changed the settings. {'; '.join(texts)}", values)


def _in_words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(str.capitalize, value)) or "none"
    return "not set" if value is None else str(value)


def settings_file(folder: DataFolder) -> bytes:
    """The everyday settings alone, so that no secret of the server's is in it."""
    values = everyday_settings(folder).items()
    return "".join(f"{k} = {as_toml(v)}\n" for k, v in values if v not in (None, "")).encode()


def read_settings_upload(name: str, content: bytes) -> dict[str, Any]:
    """Refuse a file with a setting that the desk cannot change."""
    values = TomlFile.read(Path(Path(name).name), content).values
    if others := sorted(values.keys() - SETTING_LABELS.keys()):
        raise UnhasError(f"These cannot be set at the desk, so take them out: {', '.join(others)}.")
    return values
