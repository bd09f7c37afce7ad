"""Planning days in memory, on from what is published, without publishing anything."""

from dataclasses import replace
from datetime import date

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.leases import MonthSoFar, mgh_weights
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline import problems
from unhas_pipeline.pipeline.records import actual_of
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.ledger import flown_hours


class Rehearsal:
    """A chain of days that starts from a warehouse's state on the morning of its first."""

    def __init__(self, folder: DataFolder, db: Connection, first: date) -> None:
        self.folder, self.day, self._first = folder, first, first
        before = reading.published_day(db, first - ONE_DAY)
        self.lacks_day_before = before is None and any(day < first for day in folder.request_days)
        """Whether earlier days have requests but the day before is not published."""
        self._handed, self._hours = Handover(), flown_hours(db, first, first - ONE_DAY)
        self._known = reading.past_of(db, first)
        if before:
            self._take_over(actual_of(folder, before))

    def month(self) -> MonthSoFar:
        """Where the month stands on the morning of the next day."""
        return problems.month_so_far(self.folder, self.day, self._hours)

    def problem(self) -> Problem:
        """The next day to plan."""
        return self._next()[0]

    def plan_next(self, progress: Progress = silent) -> PlannedDay:
        """Plan the next day and move on."""
        problem, remarks = self._next()
        outcome, _ = problems.solve(self.folder, problem, self._known, progress)
        outcome = remarks.added_to(notices.of_requests(self.folder, self.day).added_to(outcome))
        planned = PlannedDay(problem, outcome, self.month(), self.folder.is_rest_day(self.day))
        self._move_on(planned, planned.as_planned)
        return planned

    def follow(self, published: PlannedDay) -> None:
        """Take the next day as it is published and recorded, and move on."""
        self._move_on(published, actual_of(self.folder, published))

    def _next(self) -> tuple[Problem, notices.Notices]:
        folder, day, handed = self.folder, self.day, self._handed
        weights = mgh_weights(folder.settings.mgh, folder.network(day).fleet, self.month())
        requests = handed.waiting + folder.requests(day)
        booked = problems.problem_of(folder, day, requests, weights, handed.starts)
        try:
            cancelled = problems.cancelled_ahead(folder, booked)
        except InputError as error:
            if day == self._first:
                raise
            # They may name someone whom the real days carried over, and these did not.
            return booked, notices.Notices((f"Cancellations are not used: {error.faults[0]}",))
        return problems.without(booked, cancelled), notices.Notices()

    def _move_on(self, planned: PlannedDay, actual: ActualDay) -> None:
        self._take_over(actual)
        new = tuple(r for r in actual.booked if r.requested_day == self.day)
        history = {**self._known.history, **({} if planned.rest_day else {self.day: new})}
        self._known = replace(self._known, history=history, intentions=planned.outcome.intentions)
        self.day += ONE_DAY

    def _take_over(self, actual: ActualDay) -> None:
        day, hours = actual.problem.day, actual.plan.hours
        self._handed = actual.handover
        self._hours |= {(day, a.name): hours.get(a.name, 0.0) for a in actual.problem.network.fleet}
