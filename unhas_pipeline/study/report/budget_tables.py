"""The figures of a study for a budget as tables. Passengers are those of the days studied."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from unhas_pipeline.domain.clock import spelt_weekdays
from unhas_pipeline.domain.demand import Request, organisation_names
from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.wording import Highlight
from unhas_pipeline.study.budget.points import Service
from unhas_pipeline.study.budget.stages import BudgetFindings
from unhas_pipeline.study.fleets import aircraft_of
from unhas_pipeline.study.report.naming import make_up, step_of, whole
from unhas_pipeline.study.timetables import Rebooking, toll_of

CHOSEN, TODAY = "chosen", "today"
_COUNTS = ["passengers", "lost", "moved", "days_moved", "left_waiting"]


def curve(found: BudgetFindings) -> Sheet:
    """List each service that is better than all cheaper ones, with the chosen one and today's."""
    judge, rows = found.judge, []
    services = dict.fromkeys((*found.curve, found.chosen, found.present))
    for each in sorted(services, key=judge.level):
        harms = each.harms
        rows.append(
            (
                whole(judge.level(each)),
                CHOSEN if each is found.chosen else TODAY if each is found.present else "",
                *(round(100 * share, 2) for share in (harms.lost, harms.moved, harms.late)),
                sum(len(days) for _, days in each.scenario.timetable or ()),
                len(each.fleet),
                "whole planner" if each.scenario.in_full else "estimate",
                make_up(found.brief, each.fleet),
                round(100 * judge.days_lost(each), 1),
                "no" if judge.excess(each) else "yes",
            )
        )
    columns = (
        "bill service lost_pct moved_pct left_waiting_pct strip_days aircraft basis make_up "
        "harm few_enough_lost"
    )
    return Sheet(columns.split(), rows)


def leases(found: BudgetFindings) -> Sheet:
    """The chosen fleet's month, with the reserve."""
    brief, more, rows = found.brief, 1 + found.judge.reserve, []
    for a in aircraft_of(brief, found.chosen.fleet):
        hours, fees = (more * each for each in found.chosen.month_of(a.name))
        step, bill = step_of(brief, a), whole(monthly_bill(a, hours) + fees)
        rows.append((a.name, a.type, a.hub, step, a.mgh_hours, round(hours, 1), bill))
    return Sheet(["aircraft", "type", "hub", "step", "guaranteed_hours", "hours", "bill"], rows)


def timetable(found: BudgetFindings) -> Sheet:
    """List each strip's days, the hardest hit first. A trip between two strips counts at both."""
    counts, rows = _counts(found, lambda request: (request.origin, request.destination)), []
    for code, was in found.weeks.today:
        airport, days = found.weeks.airport[code], found.timetable[code]
        spelt = spelt_weekdays(days) if days else Highlight(spelt_weekdays(days))
        essential = "yes" if airport.essential else ""
        rows.append((code, airport.name, essential, spelt_weekdays(was), spelt, *counts[code]))
    rows.sort(key=lambda row: _harm(counts[str(row[0])]))
    return Sheet(["strip", "name", "essential", "days_today", "days_then", *_COUNTS], rows)


def organisations(found: BudgetFindings) -> Sheet:
    """The hardest hit first."""
    spelt = organisation_names(found.weeks.requests)
    counts = _counts(found, lambda request: [spelt[request.organisation] or "not given"])
    names = sorted(sorted(counts), key=lambda name: _harm(counts[name]))
    return Sheet(["organisation", *_COUNTS], [(name, *counts[name]) for name in names])


def rebookings(found: BudgetFindings) -> Sheet:
    """List each booking that loses its day."""
    columns = "request_id organisation origin destination passengers cargo_kg asked_for moves_to"
    return Sheet(
        columns.split(),
        [
            (
                *(r.request_id, r.organisation, r.origin, r.destination, r.passengers, r.cargo_kg),
                *(r.requested_day, "lost" if day is None else spelt_weekdays([day.weekday()])),
            )
            for r, day, _ in found.weeks.rebookings(found.timetable)
        ],
    )


def _harm(counts: tuple[int, ...]) -> tuple[int, int]:
    _, lost, _, days_moved, waiting = counts
    return -lost, -days_moved - waiting


def _counts(
    found: BudgetFindings, keys_of: Callable[[Request], Iterable[str]]
) -> dict[str, tuple[int, ...]]:
    requests, rebooked = defaultdict(list), defaultdict(list)
    for request in found.weeks.requests:
        for key in keys_of(request):
            requests[key].append(request)
    for each in found.weeks.rebookings(found.timetable):
        for key in keys_of(each.request):
            rebooked[key].append(each)
    return {key: _count(found.chosen, own, rebooked[key]) for key, own in requests.items()}


def _count(service: Service, requests: list[Request], moves: list[Rebooking]) -> tuple[int, ...]:
    toll, waiting = toll_of(moves), sum(service.left.get(r.request_id, 0) for r in requests)
    return sum(r.passengers for r in requests), toll.lost, toll.moved, toll.days_moved, waiting
