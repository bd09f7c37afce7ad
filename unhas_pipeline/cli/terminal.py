"""Progress and tables in the terminal."""

from collections.abc import Iterable, Sequence
from numbers import Number
from types import TracebackType

import click
from rich import progress as bars
from rich.console import Console

from unhas_pipeline.domain.changes import Change
from unhas_pipeline.inputs.notices import Notices

_MOST_CHANGES_LISTED = 24


class Status:
    """A `Progress` that draws a bar on a terminal, and elsewhere writes a line now and then."""

    def __init__(self) -> None:
        self.subject = ""
        """What is being worked on, such as the day."""
        columns = (
            bars.SpinnerColumn(),
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(),
        )
        self._console = Console(stderr=True)
        self._bar = bars.Progress(
            *columns, bars.TimeElapsedColumn(), console=self._console, transient=True
        )
        self._task: bars.TaskID | None = None
        self._last = ("", 0)

    def __enter__(self) -> "Status":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.clear()

    def __call__(self, stage: str, share: float | None) -> None:
        """Show a stage and how much of it is done."""
        text, quarters = f"{self.subject} {stage}".strip(), int(4 * min(share or 0, 0.99))
        if self._console.is_terminal:
            if text != self._last[0] or self._task is None:
                self.clear()
                self._task = self._bar.add_task(text, total=None if share is None else 1)
                self._bar.start()
            self._bar.update(self._task, completed=share or 0)
        elif (text, quarters) != self._last:
            click.echo(f"{text}{f' {25 * quarters}%' if quarters else ''}", err=True)
        self._last = (text, quarters)

    def clear(self) -> None:
        """Take the bar away, before anything else is printed."""
        if self._task is not None:
            self._bar.stop()
            self._bar.remove_task(self._task)
            self._task = None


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
    columns: Sequence[str], rows: Sequence[Sequence[object]], figures: bool = False
) -> None:
    """Print aligned columns, never cut short. With `figures`, all but the first go right."""
    cells = [list(columns), *([_cell(value) for value in row] for row in rows)]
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


def _cell(value: object) -> str:
    if isinstance(value, float):
        return str(round(value, 4))
    return "" if value is None else str(value)
