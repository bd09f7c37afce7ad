"""The timeline of each aircraft, with its loads and connections."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.reports.charts.canvas import INK, colours, new_chart, short
from unhas_pipeline.reports.sheets import connections

_WIDTH_INCHES = 11.5
_LETTERS_ACROSS = 135
"""About how many letters fit in the width of the plot."""
_MARGIN_MINUTES = 45
_BAR = 0.46


def timeline(planned: PlannedDay) -> Figure:
    """A bar for each leg with its load, airports in the gaps, and an arrow per connection."""
    plan, rules = planned.outcome.plan, planned.problem.rules
    colour = colours(plan.routes)
    row = {name: number for number, name in enumerate(colour)}
    figure, axes = new_chart(_WIDTH_INCHES, 0.6 + 0.46 * len(row))
    first, last = rules.day_opens - _MARGIN_MINUTES, rules.day_closes + _MARGIN_MINUTES
    letter = (last - first) / _LETTERS_ACROSS
    for flight in plan.flights:
        _draw_leg(axes, flight, row[flight.aircraft], colour[flight.aircraft], letter)
        _name_stops(axes, plan, flight, row[flight.aircraft], letter)
    for feeder, onward in connections(plan):
        towards = _BAR / 2 * (1 if row[onward[0]] > row[feeder[0]] else -1)
        axes.annotate(
            "",
            (plan.flight[onward].departure, row[onward[0]] - towards),
            (plan.flight[feeder].arrival, row[feeder[0]] + towards),
            arrowprops={
                "arrowstyle": "->",
                "color": INK,
                "alpha": 0.55,
                "linewidth": 0.8,
                "shrinkA": 0,
                "shrinkB": 0,
            },
            zorder=1,
        )
    hours = range(
        -(-rules.day_opens // 60) * 60, rules.day_closes + 1, 60 if last - first < 900 else 120
    )
    axes.set_xticks(hours, [clock(hour) for hour in hours])
    axes.set_yticks(range(len(row)), [*map(short, row)])
    axes.set(xlim=(first, last), ylim=(len(row) - 0.5, -0.5))
    axes.grid(axis="x")
    return figure


def _draw_leg(axes: Axes, flight: Flight, row: int, colour: str, letter: float) -> None:
    minutes, fill = flight.arrival - flight.departure, colour if flight.passengers else "white"
    axes.barh(row, minutes, _BAR, flight.departure, color=fill, edgecolor=colour, zorder=2)
    loads = (f"{flight.passengers}/{flight.seats}", str(flight.passengers))
    load = next((text for text in loads if len(text) * letter <= minutes), None)
    ink = "white" if load and flight.passengers else colour
    height = row if load else row - _BAR * 0.85
    axes.text(
        flight.departure + minutes / 2,
        height,
        load or loads[1],
        color=ink,
        ha="center",
        va="center",
        size=8,
    )


def _name_stops(axes: Axes, plan: Plan, flight: Flight, row: int, letter: float) -> None:
    following = plan.flight.get((flight.aircraft, flight.leg + 1))
    stops = [(flight.departure - 4, flight.origin, "right")] if flight.leg == 1 else []
    if following is None:
        stops.append((flight.arrival + 4, flight.destination, "left"))
    elif following.departure - flight.arrival >= len(flight.destination) * letter:
        stops.append(((flight.arrival + following.departure) // 2, flight.destination, "center"))
    backing = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
    for minute, code, side in stops:
        axes.text(minute, row, code, ha=side, va="center", size=8, bbox=backing)
