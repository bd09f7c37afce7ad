"""The search's budget. It is counted in work, not seconds, so that a rerun gives the same plan."""

import math

from unhas_pipeline.solver.tabu.instance import Instance

_DAY_WORK = 3e8
"""At effort 1 on a day of standard size. One core does about ten million units a second."""
_STANDARD_GROUPS = 36
_STANDARD_AIRCRAFT = 15
_LEAST_SHARE = 0.004
_MOST_SHARE = 10


def size_of(instance: Instance) -> float:
    """How many standard days, of 36 groups and 15 aircraft, an instance amounts to."""
    aircraft_days = len(instance.fleet) * len(instance.days)
    return math.sqrt(len(instance.groups) / _STANDARD_GROUPS * aircraft_days / _STANDARD_AIRCRAFT)


def work_for(instance: Instance, effort: float) -> float:
    """The budget: small days need far less than their share, and the largest get no more."""
    size = size_of(instance)
    share = min((size / 0.8) ** 2, max(size, 1))
    return _DAY_WORK * effort * min(max(share, _LEAST_SHARE), _MOST_SHARE)
