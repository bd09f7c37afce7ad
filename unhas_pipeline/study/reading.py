"""Reading a study's brief from a data folder."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import fmean
from typing import Any

from unhas_pipeline.domain.cancelling import cancelled_ahead, without
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Selection
from unhas_pipeline.domain.outcome import RESTRICTED_LICENCE, Notices
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import WeeklySchedule
from unhas_pipeline.inputs import files, notices, plausibility
from unhas_pipeline.inputs.chain import days_between, flying_days_of_month
from unhas_pipeline.inputs.day import unserved_next
from unhas_pipeline.inputs.faults import InputError, refuse
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.airports_fleet import Lease
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.refusals import refuse_oversize
from unhas_pipeline.solver.milp.engine import gurobi_licence
from unhas_pipeline.study.brief import Brief


class _WithOffers(DataFolder):
    """A folder whose closures and strip limits also hold for the offered aircraft's types."""

    def __init__(self, path: Path, flags: Mapping[str, Any], offers: Path | None) -> None:
        super().__init__(path, flags)
        self.offered = self.offers(offers)

    def _type_names(self) -> list[str]:
        return [*super()._type_names(), *(lease.aircraft.type for lease in self.offered)]


def read_brief(
    data: Path, first: date, last: date, flags: Mapping[str, Any], offers: Path | None = None
) -> Brief:
    """The brief for a range of days, or an error if nothing can be learnt from them."""
    if last < first:
        raise UnhasError(f"The last day, {last}, is before the first, {first}.")
    budget = (flags := dict(flags)).pop("budget", None)
    if budget is not None and not 0 <= budget < math.inf:
        raise UnhasError(f"A budget must be an amount from 0 up, and not {budget}.")
    if (weekly := bool(flags.pop("weekly", False))) and (
        budget is not None or offers or "target_share" in flags
    ):
        raise UnhasError("A weekly schedule is designed without a budget, a target or offers.")
    folder = _WithOffers(data, flags, offers)
    present = tuple(lease for lease in folder.leases if last in lease.period)
    if not present:
        raise refuse(files.named(data, "fleet"), None, f"has no aircraft under lease on {last}")
    warnings: list[str] = []
    flying = [day for day in days_between(first, last) if not folder.is_rest_day(day)]
    days = tuple(_booked(folder, day, warnings) for day in flying)
    if not any(day.passengers for day in days):
        raise UnhasError(f"No passenger is booked from {first} to {last}, so any fleet would do.")
    settings, of_input = folder.settings, _of_input(folder, days, offers)
    options = replace(
        settings.options,
        selection=Selection("all"),
        method="tabu",
        time_limit=None,
        bound_seconds=None,
        explains=False,
    )
    is_restricted = settings.solver != "highs" and gurobi_licence() == "restricted"
    rotations = tuple(each for each in folder.rotations if each.holds_on(last))
    warnings += _of_schedule(folder, last, weekly)
    notes = (*_left_out(folder, flying, present), *of_input.notes)
    return Brief(
        days,
        present,
        () if weekly else folder.offered,
        options,
        settings.mgh,
        fmean(sum(flying_days_of_month(folder, day)) for day in flying),
        settings.target_share,
        Notices((*warnings, *of_input.warnings), notes + (RESTRICTED_LICENCE,) * is_restricted),
        _mentions(folder),
        budget,
        settings.lost_passenger_days,
        weekly,
        WeeklySchedule(rotations, settings.swap_aircraft),
    )


def _of_schedule(folder: DataFolder, last: date, weekly: bool) -> Iterator[str]:
    if folder.rotations and not weekly:
        yield (
            "The weekly schedule is not taken into account: this study plans every day freely. "
            "Flying to a schedule needs more aircraft hours, so design one for the result with "
            "a weekly study."
        )
    if weekly and (later := sorted({r.flight for r in folder.rotations if r.first_day > last})):
        yield f"The rows that begin after {last} are not in the new schedule: {', '.join(later)}."


def _booked(folder: DataFolder, day: date, warnings: list[str]) -> Problem:
    """A day without a fleet. With a floor of 1 the planner spends nothing on the front."""
    network = replace(folder.network(day), fleet=(), grounded=frozenset(), outages=())
    problem = Problem(
        day,
        network,
        folder.requests(day),
        replace(folder.settings.rules, min_flown_share=1.0),
        unserved_next=unserved_next(folder, day),
    )
    refuse_oversize(problem, group_requests(problem))
    try:
        cancellations = folder.cancellations(day, problem.requests)
        return without(problem, cancelled_ahead(problem.requests, cancellations))
    except InputError as error:  # they may name someone whom the real days carried over
        warnings.append(f"The cancellations of {day} are not used: {error.faults[0]}")
        return problem


def _of_input(folder: DataFolder, days: Sequence[Problem], offers: Path | None) -> Notices:
    """What the plans of these days would say of their input, and doubts about the offers."""
    each = [notices.of_requests(folder, day.day) for day in days]
    each += [notices.of_network(folder, day.day, day.requests) for day in days]
    each.append(notices.worded(folder, plausibility.of_offers(folder, offers)))
    return Notices(
        tuple(dict.fromkeys(warning for some in each for warning in some.warnings)),
        tuple(dict.fromkeys(note for some in each for note in some.notes)),
    )


def _left_out(folder: DataFolder, days: Sequence[date], present: Sequence[Lease]) -> Iterator[str]:
    if others := [lease.aircraft.name for lease in folder.leases if lease not in present]:
        yield f"Not under lease on the last day, and so not studied: {', '.join(others)}."
    if out := sorted({name for name, span in folder.outages if any(day in span for day in days)}):
        yield f"The groundings of {', '.join(out)} are ignored."
    if overruled := [str(day) for day in days if day in folder.override_files]:
        yield f"The decisions for {', '.join(overruled)} are for the present fleet, and not used."


def _mentions(folder: DataFolder) -> dict[str, frozenset[str]]:
    movements = folder.movement_file.content
    return {
        "outages": frozenset(name for name, _ in folder.outages),
        "actual_hours": frozenset(name for _, name in folder.actual_hours),
        "maintenance": frozenset(check.aircraft for check in folder.listed_checks),
        "weekly_schedule": frozenset(each.aircraft for each in folder.rotations),
        "movements": frozenset(r["aircraft"] or "" for r in movements.table.rows.values())
        if movements
        else frozenset(),
        "closures": frozenset(t for closure in folder.closures for t in closure.types or ())
        & {lease.aircraft.type for lease in folder.leases},
    }
