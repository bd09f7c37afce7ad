"""The Pareto front."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from unhas_pipeline.domain.outcome import FrontStep
from unhas_pipeline.reports.charts.canvas import BLUE, ORANGE, new_chart


def front_chart(front: Sequence[FrontStep]) -> Figure:
    """Real cost against spillage, with the chosen plan marked."""
    figure, axes = new_chart(5.4, 3.6)
    spilled, costs = [step.spilled for step in front], [step.cost for step in front]
    axes.step(spilled, costs, ".-", where="post", color=BLUE, linewidth=1, label="Plans found")
    for step in filter(lambda step: step.chosen, front):
        label = f"Chosen: {step.spilled} spilled, cost {step.cost:,.0f}"
        axes.plot(step.spilled, step.cost, "o", color=ORANGE, markersize=9, label=label)
    axes.set(xlabel="Passengers spilled", ylabel="Real cost")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid()
    figure.legend(loc="outside upper center", ncols=2)
    return figure
