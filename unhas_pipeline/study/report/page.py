"""The study's page."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from unhas_pipeline.domain.words import counted
from unhas_pipeline.reports.charts.canvas import BLUE, svg
from unhas_pipeline.reports.charts.plots import hours_against_mgh
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.reports.summary import rules_sentence
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.fleets import aircraft_of
from unhas_pipeline.study.report import charts, tables
from unhas_pipeline.study.report.cautions import files_to_edit
from unhas_pipeline.study.report.naming import labels_of, percent
from unhas_pipeline.study.tuning import TRIALS


def verdict(found: Findings) -> str:
    """The recommendation in a few sentences."""
    ours, now = found.field[found.recommended], found.field[found.present]
    money = found.brief.money
    flies = f"{percent(ours.share):g}% of passengers on the day asked"
    if found.recommended == found.present:
        return f"Keep the present fleet. It flies {flies} for {money(ours.bill)} a month."
    change = money(abs(now.bill - ours.bill)) + (" less" if ours.bill <= now.bill else " more")
    change += f" ({abs(1 - ours.bill / now.bill):.0%})" if now.bill else ""
    they_fly = "It flies" if len(found.recommended) == 1 else "They fly"
    which_fly = "which flies" if len(found.present) == 1 else "which fly"
    text = (
        f"Lease {len(found.recommended)} aircraft. {they_fly} {flies} for {money(ours.bill)} a "
        f"month, {change} than the present {len(found.present)}, "
        f"{which_fly} {percent(now.share):g}%."
    )
    labels = labels_of(found)
    rivals = (f for f in found.finalists[1:] if found.is_tie(found.field[f], ours))
    tied = [labels[f] if f != found.present else "the present fleet" for f in rivals]
    return f"{text} It is a tie with {' and '.join(tied)}." if tied else text


def study_page(found: Findings, sheets: Mapping[str, Sheet], warnings: list[str]) -> str:
    """Write the study as one self-contained page."""
    brief, best, labels = found.brief, found.recommended, labels_of(found)
    fleet, figures = aircraft_of(brief, best), found.field[best]
    leases = tables.hours(found, [best])
    return render(
        "study.html",
        brief=brief,
        found=found,
        label=labels[best],
        verdict=verdict(found),
        warnings=warnings,
        figures=figures,
        share=percent(figures.share),
        saving=found.field[found.present].bill - figures.bill,
        leases=leases.only(leases.columns[1:]).without_blanks(),
        released=[name for name, _ in found.present if name not in dict(best)],
        sheets=sheets,
        front_chart=svg(charts.front_chart(found), "The bill against the share flown on the day"),
        hours_chart=svg(
            hours_against_mgh(fleet, [("Hours a month", BLUE, figures.hours)]),
            "Each aircraft's hours against its guarantee",
        ),
        worth_chart=_worth_chart(sheets["worth"]),
        stress=_stress(found, sheets["stress"]),
        days=counted(len(brief.days), "flying day"),
        rules=rules_sentence(brief.days[0].rules),
        files_to_edit=files_to_edit(brief, best),
        tuning=TRIALS,
    )


def _worth_chart(worth: Sheet) -> Markup:
    rows: Any = worth.only(("aircraft", "worth", "recommended")).rows
    drawing = charts.worth_chart([(name, value, is_in == "yes") for name, value, is_in in rows])
    return svg(drawing, "What each aircraft is worth")


def _stress(found: Findings, stress: Sheet) -> list[tuple[str, Markup, Sheet]]:
    """Give each finalist's name, chart and table. The charts share one scale."""
    rows: Any = stress.rows
    most, parts = max(100 - share for _, _, share, *_ in rows), []
    for label in dict.fromkeys(row[0] for row in rows):
        own = [row[1:] for row in rows if row[0] == label]
        late = [(case, 100 - share) for case, share, *_ in own]
        chart = svg(charts.stress_chart(late, found.brief.target, most), f"{label} under stress")
        parts.append((label, chart, Sheet(stress.columns[1:], own)))
    return parts
