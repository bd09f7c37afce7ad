"""The coming days as problems to be planned along with today."""

from collections.abc import Iterable

from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.domain.start import Start
from unhas_pipeline.solver.day.timetable import with_flyable_pins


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
