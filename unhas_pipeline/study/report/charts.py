"""The study's charts."""

import math
from collections.abc import Sequence
from typing import Any

from unhas_pipeline.reports.charts.axes import (
    ROW,
    Scale,
    level_axis,
    named_rows,
    round_ticks,
    upright_axis,
)
from unhas_pipeline.reports.charts.canvas import (
    BLUE,
    GREY,
    INK,
    NARROW,
    ORANGE,
    Drawing,
    text_width,
)
from unhas_pipeline.reports.charts.labels import label_points
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.study import choice
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.report.naming import labels_of

_PLOT_HEIGHT = 220
_MARGIN = 0.06
"""The margin as a share of the range, so that no point lies on the frame."""
_SHOWN = 0.6
"""The lowest bill shown, as a share of the chosen. Cheaper services would squeeze the rest."""


def front_chart(found: Findings) -> Drawing:
    """The month's bill against the share flown on the day, with the target."""
    drawing, field, target = Drawing(NARROW, 0), found.field, 100 * found.brief.target
    keys = [("Recommended", ORANGE), ("Good value", BLUE), ("Others", GREY)]
    top = drawing.legend(0, keys) + 28
    bottom = top + _PLOT_HEIGHT
    bills, shares = [f.bill for f in field.values()], [100 * f.share for f in field.values()]
    room = _MARGIN * (max(bills) - min(bills) or max(bills))
    drawing.text((0, top - 17), "Bill for a month")
    y, left = upright_axis(drawing, max(min(bills) - room, 0), max(bills) + room, top, bottom)
    ticks = round_ticks(min(*shares, target, 99), 100)
    x = Scale(ticks[0], ticks[-1], left + 10, NARROW - 24)
    level_axis(drawing, x, ticks, top, bottom)
    drawing.line([(x(target), top - 8), (x(target), bottom)], INK, stroke_dasharray="4 3")
    drawing.text((max(x(target), left + 80), top - 17), "Target", "middle")
    drawing.text(((left + NARROW) / 2, bottom + 28), "Flown on the day asked, %", "middle")
    drawing.height = bottom + 38
    at = {fleet: (x(100 * figures.share), y(figures.bill)) for fleet, figures in field.items()}
    front = choice.front_of(field)
    drawing.line([at[fleet] for fleet in front], BLUE)
    for fleet in sorted(field, key=lambda fleet: (fleet == found.recommended, fleet in front)):
        is_best = fleet == found.recommended
        drawing.dot(
            at[fleet],
            4.5 if is_best else 3.2,
            ORANGE if is_best else BLUE if fleet in front else GREY,
        )
    labels = {label.removeprefix("Fleet "): at[fleet] for fleet, label in labels_of(found).items()}
    label_points(drawing, labels)
    return drawing


def budget_chart(curve: Sheet, budget: float) -> Drawing:
    """The share that is lost, and that which does not fly on its day, against the month's bill."""
    rows: Any = curve.rows
    least = _SHOWN * min(bill for bill, service, *_ in rows if service)
    rows = [row for row in rows if row[0] >= least]
    unit = 1000 if rows[-1][0] >= 20_000 else 1
    drawing, keys = Drawing(NARROW, 0), [("Lost", ORANGE), ("Lost, moved or waiting", BLUE)]
    top = drawing.legend(0, keys) + 28
    bottom = top + _PLOT_HEIGHT
    drawing.text((0, top - 17), "Passengers, %")
    y, left = upright_axis(drawing, 0, max(sum(row[2:5]) for row in rows), top, bottom)
    ticks = round_ticks(min(rows[0][0], budget) / unit, rows[-1][0] / unit)
    x = Scale(ticks[0], ticks[-1], left + 10, NARROW - 24)
    level_axis(drawing, x, ticks, top, bottom)
    if budget / unit <= ticks[-1]:
        at = x(budget / unit)
        drawing.line([(at, top - 8), (at, bottom)], INK, stroke_dasharray="4 3")
        drawing.text((max(at, left + 90), top - 17), "Budget", "middle")
    title = "Bill for a month" + ", thousands" * (unit > 1)
    drawing.text(((left + NARROW) / 2, bottom + 28), title, "middle")
    drawing.height = bottom + 38
    for colour, end in ((ORANGE, 3), (BLUE, 5)):
        points = [(x(row[0] / unit), y(sum(row[2:end]))) for row in rows]
        drawing.line(points, colour, 1.5)
        for point, row in zip(points, rows, strict=True):
            drawing.dot(point, 4.5 if row[1] else 2, colour)
    named = {row[1].capitalize(): at for at, row in zip(points, rows, strict=True) if row[1]}
    label_points(drawing, named, points)
    return drawing


def worth_chart(rows: Sequence[tuple[str, float, bool]]) -> Drawing:
    """A bar for each aircraft's worth, and whether it is recommended."""
    drawing, most = Drawing(NARROW, 0), max(abs(value) for _, value, _ in rows)
    unit = 1000 ** min(int(math.log10(max(most, 10) / 10)) // 3, 2)
    top = drawing.legend(0, [("Recommended", BLUE), ("Not recommended", GREY)]) + 6
    values = [value / unit for _, value, _ in rows]
    x = named_rows(drawing, [name for name, *_ in rows], max(0, *values), top, min(0, *values))
    for row, (value, (*_, is_in)) in enumerate(zip(values, rows, strict=True)):
        left, right, y = x(min(value, 0)), x(max(value, 0)), top + ROW * row
        drawing.box(left, y + 3, right - left, ROW - 6, BLUE if is_in else GREY)
        drawing.text((right + 4, y + ROW / 2), f"{round(value):,}")
    drawing.line([(x(0), top), (x(0), top + ROW * len(rows))], INK)
    units = {1: "", 1000: ", thousands", 1000**2: ", millions"}[unit]
    drawing.text(((x.start + x.end) / 2, drawing.height + 8), f"Worth a month{units}", "middle")
    drawing.height += 18
    return drawing


def stress_chart(rows: Sequence[tuple[str, float]], target: float, most: float) -> Drawing:
    """The percentage that is late in each case, against what the target allows, up to `most`."""
    drawing, allowed = Drawing(NARROW, 0), 100 * (1 - target)
    top = drawing.legend(0, [("Within the target", BLUE), ("Beyond it", ORANGE)]) + 6
    x = named_rows(drawing, [case for case, _ in rows], max(most, allowed), top)
    drawing.line([(x(allowed), top), (x(allowed), top + ROW * len(rows))], GREY, 1.5)
    for row, (_, late) in enumerate(rows):
        y, colour = top + ROW * row, BLUE if round(late, 6) <= round(allowed, 6) else ORANGE
        drawing.box(x(0), y + 3, x(late) - x(0), ROW - 6, colour)
        figure, end = f"{late:.1f}", x(late)
        is_crossed = end < x(allowed) < end + text_width(figure) + 8
        drawing.text(((x(allowed) if is_crossed else end) + 4, y + ROW / 2), figure)
    drawing.text(((x.start + x.end) / 2, drawing.height + 8), "Not flown on the day, %", "middle")
    drawing.height += 18
    return drawing
