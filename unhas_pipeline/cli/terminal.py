"""Lines and tables in the terminal."""

from collections.abc import Iterable, Sequence
from numbers import Number

import click

from unhas_pipeline.domain.changes import Change
from unhas_pipeline.domain.outcome import Notices

_MOST_CHANGES_LISTED = 24


def echo_lines(lines: Iterable[object], indent: str = "") -> None:
    """Print lines."""
    for line in lines:
        click.echo(f"{indent}{line}")


def echo_notices(notices: Notices) -> None:
    """Print what is to be said of the input."""
    echo_lines(notices.warnings, "Warning: ")
    echo_lines(notices.notes, "Note: ")


def echo_changes(changes: Sequence[Change]) -> None:
    """Print what changed and for whom."""
    for change in changes[:_MOST_CHANGES_LISTED]:
        echo_lines(
            [f"Changed: {change.subject}", f"  was: {change.before}", f"  now: {change.after}"],
            "  ",
        )
    if (more := len(changes) - _MOST_CHANGES_LISTED) > 0:
        click.echo(f"  ... and {more} more changes, listed in changes.csv")


def echo_table(
    columns: Sequence[str],
    rows: Sequence[Sequence[object]],
    figures: bool = False,
    decimals: int = 4,
) -> None:
    """Print aligned columns, never cut short. With `figures`, all but the first go right."""
    cells = [list(columns), *([_cell(value, decimals) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    right = [
        (figures and n > 0) or any(isinstance(row[n], Number) for row in rows)
        for n in range(len(columns))
    ]
    cells.insert(1, ["-" * width for width in widths])
    for line in cells:
        padded = (
            c.rjust(w) if r else c.ljust(w) for c, w, r in zip(line, widths, right, strict=True)
        )
        click.echo("  ".join(padded).rstrip())


def _cell(value: object, decimals: int) -> str:
    if isinstance(value, float):
        return str(round(value, decimals))
    return "" if value is None else str(value)
