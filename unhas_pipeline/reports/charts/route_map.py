"""The map of a day's routes."""

import math
from collections import Counter
from statistics import fmean

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports.charts.canvas import GREY, INK, colours, new_chart, short
from unhas_pipeline.reports.charts.labels import label_points

_MOST_IN_LEGEND = 20


def route_map(planned: PlannedDay) -> Figure:
    """An arrow for each leg, dashed if it is empty, between the airports in use."""
    network, plan = planned.problem.network, planned.outcome.plan
    figure, axes = new_chart(7.2, 7.4)
    home = network.airport[plan.flights[0].origin].longitude
    place = {a.code: ((a.longitude - home + 180) % 360 - 180, a.latitude) for a in network.airports}
    used = {code: place[code] for route in plan.routes.values() for code in route}
    colour, repeats = colours(plan.routes), Counter[tuple[str, str]]()
    for flight in plan.flights:
        repeats[flight.origin, flight.destination] += 1
        arrow = FancyArrowPatch(
            place[flight.origin],
            place[flight.destination],
            connectionstyle=f"arc3,rad={0.055 * repeats[flight.origin, flight.destination]}",
            arrowstyle="-|>",
            mutation_scale=9,
            shrinkA=3,
            shrinkB=3,
            color=colour[flight.aircraft],
            linewidth=1.2,
            linestyle="-" if flight.passengers or flight.cargo_kg else "--",
        )
        axes.add_patch(arrow)
    hubs = {aircraft.hub for aircraft in network.fleet}
    for code, point in used.items():
        axes.plot(
            *point, "s" if code in hubs else "o", color=INK, markersize=6 if code in hubs else 4
        )
    others = [point for code, point in place.items() if code not in used]
    axes.plot(*zip(*others, strict=True), ".", color=GREY, scalex=False, scaley=False, zorder=0)
    east, north = zip(*used.values(), strict=True)
    margin = 0.1 * max(max(east) - min(east), max(north) - min(north), 0.5)
    axes.set(
        xlim=(min(east) - margin, max(east) + margin),
        ylim=(min(north) - margin, max(north) + margin),
    )
    axes.set_aspect(1 / max(math.cos(math.radians(fmean(north))), 0.1))
    axes.set_axis_off()
    if len(colour) <= _MOST_IN_LEGEND:
        keys = [Line2D([], [], color=value, linewidth=3) for value in colour.values()]
        figure.legend(
            keys,
            [*map(short, colour)],
            loc="outside lower center",
            ncols=4 if max(map(len, colour)) < 18 else 3,
        )
    label_points(axes, used)
    return figure
