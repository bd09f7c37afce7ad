"""Reading numbers with decimal commas, thousands marks and units."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import time, timedelta

from unhas_pipeline.inputs.cells.units import CURRENCY, unit_of
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.formats.grids import Cell

_SHAPE = re.compile(r"[$€£]? ?([-+]?) ?([.,]?\d[\d.,' ]*?)([eE][-+]?\d+)? ?([^\d.,' ]\D*)?")


def factors(spellings: Mapping[str, float]) -> dict[str, float]:
    """Conversion factors by unit, from units that are set apart by spaces."""
    return {unit: factor for units, factor in spellings.items() for unit in units.split()}


HOUR, MINUTE = "h hr hrs hour hours heure heures hmm hhmm", "min mins minute minutes"
KILOGRAMS = factors(
    {
        "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes": 1,
        "lb lbs pound pounds": 0.45359237,
        "t mt tonne tonnes": 1000,
    }
)
_A_MONTH = "hmonth hoursmonth hourspermonth permonth month monthly hmois parmois"
_HOURS = factors({f"{HOUR} {_A_MONTH} decimal decimalhours": 1, MINUTE: 1 / 60})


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
    """The range of usual values, in the column's own unit."""
    units: Mapping[str, float] = field(default_factory=dict)
    """The factor that converts each accepted unit."""
    whole: bool = False

    def __call__(self, cell: Cell, conventions: Conventions) -> float:
        """The number in the column's own unit."""
        readings, unit = readings_of(cell)
        factor = self.factor(unit or conventions.unit)
        value = self._settle({mark: v * factor for mark, v in readings.items()}, conventions)
        if not math.isfinite(value):
            raise ValueError("is not a number")
        if self.whole and abs(value - round(value)) > 1e-9:
            raise ValueError("is not a whole number")
        return round(value) if self.whole else value

    def factor(self, unit: str) -> float:
        """What converts a unit into the column's own."""
        if unit in self.units:
            return self.units[unit]
        if not unit or (not self.units and re.fullmatch(CURRENCY, unit)):
            return 1
        if not self.units:
            raise ValueError("is not a number")
        known = {factor: name for name, factor in reversed(list(self.units.items()))}
        raise ValueError(
            f"has the unknown unit {unit!r}; give it in {' or '.join(reversed(known.values()))}"
        )

    def _settle(self, readings: Mapping[str, float], conventions: Conventions) -> float:
        likely = {v for v in readings.values() if self.usual[0] <= abs(v) <= self.usual[1]}
        for values in (set(readings.values()), likely):
            if len(values) == 1:
                return values.pop()
        if conventions.decimal_mark is None or self.whole:
            raise ValueError(f"could be {readings['.']:g} or {readings[',']:g}; write it plainly")
        return readings[conventions.decimal_mark]


def readings_of(cell: Cell) -> tuple[dict[str, float], str]:
    """A cell's value under each decimal mark that it can have, and its unit."""
    if isinstance(cell, float):
        return {".": cell}, ""
    shape = _SHAPE.fullmatch(unicodedata.normalize("NFKC", str(cell)).replace("\u2212", "-"))
    if not shape or re.search(r"[-+%?*)]", shape[4] or ""):
        raise ValueError("is not a number")
    sign, digits, exponent, unit = shape.groups("")
    readings = {
        mark: float(sign + plain + exponent) for mark in ".," if (plain := _plain(digits, mark))
    }
    if not readings:
        raise ValueError("is not a number")
    return readings, unit_of(unit)


def _plain(digits: str, mark: str) -> str | None:
    """Digits as Python spells them, if `mark` can be their decimal mark."""
    whole, _, fraction = digits.partition(mark)
    grouped = re.fullmatch(r"\d*|[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*", whole)
    digits = "".join(filter(str.isdecimal, whole))
    return f"{digits}.{fraction}0" if grouped and re.fullmatch(r"\d*", fraction) else None


def hours(cell: Cell, conventions: Conventions) -> float:
    """A duration: decimal hours, or hours and minutes such as 3:30."""
    number = Number((0, 744), _HOURS)
    if number.factor(conventions.unit) == 1:
        if isinstance(cell, timedelta):
            return cell.total_seconds() / 3600
        if isinstance(cell, time):
            return cell.hour + cell.minute / 60
        if shape := re.fullmatch(r"(\d+) ?[:h] ?([0-5]\d)(:00)?", str(cell)):
            return int(shape[1]) + int(shape[2]) / 60
    return number(cell, conventions)
