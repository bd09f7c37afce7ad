"""Short walks that ask whether some more passengers could fly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.tabu.conversions import layout_like
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.walks import Walk, Walks

_WORK, _WORK_PER_AIRCRAFT = 20_000, 2_000
_TOLERANCE = (3, 1)


@dataclass(frozen=True)
class Question:
    """Could each of the `asking` fly, one group at a time, beside those whom a schedule flies?"""

    problem: Problem
    asking: tuple[Group, ...]
    groups: tuple[Group, ...] = ()
    """The groups of the schedule."""
    schedule: Schedule | None = None
    effort: int = 1


class Answer(NamedTuple):
    """How many of a group were found room for, and on which routes."""

    passengers: int
    routes: Mapping[str, Route]


def probe_work(problem: Problem) -> int:
    """What one probe costs."""
    return _WORK + _WORK_PER_AIRCRAFT * len(problem.network.fleet)


def probe(walks: Walks, question: Question) -> list[Answer]:
    """An answer for each group that asks."""
    hopeful = list(dict.fromkeys(split_by_reach(question.problem, question.asking)[0]))
    answers = dict(zip(hopeful, _walk(walks, question, hopeful), strict=True)) if hopeful else {}
    return [answers.get(group, Answer(0, {})) for group in question.asking]


def _walk(walks: Walks, question: Question, asking: Sequence[Group]) -> list[Answer]:
    schedule, first = question.schedule or Schedule({}, {}, {}), len(question.groups)
    instance = build_instance([question.problem], [*question.groups, *asking])
    records = instance.group_records
    start = layout_like(instance, schedule, records["top_price"])
    flying = np.array(schedule.flown(len(records)))
    tasks = []
    for number, group in enumerate(asking, start=first):
        demand = flying.copy()
        demand[number] = group.passengers
        work = question.effort * probe_work(question.problem)
        tasks.append(Walk(instance, start, work, _TOLERANCE, demand=demand))
    answers = []
    for number, candidates in enumerate(walks.run(tasks, brief=True), start=first):
        found = [
            Answer(int(flown[number]), candidate.named_routes(instance, 0))
            for candidate in candidates
            if np.all((flown := records["passengers"] - candidate.waiting) >= flying)
        ]
        answers.append(found[0] if found else Answer(0, {}))
    return answers
