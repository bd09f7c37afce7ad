"""Putting together what the solver is told about a day. Nothing here writes anything."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from unhas_pipeline.domain.actual import Cancelled
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.leases import DailyHours, MonthSoFar, money_weight, month_hours
from unhas_pipeline.domain.outcome import Outcome, PlannedDay
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.problem import ComingDay, Outlook, Problem
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.domain.start import Start
from unhas_pipeline.inputs import files, notices
from unhas_pipeline.inputs.chain import flying_days_of_month, next_flying_days
from unhas_pipeline.inputs.faults import InputError, refuse
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.flying.cancelling import cancelled_parts, net_of, overrides_for

_REST_OF_DAY_EFFORT = 0.4
_REST_OF_DAY_SECONDS = 4.0
"""For each of at most two searches."""


def month_so_far(folder: DataFolder, day: date, flown: DailyHours) -> MonthSoFar:
    """The month's hours before a day: those that are reported, else those of the legs flown."""
    hours = month_hours(flown | folder.actual_hours, day)
    return MonthSoFar(hours, *flying_days_of_month(folder, day))


def problem_of(
    folder: DataFolder,
    day: date,
    requests: Sequence[Request],
    weights: Mapping[str, float],
    starts: Mapping[str, Start] | None = None,
) -> Problem:
    """A day with its network, rules and overrides as the folder has them now."""
    network = folder.network(day)
    away = {a.name: s for a in network.fleet if (s := (starts or {}).get(a.name))}
    needed = [
        (c, f"{r.request_id} still waits") for r in requests for c in (r.origin, r.destination)
    ]
    for code, why in (*needed, *((s.place, f"{name} stands there") for name, s in away.items())):
        if code not in network.airport:
            cause = f"lacks {code}, but {why}; list it again"
            raise refuse(files.named(folder.path, "airports"), None, cause)
    return Problem(
        day,
        network,
        tuple(requests),
        folder.settings.rules,
        weights,
        Overrides() if folder.is_rest_day(day) else folder.overrides(day, requests),
        money_weight=money_weight(folder.settings.mgh, weights),
        unserved_next=unserved_next(folder, day),
        starts=away,
    )


def cancelled_ahead(folder: DataFolder, problem: Problem) -> tuple[Cancelled, ...]:
    """The cancellations that a plan made before the day can know of: all but the no-shows."""
    parts = cancelled_parts(problem.requests, folder.cancellations(problem.day, problem.requests))
    return tuple(each for each in parts if each.reason == "cancelled")


def without(problem: Problem, cancelled: Sequence[Cancelled]) -> Problem:
    """A day without those who have cancelled."""
    if not cancelled:
        return problem
    requests = net_of(problem.requests, cancelled)
    return replace(problem, requests=requests, overrides=overrides_for(problem.overrides, requests))


def unserved_next(folder: DataFolder, day: date) -> frozenset[str]:
    """The airports that are not served, or are closed to all aircraft, on the next flying day."""
    if not (coming := next_flying_days(folder, day, 1)):
        return frozenset()
    network = folder.network(coming[0])
    closed_to_each = {
        code
        for code, _ in network.closed_to_types
        if all((code, aircraft.type) in network.closed_to_types for aircraft in network.fleet)
    }
    return network.unserved | network.closed_airports | closed_to_each


def outlook_of(folder: DataFolder, problem: Problem, known: Outlook) -> tuple[Outlook, list[str]]:
    """The coming days as far as they are on file, and remarks on any that cannot be read."""
    selection = problem.overrides.selection or folder.settings.options.selection
    count = folder.settings.horizon_days if selection.rule == "lookahead" else 0
    days, notes = [], []
    for day in next_flying_days(folder, problem.day, count):
        try:
            requests = folder.requests(day) if folder.request_file(day) else None
        except InputError as error:
            requests = None
            notes.append(
                f"The requests of {day} were not used for looking ahead: {error.faults[0]}"
            )
        days.append(ComingDay(day, folder.network(day), requests))
        if requests is None:
            break
    return replace(known, days=tuple(days)), notes


def solve(
    folder: DataFolder,
    problem: Problem,
    known: Outlook,
    progress: Progress,
    published: PlannedDay | None = None,
) -> tuple[Outcome, Outlook]:
    """Plan a day, or record a rest day, and say what was known of the days ahead."""
    remarks = notices.of_network(folder, problem.day, problem.requests)
    if folder.is_rest_day(problem.day):
        all_wait = Plan().with_rest_waiting(problem.requests, Reason.REST_DAY)
        resting = Outcome(all_wait, intentions=known.intentions)
        return remarks.added_to(resting), known
    # Numba and the solvers take seconds to import, which most commands can do without.
    from unhas_pipeline.solver.planner import plan_day

    options = folder.settings.options
    outlook, notes = (known, []) if problem.past else outlook_of(folder, problem, known)
    if problem.past:
        limit = options.time_limit or _REST_OF_DAY_SECONDS
        options = replace(options, effort=_REST_OF_DAY_EFFORT * options.effort, time_limit=limit)
    outcome = plan_day(problem, options, outlook, progress, published)
    return remarks.added_to(replace(outcome, notes=(*outcome.notes, *notes))), outlook
