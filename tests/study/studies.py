"""Studies of the three-airport case, without Dagster.

April 2015 has 22 flying days. Aircraft A costs 1,010 an hour and B 2,020, each for 60 at least.
To WEST and back is two hours, and to EAST three.
"""

import csv

from tests.folders import FLEET, FRIDAY, HEADER, THURSDAY
from unhas_pipeline.study import output, stages
from unhas_pipeline.study.fleets import Placed
from unhas_pipeline.study.output import SavedResults
from unhas_pipeline.study.playing import play
from unhas_pipeline.study.reading import read_brief
from unhas_pipeline.study.report.writing import write_report

FLEET_HEADER = FLEET.splitlines(keepends=True)[0]
ONE_FLIGHT = "max_legs = 2\n"
"""With this setting an aircraft takes one load to one airport a day."""


def fill(space, *rows, fleet=None, settings=ONE_FLIGHT, days=(THURSDAY, FRIDAY)):
    """The same requests on each day."""
    space.fill(*days, requests=HEADER + "".join(f"{row}\n" for row in rows), settings=settings)
    if fleet:
        space.write("fleet.csv", FLEET_HEADER + "".join(f"{row}\n" for row in fleet))
    return space


def lease(name, cost=10, seats=10, hub="HUB", mgh=60, runway=1000, kind="Test", range_nm=1000):
    return f"{name},{kind},101,{cost},{seats},{range_nm},{runway},{hub},{mgh}"


def offer(space, *rows):
    return space.write("offers.csv", FLEET_HEADER + "".join(f"{row}\n" for row in rows))


def at_hub(names):
    return tuple(Placed(name, "HUB") for name in names)


def brief_of(space, first=THURSDAY, last=FRIDAY, **flags):
    return read_brief(space.data, first, last, flags)


def studied(space, **terms):
    """The findings, with the report written to `out`."""
    brief, out = brief_of(space, **terms), space.path / "out"
    output.claim(out, space.data, has_budget=brief.budget is not None, weekly=brief.weekly)
    saved = SavedResults(out, brief)
    course = stages.Course(brief, saved)
    while isinstance(standing := course.standing(), stages.Standing):
        for scenario in standing.due:
            saved.add(play(brief, scenario, saved.get(scenario.start)))
    write_report(standing, out)
    return standing


def table(space, name, *columns):
    with (space.path / "out" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return [
            tuple(row[column].removesuffix(".0") for column in columns)
            for row in csv.DictReader(file)
        ]


def page(space):
    return (space.path / "out" / "index.html").read_text(encoding="utf-8")


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
