"""The study's figures as tables, which the page and the CSV files both show."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean

from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.wording import Highlight
from unhas_pipeline.study import choice
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.fleets import Fleet, aircraft_of, guarantees
from unhas_pipeline.study.report.naming import labels_of, make_up, percent, step_of, whole
from unhas_pipeline.study.scenarios import Figures

Servers = Mapping[str, Sequence[str]]
RECOMMENDED, TIE = "recommended", "tie"


def _sheet(columns: str, rows: Iterable[Sequence[object]]) -> Sheet:
    return Sheet(columns.split(), list(rows))


def _yes(holds: bool) -> str:
    return "yes" if holds else "no"


def _meets(found: Findings, figures: Figures) -> str:
    return "yes" if found.meets_target(figures) else Highlight("no")


def fleets(found: Findings, only: Sequence[Fleet] | None = None) -> Sheet:
    """The confirmed fleets, or some of them, cheapest first."""
    field, labels, front = found.field, labels_of(found), choice.front_of(found.field)
    return _sheet(
        "fleet verdict aircraft bill saving on_day_pct late_a_month on_front seeds make_up",
        (
            (
                *(labels[fleet], _verdict(found, fleet), len(fleet), whole(field[fleet].bill)),
                whole(field[found.present].bill - field[fleet].bill),
                *(percent(field[fleet].share), whole(field[fleet].late), _yes(fleet in front)),
                *(len(found.runs[fleet]), make_up(found.brief, fleet)),
            )
            for fleet in sorted(only or field, key=lambda fleet: field[fleet].bill)
        ),
    )


def _verdict(found: Findings, fleet: Fleet) -> str:
    if fleet == found.recommended:
        return RECOMMENDED
    if fleet not in choice.ranked(found.field, found.brief.target):
        return "flies too few"
    return TIE if found.is_tie(found.field[fleet], found.field[found.recommended]) else "dearer"


def hours(found: Findings, only: Sequence[Fleet] | None = None) -> Sheet:
    """List each aircraft of the confirmed fleets, or of some, with its month's hours."""
    labels, rows = labels_of(found), []
    for fleet in only or labels:
        for aircraft in aircraft_of(found.brief, fleet):
            each = [trial.figures.hours[aircraft.name] for trial in found.runs[fleet]]
            flown = found.field[fleet].hours[aircraft.name]
            bill = sum(monthly_bill(aircraft, hours) for hours in each) / len(each)
            days = [day for trial in found.runs[fleet] for day in trial.played.days]
            bill += found.brief.month_days * fmean(day.fees.get(aircraft.name, 0.0) for day in days)
            step = step_of(found.brief, aircraft)
            rows.append(
                (
                    *(labels[fleet], aircraft.name, aircraft.type, aircraft.hub, step),
                    *(aircraft.mgh_hours, round(flown, 1), round(min(each), 1)),
                    *(round(max(each), 1), whole(aircraft.hourly_rate), whole(bill)),
                )
            )
    columns = "fleet aircraft type hub step guaranteed_hours hours least_hours most_hours"
    return _sheet(f"{columns} hourly_rate bill", rows)


def worth(found: Findings) -> Sheet:
    """What the recommended fleet would lose without each of its aircraft, or gain with another."""
    variants, price = found.variants[found.recommended], found.brief.options.delay_price
    cases = [(p, "yes", variants.steady, other, other) for p, other in variants.without.items()]
    cases += [(p, "no", other, variants.steady, other) for p, other in variants.added.items()]
    noise = found.scatter.bill + price * found.scatter.late
    rows = []
    for placed, is_in, having, lacking, other in cases:
        adds, more = having.bill - lacking.bill, lacking.late - having.late
        value = whole(price * more - adds)
        verdict = TIE if abs(value) <= noise else "earns its lease" if value > 0 else "costs more"
        if is_in == "yes" and not choice.reaches(other.share, _aim(found)):
            verdict = "needed for the target"
        rows.append(
            (*placed, is_in, whole(adds), whole(more), percent(other.share), value, verdict)
        )
    columns = "aircraft hub recommended adds_to_bill more_on_day on_day_otherwise_pct worth verdict"
    return _sheet(columns, sorted(rows, key=lambda row: (row[2] == "no", -row[6])))


def _aim(found: Findings) -> float:
    return choice.aim_of(found.field, found.brief.target)


def strips(found: Findings, servers: Servers, now: Servers) -> Sheet:
    """The airports that one aircraft or none can serve, in the recommended fleet or at present."""
    booked: Counter[str] = Counter()
    for request in (request for day in found.brief.days for request in day.requests):
        booked.update(dict.fromkeys((request.origin, request.destination), request.passengers))
    scale = found.brief.month_days / len(found.brief.days)

    def named(names: Sequence[str]) -> str:
        return (
            Highlight("none") if not names else f"{len(names)} aircraft" if names[1:] else names[0]
        )

    airports = found.brief.days[0].network.airports
    return _sheet(
        "airport name passengers_a_month served_by served_at_present_by",
        (
            (
                a.code,
                a.name,
                whole(scale * booked[a.code]),
                named(servers[a.code]),
                named(now[a.code]),
            )
            for a in sorted(airports, key=lambda a: (len(servers[a.code]), -booked[a.code]))
            if min(len(servers[a.code]), len(now[a.code])) <= 1
        ),
    )


def stress(found: Findings) -> Sheet:
    """List each finalist in each case of stress.

    An aircraft that is out is still paid its guarantee.
    """
    labels = labels_of(found)
    return _sheet(
        "fleet case on_day_pct meets_target bill",
        (
            (labels[fleet], case, percent(figures.share), _meets(found, figures), whole(bill))
            for fleet in found.finalists
            for case, figures, bill in _cases(found, fleet)
        ),
    )


def _cases(found: Findings, fleet: Fleet) -> Iterator[tuple[str, Figures, float]]:
    """The quick search's bills are set against its own bill for the fleet as it is."""
    booked, variants = found.field[fleet], found.variants[fleet]
    offset, floor = booked.bill - variants.steady.bill, guarantees(found.brief, fleet)

    def bill(figures: Figures, idle: float = 0) -> float:
        return max(figures.bill + idle + offset, floor)

    yield "as booked", booked, booked.bill
    if held_out := found.held_out(fleet):
        yield "days held out", held_out, held_out.bill
    for factor, figures in variants.demand.items():
        yield f"demand {factor - 1:+.0%}", figures, bill(figures)
    for (name, _), figures in sorted(variants.without.items(), key=lambda case: case[1].share):
        yield f"{name} out", figures, bill(figures, monthly_bill(found.brief.aircraft[name], 0))


def searched(found: Findings) -> Sheet:
    """Every fleet that the search tried, with the quick search's figures on its own days."""
    return _sheet(
        "aircraft bill on_day_pct members",
        (
            (len(fleet), whole(f.bill), percent(f.share), "; ".join(map(" at ".join, fleet)))
            for fleet, f in sorted(found.searched.items(), key=lambda item: item[1].bill)
        ),
    )
