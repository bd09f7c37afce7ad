"""Planning a day for the first time or again. Once it has begun, what has flown stands."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.actual import Absorbed
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.notices import Notices
from unhas_pipeline.pipeline import problems
from unhas_pipeline.pipeline.flying.cancelling import cancelled_parts
from unhas_pipeline.pipeline.flying.day import fly
from unhas_pipeline.pipeline.flying.past import absorbed_by, past_before
from unhas_pipeline.pipeline.records import events_of
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection


def has_begun(
    folder: DataFolder, db: Connection, published: PlannedDay, booked: Sequence[Request]
) -> bool:
    """Whether a flight of a published day has left, by its records or by the clock.

    The clock says nothing of a day that was first planned after the event, as for a study.
    """
    day, flights = published.problem.day, published.outcome.plan.flights
    no_shows = (c for c in folder.cancellations(day, booked) if c.reason == "no-show")
    if published.problem.past or folder.movements(day) or any(no_shows):
        return True
    if not flights:
        return False
    midnight = datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(folder.settings.timezone))
    take_off = midnight + timedelta(minutes=min(flight.departure for flight in flights))
    return reading.first_published_at(db, day) < take_off.timestamp() <= time.time()


@dataclass(frozen=True)
class Planning:
    """A day to be planned."""

    folder: DataFolder
    booked: Problem
    """With all its requests, cancelled or not."""
    month: MonthSoFar
    history: Outlook
    progress: Progress

    def whole_day(
        self, published: PlannedDay | None = None, keep: bool = False
    ) -> tuple[PlannedDay, Outlook]:
        """Plan a day that has not begun, when nobody can know yet who will not show up."""
        folder, booked = self.folder, self.booked
        cancelled = problems.cancelled_ahead(folder, booked)
        problem = problems.without(booked, cancelled)
        if keep and published and not published.rest_day:
            problem = replace(problem, keep=published.outcome.plan)
        outcome, outlook = problems.solve(folder, problem, self.history, self.progress, published)
        planned = PlannedDay(problem, outcome, self.month, folder.is_rest_day(booked.day))
        if cancelled:
            planned = replace(planned, booked=booked.requests, cancelled=cancelled)
        return planned, outlook

    def rest_of_day(self, published: PlannedDay | None, minute: int) -> PlannedDay:
        """Plan what has not left before a minute, changing as little as possible."""
        folder, booked, day = self.folder, self.booked, self.booked.day
        if published is None or folder.is_rest_day(day):
            state = "a rest day, without requests" if published else "not published"
            raise UnhasError(f"{day} is {state}, so it cannot be planned from {clock(minute)}.")
        events = events_of(folder, day, booked.requests)
        flown = fly(published, events)
        past = past_before(published, flown, minute)
        cancelled = cancelled_parts(booked.requests, events.cancellations)
        problem = replace(
            problems.without(booked, cancelled), past=past, keep=published.outcome.plan
        )
        outcome, _ = problems.solve(folder, problem, self.history, self.progress, published)
        warnings = flown.warnings_before(past.until)
        if past.until > minute:
            warnings += (
                f"A leg has left at {clock(past.until - 1)}, so the day is planned from after that "
                f"and not from {clock(minute)}.",
            )
        absorbed = absorbed_by(flown, events.movements)
        return PlannedDay(
            problem,
            Notices(warnings, tuple(_renumberings(absorbed))).added_to(outcome),
            self.month,
            booked=booked.requests,
            cancelled=cancelled,
            absorbed=absorbed,
        )

    def as_it_stands(self, published: PlannedDay) -> PlannedDay:
        """A day that has begun, with its flights as they are. Whoever is new to it waits."""
        old, booked = published.problem, self.booked
        routes = published.outcome.plan.routes
        starts = {name: start for name, start in old.starts.items() if name in routes}
        starts |= {name: start for name, start in booked.starts.items() if name not in routes}
        warnings = [
            f"{booked.day} has begun, so its flights stand and nobody is added to them. To change "
            f"those that have not left: unhas plan {booked.day} --from HH:MM"
        ]
        for aircraft in booked.network.fleet:
            place, route = booked.start(aircraft).place, routes.get(aircraft.name)
            if route and route[0] != place:
                warnings.append(
                    f"{aircraft.name} left from {route[0]}, but the day before leaves it at "
                    f"{place}. Record the leg between them in movements."
                )
        return replace(
            published,
            problem=replace(old, starts=starts),
            outcome=Notices(tuple(warnings)).added_to(published.outcome),
            month=self.month,
            booked=booked.requests,
        )


def _renumberings(absorbed: Absorbed) -> list[str]:
    return [
        f"Leg {old} of {name} in movements is leg {new} of this plan. Its row can stay as it is."
        for name, old, new in absorbed.renumbered
    ]
