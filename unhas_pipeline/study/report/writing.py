"""Writing a study's files."""

from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.names import PAGE
from unhas_pipeline.reports.papers.csv_files import csv_files, for_excel
from unhas_pipeline.study import choice, output
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.report import tables
from unhas_pipeline.study.report.cautions import cautions
from unhas_pipeline.study.report.fleet_file import fleet_file
from unhas_pipeline.study.report.page import study_page, verdict
from unhas_pipeline.study.strips import servers_of
from unhas_pipeline.warehouse.files import put


class Summary(NamedTuple):
    """The gist, for the terminal and the UI."""

    verdict: str
    warnings: list[str]
    leases: Sheet


def write_report(found: Findings, out: Path) -> Summary:
    """Write the tables and the fleet file, and the page last."""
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
    page = study_page(found, sheets, warnings)
    for name in output.TABLES:
        _put_csv(out / f"{name}.csv", sheets[name])
    _put_csv(out / output.FLEET, fleet_file(found.brief, found.recommended))
    put(out / PAGE, page.encode())
    leases = tables.hours(found, [found.recommended])
    brief_columns = ("aircraft", "hub", "step", "guaranteed_hours", "hours", "bill")
    return Summary(verdict(found), warnings, leases.only(brief_columns))


def _put_csv(path: Path, sheet: Sheet) -> None:
    path.with_name(for_excel(path.name)).unlink(missing_ok=True)
    for name, content in csv_files(path.name, sheet).items():
        put(path.with_name(name), content)
