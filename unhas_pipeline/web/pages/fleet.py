"""The fleet against its limits, and its checks."""

from datetime import timedelta

from starlette.responses import Response

from unhas_pipeline.desk import fleet
from unhas_pipeline.desk.downtimes import describe
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit
from unhas_pipeline.web.visits import Visit, address


def show(visit: Visit) -> Response:
    """Show the fleet, with a form to book each aircraft's check and one to record it."""
    return visit.page(
        "fleet.html",
        fleet=fleet.fleet_view(visit.office),
        today=visit.desk.overview.today(),
        is_limited=visit.office.folder().settings.rules.in_the_field,
        describe=describe,
        days=timedelta,
    )


def change(visit: Visit) -> Response:
    """Book a check, or record it as done."""
    name, first = visit["aircraft"], visit.date_of(visit["first_day"])
    last = visit.date_of(visit["last_day"]) if visit["last_day"] else None

    def make(folder: DataFolder) -> Edit:
        if visit["action"] == "book":
            return fleet.check_booked(folder, name, first, last or first)
        return fleet.check_done(folder, name, first, visit["hours"], last)

    return visit.store(make, address("fleet"))
