"""Arguments and options that several commands share."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import reduce
from pathlib import Path
from typing import Any, get_args

import click

from unhas_pipeline.domain.clock import minute_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Method, MghMode, SolverChoice
from unhas_pipeline.domain.rules import RuleSet

Command = Callable[..., Any]


class _DayType(click.ParamType):  # type: ignore[type-arg]
    name = "day"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            day = date.fromisoformat(str(value))
        except ValueError:
            self.fail(f"{value!r} is not a date such as 2015-04-13", param, ctx)
        if not 1970 <= day.year < 2200:
            self.fail(f"{day} is too far from today. Is the year right?", param, ctx)
        return day


class _TimeType(click.ParamType):  # type: ignore[type-arg]
    name = "time"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        try:
            return minute_of(str(value))
        except UnhasError as error:
            self.fail(str(error), param, ctx)


DAY, TIME = _DayType(), _TimeType()
data = click.option(
    "--data",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The input files. Default: ./data, or else the sample.",
)
warehouse = click.option(
    "--warehouse",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Default: ./warehouse.duckdb. All else is written beside it.",
)


def _together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: reduce(lambda inner, option: option(inner), reversed(options), command)


# These flags take the place of settings, and arrive under the settings' names.
choice_flags = _together(
    click.option("--select", metavar="RULE", help="lookahead, knee, all, spill=N or price=P."),
    click.option(
        "--delay-price", type=float, metavar="P", help="Lookahead's price of one passenger waiting."
    ),
    click.option(
        "--horizon",
        "horizon_days",
        type=int,
        metavar="DAYS",
        help="Flying days that lookahead plans along.",
    ),
    click.option(
        "--method", type=click.Choice(get_args(Method)), help="exact is for very small cases."
    ),
)
repeatable_flags = _together(
    click.option(
        "--rules",
        type=click.Choice(get_args(RuleSet)),
        help="thesis does without daylight, fuel reserve, payload, crew hours and more.",
    ),
    click.option("--mgh", type=click.Choice(get_args(MghMode)), help="How guaranteed hours weigh."),
    click.option("--solver", type=click.Choice(get_args(SolverChoice)), help="The MILP solver."),
    click.option("--seed", type=int, metavar="N", help="The same seed gives the same plan."),
    click.option("--effort", type=float, metavar="X", help="Scales the search's work."),
)
search_flags = _together(
    repeatable_flags,
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="Then take the day's best plan so far."
    ),
)


def given(flags: Mapping[str, Any]) -> dict[str, Any]:
    """The flags that were used."""
    return {name: value for name, value in flags.items() if value is not None}


def require_order(first: date | None, last: date | None) -> None:
    """Refuse a range that runs backwards."""
    if first and last and last < first:
        raise click.UsageError(f"LAST ({last}) is before FIRST ({first}).")
