"""Planning days in memory, on from what is published, without publishing anything."""

from datetime import date

from unhas_pipeline.domain.leases import MonthSoFar, mgh_weights
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.problem import Outlook, Problem
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline import problems
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection


class Rehearsal:
    """A chain of days that starts from a warehouse's state on the morning of its first."""

    def __init__(self, folder: DataFolder, db: Connection, first: date) -> None:
        self.folder, self.day = folder, first
        before = reading.published_day(db, first - ONE_DAY)
        self.lacks_day_before = before is None and any(day < first for day in folder.request_days)
        """Whether earlier days have requests but the day before is not published."""
        self._waiting = before.left_waiting if before else ()
        self._hours = reading.planned_hours(db, first)
        self._past = reading.past_of(db, first)

    def month(self) -> MonthSoFar:
        """Where the month stands on the morning of the next day."""
        return problems.month_so_far(self.folder, self.day, self._hours)

    def problem(self) -> Problem:
        """The next day to plan."""
        folder, day = self.folder, self.day
        weights = mgh_weights(folder.settings.mgh, folder.network(day).fleet, self.month())
        return problems.problem_of(folder, day, self._waiting + folder.requests(day), weights)

    def plan_next(self, progress: Progress = silent) -> PlannedDay:
        """Plan the next day and move on."""
        problem, rest_day = self.problem(), self.folder.is_rest_day(self.day)
        outcome, _ = problems.solve(self.folder, problem, self._past, progress)
        outcome = notices.of_requests(self.folder, self.day).added_to(outcome)
        planned = PlannedDay(problem, outcome, self.month(), rest_day)
        self._waiting = planned.left_waiting
        self._hours |= {(self.day, name): hours for name, hours in outcome.plan.hours.items()}
        requested = {} if rest_day else {self.day: self.folder.requests(self.day)}
        self._past = Outlook((), {**self._past.history, **requested}, outcome.intentions)
        self.day += ONE_DAY
        return planned
