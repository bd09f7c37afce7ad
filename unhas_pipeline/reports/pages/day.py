"""The pages of a day: its plan, and a slip for each booking."""

from collections.abc import Collection
from functools import partial

from unhas_pipeline.domain.outcome import FrontStep, PlannedDay
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports import names
from unhas_pipeline.reports.charts.day import day_charts
from unhas_pipeline.reports.content import disruptions, loads, sheets
from unhas_pipeline.reports.content.itineraries import Itinerary
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.reports.papers.csv_files import for_excel
from unhas_pipeline.reports.papers.pdf.lettering import in_latin
from unhas_pipeline.reports.summary import (
    SCHEDULE_KEY,
    bound_sentence,
    cargo_totals,
    free_sentence,
    rules_sentence,
    why_not,
)
from unhas_pipeline.reports.wording import (
    Highlight,
    airport_name,
    clock_sentence,
    landing,
    long_date,
    moment,
    progress,
    reason_words,
)

_STEPS_SHOWN = 6
_SHORT_HEADINGS = {
    "origin": "from",
    "destination": "to",
    "departure": "leaves",
    "arrival": "lands",
    "latest_departure": "latest take-off",
    "passengers": "on board",
    "distance_nm": "length, nm",
}
"""They let the schedule fit the width of a screen and of A4."""


def day_page(planned: PlannedDay, issue: Issue, files: Collection[str] = ()) -> str:
    """The page as text. `files` has the names of those beside it."""
    outcome = planned.outcome
    chosen = next((n for n, step in enumerate(outcome.front) if step.chosen), 0)
    near = [
        s for n, s in enumerate(outcome.front) if n == 0 or abs(n - chosen) <= _STEPS_SHOWN // 2
    ]
    return render(
        "day.html",
        planned=planned,
        day=planned.problem.day,
        date=long_date(planned.problem.day),
        stamp=issue.stamp(planned.problem),
        csv=lambda name: for_excel(name) if for_excel(name) in files else name,
        approved_by=issue.approved_by,
        clocks=clock_sentence(planned.problem),
        replanned=disruptions.replan_sentence(planned.problem),
        withdrawn=disruptions.withdrawn_flights(planned.problem, issue.withdrawn),
        cancellations=disruptions.cancellations(planned),
        away=disruptions.aircraft_away(planned),
        outcome=outcome,
        plan=outcome.plan,
        bound=bound_sentence(outcome),
        rules=rules_sentence(planned.problem.rules),
        charts=day_charts(planned),
        names=names,
        schedule=_schedule(planned),
        schedule_key=SCHEDULE_KEY,
        transfers=loads.transfers(planned),
        cargo=_cargo(planned),
        cargo_kg=cargo_totals(planned.problem, outcome.plan),
        waiting=_waiting(planned),
        offers=_offers(planned),
        if_free=free_sentence(planned.problem, outcome),
        aircraft_changes=_changes(planned, "aircraft"),
        request_changes=_changes(planned, "request"),
        near_steps=_alternatives(planned, near),
        far_steps=_alternatives(planned, [step for step in outcome.front if step not in near]),
    )


def _schedule(planned: PlannedDay) -> Sheet:
    problem, plan = planned.problem, planned.outcome.plan
    columns, plain = sheets.schedule(plan)
    rows = []
    for flight, row in zip(plan.flights, plain, strict=True):
        cells = dict(zip(columns, row, strict=True))
        cells["departure"] = moment(problem, flight.departure)
        cells["arrival"] = landing(problem, flight)
        if how_far := progress(problem, flight):
            cells["latest_departure"] = how_far
        rows.append([cells[name] for name in columns])
    return Sheet([_SHORT_HEADINGS.get(name, name) for name in columns], rows)


def _offers(planned: PlannedDay) -> Sheet:
    rows = [
        (
            offer.text,
            sum(offer.carries.values()) or None,
            offer.cargo_kg or None,
            _against(-offer.cost),
            _against(-offer.bill),
            "; ".join(f'"{name}" = "{route}"' for name, route in offer.overrides.written.items()),
        )
        for offer in planned.outcome.offers
    ]
    columns = ("offer", "passengers", "cargo_kg", "cost", "month's bill", "its routes")
    return Sheet(columns, rows).without_blanks()


def _changes(planned: PlannedDay, kind: str) -> Sheet:
    rows = [change[1:] for change in planned.changes if change.kind == kind]
    return Sheet((kind, "before", "after"), rows)


def _waiting(planned: PlannedDay) -> Sheet:
    spills = sheets.spillage(planned).rows
    rows = [
        (
            f"{origin}-{to}",
            count,
            _away(origin, at),
            reason_words(str(reason)),
            cost,
            detail,
            asked,
            served,
            *who,
        )
        for _, asked, origin, to, count, reason, cost, *who, detail, at, served in spills
    ]
    columns = (
        "route",
        "passengers",
        "left at",
        "reason",
        "cost to fly them",
        "detail",
        "asked for",
        "next served",
        "booking",
        "organisation",
    )
    return Sheet(columns, rows).without_blanks()


def _away(origin: object, place: object) -> str:
    return "" if place == origin else Highlight(place)


def _cargo(planned: PlannedDay) -> Sheet:
    columns = (
        "status origin destination cargo_kg pieces waits_at reason detail legs priority "
        "requested_day booking_reference organisation"
    )
    return sheets.cargo(planned).only(columns.split()).without_blanks()


def _alternatives(planned: PlannedDay, steps: list[FrontStep]) -> Sheet:
    rows = []
    chosen = next((step for step in planned.outcome.front if step.chosen), None)
    if chosen is None:
        return Sheet((), [])
    for step in steps:
        whom = (
            f"{n} {name.removeprefix(f'{planned.problem.day}/')}"
            for name, n in step.waiting.items()
        )
        is_billed = step.bill is not None and chosen.bill is not None
        rows.append(
            (
                step.spilled,
                step.cost,
                "chosen" if step.chosen else _against(chosen.cost - step.cost),
                _against((chosen.bill or 0) - (step.bill or 0)) * (is_billed and not step.chosen),
                ", ".join(whom) or "nobody",
                why_not(planned, step, chosen),
            )
        )
    columns = (
        "waiting",
        "cost",
        "difference",
        "month's bill",
        "who would wait",
        "why not this one",
    )
    return Sheet(columns, rows).without_blanks()


def _against(saving: float) -> str:
    return (
        f"{'saves' if saving > 0 else 'adds'} {abs(saving):,.0f}" if round(saving) else "the same"
    )


def itinerary_page(problem: Problem, itineraries: list[Itinerary], issue: Issue) -> str:
    """The page as text."""
    return render(
        "itineraries.html",
        day=problem.day,
        date=long_date(problem.day),
        stamp=issue.stamp(problem),
        clocks=clock_sentence(problem),
        itineraries=itineraries,
        airport=partial(airport_name, problem),
        in_latin=in_latin,  # the reader's browser may lack the script too
        names=names,
    )
