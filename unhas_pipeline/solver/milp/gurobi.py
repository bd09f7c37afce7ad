"""Solving a model with Gurobi."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import gurobipy as gp
from gurobipy import GRB

from unhas_pipeline.solver.milp.model import Licence, Limits, Model, RefusedError, Solution

_RESTRICTED_VARIABLES = 2000


@cache
def licence() -> Licence:
    """The licence in force, which shows in whether Gurobi takes a model just over the limit."""
    try:
        with gp.Env(params={"OutputFlag": 0}) as env, gp.Model(env=env) as model:
            model.addVars(_RESTRICTED_VARIABLES + 1)
            model.optimize()
    except gp.GurobiError as error:
        return "restricted" if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED else "none"
    return "full"


def solve(
    model: Model, objective: Mapping[int, float], start: Sequence[float] | None, limits: Limits
) -> Solution:
    """Minimise the objective."""
    try:
        with gp.Env(params={"OutputFlag": 0}) as env, gp.Model(env=env) as target:
            variables = _load(target, model, objective)
            if start is not None:
                target.setAttr("Start", variables, list(start))
            target.Params.Threads, target.Params.MIPGap, target.Params.IntFeasTol = 1, 0, 1e-7
            target.Params.NodeLimit, target.Params.TimeLimit = limits
            target.optimize()
            if target.Status == GRB.INTERRUPTED:
                raise KeyboardInterrupt
            values = target.getAttr("X", variables) if target.SolCount else None
            return Solution(values, target.Status in (GRB.OPTIMAL, GRB.INFEASIBLE, GRB.INF_OR_UNBD))
    except gp.GurobiError as error:
        raise RefusedError(str(error).split(";")[0].rstrip(".")) from error


def _load(target: gp.Model, model: Model, objective: Mapping[int, float]) -> list[gp.Var]:
    variables = [
        target.addVar(lower, upper, objective.get(number, 0), "I" if integer else "C")
        for number, (lower, upper, integer) in enumerate(
            zip(model.lower, model.upper, model.integer, strict=True)
        )
    ]
    for terms, lower, upper in model.rows:
        expression = gp.LinExpr(list(terms.values()), [variables[number] for number in terms])
        if lower == upper:
            target.addLConstr(expression, GRB.EQUAL, lower)
            continue
        if lower > -math.inf:
            target.addLConstr(expression, GRB.GREATER_EQUAL, lower)
        if upper < math.inf:
            target.addLConstr(expression, GRB.LESS_EQUAL, upper)
    target.update()
    return variables
