"""Which days the chain has, and which of them are still to be planned."""

from collections.abc import Collection
from datetime import date
from itertools import filterfalse

from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, last_requested_day, require_near
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.warehouse.reading import Published
from unhas_pipeline.warehouse.store import WarehousePaths

WATCHED_DAYS = 35
"""How many of the latest published days are compared with their files."""


def watched(published: Published) -> Published:
    """The days that are compared with their files."""
    return dict(list(published.items())[-WATCHED_DAYS:])


def first_day(folder: DataFolder, published: Published) -> date | None:
    """The setting, or the first day published, or the earliest day with requests."""
    return folder.settings.first_day or min(published or folder.request_days, default=None)


def pending_days(folder: DataFolder, published: Published, until: date) -> list[date]:
    """The days of the chain up to a day that are missing or stale."""
    first, last = first_day(folder, published), min(until, folder.settings.last_day or date.max)
    days = days_between(first, last) if first else ()
    return [day for day in days if day not in published or published[day].stale]


def require_in_chain(folder: DataFolder, published: Published, day: date) -> None:
    """Refuse a day before the chain's start, after its end, or far from all its days."""
    require_near(folder, published, day)
    first, last = first_day(folder, published), folder.settings.last_day
    if first and day < first:
        raise UnhasError(f"{day} is before the first day, {first}; see the setting first_day.")
    if last and day > last:
        raise UnhasError(f"{day} is after the last day, {last}; see the setting last_day.")


def rest_days_due(folder: DataFolder, published: Published, day: date) -> list[date]:
    """The days that are missing or stale before a day, provided that all are rest days."""
    pending = pending_days(folder, published, day - ONE_DAY)
    return pending if all(map(folder.is_rest_day, pending)) else []


def require_drafts_before(
    folder: DataFolder, published: Published, drafted: Collection[date], day: date
) -> None:
    """Refuse a day if a flying day before it has neither a plan nor a draft."""
    for earlier in pending_days(folder, published, day - ONE_DAY):
        if not (earlier in published or earlier in drafted or folder.is_rest_day(earlier)):
            raise UnhasError(
                f"{day} needs the days before it, but {earlier} has neither a plan nor a draft.",
                Advice(Step.PLAN_FROM, earlier, day),
            )


def require_day_before(
    folder: DataFolder, published: Published, day: date, paths: WarehousePaths
) -> None:
    """Refuse a day unless all those before it are published and current."""
    require_in_chain(folder, published, day)
    if pending := pending_days(folder, published, day - ONE_DAY):
        first = next(filterfalse(folder.is_rest_day, pending), pending[0])
        state = "needs a new plan" if first in published else "is not published"
        step = Step.REPAIR_FROM if first in published else Step.PLAN_FROM
        advice = Advice(
            Step.APPROVE_FIRST if (paths.drafts / str(first)).exists() else step, first, day
        )
        raise UnhasError(f"{day} needs the days before it, but {first} {state}.", advice)
    earlier = [other for other in published if other < day]
    if earlier and earlier[-1] != day - ONE_DAY:
        raise UnhasError(
            f"The setting first_day leaves a gap after the published day {earlier[-1]}. "
            "Unset it, or start a new warehouse."
        )


def days_to_plan(
    folder: DataFolder, published: Published, first: date | None, last: date | None
) -> list[date]:
    """The days asked for, after any rest days due before them; or else all that are pending."""
    if first is None:
        known = [day for day in (last_requested_day(folder), *published) if day]
        if not known:
            raise UnhasError(f"There are no requests to plan in {folder.path / 'requests'}.")
        return pending_days(folder, published, max(known))
    for day in (first, last or first):
        require_in_chain(folder, published, day)
    return [*rest_days_due(folder, published, first), *days_between(first, last or first)]
