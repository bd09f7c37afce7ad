"""The folder that a study writes to."""

from pathlib import Path

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports.names import PAGE

WORK_FOLDER = ".study"
FLEET = "fleet.csv"
TABLES = ("front", "confirmed", "hours", "worth", "strips", "stress", "searched")


def claim(out: Path, data: Path) -> None:
    """Make the folder, unless a study there would replace files that no study wrote."""
    if out.resolve() == data.resolve():
        raise UnhasError(f"{out} is the data folder, whose fleet must stay; choose another.")
    if out.exists() and not out.is_dir():
        raise UnhasError(f"{out} is a file; the study needs a folder.")
    names = (PAGE, FLEET, *(f"{table}.csv" for table in TABLES))
    if not (out / WORK_FOLDER).is_dir() and (taken := [n for n in names if (out / n).exists()]):
        raise UnhasError(f"{out} has {taken[0]}, which a study would replace; choose another.")
    (out / WORK_FOLDER).mkdir(parents=True, exist_ok=True)
