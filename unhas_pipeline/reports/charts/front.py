"""The Pareto front."""

from collections.abc import Sequence
from itertools import pairwise

from unhas_pipeline.domain.outcome import FrontStep
from unhas_pipeline.reports.charts.axes import Scale, level_axis, round_ticks, upright_axis
from unhas_pipeline.reports.charts.canvas import BLUE, NARROW, ORANGE, Drawing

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
