"""What each field rule costs on the sample: `python -m benchmarks.rule_costs`."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from benchmarks.measuring import DAYS, measure, print_table, sample_day
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.problem import Problem

Change = Callable[[Problem], Problem]


def _rules(**changes: Any) -> Change:
    return lambda day: replace(day, rules=replace(day.rules, **changes))


def _each(part: str, **changes: Any) -> Change:
    def change(day: Problem) -> Problem:
        changed: Any = tuple(replace(one, **changes) for one in getattr(day.network, part))
        return replace(day, network=replace(day.network, **{part: changed}))

    return change


CHANGES: dict[str, Change] = {
    "All field rules": lambda day: day,
    "No overhead": _each("fleet", overhead_minutes=0),
    "No sunset margin": _rules(sunset_margin_minutes=0),
    "No limit of daylight": _rules(daylight=False),
    "No fuel reserve": _each("fleet", reserve_minutes=0),
    "No payload limit": _each("fleet", payload_kg=None, useful_load_kg=None),
    "No crew limits": _rules(max_block_hours=24, max_duty_hours=24),
    "No limit on journeys": _rules(max_detour_minutes=24 * 60),
    "Transfers anywhere": _each("airports", transfers=True),
}


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", type=float, default=1.0)
    options = Options(Selection("all"), effort=parser.parse_args().effort)
    print_table(("Rules", "Spilled", "The week", "Against all"), _rows(options))


def _rows(options: Options) -> Iterator[Sequence[object]]:
    with_all = 0.0
    for name, change in CHANGES.items():
        plans = [measure(change(sample_day(day, "field")), options).outcome.plan for day in DAYS]
        cost = sum(plan.cost for plan in plans)
        with_all = with_all or cost
        yield name, sum(plan.spilled for plan in plans), cost, f"{cost / with_all - 1:+.1%}"


if __name__ == "__main__":
    main()
