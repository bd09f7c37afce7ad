"""How time and memory grow with the size of a day: `python -m benchmarks.scaling`."""

import argparse
from collections.abc import Sequence

from benchmarks.measuring import measure, print_table
from benchmarks.networks import generate, scaled
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.selection import Selection


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("times", type=int, nargs="*", default=[1, 3, 10])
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
    print_table(columns, map(_row, parser.parse_args().times))


def _row(times: int) -> Sequence[object]:
    shape = scaled(times)
    problem = generate(shape)
    outcome, seconds, peak_mb = measure(problem, Options(Selection("all")))
    sizes = (shape.aircraft, shape.airports, shape.requests, problem.passengers)
    return *sizes, outcome.plan.spilled, outcome.plan.cost, seconds, peak_mb


if __name__ == "__main__":
    main()
