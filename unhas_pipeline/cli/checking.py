"""The work of `unhas check`."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.checker.routes import route_faults, routes_cost
from unhas_pipeline.cli.rehearsing import rehearse
from unhas_pipeline.cli.status import Status
from unhas_pipeline.cli.terminal import echo_lines, echo_notices, echo_table
from unhas_pipeline.domain.cancelling import cancelled_ahead, without
from unhas_pipeline.domain.outcome import Outcome
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.bookings.possible_requests import possible_starts
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.day import booked_problem
from unhas_pipeline.publishing.locations import data_path
from unhas_pipeline.reports.content import sheets
from unhas_pipeline.reports.summary import outcome_summary
from unhas_pipeline.solver.day.refusals import refuse_contradictions
from unhas_pipeline.solver.day.timetable import with_excuses


def check_routes(
    day: date,
    routes_file: Path,
    data: Path | None,
    warehouse: Path | None,
    improve: bool,
    flags: dict[str, Any],
) -> int:
    """Print the verdict, and return the exit code."""
    folder = DataFolder(data_path(data), flags)
    given, [rehearsal] = folder.routes(routes_file, day), rehearse(warehouse, day, folder)
    routes, inputs, handover = dict(given.routes), rehearsal.inputs(), rehearsal.handover
    if handover.caveats and not handover.starts:
        assumed = possible_starts(folder, day, routes)
        handover = replace(handover, starts=assumed)
        for name, start in assumed.items():
            click.echo(f"Note: {name} is taken to have spent the night at {start.place}.", err=True)
    booked = booked_problem(inputs, handover)
    problem = without(booked, cancelled_ahead(booked.requests, inputs.records.cancellations))
    timed = replace(given, routes={name: routes[name] for name in given.departures})
    problem = with_excuses(replace(problem, overrides=timed), routes)
    echo_notices(inputs.notices)
    faults = route_faults(problem, routes)
    routes = {name: route for name, route in routes.items() if name in problem.network.aircraft}
    if faults:
        cost = routes_cost(problem, routes)
        click.echo(
            f"The routes cost {problem.rules.money(cost)} and break {counted(len(faults), 'rule')}:"
        )
        echo_lines(faults, "  ")
    if faults and not improve:
        return 1
    from unhas_pipeline.solver.planner import improve_routes, seat_routes

    legal = {n: r for n, r in timed.routes.items() if not route_faults(problem, {n: r})}
    pins = Overrides(legal, departures={name: timed.departures[name] for name in legal})
    refuse_contradictions(replace(problem, overrides=pins))
    options, most_spilled = folder.settings.options, 0
    with Status() as status:
        if not faults:
            seated = seat_routes(problem, routes, options, status, pins)
            status.clear()
            _show("The routes break no rule", problem, seated)
            most_spilled = seated.plan.spilled
        if improve:
            better = improve_routes(problem, routes, most_spilled, options, status, pins)
            status.clear()
            _show("\nImproved", problem, better)
            _show_difference(problem, routes, better)
    return 1 if faults else 0


def _show(heading: str, problem: Problem, outcome: Outcome) -> None:
    first, *rest = outcome_summary(problem, outcome)
    click.echo(f"{heading}: {first}")
    echo_lines(rest, "  ")
    click.echo()
    echo_table(*sheets.schedule(outcome.plan))


def _show_difference(problem: Problem, routes: dict[str, Route], better: Outcome) -> None:
    more = better.plan.cost - routes_cost(problem, routes)
    click.echo(f"\nDifference in cost: {problem.rules.money(more, signed=True)}")
    pairs = [
        (name, routes.get(name), better.plan.routes.get(name))
        for name in sorted({*routes, *better.plan.routes})
    ]
    rows = [
        (name, *(" ".join(r or ["idle"]) for r in (old, new)))
        for name, old, new in pairs
        if old != new
    ]
    if rows:
        echo_table(("aircraft", "given", "improved"), rows)
