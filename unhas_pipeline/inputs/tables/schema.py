"""Validating a table's values with a pandera schema that is derived from its columns."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import pandas as pd
import pandera.pandas as pa

from unhas_pipeline.inputs.tables.columns import Column

RowRules = Mapping[str, Callable[[pd.DataFrame], pd.Series]]
"""By the cause to report: a test that is true for the rows that break a rule."""


def schema_faults(
    frame: pd.DataFrame, columns: Sequence[Column], rules: RowRules
) -> Iterator[tuple[int, str]]:
    """The row and cause of each value or row that the schema rejects. The index holds the rows."""
    for cause, broken in rules.items():
        # As a check in the schema, each broken row would be reported once for every column.
        yield from ((int(row), cause) for row in frame.index[broken(frame)])
    schema = pa.DataFrameSchema({column.name: _column(column) for column in columns})
    try:
        schema.validate(frame, lazy=True)
    except pa.errors.SchemaErrors as errors:
        cases = errors.failure_cases[["index", "column", "failure_case", "check"]]
        for row, name, value, cause in cases.itertuples(index=False):
            cause = "is listed twice" if cause == "field_uniqueness" else cause
            shown = f"{value:.15g}" if isinstance(value, int | float) else repr(value)
            yield int(row), f"{name} {shown} {cause}"


def _column(column: Column) -> pa.Column:
    checks = []
    if column.span:
        least, most = column.span
        too_low = "is negative" if least == 0 else f"is below {least:g}"
        checks = [
            pa.Check.ge(least, error=too_low),
            pa.Check.le(most, error=f"is above {most:,.0f}"),
        ]
    kind = float if column.span else None
    return pa.Column(
        kind,
        checks,
        nullable=True,
        coerce=bool(kind),
        unique=column.unique,
        report_duplicates="exclude_first",
    )


def in_wrong_order(first: str, second: str) -> Callable[[pd.DataFrame], pd.Series]:
    """A rule that one column does not come after another, where both are filled in."""

    def broken(frame: pd.DataFrame) -> pd.Series:
        both = frame[[first, second]].dropna()
        return (both[first] > both[second]).reindex(frame.index, fill_value=False).astype(bool)

    return broken
