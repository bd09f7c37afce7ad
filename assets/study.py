"""The job `fleet_study`: rounds of scenarios, each round fanned out, and then the report.

A job's shape is fixed before it runs, so it has as many rounds as a study can take. Those that are
not needed are skipped.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import dagster as dg
from pydantic import Field

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.publishing.locations import data_path, paths_at
from unhas_pipeline.reports.names import STUDIES_URL
from unhas_pipeline.study import output, stages
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.output import SavedResults
from unhas_pipeline.study.scenarios import Scenario

from .resources import SearchConfig
from .study_runs import STUDY_JOB, executor, fail_superseded, refuse_to_hold_up_plans

_NICENESS = 10
_courses: dict[str, stages.Course] = {}


@dataclass(frozen=True)
class Study:
    """What every step is given."""

    brief: Brief
    out: Path
    url: str | None
    """The address of the study's page, if `unhas ui` serves it."""

    def saved(self) -> SavedResults:
        """The results that the study has saved so far."""
        return SavedResults(self.out, self.brief)

    def course(self, run_id: str) -> stages.Course:
        """Give this process's progress in the study, so that a round need not repeat
        those before it.
        """
        if run_id not in _courses:
            _courses.clear()
            _courses[run_id] = stages.Course(self.brief, self.saved())
        return _courses[run_id]


def _reading_op(default_data: Path, studies: Path) -> dg.OpDefinition:
    class StudyConfig(SearchConfig):
        first: str = Field(description='The first day, in quotes: "2015-04-13".')
        last: str = Field(description="The last day, in quotes.")
        out: str = Field("", description=f"A folder. Empty: one in {studies}.")
        data: str = Field(str(default_data), description="The input files.")
        offers: str = Field("", description="A file of offers. Empty: the data folder's.")
        target_share: float | None = None
        budget: float | None = Field(None, description="For a month. Chooses weekdays too.")
        weekly: bool = Field(False, description="Design a weekly schedule, and keep the fleet.")

    @dg.op
    def read_study(context: dg.OpExecutionContext, config: StudyConfig) -> Study:
        """Reads the bookings, the fleet and the offers once, for all the steps after it."""
        from unhas_pipeline.study.reading import read_brief

        refuse_to_hold_up_plans(context.instance)
        first, last = _day(config.first), _day(config.last)
        flags = config.model_dump(
            include={*SearchConfig.model_fields, "target_share", "budget", "weekly"},
            exclude_none=True,
        )
        folder, offers = data_path(Path(config.data)), config.offers
        brief = read_brief(folder, first, last, flags, Path(offers) if offers else None)
        name = config.out or output.folder_name(first, last, brief.budget, brief.weekly)
        out = (studies / Path(name).expanduser()).resolve()
        output.claim(out, folder, has_budget=brief.budget is not None, weekly=brief.weekly)
        is_served = out.parent == studies.resolve()
        return Study(brief, out, f"{STUDIES_URL}/{out.name}/" if is_served else None)

    return read_study


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise UnhasError(f"{text!r} is not a date such as 2015-04-13.") from None


@dg.op(
    ins={"after": dg.In(list)},
    out={
        "scenarios": dg.DynamicOut(Scenario, is_required=False),
        "done": dg.Out(bool, is_required=False),
    },
)
def next_round(context: dg.OpExecutionContext, study: Study, after: Any) -> Iterator[Any]:
    """Fans out the scenarios that come next and have no result yet, or says that none do."""
    standing = study.course(context.run_id).standing()
    if not isinstance(standing, stages.Standing):
        yield dg.Output(True, "done")
        return
    context.log.info(f"{standing}; {len(standing.due)} to play now.")
    for scenario in standing.due:
        yield dg.DynamicOutput(scenario, scenario.key, "scenarios")


@dg.op
def play_scenario(context: dg.OpExecutionContext, study: Study, scenario: Scenario) -> str:
    """Plans the days with one fleet, at low priority, and keeps the result."""
    from unhas_pipeline.study.playing import play

    saved = study.saved()
    if saved.get(scenario.key) is None:  # or another run was quicker, or this one is a retry
        _give_way()
        saved.add(play(study.brief, scenario, saved.get(scenario.start)))
    context.add_output_metadata({"fleet": ", ".join(map(" at ".join, scenario.fleet))})
    return scenario.key


def _give_way() -> None:
    """Leave the processors to the planning of days whenever that needs them."""
    if hasattr(os, "nice"):
        os.nice(max(_NICENESS - os.nice(0), 0))


@dg.op(ins={"done": dg.In(list)})
def write_study(context: dg.OpExecutionContext, study: Study, done: Any) -> Any:
    """Writes the page, the recommended fleet and the figures."""
    from unhas_pipeline.study.report.writing import write_report

    found = study.course(context.run_id).standing()
    if isinstance(found, stages.Standing):
        raise UnhasError(f"Results were removed from {study.out} during the study; run it again.")
    summary = write_report(found, study.out)
    context.log.info(summary.verdict)
    for warning in summary.warnings:
        context.log.warning(warning)
    links: dict[str, Any] = {"folder": dg.MetadataValue.path(study.out)}
    links |= {"page": dg.MetadataValue.url(study.url)} if study.url else {}
    context.add_output_metadata({"verdict": summary.verdict, **links})
    fail_superseded(context.instance, context.run_id)
    return summary


def study_job(data: Path, studies: Path) -> dg.JobDefinition:
    """The job for a data folder, and the folder in which a study goes unless it is told another."""
    read_study = _reading_op(data, studies)

    @dg.job(name=STUDY_JOB, executor_def=executor)
    def fleet_study() -> None:
        """Finds a fleet, a timetable or a weekly schedule. After a kill, launch it again."""
        study = read_study()
        after: Any = []
        ends = []
        for number in range(1, stages.ROUNDS + 2):
            scenarios, done = next_round.alias(f"round_{number}")(study, after)
            playing = play_scenario.alias(f"play_{number}")
            after = scenarios.map(lambda each, op=playing: op(study, each)).collect()
            ends.append(done)
        write_study(study, ends)

    return fleet_study


def standalone_job() -> dg.JobDefinition:
    """The job as `unhas study` runs it, and as its workers load it."""
    return study_job(data_path(), paths_at().studies)
