"""Scales, round ticks, and the frames of the plain charts."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from unhas_pipeline.reports.charts.canvas import GRID, INK, Drawing, short, text_width

_MOST_STEPS = 5
ROW = 18
"""The height of a row of a chart of named bars."""


class Scale(NamedTuple):
    """Puts the values from `low` to `high` on the pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)


def round_ticks(low: float, high: float) -> list[int]:
    """Give two or more round whole numbers, evenly spaced, that enclose a range."""
    least = max((high - low) / _MOST_STEPS, 1)
    power = 10 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
    first = math.floor(low / step)
    return [n * step for n in range(first, max(math.ceil(high / step), first + 1) + 1)]


def upright_axis(
    drawing: Drawing, low: float, high: float, top: float, bottom: float
) -> tuple[Scale, float]:
    """Draw values up the left side, with their grid. Return their scale and the plot's left."""
    ticks = round_ticks(low, high)
    scale, left = Scale(ticks[0], ticks[-1], bottom, top), text_width(f"{ticks[-1]:,}") + 6
    for tick in ticks:
        colour = INK if tick == ticks[0] else GRID
        drawing.line([(left, scale(tick)), (drawing.width, scale(tick))], colour)
        drawing.text((left - 5, scale(tick)), f"{tick:,}", "end")
    return scale, left


def level_axis(
    drawing: Drawing, scale: Scale, ticks: Sequence[int], top: float, end: float
) -> None:
    """Draw values under a plot, with their grid."""
    for tick in ticks:
        drawing.line([(scale(tick), top), (scale(tick), end)], GRID)
        drawing.text((scale(tick), end + 11), f"{tick:,}", "middle")


def named_rows(
    drawing: Drawing, names: Sequence[str], most: float, top: float, least: float = 0
) -> Scale:
    """Draw a row for each name over a scale, with room for a figure after each bar."""
    labels, ticks = [short(name, 130) for name in names], round_ticks(least, most)
    left = max(map(text_width, labels)) + 6
    room = max(text_width(f"{tick:,.1f}") for tick in ticks) + 4
    scale = Scale(ticks[0], ticks[-1], left, drawing.width - room)
    level_axis(drawing, scale, ticks, top, top + ROW * len(names))
    for row, label in enumerate(labels):
        drawing.text((left - 5, top + ROW * (row + 0.5)), label, "end")
    drawing.height = top + ROW * len(names) + 20
    return scale
