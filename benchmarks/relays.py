"""How often the search finds the proved optimum of a relay day: `python -m benchmarks.relays`."""

import argparse
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

from benchmarks.measuring import gap, measure, print_table, reaches
from benchmarks.relay_days import relay_day
from benchmarks.relay_optimum import Optimum, optima
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.problem import Problem

_COLUMNS = ("Missed day", "Passengers", "Spilled", "Cost", "Optimum", "Gap", "Optimal routes")


class ProvedDay(NamedTuple):
    """A day on which everyone can be flown."""

    number: int
    problem: Problem
    optimum: Optimum
    needs_transfer: bool
    """Whether every plan without one is dearer or leaves somebody."""


def proved_days(numbers: Iterable[int]) -> Iterator[ProvedDay]:
    """Those of the numbered draws on which everyone can be flown."""
    for number in numbers:
        problem = relay_day(number)
        direct, *_, best = optima(problem)
        if math.isfinite(best.cost):
            yield ProvedDay(number, problem, best, not reaches(direct.cost, best.cost))


def main() -> None:
    """Print the misses, and the share of days without one."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", type=int, nargs="*", help="only these days")
    parser.add_argument("--days", type=int, default=50)
    parser.add_argument("--effort", type=float, default=1.0)
    parser.add_argument("--seed", type=int, default=0, help="of the search")
    args = parser.parse_args()
    days = list(islice(proved_days(args.numbers or count()), args.days))
    if not days:
        parser.error("none of those days has a plan that flies everyone")
    options = Options(Selection("all"), seed=args.seed, effort=args.effort)
    reached: list[ProvedDay] = []
    print_table(_COLUMNS, _misses(days, options, reached))
    print(
        f"\nThe optimum on {len(reached)} of {len(days)} days ({len(reached) / len(days):.0%}), "
        f"and on {sum(day.needs_transfer for day in reached)} of the "
        f"{sum(day.needs_transfer for day in days)} that need a transfer."
    )


def _misses(
    days: Sequence[ProvedDay], options: Options, reached: list[ProvedDay]
) -> Iterator[Sequence[object]]:
    for day in days:
        plan, best = measure(day.problem, options).outcome.plan, day.optimum
        if not plan.spilled and not reaches(best.cost, plan.cost):
            raise SystemExit(f"Day {day.number}: the search beats the enumeration's optimum")
        if not plan.spilled and reaches(plan.cost, best.cost):
            reached.append(day)
            continue
        routes = ", ".join(" ".join(route) for route in best.routes.values())
        above = "" if plan.spilled else gap(plan.cost, best.cost)
        yield day.number, day.problem.passengers, plan.spilled, plan.cost, best.cost, above, routes


if __name__ == "__main__":
    main()
