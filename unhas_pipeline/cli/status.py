"""Progress in the terminal."""

from types import TracebackType

import click
from rich import progress as bars
from rich.console import Console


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
