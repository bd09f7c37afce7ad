"""Writing all the files of a day."""

from pathlib import Path

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports import loads, names, sheets
from unhas_pipeline.reports.charts.front import front_chart
from unhas_pipeline.reports.charts.picture import png
from unhas_pipeline.reports.day_page import day_page
from unhas_pipeline.reports.spreadsheets import workbook, write_csv
from unhas_pipeline.reports.summary import SCHEDULE_KEY, rules_sentence


def write_day_files(folder: Path, planned: PlannedDay) -> None:
    """Write into an existing folder. The same day always gives the same bytes."""
    schedule, spillage = sheets.schedule_file(planned), sheets.spillage(planned)
    tables = {names.SCHEDULE: schedule, names.SPILLAGE: spillage}
    tabs = {
        "Schedule": (schedule, 1),
        "Manifests": (loads.manifests(planned), 2),
        "Boards": (loads.boards(planned), 1),
        "Spillage": (spillage, 0),
    }
    if sheets.has_cargo(planned.problem):
        tables[names.CARGO] = sheets.cargo(planned)
        tabs["Cargo"] = (tables[names.CARGO], 0)
    if planned.changes:
        tables[names.CHANGES] = sheets.changes(planned.changes)
        tabs["Changes"] = (tables[names.CHANGES], 1)
    for name, sheet in tables.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            write_csv(file, sheet)
    rules = rules_sentence(planned.problem.rules)
    tabs["Notes"] = (sheets.Sheet(["note"], [[note] for note in (rules, *SCHEDULE_KEY)]), 0)
    (folder / names.WORKBOOK).write_bytes(workbook(tabs, planned.problem.day, footer=rules))
    (folder / names.PAGE).write_text(day_page(planned), encoding="utf-8")
    if planned.outcome.plan.flights:
        (folder / names.FRONT).write_bytes(png(front_chart(planned.outcome.front)))
