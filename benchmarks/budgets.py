"""A budget's study of two weeks, and its answer on other months: `python -m benchmarks.budgets`."""

import argparse
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from benchmarks.commands import CHECKOUT, program_at
from benchmarks.measuring import DAYS, print_table, sample_day
from benchmarks.months import FIRST, LAST, play
from unhas_pipeline import bundled
from unhas_pipeline.inputs.chain import days_between
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.solver.tabu.walks import load_search

Row = tuple[date, str, str, int]
_FLYING = [day for day in days_between(FIRST, LAST) if day.weekday() < len(DAYS)]
_SETTINGS = 'rules = "field"\nmgh = "contract"\n'
_COLUMNS = ("Month", "Passengers", "Bill", "Lost", "Moved", "No seat on the day", "Left at the end")


def month_of(seed: int) -> list[Row]:
    """Each weekday's sample requests, with 12% of the rows dropped and counts times 0.5 to 1.4."""
    random = np.random.default_rng(seed)
    patterns = {day.weekday(): sample_day(day).requests for day in DAYS}
    return [
        (day, r.origin, r.destination, max(round(r.passengers * random.uniform(0.5, 1.4)), 1))
        for day in _FLYING
        for r in patterns[day.weekday()]
        if random.random() >= 0.12
    ]


def write_folder(data: Path, network: Path, rows: Sequence[Row]) -> None:
    """With the airports and the fleet of another folder."""
    (data / "requests").mkdir(parents=True, exist_ok=True)
    for name in ("airports.csv", "fleet.csv"):
        shutil.copyfile(network / name, data / name)
    (data / "settings.toml").write_text(_SETTINGS)
    lines = defaultdict[date, str](str)
    for day, origin, destination, count in rows:
        lines[day] += f"{origin},{destination},{count}\n"
    for day in _FLYING:
        (data / "requests" / f"{day}.csv").write_text(
            f"origin,destination,passengers\n{lines[day]}"
        )


def _unseen(data: Path, seed: int, study: Path) -> Sequence[object]:
    """The month's bookings are moved here, and not by the study's own code."""
    rows, moved, lost, kept = month_of(seed), 0, 0, []
    write_folder(data, study, [])
    airport = {each.code: each for each in DataFolder(data).airports}
    for day, origin, destination, count in rows:
        week = (day + timedelta(n - day.weekday()) for n in range(len(DAYS)))
        served = [d for d in week if all(airport[c].is_served(d) for c in (origin, destination))]
        if not served:
            lost += count
            continue
        to = min(served, key=lambda other: (abs(other - day), other < day))
        moved += count * (to != day)
        kept += [(to, origin, destination, count)] * (to <= LAST)
    write_folder(data, study, kept)
    month = play(data, "all", {"rules": "field", "effort": 0.1})
    booked = sum(row[-1] for row in rows)
    return seed, booked, month.bill, lost, moved, month.late, month.left_at_the_end


def main() -> None:
    """Print the study's time, and then a row for each month that it has not seen."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budget", default="2000000")
    parser.add_argument("--seed", type=int, default=1, help="of the month that is studied")
    parser.add_argument("--months", type=int, default=3, help="The next so many seeds.")
    parser.add_argument("--out", type=Path, help="Keep the study here. It is timed only if new.")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        out = (args.out or scratch / "study").resolve()
        write_folder(scratch / "data", bundled("data"), month_of(args.seed))
        load_search(lambda: None)
        days = str(FIRST), str(FIRST + timedelta(13))
        arguments = ("study", *days, "--budget", args.budget, "--out", str(out))
        print_table(
            ("Seconds", "Processor seconds"), [program_at(CHECKOUT).run(arguments, scratch)]
        )
        seeds = range(args.seed + 1, args.seed + 1 + args.months)
        print_table(_COLUMNS, (_unseen(scratch / str(seed), seed, out) for seed in seeds))


if __name__ == "__main__":
    main()
