"""Choosing between the solvers."""

from collections.abc import Sequence

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import SolverChoice
from unhas_pipeline.domain.outcome import RESTRICTED_LICENCE
from unhas_pipeline.solver.milp import highs
from unhas_pipeline.solver.milp.model import (
    Licence,
    Limits,
    LinearTerms,
    Model,
    RefusedError,
    Solution,
    collect,
    total,
)


class Engine:
    """Solves a day's models. On `auto`, HiGHS takes over once Gurobi has refused one."""

    def __init__(self, choice: SolverChoice) -> None:
        self._choice = choice
        self.name = "none"
        """The solver of the latest model."""
        self.notes: tuple[str, ...] = ()

    def minimise(
        self,
        model: Model,
        objective: LinearTerms,
        limits: Limits,
        start: Sequence[float] | None = None,
    ) -> Solution:
        """Solve a model. A feasible `start` is never given up for something worse."""
        costs = collect(objective)
        values, proved = self._solve(model, costs, start, limits)
        if start is not None and (
            values is None or total(costs.items(), values) > total(costs.items(), start) + 1e-3
        ):
            return Solution(start, proved=False)
        if values is not None:
            values = [
                round(v) if whole else v for v, whole in zip(values, model.integer, strict=True)
            ]
        return Solution(values, proved)

    def _solve(
        self, model: Model, costs: dict[int, float], start: Sequence[float] | None, limits: Limits
    ) -> Solution:
        if "highs" not in (self._choice, self.name):
            try:
                self.name = "gurobi"
                solution = _solve_with_gurobi(model, costs, start, limits)
                self.notes = (RESTRICTED_LICENCE,) if gurobi_licence() == "restricted" else ()
                return solution
            except RefusedError as refusal:
                if self._choice == "gurobi":
                    raise UnhasError(
                        f"Gurobi refused the model ({refusal}). Use --solver auto or highs."
                    ) from refusal
                self.notes += (f"Gurobi refused the model ({refusal}), so HiGHS solved it.",)
        self.name = "highs"
        return highs.solve(model, costs, start, limits)


def gurobi_licence() -> Licence:
    """The licence that Gurobi has on this machine."""
    try:
        from unhas_pipeline.solver.milp import gurobi
    except ImportError:
        return "none"
    return gurobi.licence()


def _solve_with_gurobi(
    model: Model, costs: dict[int, float], start: Sequence[float] | None, limits: Limits
) -> Solution:
    try:
        from unhas_pipeline.solver.milp import gurobi
    except ImportError:
        raise RefusedError("gurobipy is not installed") from None
    return gurobi.solve(model, costs, start, limits)
