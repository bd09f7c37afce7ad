"""Writing a study's files."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.names import PAGE
from unhas_pipeline.reports.papers.csv_files import csv_files
from unhas_pipeline.study import choice, output
from unhas_pipeline.study.budget.stages import BudgetFindings
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.report import budget_pages, budget_tables, tables, weekly_pages
from unhas_pipeline.study.report.cautions import cautions, servers_of
from unhas_pipeline.study.report.input_files import airports_file, fleet_file
from unhas_pipeline.study.report.page import study_page, verdict
from unhas_pipeline.study.stages import AnyFindings
from unhas_pipeline.study.weekly.stages import WeeklyFindings

_IN_BRIEF = ("aircraft", "hub", "step", "guaranteed_hours", "hours", "bill")


class Summary(NamedTuple):
    """The gist, for the terminal and the UI."""

    verdict: str
    warnings: list[str]
    table: Sheet
    """The fleet's leases, or a schedule's comparison with free planning."""


def write_report(found: AnyFindings, out: Path) -> Summary:
    """Write the tables and the input files, and the page last."""
    if isinstance(found, WeeklyFindings):
        return _of_weekly(found, out)
    return _of_fleet(found, out) if isinstance(found, Findings) else _of_budget(found, out)


def _of_fleet(found: Findings, out: Path) -> Summary:
    servers, now = (servers_of(found.brief, f) for f in (found.recommended, found.present))
    sheets = {
        "front": tables.fleets(found, choice.front_of(found.field)),
        "confirmed": tables.fleets(found),
        "hours": tables.hours(found),
        "worth": tables.worth(found),
        "strips": tables.strips(found, servers, now),
        "stress": tables.stress(found),
        "searched": tables.searched(found),
    }
    warnings = cautions(found, servers, now)
    inputs = {output.FLEET: fleet_file(found.brief, found.recommended)}
    _write(out, sheets, inputs, {PAGE: study_page(found, sheets, warnings)})
    leases = tables.hours(found, [found.recommended])
    return Summary(verdict(found), warnings, leases.only(_IN_BRIEF))


def _of_budget(found: BudgetFindings, out: Path) -> Summary:
    sheets = {
        "curve": budget_tables.curve(found),
        "leases": budget_tables.leases(found),
        "timetable": budget_tables.timetable(found),
        "organisations": budget_tables.organisations(found),
        "rebookings": budget_tables.rebookings(found),
    }
    inputs = {
        output.FLEET: fleet_file(found.brief, found.chosen.fleet),
        output.AIRPORTS: airports_file(found.brief, found.timetable if found.changed else {}),
    }
    warnings = [*budget_pages.warnings_of(found)]
    pages = {
        output.TIMETABLE: budget_pages.timetable_page(found),
        PAGE: budget_pages.budget_page(found, sheets, warnings),
    }
    _write(out, sheets, inputs, pages)
    return Summary(budget_pages.verdict(found), warnings, sheets["leases"].only(_IN_BRIEF))


def _of_weekly(found: WeeklyFindings, out: Path) -> Summary:
    sheets = {
        "comparison": weekly_pages.comparison(found),
        "flights": weekly_pages.flights(found),
        "changes": weekly_pages.changes(found),
    }
    warnings = [*weekly_pages.warnings_of(found)]
    pages = {
        output.TIMETABLE: weekly_pages.wall_page(found),
        PAGE: weekly_pages.weekly_page(found, sheets, warnings),
    }
    _write(out, sheets, {output.SCHEDULE: weekly_pages.schedule_file(found)}, pages)
    return Summary(weekly_pages.verdict(found), warnings, sheets["comparison"])


def _write(
    out: Path, sheets: Mapping[str, Sheet], inputs: Mapping[str, Sheet], pages: Mapping[str, str]
) -> None:
    files: dict[str, bytes] = {}
    for name, sheet in (*((f"{stem}.csv", s) for stem, s in sheets.items()), *inputs.items()):
        files |= csv_files(name, sheet)
    output.replace_files(out, files | {name: page.encode() for name, page in pages.items()})
