"""The search's budget. It is counted in work, not seconds, so that a rerun gives the same plan."""

import math

from unhas_pipeline.solver.tabu.instance import Instance

_DAY_WORK = 1.35e8
"""The work at effort 1 on a standard day. One core does five to ten million units a second."""
_STANDARD_GROUPS = 36
_STANDARD_AIRCRAFT = 15
_STANDARD_PLACES = 22
_RELAY_AIRCRAFT = 4
_SMALL_SIZE = 0.8
"""A day up to this size gets less than a standard day's work."""
_SPREAD_POWER = 2.5
"""How fast a small day's work falls with the number of its airports."""
_LEAST_SHARE = 0.0075
_MOST_SHARE = 10


def size_of(instance: Instance) -> float:
    """How many standard days, of 36 groups and 15 aircraft, an instance amounts to."""
    aircraft_days = len(instance.fleet) * len(instance.days)
    return math.sqrt(len(instance.groups) / _STANDARD_GROUPS * aircraft_days / _STANDARD_AIRCRAFT)


def day_size_of(instance: Instance) -> float:
    """Give the mean size of one of an instance's days."""
    return size_of(instance) / len(instance.days)


def work_for(instance: Instance, effort: float) -> float:
    """The budget: small days need far less than their share, and the largest get no more."""
    size = day_size_of(instance)
    share_a_day = max(size, 1) if size > _SMALL_SIZE else _small_share(instance, size)
    share = len(instance.days) * share_a_day
    return _DAY_WORK * effort * min(max(share, _LEAST_SHARE), _MOST_SHARE)


def _small_share(instance: Instance, size: float) -> float:
    """A few passengers between many airports can be relayed in as many ways as a crowd."""
    places = {code for g in instance.groups for code in (g.trip.origin, g.trip.destination)}
    spread = len(places | {aircraft.hub for aircraft in instance.fleet}) / _STANDARD_PLACES
    by_size = (size / _SMALL_SIZE) ** 2 * min(2 * spread, 1) ** 2
    by_spread = min(spread, 1) ** _SPREAD_POWER * min(len(instance.fleet) / _RELAY_AIRCRAFT, 1)
    return max(by_size, by_spread)
