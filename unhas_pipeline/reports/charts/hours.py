"""Each aircraft's hours against its minimum guaranteed hours."""

from collections.abc import Mapping, Sequence

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports.charts.axes import ROW, named_rows
from unhas_pipeline.reports.charts.canvas import BLUE, GREY, NARROW, ORANGE, Drawing, text_width

Part = tuple[str, str, Mapping[str, float]]
"""A part of each bar: its name, its colour, and its hours by aircraft."""


def hours_chart(planned: PlannedDay) -> Drawing:
    """The month's hours before today and today's, for idle aircraft too."""
    earlier = ("Earlier this month", GREY, planned.month.hours)
    today = ("This day", BLUE, planned.outcome.plan.hours)
    return hours_against_mgh(planned.problem.network.fleet, [earlier, today])


def hours_against_mgh(fleet: Sequence[Aircraft], parts: Sequence[Part]) -> Drawing:
    """A bar for each aircraft, with a mark at its guarantee."""
    totals = [sum(hours.get(aircraft.name, 0.0) for *_, hours in parts) for aircraft in fleet]
    leased = [aircraft.mgh_hours for aircraft in fleet if aircraft.mgh_hours]
    drawing, keys = Drawing(NARROW, 0), [(name, colour) for name, colour, _ in parts]
    top = drawing.legend(0, [*keys, ("MGH", ORANGE)] if leased else keys) + 6
    x = named_rows(drawing, [aircraft.name for aircraft in fleet], max(totals + leased), top)
    for row, (aircraft, total) in enumerate(zip(fleet, totals, strict=True)):
        y, figure, figure_at, start = top + ROW * row, f"{total:.1f}", x(total) + 4, 0.0
        for _, colour, hours in parts:
            end = start + hours.get(aircraft.name, 0.0)
            drawing.box(x(start), y + 3, x(end) - x(start), ROW - 6, colour)
            start = end
        if aircraft.mgh_hours:
            mark = x(aircraft.mgh_hours)
            drawing.box(mark - 1, y + 1, 2, ROW - 2, ORANGE)
            if x(total) < mark < figure_at + text_width(figure):
                figure_at = mark + 4
        drawing.text((figure_at, y + ROW / 2), figure)
    drawing.text(((x.start + x.end) / 2, drawing.height + 8), "Hours", "middle")
    drawing.height += 18
    return drawing
