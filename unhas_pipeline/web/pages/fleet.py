"""The fleet against its limits, and its checks."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk import fleet
from unhas_pipeline.desk.downtimes import describe
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit
from unhas_pipeline.web.context import PageContext, address


def show(context: PageContext) -> Response:
    """Show the fleet, with a form to book each aircraft's check and one to record it."""
    return context.page(
        "fleet.html",
        fleet=fleet.fleet_view(context.backend),
        today=context.desk.overview.today(),
        is_limited=context.backend.folder().settings.rules.in_the_field,
        describe=describe,
        days=timedelta,
    )


def change(context: PageContext) -> Response:
    """Book a check, or record it as done."""
    name, first = context["aircraft"], context.date_of(context["first_day"])
    last = context.date_of(context["last_day"]) if context["last_day"] else None

    def make(folder: DataFolder) -> Edit:
        if context["action"] == "book":
            return fleet.check_booked(folder, name, first, last or first)
        return fleet.check_done(folder, name, first, context["hours"], last)

    return context.store(make, address("fleet"))
