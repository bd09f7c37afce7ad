"""Finding the header in a file, and telling the rows of data from what surrounds them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.tables.columns import Column, Header, read_header
from unhas_pipeline.inputs.tables.grids import Grid, Row, cell_at
from unhas_pipeline.inputs.text import folded

_HEADER_WITHIN = 30
_UNIT = re.compile(r"[(\[]\D+[)\]]|m|ft|km|nm|kts?|km/h|h|hours|deg|pax|[-°$€£]")
_TOTAL = re.compile(r"(grand|sub)?(totals?|sum)(pax|passengers|seats|hours)?\d*")


@dataclass
class Body:
    """A table's rows, sorted by kind."""

    header: Header
    header_row: int
    separator: str | None
    data: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


def find_body(
    path: Path, grids: Sequence[Grid], columns: Sequence[Column], notes: list[Fault]
) -> Body:
    """The one grid that has the table, cut into header, data and totals."""
    required = [column.name for column in columns if column.required]
    tries = [
        (grid, row, read_header(row.cells, columns))
        for grid in grids
        for row in grid.rows[:_HEADER_WITHIN]
    ]
    if not tries:
        raise refuse(path, None, f"is empty; it needs at least a header with {', '.join(required)}")
    found = [t for t in tries if all(name in t[2].places for name in required)]
    if not found:
        grid, row, header = max(tries, key=lambda t: len(t[2].places))
        missing = ", ".join(name for name in required if name not in header.places)
        causes = [f"the header has no column for {missing}", *header.faults]
        raise InputError(Fault(path, row.number, cause) for cause in causes)
    found = [t for t in found if t[1] is not t[0].rows[-1]] or found[:1]
    if len(sheets := list(dict.fromkeys(grid.sheet for grid, _, _ in found))) > 1:
        names = " and ".join(map(repr, sheets))
        raise refuse(
            path, None, f"the sheets {names} each hold such a table; keep or show only one"
        )
    grid, top, header = found[0]
    if grid.damage or header.faults:
        faults = [Fault(path, top.number, cause) for cause in header.faults]
        raise InputError([*faults, *filter(None, [grid.damage])])
    body = Body(header, top.number, grid.separator)
    _sort_rows(path, body, top, [row for row in grid.rows if row.number > top.number], notes)
    return body


def _sort_rows(path: Path, body: Body, top: Row, rows: list[Row], notes: list[Fault]) -> None:
    last_full = max((row.number for row in rows if len(_words(row)) > 1), default=0)
    for row in rows:
        words = _words(row)
        if _is_decoration(words) or list(map(folded, words)) == list(map(folded, _words(top))):
            continue
        if row is rows[0] and all(_UNIT.fullmatch(word) for word in words):
            _take_units(body.header, row)
        elif _is_total(words):
            body.totals.append(row)
        elif re.match(r"#( |$)", words[0]) or (row.number > last_full and _is_footnote(words)):
            notes.append(Fault(path, row.number, f"was taken for a remark: {' '.join(words)!r}"))
        elif body.separator and any(cell != "" for cell in row.cells[len(top.cells) :]):
            cause = f"has more cells than the header; is there a stray {body.separator!r}?"
            body.faults.append(Fault(path, row.number, cause))
        else:
            body.data.append(row)


def _take_units(header: Header, row: Row) -> None:
    for name, place in header.places.items():
        unit = folded(str(cell_at(row, place.position)))
        header.places[name] = place._replace(unit=unit or place.unit)


def _words(row: Row) -> list[str]:
    return [str(cell) for cell in row.cells if cell != ""]


def _is_decoration(words: list[str]) -> bool:
    return all(re.fullmatch(r"[-=_*:]{2,}", word) for word in words)


def _is_total(words: list[str]) -> bool:
    labels = [word for word in words if re.search(r"[^\W\d]", word)]
    return len(labels) == 1 and bool(_TOTAL.fullmatch(folded(labels[0])))


def _is_footnote(words: list[str]) -> bool:
    """A lone sentence, as opposed to a row of data with the wrong separator."""
    prose = re.search(r"[^\W\d]: ", words[0]) or len(re.findall(r"[a-z]{2,}", words[0])) > 2
    return len(words) == 1 and bool(prose) and not re.search(r"[;,|] ?\d+$", words[0])
