"""A fleet study of two weeks, and its fleet on other months: `python -m benchmarks.fleets`."""

import argparse
import shutil
import tempfile
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.commands import CHECKOUT, program_at
from benchmarks.measuring import gap, print_table
from benchmarks.months import FIRST, play, write_month
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.solver.tabu.walks import load_search

_TWO_WEEKS = str(FIRST), str(FIRST + timedelta(13))
_MGH_HOURS = 60
_COLUMNS = ("Month", "Passengers", "Present bill", "Late", "Recommended bill", "Late", "Change")


def _study(scratch: Path, seed: int, rules: str, out: Path) -> None:
    """Time the whole command, and print its fleet."""
    write_month(scratch / "data", seed, _MGH_HOURS)
    load_search(lambda: None)
    arguments = ("study", *_TWO_WEEKS, "--rules", rules, "--out", str(out))
    timing = program_at(CHECKOUT).run(arguments, scratch)
    fleets = pd.read_csv(out / "confirmed.csv").set_index("verdict")
    best = fleets.loc["recommended", ["bill", "on_day_pct", "make_up"]]
    columns = ("Seconds", "Processor seconds", "Bill", "On the day, %", "Fleet")
    print_table(columns, [(*timing, best["bill"], str(best["on_day_pct"]), best["make_up"])])


def _unseen(data: Path, seed: int, fleet: Path, flags: dict[str, Any]) -> Sequence[object]:
    """A whole month with everyone flown that can be, by the present fleet and by the other."""
    write_month(data, seed, _MGH_HOURS)
    folder = DataFolder(data)
    booked = sum(r.passengers for day in folder.request_days for r in folder.requests(day))
    present = play(data, "all", flags)
    shutil.copyfile(fleet, data / "fleet.csv")
    new = play(data, "all", flags)
    bills = (present.bill, present.delayed, new.bill, new.delayed)
    return seed, booked, *bills, gap(new.bill, present.bill)


def main() -> None:
    """Print the study's time and fleet, and then a row for each month that it has not seen."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rules", choices=("thesis", "field"), default="thesis")
    parser.add_argument("--seed", type=int, default=0, help="of the month that is studied")
    parser.add_argument("--months", type=int, default=3, help="The next so many seeds.")
    parser.add_argument("--effort", type=float, default=0.1, help="of those months' plans")
    parser.add_argument("--out", type=Path, help="Keep the study here. It is timed only if new.")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        out = (args.out or scratch / "study").resolve()
        _study(scratch, args.seed, args.rules, out)
        flags = {"rules": args.rules, "effort": args.effort}
        seeds = range(args.seed + 1, args.seed + 1 + args.months)
        print_table(
            _COLUMNS, (_unseen(scratch / str(s), s, out / "fleet.csv", flags) for s in seeds)
        )


if __name__ == "__main__":
    main()
