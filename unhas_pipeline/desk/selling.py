"""What the weekly schedule has for a trip: the coming flights, and their free seats."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import short_date
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, local_now
from unhas_pipeline.inputs.coming_days import coming_day
from unhas_pipeline.inputs.day import read_problem, shut_ahead
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.free_seats import FreeSeats, free_seats

DAYS_ON_SALE = 14


def has_schedule(backend: DeskBackend) -> bool:
    """Whether the operation flies to a weekly schedule."""
    with suppress(UnhasError):  # the week names the fault
        return bool(backend.overview.folder().rotations)
    return False


def coming_flights(
    backend: DeskBackend, origin: str, destination: str, first: date
) -> list[tuple[date, FreeSeats]]:
    """List the flights of two weeks from a day on, as far as their check-in is still open."""
    folder, found = backend.folder(), list[tuple[date, FreeSeats]]()
    origin, destination = trip_codes(folder, origin, destination)
    now, settings = local_now(folder), folder.settings
    last = min(first + (DAYS_ON_SALE - 1) * ONE_DAY, settings.last_day or date.max)
    for day in days_between(max(first, settings.first_day or first), last):
        if folder.schedule(day) is None or folder.is_rest_day(day):
            continue
        with suppress(UnhasError):  # a day with a fault has no seats to sell
            coming, view = coming_day(folder, day), backend.overview.view(day)
            problem = read_problem(folder, day, (*view.waiting, *(coming.requests or ())))
            problem = replace(problem, overrides=coming.pinned)
            closes = 60 * now.hour + now.minute + settings.check_in_minutes
            routings = free_seats(problem, origin, destination, closes * (day == now.date()))
            found += ((day, routing) for routing in routings)
    return found


def trip_codes(folder: DataFolder, origin: str, destination: str) -> tuple[str, str]:
    """The codes of a trip's airports, however they were typed."""
    codes = []
    for word in (origin, destination):
        try:
            codes.append(folder.airport_names(word))
        except ValueError as error:
            raise UnhasError(f"{word!r} {error}") from None
    if codes[0] == codes[1]:
        raise UnhasError("The trip starts where it ends.")
    return codes[0], codes[1]


class NextFlights:
    """Tells a booking for a day without a flight when the next one is."""

    def __init__(self, folder: DataFolder) -> None:
        self._folder, self._days = folder, dict[date, Problem]()

    def __call__(self, request: Request) -> str:
        """A sentence, or nothing if the day has a flight for it."""
        folder, day = self._folder, request.requested_day
        ends = request.origin, request.destination
        with suppress(UnhasError):  # the day names the fault
            if request.priority == Priority.EVACUATION or folder.schedule(day) is None:
                return ""
            if day not in self._days:
                problem = read_problem(folder, day, ())
                self._days[day] = replace(problem, shut_ahead=shut_ahead(folder, day))
            problem = self._days[day]
            if problem.network.airport.keys() >= {*ends} and not problem.is_scheduled(day, *ends):
                then = problem.next_served(*ends)
                return "No scheduled flight makes this trip that day. " + (
                    f"The next one is on {short_date(then)}." if then else "No later day has one."
                )
        return ""
