"""Keeping a name out of a booking reference, which is stored and is part of a request's id."""

import hashlib
import re
from collections.abc import Sequence
from typing import Any

from unhas_pipeline.inputs.formats.text import folded

_WORD = re.compile(r"[^\W\d_]{3,}")


def stand_in(reference: str) -> str:
    """The code that takes the place of a reference."""
    return f"REF-{hashlib.sha256(reference.casefold().encode()).hexdigest()[:6].upper()}"


def without_names(rows: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """The rows, with a code for each reference that has a word of one of its passengers' names."""
    telling = {
        reference
        for row in rows
        if (reference := row["booking_reference"])
        and _words(reference) & _words(" ".join(row.get("names", ())))
    }
    return [
        row | {"booking_reference": stand_in(row["booking_reference"])}
        if row["booking_reference"] in telling
        else row
        for row in rows
    ]


def _words(text: str) -> set[str]:
    return set(map(folded, _WORD.findall(text)))
