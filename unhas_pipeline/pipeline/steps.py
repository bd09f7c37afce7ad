"""One method for each asset. A step reads what the steps before it stored, and stores its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from unhas_pipeline.checker.evacuations import late_evacuations
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.changes import changes
from unhas_pipeline.domain.errors import UnhasError, faulty_plan_error
from unhas_pipeline.domain.leases import mgh_weights
from unhas_pipeline.domain.network import Aircraft, Airport
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.problem import Outlook
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.tables.examples import is_example
from unhas_pipeline.pipeline import (
    calendar,
    flight_numbers,
    passenger_names,
    problems,
    publication,
    records,
)
from unhas_pipeline.pipeline.flying.matching import MovementError
from unhas_pipeline.pipeline.planning import Planning, has_begun
from unhas_pipeline.pipeline.results import Carryover, NewRequests, Proposal, Weights
from unhas_pipeline.pipeline.upkeep import fingerprint, mirror_actual_hours, watched
from unhas_pipeline.warehouse import handovers, reading, rows, tables
from unhas_pipeline.warehouse.documents import prepare, stage, staged
from unhas_pipeline.warehouse.ledger import flown_hours
from unhas_pipeline.warehouse.store import Site, Store, open_store
from unhas_pipeline.warehouse.writing import Provenance, mirror


@dataclass(frozen=True)
class Pipeline:
    """A data folder and an open store."""

    folder: DataFolder
    store: Store
    keep: bool = False
    """Whether a published day is to change as little as possible."""
    progress: Progress = silent
    from_minute: int | None = None
    """The time of day from which a published day is to be planned again."""

    def warm_up(self, day: date) -> None:
        """Load now what the steps of a day would load later. Its faults are left to them."""
        try:
            _ = self.folder.airports, self.folder.leases, self.folder.requests(day)
        except UnhasError:
            return
        from unhas_pipeline.reports.day_files import load_writers
        from unhas_pipeline.solver.planner import load_solver

        prepare(NewRequests, Carryover, Weights, Proposal, PlannedDay)
        load_writers()
        load_solver(self.progress)

    def load_airports(self) -> tuple[Airport, ...]:
        """Validate and store the airports."""
        airports = self.folder.airports
        mirror(self.store, tables.AIRPORTS, [rows.airport_row(airport) for airport in airports])
        return airports

    def load_fleet(self) -> list[Aircraft]:
        """Validate and store the fleet."""
        fleet = [lease.aircraft for lease in self.folder.leases]
        mirror(self.store, tables.FLEET, [rows.aircraft_row(aircraft) for aircraft in fleet])
        return fleet

    def ingest(self, day: date) -> NewRequests:
        """Validate and store a day's requests."""
        published = reading.statuses(self.store.db)
        calendar.require_in_chain(self.folder, published, day)
        self.refuse_to_follow_example()
        requests, path = self.folder.requests(day), self.folder.request_file(day)
        warnings, notes = notices.of_requests(self.folder, day, min(published, default=None))
        result = NewRequests(requests, self.folder.digests([path] if path else []), notes, warnings)
        stage(self.store, day, result)
        return result

    def is_current(self, day: date) -> bool:
        """Whether a day is published and not stale."""
        status = reading.statuses(self.store.db).get(day)
        return status is not None and not status.stale

    def refuse_to_follow_example(self) -> None:
        """Keep real days out of a warehouse that began with the example of a new folder."""
        first = min(reading.statuses(self.store.db), default=None)
        begun = first and reading.published_day(self.store.db, first)
        if not begun or not is_example(begun.problem.network.airports[0].code):
            return
        if not is_example(self.folder.airports[0].code):
            site = self.store.site
            raise UnhasError(
                f"This warehouse holds the example's plan of {first}. Before planning real days, "
                f"delete {site.warehouse}, {site.state} and {site.published}."
            )

    def carry_over(self, day: date) -> Carryover:
        """Store who waits from the day before, as it was flown."""
        earlier = [other for other in watched(reading.statuses(self.store.db)) if other < day]
        intake = records.take_in(self.folder, self.store, earlier)
        if intake.days:
            publication.bring_in_step(self.store)
        if refusal := intake.refused.get(day - ONE_DAY):
            raise refusal
        version, handed = self._day_before(day)
        result = Carryover(handovers.handed_to(self.store.db, day).waiting, version, handed)
        stage(self.store, day, result)
        return result

    def weigh(self, day: date) -> Weights:
        """Store the day's MGH weights."""
        before = self._day_before(day)
        month = problems.month_so_far(self.folder, day, flown_hours(self.store.db, day, day))
        weights = mgh_weights(self.folder.settings.mgh, self.folder.network(day).fleet, month)
        result = Weights(weights, month, *before)
        stage(self.store, day, result)
        return result

    def optimise(self, day: date) -> PlannedDay:
        """Plan the day and store the plan, unpublished."""
        folder, store, db = self.folder, self.store, self.store.db
        new, carried = staged(store, day, NewRequests), staged(store, day, Carryover)
        weights = staged(store, day, Weights)
        version, handed = self._day_before(
            day, *((result.version_before, result.handed) for result in (carried, weights))
        )
        requests, starts = carried.requests + new.requests, handovers.handed_to(db, day).starts
        booked = problems.problem_of(folder, day, requests, weights.weights, starts)
        inputs = folder.digests(folder.files_of(day))  # a file may change during the search
        basis, old = records.basis_of(folder, day), reading.published_day(db, day)
        planning = Planning(folder, booked, weights.month, reading.past_of(db, day), self.progress)
        begun, outlook = True, Outlook()
        if self.from_minute is not None:
            planned = planning.rest_of_day(old, self.from_minute)
        elif old and has_begun(folder, db, old, requests):
            planned = planning.as_it_stands(old)
        else:
            planned, outlook = planning.whole_day(old, self.keep)
            begun = False
        outcome = notices.Notices(new.warnings, new.notes).added_to(planned.outcome)
        planned = replace(planned, outcome=outcome, handed=handed)
        provenance = self._provenance(day, new, inputs, outlook)
        stage(store, day, Proposal(planned, provenance, version, basis, begun))
        return planned

    def _provenance(
        self, day: date, new: NewRequests, inputs: dict[str, str], outlook: Outlook
    ) -> Provenance:
        folder = self.folder
        booked = [folder.request_file(d.day) for d in outlook.days if d.requests is not None]
        return Provenance(
            inputs={**inputs, **new.source},
            lookahead_inputs=folder.digests([path for path in booked if path]),
            settings=folder.settings.model_dump_json(exclude={"webhook_url"}, by_alias=True),
            seed=folder.settings.seed,
            fingerprint=fingerprint(folder, day, new.requests),
        )

    def check(self, day: date) -> list[str]:
        """The rules that the stored plan breaks."""
        planned = staged(self.store, day, Proposal).planned
        problem, plan = planned.problem, planned.outcome.plan
        return plan_faults(problem, plan) + late_evacuations(problem, plan)

    def publish(self, day: date) -> tuple[PlannedDay, Path]:
        """Publish the stored plan, and return it with the folder of its files."""
        proposal = staged(self.store, day, Proposal)
        self._day_before(day, (proposal.version_before, proposal.planned.handed))
        if faults := self.check(day):  # a run may leave the asset check out
            raise faulty_plan_error(day, faults)
        planned = proposal.planned
        if old := reading.published_day(self.store.db, day):
            self._refuse_if_overtaken(proposal, old)
            planned = replace(
                planned, changes=tuple(changes(old.outcome.plan, planned.outcome.plan))
            )
        mirror_actual_hours(self.folder, self.store)
        planned = flight_numbers.with_numbers(self.store.db, planned)
        provenance = replace(proposal.provenance, actual=self._as_flown(planned, old is None))
        name_list = passenger_names.name_list_for(self.folder, self.store, planned)
        return planned, publication.publish(self.store, planned, provenance, name_list)

    def record(self, day: date) -> ActualDay:
        """Store how the published day was flown."""
        actual = records.record_day(self.folder, self.store, day)
        publication.bring_in_step(self.store)
        return actual

    def _refuse_if_overtaken(self, proposal: Proposal, old: PlannedDay) -> None:
        """A stored plan may have waited while its day went on."""
        folder, day = self.folder, old.problem.day
        booked = proposal.planned.as_planned.booked
        missed = not proposal.begun and has_begun(folder, self.store.db, old, booked)
        if missed or proposal.records != records.basis_of(folder, day):
            raise UnhasError(f"{day} has moved on since this plan was made; materialise all of it.")

    def _as_flown(self, planned: PlannedDay, is_first: bool) -> ActualDay | None:
        """Rows that do not fit a day's first plan are refused after it is published."""
        try:
            return records.actual_of(self.folder, planned)
        except MovementError:
            if is_first:
                return None
            raise

    def _day_before(self, day: date, *assumed: tuple[int, str]) -> tuple[int, str]:
        """Its version and what it hands on, which must be current and as earlier steps assumed."""
        db = self.store.db
        calendar.require_day_before(self.folder, reading.statuses(db), day)
        version, handed = reading.version_of(db, day - ONE_DAY), handovers.digest_for(db, day)
        if any(other not in ((version, handed), (version, "")) for other in assumed):
            raise UnhasError(
                f"{day - ONE_DAY} was planned again meanwhile, or has new records; "
                f"materialise all of {day}."
            )
        return version, handed


@contextmanager
def open_pipeline(
    folder: DataFolder,
    site: Site,
    *,
    keep: bool = False,
    progress: Progress = silent,
    from_minute: int | None = None,
) -> Iterator[Pipeline]:
    """Wait for the store, and finish whatever an interrupted run left unpublished."""
    with open_store(site, lambda: progress("Waiting for another run to finish", None)) as store:
        publication.catch_up(store)
        yield Pipeline(folder, store, keep, progress, from_minute)
