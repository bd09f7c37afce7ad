"""Reading latitudes and longitudes."""

import math
import re
from dataclasses import replace

from unhas_pipeline.inputs.cells.numbers import Number, factors
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.formats.grids import Cell

_SHAPE = re.compile(r"([NSEWO]?) ?([-+]?) ?([\d.,][^A-Z]*?) ?([NSEWO]?)")
_BETWEEN_PARTS = re.compile(r"[-°º˚:'\"\u2032\u2033\u2019\u201d\u00b4 ]+")
_RUN_TOGETHER = re.compile(r"(\d{2,3})(\d\d)(\d\d)?([.,]\d+)?")
_SIXTIETHS = ("dms", "ddm", "dm", "ddmm", "ddmmss", "dddmmss", "ddmmmm")
_SIDES = {"n": "N", "north": "N", "s": "S", "south": "S", "e": "E", "east": "E"}
_SIDES |= {"w": "W", "west": "W", "o": "W"}
_DEGREES = Number(
    (0, 180),
    factors(
        {
            "deg degree degrees degres decimal decimaldegrees degresdecimaux dd wgs84 ns ew": 1,
            "rad radians": 180 / math.pi,
        }
    ),
)
_NOT_ONE = "is not a coordinate such as 4.8786 or 4°52'43\"N"


def latitude(cell: Cell, conventions: Conventions) -> float:
    """Degrees north."""
    return _degrees(cell, conventions, "NS")


def longitude(cell: Cell, conventions: Conventions) -> float:
    """Degrees east."""
    return _degrees(cell, conventions, "EW")


def _degrees(cell: Cell, conventions: Conventions, sides: str) -> float:
    """Decimal, or with minutes and seconds. The cell or else the heading may name the side."""
    side, in_sixtieths = _SIDES.get(conventions.unit, ""), conventions.unit in _SIXTIETHS
    if side or in_sixtieths:
        conventions = replace(conventions, unit="")
    shape = _SHAPE.fullmatch(str(cell).upper().replace("\u2212", "-"))
    if shape and shape[1] and shape[4]:
        raise ValueError(_NOT_ONE)
    letter = shape[1] or shape[4] if shape else ""
    parts = _parts(shape[3], bool(letter) or in_sixtieths) if shape else []
    if (side := _SIDES.get(letter.lower(), side)) not in sides:
        raise ValueError(f"is not {' or '.join(sides)}; are latitude and longitude swapped?")
    if shape and len(parts) > 1:
        value = _sum_of(parts) * (-1 if shape[2] == "-" else 1)
    elif in_sixtieths and not (parts and parts[0].isdigit()):
        raise ValueError("has no minutes, though the heading says so")
    else:
        plain = shape[2] + parts[0] if shape and parts and isinstance(cell, str) else cell
        value = _DEGREES(plain, conventions)
    return -abs(value) if side in ("S", "W") else value


def _parts(text: str, may_run_together: bool) -> list[str]:
    """Degrees, minutes and seconds, as many as there are."""
    if may_run_together and (shape := _RUN_TOGETHER.fullmatch(text)):
        *first, last = filter(None, shape.groups()[:3])
        return [*first, last + (shape[4] or "")]
    return [part for part in _BETWEEN_PARTS.split(text) if part]


def _sum_of(parts: list[str]) -> float:
    if len(parts) > 3 or not re.fullmatch(r"(\d+ )+\d+([.,]\d+)?", " ".join(parts)):
        raise ValueError(_NOT_ONE)
    values = [float(part.replace(",", ".")) for part in parts]
    for value, noun in zip(values[1:], ("minutes", "seconds"), strict=False):
        if value >= 60:
            raise ValueError(f"has {value:g} {noun}, but they must be below 60")
    return sum(value / 60**n for n, value in enumerate(values))
