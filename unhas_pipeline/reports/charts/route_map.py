"""The map of a day's routes."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from unhas_pipeline.domain.network import Airport
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.reports.charts.canvas import (
    GREY,
    INK,
    Drawing,
    Point,
    Shape,
    around,
    colours,
    short,
)
from unhas_pipeline.reports.charts.labels import label_points
from unhas_pipeline.reports.charts.world.outlines import outlines

_SEA, _LAND, _BORDER = "#e1edf7", "#faf8f2", "#a39c8c"
_MARGIN, _LEAST_DEGREES = 0.12, 0.5
_FLATTEST, _TALLEST = 0.55, 1.1
_BLEED = 2
"""The pixels by which land goes on past the frame, so that its cut edges are not seen."""
WIDE = 700
_MOST_IN_LEGEND = 20
_BEND, _CLEARANCE, _LOOP_RADIUS = 0.055, 5, 8
_PIECES = 12


@dataclass(frozen=True)
class View:
    """An equirectangular projection that is true to scale at its centre."""

    width: float
    height: float
    longitude: float
    latitude: float
    across: float
    down: float
    """`across` and `down` are pixels for each degree."""

    def place(self, airport: Airport) -> Point:
        """Where an airport is, on whichever side of the antimeridian is nearer."""
        east = (airport.longitude - self.longitude + 180) % 360 - 180
        south = self.latitude - airport.latitude
        return self.width / 2 + east * self.across, self.height / 2 + south * self.down


def route_map(
    planned: PlannedDay, width: float = WIDE, link: Callable[[Flight], str] | None = None
) -> Drawing:
    """An arrow for each leg, dashed if it is empty, between the airports in use."""
    network, plan = planned.problem.network, planned.outcome.plan
    codes = dict.fromkeys(code for route in plan.routes.values() for code in route)
    view = view_of([network.airport[code] for code in codes], width)
    used = {code: view.place(network.airport[code]) for code in codes}
    drawing = Drawing(width, view.height)
    draw_countries(drawing, view)
    for x, y in (view.place(a) for a in network.airports if a.code not in used):
        if 0 < x < width and 0 < y < view.height:
            drawing.dot((x, y), 2, GREY)
    colour, repeats = colours(plan.routes), Counter[tuple[str, str]]()
    heads = []
    for flight in plan.flights:
        leg = flight.origin, flight.destination
        repeats[leg] += 1
        start, end = used[flight.origin], used[flight.destination]
        curve = _loop(start, repeats[leg]) if start == end else _bow(start, end, repeats[leg])
        dashes = "none" if flight.passengers or flight.cargo_kg else "5 3"
        heads.append(drawing.arrow(curve, colour[flight.aircraft], 1.5, stroke_dasharray=dashes))
    hubs = {aircraft.hub for aircraft in network.fleet}
    for code, (x, y) in used.items():
        if code in hubs:
            drawing.box(x - 4, y - 4, 8, 8, INK)
        else:
            drawing.dot((x, y), 3, INK)
    label_points(drawing, used, keep_clear=heads)
    for f, (x, y) in zip(plan.flights, heads, strict=True):
        if link:
            drawing.link(
                x - 7, y - 7, 14, 14, link(f), f"{f.number}, {f.origin} to {f.destination}"
            )
    if len(colour) <= _MOST_IN_LEGEND:
        keys = [(short(name), value) for name, value in colour.items()]
        drawing.height = drawing.legend(view.height + 6, keys)
    return drawing


def _bow(start: Point, end: Point, repeat: int) -> list[Point]:
    """A curve that stops short of its airports, and bends further each time that it is flown."""
    across, down = end[0] - start[0], end[1] - start[1]
    clear = min(_CLEARANCE / math.hypot(across, down), 0.25)
    points = []
    for piece in range(_PIECES + 1):
        along = clear + (1 - 2 * clear) * piece / _PIECES
        aside = 2 * along * (1 - along) * _BEND * repeat
        points.append(
            (start[0] + along * across - aside * down, start[1] + along * down + aside * across)
        )
    return points


def _loop(airport: Point, repeat: int) -> list[Point]:
    """A circle from an airport back to it."""
    radius = _LOOP_RADIUS + 4 * repeat
    centre = airport[0], airport[1] - radius
    turns = (0.05 + 0.9 * piece / (2 * _PIECES) for piece in range(2 * _PIECES + 1))
    return [around(centre, radius, 2 * math.pi * (turn + 0.25)) for turn in turns]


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
