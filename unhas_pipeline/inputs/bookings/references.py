"""Keeping a name out of a booking reference, which is stored and is part of a request's id."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from unhas_pipeline.domain.identity import stand_in
from unhas_pipeline.inputs.formats.text import folded

_WORD = re.compile(r"[^\W\d_]{3,}")
Elsewhere = Callable[[str], bool]
"""Whether other days' rows show a reference to hold a name."""


def may_hold_name(text: str) -> bool:
    """Whether it has a word long enough for one."""
    return bool(_WORD.search(text))


def telling(rows: Iterable[dict[str, Any]]) -> set[str]:
    """The references, in any letter case, that have a word of one of their passengers' names."""
    return {
        reference.casefold()
        for row in rows
        if (reference := row["booking_reference"])
        and row.get("names")
        and _words(reference) & _words(" ".join(row["names"]))
    }


def without_names(rows: Sequence[dict[str, Any]], elsewhere: Elsewhere) -> list[dict[str, Any]]:
    """The rows, with a code in place of each such reference."""
    own, given = telling(rows), {row["booking_reference"] or "" for row in rows}
    hidden = {r for r in given if r.casefold() in own or (may_hold_name(r) and elsewhere(r))}
    return [
        row | {"booking_reference": stand_in(row["booking_reference"])}
        if row["booking_reference"] in hidden
        else row
        for row in rows
    ]


def _words(text: str) -> set[str]:
    return set(map(folded, _WORD.findall(text)))
