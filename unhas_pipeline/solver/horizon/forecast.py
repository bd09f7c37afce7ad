"""Estimating a day's bookings from the days before."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from statistics import median

from unhas_pipeline.domain.demand import Request

_RECENT_DAYS = 8
"""How many earlier days of the same weekday count."""


def forecast(day: date, history: Mapping[date, tuple[Request, ...]]) -> tuple[Request, ...]:
    """The routes booked on most days of the same weekday, each with its median passengers.

    Other weekdays say little, since a strip is commonly served on fixed days, so without the same
    weekday in the history nothing is expected.
    """
    days = sorted(earlier for earlier in history if earlier.weekday() == day.weekday())
    bookings: list[Counter[tuple[str, str]]] = []
    for earlier in days[-_RECENT_DAYS:]:
        bookings.append(Counter())
        for request in filter(lambda request: request.passengers, history[earlier]):
            bookings[-1][request.origin, request.destination] += request.passengers
    return tuple(
        Request(f"{day}/{'-'.join(route)}/forecast", day, *route, round(median(counts)))
        for route in sorted({route for booked in bookings for route in booked})
        if 2 * len(counts := [b[route] for b in bookings if route in b]) > len(bookings)
    )
