"""The day's board: its plan, the edits of it, and its approval."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from markupsafe import Markup
from starlette.responses import Response

from unhas_pipeline.desk.board import Board
from unhas_pipeline.desk.journal import Edit
from unhas_pipeline.desk.overview import DayState, DayView
from unhas_pipeline.domain.changes import changes
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.reports.charts.canvas import svg
from unhas_pipeline.reports.charts.route_map import route_map
from unhas_pipeline.reports.charts.timeline import timeline
from unhas_pipeline.reports.summary import why_not
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job

_EDITS: dict[str, tuple[Callable[..., Edit], tuple[str, ...]]] = {
    "move": (Board.move, ("request", "flight", "passengers")),
    "hold": (Board.hold, ("flight", "time")),
    "hand_over": (Board.hand_over, ("aircraft", "to")),
    "add_stop": (Board.add_stop, ("aircraft", "airport", "after")),
    "drop_stop": (Board.drop_stop, ("aircraft", "stop")),
    "must_fly": (Board.must_fly, ("request",)),
    "take": (Board.take, ("spilled",)),
    "lift": (Board.lift, ("decision",)),
}


def show(visit: Visit) -> Response:
    """The draft, or else the published plan."""
    planned, day, journal = visit.view.planned, visit.day, visit.office.journal
    return visit.day_page(
        "board.html",
        planned=planned,
        charts=_charts(planned) if planned and planned.outcome.plan.flights else None,
        decisions=Board(visit.office, planned).decisions if planned else [],
        entries=journal.entries(day),
        last=journal.last_standing(day),
        why_not=why_not,
        can_search_longer=bool(_improvable(visit.view)),
    )


def _charts(planned: PlannedDay) -> dict[str, Markup]:
    def link(each: Flight) -> str:
        return address(planned.problem.day, "flight", each.number or "-")

    return {
        "timeline": svg(timeline(planned, link), "Timeline of each aircraft"),
        "map": svg(route_map(planned, link=link), "Map of the day's routes"),
    }


def flight(visit: Visit) -> Response:
    """One flight, with who is on it and all that can be done to it."""
    planned = _planned(visit.view)
    return visit.day_page(
        "flight.html",
        planned=planned,
        flight=flight_of(planned, visit.request.path_params["number"]),
    )


def flight_of(planned: PlannedDay, number: str) -> Flight:
    """The one with a number."""
    for each in planned.outcome.plan.flights:
        if number and each.number == number:
            return each
    raise UnhasError(f"The plan has no flight {number}. It may have been planned again.")


def plan(visit: Visit) -> Response:
    """Draft the day: afresh, or with the least change. Ask first if a decision has to go."""
    office, day, by, seen = visit.office, visit.day, visit.by, visit["seen"]
    office.require_unchanged(day, seen)
    before, keep = visit.view.planned, not visit["afresh"]
    terms = {"keep": keep, "from_minute": visit.desk.overview.minute(visit.view)}
    text = "Took the changes into the plan" if keep and before else "Planned the day"

    def work(progress: Progress) -> Finding:
        def drafts(change: Edit) -> list[Draft]:
            return [office.draft(day, progress, edit=change, **terms)]

        change = Edit(day, text, {})
        if before is None:
            ways = drafts(change)
        else:
            ways, change, lapsed = Board(office, before).giving_way(text, drafts)
            if lapsed:
                return offer(before, ways, "Keep", partial(_keep, visit, change), lapsed)
        progress("Writing the papers", None)
        _keep(visit, change, ways[0], by)
        return Finding()

    return visit.work(Job(f"Planning {day:%A} {day.day} {day:%B}", day, address(day)), work)


def search_longer(visit: Visit) -> Response:
    """Offer a cheaper plan for the draft's passengers, if a longer search finds one."""
    office, day, view = visit.office, visit.day, visit.view
    office.require_unchanged(day, visit["seen"])
    if (draft := _improvable(view)) is None:
        raise UnhasError("Only a draft that is up to date, of a day not begun, can be improved.")

    def work(progress: Progress) -> Finding:
        if (better := office.search_longer(draft, progress)) is None:
            return Finding("nothing_better.html")
        change = Edit(day, "Took a cheaper plan from a longer search", {})
        return offer(draft.planned, [better], "Keep", partial(_keep, visit, change), ())

    return visit.work(Job("Searching longer", day, address(day)), work)


def edit(visit: Visit) -> Response:
    """Show what an edit would do, and offer to keep it."""
    office, day, view = visit.office, visit.day, visit.view
    office.require_unchanged(day, visit["seen"])
    if visit["action"] not in _EDITS:
        raise UnhasError("The board has no such action.")
    (make, fields), board = _EDITS[visit["action"]], Board(office, before := _planned(view))
    wanted = make(board, *(visit[name] for name in fields))
    minute = visit.desk.overview.minute(view)

    def work(progress: Progress) -> Finding:
        ways_of = partial(office.ways, day, progress=progress, minute=minute)
        if make is Board.lift:  # another that cannot be kept must not stand in the way
            ways, change, lapsed = board.giving_way(wanted.text, ways_of, [visit["decision"]])
        else:
            ways, change, lapsed = ways_of(wanted), wanted, ()
        if any(each.number == visit["flight"] != "" for each in ways[0].planned.problem.standing):
            raise UnhasError(f"{visit['flight']} has left, so only a record can change it.")
        return offer(before, ways, "Keep", partial(_keep, visit, change), lapsed)

    return visit.work(Job(wanted.text, day, address(day)), work)


def _keep(visit: Visit, change: Edit, draft: Draft, by: str) -> None:
    visit.office.keep(change, by, visit["seen"], draft)


def offer(
    before: PlannedDay,
    ways: Sequence[Draft],
    verb: str,
    take: Callable[[Draft, str], None],
    lapsed: Sequence[str],
) -> Finding:
    """The least change, and any cheaper way beside it, each with how it differs from before."""
    titles = ("The least change", "The cheapest") if ways[1:] else ("",)
    buttons = [f"{verb} {title.lower()}".strip() for title in titles]
    options = [
        (
            title,
            button,
            way.planned,
            changes(
                before.outcome.plan,
                way.planned.outcome.plan,
                (before.cancelled, way.planned.cancelled),
            ),
        )
        for title, button, way in zip(titles, buttons, ways, strict=True)
    ]
    choices = {button: partial(take, way) for button, way in zip(buttons, ways, strict=True)}
    values = {"before": before, "options": options, "lapsed": lapsed}
    return Finding("preview.html", values, choices)


def undo(visit: Visit) -> Response:
    """Take back the last change."""
    visit.office.undo(visit.day, visit.by, visit["seen"])
    return visit.go(address(visit.day))


def review(visit: Visit) -> Response:
    """What the draft changes of the published plan."""
    if visit.view.draft is None:
        return visit.go(address(visit.day))
    return visit.day_page("approve.html")


def approve(visit: Visit) -> Response:
    """Publish the draft that was seen."""
    day, by, seen = visit.day, visit.by, visit["seen"]

    def work(_: Progress) -> Finding:
        publish(visit, day, by, seen)
        return Finding()

    job = Job("Publishing", day, address(day), can_stop=False, stage="Writing the papers")
    return visit.work(job, work)


def publish(visit: Visit, day: date, by: str, seen: str) -> None:
    """As a run of Dagster's, with a line in the journal."""
    with visit.office.turn(day, seen):
        visit.desk.approve(day, by)
        visit.office.journal.store(Edit(day, "Approved and published", {}), by)


def _improvable(view: DayView) -> Draft | None:
    """The day's draft, if it could be approved as it is and no flight has left."""
    holds = view.standing in (DayState.DRAFT, DayState.AWAITED)
    return view.draft if holds and not view.has_begun else None


def _planned(view: DayView) -> PlannedDay:
    if view.planned is None:
        raise UnhasError("The day has no plan yet.")
    return view.planned
