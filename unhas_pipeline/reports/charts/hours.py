"""Each aircraft's hours against its minimum guaranteed hours."""

from matplotlib.figure import Figure

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports.charts.canvas import BLUE, GREY, ORANGE, new_chart, short


def hours_chart(planned: PlannedDay) -> Figure:
    """The month's hours before today and today's, for idle aircraft too."""
    fleet, flown = planned.problem.network.fleet, planned.outcome.plan.hours
    figure, axes = new_chart(5.4, 0.9 + 0.2 * len(fleet))
    rows = range(len(fleet))
    before = [planned.month.hours.get(aircraft.name, 0.0) for aircraft in fleet]
    today = [flown.get(aircraft.name, 0.0) for aircraft in fleet]
    axes.barh(rows, before, color=GREY, label="Earlier this month")
    bars = axes.barh(rows, today, left=before, color=BLUE, label="This day")
    totals = [f"{earlier + now:.1f}" for earlier, now in zip(before, today, strict=True)]
    axes.bar_label(bars, totals, padding=3, size=8)
    leased = [(aircraft.mgh_hours, row) for row, aircraft in enumerate(fleet) if aircraft.mgh_hours]
    if leased:
        axes.plot(
            *zip(*leased, strict=True),
            "|",
            color=ORANGE,
            markersize=11,
            markeredgewidth=2,
            label="MGH",
        )
    axes.set_yticks(rows, [short(aircraft.name) for aircraft in fleet])
    axes.set(xlabel="Hours", ylim=(len(fleet) - 0.4, -0.6), xlim=(0, 1.08 * axes.get_xlim()[1]))
    axes.grid(axis="x")
    figure.legend(loc="outside upper center", ncols=3)
    return figure
