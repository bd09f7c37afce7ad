"""The example that a newcomer can try. It has a warehouse of its own, and touches no real day."""

import shutil
from datetime import date

from unhas_pipeline import bundled
from unhas_pipeline.desk.office import Office
from unhas_pipeline.domain.errors import NoDraftError
from unhas_pipeline.domain.order import PlanOrder
from unhas_pipeline.inputs.templates import write_scheduled
from unhas_pipeline.publishing import drafts
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse.store import DEFAULT_NAME, Site

_FOLDER = "example"


def example_office(own: Office, *, start: bool = False) -> Office | None:
    """The example of an operation's desk, if it has been started or is to be."""
    folder = own.site.state / _FOLDER
    if start and not folder.exists():
        own.site.state.mkdir(0o700, parents=True, exist_ok=True)
        aside = folder.with_suffix(".new")
        shutil.rmtree(aside, ignore_errors=True)
        write_scheduled(aside / "data")
        aside.rename(folder)
    return Office(folder / "data", Site(folder / DEFAULT_NAME)) if folder.exists() else None


def remove_example(own: Office) -> None:
    """Delete it, with all that was done in it."""
    aside = (own.site.state / _FOLDER).with_suffix(".old")
    shutil.rmtree(aside, ignore_errors=True)
    (own.site.state / _FOLDER).rename(aside)
    shutil.rmtree(aside, ignore_errors=True)


def approve_example(office: Office, day: date, name: str) -> None:
    """Publish a draft without a run, as Dagster's history is that of the real operation."""
    pipeline = Pipeline(office.folder, office.site, order=PlanOrder(approved_by=name))
    if (draft := drafts.load(office.site, day)) is None:
        raise NoDraftError(day)
    pipeline.publish(draft)
    pipeline.record(day)


def has_example_files(office: Office) -> bool:
    """Whether the airports and the fleet are those of an example that the product comes with."""
    names = "airports.csv", "fleet.csv"
    own = [path.read_bytes() for name in names if (path := office.data / name).is_file()]
    examples = bundled("data"), bundled("examples") / "scheduled"
    return any(own == [(each / name).read_bytes() for name in names] for each in examples)
