"""What is out of use: each grounding, closure and strip limit, for as long as it lasts."""

from contextlib import suppress
from datetime import date, datetime, time

from starlette.responses import Response

from unhas_pipeline.desk import downtimes
from unhas_pipeline.domain.clock import minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.events.downtimes import Downtime, Restriction
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit
from unhas_pipeline.web.visits import Visit, address

ACTIONS = {
    "ground": Restriction.GROUNDING,
    "close": Restriction.CLOSURE,
    "limit": Restriction.LIMIT,
}


def moment_now(visit: Visit) -> tuple[date, int | None]:
    """The day and the minute. An exercise has no clock, and is at the start of its first day."""
    overview = visit.desk.overview
    now = local_now(overview.folder())
    if start := overview.start_of_exercise():
        return start, None
    return now.date(), 60 * now.hour + now.minute


def lasting_now(visit: Visit) -> list[tuple[Downtime, str]]:
    """List the present downtimes, each with its words. None while a file of them has a fault."""
    day, minute = moment_now(visit)
    with suppress(UnhasError):
        found = downtimes.lasting(visit.desk.overview.folder(), day, minute or 0)
        return [(each, downtimes.describe(each)) for each in found]
    return []


def show(visit: Visit) -> Response:
    """Show the downtimes, with a form to end or correct each, and the forms for new ones."""
    folder, (day, minute) = visit.office.folder(), moment_now(visit)
    folder.network(day)  # a fault would hide the list
    return visit.page(
        "downtimes.html",
        lasting=lasting_now(visit),
        today=day,
        minute=minute,
        fleet=list(
            dict.fromkeys(
                lease.aircraft.name for lease in folder.leases if lease.period.last >= day
            )
        ),
        airports=folder.airports,
        no_day=(date.min, date.max),
    )


def change(visit: Visit) -> Response:
    """Start, end, correct or remove one."""
    action = visit["action"]

    def make(folder: DataFolder) -> Edit:
        if action in ACTIONS:
            return started(visit, folder, visit.date_of(visit["first_day"]))
        old = downtimes.find(folder, visit["key"])
        visit.office.require_as_seen(
            visit["seen"], old and old.as_value(), downtimes.thing_of(visit["key"])
        )
        if old is None:
            raise UnhasError("That has been removed already.")
        if action == "correct":
            first = visit.date_of(visit["first_day"]) if visit["first_day"] else date.min
            return downtimes.corrected(old, first, _last_day(visit), visit.form)
        if action == "remove":
            return downtimes.removed(old)
        moment = local_now(folder)
        if visit["day"]:
            minute = minute_of(visit["time"]) if visit["time"] else 0
            moment = datetime.combine(visit.date_of(visit["day"]), time(*divmod(minute, 60)))
        return downtimes.ended(old, moment)

    return visit.store(make, address("out-of-use"))


def started(visit: Visit, folder: DataFolder, first: date) -> Edit:
    """The new one that a form has. Without a time, one of today begins now."""
    now = local_now(folder)
    form = {**visit.form, "time": visit["time"] or f"{now:%H:%M}" * (first == now.date())}
    return downtimes.started(folder, ACTIONS[visit["action"]], first, _last_day(visit), form)


def _last_day(visit: Visit) -> date | None:
    return visit.date_of(visit["last_day"]) if visit["last_day"] else None
