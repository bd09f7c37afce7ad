"""The steps of a day as one run takes them. Each holds the store's lock for moments at most."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import NoDraftError, UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.options import Occasion, Options, PlanOrder
from unhas_pipeline.domain.outcome import CheapestOutcomes, PlannedDay
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.day import read_again, read_inputs
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.tables.examples import is_example
from unhas_pipeline.planning.day import ExistingPlans, plan
from unhas_pipeline.publishing import approval, calendar, drafts, publication, records
from unhas_pipeline.publishing.alerts import Outbox
from unhas_pipeline.publishing.night_search import search_at_night
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse import handovers, reading
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.store import Store, WarehousePaths, open_store


@dataclass
class Pipeline:
    """A data folder, a warehouse, and what a run is asked to do with them."""

    read_folder: Callable[[], DataFolder]
    paths: WarehousePaths
    progress: Progress = silent
    order: PlanOrder = field(default_factory=PlanOrder)
    cheapest_found: CheapestOutcomes = field(default_factory=list)
    began: float = field(default_factory=lambda: now().timestamp())

    @cached_property
    def folder(self) -> DataFolder:
        """Read when a step first needs it, so that a fault in the settings is that step's."""
        return self.read_folder()

    def open(self) -> AbstractContextManager[Store]:
        """Wait for the lock, and open the store."""
        return open_store(self.paths, lambda: self.progress("Waiting for another run", None))

    def statuses(self) -> reading.Published:
        """Every published day."""
        with self.open() as store:
            return reading.statuses(store.db)

    def published(self, day: date) -> PlannedDay:
        """A day that is published."""
        with self.open() as store:
            if planned := reading.published_day(store.db, day):
                return planned
        raise NoDraftError(day)

    def is_current(self, day: date) -> bool:
        """Whether a day is published and not stale."""
        status = self.statuses().get(day)
        return status is not None and not status.stale

    def is_finished(self, day: date) -> bool:
        """Whether another run has done this run's work on a day, as one of a backfill may."""
        return False

    def stops_at_draft(self, day: date) -> bool:
        """A rest day needs no approval, but it waits for that of the day before."""
        if (
            self.order.draft
            or self.order.approved_by
            or self.order.overdue
            or not self.folder.settings.approval
        ):
            return self.order.draft
        before = calendar.pending_days(self.folder, self.statuses(), day - ONE_DAY)
        return any(approval.is_required(self.folder, each) for each in (day, *before))

    def handover(self, day: date) -> Handover:
        """What the days before hand on as flown, or for a draft, are expected to.

        Rest days that are due before a day that will be published are recorded on the way.
        """
        folder, is_draft = self.folder, self.stops_at_draft(day)
        with self.open() as store:
            calendar.require_in_chain(folder, reading.statuses(store.db), day)
            self.refuse_to_follow_example(store)
            if is_draft:
                if not self.order.draft:
                    calendar.require_drafts_before(
                        folder, reading.statuses(store.db), drafts.days(self.paths), day
                    )
                return Rehearsal(folder, self.paths, store.db, day).handover
            if refusal := records.take_in(folder, store, day).refused.get(day - ONE_DAY):
                raise refusal
            published = reading.statuses(store.db)
            if not (rest_days := calendar.rest_days_due(folder, published, day)):
                calendar.require_day_before(folder, published, day, self.paths)
                return handovers.handed_to(store.db, day)
        resting = Pipeline(
            lambda: folder, self.paths, self.progress, PlanOrder(keep=True, occasion=Occasion.DUE)
        )
        for rest_day in rest_days:
            with suppress(publication.OvertakenError):  # another run has recorded it
                resting.run(rest_day)
        with self.open() as store:
            calendar.require_day_before(folder, reading.statuses(store.db), day, self.paths)
            return handovers.handed_to(store.db, day)

    def run(self, day: date) -> None:
        """Take all the steps of a day that another day's run needs first."""
        handover = self.handover(day)
        draft = self.plan(read_inputs(self.folder, day, handover), handover)
        if self.stops_at_draft(day):
            self.save(draft)
        else:
            self.publish(draft)
            self.record(day)

    def plan(self, inputs: DayInputs, handover: Handover) -> Draft:
        """Make the day's draft.

        A run that does only what is due starts from the officer's draft, and leaves it as it is if
        it holds. It also takes in what an officer has done during its search.
        """
        day, waiting = inputs.day, drafts.load(self.paths, inputs.day)
        if not self.order.only_due:
            return self.plan_on(inputs, handover, waiting)
        if not (inputs.rest_day or self.folder.request_file(day) or day in self.statuses()):
            raise self.folder.missing_file(day)
        draft = self.plan_on(inputs, handover, waiting)
        fresh, latest = self.folder.refreshed(), drafts.load(self.paths, day)
        is_replaced = latest is not None and latest.made_at != (waiting and waiting.made_at)
        if not (is_replaced or fresh is not self.folder) or self.is_current(day):
            return draft
        self.folder = fresh
        handover = self.handover(day)
        return self.plan_on(
            read_inputs(fresh, day, handover), handover, latest if is_replaced else draft
        )

    def plan_on(self, inputs: DayInputs, handover: Handover, waiting: Draft | None) -> Draft:
        """Make the day's draft, given the draft that it has already."""
        folder, day, asked = self.folder, inputs.day, self.order
        is_unasked = asked.occasion is not Occasion.ASKED
        with self.open() as store:
            db, versions = store.db, reading.version_of(store.db, day)
            is_reused = is_unasked and not folder.flags
            if waiting and is_reused and not approval.objections(folder, db, waiting, handover):
                return waiting
            keep = asked.keep
            if keep is None:
                keep = bool(versions) and self._is_repair(store, day, handover)
            on_draft = keep and (asked.draft or is_unasked) and asked.from_minute is None
            earlier = existing_plans(db, inputs, waiting, on_draft=on_draft)
            if asked.only_due and versions and not reading.statuses(db)[day].stale:
                earlier = (
                    ExistingPlans()
                )  # another run has just published it, so this draft gives way
        order = replace(self.order, keep=keep)

        def search(options: Options) -> Draft:
            given = replace(inputs, options=options)
            draft = plan(given, handover, earlier, order, self.progress, self.cheapest_found)
            return replace(draft, inputs=inputs)

        if day == self.order.night_of and not (earlier.planned or inputs.rest_day):
            return search_at_night(day, folder.settings, search)
        return search(inputs.options)

    def save(self, draft: Draft) -> Draft:
        """Store a new draft, and post that it is ready if it needs approval.

        A run that does only what is due gives way to what an officer has made during its search.
        """
        if self.order.only_due and not draft.made_at:
            status, other = self.statuses().get(draft.day), drafts.load(self.paths, draft.day)
            if (status.version if status else 0) != draft.replaces:
                return draft
            if other and other.made_at > self.began:
                return other
        draft = draft if draft.made_at else publication.save_draft(self.folder, self.open, draft)
        approval.announce(self.folder, self.paths, [draft])
        is_news = approval.tell_of_decisions(self.paths, draft)
        if is_news or approval.is_required(self.folder, draft.day):
            Outbox(self.paths).deliver(self.folder.settings)
        return draft

    def publish(self, draft: Draft) -> PlannedDay:
        """Publish a draft. One that was stored has waited, so the days before are read again."""
        if draft.made_at:
            self.handover(draft.day)
        has_waited = self.order.overdue or (self.folder.settings.approval and bool(draft.made_at))
        unapproved = has_waited and not (self.order.approved_by or draft.planned.rest_day)
        try:
            publication.publish(self.folder, self.open, draft, self.order.approved_by, unapproved)
        finally:
            publication.catch_up(self.open)
        if approval.tell_of_decisions(self.paths, draft):
            Outbox(self.paths).deliver(self.folder.settings)
        return draft.planned

    def record(self, day: date) -> ActualDay:
        """Store how the published day was flown."""
        with self.open() as store:
            actual = records.record_day(self.folder, store, day)
            is_in_step = store.is_published()
        if not is_in_step:
            publication.catch_up(self.open)
        return actual

    def refuse_to_follow_example(self, store: Store) -> None:
        """Keep real days out of a warehouse that began with the example of a new folder."""
        first = min(reading.statuses(store.db), default=None)
        began = first and reading.inputs_of(store.db, first).problem.network.airports[0].code
        if began and is_example(began) and not is_example(self.folder.airports[0].code):
            raise UnhasError(
                f"This warehouse holds the example's plan of {first}. Before planning real days, "
                f"delete {self.paths.warehouse}, {self.paths.state} and {self.paths.published}."
            )

    def _is_repair(self, store: Store, day: date, handover: Handover) -> bool:
        """Whether a day is stale, or is asked just what it was, as after a repair before it."""
        if reading.statuses(store.db)[day].stale:
            return True
        then = reading.inputs_of(store.db, day)
        new = read_again(self.folder, then, handover.waiting, records=False)
        return not self.folder.flags and (new.digest, new.options) == (then.digest, then.options)


def existing_plans(
    db: Connection, inputs: DayInputs, waiting: Draft | None, *, on_draft: bool
) -> ExistingPlans:
    """The published plan, or else the draft. `on_draft` keeps a draft of a published day too."""
    now = approval.minute_now(inputs.problem)
    if not (versions := reading.versions(db, inputs.day)):
        return ExistingPlans(waiting.planned if waiting else None, now=now)
    existing = ExistingPlans(
        versions[-1],
        tuple(each.outcome.plan for each in versions),
        approval.has_begun(db, versions[-1], inputs.records),
        is_ahead=approval.is_ahead(inputs.problem),
        now=now,
    )
    is_newer = (
        waiting and waiting.replaces == len(versions) and not (waiting.begun or existing.begun)
    )
    return (
        replace(existing, planned=waiting.planned)
        if waiting and is_newer and on_draft
        else existing
    )
