"""Solving a model with HiGHS."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

import highspy
import numpy as np

from unhas_pipeline.solver.milp.model import Limits, Model, Solution

_FINAL = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)


def quiet_highs() -> highspy.Highs:
    """An empty solver that prints nothing."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    return solver


def solve(
    model: Model, objective: Mapping[int, float], start: Sequence[float] | None, limits: Limits
) -> Solution:
    """Minimise the objective."""
    solver = quiet_highs()
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_max_nodes", limits.nodes)
    solver.setOptionValue("time_limit", float(limits.seconds))
    solver.passModel(_as_lp(model, objective))
    if start is not None:
        solver.setSolution(
            len(start), np.arange(len(start), dtype=np.int32), np.array(start, float)
        )
    # A Python callback lets Ctrl-C through while the solver runs.
    solver.cbMipInterrupt.subscribe(lambda _: None)
    solver.run()
    solution = solver.getSolution()
    found = solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return Solution(list(solution.col_value) if found else None, solver.getModelStatus() in _FINAL)


def _as_lp(model: Model, objective: Mapping[int, float]) -> highspy.HighsLp:
    lp, kinds = highspy.HighsLp(), highspy.HighsVarType
    lp.num_col_, lp.num_row_ = len(model.lower), len(model.rows)
    lp.col_cost_ = np.array([objective.get(number, 0.0) for number in range(lp.num_col_)])
    lp.col_lower_, lp.col_upper_ = model.lower, model.upper
    lp.integrality_ = [kinds.kInteger if whole else kinds.kContinuous for whole in model.integer]
    lp.row_lower_ = [row.lower for row in model.rows]
    lp.row_upper_ = [row.upper for row in model.rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = list(accumulate((len(row.terms) for row in model.rows), initial=0))
    lp.a_matrix_.index_ = [variable for row in model.rows for variable in row.terms]
    lp.a_matrix_.value_ = [value for row in model.rows for value in row.terms.values()]
    return lp
