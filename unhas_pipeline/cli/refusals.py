"""What the planner would refuse of a day, found without planning it."""

from collections.abc import Iterator, Sequence
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.inputs.bookings.possible_requests import possible_on
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.refusals import (
    refuse_contradictions,
    refuse_for_exact,
    refuse_oversize,
)


def refuse_day(folder: DataFolder, day: date, requests: Sequence[Request]) -> None:
    """Refuse a day that is too large even without the carried-over, or whose overrides clash."""
    if faults := list(_faults(folder, day, requests)):
        raise InputError(faults)


def _faults(folder: DataFolder, day: date, requests: Sequence[Request]) -> Iterator[Fault]:
    network, rules = folder.network(day), folder.settings.rules
    try:
        _refuse_size(folder, Problem(day, network, folder.requests(day), rules))
    except InputError:
        raise
    except UnhasError as error:
        yield Fault(folder.request_file(day) or folder.path, None, str(error))
    if day in folder.override_files and not folder.is_rest_day(day):
        possible = tuple(possible_on(folder, day, requests))
        problem = Problem(day, network, possible, rules, overrides=folder.overrides(day, possible))
        try:
            refuse_contradictions(problem)
        except UnhasError as error:
            clashes = str(error).splitlines()[1:]
            yield from (Fault(folder.override_files[day][0], None, c.strip()) for c in clashes)


def _refuse_size(folder: DataFolder, problem: Problem) -> None:
    groups = group_requests(problem)
    refuse_oversize(problem, groups)
    if folder.settings.method == "exact":
        refuse_for_exact(problem, groups)
