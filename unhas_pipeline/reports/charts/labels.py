"""Labelling points so that no label covers another label or a point."""

import math
from collections.abc import Iterator, Mapping

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from unhas_pipeline.reports.charts.canvas import INK

_FONT = FontProperties(size=8, weight="bold")
_HEIGHT, _DOT = 12, 4
"""In points, like all sizes here."""
_GAPS = (4, 9, 16, 24, 34, 46, 60)
_DIRECTIONS = 16


def label_points(axes: Axes, points: Mapping[str, tuple[float, float]]) -> None:
    """Put each label at the nearest free spot, the most crowded first. Call it last.

    A label that finds no spot, on a map of hundreds of airports, is left out.
    """
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    scale = 72 / figure.dpi
    at = {name: axes.transData.transform(point) * scale for name, point in points.items()}
    frame = Bbox(axes.bbox.get_points() * scale)
    taken = [Bbox.from_bounds(x - _DOT, y - _DOT, 2 * _DOT, 2 * _DOT) for x, y in at.values()]
    for name in sorted(
        at, key=lambda n: -sum(math.dist(at[n], other) < 40 for other in at.values())
    ):
        width = text_to_path.get_text_width_height_descent(name, _FONT, ismath=False)[0] + 4
        for gap, right, up in _offsets(width):
            x, y = at[name] + (right, up)
            box = Bbox.from_bounds(x - width / 2, y - _HEIGHT / 2, width, _HEIGHT)
            if frame.count_contains(box.corners()) == 4 and not box.count_overlaps(taken):
                taken.append(box)
                _write(axes, name, points[name], (right, up), with_leader=gap > _GAPS[0])
                break


def _offsets(width: float) -> Iterator[tuple[float, float, float]]:
    """Centres for a label, ring by ring."""
    for gap in _GAPS:
        for step in sorted(range(_DIRECTIONS), key=lambda step: (step % 4 > 0, step % 2)):
            angle = 2 * math.pi * step / _DIRECTIONS
            across, up = math.cos(angle), math.sin(angle)
            reach = max(abs(across), abs(up))
            yield (
                gap,
                across / reach * (width / 2 + gap + 0.5),
                up / reach * (_HEIGHT / 2 + gap + 0.5),
            )


def _write(
    axes: Axes,
    name: str,
    point: tuple[float, float],
    offset: tuple[float, float],
    with_leader: bool,
) -> None:
    leader = {"arrowstyle": "-", "color": INK, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 2}
    axes.annotate(
        name,
        point,
        offset,
        textcoords="offset points",
        ha="center",
        va="center",
        fontproperties=_FONT,
        bbox={"boxstyle": "round,pad=0.12", "facecolor": "white", "alpha": 0.85, "linewidth": 0},
        arrowprops=leader if with_leader else None,
        zorder=5,
    )
