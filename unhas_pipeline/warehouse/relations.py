"""Declaring a table or a view once, for its DDL, its stored comments and its documentation."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import duckdb

ORGANISATION = (
    "organisation VARCHAR As first spelt, or empty. Case, spacing and accents make no other one."
)
_KEY = "replace(replace(upper(strip_accents(organisation)), ' ', ''), '\u1e9e', 'SS')"
WITH_NAMES = f"""LEFT JOIN (
    SELECT DISTINCT organisation, first_value(organisation)
        OVER (PARTITION BY {_KEY} ORDER BY day, request_id) AS first_spelt FROM requests
) AS spellings USING (organisation)"""
"""Adds the column `first_spelt`. It agrees with `domain.demand.organisation_names`."""
Connection = duckdb.DuckDBPyConnection
Row = tuple[Any, ...]
"""Values in the order of a table's columns."""
_ROWS_AT_ONCE = 200


class Field(NamedTuple):
    """A column of a table or a view."""

    name: str
    type: str
    meaning: str


@dataclass(frozen=True)
class Relation:
    """A table, or a view if it has a query."""

    name: str
    meaning: str
    declaration: str
    """A line for each column: its name, its type and its meaning."""
    query: str | None = None

    @cached_property
    def fields(self) -> list[Field]:
        """The columns in order."""
        return [Field(*line.split(maxsplit=2)) for line in self.declaration.strip().splitlines()]

    def row(self, **values: Any) -> Row:
        """A row from a value for each column."""
        if odd := values.keys() ^ {field.name for field in self.fields}:
            raise TypeError(f"A row of {self.name} lacks, or has no place for, {sorted(odd)}")
        return tuple(values[field.name] for field in self.fields)

    @property
    def columns(self) -> str:
        """The names of the columns, as a list in SQL."""
        return ", ".join(f'"{field.name}"' for field in self.fields)

    def insert(self, db: Connection, rows: Sequence[Row]) -> None:
        """Add rows to a table."""
        slots = f"({', '.join(f'CAST(? AS {field.type})' for field in self.fields)})"
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            batch = rows[start : start + _ROWS_AT_ONCE]
            values = ", ".join([slots] * len(batch))
            db.execute(
                f"INSERT INTO {self.name} ({self.columns}) VALUES {values}",
                [value for row in batch for value in row],
            )

    def statements(self, existing: Collection[str] = ()) -> Iterator[str]:
        """The SQL that creates it with its comments, or completes a table that has some columns."""
        if self.query is None and existing:
            for field in self.fields:
                if field.name not in existing:
                    yield f'ALTER TABLE {self.name} ADD COLUMN "{field.name}" {field.type}'
        elif self.query is None:
            columns = ", ".join(f'"{field.name}" {field.type}' for field in self.fields)
            yield f"CREATE TABLE {self.name} ({columns})"
        else:
            # The casts keep a view's types the same in every DuckDB version that opens the file.
            columns = ", ".join(f'CAST("{f.name}" AS {f.type}) AS "{f.name}"' for f in self.fields)
            yield f"CREATE VIEW {self.name} AS SELECT {columns} FROM ({self.query}) AS body"
        kind = "VIEW" if self.query else "TABLE"
        yield f"COMMENT ON {kind} {self.name} IS {quoted(self.meaning)}"
        for field in self.fields:
            yield f'COMMENT ON COLUMN {self.name}."{field.name}" IS {quoted(field.meaning)}'


def quoted(text: str) -> str:
    """A string literal, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
