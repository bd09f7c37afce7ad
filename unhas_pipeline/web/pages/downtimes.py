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
from unhas_pipeline.web.context import PageContext, address

ACTIONS = {
    "ground": Restriction.GROUNDING,
    "close": Restriction.CLOSURE,
    "limit": Restriction.LIMIT,
}


def moment_now(context: PageContext) -> tuple[date, int | None]:
    """The day and the minute. An exercise has no clock, and is at the start of its first day."""
    overview = context.desk.overview
    now = local_now(overview.folder())
    if start := overview.start_of_exercise():
        return start, None
    return now.date(), 60 * now.hour + now.minute


def lasting_now(context: PageContext) -> list[tuple[Downtime, str]]:
    """List the present downtimes, each with its words. None while a file of them has a fault."""
    day, minute = moment_now(context)
    with suppress(UnhasError):
        found = downtimes.lasting(context.desk.overview.folder(), day, minute or 0)
        return [(each, downtimes.describe(each)) for each in found]
    return []


def show(context: PageContext) -> Response:
    """Show the downtimes, with a form to end or correct each, and the forms for new ones."""
    folder, (day, minute) = context.backend.folder(), moment_now(context)
    folder.network(day)  # a fault would hide the list
    return context.page(
        "downtimes.html",
        lasting=lasting_now(context),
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


def change(context: PageContext) -> Response:
    """Start, end, correct or remove one."""
    action = context["action"]

    def make(folder: DataFolder) -> Edit:
        if action in ACTIONS:
            return started(context, folder, context.date_of(context["first_day"]))
        old = downtimes.find(folder, context["key"])
        context.backend.require_as_seen(
            context["seen"], old and old.as_value(), downtimes.thing_of(context["key"])
        )
        if old is None:
            raise UnhasError("That has been removed already.")
        if action == "correct":
            first = context.date_of(context["first_day"]) if context["first_day"] else date.min
            return downtimes.corrected(old, first, _last_day(context), context.form)
        if action == "remove":
            return downtimes.removed(old)
        moment = local_now(folder)
        if context["day"]:
            minute = minute_of(context["time"]) if context["time"] else 0
            moment = datetime.combine(context.date_of(context["day"]), time(*divmod(minute, 60)))
        return downtimes.ended(old, moment)

    return context.store(make, address("out-of-use"))


def started(context: PageContext, folder: DataFolder, first: date) -> Edit:
    """The new one that a form has. Without a time, one of today begins now."""
    now = local_now(folder)
    form = {**context.form, "time": context["time"] or f"{now:%H:%M}" * (first == now.date())}
    return downtimes.started(folder, ACTIONS[context["action"]], first, _last_day(context), form)


def _last_day(context: PageContext) -> date | None:
    return context.date_of(context["last_day"]) if context["last_day"] else None
