"""Each aircraft's hours against its minimum guaranteed hours."""

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports.charts.axes import ROW, named_rows
from unhas_pipeline.reports.charts.canvas import BLUE, GREY, NARROW, ORANGE, Drawing, text_width


def hours_chart(planned: PlannedDay) -> Drawing:
    """The month's hours before today and today's, for idle aircraft too."""
    fleet, flown = planned.problem.network.fleet, planned.outcome.plan.hours
    before = [planned.month.hours.get(aircraft.name, 0.0) for aircraft in fleet]
    totals = [hours + flown.get(a.name, 0.0) for a, hours in zip(fleet, before, strict=True)]
    leased = [aircraft.mgh_hours for aircraft in fleet if aircraft.mgh_hours]
    drawing, keys = Drawing(NARROW, 0), [("Earlier this month", GREY), ("This day", BLUE)]
    top = drawing.legend(0, [*keys, ("MGH", ORANGE)] if leased else keys) + 6
    x = named_rows(drawing, [aircraft.name for aircraft in fleet], max(totals + leased), top)
    for row, (aircraft, earlier, total) in enumerate(zip(fleet, before, totals, strict=True)):
        y, figure, figure_at = top + ROW * row, f"{total:.1f}", x(total) + 4
        drawing.box(x(0), y + 3, x(earlier) - x(0), ROW - 6, GREY)
        drawing.box(x(earlier), y + 3, x(total) - x(earlier), ROW - 6, BLUE)
        if aircraft.mgh_hours:
            mark = x(aircraft.mgh_hours)
            drawing.box(mark - 1, y + 1, 2, ROW - 2, ORANGE)
            if x(total) < mark < figure_at + text_width(figure):
                figure_at = mark + 4
        drawing.text((figure_at, y + ROW / 2), figure)
    drawing.text(((x.start + x.end) / 2, drawing.height + 8), "Hours", "middle")
    drawing.height += 18
    return drawing
