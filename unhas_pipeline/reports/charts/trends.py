"""The charts of a range of days."""

import math
from collections.abc import Sequence
from datetime import date
from typing import Any

from unhas_pipeline.reports.charts.axes import ROW, Scale, named_rows, upright_axis
from unhas_pipeline.reports.charts.canvas import BLUE, NARROW, Drawing

_MOST_TICKS = 6
_TOP, _BOTTOM = 8, 150


def by_day(days: Sequence[date], values: Sequence[Any]) -> Drawing:
    """A bar for each flying day that has a value."""
    drawing = Drawing(NARROW, _BOTTOM + 20)
    known = {n: float(value) for n, value in enumerate(values) if value is not None}
    y, left = upright_axis(drawing, 0, max(known.values(), default=0), _TOP, _BOTTOM)
    x = Scale(-0.5, len(days) - 0.5, left + 4, NARROW - 16)
    for n, value in known.items():
        drawing.box(x(n - 0.4), y(value), x(0.8) - x(0), _BOTTOM - y(value), BLUE)
    for n in range(0, len(days), math.ceil(len(days) / _MOST_TICKS)):
        drawing.text((x(n), _BOTTOM + 11), f"{days[n].day} {days[n]:%b}", "middle")
    return drawing


def bars_by_name(rows: Sequence[tuple[Any, ...]]) -> Drawing:
    """A labelled bar for each name and value."""
    drawing, values = Drawing(NARROW, 0), [float(value) for _, value in rows]
    x = named_rows(drawing, [name for name, _ in rows], max(values), 0)
    for row, value in enumerate(values):
        drawing.box(x(0), ROW * row + 3, x(value) - x(0), ROW - 6, BLUE)
        drawing.text((x(value) + 4, ROW * (row + 0.5)), f"{value:,.0f}")
    return drawing
