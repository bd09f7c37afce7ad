"""Planning the days of a data folder in memory, as the pipeline would."""

from tests.folders import THURSDAY
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.options import PlanOrder
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.day import ExistingPlans, plan
from unhas_pipeline.reports.commands import command_for


def planned(space, day=THURSDAY, handover=None, earlier=None, order=None, **flags):
    folder, handover = DataFolder(space.data, {"select": "all", **flags}), handover or Handover()
    return plan(read_inputs(folder, day, handover), handover, earlier, order).planned


def kept(space, old, **terms):
    """The day once it is edited."""
    earlier, order = ExistingPlans(old, (old.outcome.plan,)), PlanOrder(**{"keep": True} | terms)
    return planned(space, old.problem.day, earlier=earlier, order=order)


def legs(day):
    return [
        f"{f.aircraft} {f.origin} {clock(f.departure)} {f.destination} {f.passengers}"
        for f in day.outcome.plan.flights
    ]


def said(day):
    return " ".join(
        (*day.outcome.warnings, *day.outcome.notes, *map(command_for, day.outcome.advice))
    )
