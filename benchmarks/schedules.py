"""A schedule designed from two weeks, flown on two others: `python -m benchmarks.schedules`."""

import argparse
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from benchmarks.budgets import month_of, write_folder
from benchmarks.commands import CHECKOUT, program_at
from benchmarks.measuring import gap, print_table
from benchmarks.months import FIRST
from unhas_pipeline import bundled
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.solver.tabu.walks import load_search
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths

_SETTINGS = 'select = "all"\nmgh = "off"\ntime_step_minutes = 5\nswap_aircraft = true\n'
_COLUMNS = (
    "Month",
    "Passengers",
    "Free cost",
    "Each day alone",
    "On their day",
    "In order",
    "On their day",
)
_DAYS = 12


def _fly(data: Path, first: date, days: int, effort: float) -> np.ndarray:
    """Days in order, with carryover and the limits on crews: cost, passengers and the late."""
    folder = DataFolder(data, {"effort": effort, "first_day": first})
    with snapshot(data / "none", missing_ok=True) as db:
        rehearsal = Rehearsal(folder, WarehousePaths(data / "none"), db, first)
    totals = np.zeros(3)
    for planned in (rehearsal.plan_next() for _ in range(days)):
        booked, late = (
            sum(r.passengers for r in requests if r.requested_day == planned.problem.day)
            for requests in (planned.problem.requests, planned.left_waiting)
        )
        totals += planned.outcome.plan.cost, booked, late
    return totals


def _fly_apart(data: Path, first: date, effort: float) -> np.ndarray:
    days = (first + timedelta(n) for n in range(_DAYS) if n % 7 < 5)
    return sum((_fly(data, day, 1, effort) for day in days), np.zeros(3))


def _rows(scratch: Path, seeds: Sequence[int], schedule: Path) -> Iterator[Sequence[object]]:
    for seed in seeds:
        data, first = _month(scratch / f"unseen-{seed}", seed), FIRST + timedelta(14)
        free, passengers, _ = _fly_apart(data, first, 0.3)
        shutil.copyfile(schedule, data / schedule.name)
        row: list[object] = [seed, round(passengers), free]
        for cost, booked, late in (_fly_apart(data, first, 0.05), _fly(data, first, _DAYS, 0.05)):
            row += gap(cost, free), f"{1 - late / booked:.1%}"
        yield row


def _month(data: Path, seed: int) -> Path:
    write_folder(data, bundled("data"), month_of(seed))
    (data / "settings.toml").write_text(_SETTINGS)
    return data


def _time_a_day(scratch: Path, seed: int, schedule: Path) -> list[float]:
    """Whole commands under the default settings, without the schedule and with it."""
    program, seconds = program_at(CHECKOUT), []
    for name in ("free", "scheduled"):
        data, day = _month(scratch / name / "data", seed), FIRST + timedelta(14)
        (data / "settings.toml").write_text(f"first_day = {day}\nswap_aircraft = true\n")
        if name == "scheduled":
            shutil.copyfile(schedule, data / schedule.name)
        seconds.append(program.run(("plan", str(day)), data.parent).wall)
    return seconds


def main() -> None:
    """Print the study's time, each month's third and fourth week, and a day's time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="of the month that is studied")
    parser.add_argument("--months", type=int, default=1, help="That seed and those after it.")
    parser.add_argument("--out", type=Path, help="Keep the study here. It is timed only if new.")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        out = (args.out or scratch / "study").resolve()
        _month(scratch / "data", args.seed)
        load_search(lambda: None)
        arguments = ("study", str(FIRST), str(FIRST + timedelta(13)), "--weekly", "--out", str(out))
        timing = program_at(CHECKOUT).run(arguments, scratch)
        print_table(("Seconds", "Processor seconds"), [timing])
        schedule, seeds = out / "weekly_schedule.csv", range(args.seed, args.seed + args.months)
        print_table(_COLUMNS, _rows(scratch, seeds, schedule))
        seconds = (f"{each:.1f}" for each in _time_a_day(scratch, args.seed, schedule))
        print_table(("A free day's seconds", "A scheduled day's"), [[*seconds]])


if __name__ == "__main__":
    main()
