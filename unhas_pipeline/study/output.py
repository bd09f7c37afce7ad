"""The folder that a study writes to, and the saved results from which it goes on after a kill."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

from pydantic import ValidationError

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports.names import PAGE
from unhas_pipeline.reports.papers.csv_files import for_excel
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.scenarios import Played
from unhas_pipeline.warehouse import documents
from unhas_pipeline.warehouse.files import put

WORK_FOLDER = ".study"
FLEET, AIRPORTS, TIMETABLE = "fleet.csv", "airports.csv", "timetable.html"
SCHEDULE = "weekly_schedule.csv"
TABLES = ("front", "confirmed", "hours", "worth", "strips", "stress", "searched")
BUDGET_TABLES = ("curve", "leases", "timetable", "organisations", "rebookings")
_OF_FLEET = {PAGE, FLEET, *(f"{table}.csv" for table in TABLES)}
_OF_BUDGET = {PAGE, FLEET, AIRPORTS, TIMETABLE, *(f"{table}.csv" for table in BUDGET_TABLES)}
_OF_WEEKLY = {PAGE, SCHEDULE, TIMETABLE, "comparison.csv", "flights.csv", "changes.csv"}
_WRITTEN = "written.txt"


def folder_name(first: date, last: date, budget: float | None, weekly: bool = False) -> str:
    """Name the folder of a study that is given none."""
    kind = "" if budget is None else f"_budget_{budget:.0f}"
    return f"{first}_{last}{kind}{'_weekly' * weekly}"


def claim(out: Path, data: Path, *, has_budget: bool = False, weekly: bool = False) -> None:
    """Make the folder, unless a study there would replace files that no study wrote."""
    if out.resolve() == data.resolve():
        raise UnhasError(f"{out} is the data folder, whose fleet must stay; choose another.")
    if out.exists() and not out.is_dir():
        raise UnhasError(f"{out} is a file; the study needs a folder.")
    names = (_OF_WEEKLY if weekly else _OF_BUDGET if has_budget else _OF_FLEET) - _written(out)
    if taken := sorted(name for name in names if (out / name).exists()):
        raise UnhasError(f"{out} has {taken[0]}, which a study would replace; choose another.")
    (out / WORK_FOLDER).mkdir(parents=True, exist_ok=True)


def replace_files(out: Path, files: Mapping[str, bytes]) -> None:
    """Write these in their order, and leave none of an earlier study beside them."""
    earlier, record = _written(out), out / WORK_FOLDER / _WRITTEN
    put(record, "\n".join(sorted({*earlier, *files})).encode(), private=False)
    for name in earlier - files.keys():
        (out / name).unlink(missing_ok=True)
    for name, content in files.items():
        put(out / name, content, private=False)
    put(record, "\n".join(sorted(files)).encode(), private=False)


def _written(out: Path) -> set[str]:
    """The files of a study. A folder with results and no record of them is a fleet study's."""
    work = out / WORK_FOLDER
    if (work / _WRITTEN).is_file():
        return {Path(name).name for name in (work / _WRITTEN).read_text().split()}
    names = _OF_FLEET | {*map(for_excel, _OF_FLEET)}
    return {name for name in names if work.is_dir() and (out / name).exists()}


class SavedResults:
    """The results of a study so far: a file for each scenario, in a folder named after
    the brief.
    """

    def __init__(self, out: Path, brief: Brief) -> None:
        self._folder = out / WORK_FOLDER / brief.digest
        self._read: dict[str, Played] = {}

    def get(self, key: str) -> Played | None:
        """A scenario's result, or None if it has none or its file is damaged."""
        if key not in self._read:
            try:
                text = (self._folder / f"{key}.json").read_text(encoding="utf-8")
                self._read[key] = documents.load(Played, text)
            except (FileNotFoundError, UnicodeDecodeError, ValidationError):
                return None
        return self._read[key]

    def add(self, played: Played) -> None:
        """Keep a result."""
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"{played.scenario.key}.json"
        put(path, documents.dump(played).encode(), private=False)
