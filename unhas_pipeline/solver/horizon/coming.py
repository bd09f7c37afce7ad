"""The coming days as problems to plan along with today, with a forecast for the unbooked."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from statistics import median

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.domain.start import Start
from unhas_pipeline.solver.day.timetable import with_flyable_pins

_RECENT_DAYS = 8
"""How many earlier days of the same weekday count."""


def problems_after(today: Problem, coming: Iterable[ComingDay]) -> list[Problem]:
    """Make the coming days' problems, each starting where the day before leaves the fleet.

    Pinned routes are kept where they can be flown.
    """
    days, known = [today], today.network.airport
    for each in coming:
        requests = (r for r in each.requests or () if r.origin in known and r.destination in known)
        day = Problem(
            each.day,
            each.network,
            tuple(requests),
            today.rules,
            today.weights,
            each.pinned,
            money_weight=today.money_weight,
            starts=_starts_after(days[-1]),
            month=today.month,
            logbook=today.logbook,
        )
        days.append(with_flyable_pins(day))
    return days[1:]


def _starts_after(day: Problem) -> dict[str, Start]:
    """An aircraft that is away is taken to fly home, if it is in service and free to."""
    starts = {}
    for aircraft in day.network.fleet:
        pinned = day.overrides.routes.get(aircraft.name)
        stays = pinned == () or aircraft not in day.network.available
        place = day.start(aircraft).place if stays else day.network.last_stop(aircraft)
        if place != aircraft.hub:
            starts[aircraft.name] = Start(place)
    return starts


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
