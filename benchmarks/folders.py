"""Any data folders against their optima or best-known costs: `python -m benchmarks.folders`.

Each day is planned alone, with equal weights and everyone flown who can be.
"""

import argparse
import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.measuring import folder_day, gap, measure, print_table, reaches
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.inputs.folder import DataFolder

_COLUMNS = (
    "Folder",
    "Spilled",
    "Reference",
    "Best",
    "Worst",
    "Mean gap",
    "Worst gap",
    "Seeds that reach it",
    "Most seconds",
)


class Case(NamedTuple):
    """A folder, and the cost of all its days to compare with."""

    folder: Path
    reference: float | None = None
    """None stands for the best of the runs."""
    round_legs: bool = False

    def days(self) -> list[Problem]:
        """Every day that has requests, under the thesis rules unless the folder names its own."""
        folder = DataFolder(self.folder).keeping({"rules": "thesis"})
        if not folder.request_days:
            raise UnhasError(f"{self.folder}: has no requests")
        return [folder_day(folder, day) for day in folder.request_days]

    def total(self, leg_costs: Iterable[float]) -> float:
        """The cost of some legs, counted as the reference is."""
        return sum(round(cost) if self.round_legs else cost for cost in leg_costs)


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", metavar="FOLDER[=COST]")
    parser.add_argument("--csv", type=Path, help="with the columns folder, reference, round_legs")
    parser.add_argument("--only", default="", help="the folders whose names contain this")
    parser.add_argument("--round-legs", action="store_true", help="each FOLDER's, to an integer")
    parser.add_argument("--effort", type=float, default=1.0)
    parser.add_argument("--seeds", type=int, default=3, help="0 runs only the peers")
    parser.add_argument("--peers", action="store_true", help="VROOM and PyVRP too")
    args = parser.parse_args()
    try:
        cases = read_cases(args.csv) if args.csv else []
        for given in args.folders:
            name, _, cost = given.partition("=")
            cases.append(Case(Path(name), _reference(cost, given), args.round_legs))
        days = {case: case.days() for case in cases if args.only in case.folder.name}
    except (UnhasError, OSError) as error:
        raise SystemExit(str(error)) from None
    if not days:
        parser.error("no folder to plan")
    options = [Options(Selection("all"), seed=n, effort=args.effort) for n in range(args.seeds)]
    if options:
        print_table(_COLUMNS, (_row(case, its_days, options) for case, its_days in days.items()))
    if args.peers:
        from benchmarks.peers.comparison import print_peers

        print_peers((f"{c.folder.name}, {p.day}", p, c.total) for c in days for p in days[c])


def read_cases(path: Path) -> list[Case]:
    """The rows of a CSV, whose folders are relative to it. `round_legs` is yes, no or empty."""
    cases = []
    with path.open(encoding="utf-8-sig", newline="") as file:
        for number, row in enumerate(csv.DictReader(file), 2):
            where, rounding = f"{path}, row {number}", row.get("round_legs") or "no"
            if not row.get("folder"):
                raise UnhasError(f"{where}: has no folder")
            if rounding not in ("yes", "no"):
                raise UnhasError(f"{where}: round_legs is {rounding!r}, not yes or no")
            reference = _reference(row.get("reference"), where)
            cases.append(Case(path.parent / row["folder"], reference, rounding == "yes"))
    return cases


def _reference(text: str | None, where: str) -> float | None:
    try:
        return float(text) if text else None
    except ValueError:
        raise UnhasError(f"{where}: the reference {text!r} is not a number") from None


def _row(case: Case, days: Sequence[Problem], options: Sequence[Options]) -> Sequence[object]:
    seeds = [[measure(day, each) for day in days] for each in options]
    spilled = [sum(run.outcome.plan.spilled for run in runs) for runs in seeds]
    costs = [case.total(f.cost for run in runs for f in run.outcome.plan.flights) for runs in seeds]
    reference = case.reference or min(zip(spilled, costs, strict=True))[1]
    reached = sum(not n and reaches(c, reference) for n, c in zip(spilled, costs, strict=True))
    return (
        case.folder.name,
        max(spilled),
        *(f"{cost:,.2f}" for cost in (reference, min(costs), max(costs))),
        gap(fmean(costs), reference),
        gap(max(costs), reference),
        f"{reached} of {len(seeds)}",
        f"{max(sum(run.seconds for run in runs) for runs in seeds):.1f}",
    )


if __name__ == "__main__":
    main()
