"""The nightly plan's search. Nobody waits for it, so it works longer, until a deadline at most."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.clock import now, today
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.options import Options
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.settings import Settings

_SEARCH_SHARE = 0.8
"""The search's share of the time until the deadline. The rest is for seating and the papers."""
_SAFE_PACE = 0.5
"""The share of the measured speed that the longer search counts on."""


def search_at_night(day: date, settings: Settings, search: Callable[[Options], Draft]) -> Draft:
    """A day's first plan, at `night_effort` or at as much of it as the time allows.

    A search that is cut short is worse than a small one that ends. So before a deadline, a search
    of ordinary length comes first. It shows the machine's speed, and is the plan to fall back on.
    """
    usual, effort = settings.options, settings.effort_at_night
    if day == today(settings.timezone):  # the bookings came late, and the crews are waiting
        return search(usual)
    if (deadline := _deadline(day, settings)) is None:
        return search(replace(usual, long_effort=effort))
    began = now().timestamp()
    end = began + _SEARCH_SHARE * (deadline - began)
    first_effort = min(Options().effort, effort)
    first = search(replace(usual, long_effort=first_effort))
    between = now().timestamp()
    affordable = _SAFE_PACE * first_effort * (end - between) / max(between - began, 1e-3)
    if min(effort, affordable) <= first_effort:
        return first
    limit = min(usual.time_limit or math.inf, end - between)
    longer = search(replace(usual, long_effort=min(effort, affordable), time_limit=limit))
    return longer if now().timestamp() < end else first


def _deadline(day: date, settings: Settings) -> float | None:
    """When it is first `publish_unapproved_at` after the hour at which a day is planned."""
    if (hour := settings.publish_unapproved_at) is None:
        return None
    eve = day - ONE_DAY if hour > settings.plan_at else day
    return datetime.combine(eve, hour, ZoneInfo(settings.timezone)).timestamp()
