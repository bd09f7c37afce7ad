"""What the weekly study writes: its answer, its tables, and the page to pin on a wall."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import fmean

from unhas_pipeline.domain.clock import clock, spelt_weekdays
from unhas_pipeline.domain.weekly import Connections, Rotation
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.cells.weekdays import WEEKDAYS
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.reports.summary import rules_sentence
from unhas_pipeline.study.report import cautions
from unhas_pipeline.study.report.naming import whole
from unhas_pipeline.study.scenarios import FlightLoad
from unhas_pipeline.study.weekly.stages import WeeklyFindings
from unhas_pipeline.study.weekly.trials import Tally
from unhas_pipeline.study.weekly.week import without_downtimes

_WEEKS_A_MONTH = 4.35
_TOO_FEW = 0.96


def rows_of(found: WeeklyFindings) -> list[Rotation]:
    """The rotations, each once with all its weekdays. A new one takes the number of its like."""
    known = {each.flight for each in found.brief.schedule.rotations}
    rows: dict[object, Rotation] = {}
    for each in found.schedule.rotations:
        key = each.flight in known and each.flight, each.aircraft, each.written, each.always
        first = rows.get(key, replace(each, weekdays=()))
        rows[key] = replace(first, weekdays=(*first.weekdays, *each.weekdays))
    return sorted(rows.values(), key=lambda each: (each.flight, each.weekdays))


def schedule_file(found: WeeklyFindings) -> Sheet:
    """Write the schedule as the data folder takes it."""
    rows = [
        (r.flight, spelt_weekdays(r.weekdays), r.aircraft, r.written, "yes" * r.always)
        for r in rows_of(found)
    ]
    return Sheet(("flight", "weekdays", "aircraft", "route", "always"), rows).without_blanks()


def comparison(found: WeeklyFindings) -> Sheet:
    """Compare each way of flying with planning freely, on each kind of week."""
    rows = []
    for name, kinds in found.days.items():
        for kind, days in kinds.items():
            tally, free = Tally.of(days), Tally.of(found.days["free"][kind])
            above = 100 * (tally.cost / free.cost - 1) if free.cost else 0.0
            cost = whole(tally.cost * found.brief.month_days)
            rows.append((name, kind, cost, round(above, 1), round(100 * tally.share, 1)))
    return Sheet(("schedule", "weeks", "cost_a_month", "above_free_pct", "on_day_pct"), rows)


def flights(found: WeeklyFindings) -> Sheet:
    """List each flight of each weekday that was studied, with the means of all days played."""
    loads: dict[tuple[int, str], list[FlightLoad]] = defaultdict(list)
    for day in (day for days in found.days["designed"].values() for day in days):
        for number, load in day.loads.items():
            loads[day.plan.day.weekday(), number].append(load)
    printed = {(n, r.aircraft, r.written): r.flight for r in rows_of(found) for n in r.weekdays}
    rows = []
    for each in sorted(found.schedule.rotations, key=lambda r: (r.weekdays, r.begins)):
        if own := loads[(n := each.weekdays[0]), each.flight]:
            rows.append(
                (
                    spelt_weekdays([n]),
                    printed[n, each.aircraft, each.written],
                    each.aircraft,
                    round(100 * fmean(load.cost > 0 for load in own)),
                    round(fmean(load.passengers for load in own), 1),
                    round(fmean(load.left for load in own), 1),
                    whole(fmean(load.cost for load in own)),
                )
            )
    columns = "weekday flight aircraft flown_pct passengers left_behind cost"
    return Sheet(columns.split(), rows)


def changes(found: WeeklyFindings) -> Sheet:
    """What each change to the present schedule does to a month, in their order."""
    rows = [
        (
            spelt_weekdays([gain.weekday]),
            gain.text,
            whole(_WEEKS_A_MONTH * gain.cost),
            round(_WEEKS_A_MONTH * gain.passengers, 1),
        )
        for gain in sorted(found.gains, key=lambda gain: gain.weekday)
    ]
    return Sheet(("weekday", "change", "cost_a_month", "more_passengers_a_month"), rows)


def verdict(found: WeeklyFindings) -> str:
    """The answer in a few sentences, by the varied weeks that no choice has seen."""
    days, month = found.days, found.brief.month_days
    new, free = (Tally.of(days[name]["varied"]) for name in ("designed", "free"))
    above = new.cost / free.cost - 1 if free.cost else 0.0
    text = (
        f"The schedule has {counted(len(found.schedule.rotations), 'flight')} a week. On other "
        f"weeks like those studied, it flies {new.share:.1%} of passengers on their day. "
        f"Its flying costs {found.brief.money(month * new.cost)} a month, which is "
        f"{abs(above):.1%} {'more' if above >= 0 else 'less'} than planning each day freely."
    )
    if "present" not in days:
        return text
    old = Tally.of(days["present"]["varied"])
    made = counted(len(found.gains), "change")
    present = (
        f"The present schedule flies {old.share:.1%} for {found.brief.money(month * old.cost)}"
    )
    return f"{text} {present}. This one makes {made} to it."


def warnings_of(found: WeeklyFindings) -> Iterator[str]:
    """Give the study's warnings, the gravest first."""
    new, free = (Tally.of(found.days[name]["varied"]) for name in ("designed", "free"))
    if new.share < _TOO_FEW:
        yield (
            f"It leaves {1 - new.share:.1%} of passengers behind on other weeks. Planning each day "
            f"freely leaves {1 - free.share:.1%}."
        )
    if not found.brief.demand.is_measured:
        yield "No weekday was studied twice, so how much the weeks differ is only assumed."
    yield from cautions.of_days(found.brief)
    yield from found.brief.notices.warnings


def weekly_page(found: WeeklyFindings, sheets: Mapping[str, Sheet], warnings: list[str]) -> str:
    """Write the study as one self-contained page."""
    brief = found.brief
    return render(
        "weekly.html",
        brief=brief,
        verdict=verdict(found),
        warnings=warnings,
        sheets=sheets,
        schedule=schedule_file(found),
        days=counted(len(brief.days), "flying day"),
        rules=rules_sentence(brief.days[0].rules),
        files_to_edit=[],
    )


def wall_page(found: WeeklyFindings) -> str:
    """Write a page with each weekday's flights, and the time of every take-off and last landing."""
    day = without_downtimes(found.brief, found.brief.days[0])
    rows, weekdays = rows_of(found), {}
    times = Connections(rows, day.network, day.rules).times
    rare = {
        (r.weekdays[0], r.written)
        for r in found.schedule.rotations
        if (r.weekdays[0], r.flight) in found.on_request
    }
    for n, name in enumerate(WEEKDAYS):
        own = sorted((each for each in rows if n in each.weekdays), key=lambda each: each.begins)
        weekdays[name.capitalize()] = [
            (
                each.flight,
                (n, each.written) in rare,
                [
                    *(
                        (call.airport, clock(leaves), call.minute is not None)
                        for call, (leaves, _) in zip(each.calls, times[each], strict=False)
                    ),
                    (each.route[-1], clock(times[each][-1][1]), False),
                ],
            )
            for each in own
        ]
    served = sorted({code for each in rows for code in each.route})
    return render(
        "wall.html",
        weekdays={name: own for name, own in weekdays.items() if own},
        airports=[day.network.airport[code] for code in served],
        zone=day.rules.timezone,
    )
