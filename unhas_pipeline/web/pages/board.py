"""The day's board: its plan, the edits of it, and its approval."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from markupsafe import Markup
from starlette.responses import Response

from unhas_pipeline.desk import drafting
from unhas_pipeline.desk.board import Board
from unhas_pipeline.desk.drafting import Proposal
from unhas_pipeline.desk.office import Signature, mark
from unhas_pipeline.desk.overview import DayState, DayView
from unhas_pipeline.domain.changes import changed_journeys, changes
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.events.decisions import decision
from unhas_pipeline.register.things import Edit, StoredChange
from unhas_pipeline.reports.charts.canvas import svg
from unhas_pipeline.reports.charts.route_map import route_map
from unhas_pipeline.reports.charts.timeline import timeline
from unhas_pipeline.reports.summary import free_sentence, why_not
from unhas_pipeline.web.visits import Visit, address, saying_stored
from unhas_pipeline.web.work import Choice, Finding, Job

KEEP, APPROVE = "Keep", "Approve"
_MOST_CHANGES = 100
_EDITS: dict[str, tuple[Callable[..., Edit], tuple[str, ...]]] = {
    "move": (Board.move, ("request", "flight", "passengers")),
    "hold": (Board.hold, ("flight", "time")),
    "hand_over": (Board.hand_over, ("aircraft", "to")),
    "add_stop": (Board.add_stop, ("aircraft", "airport", "after")),
    "drop_stop": (Board.drop_stop, ("aircraft", "stop")),
    "end_at": (Board.end_at, ("aircraft", "airport")),
    "must_fly": (Board.must_fly, ("request",)),
    "take": (Board.take, ("spilled",)),
    "lift": (Board.lift, ("decision",)),
}


def show(visit: Visit) -> Response:
    """The draft, or else the published plan."""
    planned, day = visit.view.planned, visit.day
    with visit.office.history() as register:
        entries = register.changes_of(day, _MOST_CHANGES + 1)
    folder = visit.desk.overview.folder()
    return visit.day_page(
        "board.html",
        nights=planned.nights if planned else {},
        planned=planned,
        charts=_charts(planned) if planned and planned.outcome.plan.flights else None,
        decisions=Board(folder, planned).decisions if planned else {},
        entries=entries[:_MOST_CHANGES],
        has_more=len(entries) > _MOST_CHANGES,
        why_not=why_not,
        if_free=free_sentence(planned.problem, planned.outcome) if planned else None,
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
    """Show one flight, with who is on it and all that can be done to it."""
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
    office, day, signature, before = visit.office, visit.day, visit.signature, visit.view.planned
    if done := office.stored_by(signature):
        return visit.go(saying_stored(address(day), done))
    order = replace(drafting.least_change(office, day), keep=not visit["afresh"])
    edit = Edit(day, "Updated the plan" if order.keep and before else "Planned the day")

    def work(progress: Progress) -> Finding:
        [proposal] = drafting.propose(office, edit, day, order, progress)
        if proposal.edit.values and before:
            return offer(before, [proposal], KEEP, partial(drafting.keep, office))
        progress("Writing the papers", None)
        return Finding(
            address=saying_stored(address(day), drafting.keep(office, proposal, signature))
        )

    return visit.work(Job(f"Planning {day:%A} {day.day} {day:%B}", day, address(day)), work)


def search_longer(visit: Visit) -> Response:
    """Offer a cheaper plan for the draft's passengers, if a longer search finds one."""
    office, day = visit.office, visit.day
    if (draft := _improvable(visit.view)) is None:
        raise UnhasError("Only a draft that is up to date, of a day not begun, can be improved.")

    def work(progress: Progress) -> Finding:
        if (better := drafting.search_longer(office, draft, progress)) is None:
            return Finding("nothing_better.html")
        return offer(draft.planned, [better], KEEP, partial(drafting.keep, office))

    return visit.work(Job("Searching longer", day, address(day)), work)


def edit(visit: Visit) -> Response:
    """Show what an edit would do, and offer to keep it."""
    office, day, before = visit.office, visit.day, _planned(visit.view)
    if visit["action"] not in _EDITS:
        raise UnhasError("The board has no such action.")
    make, fields = _EDITS[visit["action"]]
    if "route" in visit.form:  # its stops are counted along the route that was seen
        route = " ".join(before.outcome.plan.routes.get(visit["aircraft"], ()))
        office.require_as_seen(
            mark(visit["route"]), route, decision(day, "routes", visit["aircraft"], "")[0]
        )
    wanted = make(Board(office.folder(), before), *(visit[name] for name in fields))
    # A decision that can no longer be kept must not stand in the way of lifting another.
    order = replace(drafting.least_change(office, day), insists=make is not Board.lift)

    def work(progress: Progress) -> Finding:
        ways = drafting.propose(office, wanted, day, order, progress, drafting.WORTH_OFFERING)
        if any(
            each.number == visit["flight"] != "" for each in ways[0].draft.planned.problem.standing
        ):
            raise UnhasError(f"{visit['flight']} has left, so only a record can change it.")
        return offer(before, ways, KEEP, partial(drafting.keep, office))

    return visit.work(Job("With your change", day, address(day)), work)


def take_offer(visit: Visit) -> Response:
    """The board has shown what it does, so it is kept at once."""
    office, day, signature = visit.office, visit.day, visit.signature
    if done := office.stored_by(signature):
        return visit.go(saying_stored(address(day), done))
    before = _planned(visit.view)
    wanted = Board(office.folder(), before).take_offer(visit["offer"])
    order = replace(drafting.least_change(office, day), insists=True)
    quoted = max(each.cost for each in before.outcome.offers if each.text == visit["offer"])

    def work(progress: Progress) -> Finding:
        [way] = drafting.propose(office, wanted, day, order, progress)
        if way.draft.planned.outcome.plan.cost > before.outcome.plan.cost + quoted + 1:
            return offer(before, [way], KEEP, partial(drafting.keep, office))
        return Finding(address=saying_stored(address(day), drafting.keep(office, way, signature)))

    return visit.work(Job("With your change", day, address(day)), work)


def offer(
    before: PlannedDay,
    ways: Sequence[Proposal],
    verb: str,
    take: Callable[[Proposal, Signature], StoredChange],
) -> Finding:
    """The least change, and any cheaper way beside it, each with how it differs from before."""
    titles = ("The least change", "The cheapest") if ways[1:] else ("",)
    options, choices = [], dict[str, Choice]()
    for title, way in zip(titles, ways, strict=True):
        button, planned = f"{verb} {title.lower() or 'this plan'}", way.draft.planned
        plans, cancelled = (
            (before.outcome.plan, planned.outcome.plan),
            (before.cancelled, planned.cancelled),
        )
        found = [each for each in changes(planned.problem, *plans) if each.kind == "aircraft"]
        options.append((title, button, planned, found + changed_journeys(*plans, cancelled)))
        choices[button] = partial(_choose, take, way)
    return Finding("preview.html", {"before": before, "options": options}, choices)


def _choose(
    take: Callable[[Proposal, Signature], StoredChange],
    way: Proposal,
    signature: Signature,
    _: object,
) -> StoredChange:
    return take(way, signature)


def undo(visit: Visit) -> Response:
    """Take back any one change."""
    office, signature, back = visit.office, visit.signature, visit.back(address())
    number = int(visit["change"][:15]) if visit["change"].isdecimal() else 0

    def work(progress: Progress) -> Finding:
        return Finding(
            address=saying_stored(back, drafting.undo(office, number, signature, progress))
        )

    return visit.work(Job("Undoing", None, back, can_stop=False), work)


def review(visit: Visit) -> Response:
    """What the draft changes of the published plan."""
    if visit.view.draft is None:
        return visit.go(address(visit.day))
    earlier = drafting.days_before(visit.office, visit.day)
    seen = drafting.approval_mark(visit.office, visit.day)
    return visit.day_page("approve.html", earlier=earlier, seen_days=seen)


def approve(visit: Visit) -> Response:
    """Publish the draft that was seen."""
    office, day, signature = visit.office, visit.day, visit.signature

    def work(_: Progress) -> Finding:
        change = drafting.approve_draft(office, day, visit["seen"], visit.desk.approve, signature)
        return Finding(address=saying_stored(address(day), change))

    job = Job("Publishing", day, address(day), can_stop=False, stage="Writing the papers")
    return visit.work(job, work)


def _improvable(view: DayView) -> Draft | None:
    """The day's draft, if it could be approved as it is and a search could change it."""
    holds = view.standing in (DayState.DRAFT, DayState.AWAITED)
    is_searched = view.planned and view.planned.problem.connections(view.day) is None
    return view.draft if holds and is_searched and not view.has_begun else None


def _planned(view: DayView) -> PlannedDay:
    if view.planned is None:
        raise UnhasError("The day has no plan yet.")
    return view.planned
