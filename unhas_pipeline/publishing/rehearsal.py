"""Going on from what is published without publishing anything, for drafts, checks and what-ifs."""

from dataclasses import replace
from datetime import date

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.outcome import Notices, PlannedDay
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.domain.records import Records
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, require_near
from unhas_pipeline.inputs.day import proof_of, read_inputs
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.day import plan
from unhas_pipeline.publishing import calendar, drafts
from unhas_pipeline.publishing.records import actual_of
from unhas_pipeline.warehouse import handovers, reading
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.store import WarehousePaths


class Rehearsal:
    """A chain of days in memory, from the morning of its first."""

    def __init__(
        self, folder: DataFolder, paths: WarehousePaths, db: Connection, first: date
    ) -> None:
        """Earlier days that are not published, or are stale, are taken from their drafts."""
        published, drafted = reading.statuses(db), drafts.days(paths)
        require_near(folder, published, first)
        start = min([first, *calendar.pending_days(folder, published, first - ONE_DAY)])
        before, taken_in = start - ONE_DAY, handovers.record_bases(db)
        if before in calendar.watched(published) and folder.basis(before) != taken_in.get(
            before, ""
        ):
            start = before
        self.folder, self.day, self._first = folder, start, first
        self.handover = handovers.handed_to(db, start)
        for day in days_between(start, first - ONE_DAY):
            is_current = day in published and not published[day].stale
            if not is_current and day in drafted and (draft := drafts.load(paths, day)):
                self.follow(draft.planned)
                self._warn(f"{first} starts from the draft of {day}, which is not published.")
            elif day in published:
                self.follow(reading.versions(db, day)[-1])
                if not is_current:
                    self._warn(f"{first} starts from the plan of {day}, which needs a new plan.")
            elif not folder.is_rest_day(day):
                promised = (proof_of(folder, day) or Plan()).hours
                hours = (*self.handover.hours, *((day, *each) for each in promised.items()))
                self.handover = replace(
                    self.handover, waiting=(), starts={}, intentions=(), hours=hours
                )
                self._warn(f"{day} has no plan yet, so {first} has nobody who was left waiting.")
                self.day += ONE_DAY
            elif self.handover.waiting or self.handover.starts:
                self.plan_next()
            else:
                self.day += ONE_DAY

    def inputs(self) -> DayInputs:
        """Read the inputs of the next day."""
        try:
            return read_inputs(self.folder, self.day, self.handover)
        except InputError as error:
            if self.day == self._first:
                raise
            # They may name someone whom the real days carried over, and these did not.
            inputs = read_inputs(self.folder, self.day, self.handover, records=Records())
            unused = f"Cancellations are not used: {error.faults[0]}"
            warnings, notes = inputs.notices
            return replace(inputs, notices=Notices((*warnings, unused), notes))

    def plan_next(self, progress: Progress = silent) -> PlannedDay:
        """Plan the next day and move on."""
        planned = plan(self.inputs(), self.handover, progress=progress).planned
        self.handover, self.day = planned.hand_on(self.handover), self.day + ONE_DAY
        return planned

    def follow(self, planned: PlannedDay) -> None:
        """Take the next day as it is planned and recorded, and move on."""
        self.handover = planned.hand_on(self.handover, actual_of(self.folder, planned))
        self.day += ONE_DAY

    def _warn(self, caveat: str) -> None:
        self.handover = replace(self.handover, caveats=(caveat,))
