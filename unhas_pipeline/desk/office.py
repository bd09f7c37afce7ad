"""What all work at the desk shares: the folder, the warehouse, trying a change and keeping it."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from unhas_pipeline.desk.journal import ConflictError, Edit, Journal
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.order import PlanOrder
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.costing import WORTH_TELLING
from unhas_pipeline.planning.flying.day import as_flown
from unhas_pipeline.publishing import drafts, publication, records
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse import documents, reading
from unhas_pipeline.warehouse.files import put
from unhas_pipeline.warehouse.store import Site

LONGER = 8
"""How many times the usual effort a search gets when an officer asks for a longer one."""


@dataclass(frozen=True)
class Office:
    """One operation, as the desk and `unhas ask` work on it."""

    data: Path
    site: Site
    flags: dict[str, Any] = field(default_factory=dict)

    @property
    def journal(self) -> Journal:
        """The changes that were made at the desk."""
        return Journal(self.data)

    def folder(self) -> DataFolder:
        """As it is now."""
        return DataFolder(self.data, self.flags)

    def pipeline(self, folder: DataFolder, progress: Progress = silent, **terms: Any) -> Pipeline:
        """One that does what `unhas plan --draft` does."""
        return Pipeline(lambda: folder, self.site, progress, PlanOrder(draft=True, **terms))

    @contextmanager
    def trying(self, edit: Edit | None) -> Iterator[DataFolder]:
        """The folder as it would be after a change. A fault names a file by its place then."""
        with tempfile.TemporaryDirectory(prefix="unhas-") as aside:
            paths: dict[str, Path | None] = {}
            for name, content in edit.files.items() if edit else ():
                (path := Path(aside) / name).parent.mkdir(exist_ok=True)
                path.write_bytes((content or "").encode())
                paths[name] = None if content is None else path
            folder = DataFolder(self.data, self.flags, on_trial=paths)
            try:
                yield folder
            except InputError as error:
                faults = (f._replace(file=folder.desk.at_home(f.file)) for f in error.faults)
                raise InputError(faults) from None

    def read(self, pipeline: Pipeline, day: date) -> tuple[DayInputs, Handover]:
        """What a day is planned from."""
        handover = pipeline.handover(day)
        return read_inputs(pipeline.folder, day, handover), handover

    def draft(self, day: date, progress: Progress, edit: Edit | None = None, **terms: Any) -> Draft:
        """The day's plan as `unhas plan --draft` would make it. Nothing is stored."""
        with self.trying(edit) as folder:
            pipeline = self.pipeline(folder, progress, **terms)
            return pipeline.plan(*self.read(pipeline, day))

    def ways(
        self,
        day: date,
        edit: Edit | None,
        progress: Progress,
        minute: int | None,
        worth: float = WORTH_TELLING,
    ) -> list[Draft]:
        """The least change that an edit leads to, and the cheapest if it saves this share."""
        with self.trying(edit) as folder:
            pipeline = self.pipeline(folder, progress, keep=True, from_minute=minute)
            given = self.read(pipeline, day)
            least = pipeline.plan(*given)
            outcome = least.planned.outcome
            if outcome.cheaper is None or outcome.cheaper.saving < worth * outcome.plan.cost:
                return [least]
            return [
                least,
                replace(pipeline, order=replace(pipeline.order, cheapest=True)).plan(*given),
            ]

    def search_longer(self, old: Draft, progress: Progress) -> Draft | None:
        """A cheaper plan that leaves nobody whom a draft flies, if a longer search finds one."""
        pipeline = self.pipeline(self.folder(), progress, keep=True, cheapest=True)
        inputs, handover = self.read(pipeline, old.day)
        # Under the draft's own seed, the search would begin by repeating itself.
        options = replace(
            inputs.options,
            long_effort=LONGER * inputs.options.effort,
            seed=int(old.planned.outcome.plan.cost) ^ inputs.options.seed,
        )
        new = replace(pipeline.plan(replace(inputs, options=options), handover), inputs=inputs)
        before, after = old.planned.outcome.plan, new.planned.outcome.plan
        leaves_no_more = (
            after.waiting <= before.waiting and after.waiting_pieces <= before.waiting_pieces
        )
        return new if leaves_no_more and after.cost <= before.cost - 1 else None

    def check(self, folder: DataFolder, day: date) -> None:
        """Refuse a folder if a day's files have a fault, or its records do not fit its plan."""
        pipeline = self.pipeline(folder)
        folder.network(day)
        if folder.request_file(day):
            waiting = pipeline.handover(day).waiting
            told = folder.records(day, (*waiting, *folder.requests(day)))
            if told.movements:
                published = pipeline.published(day)
                as_flown(published, folder.network(day), replace(told, cancellations=()))

    def mark(self, day: date) -> str:
        """It changes whenever the desk, or anything else, changes or plans a day."""
        draft, page = drafts.folder_of(self.site, day), self.site.published / str(day)
        times = (_made(path) for path in (draft / drafts.DOCUMENT, page / "schedule.csv"))
        return "-".join(map(str, (self.journal.length(day), *times)))

    @contextmanager
    def turn(self, day: date, seen: str | None) -> Iterator[None]:
        """Be the only writer, provided that the day is still as it was seen."""
        with self.journal.locked():
            self.require_unchanged(day, seen)
            yield

    def require_unchanged(self, day: date, seen: str | None) -> None:
        """Tell the second of two officers of the first."""
        if seen is None or seen == self.mark(day):
            return
        count = seen.partition("-")[0]
        since = self.journal.entries(day)[int(count) if count.isdigit() else 0 :]
        told = " ".join(f"{entry.by}: {entry.edit.text}." for entry in since[-3:])
        raise ConflictError(
            f"This day has changed since you opened the page. {told or 'It was planned again.'} "
            "Nothing of yours was stored; look at the day as it is now, and try again."
        )

    def keep(self, edit: Edit, by: str, seen: str | None, draft: Draft | None = None) -> None:
        """Store a change, and the draft that it has led to."""
        with self.turn(edit.day, seen):
            before = drafts.load(self.site, edit.day)
            entry = self.journal.store(edit, by)
            if draft:
                (path := self._draft_before(edit.day, entry.number)).parent.mkdir(exist_ok=True)
                put(path, documents.dump(before).encode() if before else b"")
                self.pipeline(self.folder()).save(draft)

    def take_in_records(self) -> None:
        """Bring the warehouse in step with them now, as the sensor would within a minute."""
        pipeline = self.pipeline(self.folder())
        with pipeline.open() as store:
            records.take_in(pipeline.folder, store)
        publication.catch_up(pipeline.open)

    def undo(self, day: date, by: str, seen: str | None) -> None:
        """Take back a day's last change, and put back the draft from before it."""
        with self.turn(day, seen):
            if (entry := self.journal.last_standing(day)) is None:
                raise UnhasError("There is nothing to undo.")
            done = entry.edit
            self.journal.store(
                Edit(day, f"Undone: {done.text}", done.before, done.files, entry.number), by
            )
            if (path := self._draft_before(day, entry.number)).exists():
                self._put_back(day, path.read_text("utf-8"))

    def _put_back(self, day: date, document: str) -> None:
        pipeline = self.pipeline(self.folder())
        old = documents.load(Draft, document) if document else None
        with pipeline.open() as store:
            publication.discard_draft(store, day)
            is_current = old and old.replaces == reading.version_of(store.db, day)
        if old and is_current:
            publication.save_draft(pipeline.folder, pipeline.open, old)

    def _draft_before(self, day: date, number: int) -> Path:
        return self.site.state / "undo" / f"{day}.{number}.json"


def _made(path: Path) -> int:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return 0


Approver = Callable[[date, str], None]
"""Publishes a day's draft in a person's name, as a run of Dagster's."""
