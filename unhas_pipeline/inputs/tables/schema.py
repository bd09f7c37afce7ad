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
    schema = pa.DataFrameSchema(
        {column.name: _column(column) for column in columns},
        checks=[_row_check(cause, broken) for cause, broken in rules.items()],
    )
    try:
        schema.validate(frame, lazy=True)
    except pa.errors.SchemaErrors as errors:
        for case in errors.failure_cases.to_dict("records"):
            cause, value = case["check"], case["failure_case"]
            if case["schema_context"] == "Column":
                cause = "is listed twice" if cause == "field_uniqueness" else cause
                shown = f"{value:.15g}" if isinstance(value, int | float) else repr(value)
                cause = f"{case['column']} {shown} {cause}"
            yield int(case["index"]), cause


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


def _row_check(cause: str, broken: Callable[[pd.DataFrame], pd.Series]) -> pa.Check:
    return pa.Check(lambda frame: ~broken(frame), error=cause, ignore_na=False)


def in_wrong_order(first: str, second: str) -> Callable[[pd.DataFrame], pd.Series]:
    """A rule that one column does not come after another, where both are filled in."""

    def broken(frame: pd.DataFrame) -> pd.Series:
        both = frame[[first, second]].dropna()
        return (both[first] > both[second]).reindex(frame.index, fill_value=False).astype(bool)

    return broken
