"""Labelling points so that no label covers another label or a point."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from unhas_pipeline.reports.charts.canvas import FONT, INK, Drawing, Point, text_width

_HEIGHT, _DOT = FONT + 2, 4
_GAPS = (4, 10, 18, 28, 40, 56, 76)
_DIRECTIONS = 16
_CROWD_RADIUS = 50


class _Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def overlaps(self, other: "_Box") -> bool:
        return (
            -self.width < self.x - other.x < other.width
            and -self.height < self.y - other.y < other.height
        )


def label_points(
    drawing: Drawing, points: Mapping[str, Point], keep_clear: Iterable[Point] = ()
) -> None:
    """Put each label at the nearest free spot, the most crowded first.

    A label that finds no spot, on a map of hundreds of airports, is left out.
    """
    taken = [_Box(x - _DOT, y - _DOT, 2 * _DOT, 2 * _DOT) for x, y in points.values()]
    taken += [_Box(x, y, 0, 0) for x, y in keep_clear]
    crowd = {
        name: sum(math.dist(point, other) < _CROWD_RADIUS for other in points.values())
        for name, point in points.items()
    }
    placed: dict[str, _Box] = {}
    for name in sorted(points, key=lambda name: -crowd[name]):
        (x, y), width = points[name], text_width(name) + 3
        reach = _Box(x - width - 80, y - 100, 2 * width + 160, 200)
        near = [box for box in taken if box.overlaps(reach)]
        for gap, right, down in _offsets(width):
            box = _Box(x + right - width / 2, y + down - _HEIGHT / 2, width, _HEIGHT)
            inside = 0 <= box.x <= drawing.width - width and 0 <= box.y <= drawing.height - _HEIGHT
            if inside and not any(map(box.overlaps, near)):
                taken.append(placed.setdefault(name, box))
                if gap > _GAPS[0]:
                    edge = min(max(x, box.x), box.x + width), min(max(y, box.y), box.y + _HEIGHT)
                    drawing.line([(x, y), edge], INK, 0.7)
                break
    for name, box in placed.items():
        drawing.box(*box, "white", opacity=0.8, rx=3)
        drawing.text((box.x + box.width / 2, box.y + _HEIGHT / 2), name, "middle", font_weight=700)


def _offsets(width: float) -> Iterator[tuple[float, float, float]]:
    """Centres for a label, ring by ring."""
    for gap in _GAPS:
        for step in sorted(range(_DIRECTIONS), key=lambda step: (step % 4 > 0, step % 2)):
            angle = 2 * math.pi * step / _DIRECTIONS
            across, down = math.cos(angle), -math.sin(angle)
            reach = max(abs(across), abs(down))
            yield (
                gap,
                across / reach * (width / 2 + gap + 0.5),
                down / reach * (_HEIGHT / 2 + gap + 0.5),
            )
