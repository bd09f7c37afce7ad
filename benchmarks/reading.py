"""The CPU time to read bookings with a row a passenger: python -m benchmarks.reading [ROWS...]"""

import csv
import random
import resource
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path

import xlsxwriter

from benchmarks.measuring import print_table
from unhas_pipeline import bundled
from unhas_pipeline.inputs.folder import DataFolder

HEADER = ("Travel date", "Name", "From", "To", "Agency", "Booking ref", "Priority", "Status")
FIRST_DAY = date(2015, 1, 1)


def passengers(count: int) -> Iterator[Sequence[object]]:
    """A year of passengers, each with a name of their own, in parties of four."""
    chance = random.Random(0)
    codes = [airport.code for airport in DataFolder(bundled("data")).airports]
    for number in range(count):
        if number % 4 == 0:
            day = FIRST_DAY + timedelta(chance.randrange(365))
            party = (*chance.sample(codes, 2), f"Agency {chance.randrange(200)}", f"BK-{number}")
        status = "Cancelled" if chance.random() < 0.03 else "Confirmed"
        yield day, f"Passenger {number}", *party, "normal", status


def write(path: Path, count: int) -> None:
    """Write the bookings in the format that the name asks for."""
    rows = (HEADER, *passengers(count))
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def read(data: Path) -> tuple[str, float, float]:
    """Seconds for the file, milliseconds for one day more, and the process's peak in MB."""
    folder = DataFolder(data)
    folder.network(FIRST_DAY)
    started = time.process_time()
    folder.requests(FIRST_DAY)
    first = time.process_time()
    folder.requests(FIRST_DAY + timedelta(1))
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{first - started:.1f}", 1000 * (time.process_time() - first), peak_mb


def measure(ending: str, count: int) -> Sequence[object]:
    """Write and read one file, each in a process of its own."""
    with (
        tempfile.TemporaryDirectory() as name,
        ProcessPoolExecutor(1, max_tasks_per_child=1) as pool,
    ):
        for table in ("airports.csv", "fleet.csv"):
            shutil.copy(bundled("data") / table, name)
        pool.submit(write, Path(name, f"bookings.{ending}"), count).result()
        return ending.upper(), count, *pool.submit(read, Path(name)).result()


if __name__ == "__main__":
    counts = [int(count) for count in sys.argv[1:]] or [100_000, 1_000_000]
    print_table(
        ("Format", "Rows", "CPU seconds", "Each further day, ms", "Peak MB"),
        (measure(ending, count) for ending in ("csv", "xlsx") for count in counts),
    )
