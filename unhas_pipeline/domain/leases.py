"""Minimum guaranteed hours (MGH): the month's bill, and the weights that steer the search."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from statistics import NormalDist, fmean
from typing import NamedTuple

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.options import MghMode

DailyHours = dict[tuple[date, str], float]
"""Flown hours by day and aircraft."""

_MAX_EXPONENT = 6.0
"""Keeps the weight of an aircraft far past a tiny MGH within what the solvers can add up."""
_LEAST_PRICE_SHARE = 0.05
"""The least price of an hour, as a share of the hourly rate, so that nothing flies for nothing."""
_PRIOR_DAYS = 5.0
"""How many days of flying exactly at the MGH's pace the estimate of daily hours starts from."""
_DAILY_SPREAD = 1.0
"""The standard deviation of a day's hours, as a share of their mean."""


@dataclass(frozen=True)
class MonthSoFar:
    """Where the calendar month stands on the morning of a day."""

    hours: Mapping[str, float]
    """Hours by aircraft flown earlier in the month."""
    days_flown: int
    """Flying days of the month before this day."""
    days_left: int
    """Flying days from this day to the month's end, this day included."""


class HoursAhead(NamedTuple):
    """An aircraft's hours of the month without one day's, as a normal distribution."""

    mean: float
    spread: float

    @classmethod
    def of(cls, month: MonthSoFar, name: str, today: Mapping[str, float]) -> "HoursAhead":
        """`today` has the hours of every aircraft. The days to come are like those so far.

        The weights share hours out, so none is expected to go on above the fleet's mean, and only
        that mean's spread counts.
        """
        so_far = {each: month.hours.get(each, 0.0) + hours for each, hours in today.items()}
        mean, days = fmean(so_far.values()), max(month.days_left - 1, 0)
        daily = min(mean, (so_far[name] + mean) / 2) / (month.days_flown + 1)
        spread = _DAILY_SPREAD * daily * math.sqrt(days / len(today))
        return cls(month.hours.get(name, 0.0) + daily * days, spread)

    def chance_of_excess(self, aircraft: Aircraft, today: float) -> float:
        """Give the chance that the month ends above the MGH."""
        over = self.mean + today - (aircraft.mgh_hours or 0.0)
        is_sure = not self.spread or not aircraft.mgh_hours
        return float(over >= 0) if is_sure else NormalDist().cdf(over / self.spread)

    def excess(self, aircraft: Aircraft, today: float) -> float:
        """The hours above the MGH that are to be expected."""
        over = self.mean + today - (aircraft.mgh_hours or 0.0)
        if not self.spread or not aircraft.mgh_hours:
            return max(over, 0.0)
        curve = NormalDist()
        return over * curve.cdf(over / self.spread) + self.spread * curve.pdf(over / self.spread)


class Bill(NamedTuple):
    """What a lease charges for a month."""

    guaranteed_hours: float
    used_hours: float
    unused_hours: float
    extra_hours: float
    guaranteed_cost: float
    unused_cost: float
    """The part of the guaranteed cost that bought nothing."""
    extra_cost: float
    fuel_cost: float
    fees: float

    @property
    def total(self) -> float:
        """What is to be paid."""
        return self.guaranteed_cost + self.extra_cost + self.fuel_cost + self.fees


class Terms(NamedTuple):
    """The prices of a lease."""

    guaranteed_hours: float
    hourly_rate: float
    extra_rate: float
    fuel_cost_per_hour: float

    def bill(self, hours: float, fees: float = 0.0) -> Bill:
        """The bill of a month with these flown hours and landing fees."""
        guaranteed = self.guaranteed_hours
        unused, extra = max(guaranteed - hours, 0.0), max(hours - guaranteed, 0.0)
        return Bill(
            guaranteed_hours=guaranteed,
            used_hours=min(hours, guaranteed),
            unused_hours=unused,
            extra_hours=extra,
            guaranteed_cost=guaranteed * self.hourly_rate,
            unused_cost=unused * self.hourly_rate,
            extra_cost=extra * self.extra_rate,
            fuel_cost=hours * self.fuel_cost_per_hour,
            fees=fees,
        )


def month_hours(daily: DailyHours, day: date, *, including: bool = False) -> dict[str, float]:
    """Add up each aircraft's hours in the calendar month before a day, or up to and
    including it.
    """
    hours, first = defaultdict(list), day.replace(day=1)
    for (flown, aircraft), amount in daily.items():
        if first <= flown < day or (including and flown == day):
            hours[aircraft].append(amount)
    return {aircraft: math.fsum(amounts) for aircraft, amounts in sorted(hours.items())}


def mgh_weights(mode: MghMode, fleet: Iterable[Aircraft], month: MonthSoFar) -> dict[str, float]:
    """The factor on each aircraft's lease in the day's search."""
    if mode == "off":
        return {aircraft.name: 1.0 for aircraft in fleet}
    weigh = _balance_weight if mode == "balance" else _contract_weight
    return {aircraft.name: weigh(aircraft, month) for aircraft in fleet}


def money_weight(mode: MghMode, fleet: Iterable[Aircraft], weights: Mapping[str, float]) -> float:
    """The weight of a price that users give in real money, such as the delay price.

    `balance` weights have no unit: all are 0.1 on the first of the month, which must not make a
    delay ten times as dear. Fuel is never weighted, and the other modes' weights give money.
    """
    if mode != "balance" or not weights:
        return 1.0
    fuel = {
        a.name: a.fuel_cost_per_hour / (a.fuel_cost_per_hour + a.hourly_rate or 1) for a in fleet
    }
    return fmean(weight + (1 - weight) * fuel[name] for name, weight in weights.items())


def monthly_bill(aircraft: Aircraft, hours: float) -> float:
    """What the lease charges for a month with these flown hours."""
    rates = aircraft.hourly_rate, aircraft.extra_rate, aircraft.fuel_cost_per_hour
    return Terms(aircraft.mgh_hours or 0.0, *rates).bill(hours).total


def _balance_weight(aircraft: Aircraft, month: MonthSoFar) -> float:
    """Give a weight from 0.1 when unused to 1 at the MGH (Yang 2022, equation 25)."""
    if not aircraft.mgh_hours:
        return 1.0
    used = month.hours.get(aircraft.name, 0.0) / aircraft.mgh_hours
    return 10 ** min(used - 1, _MAX_EXPONENT)


def _contract_weight(aircraft: Aircraft, month: MonthSoFar) -> float:
    """The expected effect of one more hour on the lease's bill, as a share of the hourly rate."""
    if aircraft.hourly_rate == 0:
        return 1.0
    price = aircraft.extra_rate * _chance_of_excess(aircraft, month)
    return max(price / aircraft.hourly_rate, _LEAST_PRICE_SHARE)


def _chance_of_excess(aircraft: Aircraft, month: MonthSoFar) -> float:
    """The chance that the month ends above the MGH, which makes today's hour an extra one."""
    hours = month.hours.get(aircraft.name, 0.0)
    if not aircraft.mgh_hours or hours >= aircraft.mgh_hours:
        return 1.0
    days_left = max(month.days_left, 1)
    pace = aircraft.mgh_hours / (month.days_flown + days_left)
    daily = (hours + _PRIOR_DAYS * pace) / (month.days_flown + _PRIOR_DAYS)
    spread = _DAILY_SPREAD * max(daily, pace) * math.sqrt(days_left)
    return 1 - NormalDist(hours + daily * days_left, spread).cdf(aircraft.mgh_hours)
