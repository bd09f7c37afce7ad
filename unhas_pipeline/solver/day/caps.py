"""The limits on crews and maintenance that tie the days of a horizon together."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from unhas_pipeline.domain.logbook import LimitKind, Reserve, crew_limits, whole_minutes
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem


class SharedCap(NamedTuple):
    """The most that an aircraft may fly on a run of a horizon's days together."""

    limit: LimitKind
    first: int
    last: int
    most: int
    """Minutes, or for a day off, flying days."""


def shared_caps(days: Sequence[Problem], aircraft: Aircraft) -> list[SharedCap]:
    """List the caps that could bind, net of what the aircraft has flown on the first day."""
    today, found = days[0], {}
    limits, flown = crew_limits(today.rules, aircraft), today.start(aircraft).block_minutes
    for last, day in enumerate(days if today.rules.in_the_field else ()):
        for limit, since, _, most in today.logbook.caps(aircraft.name, day.day, limits):
            first = next(number for number, each in enumerate(days) if each.day >= since)
            is_shared = first < last
            if flown and first == 0:
                first, most = (1, most - 1) if limit is LimitKind.DAY_OFF else (0, most - flown)
            a_day = 1 if limit is LimitKind.DAY_OFF else whole_minutes(limits.day)
            if is_shared and most < a_day * (last - first + 1):
                found[limit, first, most] = SharedCap(limit, first, last, most)
    return list(found.values())


def reserves_for(
    days: Sequence[Problem], minutes: Sequence[Mapping[str, int]]
) -> dict[str, Reserve]:
    """What each aircraft may fly on the first day, if it is to fly these minutes on the others."""
    today, found = days[0], {}
    for aircraft in today.network.available:
        name = aircraft.name
        reserve = min(
            _reserves(days, aircraft, [of_day.get(name, 0) for of_day in minutes]), default=None
        )
        is_free = name not in today.overrides.routes
        if reserve and is_free and reserve.minutes < today.allowances[name][0]:
            found[name] = reserve
    return found


def _reserves(
    days: Sequence[Problem], aircraft: Aircraft, later: Sequence[int]
) -> Iterator[Reserve]:
    flown = days[0].start(aircraft).block_minutes
    for limit, first, last, most in shared_caps(days, aircraft):
        flying = [day.day for day, minutes in zip(days[1:], later[:last], strict=False) if minutes]
        if first or not flying:
            continue
        if limit is not LimitKind.DAY_OFF:
            yield Reserve(flown + max(most - sum(later[:last]), 0), limit, flying[-1])
        elif len(flying) >= most:
            yield Reserve(0, limit, flying[-1])
