"""Solvers, limits and given routes."""

import gurobipy
import pytest

from tests.cases import aircraft, planned, problem, request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Options
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.milp.model import Limits, Model, each
from unhas_pipeline.solver.planner import improve_routes, seat_routes

DAY = problem(request("HUB", "WEST", 4))


@pytest.fixture
def expired(monkeypatch):
    def refuse(**_):
        raise gurobipy.GurobiError(10009, "License expired")

    monkeypatch.setattr(gurobipy, "Env", refuse)


def test_auto_falls_back_to_highs_and_says_so(expired):
    outcome = planned(DAY)
    assert outcome.solver == "highs"
    assert outcome.notes == ("Gurobi refused the model (License expired), so HiGHS solved it.",)


def test_asking_for_an_expired_gurobi_is_an_error(expired):
    with pytest.raises(UnhasError, match=r"License expired.*--solver auto or highs"):
        planned(DAY, solver="gurobi")


def test_auto_solves_a_model_past_the_size_of_the_free_licence():
    model = Model()
    chosen = [model.variable() for _ in range(2100)]
    model.require(each(chosen), upper=7)
    assert sum(Engine("auto").minimise(model, each(chosen, -1), Limits(10, 60)).values) == 7


def test_a_time_limit_ends_even_an_endless_search_with_a_plan():
    outcome = planned(DAY, effort=1e6, time_limit=0.3)
    assert outcome.plan.flown == 4
    assert "time limit" in outcome.notes[0]


@pytest.mark.slow
def test_the_bound_proves_a_simple_plan_optimal():
    assert planned(DAY, bound_seconds=60).bound.gap == pytest.approx(0, abs=1e-4)


def test_a_day_past_the_size_limits_is_refused():
    with pytest.raises(UnhasError, match="10,001 passengers; the limit is 10,000"):
        planned(problem(request("HUB", "WEST", 10_001)))
    with pytest.raises(UnhasError, match="exact method takes at most 4 aircraft"):
        planned(problem(*DAY.requests, fleet=map(aircraft, "ABCDE")), method="exact")


def test_given_routes_are_seated_as_they_are_and_can_be_improved():
    detour = {"A": ("HUB", "EAST", "WEST", "HUB")}
    seated = seat_routes(DAY, detour, Options()).plan
    assert (seated.routes, seated.flown) == (detour, 4)
    assert improve_routes(DAY, detour, 0, Options()).plan.routes == {"A": ("HUB", "WEST", "HUB")}
