"""The operation's tables, such as the airports, with the desk's changes on top of their files.

The register has one thing for each row that the desk has added, changed or removed. A changed cell
holds until the same cell changes in the file. Cells are stored as text, in the columns' own units.
"""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from unhas_pipeline.domain.clock import clock, spelt_weekdays
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.cells.prices import Price
from unhas_pipeline.inputs.cells.weekdays import weekdays
from unhas_pipeline.inputs.cells.words import Conventions, Remark
from unhas_pipeline.inputs.faults import FIRST_DESK_ROW, Fault, InputError
from unhas_pipeline.inputs.formats.grids import Formatting
from unhas_pipeline.inputs.formats.text import read_bytes
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.columns import Column, Header
from unhas_pipeline.inputs.tables.examples import is_example
from unhas_pipeline.inputs.tables.schema import RowRules, schema_faults
from unhas_pipeline.inputs.tables.table import Table, TableReader
from unhas_pipeline.inputs.tables.values import is_blank, value_of
from unhas_pipeline.register.things import Kind, Thing, Value

Cells = dict[str, str]
"""A row as text, by column. Empty cells are left out."""


class TableShape(NamedTuple):
    """What the desk needs to know of a kind of table."""

    stem: str
    columns: Sequence[Column]
    rules: RowRules
    key_columns: Sequence[str]
    """Together they tell one row from all others."""


class EditedRow(NamedTuple):
    """A row as it stands."""

    number: int
    """Its row in the file, or one from `FIRST_DESK_ROW` on."""
    cells: Cells


@dataclass(frozen=True)
class EditedTable:
    """A table's file with the desk's changes on top.

    `stored` are the register's things of the kind `ROW`, for all tables.
    """

    reader: TableReader
    path: Path
    shape: TableShape
    stored: Mapping[str, Value]

    @cached_property
    def table(self) -> Table:
        """The rows as they stand, faults and all."""
        if not self.is_edited:
            return self._listed
        rows, listed, faults = dict[int, dict[str, Any]](), self._listed, list[Fault]()
        known = set(self._broken_rules(listed.rows))
        for key, (number, cells) in self.rows.items():
            rows[number] = dict(listed.rows.get(number, {}))
            old = self._in_file[key].cells if key in self._in_file else None
            new = [c for c in self.shape.columns if old is None or _differs(c.name, old, cells)]
            for column in new:
                rows[number][column.name], cause = self._read(column, cells.get(column.name, ""))
                faults += [Fault(self.path, number, cause)] * bool(cause)
            mended = tuple(f"{column.name} " for column in new)
            own = (f for f in listed.faults if f.row == number and f not in known)
            faults += (fault for fault in own if not fault.cause.startswith(mended))
        faults += (fault for fault in listed.faults if fault.row not in listed.rows)
        return replace(listed, rows=rows, faults=[*faults, *self._broken_rules(rows)])

    @property
    def is_edited(self) -> bool:
        """Whether the desk has done anything to it."""
        return bool(self._changes) or self.shape.stem in self.stored

    @cached_property
    def rows(self) -> dict[str, EditedRow]:
        """The rows, each by a key that stays the same when the desk changes the row."""
        found = dict(self._in_file)
        for key, value in self._changes.items():
            was, cells = value["_file"], {n: c for n, c in value.items() if n[0] != "_"}
            if cells.pop("removed", False):
                found.pop(key, None)
            elif row := found.get(key):
                holding = {n: c for n, c in cells.items() if not _differs(n, row.cells, was or {})}
                found[key] = EditedRow(row.number, _filled(row.cells | holding))
            elif was is None:
                taken = {row.number for row in found.values()}  # an undoing may bring one back
                number = next(n for n in count(value["_row"]) if n not in taken)
                found[key] = EditedRow(number, _filled(cells))
        own = {key: row for key, row in found.items() if not is_example(self.key_of(row.cells))}
        return dict(sorted((own or found).items(), key=lambda item: item[1].number))

    def key_of(self, cells: Cells) -> str:
        """The name of a row, such as an airport's code."""
        return " ".join(cells[name] for name in self.shape.key_columns if name in cells)

    def thing(self, key: str) -> Thing:
        """The thing that has the desk's changes to a row, or would have them."""
        return Thing(Kind.ROW, f"{self.shape.stem} {key}")

    def tidied(self, typed: Mapping[str, str]) -> Cells:
        """What a form has, as the desk spells it. A cell that cannot be read stays as it is."""
        cells = {}
        for column in self.shape.columns:
            value, cause = self._read(column, text := " ".join(typed.get(column.name, "").split()))
            cells[column.name] = text if cause else _spelt(column, value)
        return _filled(cells)

    def with_row(self, key: str | None, cells: Cells | None) -> dict[Thing, Value | None]:
        """The change that replaces or removes a row, or without a key adds one."""
        key = key or _unused(self.key_of(cells or {}), self.rows)
        return {self.thing(key): self._value(key, cells, self._new_numbers())}

    def with_rows(self, rows: Sequence[Cells]) -> dict[Thing, Value | None]:
        """The change after which the table has just these rows. It sets a faulty file aside."""
        values, table = dict[Thing, Value | None](), self
        if self._is_file_faulty():
            aside = {"set_aside": self._digest()}
            values = {self.thing(key): None for key in self._changes}
            values[Thing(Kind.ROW, self.shape.stem)] = aside
            table = replace(self, stored={self.shape.stem: aside})
        known = {table.key_of(row.cells): key for key, row in table.rows.items()}
        wanted = dict[str, Cells]()
        for name, cells in ((table.key_of(cells), cells) for cells in rows):
            wanted[known.pop(name, "") or _unused(name, {**table.rows, **wanted})] = cells
        numbers = table._new_numbers()
        for key in {**table.rows, **wanted}:
            if wanted.get(key) != (table.rows[key].cells if key in table.rows else None):
                values[self.thing(key)] = table._value(key, wanted.get(key), numbers)
        return values

    def of_upload(self, name: Path, content: bytes) -> "EditedTable":
        """Another file of the same kind. It has remarks of its own."""
        reader = replace(self.reader, notes=[], contents={name: content})
        return EditedTable(reader, name, self.shape, {})

    def _new_numbers(self) -> Iterator[int]:
        taken = (value.get("_row", 0) + 1 for value in self._changes.values())
        return count(max([FIRST_DESK_ROW, *taken]))

    def _value(self, key: str, cells: Cells | None, numbers: Iterator[int]) -> Value | None:
        """A row of the desk's own keeps its number, as the first aircraft gives the time zone."""
        if (listed := self._in_file.get(key)) is None:
            number = self.rows[key].number if key in self.rows else next(numbers)
            return None if cells is None else {**cells, "_file": None, "_row": number}
        if cells is None:
            return {"removed": True, "_file": listed.cells}
        names = (name for name in {**listed.cells, **cells} if _differs(name, listed.cells, cells))
        changed = {name: cells.get(name, "") for name in names}
        return {**changed, "_file": listed.cells} if changed else None

    @cached_property
    def _changes(self) -> dict[str, Value]:
        start = f"{self.shape.stem} "
        return {k.removeprefix(start): v for k, v in self.stored.items() if k.startswith(start)}

    @cached_property
    def _listed(self) -> Table:
        """Read the file without the desk's changes. The desk's rows can do without one."""
        aside = self.stored.get(self.shape.stem)
        is_absent = self.is_edited and not self.path.exists()
        if is_absent or (aside and aside["set_aside"] == self._digest()):
            return Table({}, [], Body(Header({}, {}, []), 1, None, (), Formatting()))
        return self.reader.read(self.path, self.shape.columns, self.shape.rules)

    @cached_property
    def _in_file(self) -> dict[str, EditedRow]:
        if not (self.path.exists() or self.path in self.reader.contents):
            return {}
        found, body = dict[str, EditedRow](), self._listed.body
        for number, written in (row for row in body.data if row.number in self._listed.rows):
            cells = {}
            for column in (c for c in self.shape.columns if c.name in body.header.places):
                value = self._listed.rows[number][column.name]
                cell = written[body.header.places[column.name].position]
                is_unread = value is None and not is_blank(cell)
                cells[column.name] = str(cell) if is_unread else _spelt(column, value)
            found[_unused(self.key_of(_filled(cells)), found)] = EditedRow(number, _filled(cells))
        return found

    def _is_file_faulty(self) -> bool:
        with suppress(InputError):
            return self.path.exists() and bool(self._listed.faults)
        return True

    def _digest(self) -> str:
        return hashlib.sha256(read_bytes(self.path)).hexdigest()

    def _read(self, column: Column, text: str) -> tuple[Any, str]:
        """A cell's value, and its fault if it has one."""
        conventions = Conventions(None if "," in text else ".", time_zone=self.reader.time_zone)
        try:
            return value_of(column, text, conventions), ""
        except Remark as remark:
            return remark.value, ""
        except ValueError as error:
            return None, f"{column.name} {f'{text[:60]!r} ' * bool(text)}{error}"

    def _broken_rules(self, rows: Mapping[int, dict[str, Any]]) -> Iterator[Fault]:
        columns = self.shape.columns
        frame = pd.DataFrame([*rows.values()], [*rows], [c.name for c in columns], dtype=object)
        keyed = frame.dropna(subset=[column.name for column in columns if column.unique])
        for number, cause in schema_faults(keyed, columns, self.shape.rules) if len(keyed) else ():
            yield Fault(self.path, number, cause)


def _differs(name: str, one: Cells, other: Cells) -> bool:
    return one.get(name, "") != other.get(name, "")


def _filled(cells: Cells) -> Cells:
    return {name: cell for name, cell in cells.items() if cell}


def _unused(key: str, taken: Mapping[str, object]) -> str:
    """A second row of the same name gets a key of its own."""
    keys = (f"{key} ({n})" if n > 1 or not key else key for n in range(1, len(taken) + 2))
    return next(each for each in keys if each not in taken)


def _spelt(column: Column, value: Any) -> str:
    """A value as a file could have it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if column.read is weekdays:
        return spelt_weekdays(value)
    if column.read in (moments.time_of_day, moments.deadline):
        return clock(value)
    if isinstance(value, Price):
        is_usual = value.hourly == getattr(column.read, "hourly", True)
        unit = value.currency.upper() + ("" if is_usual else "/h" if value.hourly else "/nm")
        return f"{value:.15g} {unit}".strip()
    if isinstance(value, tuple):
        route, times = value
        stops = enumerate(route, start=1)
        return " ".join(f"{code} {clock(times[n])}" if n in times else code for n, code in stops)
    return f"{value:.15g}" if isinstance(value, float) else str(value)
