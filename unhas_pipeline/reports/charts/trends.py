"""The charts of a range of days."""

import math
from collections.abc import Sequence
from datetime import date
from typing import Any

from matplotlib.figure import Figure

from unhas_pipeline.reports.charts.canvas import BLUE, new_chart, short

_MOST_TICKS = 6


def by_day(days: Sequence[date], values: Sequence[Any]) -> Figure:
    """A bar for each flying day."""
    figure, axes = new_chart(5.4, 2.5)
    axes.bar(
        range(len(days)), [math.nan if value is None else value for value in values], color=BLUE
    )
    ticks = range(0, len(days), math.ceil(len(days) / _MOST_TICKS))
    axes.set_xticks(ticks, [f"{days[tick].day} {days[tick]:%b}" for tick in ticks])
    axes.set_ylim(0, max(axes.get_ylim()[1], 1))
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid(axis="y")
    return figure


def bars_by_name(rows: Sequence[tuple[Any, ...]]) -> Figure:
    """A labelled bar for each name and value."""
    figure, axes = new_chart(5.4, 0.5 + 0.22 * len(rows))
    bars = axes.barh(range(len(rows)), [value for _, value in rows], color=BLUE)
    axes.bar_label(bars, fmt="{:,.0f}", padding=3, size=8)
    axes.set_yticks(range(len(rows)), [short(name) for name, _ in rows])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.margins(x=0.08)
    return figure
