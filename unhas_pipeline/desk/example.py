"""The example that a newcomer can try. It has a warehouse of its own, and touches no real day."""

import shutil
from datetime import date

from unhas_pipeline import bundled
from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.domain.errors import NoDraftError
from unhas_pipeline.domain.options import PlanOrder
from unhas_pipeline.inputs.templates import write_scheduled
from unhas_pipeline.publishing import drafts
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse.store import DEFAULT_NAME, WarehousePaths

_FOLDER = "example"


def example_backend(own: DeskBackend, *, start: bool = False) -> DeskBackend | None:
    """The example of an operation's desk, if it has been started or is to be."""
    folder = own.paths.state / _FOLDER
    if start and not folder.exists():
        own.paths.state.mkdir(0o700, parents=True, exist_ok=True)
        aside = folder.with_suffix(".new")
        shutil.rmtree(aside, ignore_errors=True)
        write_scheduled(aside / "data")
        aside.rename(folder)
    return (
        DeskBackend(folder / "data", WarehousePaths(folder / DEFAULT_NAME))
        if folder.exists()
        else None
    )


def remove_example(own: DeskBackend) -> None:
    """Delete it, with all that was done in it."""
    aside = (own.paths.state / _FOLDER).with_suffix(".old")
    shutil.rmtree(aside, ignore_errors=True)
    (own.paths.state / _FOLDER).rename(aside)
    shutil.rmtree(aside, ignore_errors=True)


def approve_example(backend: DeskBackend, day: date, name: str) -> None:
    """Publish a draft without a run, as Dagster's history is that of the real operation."""
    pipeline = Pipeline(backend.folder, backend.paths, order=PlanOrder(approved_by=name))
    if (draft := drafts.load(backend.paths, day)) is None:
        raise NoDraftError(day)
    pipeline.publish(draft)
    pipeline.record(day)


def has_example_files(backend: DeskBackend) -> bool:
    """Whether the airports and the fleet are those of an example that the product comes with."""
    names = "airports.csv", "fleet.csv"
    own = [path.read_bytes() for name in names if (path := backend.data / name).is_file()]
    examples = bundled("data"), bundled("examples") / "scheduled"
    return any(own == [(each / name).read_bytes() for name in names] for each in examples)
