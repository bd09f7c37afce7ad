"""A drawing of boxes, lines, dots and text as a PNG file."""

import io

from PIL import Image, ImageDraw, ImageFont

from unhas_pipeline.reports.charts.canvas import FONT, INK, Drawing

_SCALE, _SMOOTHING = 3, 2
"""It is painted this many times larger, and then shrunk, which smooths its edges."""
_MARGIN = 8
_ANCHORS = {"start": "ls", "middle": "ms", "end": "rs"}


def png(drawing: Drawing) -> bytes:
    """Render a drawing as a PNG file."""
    size = _pixel(drawing.width + _MARGIN, drawing.height + _MARGIN)
    image = Image.new("RGB", size, "white")
    pen, font = ImageDraw.Draw(image), ImageFont.load_default(FONT * _SCALE)
    for tag, a, text in drawing.shapes:
        match tag:
            case "rect":
                far = _pixel(a["x"] + a["width"], a["y"] + a["height"])
                pen.rectangle([_pixel(a["x"], a["y"]), far], a["fill"])
            case "polyline":
                points = [_pixel(*point) for point in a["points"]]
                pen.line(points, a["stroke"], round(a["stroke_width"] * _SCALE))
            case "circle":
                pen.circle(_pixel(a["cx"], a["cy"]), a["r"] * _SCALE, a["fill"])
            case "text":
                pen.text(_pixel(a["x"], a["y"]), text, INK, font, _ANCHORS[a["text_anchor"]])
            case _:
                raise NotImplementedError(tag)
    content = io.BytesIO()
    image.reduce(_SMOOTHING).save(content, "png")
    return content.getvalue()


def _pixel(x: float, y: float) -> tuple[int, int]:
    return round((x + _MARGIN) * _SCALE), round((y + _MARGIN) * _SCALE)
