"""The part of the world that a map shows, and its land and borders."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from unhas_pipeline.domain.network import Airport
from unhas_pipeline.reports.charts.canvas import Drawing, Point, Shape
from unhas_pipeline.reports.charts.world.outlines import outlines

_SEA, _LAND, _BORDER = "#e1edf7", "#faf8f2", "#a39c8c"
_MARGIN, _LEAST_DEGREES = 0.12, 0.5
_FLATTEST, _TALLEST = 0.55, 1.1
_BLEED = 2
"""The pixels by which land goes on past the frame, so that its cut edges are not seen."""


@dataclass(frozen=True)
class View:
    """An equirectangular projection that is true to scale at its centre."""

    width: float
    height: float
    longitude: float
    latitude: float
    across: float
    down: float
    """These two are pixels for each degree."""

    def place(self, airport: Airport) -> Point:
        """Where an airport is, on whichever side of the antimeridian is nearer."""
        east = (airport.longitude - self.longitude + 180) % 360 - 180
        south = self.latitude - airport.latitude
        return self.width / 2 + east * self.across, self.height / 2 + south * self.down


def view_of(airports: Sequence[Airport], width: float) -> View:
    """A view with a margin around some airports, the short way round the world."""
    longitudes = sorted(airport.longitude % 360 for airport in airports)
    west = max(zip(np.diff(longitudes, prepend=longitudes[-1] - 360), longitudes, strict=True))[1]
    breadth = max((longitude - west) % 360 for longitude in longitudes)
    south, north = min(a.latitude for a in airports), max(a.latitude for a in airports)
    squeeze = max(math.cos(math.radians((south + north) / 2)), 0.1)
    margins = 2 * _MARGIN * max(breadth * squeeze, north - south, _LEAST_DEGREES)
    wide, high = breadth * squeeze + margins, north - south + margins
    height = round(width * min(max(high / wide, _FLATTEST), _TALLEST))
    down = min(width / wide, height / high)
    return View(width, height, west + breadth / 2, (south + north) / 2, down * squeeze, down)


def draw_countries(drawing: Drawing, view: View) -> None:
    """Fill a view with sea, land and borders."""
    centre, scale = np.array([view.longitude, view.latitude]), np.array([view.across, -view.down])
    middle = np.array([view.width, view.height]) / 2
    reach = (middle + _BLEED) / abs(scale)
    paths = []
    for ring in outlines(*(centre - reach), *(centre + reach)):
        pixels = np.rint(middle + (ring - centre) * scale)
        pixels = pixels[np.diff(pixels, axis=0, prepend=np.inf).any(axis=1)].astype(int)
        if len(pixels) > 2:
            paths.append(f"M{' '.join(map(str, pixels.ravel().tolist()))}Z")
    drawing.box(0, 0, view.width, view.height, _SEA)
    look = {"fill": _LAND, "stroke": _BORDER, "stroke_linejoin": "round"}
    drawing.shapes.append(Shape("path", {"d": "".join(paths), **look}))
    drawing.box(0, view.height, view.width, 2 * _BLEED, "white")
