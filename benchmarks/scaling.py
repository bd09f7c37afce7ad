"""How time and memory grow with the size of a day: `python -m benchmarks.scaling`."""

import argparse
from collections.abc import Sequence

from benchmarks.measuring import BEST_KNOWN, measure, print_table
from benchmarks.networks import generate, scaled
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.rules import RuleSet


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "times",
        type=int,
        nargs="*",
        default=[1, 3, 10],
        help="multiples of the sample's size; 10 runs only the largest",
    )
    parser.add_argument("--rules", choices=list(BEST_KNOWN), default="thesis")
    args = parser.parse_args()
    columns = (
        "Aircraft",
        "Airports",
        "Requests",
        "Passengers",
        "Spilled",
        "Cost",
        "Seconds",
        "Peak MB",
    )
    print_table(columns, (_row(times, args.rules) for times in args.times))


def _row(times: int, rules: RuleSet) -> Sequence[object]:
    shape = scaled(times)
    problem = generate(shape, rules=rules)
    outcome, seconds, peak_mb = measure(problem, Options(Selection("all")))
    sizes = (shape.aircraft, shape.airports, shape.requests, problem.passengers)
    return *sizes, outcome.plan.spilled, outcome.plan.cost, seconds, peak_mb


if __name__ == "__main__":
    main()
