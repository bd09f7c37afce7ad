"""What is unlikely in dates: years that seem mistyped, and days that are never planned."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.periods import Period

_FAR_AHEAD_DAYS, _LONG_PAST_DAYS = 330, 5 * 365
"""A date in the wrong year is at least this far ahead; old rows are often kept for years."""


def of_dates(folder: DataFolder) -> list[Fault]:
    """Dates so far from every request that their year is probably mistyped."""
    if not (days := folder.request_days):
        return []
    periods: dict[str, Iterable[Period]] = {
        "outages": (period for _, period in folder.outages),
        "closures": (closure.period for closure in folder.closures),
        "closed_legs": (period for _, period in folder.closed_legs),
        "strip_limits": (period for _, period in folder.strip_limits),
        "fleet": (replace(lease.period, last=date.max) for lease in folder.leases),
        "actual_hours": (Period(day, day) for day in sorted({d for d, _ in folder.actual_hours})),
    }
    return [
        Fault(files.named(folder.path, stem), period.row, f"{cause}; is the year right?")
        for stem, found in periods.items()
        for period in found
        if (cause := _far_off(period, days[0], days[-1]))
    ]


def _far_off(period: Period, first: date, last: date) -> str | None:
    for_good = (period.last.month, period.last.day) == (12, 31)
    if (period.first - last).days > _FAR_AHEAD_DAYS:
        return f"{period.first} is long after the last requests, of {last}"
    if (period.last - last).days > _LONG_PAST_DAYS and not for_good:
        return f"{period.last} is long after the last requests, of {last}"
    if (first - period.last).days > _LONG_PAST_DAYS:
        return f"{period.last} is long before the first requests, of {first}"
    return None


def of_days(folder: DataFolder, first_published: date | None = None) -> list[Fault]:
    """Requests and overrides of days that are never planned."""
    settings, found = folder.settings, []
    for day, paths in folder.override_files.items():
        if folder.is_rest_day(day):
            found.append(Fault(paths[0], None, f"is not used, as {day} is a rest day", day))
    chain = Period(settings.first_day or first_published or date.min, settings.last_day or date.max)
    early = [day for day in folder.request_days if day < chain.first]
    late = [day for day in folder.request_days if day > chain.last]
    start = "first_day" if settings.first_day else "the first published day"
    for days, where, chosen in (
        (early, f"before {start}, {chain.first}", bool(settings.first_day)),
        (late, f"after last_day, {chain.last}", True),
    ):
        if days:
            span = " to ".join(map(str, dict.fromkeys((days[0], days[-1]))))
            cause = f"the requests of {span} are not planned, as they lie {where}"
            found.append(Fault(folder.settings_file, None, cause, harmless=chosen))
    return found
