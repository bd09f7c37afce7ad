"""What is wrong with an input file, and where."""

from collections.abc import Iterable, Mapping
from datetime import date
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.words import counted

DESK = Path("the desk")
"""What a fault names in place of a file, if it is about something in the register."""
FIRST_DESK_ROW = 10_000_000
"""The rows that the desk adds to a table are numbered from here, beyond those of any file."""
_MOST_SHOWN = 20


class Fault(NamedTuple):
    """A fault or a remark. Rows count from 1, as a spreadsheet or an editor shows them."""

    file: Path
    row: int | None
    cause: str
    day: date | None = None
    """The only day that a remark concerns, if it does not concern the whole file."""
    harmless: bool = False
    """Whether a remark is on something that cannot change a plan. All others are warnings."""

    def __str__(self) -> str:
        if (self.row or 0) >= FIRST_DESK_ROW:
            return f"{self.file}, a row that was added at the desk: {self.cause}"
        return f"{self.file}{'' if self.row is None else f', row {self.row}'}: {self.cause}"


class InputError(UnhasError):
    """Input that cannot be used."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = sorted(set(faults), key=lambda f: (f.file, f.row or 0, f.cause))
        lines = [str(fault) for fault in self.faults[:_MOST_SHOWN]]
        if (more := len(self.faults) - _MOST_SHOWN) > 0:
            lines.append(f"... and {counted(more, 'more fault')}; `unhas validate` lists them all")
        super().__init__("\n".join(lines))


def refuse(file: Path, row: int | None, cause: str) -> InputError:
    """The error for a single fault."""
    return InputError([Fault(file, row, cause)])


def suggestion(word: str, known: Iterable[str], labels: Mapping[str, str] | None = None) -> str:
    """A question that offers the nearest known word, or its label; or nothing if none is near."""
    nearest = get_close_matches(word, list(known), n=1, cutoff=0.5)
    return f"; did you mean {labels[nearest[0]] if labels else nearest[0]}?" if nearest else ""
