"""What the benchmarks share: the sample, a checked and timed run, and a table."""

import resource
import time
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from unhas_pipeline import bundled
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import Outcome
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import RuleSet
from unhas_pipeline.inputs.day import read_problem
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.solver.planner import plan_day
from unhas_pipeline.solver.tabu.walks import load_search

DAYS = [date(2015, 4, day) for day in range(13, 18)]
BEST_KNOWN: dict[RuleSet, dict[date, float]] = {
    "thesis": dict(zip(DAYS, (71_600, 78_633, 64_161, 73_526, 76_787), strict=True)),
    "field": dict(zip(DAYS, (87_446, 98_861, 86_383, 100_283, 101_908), strict=True)),
}
"""The search's own best: everyone flown, each day alone with equal weights. None is proved."""


class Run(NamedTuple):
    """A plan that the checker accepts, and what it took."""

    outcome: Outcome
    seconds: float
    peak_mb: float
    """Of the whole process so far."""


def sample_day(day: date, rules: RuleSet = "thesis") -> Problem:
    """A day of the sample, alone and with equal weights."""
    return folder_day(DataFolder(bundled("data"), {"rules": rules}), day)


def folder_day(folder: DataFolder, day: date) -> Problem:
    """A day of any folder, alone and with equal weights."""
    return read_problem(folder, day)


def require_flyable(problem: Problem, outcome: Outcome) -> None:
    """Stop the benchmark at a faulty plan."""
    if faults := plan_faults(problem, outcome.plan):
        raise SystemExit("\n".join(faults))


def measure(problem: Problem, options: Options) -> Run:
    """Plan a day, once the search is compiled."""
    load_search(lambda: None)
    started = time.perf_counter()
    outcome = plan_day(problem, options)
    seconds = time.perf_counter() - started
    require_flyable(problem, outcome)
    return Run(outcome, seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def gap(cost: float, reference: float) -> str:
    """How far a cost lies above another."""
    return f"{cost / reference - 1:+z.2%}"


def reaches(cost: float, reference: float) -> bool:
    """Whether a cost is no worse than one that is given to two decimals."""
    return cost < reference + 0.01


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, each row as soon as it is measured."""
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        cells = (f"{cell:,.0f}" if isinstance(cell, int | float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
