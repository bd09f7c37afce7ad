"""Reading a file as a table of typed and validated values."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from unhas_pipeline.inputs.cells import moments, numbers
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.grids import Grid
from unhas_pipeline.inputs.formats.reading import read_grids
from unhas_pipeline.inputs.tables import concealed
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.columns import Column, is_moment
from unhas_pipeline.inputs.tables.examples import set_examples_aside
from unhas_pipeline.inputs.tables.heading import Fitter, Heading, by_headings, find_heading
from unhas_pipeline.inputs.tables.layout import cut_body
from unhas_pipeline.inputs.tables.remarks import gathered
from unhas_pipeline.inputs.tables.schema import RowRules, schema_faults
from unhas_pipeline.inputs.tables.totals import wrong_totals
from unhas_pipeline.inputs.tables.values import Values

_DATE_COLUMN = re.compile(r"(.*_)?(date|day)")
Rows = dict[int, dict[str, Any]]
"""By row number."""


@dataclass(frozen=True)
class Form:
    """What sets one kind of table apart, beyond its columns."""

    fitter: Fitter = by_headings
    day_columns: Sequence[str] = ()
    """The days that a row is for. A remark on the row concerns only those."""
    time_columns: Sequence[str] = ()
    """Times on the first of those days."""
    personal: re.Pattern[str] | None = None
    """Matches the headings of personal details, which no plan needs."""
    private: Callable[[Body], bool] | None = None
    """Whether a table may hold people's names, so that no message quotes its words."""
    also_read: Callable[[Body], Collection[int]] | None = None
    """The positions of the columns that its own reader takes in."""
    check_sheets: Callable[[Path, Sequence[Grid], Heading], None] | None = None
    """Raises an `InputError` if the table cannot be read without the file's other sheets."""


@dataclass(frozen=True)
class Table:
    """A table that has been read as far as it can be."""

    rows: dict[int, dict[str, Any]]
    """By row number: every column's value, or None where it is absent, empty or unreadable."""
    faults: list[Fault]
    body: Body
    left_out: dict[int, dict[str, Any]] = field(default_factory=dict)
    """The rows that are struck through, or that say that they do not count."""
    standby: dict[int, dict[str, Any]] = field(default_factory=dict)
    """The rows that are left out only because they are on standby."""

    def checked(self) -> list[dict[str, Any]]:
        """The rows, provided that there is no fault."""
        if self.faults:
            raise InputError(self.faults)
        return list(self.rows.values())

    def days_of(self, number: int, day_columns: Sequence[str]) -> set[date | None]:
        """The days that a row is for, or None for any day."""
        row = self.rows.get(number) or self.left_out.get(number)
        days = [row[name] for name in day_columns] if row else []
        return set(filter(None, days)) if days and days[0] else {None}


@dataclass(frozen=True)
class TableReader:
    """Reads tables under a folder's settings, and collects remarks on what it passed over."""

    legacy_encoding: str = "windows-1252"
    day_first: bool | None = None
    notes: list[Fault] = field(default_factory=list)
    time_zone: str = "UTC"
    own_headings: Mapping[str, str] = field(default_factory=dict)
    """The setting `columns`."""
    contents: Mapping[Path, bytes] = field(default_factory=dict)
    """Files that are not on the disk, such as an upload."""

    def read(
        self,
        path: Path,
        columns: Sequence[Column],
        rules: RowRules | None = None,
        expected_day: date | None = None,
        form: Form | None = None,
    ) -> Table:
        """Read a file. Its faults are returned, or raised if a required column is missing."""
        form = form or Form()
        grids = read_grids(path, self.legacy_encoding, self.notes, self.contents.get(path))
        heading = find_heading(path, grids, columns, form.fitter, self.notes)
        if form.check_sheets:
            form.check_sheets(path, grids, heading)
        faults = _header_faults(path, heading)
        if len(heading.fit.header.places) < 2 and heading.fit.missing:
            raise InputError(faults)
        body = cut_body(path, heading)
        set_examples_aside(body)
        columns = list({column.name: column for column in (*columns, *body.columns)}.values())
        unused = concealed.unused_columns(body)
        conventions = self._conventions(path, body, expected_day)
        values = _values(
            body, columns, conventions, form, bool(form.private and form.private(body))
        )
        causes = _causes(body, columns, values, rules or {}, conventions)
        faults += [*body.faults, *(Fault(path, row, cause) for row, cause in causes)]
        if heading.fit.missing:
            raise InputError(faults)
        table = _table(values, faults, body)
        self.notes.extend(_notes(path, heading, table, unused, form))
        return table

    def _conventions(self, path: Path, body: Body, expected_day: date | None) -> Conventions:
        has_numbers = any(c.span and c.name in body.header.places for c in body.columns)
        cells = set().union(*body.by_position) if has_numbers else set()
        figures = [cell for cell in cells if isinstance(cell, str) and cell[:1] in "-0123456789"]
        mark = numbers.decimal_mark(figures) or ("." if body.separator == "," else None)
        order, source = self._date_order(body)
        if source and not expected_day:
            cause = f"dates like 04/05 are read with the {'day' if order else 'month'} first, as"
            self.notes.append(Fault(path, None, f"{cause} {source}"))
        epoch = body.formatting.epoch
        return Conventions(mark, order, expected_day, time_zone=self.time_zone, epoch=epoch)

    def _date_order(self, body: Body) -> tuple[bool | None, str]:
        """Whether the day comes first, by the dates, the setting, or else any other cell.

        With it comes its source, where that may surprise.
        """
        places = [p.position for n, p in body.header.places.items() if _DATE_COLUMN.fullmatch(n)]
        dates = set(chain.from_iterable(map(body.cells, places)))
        shown, matters = moments.day_first(dates), any(map(_two_ways, dates))
        if shown is not None:
            overruled = matters and self.day_first not in (None, shown)
            return shown, "its other dates have it, against `date_order`" if overruled else ""
        if self.day_first is not None:
            return self.day_first, ""
        if not matters:
            stamps = [p.position for n, p in body.header.places.items() if n.endswith("_at")]
            return moments.day_first(set(chain.from_iterable(map(body.cells, stamps)))), ""
        shown = moments.day_first(set(chain.from_iterable(body.by_position)))
        return shown, "" if shown is None else "another column has it; set `date_order`"


def _two_ways(cell: object) -> bool:
    shape = re.search(r"(?<![\d/.-])(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?\d\d", str(cell))
    return bool(shape and int(shape[1]) != int(shape[2]) and max(map(int, shape.groups())) <= 12)


def _header_faults(path: Path, heading: Heading) -> list[Fault]:
    causes = list(heading.fit.header.faults)
    if missing := ", ".join(heading.fit.missing):
        causes.append(f"the header has no column for {missing}")
    return [Fault(path, heading.rows[-1].number, cause) for cause in causes]


def _values(
    body: Body, columns: Sequence[Column], conventions: Conventions, form: Form, private: bool
) -> Values:
    values = Values(body, conventions, private)
    for column in sorted(columns, key=lambda column: column.name in form.time_columns):
        is_time = column.name in form.time_columns
        values.read(column, values.columns[form.day_columns[0]] if is_time else None)
    for column in columns:
        if column.totalled:
            values.count_merged_once(column)
    struck = concealed.struck_rows(body)
    values.left_out |= struck
    values.gone |= struck
    body.remarks += concealed.row_remarks(body, struck)
    return values


def _causes(
    body: Body, columns: Sequence[Column], values: Values, rules: RowRules, conventions: Conventions
) -> list[tuple[int, str]]:
    """The faults of the rows that count, and those of the totals."""
    frame = pd.DataFrame(values.columns, values.numbers, dtype=object).drop(list(values.left_out))
    keyed = frame.dropna(subset=[column.name for column in columns if column.unique])
    given = [column for column in columns if column.name in body.header.places]
    causes = [c for c in chain(*values.causes.values()) if c[0] not in values.left_out]
    causes += schema_faults(keyed, given, rules)
    for column in columns:
        unread = any(row not in values.left_out for row, _ in values.causes.get(column.name, ()))
        if column.totalled and body.totals and not unread and not body.faults:
            place = body.header.places.get(column.name)
            amounts = dict(zip(values.numbers, _amounts(body, column, values), strict=True))
            in_unit = replace(conventions, unit=place.unit if place else "")
            causes += wrong_totals(body, column, amounts, values.left_out, in_unit)
    return causes


def _amounts(body: Body, column: Column, values: Values) -> list[float]:
    """What each row adds to a total. Without a count, a row that has no other amount adds 1."""
    if column.name in body.header.places:
        return [amount or 0 for amount in values.columns[column.name]]
    others = (values.columns[other.name] for other in body.columns if other.totalled)
    return [not any(amounts) for amounts in zip(*others, strict=True)]


def _table(values: Values, faults: list[Fault], body: Body) -> Table:
    given = {name: column for name, column in values.columns.items() if name in body.header.places}
    blank = dict.fromkeys(values.columns)
    rows = {number: blank.copy() for number in values.numbers}
    for name, column in given.items():
        for row, value in zip(rows.values(), column, strict=True):
            row[name] = value
    left_out = {number: rows.pop(number) for number in sorted(values.left_out)}
    standby = {number: row for number, row in left_out.items() if number not in values.gone}
    return Table(rows, faults, body, left_out, standby)


def _notes(
    path: Path, heading: Heading, table: Table, unused: dict[int, str], form: Form
) -> Iterator[Fault]:
    body = table.body
    for cause in (*heading.fit.notes, *concealed.sheet_remarks(body)):
        yield Fault(path, body.header_row, cause)
    for column in filter(is_moment, body.columns):
        if (place := body.header.places.get(column.name)) and moments.doubts_zone(place.unit):
            cause = f"the heading of {column.name} gives no known time zone, so it is read as local"
            yield Fault(path, body.header_row, f"{cause}; write a zone like (UTC+3)")
    if ignored := ", ".join(body.header.ignored.values()):
        cause = f"these columns are a form's own, or set aside, and are not used: {ignored}"
        yield Fault(path, body.header_row, cause, harmless=True)
    also_read = form.also_read(body) if form.also_read else ()
    if unused := {position: text for position, text in unused.items() if position not in also_read}:
        harmless = bool(form.personal and all(map(form.personal.search, unused.values())))
        cause = f"these columns are not used: {', '.join(unused.values())}"
        yield Fault(path, body.header_row, cause, harmless=harmless)
    yield from gathered(path, body.remarks, lambda row: table.days_of(row, form.day_columns))


class ByDay:
    """A fault whose day cannot be read holds up every day."""

    def __init__(self, table: Table, day_column: str) -> None:
        self.table = table
        self._rows: dict[date | None, Rows] = defaultdict(dict)
        self._faults: dict[date | None, list[Fault]] = defaultdict(list)
        for number, row in table.rows.items():
            self._rows[row[day_column]][number] = row
        for fault in table.faults:
            self._faults[table.rows.get(fault.row or 0, {}).get(day_column)].append(fault)
        self.days = set(filter(None, self._rows))

    def on(self, day: date) -> Rows:
        """A day's rows, provided that no fault holds it up."""
        rows, faults = self.with_faults(day)
        if faults:
            raise InputError(faults)
        return rows

    def with_faults(self, day: date) -> tuple[Rows, list[Fault]]:
        """A day's rows, and the faults that hold it up."""
        return self._rows.get(day, {}), [*self._faults.get(None, ()), *self._faults.get(day, ())]
