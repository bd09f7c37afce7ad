"""Reading the cells of a table's body, a column at a time and each spelling once."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from unhas_pipeline.inputs.cells import words
from unhas_pipeline.inputs.formats.grids import UNSAVED, Cell
from unhas_pipeline.inputs.formats.text import western_digits
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.concealed import is_code
from unhas_pipeline.inputs.tables.remarks import LeftOut, RowRemark, Waitlisted

_BLANKS = ("", "-", "\u2013", "\u2014", "n/a", "null", "none")


class Values:
    """The columns read so far, with the faults and remarks of their cells."""

    def __init__(self, body: Body, conventions: words.Conventions, private: bool) -> None:
        """In a `private` table, no message quotes a cell that could be somebody's name."""
        self._body, self._conventions, self._private = body, conventions, private
        self.numbers = [row.number for row in body.data]
        self.columns: dict[str, list[Any]] = {}
        self.causes: dict[str, list[tuple[int, str]]] = {}
        self.left_out: set[int] = set()
        self.gone: set[int] = set()
        """The numbers of the rows that are left out, other than those on standby."""

    def read(self, column: Column, days: Sequence[date | None] | None = None) -> None:
        """Read a column. `days` holds each row's date, where the cells are times on that date."""
        place, causes = self._body.header.places.get(column.name), []
        if place is None:
            self.columns[column.name] = [None] * len(self.numbers)
            return
        spellings = self._body.cells(place.position)
        keys: Sequence[Any] = list(zip(spellings, days, strict=True)) if days else spellings
        conventions = replace(self._conventions, unit=place.unit)
        values, objections = {}, {}
        for key in set(keys):
            cell, day = key if days else (key, None)
            try:
                values[key] = value_of(
                    column, cell, replace(conventions, expected_day=day) if day else conventions
                )
            except (ValueError, words.Remark) as objection:
                values[key] = getattr(objection, "value", None)
                objections[key] = objection.with_traceback(None), self._about(cell, objection)
        self.columns[column.name] = list(map(values.__getitem__, keys))
        for number, key in zip(self.numbers, keys, strict=True) if objections else ():
            if key in objections:
                error, about = objections[key]
                cause = f"{column.name} {about}"
                if isinstance(error, LeftOut):
                    self.left_out.add(number)
                    self.gone.update(() if isinstance(error, Waitlisted) else [number])
                if isinstance(error, words.Remark):
                    self._body.remarks.append(RowRemark(number, cause, f"{column.name} {error}"))
                else:
                    causes.append((number, cause))
        self.causes[column.name] = causes

    def _about(self, cell: Cell, error: Exception) -> str:
        text = str(cell)
        if text in ("", UNSAVED) or isinstance(error, LeftOut):
            return str(error)
        if self._private and not is_code(text):
            return re.sub(r" '[^']*'", "", str(error))
        return f"{text[:60]!r} {error}"

    def count_merged_once(self, column: Column) -> None:
        """An amount that is merged over several rows is their sum, if they say the same."""
        place, amounts = self._body.header.places.get(column.name), self.columns[column.name]
        sums = {column.name, *(other.name for other in self._body.columns if other.totalled)}
        others = [values for name, values in self.columns.items() if name not in sums]
        for index, number in enumerate(self.numbers if self._body.shared else ()):
            if place and (number, place.position) in self._body.shared:
                amounts[index] = 0
                if any(values[index] != values[index - 1] for values in others):
                    cause = f"{column.name} is merged with a row that differs; give each its own"
                    self.causes[column.name].append((number, cause))


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or has a sign that stands for nothing."""
    return str(cell).lower() in _BLANKS


def value_of(column: Column, cell: Cell, conventions: words.Conventions) -> Any:
    """What one cell of a column says. It raises a `ValueError` or a `Remark`."""
    may_be_blank = column.blank_allowed or not (column.required or column.totalled)
    if column.blank_means_all and cell != "" and is_blank(cell):
        raise ValueError("is no number; write one, or all, or leave the cell empty for all")
    if may_be_blank and is_blank(cell):
        return None
    if cell == "":
        raise ValueError("is empty")
    if cell == UNSAVED:
        raise ValueError("is a formula without a saved value; recalculate the workbook and save it")
    if isinstance(cell, str) and column.read is not words.text:
        cell = western_digits(cell)
    return column.read(cell, conventions)
