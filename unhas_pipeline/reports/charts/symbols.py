"""The symbols that both layouts of the timeline use."""

import math

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.network import Outage
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.reports.charts.axes import Scale
from unhas_pipeline.reports.charts.canvas import GRID, INK, Drawing, Point, around, text_width
from unhas_pipeline.reports.charts.lanes import Lane
from unhas_pipeline.reports.wording import shown

RED, OUT, STAR = "#a31224", "#f6d5d9", "#ffd21f"
FLOWN_OPACITY = 0.3
_HATCH = 7


def draw_shades(drawing: Drawing, lane: Lane, x: Scale, top: float, height: float) -> None:
    """The dark and the dusk of a lane."""
    for start, end, shade in lane.shades:
        drawing.box(x(start), top, x(end) - x(start), height, shade, shape_rendering="crispEdges")


def draw_hours(drawing: Drawing, x: Scale, top: float, bottom: float) -> None:
    """A grid of hours, with as many times under it as fit."""
    room = text_width("00:00") + 10
    step = next((m for m in (60, 120, 180, 240) if x(m) - x(0) >= room), 360)
    for minute in range(0, MINUTES_PER_DAY + 1, step):
        if x.low <= minute <= x.high:
            drawing.line([(x(minute), top), (x(minute), bottom + 3)], GRID)
            if room / 2 - 5 <= x(minute) <= drawing.width - room / 2 + 5:
                drawing.text((x(minute), bottom + 11), clock(minute), "middle")


def draw_outage(
    drawing: Drawing, outage: Outage, x: Scale, top: float, height: float
) -> tuple[float, float]:
    """A hatched band, as far as it lies in the hours shown. Return its two ends."""
    left, right = (x(min(max(minute, x.low), x.high)) for minute in (outage.begins, outage.ends))
    drawing.box(left, top, right - left, height, OUT)
    for start in range(round(left - height), round(right), _HATCH):
        begin, end = max(start, left), min(start + height, right)
        if begin < end:
            ends = [(at, top + height - (at - start)) for at in (begin, end)]
            drawing.line(ends, RED, 0.6, opacity=0.5)
    return left, right


def draw_bar(
    drawing: Drawing, lane: Lane, flight: Flight, x: Scale, top: float, height: float
) -> str:
    """A leg: hollow if it is empty, and pale if it has left. Return a colour to write on it."""
    place = x(flight.departure), top, x(flight.arrival) - x(flight.departure), height
    drawing.box(*place, "white", stroke=lane.colour)
    if flight.leg <= lane.flown:
        drawing.box(*place, lane.colour, opacity=FLOWN_OPACITY)
    elif flight.passengers or flight.cargo_kg:
        drawing.box(*place, lane.colour)
        return "white"
    return INK


def draw_star(drawing: Drawing, at: Point) -> None:
    """The mark of an evacuation."""
    points = [around(at, 3.4 if n % 2 else 8, math.pi * (n / 5 - 0.5)) for n in range(10)]
    drawing.polygon(points, STAR, stroke=INK)


def draw_tick(drawing: Drawing, at: Point) -> None:
    """The mark of a leg that has left."""
    x, y = at
    drawing.line([(x - 4, y), (x - 1, y + 3), (x + 4, y - 4)], INK, 1.8)


def draw_replan(drawing: Drawing, at: float, top: float, bottom: float) -> None:
    """The line at the time from which the day was planned again."""
    drawing.line([(at, top), (at, bottom)], RED, 2, stroke_dasharray="5 2")


def load_words(flight: Flight) -> list[str]:
    """Ways to say what is on board, from the fullest to the shortest."""
    seats = f"{flight.passengers}/{flight.seats}"
    cargo = [f"{seats} + {shown(flight.cargo_kg)} kg"] if flight.cargo_kg else []
    return [*cargo, seats, str(flight.passengers)]
