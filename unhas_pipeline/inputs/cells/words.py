"""What a cell's reader is given, and the readers of words."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from unhas_pipeline.inputs.faults import suggestion
from unhas_pipeline.inputs.formats.grids import EPOCH_1900, Cell
from unhas_pipeline.inputs.formats.text import folded


@dataclass(frozen=True)
class Conventions:
    """What is known of how a table spells things."""

    decimal_mark: str | None = None
    day_first: bool | None = None
    expected_day: date | None = None
    unit: str = ""
    """The unit that the column's header gives."""
    time_zone: str | None = None
    """The operation's zone, into which a time given in another is converted on `expected_day`."""
    epoch: date = EPOCH_1900
    """The day from which a date that is a bare number counts."""


class Remark(Exception):
    """Raised by a reader to give a value along with words that finish a sentence about the cell."""

    def __init__(self, value: Any, text: str) -> None:
        super().__init__(text)
        self.value, self.text = value, text


Reader = Callable[[Cell, Conventions], Any]
"""Reads a cell that is not empty, or raises a ValueError that finishes a sentence about it."""


def text(cell: Cell, _: Conventions) -> str:
    """Read a cell as text. A spreadsheet's error value is refused."""
    if re.fullmatch(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)", str(cell)):
        raise ValueError("is a spreadsheet error")
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def choice(meanings: Mapping[Any, str]) -> Reader:
    """Make a reader for one of several values, each with its spellings set apart by commas."""
    values = {folded(word): value for value, words in meanings.items() for word in words.split(",")}
    usual = ", ".join(words.split(",")[0] for words in meanings.values())

    def read(cell: Cell, conventions: Conventions) -> Any:
        if (word := folded(re.sub(r"\.0+$", "", text(cell, conventions)))) not in values:
            raise ValueError(f"is not one of {usual}")
        return values[word]

    return read


yes_or_no = choice({True: "yes,y,true,t,1,x,oui,vrai", False: "no,n,false,f,0,non,faux"})


class Names:
    """Finds an airport or an aircraft by its key, its name, or both as in "Juba (JUB)"."""

    def __init__(self, noun: str, entries: Iterable[tuple[str, str]]) -> None:
        """`entries` pairs each key with its name."""
        self._noun, self._names = noun, dict(entries)
        self._by_key: dict[str, set[str]] = {}
        self._by_name: dict[str, set[str]] = {}
        for key, name in self._names.items():
            self._by_key.setdefault(folded(key), set()).add(key)
            for spelling in (name, name + key, key + name):
                self._by_name.setdefault(folded(spelling), set()).add(key)

    def __call__(self, cell: Cell, conventions: Conventions = Conventions()) -> str:
        """The key that a cell means."""
        if (word := text(cell, conventions)) in self._names:
            return word
        keys = self._by_key.get(folded(word)) or self._by_name.get(folded(word), set())
        if len(keys) > 1:
            raise ValueError(f"could be {' or '.join(sorted(keys))}")
        if not keys or not folded(word):
            raise ValueError(f"is an unknown {self._noun}{self._nearest(word)}")
        return min(keys)

    def __contains__(self, key: str) -> bool:
        return key in self._names

    def knows(self, cell: Cell) -> bool:
        """Whether a cell is one of the keys."""
        return folded(str(cell)) in self._by_key

    def _nearest(self, word: str) -> str:
        labels = {
            folded(spelling): key if name == key else f"{key} ({name})"
            for key, name in self._names.items()
            for spelling in (key, name)
        }
        return suggestion(folded(word), labels, labels)
