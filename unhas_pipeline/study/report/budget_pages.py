"""The pages of a study for a budget: the answer, and the weekly timetable."""

from collections.abc import Iterator, Mapping
from typing import Any

from unhas_pipeline.domain.clock import spelt_weekdays
from unhas_pipeline.domain.words import counted
from unhas_pipeline.reports.charts.canvas import BLUE, svg
from unhas_pipeline.reports.charts.plots import hours_against_mgh
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.reports.summary import rules_sentence
from unhas_pipeline.study.budget.stages import BudgetFindings
from unhas_pipeline.study.fleets import aircraft_of
from unhas_pipeline.study.report import cautions, charts

_ROWS_A_COLUMN = 52
"""How many rows of the timetable fit in a column, at full size on A4."""


def verdict(found: BudgetFindings) -> str:
    """The answer in a few sentences."""
    chosen, judge, toll = found.chosen, found.judge, found.chosen.toll
    changed, budget = len(found.changed), f"{found.brief.money(found.budget)}"
    steps = f"lease {len(chosen.fleet)} aircraft and " + (
        f"change the days of {counted(changed, 'strip')}" if changed else "keep the timetable"
    )
    if chosen is found.present:
        steps = "keep the fleet and the timetable"
    if found.is_met:
        opening = f"For a budget of {budget}, {steps}"
    elif found.is_affordable:
        opening = (
            f"A budget of {budget} cannot be met with at most {1 - found.brief.target:.1%} of "
            f"passengers lost or without a seat. The best that was found within it is to {steps}"
        )
    else:
        opening = f"A budget of {budget} cannot be met. The least that was found is to {steps}"
    bill = f"That costs {found.brief.money(judge.level(chosen))} a month"
    bill += (
        ""
        if chosen is found.present
        else f", against {found.brief.money(judge.level(found.present))} today"
    )
    if judge.reserve:
        bill += f", and leaves room for {judge.reserve:.1%} more flying in a busier month"
    harms = chosen.harms
    effect = (
        f"Of {counted(chosen.booked, 'passenger')} it loses {toll.lost:,}, "
        f"moves {toll.moved:,} to another day, and has no seat on the day for {chosen.late:,}."
    )
    if chosen.varied:
        effect = (
            f"On the weeks studied and on varied ones, it loses {harms.lost:.1%} of passengers, "
            f"moves {harms.moved:.1%} to another day, and has no seat on the day for "
            f"{harms.late:.1%}."
        )
    if not found.is_met and (enough := found.enough) and enough is not chosen:
        needed = found.brief.money(judge.level(enough))
        effect += f" A service that loses few enough costs about {needed}."
    return f"{opening}. {bill}. {effect}"


def warnings_of(found: BudgetFindings) -> Iterator[str]:
    """Give the study's warnings, the gravest first."""
    chosen = found.chosen
    then = dict(chosen.scenario.timetable or ())
    if dropped := [code for code, days in found.weeks.studied if days and not then[code]]:
        strips = ", ".join(dropped)
        yield f"No longer served on the weekdays studied, but for evacuations: {strips}."
    if chosen.harms.late > 1 - found.brief.target:
        yield f"{chosen.harms.late:.1%} of passengers find no seat on their day."
    if chosen.essential_left:
        yield f"{counted(chosen.essential_left, 'passenger')} of essential strips find no seat."
    rebooked = [*found.weeks.rebookings(found.timetable)]
    if cargo := sum(each.request.cargo_kg for each in rebooked if each.day is None):
        yield f"It loses {cargo:,.0f} kg of cargo."
    yield from cautions.of_the_rest([chosen.trial], [found.present.trial])
    if not found.brief.demand.is_measured:
        yield "No weekday was studied twice, so the answer was not tried on weeks that differ."
    yield from cautions.of_days(found.brief)
    yield from found.brief.notices.warnings


def budget_page(found: BudgetFindings, sheets: Mapping[str, Sheet], warnings: list[str]) -> str:
    """Write the study as one self-contained page."""
    brief, chosen = found.brief, found.chosen
    leases: Any = sheets["leases"]
    hours = [("Hours a month", BLUE, {row[0]: row[5] for row in leases.rows})]
    strips: Any = sheets["timetable"]
    touched = [row for row in strips.rows if row[3] != row[4] or any(row[6:])]
    return render(
        "budget.html",
        brief=brief,
        found=found,
        verdict=verdict(found),
        warnings=warnings,
        sheets=sheets,
        curve=sheets["curve"].only([c for c in sheets["curve"].columns if c != "make_up"]),
        strips=Sheet(strips.columns, touched).without_blanks(),
        untouched=len(strips.rows) - len(touched),
        released=[name for name, _ in found.present.fleet if name not in dict(chosen.fleet)],
        curve_chart=svg(charts.budget_chart(sheets["curve"], found.budget), "Service against bill"),
        hours_chart=svg(
            hours_against_mgh(aircraft_of(brief, chosen.fleet), hours),
            "Each aircraft's hours against its guarantee",
        ),
        days=counted(len(brief.days), "flying day"),
        rules=rules_sentence(brief.days[0].rules),
        files_to_edit=cautions.files_to_edit(brief, chosen.fleet),
    )


def timetable_page(found: BudgetFindings) -> str:
    """A long one is set in columns and smaller, to stay on one sheet."""
    weeks, brief = found.weeks, found.brief
    weekdays = sorted({*weeks.weekdays, *(d for days in found.timetable.values() for d in days)})
    airports = sorted(weeks.airport.values(), key=lambda airport: airport.name or airport.code)
    served = [(a, found.timetable[a.code]) for a in airports if found.timetable.get(a.code)]
    columns = next(n for n in range(1, 99) if len(served) <= _ROWS_A_COLUMN * n * max(n / 2, 1))
    length = -(-len(served) // columns) or 1
    return render(
        "timetable.html",
        weekdays={day: spelt_weekdays([day]) for day in weekdays},
        unstudied=[spelt_weekdays([day]) for day in weekdays if day not in weeks.weekdays],
        columns=[served[first : first + length] for first in range(0, len(served), length)],
        size=min(_ROWS_A_COLUMN / length, 1),
        hubs=[a for a in airports if a.code in brief.hubs],
        dropped=[a for a in airports if found.timetable.get(a.code) == ()],
    )
