"""All the charts of a day's page."""

from markupsafe import Markup

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports.charts.canvas import NARROW, svg
from unhas_pipeline.reports.charts.cards import timeline_cards
from unhas_pipeline.reports.charts.plots import front_chart, hours_chart
from unhas_pipeline.reports.charts.route_map import route_map
from unhas_pipeline.reports.charts.timeline import timeline

_MAP = "Map of the day's routes"


def day_charts(planned: PlannedDay) -> dict[str, Markup]:
    """The charts as markup by name, or none for a day without flights."""
    if not planned.outcome.plan.flights:
        return {}
    cards = (svg(card, f"Timeline of {name}") for name, card in timeline_cards(planned).items())
    return {
        "timeline": svg(timeline(planned), "Timeline of each aircraft"),
        "cards": Markup("").join(cards),
        "map": svg(route_map(planned), _MAP),
        "narrow_map": svg(route_map(planned, NARROW), _MAP),
        "front": svg(front_chart(planned.outcome.front), "Cost against passengers who wait"),
        "hours": svg(hours_chart(planned), "Hours against the minimum guaranteed"),
    }
