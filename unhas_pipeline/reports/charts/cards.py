"""The timeline for a narrow screen: a card for each aircraft, with a line for each leg."""

from collections.abc import Iterator

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight, LegId
from unhas_pipeline.reports.charts import symbols
from unhas_pipeline.reports.charts.axes import Scale
from unhas_pipeline.reports.charts.canvas import GRID, INK, NARROW, Drawing, short, text_width
from unhas_pipeline.reports.charts.lanes import Lane, lanes, outage_words, span_of
from unhas_pipeline.reports.content.loads import connections, evacuation_legs

_STRIP_TOP, _STRIP, _LINE = 22, 20, 18
_TIMES, _ROUTE = 18, 98
"""Where these columns begin."""
_QUIET = "#56616d"


def timeline_cards(planned: PlannedDay) -> dict[str, Drawing]:
    """Draw a card for each aircraft. All have the same scale of hours."""
    span, past = span_of(planned), planned.problem.past
    x, urgent = Scale(*span, 0, NARROW), evacuation_legs(planned)
    remarks: dict[LegId, list[str]] = {leg: [] for leg in planned.outcome.plan.flight}
    for leg, remark in _connection_remarks(planned):
        remarks[leg].append(remark)
    cards = {}
    for lane in lanes(planned, span):
        cards[lane.aircraft] = card = _strip(lane, x)
        events = [(outage.begins, outage_words(outage)) for outage in lane.outages]
        if past:
            symbols.draw_replan(card, x(past.until), _STRIP_TOP - 3, _STRIP_TOP + _STRIP + 3)
            events.append((past.until, f"planned again from {clock(past.until)}"))
        events.sort()
        for flight in lane.flights:
            while events and events[0][0] <= flight.departure:
                _write(card, _TIMES, events.pop(0)[1], symbols.RED)
            leg = flight.aircraft, flight.leg
            _write_leg(card, flight, flight.leg <= lane.flown, leg in urgent)
            for remark in remarks[leg]:
                _write(card, _ROUTE, remark, _QUIET)
        for _, words in events:
            _write(card, _TIMES, words, symbols.RED)
    return cards


def _connection_remarks(planned: PlannedDay) -> Iterator[tuple[LegId, str]]:
    flight, pairs = planned.outcome.plan.flight, list(connections(planned))
    for feeder, onward in pairs:
        yield onward, f"waits for {short(feeder[0], 120)}, in at {clock(flight[feeder].arrival)}"
    for feeder, onward in pairs:
        yield feeder, f"feeds {short(onward[0], 120)}, out at {clock(flight[onward].departure)}"


def _strip(lane: Lane, x: Scale) -> Drawing:
    """A card with its heading, and the aircraft's day as bars."""
    card, away = Drawing(NARROW, _STRIP_TOP + _STRIP + 22), ", ".join(lane.whereabouts)
    away = short(away, NARROW * 0.6)
    card.text((0, 10), short(lane.aircraft, 0.9 * (NARROW - text_width(away))), font_weight=700)
    card.text((NARROW, 10), away, "end", fill=symbols.RED)
    symbols.draw_shades(card, lane, x, _STRIP_TOP, _STRIP)
    card.box(0, _STRIP_TOP, NARROW, _STRIP, "none", stroke=GRID)
    symbols.draw_hours(card, x, _STRIP_TOP, _STRIP_TOP + _STRIP)
    for outage in lane.outages:
        symbols.draw_outage(card, outage, x, _STRIP_TOP, _STRIP)
    for flight in lane.flights:
        symbols.draw_bar(card, lane, flight, x, _STRIP_TOP + 4, _STRIP - 8)
    return card


def _write_leg(card: Drawing, flight: Flight, has_left: bool, is_urgent: bool) -> None:
    y, load = card.height + _LINE / 2, symbols.load_words(flight)[0]
    card.text((_TIMES, y), f"{clock(flight.departure)}\u2013{clock(flight.arrival)}")
    card.text((NARROW, y), load, "end")
    if has_left:
        symbols.draw_tick(card, (7, y))
    right = NARROW - text_width(load) - 4
    if is_urgent:
        symbols.draw_star(card, (right - 8, y))
        right -= 18
    route = f"{flight.origin} \u2192 {flight.destination}"
    if text_width(route) > right - _ROUTE:
        card.height += _LINE
    _write(card, _ROUTE, route, INK)


def _write(card: Drawing, left: float, text: str, colour: str) -> None:
    """Add a line to a card."""
    card.text((left, card.height + _LINE / 2), short(text, NARROW - left), fill=colour)
    card.height += _LINE
