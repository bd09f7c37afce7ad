"""The map of a day's routes."""

import math
from collections import Counter
from collections.abc import Callable

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.reports.charts.canvas import GREY, INK, Drawing, Point, around, colours, short
from unhas_pipeline.reports.charts.labels import label_points
from unhas_pipeline.reports.charts.map_view import draw_countries, view_of

WIDE = 700
_MOST_IN_LEGEND = 20
_BEND, _CLEARANCE, _LOOP_RADIUS = 0.055, 5, 8
_PIECES = 12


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
