"""The work of `unhas what-if`."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.cli.rehearsing import rehearse
from unhas_pipeline.cli.status import Status
from unhas_pipeline.cli.terminal import echo_table
from unhas_pipeline.domain.leases import HoursAhead
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.inputs.chain import days_between, require_near
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.formats.toml_files import parse_assignment
from unhas_pipeline.inputs.what_if import Supposition, WhatIfFolder
from unhas_pipeline.publishing.locations import data_path, paths_at
from unhas_pipeline.reports.content.sheets import has_cargo
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot

_EFFORT = 0.3
_SIDES = ("as is", "what if")


def compare_days(
    first: date,
    last: date,
    supposed: Supposition,
    settings: tuple[str, ...],
    data: Path | None,
    warehouse: Path | None,
    flags: dict[str, Any],
) -> None:
    """Plan both sides and print them."""
    days, path = list(days_between(first, last)), data_path(data)
    with snapshot(paths_at(warehouse).warehouse, missing_ok=True) as db:
        require_near(DataFolder(path, flags), reading.statuses(db), last)
        published = {day: planned for day in days if (planned := reading.published_day(db, day))}
        outdated = [d for d, s in reading.statuses(db).items() if s.stale or s.inputs_changed]
    effort = max((p.outcome.effort for p in published.values() if not p.rest_day), default=_EFFORT)
    common = {"effort": effort, **flags}
    changed = common | dict(map(parse_assignment, settings))
    as_is, with_change = rehearse(
        warehouse, first, DataFolder(path, common), WhatIfFolder(path, changed, supposed)
    )
    pairs: list[list[PlannedDay]] = []
    with Status() as status:
        for day in days:
            status.subject = f"{day} ({_SIDES[0]})"
            if real := published.get(day):
                as_is.follow(real)
            real = real or as_is.plan_next(status)
            status.subject = f"{day} ({_SIDES[1]})"
            pairs.append([real, with_change.plan_next(status)])
    if published:
        click.echo(f'"As is" is the published plan up to {max(published)}.')
    if behind := [day for day in outdated if day in published]:
        click.echo(f"Warning: the plan of {behind[0]} is out of date, but the other side is not.")
    _compare([pair for pair in pairs if not all(planned.rest_day for planned in pair)])


def _compare(pairs: list[list[PlannedDay]]) -> None:
    columns = [
        "day",
        *(f"{figure} {side}" for figure in ("cost", "flown", "spilled") for side in _SIDES),
    ]
    rows = [_row(str(pair[0].problem.day), [pair]) for pair in pairs]
    echo_table(
        [*columns, "cost change"], rows + [_row("total", pairs)] * (len(pairs) > 1), figures=True
    )
    _echo_bill(pairs)
    _echo_losers(pairs)
    _echo_cargo(pairs)
    _echo_warnings(pairs)
    if len(pairs) == 1:
        routes = [planned.outcome.plan.routes for planned in pairs[0]]
        names = sorted({*routes[0], *routes[1]})
        click.echo()
        echo_table(
            ("aircraft", *_SIDES),
            [(n, *(" ".join(r.get(n, ["idle"])) for r in routes)) for n in names],
        )


def _echo_bill(pairs: list[list[PlannedDay]]) -> None:
    for month, of_month in groupby(pairs, key=lambda pair: f"{pair[0].problem.day:%B %Y}"):
        sides = list(zip(*of_month, strict=True))
        as_is, changed = (_bill(days, sides[0][-1]) for days in sides)
        click.echo(f"Change in the expected bill of {month}: {round(changed - as_is):+,}")


def _bill(days: Sequence[PlannedDay], usual: PlannedDay) -> float:
    """Give the month's bill if its later days are alike on both sides, without earlier
    days' fees.
    """
    last, plans = days[-1], [planned.outcome.plan for planned in days]
    today, bill = usual.outcome.plan.hours, sum(f.fees for plan in plans for f in plan.flights)
    for aircraft in last.problem.network.fleet:
        name = aircraft.name
        more = last.month.hours.get(name, 0.0) - usual.month.hours.get(name, 0.0)
        more += plans[-1].hours.get(name, 0.0)
        ahead = HoursAhead.of(
            usual.month, name, dict.fromkeys(last.problem.network.aircraft, 0.0) | today
        )
        bill += ahead.excess(aircraft, more) * aircraft.extra_rate
        bill += more * aircraft.fuel_cost_per_hour
    return bill


def _echo_losers(pairs: list[list[PlannedDay]]) -> None:
    for as_is, changed in pairs:
        for name, count in (changed.outcome.plan.waiting - as_is.outcome.plan.waiting).items():
            who = changed.problem.request[name].organisation
            click.echo(
                f"Loses a flight on {changed.problem.day}: {count} of {name}{who and f' ({who})'}"
            )


def _echo_cargo(pairs: list[list[PlannedDay]]) -> None:
    if any(has_cargo(planned.problem) for pair in pairs for planned in pair):
        left = (sum(r.cargo_kg for r in planned.left_waiting) for planned in pairs[-1])
        sides = (f"{kg:,.0f} kg {side}" for kg, side in zip(left, _SIDES, strict=True))
        click.echo(f"Cargo that waits at the end: {', '.join(sides)}.")


def _echo_warnings(pairs: list[list[PlannedDay]]) -> None:
    """A warning that holds on every day and on both sides is given once."""
    sides = [(side, planned) for pair in pairs for side, planned in zip(_SIDES, pair, strict=True)]
    for warning in dict.fromkeys(w for _, planned in sides for w in planned.outcome.warnings):
        where = [f", {p.problem.day} {side}" for side, p in sides if warning in p.outcome.warnings]
        for place in [""] if len(where) == len(sides) else where:
            click.echo(f"Warning{place}: {warning}")
    for note in {note for _, planned in sides for note in planned.outcome.licence_notes}:
        click.echo(f"Note: {note}")


def _row(label: str, pairs: list[list[PlannedDay]]) -> list[str]:
    sums = [
        sum(getattr(pair[side].outcome.plan, figure) for pair in pairs)
        for figure in ("cost", "flown", "spilled")
        for side in (0, 1)
    ]
    return [label, *(f"{value:,.0f}" for value in sums), f"{sums[1] - sums[0]:+,.0f}"]
