"""Finding the fleet's types of aircraft in a cell."""

import re
from collections.abc import Iterable

from unhas_pipeline.inputs.cells.words import Conventions, Remark, text
from unhas_pipeline.inputs.faults import suggestion
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.formats.text import folded

_BETWEEN_TYPES = re.compile(r"[,;/+&|]|\b(?:and|et)\b", re.IGNORECASE)
_ALL = ("all", "any", "allaircraft", "alltypes", "tous")
_A_CAUSE = re.compile(
    r"\b(weather|rain|wet|mud|flood|storm|fog|(in)?secur|conflict|fighting|maint|works|repair|runway"
    r"|notam|full|partial|temporar|permanent|planned|unplanned|closed|closure|other|météo|pluie"
    r"|inond|(in)?sécur|travaux)",
    re.IGNORECASE,
)
"""A column headed Type may say what kind of closure it is."""
_SHORTEST_PART = 3


class AircraftTypes:
    """Reads types as the fleet spells them. A part, such as DHC8, means all types that have it."""

    def __init__(self, types: Iterable[str]) -> None:
        self._types = sorted(set(types))
        self._all_parts = {part for name in self._types for part in _parts(name)}

    def __call__(self, cell: Cell, conventions: Conventions) -> frozenset[str] | None:
        """The types that a cell means, or None for every aircraft."""
        spelling = text(cell, conventions)
        if exact := self._named(spelling):
            return frozenset(exact)
        if folded(spelling) in _ALL:
            return None
        if _A_CAUSE.search(spelling) and _parts(spelling).isdisjoint(self._all_parts):
            raise Remark(None, "is a cause and no type of aircraft, so it is closed to all")
        words = [word.strip() for word in _BETWEEN_TYPES.split(spelling) if folded(word)]
        found = frozenset(
            name for word in words or [spelling] for name in self._named(word) or self._having(word)
        )
        if not all(map(self._named, words)):
            raise Remark(found, f"is taken to mean {' and '.join(sorted(found))}")
        return found

    def _named(self, word: str) -> list[str]:
        return [name for name in self._types if folded(name) == folded(word)]

    def _having(self, word: str) -> list[str]:
        if found := [name for name in self._types if folded(word) in _parts(name)]:
            return found
        if not self._types:
            raise ValueError("names a type of aircraft, but the fleet gives no types")
        labels = {folded(name): name for name in self._types}
        hint = suggestion(folded(word), labels, labels) or (
            f"; it has {', '.join(self._types)}. If this column says why, head it reason"
        )
        raise ValueError(f"has {word!r}, which is no type of aircraft in the fleet{hint}")


def _parts(name: str) -> set[str]:
    """Give each run of a name's words and numbers, so that Mi-17 is no part of Mi-171."""
    words = [folded(word) for word in re.findall(r"\d+|[^\W\d_]+", name)]
    runs = ("".join(words[a:b]) for a in range(len(words)) for b in range(a + 1, len(words) + 1))
    return {run for run in runs if len(run) >= _SHORTEST_PART}
