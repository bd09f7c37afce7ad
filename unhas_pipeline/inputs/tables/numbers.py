"""Reading numbers with decimal commas, thousands marks and units."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import time, timedelta

from unhas_pipeline.inputs.tables.cells import Habits
from unhas_pipeline.inputs.tables.grids import Cell
from unhas_pipeline.inputs.text import folded

_SHAPE = re.compile(r"[$€£]? ?([-+]?) ?([.,]?\d[\d.,' ]*?)([eE][-+]?\d+)? ?([^\d.,' ]\D*)?")
_DEGREES = re.compile(
    r"([NSEW])? ?(-?[\d.,]+) ?[°º]? ?(?:([\d.,]+) ?['\u2032\u2019] ?)?"
    r"(?:([\d.,]+) ?[\"\u201d\u2033'\u2032]{1,2} ?)?([NSEW])?",
    re.IGNORECASE,
)


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark of a table, if its numbers show one and only one."""
    marks = {
        found[1]
        for cell in cells
        if isinstance(cell, str) and (found := re.fullmatch(r"-?\d+([.,])(\d\d?|\d{4,})", cell))
    }
    return marks.pop() if len(marks) == 1 else None


@dataclass(frozen=True)
class Number:
    """Reads a number. "1.080" or "1,080" is settled by its usual size, then by the table."""

    usual: tuple[float, float] = (0, math.inf)
    units: Mapping[str, float] = field(default_factory=dict)
    """The factor that converts each accepted unit."""
    whole: bool = False

    def __call__(self, cell: Cell, habits: Habits) -> float:
        """The number in the column's own unit."""
        value, unit = (cell, "") if isinstance(cell, float) else self._parse(str(cell), habits)
        unit = folded(unit) or habits.unit
        if unit and unit not in self.units:
            raise ValueError(f"has the unknown unit {unit!r}" if self.units else "is not a number")
        value *= self.units.get(unit, 1)
        if not math.isfinite(value):
            raise ValueError("is not a number")
        if self.whole and abs(value - round(value)) > 1e-9:
            raise ValueError("is not a whole number")
        return round(value) if self.whole else value

    def _parse(self, spelling: str, habits: Habits) -> tuple[float, str]:
        shape = _SHAPE.fullmatch(unicodedata.normalize("NFKC", spelling).replace("\u2212", "-"))
        if not shape or re.search(r"[-+%?*)]", shape[4] or ""):
            raise ValueError("is not a number")
        sign, digits, exponent, unit = shape.groups("")
        readings = {
            mark: float(sign + plain + exponent) for mark in ".," if (plain := _plain(digits, mark))
        }
        likely = {v for v in readings.values() if self.usual[0] <= abs(v) <= self.usual[1]}
        for values in (set(readings.values()), likely):
            if len(values) == 1:
                return values.pop(), unit
        if not readings:
            raise ValueError("is not a number")
        if habits.decimal_mark is None or self.whole:
            raise ValueError(f"could be {readings['.']:g} or {readings[',']:g}; write it plainly")
        return readings[habits.decimal_mark], unit


def _plain(digits: str, mark: str) -> str | None:
    """Digits as Python spells them, if `mark` can be their decimal mark."""
    whole, _, fraction = digits.partition(mark)
    grouped = re.fullmatch(r"\d*|[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*", whole)
    return (
        f"{re.sub(r'[^0-9]', '', whole)}.{fraction}0"
        if grouped and re.fullmatch(r"\d*", fraction)
        else None
    )


def degrees(cell: Cell, habits: Habits) -> float:
    """A latitude or longitude: decimal, or in degrees, minutes and seconds, with N, S, E or W."""
    number = Number(
        (0, 180), dict.fromkeys(("deg", "degrees", "decimaldegrees", "dd", "n", "e"), 1)
    )
    shape = _DEGREES.fullmatch(cell) if isinstance(cell, str) else None
    if not shape:
        return number(cell, habits)
    parts = (
        abs(number(part, habits)) / 60**n for n, part in enumerate(shape.groups()[1:4]) if part
    )
    negative = shape[2].startswith("-") or (shape[1] or shape[5] or "").upper() in ("S", "W")
    return -sum(parts) if negative else sum(parts)


def hours(cell: Cell, habits: Habits) -> float:
    """A duration: decimal hours, or hours and minutes such as 3:30."""
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 3600
    if isinstance(cell, time):
        return cell.hour + cell.minute / 60
    if shape := re.fullmatch(r"(\d+) ?[:h] ?([0-5]\d)(:00)?", str(cell)):
        return int(shape[1]) + int(shape[2]) / 60
    return Number((0, 744), dict.fromkeys(("h", "hr", "hrs", "hours", "hmonth"), 1))(cell, habits)
