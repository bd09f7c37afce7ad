"""All the files of a day."""

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports import names
from unhas_pipeline.reports.charts.picture import png
from unhas_pipeline.reports.charts.plots import front_chart
from unhas_pipeline.reports.content import loads, sheets
from unhas_pipeline.reports.content.itineraries import itineraries, itinerary_sheet
from unhas_pipeline.reports.content.name_lists import NameList
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.pages.day import day_page, itinerary_page
from unhas_pipeline.reports.papers.crew import crew_papers
from unhas_pipeline.reports.papers.csv_files import csv_files
from unhas_pipeline.reports.papers.spreadsheets import Tab, workbook
from unhas_pipeline.reports.summary import SCHEDULE_KEY, rules_sentence
from unhas_pipeline.reports.wording import clock_sentence


def day_files(planned: PlannedDay, issue: Issue, name_list: NameList) -> dict[str, bytes]:
    """Write all of a day's files, by name. The same arguments always give the same bytes."""
    files = papers(planned, issue, name_list)
    for name, sheet in _tables(planned).items():
        files |= csv_files(name, sheet)
    bookings = itineraries(planned, name_list)
    files[names.PAGE] = day_page(planned, issue, files).encode()
    files[names.ITINERARIES] = itinerary_page(planned.problem, bookings, issue).encode()
    if planned.outcome.plan.flights:
        files[names.FRONT] = png(front_chart(planned.outcome.front))
    return files


def papers(planned: PlannedDay, issue: Issue, name_list: NameList) -> dict[str, bytes]:
    """The workbook and the crews' PDF, which have to be made again to take a warning."""
    problem, tables = planned.problem, _tables(planned)
    tabs = {
        "Schedule": Tab(tables[names.SCHEDULE], block_columns=1),
        "Manifests": Tab(loads.manifests(planned, name_list), block_columns=2),
        "Boards": Tab(loads.boards(planned), block_columns=1),
        "Spillage": Tab(tables[names.SPILLAGE]),
    }
    if names.CARGO in tables:
        tabs["Cargo"] = Tab(tables[names.CARGO])
    if names.CHANGES in tables:
        tabs["Changes"] = Tab(tables[names.CHANGES], block_columns=1)
    rules = rules_sentence(problem.rules)
    notes = (rules, clock_sentence(problem), *SCHEDULE_KEY)
    tabs["Itineraries"] = Tab(itinerary_sheet(itineraries(planned, name_list)), block_columns=1)
    tabs["Notes"] = Tab(sheets.Sheet(["note"], [[note] for note in notes]))
    files = {names.WORKBOOK: workbook(tabs, problem, issue, footer=rules)}
    if planned.outcome.plan.flights:
        files[names.CREW] = crew_papers(planned, issue, name_list)
    return files


def _tables(planned: PlannedDay) -> dict[str, sheets.Sheet]:
    tables = {
        names.SCHEDULE: sheets.schedule_file(planned),
        names.SPILLAGE: sheets.spillage(planned),
    }
    if sheets.has_cargo(planned.problem):
        tables[names.CARGO] = sheets.cargo(planned)
    if planned.changes:
        tables[names.CHANGES] = sheets.changes(planned.changes)
    return tables
