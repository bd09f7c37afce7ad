"""The charts with axes: the Pareto front, hours against the guarantee, and trends over days."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.outcome import FrontStep, PlannedDay
from unhas_pipeline.reports.charts.axes import (
    ROW,
    Scale,
    level_axis,
    named_rows,
    round_ticks,
    upright_axis,
)
from unhas_pipeline.reports.charts.canvas import BLUE, GREY, NARROW, ORANGE, Drawing, text_width

_MOST_TICKS = 6
_TOP, _BOTTOM = 8, 150
Part = tuple[str, str, Mapping[str, float]]
"""A part of each bar: its name, its colour, and its hours by aircraft."""
_PLOT_HEIGHT = 180


def front_chart(front: Sequence[FrontStep]) -> Drawing:
    """Real cost against spillage, with the chosen plan marked."""
    drawing = Drawing(NARROW, 0)
    if not front:
        return drawing
    chosen = [step for step in front if step.chosen]
    keys = [(f"Chosen: {step.spilled} wait, cost {step.cost:,.0f}", ORANGE) for step in chosen]
    top = drawing.legend(0, [("Plans found", BLUE), *keys]) + 28
    bottom = top + _PLOT_HEIGHT
    spilled, costs = [step.spilled for step in front], [step.cost for step in front]
    drawing.text((0, top - 17), "Real cost")
    lowest = min(costs) if max(costs) - min(costs) >= 1 else 0
    y, left = upright_axis(drawing, lowest, max(costs), top, bottom)
    ticks = round_ticks(min(spilled), max(spilled))
    x = Scale(ticks[0], ticks[-1], left + 8, NARROW - 18)
    level_axis(drawing, x, ticks, top, bottom)
    drawing.text(((left + NARROW) / 2, bottom + 28), "Passengers who wait", "middle")
    points = [(x(step.spilled), y(step.cost)) for step in front]
    for before, after in pairwise(points):
        drawing.line([before, (after[0], before[1]), after], BLUE)
    for point in points:
        drawing.dot(point, 2.2, BLUE)
    for step in chosen:
        drawing.dot((x(step.spilled), y(step.cost)), 5, ORANGE)
    drawing.height = bottom + 38
    return drawing


def hours_chart(planned: PlannedDay) -> Drawing:
    """The month's hours before today and today's, for idle aircraft too."""
    earlier = ("Earlier this month", GREY, planned.month.hours)
    today = ("This day", BLUE, planned.outcome.plan.hours)
    return hours_against_mgh(planned.problem.network.fleet, [earlier, today])


def hours_against_mgh(fleet: Sequence[Aircraft], parts: Sequence[Part]) -> Drawing:
    """A bar for each aircraft, with a mark at its guarantee."""
    totals = [sum(hours.get(aircraft.name, 0.0) for *_, hours in parts) for aircraft in fleet]
    leased = [aircraft.mgh_hours for aircraft in fleet if aircraft.mgh_hours]
    drawing, keys = Drawing(NARROW, 0), [(name, colour) for name, colour, _ in parts]
    top = drawing.legend(0, [*keys, ("Guarantee", ORANGE)] if leased else keys) + 6
    x = named_rows(drawing, [aircraft.name for aircraft in fleet], max(totals + leased), top)
    for row, (aircraft, total) in enumerate(zip(fleet, totals, strict=True)):
        y, figure, figure_at, start = top + ROW * row, f"{total:.1f}", x(total) + 4, 0.0
        for _, colour, hours in parts:
            end = start + hours.get(aircraft.name, 0.0)
            drawing.box(x(start), y + 3, x(end) - x(start), ROW - 6, colour)
            start = end
        if aircraft.mgh_hours:
            mark = x(aircraft.mgh_hours)
            drawing.box(mark - 1, y + 1, 2, ROW - 2, ORANGE)
            if x(total) < mark < figure_at + text_width(figure):
                figure_at = mark + 4
        drawing.text((figure_at, y + ROW / 2), figure)
    drawing.text(((x.start + x.end) / 2, drawing.height + 8), "Hours", "middle")
    drawing.height += 18
    return drawing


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
