"""The timeline for a wide screen and for paper: a row for each aircraft."""

from collections.abc import Callable
from itertools import pairwise

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.reports.charts import symbols
from unhas_pipeline.reports.charts.axes import Scale
from unhas_pipeline.reports.charts.canvas import INK, Drawing, Point, short, text_width
from unhas_pipeline.reports.charts.lanes import Lane, lanes, outage_words, span_of
from unhas_pipeline.reports.content.loads import connections, evacuation_legs

_WIDTH, _ROW, _BAR = 980, 46, 20
_LINE = 13


def timeline(planned: PlannedDay, link: Callable[[Flight], str] | None = None) -> Drawing:
    """A bar for each leg with its load, airports in the gaps, and an arrow per connection."""
    plan, past, span = planned.outcome.plan, planned.problem.past, span_of(planned)
    rows = lanes(planned, span)
    top = 20 if past else 2
    bottom = top + _ROW * len(rows)
    y = {lane.aircraft: top + _ROW * (n + 0.5) for n, lane in enumerate(rows)}
    left = max(text_width(line) for lane in rows for line in _heading(lane)) + 8
    drawing, x = Drawing(_WIDTH, bottom + 20), Scale(*span, left, _WIDTH)
    for lane in rows:
        symbols.draw_shades(drawing, lane, x, y[lane.aircraft] - _ROW / 2, _ROW)
    symbols.draw_hours(drawing, x, top, bottom)
    if past:
        symbols.draw_replan(drawing, x(past.until), top - 3, bottom)
        words = f"planned again from {clock(past.until)}"
        middle = min(x(past.until), _WIDTH - text_width(words) / 2 - 8)
        drawing.text((middle, 8), words, "middle", fill=symbols.RED, font_weight=700)
    for lane in rows:
        _draw_outages(drawing, lane, x, y[lane.aircraft])
    for feeder, onward in connections(planned):
        edge = _BAR / 2 * (1 if y[onward[0]] > y[feeder[0]] else -1)
        start = x(plan.flight[feeder].arrival), y[feeder[0]] + edge
        end = x(plan.flight[onward].departure), y[onward[0]] - edge
        drawing.arrow([start, end], "#6b7580", 0.9)
    for lane in rows:
        _draw_heading(drawing, lane, (left - 6, y[lane.aircraft]))
        _draw_legs(drawing, lane, x, y[lane.aircraft])
        _name_stops(drawing, lane, x, y[lane.aircraft])
    for leg in sorted(evacuation_legs(planned)):
        symbols.draw_star(drawing, (x(plan.flight[leg].departure), y[leg[0]] - _BAR / 2))
    for f in plan.flights:
        if link:
            area = x(f.departure), y[f.aircraft] - _BAR / 2, x(f.arrival) - x(f.departure), _BAR
            drawing.link(*area, link(f), f"{f.number}, {f.origin} to {f.destination}")
    return drawing


def _heading(lane: Lane) -> list[str]:
    return [short(line) for line in (lane.aircraft, *lane.whereabouts)]


def _draw_heading(drawing: Drawing, lane: Lane, at: Point) -> None:
    lines = _heading(lane)
    for n, line in enumerate(lines):
        y = at[1] + _LINE * (n - (len(lines) - 1) / 2)
        drawing.text((at[0], y), line, "end", fill=symbols.RED if n else INK)


def _draw_outages(drawing: Drawing, lane: Lane, x: Scale, y: float) -> None:
    for outage in lane.outages:
        left, right = symbols.draw_outage(drawing, outage, x, y - _BAR / 2 - 2, _BAR + 4)
        if words := _fitting([outage_words(outage), "out of service", "out"], right - left):
            drawing.text(((left + right) / 2, y + _BAR - 2), words, "middle", fill=symbols.RED)


def _draw_legs(drawing: Drawing, lane: Lane, x: Scale, y: float) -> None:
    for flight in lane.flights:
        left, right = x(flight.departure), x(flight.arrival)
        ink = symbols.draw_bar(drawing, lane, flight, x, y - _BAR / 2, _BAR)
        loads, middle = symbols.load_words(flight), (left + right) / 2
        if load := _fitting(loads, right - left - 2):
            drawing.text((middle, y), load, "middle", fill=ink)
        else:
            drawing.text((middle, y - _BAR + 3), loads[-1], "middle")
        if flight.leg <= lane.flown:
            symbols.draw_tick(drawing, (middle, y + _BAR - 3))


def _name_stops(drawing: Drawing, lane: Lane, x: Scale, y: float) -> None:
    """Write each airport in its gap, or under it where the gap is too small."""
    if not lane.flights:
        return
    before = x(lane.flights[0].departure) - text_width(lane.first_place) / 2 - 4
    after = x(lane.flights[-1].arrival) + text_width(last := lane.flights[-1].destination) / 2 + 4
    stops = [(lane.first_place, before, y), (last, after, y)]
    for landing, leaving in pairwise(lane.flights):
        left, right = x(landing.arrival), x(leaving.departure)
        fits = text_width(leaving.origin) <= right - left
        stops.append((leaving.origin, (left + right) / 2, y if fits else y + _BAR - 3))
    for code, middle, level in stops:
        half = text_width(code) / 2
        middle = min(max(middle, x.start + half), x.end - half)
        drawing.box(middle - half, level - 6, 2 * half, 12, "white", opacity=0.7)
        drawing.text((middle, level), code, "middle")


def _fitting(texts: list[str], room: float) -> str:
    return next((text for text in texts if text_width(text) <= room), "")
