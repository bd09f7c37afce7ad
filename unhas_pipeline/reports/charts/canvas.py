"""The charts' common look, a drawing to put shapes on, and turning it into SVG."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from markupsafe import Markup, escape

BLUE, ORANGE, GREY, INK, GRID = "#1f6fb2", "#d9600f", "#aab4be", "#1c2733", "#dde3e9"
FONT = 12
NARROW = 360
"""The width of a drawing whose text is still 11 px high on a phone of 375 px."""
_COLOURS = (
    *("#1f6fb2", "#d9600f", "#23854a", "#c2273b", "#7a4fb0", "#80513c", "#c4409a"),
    *("#56616d", "#7f7f10", "#0e8c96", "#22307a", "#a8760a", "#6b1238", "#3d5e12", "#5a73d8"),
)
_MOST_ENLARGED = 1.25
_ARROW_LENGTH, _ARROW_SPREAD = 8, 0.38

Point = tuple[float, float]


class Shape(NamedTuple):
    """An SVG element. An underscore in an attribute's name stands for a hyphen."""

    tag: str
    attributes: dict[str, Any]
    text: str = ""


@dataclass
class Drawing:
    """Shapes from back to front, in pixels from the top left."""

    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)

    def box(self, x: float, y: float, width: float, height: float, fill: str, **more: Any) -> None:
        """Draw a rectangle."""
        place = {"x": x, "y": y, "width": width, "height": height}
        self.shapes.append(Shape("rect", {**place, "fill": fill, **more}))

    def dot(self, at: Point, radius: float, fill: str) -> None:
        """Draw a disc."""
        self.shapes.append(Shape("circle", {"cx": at[0], "cy": at[1], "r": radius, "fill": fill}))

    def line(self, points: Sequence[Point], stroke: str, width: float = 1, **more: Any) -> None:
        """Straight lines through points."""
        look = {"fill": "none", "stroke": stroke, "stroke_width": width}
        self.shapes.append(Shape("polyline", {"points": points, **look, **more}))

    def polygon(self, points: Sequence[Point], fill: str, **more: Any) -> None:
        """Draw a filled outline."""
        self.shapes.append(Shape("polygon", {"points": points, "fill": fill, **more}))

    def arrow(self, points: Sequence[Point], colour: str, width: float, **more: Any) -> Point:
        """A line with a head at its last point. Return the middle of the head."""
        self.line(points, colour, width, **more)
        (x0, y0), (x, y) = points[-2:]
        back = math.atan2(y0 - y, x0 - x)
        barbs = [around((x, y), _ARROW_LENGTH, back + side * _ARROW_SPREAD) for side in (-1, 1)]
        self.polygon([(x, y), *barbs], colour)
        return around((x, y), _ARROW_LENGTH / 2, back)

    def text(self, at: Point, text: str, anchor: str = "start", **more: Any) -> None:
        """A line of text whose middle is level with a point."""
        place = {"x": at[0], "y": at[1] + 0.35 * FONT, "text_anchor": anchor}
        self.shapes.append(Shape("text", {**place, **more}, text))

    def link(self, x: float, y: float, width: float, height: float, to: str, label: str) -> None:
        """Let a rectangle lead somewhere."""
        area = _spelt({"x": x, "y": y, "width": width, "height": height, "fill": "transparent"})
        inside = Markup("<title>{}</title><rect {}/>").format(label, Markup(area))
        self.shapes.append(Shape("a", {"href": to, "aria_label": label}, inside))

    def legend(self, top: float, keys: Iterable[tuple[str, str]]) -> float:
        """Put texts beside their colours, in as many rows as it takes. Return the bottom."""
        x, y = 0.0, top
        for text, colour in keys:
            if x and x + 15 + text_width(text) > self.width:
                x, y = 0, y + 18
            self.box(x, y + 4, 10, 10, colour)
            self.text((x + 15, y + 9), text)
            x += text_width(text) + 28
        return y + 18


def around(centre: Point, radius: float, angle: float) -> Point:
    """A point on a circle."""
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)


def text_width(text: str) -> float:
    """Estimate the width that a browser gives a text, erring on the wide side."""
    return FONT * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in "MWmw@%\u2026\u2192" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in " .,:;/'|()Iijlft":
        return 0.32
    return 0.75 if letter.isupper() else 0.58


def colours(aircraft: Iterable[str]) -> dict[str, str]:
    """A colour for each aircraft, the same in every chart of a day."""
    return {name: _COLOURS[n % len(_COLOURS)] for n, name in enumerate(sorted(aircraft))}


def short(name: str, room: float = 150) -> str:
    """A name cut to a width."""
    if text_width(name) <= room:
        return name
    while name and text_width(f"{name}\u2026") > room:
        name = name[: min(len(name) - 1, int(room))]
    return f"{name}\u2026"


def svg(drawing: Drawing, label: str) -> Markup:
    """The drawing as markup for a page."""
    root = {
        "role": "group" if any(shape.tag == "a" for shape in drawing.shapes) else "img",
        "aria_label": label,
        "viewBox": f"0 0 {drawing.width:.0f} {drawing.height:.0f}",
        "style": f"max-width: {_MOST_ENLARGED * drawing.width:.0f}px",
        "font_family": "Arial, Helvetica, sans-serif",
        "font_size": FONT,
        "overflow": "visible",  # a reader without these fonts may have a wider one
        "fill": INK,
    }
    shapes = (f"<{s.tag} {_spelt(s.attributes)}>{escape(s.text)}</{s.tag}>" for s in drawing.shapes)
    return Markup(f"<svg {_spelt(root)}>{''.join(shapes)}</svg>")


def _spelt(attributes: dict[str, Any]) -> str:
    return " ".join(f'{name.replace("_", "-")}="{_value(v)}"' for name, v in attributes.items())


def _value(value: Any) -> str:
    if isinstance(value, str):
        return escape(value)
    if isinstance(value, int | float):
        return f"{round(value, 1):g}"
    return " ".join(map(_value, value))
