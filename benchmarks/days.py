"""Single days over several seeds, beside VROOM and PyVRP: `python -m benchmarks.days`."""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from statistics import fmean

from benchmarks.measuring import BEST_KNOWN, DAYS, Run, gap, measure, print_table, sample_day
from benchmarks.networks import SHAPES, generate
from benchmarks.split_days import LOADS, split_day
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.inputs.settings import Settings

BEST_KNOWN_FRONT = {
    0: 71_600,
    1: 71_176,
    2: 70_724,
    3: 70_724,
    4: 69_114,
    5: 69_114,
    7: 67_702,
    9: 65_707,
    20: 60_781,
}
"""Of the first sample day, by the most passengers spilled."""
_COLUMNS = (
    "Day",
    "Spilled",
    "Reference",
    "Best",
    "Mean",
    "Mean gap",
    "Worst gap",
    "Most seconds",
    "Neighbours a second",
    "Peak MB",
)


def main() -> None:
    """Print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", type=date.fromisoformat, nargs="*", default=DAYS)
    parser.add_argument("--rules", choices=list(BEST_KNOWN), default="thesis")
    parser.add_argument("--effort", type=float, default=1.0)
    parser.add_argument("--night", action="store_true", help="search as the nightly plan does")
    parser.add_argument("--seeds", type=int, default=5, help="0 runs only the peers")
    other = parser.add_mutually_exclusive_group()
    other.add_argument("--generated", action="store_true", help="other networks, not the sample")
    other.add_argument("--split-delivery", action="store_true", help="days of that problem")
    parser.add_argument("--no-peers", "--no-vroom", action="store_true")
    args = parser.parse_args()
    days = {
        str(day): (sample_day(day, args.rules), BEST_KNOWN[args.rules][day]) for day in args.days
    }
    if args.generated:
        days = {name: (generate(shape, 1, args.rules), 0.0) for name, shape in SHAPES.items()}
    if args.split_delivery:
        if args.rules == "field":
            parser.error("split-delivery days have rules of their own")
        days = {name: (split_day(loads), 0.0) for name, loads in LOADS.items()}
    usual = Options(Selection("all"), effort=args.effort)
    night = Settings().effort_at_night if args.night else None
    options = [replace(usual, seed=n, long_effort=night) for n in range(args.seeds)]
    runs: dict[str, list[Run]] = {}
    if options:
        print("The reference is the best cost known, or on a generated day the best of these runs.")
        print_table(_COLUMNS, _rows(days, options, runs))
    if args.rules == "field":  # neither the known front nor the peers keep them
        return
    if str(DAYS[0]) in runs:
        print_table(
            ("Spilled, at most", "Best known", "Best", "Worst", "Worst gap"),
            _front(runs[str(DAYS[0])]),
        )
    if not args.no_peers:
        from benchmarks.peers.comparison import print_peers

        print_peers((name, problem, sum) for name, (problem, _) in days.items())


def _rows(
    days: dict[str, tuple[Problem, float]], options: Sequence[Options], runs: dict[str, list[Run]]
) -> Iterator[Sequence[object]]:
    for name, (problem, known) in days.items():
        runs[name] = done = [measure(problem, each) for each in options]
        costs = [run.outcome.plan.cost for run in done]
        reference = known or min(costs)
        yield (
            name,
            max(run.outcome.plan.spilled for run in done),
            reference,
            min(costs),
            fmean(costs),
            gap(fmean(costs), reference),
            gap(max(costs), reference),
            f"{max(run.seconds for run in done):.1f}",
            round(fmean(run.outcome.plans_scored / run.seconds for run in done), -3),
            done[-1].peak_mb,
        )


def _front(runs: Sequence[Run]) -> Iterator[Sequence[object]]:
    for most, known in BEST_KNOWN_FRONT.items():
        costs = [min(s.cost for s in run.outcome.front if s.spilled <= most) for run in runs]
        yield most, known, min(costs), max(costs), gap(max(costs), known)


if __name__ == "__main__":
    main()
