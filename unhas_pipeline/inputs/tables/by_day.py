"""A table of many days, in which a faulty row holds up only its own."""

from collections import defaultdict
from datetime import date
from typing import Any

from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.tables.table import Table

Rows = dict[int, dict[str, Any]]
"""By row number."""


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
