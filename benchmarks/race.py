"""The cost that we, VROOM and PyVRP reach in a few seconds: `python -m benchmarks.race`."""

import argparse
from collections.abc import Iterator, Sequence
from datetime import date

from benchmarks.measuring import DAYS, measure, print_table, sample_day
from benchmarks.peers.comparison import PEERS, scored
from benchmarks.peers.tasks import TERMS, tasks_of
from unhas_pipeline.domain.options import Options, Selection


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", type=date.fromisoformat, nargs="*", default=[DAYS[0], DAYS[-1]])
    parser.add_argument("--seconds", type=float, nargs="+", default=[2, 5, 10])
    args = parser.parse_args()
    print(f"{TERMS} A peer gets the whole time for each split.")
    columns = ("Day", "Time limit", "Ours", "Our seconds in all", *PEERS)
    print_table(columns, (row for day in args.days for row in _rows(day, args.seconds)))


def _rows(day: date, limits: Sequence[float]) -> Iterator[Sequence[object]]:
    problem = sample_day(day)
    for seconds in limits:
        ours = measure(problem, Options(Selection("all"), time_limit=seconds))
        peers = (
            min(scored(task, solve(task, seconds), sum) for task in tasks_of(problem))
            for solve in PEERS.values()
        )
        plan = ours.outcome.plan
        theirs = (_cell(spilled, cost) for spilled, cost, _ in peers)
        yield day, seconds, _cell(plan.spilled, plan.cost), f"{ours.seconds:.1f}", *theirs


def _cell(spilled: int, cost: float) -> str:
    return f"{cost:,.0f}" + f", with {spilled} left" * bool(spilled)


if __name__ == "__main__":
    main()
