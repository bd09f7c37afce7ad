"""A search for the fullest plan alone, on a budget too small for a population."""

from collections.abc import Sequence

from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, pareto_front
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.tuning import QUICK
from unhas_pipeline.solver.tabu.walks import Walk, Walks


def quick_search(
    walks: Walks, instance: Instance, starts: Sequence[Layout], work: float
) -> Candidate | None:
    """The best plan of a few long walks, from the first start that can be timetabled."""
    each = max(work / sum(map(len, QUICK.waves)), QUICK.least_work)
    for start in starts:
        front: list[Candidate] = []
        for tolerances in QUICK.waves:
            tasks = [Walk(instance, front[0] if front else start, each, t) for t in tolerances]
            front = pareto_front(
                [*front, *(d for candidates in walks.run(tasks) for d in candidates)]
            )
        if front:
            return front[0]
    return None
