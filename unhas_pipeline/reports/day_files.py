"""Writing all the files of a day."""

from pathlib import Path

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports import names
from unhas_pipeline.reports.charts.front import front_chart
from unhas_pipeline.reports.charts.picture import png
from unhas_pipeline.reports.content import loads, sheets
from unhas_pipeline.reports.content.itineraries import itineraries, itinerary_sheet
from unhas_pipeline.reports.content.name_lists import NameList
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.pages.day import day_page
from unhas_pipeline.reports.pages.itineraries import itinerary_page
from unhas_pipeline.reports.pages.rendering import load_templates
from unhas_pipeline.reports.papers.crew import crew_papers
from unhas_pipeline.reports.papers.csv_files import write_csv
from unhas_pipeline.reports.papers.pdf.lettering import font
from unhas_pipeline.reports.papers.spreadsheets import Tab, workbook
from unhas_pipeline.reports.summary import SCHEDULE_KEY, rules_sentence
from unhas_pipeline.reports.times import clock_sentence


def load_writers() -> None:
    """Load the templates and the fonts, which the first day's files would otherwise wait for."""
    load_templates()
    for bold in (False, True):
        font(bold)


def write_day_files(folder: Path, planned: PlannedDay, issue: Issue, name_list: NameList) -> None:
    """Write into an existing folder. The same arguments always give the same bytes."""
    problem, bookings = planned.problem, itineraries(planned, name_list)
    schedule, spillage = sheets.schedule_file(planned), sheets.spillage(planned)
    tables = {names.SCHEDULE: schedule, names.SPILLAGE: spillage}
    tabs = {
        "Schedule": Tab(schedule, block_columns=1),
        "Manifests": Tab(loads.manifests(planned, name_list), block_columns=2),
        "Boards": Tab(loads.boards(planned), block_columns=1),
        "Spillage": Tab(spillage),
    }
    if sheets.has_cargo(problem):
        tables[names.CARGO] = sheets.cargo(planned)
        tabs["Cargo"] = Tab(tables[names.CARGO])
    if planned.changes:
        tables[names.CHANGES] = sheets.changes(planned.changes)
        tabs["Changes"] = Tab(tables[names.CHANGES], block_columns=1)
    for name, sheet in tables.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            write_csv(file, sheet)
    rules = rules_sentence(problem.rules)
    notes = (rules, clock_sentence(problem), *SCHEDULE_KEY)
    tabs["Itineraries"] = Tab(itinerary_sheet(bookings), block_columns=1)
    tabs["Notes"] = Tab(sheets.Sheet(["note"], [[note] for note in notes]))
    (folder / names.WORKBOOK).write_bytes(workbook(tabs, problem, issue, footer=rules))
    (folder / names.PAGE).write_text(day_page(planned, issue), encoding="utf-8")
    slips = itinerary_page(problem, bookings, issue)
    (folder / names.ITINERARIES).write_text(slips, encoding="utf-8")
    if planned.outcome.plan.flights:
        (folder / names.CREW).write_bytes(crew_papers(planned, issue, name_list))
        (folder / names.FRONT).write_bytes(png(front_chart(planned.outcome.front)))
