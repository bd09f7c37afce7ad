"""Passengers' names, which only the manifests show."""

import re
from collections.abc import Iterator

from unhas_pipeline.inputs.formats.grids import UNSAVED, Cell
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.remarks import RowRemark
from unhas_pipeline.inputs.tables.table import Table
from unhas_pipeline.inputs.tables.values import is_blank

_WHO = "(passenger|pax|travell?er|staff|person|patient|passager|voyageur)s?"
_KINDS = {
    "given": "(first|given|fore)names?|prenoms?",
    "middle": "(middle|second|other)names?|postnom",
    "family": "(last|family|sur)names?|nomdefamille",
    "whole": "(full)?names?|(first|given)(name)?(and)?(last|family|sur)name|name(and)?surname"
    "|noms?(complets?|(et)?prenoms?)?|prenoms?(et)?noms?|nombres?",
}
_HEADINGS = {
    kind: re.compile(rf"({_WHO})?({words})((of|ofthe|du|des?)?{_WHO})?\d*")
    for kind, words in _KINDS.items()
}
_BARE = re.compile(r"(passenger|passager|travell?er|voyageur)s?\d*")
_SURE_BREAK = re.compile("[;|\N{ARABIC SEMICOLON}\N{FULLWIDTH SEMICOLON}\N{ETHIOPIC SEMICOLON}]")
_POSSIBLE_BREAK = re.compile(
    "[,/&+\N{ARABIC COMMA}\N{FULLWIDTH COMMA}\N{IDEOGRAPHIC COMMA}\N{ETHIOPIC COMMA}]"
    "| (?:and|et|\N{ARABIC LETTER WAW}) "
)


def name_columns(body: Body) -> list[tuple[int, ...]]:
    """Find the columns of the parts of the name, for each person whom a row can name."""
    found: dict[str, list[int]] = {kind: [] for kind in _KINDS}
    headings = {p: folded(text) for p, text in sorted(body.header.unknown.items())}
    for position, heading in headings.items():
        if kind := next((k for k, words in _HEADINGS.items() if words.fullmatch(heading)), None):
            found[kind].append(position)
        elif _BARE.fullmatch(heading) and _has_words(body, position):
            found["whole"].append(position)
    given, middle, family, whole = found.values()
    if len(whole) > 1 and not all(headings[p][-1].isdigit() for p in whole):
        whole = [max(whole, key=lambda p: bool(re.search(_WHO, headings[p])))]
    if len(whole) > 1 or (whole and bool(given) == bool(family)):
        return [(position,) for position in whole]
    if len(given) == len(family) > 1:
        return list(zip(given, family, strict=True))
    parts = (*(given or whole)[:1], *middle[:1], *(family or whole)[:1])
    return [parts] if parts else []


def name_positions(body: Body) -> set[int]:
    """The columns that are read for names."""
    return {position for parts in name_columns(body) for position in parts}


def _has_words(body: Body, position: int) -> bool:
    return not any(str(cell).isdigit() for cell in set(body.cells(position)))


def settle_names(table: Table) -> Iterator[RowRemark]:
    """Give `names` to the rows that book somebody, and find those that name too many."""
    body = table.body
    people, count = name_columns(body), body.header.places.get("passengers")
    for number, cells in body.data if people else ():
        row = table.rows.get(number) or table.left_out.get(number)
        counted_above = count and (number, count.position) in body.shared
        if row is None or (row["passengers"] == 0 and not counted_above):
            continue
        booked = row["passengers"] or 1
        names = row["names"] = [
            name
            for parts in people
            if not all((number, position) in body.shared for position in parts)
            for name in split_names([cells[position] for position in parts], booked)
        ]
        if len(names) > booked and number in table.rows:
            yield RowRemark(number, "has more names than passengers, and books no seat for those")


def split_names(parts: list[Cell], booked: int) -> list[str]:
    """A comma may follow a surname, so it sets people apart only where that gives their number."""
    text = " ".join(str(part) for part in parts if part != UNSAVED and not is_blank(part))
    names = _SURE_BREAK.split(text)
    if len(names) == 1 < booked and len(split := _POSSIBLE_BREAK.split(text)) == booked:
        names = split if all(" " in name.strip() for name in split) or booked > 2 else names
    return list(filter(None, map(str.strip, names)))
