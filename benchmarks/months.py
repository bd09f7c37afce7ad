"""Seeded months under each selection rule and MGH mode: `python -m benchmarks.months`."""

import argparse
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from statistics import fmean, pstdev
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks.measuring import DAYS, print_table, sample_day
from unhas_pipeline import bundled
from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.inputs.chain import days_between
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths

FIRST, LAST = date(2015, 6, 1), date(2015, 6, 30)
"""A month of 22 flying days."""
UNBOOKED = "anticipation"
"""Stands for `lookahead` when no later day's bookings are in."""
CASES = [f"{rule}/balance" for rule in ("all", "knee", "price=400", "lookahead")]
CASES += ["all/contract", "lookahead/contract", "all/off", "lookahead/off", f"{UNBOOKED}/off"]
_ROUTE_CHANCE = 0.9
_COLUMNS = (
    "Selection",
    "MGH",
    "Cost",
    "Days waited",
    "Cost with delay price",
    "Bill",
    "Spread of hours",
    "Left at the end",
    "Passengers who waited",
)


class Month(NamedTuple):
    """How a month went."""

    cost: float
    delayed: int
    cost_with_delay_price: float
    bill: float
    spread_of_hours: float
    left_at_the_end: int
    late: int


class _DayByDay(DataFolder):
    """A folder in which a day's file arrives only on the evening before."""

    today = FIRST

    def request_file(self, day: date) -> Path | None:
        return super().request_file(day) if day <= self.today else None


def write_month(folder: Path, seed: int, mgh_hours: float) -> None:
    """Each weekday draws on the sample's: nine routes in ten, with Poisson counts."""
    random = np.random.default_rng(seed)
    patterns = {day.weekday(): sample_day(day).requests for day in DAYS}
    (folder / "requests").mkdir(parents=True)
    shutil.copyfile(bundled("data") / "airports.csv", folder / "airports.csv")
    fleet = pd.read_csv(bundled("data") / "fleet.csv").assign(mgh_hours=mgh_hours)
    fleet.to_csv(folder / "fleet.csv", index=False)
    for day in days_between(FIRST, LAST):
        if rows := [
            f"{request.origin},{request.destination},{random.poisson(request.passengers)}\n"
            for request in patterns.get(day.weekday(), ())
            if random.random() < _ROUTE_CHANCE
        ]:
            text = "".join(["origin,destination,passengers\n", *rows])
            (folder / "requests" / f"{day}.csv").write_text(text)


def play(path: Path, rule: str, flags: dict[str, Any]) -> Month:
    """Plan a month and return its figures."""
    select = "lookahead" if rule == UNBOOKED else rule
    flags = {"rules": "thesis", **flags, "last_day": LAST, "select": select}
    folder = _DayByDay(path, flags)
    with snapshot(path / "none", missing_ok=True) as db:
        rehearsal = Rehearsal(folder, WarehousePaths(path / "none"), db, FIRST)
    cost, delayed, late, hours = 0.0, 0, 0, defaultdict[str, float](float)
    for day in days_between(FIRST, LAST):
        folder.today = day if rule == UNBOOKED else LAST
        planned = rehearsal.plan_next()
        cost += planned.outcome.plan.cost
        delayed += planned.outcome.plan.spilled
        late += sum(r.passengers for r in planned.left_waiting if r.requested_day == day)
        for name, flown in planned.outcome.plan.hours.items():
            hours[name] += flown
    fleet = planned.problem.network.fleet
    bill = sum(monthly_bill(aircraft, hours[aircraft.name]) for aircraft in fleet)
    spread = pstdev(hours[aircraft.name] for aircraft in fleet)
    priced = cost + folder.settings.delay_price * delayed
    return Month(cost, delayed, priced, bill, spread, planned.outcome.plan.spilled, late)


def main() -> None:
    """Print the means over the months."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES, help="such as knee/contract")
    parser.add_argument("--months", type=int, default=2)
    parser.add_argument("--effort", type=float, default=0.05)
    parser.add_argument("--mgh-hours", type=float, default=60, help="of every aircraft")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        months = [Path(scratch) / str(seed) for seed in range(args.months)]
        for seed, path in enumerate(months):
            write_month(path, seed, args.mgh_hours)

        def row(case: str) -> Sequence[object]:
            rule, mode = case.split("/")
            figures = [play(path, rule, {"mgh": mode, "effort": args.effort}) for path in months]
            return rule, mode, *map(fmean, zip(*figures, strict=True))

        print_table(_COLUMNS, map(row, args.cases))


if __name__ == "__main__":
    main()
