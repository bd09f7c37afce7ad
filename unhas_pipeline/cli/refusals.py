"""What the planner would refuse of a day, found without planning it."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from unhas_pipeline.domain.cancelling import without
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import OverridesError, UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.inputs.bookings.possible_requests import possible_starts
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, local_now
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.day import booked_problem, cancelled_before
from unhas_pipeline.planning.instructions import with_flights_found
from unhas_pipeline.publishing import calendar, drafts
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.refusals import (
    refuse_contradictions,
    refuse_for_exact,
    refuse_oversize,
)
from unhas_pipeline.solver.day.timetable import with_excuses
from unhas_pipeline.solver.weekly.vetting import schedule_breaches
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.store import WarehousePaths


class Refusals:
    """Judges a day from what it is handed, once the days before it are published.

    Until then, the files get the benefit of any doubt about who waits and where aircraft are.
    """

    def __init__(self, paths: WarehousePaths, db: Connection | None) -> None:
        self._paths, self._db, self._published = paths, db, reading.statuses(db) if db else {}
        self._handovers: dict[date, Handover | None] = {}

    def carried_into(self, folder: DataFolder, day: date) -> Sequence[Request] | None:
        """Give the requests that wait on the morning of a day, or None if that is not known yet."""
        handover = self._handed_to(folder, day)
        return handover.waiting if handover else None

    def refuse(self, folder: DataFolder, day: date, possible: Callable[[], list[Request]]) -> None:
        """Refuse a day that is too large, or whose overrides clash."""
        if faults := list(self._faults(folder, day, possible)):
            raise InputError(faults)

    def refuse_schedule(self, folder: DataFolder) -> None:
        """Refuse the rotations that break a rule, or that collide, when nothing is out of use."""
        path, faults = folder.schedule_file or folder.path, dict[tuple[object, str], Fault]()
        for first in _weeks_to_vet(folder):
            days = [_as_written(folder, day) for day in days_between(first, first + 13 * ONE_DAY)]
            for rotation, cause in schedule_breaches(days):
                key = rotation.row, re.sub(r"\d", "", cause)  # the sun's times differ by week
                faults.setdefault(key, Fault(path, rotation.row, cause))
        if faults:
            raise InputError(faults.values())

    def _faults(
        self, folder: DataFolder, day: date, possible: Callable[[], list[Request]]
    ) -> Iterator[Fault]:
        is_steered = day in folder.override_files and not folder.is_rest_day(day)
        problem = Problem(day, folder.network(day), folder.requests(day), folder.settings.rules)
        handover = (
            self._handed_to(folder, day) if is_steered or day not in self._published else None
        )
        if handover:
            inputs = read_inputs(folder, day, handover).deciding(())
            booked = booked_problem(inputs, handover)
            problem = without(booked, cancelled_before(inputs, booked))
        try:
            _refuse_size(folder, problem)
        except UnhasError as error:
            yield Fault(folder.request_file(day) or folder.path, None, str(error))
        if not is_steered:
            return
        if not handover:
            overrides = folder.overrides(day, requests := tuple(possible()))
            starts = possible_starts(folder, day, overrides.routes)
            problem = replace(problem, requests=requests, overrides=overrides, starts=starts)
        versions = reading.versions(self._db, day) if self._db and day in self._published else []
        if not (versions and (versions[-1].problem.past or folder.movements(day))):
            file = folder.override_files[day][0]
            yield from (Fault(file, None, clash) for clash in self._clashes(problem, versions))

    def _clashes(self, problem: Problem, versions: Sequence[PlannedDay]) -> list[str]:
        """List the overrides that clash on a day that has not begun.

        Its flights are those of its plans and its draft.
        """
        draft = drafts.load(self._paths, problem.day)
        days = [*versions, *([draft.planned] if draft else [])]
        try:
            plans = [planned.outcome.plan for planned in days]
            found, _ = with_flights_found(problem, plans, days[-1] if days else None)
            refuse_contradictions(with_excuses(found))
        except OverridesError as error:
            return [clash.strip() for clash in str(error).splitlines()[1:]]
        except UnhasError as error:
            return [str(error)]
        return []

    def _handed_to(self, folder: DataFolder, day: date) -> Handover | None:
        if day not in self._handovers:
            self._handovers[day] = None
            with suppress(UnhasError):  # a fault of an earlier day, which is listed with that day
                first = calendar.first_day(folder, self._published) or day
                if first <= day and all(
                    not self._published[each].stale
                    if each in self._published
                    else folder.is_rest_day(each)
                    for each in days_between(first, day - ONE_DAY)
                ):
                    rehearsal = self._db and Rehearsal(folder, self._paths, self._db, day)
                    self._handovers[day] = rehearsal.handover if rehearsal else Handover()
        return self._handovers[day]


def _weeks_to_vet(folder: DataFolder) -> list[date]:
    """The first day with requests, or else today, and each later day on which the rows change."""
    first = min(folder.request_days, default=local_now(folder).date())
    changes = {each.first_day for each in folder.rotations}
    changes |= {each.last_day + ONE_DAY for each in folder.rotations if each.last_day < date.max}
    return sorted({max(day, first) for day in changes})


def _as_written(folder: DataFolder, day: date) -> Problem:
    real = folder.network(day)
    network = Network(
        real.airports, real.fleet, closed_legs=real.closed_legs, unserved=real.unserved
    )
    return Problem(day, network, (), folder.settings.rules, schedule=folder.schedule(day))


def _refuse_size(folder: DataFolder, problem: Problem) -> None:
    groups = group_requests(problem)
    refuse_oversize(problem, groups)
    if folder.settings.method == "exact":
        refuse_for_exact(problem, groups)
