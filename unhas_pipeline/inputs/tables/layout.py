"""Telling the rows of data from what surrounds them."""

import re
from bisect import bisect_left, bisect_right
from pathlib import Path

from unhas_pipeline.inputs.cells import words
from unhas_pipeline.inputs.cells.units import unit_of
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.formats.grids import UNSAVED, Cell, GridRow, cell_at
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.columns import Column, Header
from unhas_pipeline.inputs.tables.heading import UNIT, Heading
from unhas_pipeline.inputs.tables.remarks import RowRemark

_TOTAL = re.compile(r"(grand|sub|sous)?(totals?|totaux|sum|somme)(pax|passengers|seats|hours)?\d*")
_NAMED_TOTAL = re.compile(r"\b((sub|grand)?totals?|totaux)\b", re.IGNORECASE)
_HXL_TAG = re.compile(r"#[a-z]\w*( ?\+\w+)*", re.IGNORECASE)
_SIGNATURE = re.compile(
    r"((prepared|approved|checked|verified|signed|authori[sz]ed|received|submitted|requested"
    r"|pr[ée]par[ée]|approuv[ée]|v[ée]rifi[ée]|[ée]tabli|sign[ée])e? (by|par)\b"
    r"|signature\b|(date|name|nom|title|stamp|cachet|visa|signed) ?:"
    r"|page \d+( ?(of|sur|/) ?\d+)?$)",
    re.IGNORECASE,
)


def cut_body(path: Path, heading: Heading) -> Body:
    """Sort a grid's rows into data, totals and what is passed over."""
    grid, fit = heading.grid, heading.fit
    body = Body(fit.header, heading.rows[-1].number, grid.separator, fit.columns, grid.formatting)
    sorter = _Sorter(path, body, heading.rows)
    sorter.look_above([row for row in grid.top if row.number < heading.rows[0].number])
    sorter.sort([*(row for row in grid.top if row.number > body.header_row), *grid.rest])
    body.faults += grid.damage
    return body


class _Sorter:
    def __init__(self, path: Path, body: Body, header_rows: list[GridRow]) -> None:
        self._path, self._body = path, body
        self._headers = [list(map(folded, _words(row))) for row in header_rows]
        self._width = max(len(row.cells) for row in header_rows)
        places = body.header.places
        self._used = {places[c.name].position: c for c in body.columns if c.name in places}
        self._required = {p: column for p, column in self._used.items() if column.required}

    def look_above(self, rows: list[GridRow]) -> None:
        """A row of data above the header is a fault. Anything else there is noted."""
        for row in rows:
            readable = self._readable(row)
            filled = [
                p for p, c in self._required.items() if cell_at(row, p) or not c.blank_allowed
            ]
            if readable and len(_words(row)) > 1 and all(self._reads(row, p) for p in filled):
                cause = (
                    f"looks like data, but stands above the header in row {self._body.header_row}"
                )
                self._body.faults.append(Fault(self._path, row.number, f"{cause}; move it below"))
            else:
                harmless = not readable and not self._mentions_keys(row)
                self._note(row, "stands above the header and is not read", harmless)

    def sort(self, rows: list[GridRow]) -> None:
        """Most rows are plainly data, and only the others get a closer look."""
        for row in rows:
            if len(row.cells) < self._width:
                row.cells.extend([""] * (self._width - len(row.cells)))
        own = self._fill_merged(rows)
        odd = {
            number
            for number, line in rows
            if (isinstance(line[0], str) and line[0][:1] == "#") or any(line[self._width :])
        }
        for position in self._required:
            words = {c for c in {row.cells[position] for row in rows} if not self._is_plain(c)}
            odd.update(
                row.number for row in (rows if words else ()) if row.cells[position] in words
            )
        unusual = [row for row in rows if row.number in odd or row.number in own]
        footer = self._footer(rows)
        passed_over = {
            row.number
            for row in unusual
            if row.number not in footer
            and not self._is_data(row, own.get(row.number, row), row is rows[0])
        }
        self._body.data = [
            r for r in rows if r.number not in passed_over and r.number not in footer
        ]

    def _is_plain(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return True
        if not cell[:1].isalnum() or UNIT.fullmatch(cell) or _SIGNATURE.match(cell):
            return False
        word = folded(cell)
        is_heading = any(word in header for header in self._headers)
        return not (is_heading or _TOTAL.fullmatch(word) or _NAMED_TOTAL.search(cell))

    def _is_data(self, row: GridRow, own: GridRow, is_first: bool) -> bool:
        """Put any other row where it belongs. `own` is the row without what merging gives it."""
        words = _words(own)
        if words and (_is_decoration(words) or list(map(folded, words)) in self._headers):
            return False
        if words and all(map(_HXL_TAG.fullmatch, words)):
            self._note(row, "holds HXL tags and is not read", harmless=True)
        elif words and is_first and all(map(UNIT.fullmatch, words)):
            _take_units(self._body.header, own)
        elif words and re.match(r"#( |$)", words[0]):
            self._note(row, "was taken for a remark")
        elif self._is_total(row, own):
            self._body.totals.append(own)
        elif self._is_blank(row, own):
            self._note(row, "is an unused line of the form", harmless=True)
        elif words and _SIGNATURE.match(words[0]) and not self._is_whole(row):
            self._note(row, "was taken for a signature line", not self._readable(own))
        elif self._overflows(row):
            cause = f"has more cells than the header; is there a stray {self._body.separator!r}?"
            self._body.faults.append(Fault(self._path, row.number, cause))
        else:
            return True
        return False

    def _footer(self, rows: list[GridRow]) -> set[int]:
        """Note and return the last rows, as far as they are remarks or follow a signature."""
        tail: list[GridRow] = []
        for row in reversed(rows):
            if self._readable(row):
                break
            tail.append(row)
        footer, signed = set(), False
        for row in reversed(tail):
            words = _words(row)
            if not words or _is_decoration(words) or self._is_total(row, row):
                continue
            signature = bool(_SIGNATURE.match(words[0]))
            signed = signed or signature
            if signature or _is_footnote(words) or (signed and not self._is_filled(row)):
                kind = "a signature line" if signature else "a remark"
                self._note(row, f"was taken for {kind}", signature)
                footer.add(row.number)
        return footer

    def _is_total(self, row: GridRow, own: GridRow) -> bool:
        labels = [word for word in _words(own) if re.search(r"[^\W\d]", word)]
        if len(labels) == 1 and _TOTAL.fullmatch(folded(labels[0])):
            return True
        filled = [position for position, cell in enumerate(own.cells) if cell != ""]
        if not labels:
            sums = [p for p in filled if p in self._used and self._used[p].totalled]
            return len(filled) == len(sums) > 0 and not self._is_whole(row)
        optional = self._used.keys() - self._required.keys()
        named = any(_NAMED_TOTAL.search(str(own.cells[p])) for p in filled if p not in optional)
        return named and not self._is_whole(row)

    def _is_blank(self, row: GridRow, own: GridRow) -> bool:
        """Whether a row has no more than its number, and perhaps a count of 0."""
        for position, cell in enumerate(own.cells):
            column = self._used.get(position)
            if column and cell not in ("", "0" if column.totalled else ""):
                return False
            if not column and cell != UNSAVED and re.search(r"[^\W\d]|\d{7}", str(cell)):
                return False
        return not self._is_whole(row)

    def _overflows(self, row: GridRow) -> bool:
        more = len(row.cells) > self._width and self._body.separator
        return bool(more) and any(row.cells[self._width :])

    def _is_filled(self, row: GridRow) -> bool:
        """Whether a row has a count and all required cells, readable or not."""
        return all(row.cells[position] != "" for position in self._required) and any(
            column.totalled and self._reads(row, p) for p, column in self._used.items()
        )

    def _is_whole(self, row: GridRow) -> bool:
        """Whether all that a row must have can be read."""
        needed = [p for p, column in self._required.items() if not column.blank_allowed]
        return all(self._reads(row, position) for position in needed)

    def _readable(self, row: GridRow) -> bool:
        """Whether a required column makes sense of a cell, other than as any text or a date."""
        return any(
            self._reads(row, position) and not self._reads_as(column, "2015-04-13")
            for position, column in self._required.items()
        )

    def _mentions_keys(self, row: GridRow) -> bool:
        """Whether a row's text names two airports, aircraft or days."""
        words = re.findall(r"\w+", " ".join(_words(row)))
        keys = [c for c in self._required.values() if not self._reads_as(c, "1") and not c.span]
        return len({word for word in words for key in keys if self._reads_as(key, word)}) > 1

    def _reads(self, row: GridRow, position: int) -> bool:
        return self._reads_as(self._used[position], cell_at(row, position))

    @staticmethod
    def _reads_as(column: Column, cell: Cell) -> bool:
        try:
            column.read(cell, words.Conventions(decimal_mark=".", day_first=True))
        except words.Remark:
            return True
        except ValueError:
            return False
        return cell != ""

    def _fill_merged(self, rows: list[GridRow]) -> dict[int, GridRow]:
        """Give each merged cell's value to all that it covers. Returns those rows as they were."""
        numbers = [row.number for row in rows] if self._body.formatting.merged else []
        own: dict[int, GridRow] = {}
        for (top, left), (bottom, right) in self._body.formatting.merged:
            covered = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
            if not covered or covered[0].number != top or cell_at(covered[0], left) == "":
                continue
            for row in covered:
                own.setdefault(row.number, GridRow(row.number, list(row.cells)))
                for position in range(left, min(right + 1, self._width)):
                    row.cells[position] = covered[0].cells[left]
                    if row.number > top:
                        self._body.shared.add((row.number, position))
        return own

    def _note(self, row: GridRow, cause: str, harmless: bool = False) -> None:
        self._body.remarks.append(RowRemark(row.number, cause, harmless=harmless))


def _take_units(header: Header, row: GridRow) -> None:
    for name, place in header.places.items():
        unit = unit_of(str(cell_at(row, place.position)).strip("()[]"))
        header.places[name] = place._replace(unit=unit or place.unit)


def _words(row: GridRow) -> list[str]:
    return [str(cell) for cell in row.cells if cell not in ("", UNSAVED)]


def _is_decoration(words: list[str]) -> bool:
    return all(re.fullmatch(r"[-=_*:.]{2,}", word) for word in words)


def _is_footnote(words: list[str]) -> bool:
    """A sentence or a label, as opposed to a row of data with the wrong separator."""
    if len(set(words)) != 1:
        return bool(words) and bool(re.fullmatch(r"\D+:", words[0]))
    prose = re.search(r"[^\W\d] ?:( |$)", words[0]) or len(re.findall(r"[a-z]{2,}", words[0])) > 2
    return bool(prose) and not re.search(r"[;,|] ?\d+$", words[0])
