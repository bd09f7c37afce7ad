"""The lower bound on the sample days: `python -m benchmarks.bounds`."""

import argparse
from collections.abc import Sequence
from datetime import date

from benchmarks.measuring import DAYS, measure, print_table, sample_day
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.selection import Selection


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", type=date.fromisoformat, nargs="*", default=list(DAYS))
    parser.add_argument("--seconds", type=float, default=240)
    args = parser.parse_args()
    rows = (_row(day, args.seconds) for day in args.days)
    print_table(("Day", "Cost", "Lower bound", "At most above optimal"), rows)


def _row(day: date, seconds: float) -> Sequence[object]:
    outcome = measure(sample_day(day), Options(Selection("all"), bound_seconds=seconds)).outcome
    assert outcome.bound is not None
    return day, outcome.plan.cost, outcome.bound.weighted_cost, f"{outcome.bound.gap or 0:.1%}"


if __name__ == "__main__":
    main()
