"""The timeline of each aircraft, with its loads, its connections and the dark."""

from collections.abc import Iterator
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.sun import sun_times
from unhas_pipeline.reports.charts.canvas import INK, colours, new_chart, short
from unhas_pipeline.reports.loads import connections, evacuation_legs
from unhas_pipeline.reports.sheets import shown

_WIDTH_INCHES = 11.5
_LETTERS_ACROSS = 135
"""About how many letters fit in the width of the plot."""
_MARGIN_MINUTES = 45
_BAR = 0.46
DARK, DUSK, _STAR = "#c9d0d9", "#edf0f3", "#ffd21f"


def timeline(planned: PlannedDay) -> Figure:
    """A bar for each leg with its load, airports in the gaps, and an arrow per connection."""
    plan = planned.outcome.plan
    colour = colours(plan.routes)
    row = {name: number for number, name in enumerate(colour)}
    figure, axes = new_chart(_WIDTH_INCHES, 0.6 + 0.46 * len(row))
    first, last = _span(planned)
    letter = (last - first) / _LETTERS_ACROSS
    for flight in plan.flights:
        _draw_leg(axes, flight, row[flight.aircraft], colour[flight.aircraft], letter)
        _name_stops(axes, plan, flight, row[flight.aircraft], letter)
    for name, number in row.items():
        for start, end, shade in _shades(planned, name, first, last):
            axes.barh(number, end - start, 1, start, color=shade, linewidth=0, zorder=0)
    for leg in sorted(evacuation_legs(planned)):
        corner = plan.flight[leg].departure, row[leg[0]] - _BAR / 2
        axes.plot(*corner, "*", markersize=13, color=_STAR, markeredgecolor=INK, zorder=4)
    for feeder, onward in connections(planned):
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
    step = 60 if last - first < 1000 else 120
    hours = range(-(-first // step) * step, min(last, MINUTES_PER_DAY) + 1, step)
    axes.set_xticks(hours, [clock(hour) for hour in hours])
    axes.set_yticks(range(len(row)), [*map(short, row)])
    axes.set(xlim=(first, last), ylim=(len(row) - 0.5, -0.5))
    axes.grid(axis="x")
    return figure


def _sun(planned: PlannedDay, code: str) -> tuple[float, float]:
    problem = planned.problem
    return sun_times(problem.network.airport[code], problem.day, problem.rules.timezone)


def _span(planned: PlannedDay) -> tuple[int, int]:
    """The minutes shown: the flights, and the daylight that lies within the operating day."""
    plan, rules = planned.outcome.plan, planned.problem.rules
    rises, sets = zip(*(_sun(planned, flight.origin) for flight in plan.flights), strict=True)
    first = min(max(min(rises), rules.day_opens), *(flight.departure for flight in plan.flights))
    last = max(min(max(sets), rules.day_closes), *(flight.arrival for flight in plan.flights))
    return int(first) - _MARGIN_MINUTES, int(last) + _MARGIN_MINUTES


def _shades(
    planned: PlannedDay, aircraft: str, first: int, last: int
) -> Iterator[tuple[float, float, str]]:
    """The spans of an aircraft's row that are dark, or too near sunset, at its nearer airport."""
    plan, rules = planned.outcome.plan, planned.problem.rules
    margin = rules.sunset_margin_minutes if rules.in_the_field else 0
    halfway = [(f.departure + f.arrival) / 2 for f in plan.flights if f.aircraft == aircraft]
    stays = pairwise([first, *halfway, last])
    for code, (since, until) in zip(plan.routes[aircraft], stays, strict=True):
        rises, sets = _sun(planned, code)
        spans = ((first, rises, DARK), (max(sets - margin, rises), sets, DUSK), (sets, last, DARK))
        for start, end, shade in spans:
            if max(start, since) < min(end, until):
                yield max(start, since), min(end, until), shade


def _draw_leg(axes: Axes, flight: Flight, row: int, colour: str, letter: float) -> None:
    minutes, is_laden = flight.arrival - flight.departure, flight.passengers or flight.cargo_kg
    fill = colour if is_laden else "white"
    axes.barh(row, minutes, _BAR, flight.departure, color=fill, edgecolor=colour, zorder=2)
    loads = [f"{flight.passengers}/{flight.seats}", str(flight.passengers)]
    if flight.cargo_kg:
        loads.insert(0, f"{loads[0]} + {shown(flight.cargo_kg)} kg")
    load = next((text for text in loads if len(text) * letter <= minutes), None)
    ink = "white" if load and is_laden else colour
    height = row if load else row - _BAR * 0.85
    axes.text(
        flight.departure + minutes / 2,
        height,
        load or loads[-1],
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
    backing = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
    for minute, code, side in stops:
        axes.text(minute, row, code, ha=side, va="center", size=8, bbox=backing)
