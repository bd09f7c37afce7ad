"""The lower bound on the sample days: `python -m benchmarks.bounds`."""

import argparse
from collections.abc import Sequence
from datetime import date
from typing import get_args

from benchmarks.measuring import BEST_KNOWN, DAYS, measure, print_table, sample_day
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.rules import RuleSet


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", type=date.fromisoformat, nargs="*", default=list(DAYS))
    parser.add_argument("--rules", choices=get_args(RuleSet), default="thesis")
    parser.add_argument("--seconds", type=float, default=240, help="for each bound")
    parser.add_argument("--effort", type=float, default=1, help="for each plan")
    args = parser.parse_args()
    if strangers := set(args.days) - set(DAYS):
        parser.error(f"{min(strangers)} is not a day of the sample")
    options = Options(Selection("all"), effort=args.effort, bound_seconds=args.seconds)
    print_table(
        ("Day", "Lower bound", "Cost", "At most above optimal", "Best known", "At most"),
        (_row(day, args.rules, options) for day in args.days),
    )


def _row(day: date, rules: RuleSet, options: Options) -> Sequence[object]:
    outcome, best = measure(sample_day(day, rules), options).outcome, BEST_KNOWN[rules][day]
    assert outcome.bound is not None
    if outcome.plan.spilled:
        raise SystemExit(f"The plan of {day} leaves passengers behind: raise --effort.")
    bound, cost = outcome.bound.weighted_cost, outcome.plan.cost
    return day, bound, cost, _above(cost, bound), best, _above(best, bound)


def _above(cost: float, bound: float) -> str:
    return f"{cost / bound - 1:.2%}" if bound > 0 else "unproved"


if __name__ == "__main__":
    main()
