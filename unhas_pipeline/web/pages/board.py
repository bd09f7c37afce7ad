"""The day's board: its plan, the edits of it, and its approval."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from markupsafe import Markup
from starlette.responses import Response

from unhas_pipeline.desk import drafting
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.desk.board import Board
from unhas_pipeline.desk.drafting import Proposal
from unhas_pipeline.desk.overview import DayState, DayView
from unhas_pipeline.domain.changes import Change, changed_journeys, changes
from unhas_pipeline.domain.digests import digest_of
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
from unhas_pipeline.web.context import PageContext, address, saying_stored
from unhas_pipeline.web.work import Choice, Job, JobResult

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


def show(context: PageContext) -> Response:
    """The draft, or else the published plan."""
    planned, day = context.view.planned, context.day
    with context.backend.history() as register:
        entries = register.changes_of(day, _MOST_CHANGES + 1)
    folder = context.desk.overview.folder()
    return context.day_page(
        "board.html",
        nights=planned.nights if planned else {},
        planned=planned,
        charts=_charts(planned) if planned and planned.outcome.plan.flights else None,
        decisions=Board(folder, planned).decisions if planned else {},
        entries=entries[:_MOST_CHANGES],
        has_more=len(entries) > _MOST_CHANGES,
        why_not=why_not,
        if_free=free_sentence(planned.problem, planned.outcome) if planned else None,
        can_search_longer=bool(_improvable(context.view)),
    )


def _charts(planned: PlannedDay) -> dict[str, Markup]:
    def link(each: Flight) -> str:
        return address(planned.problem.day, "flight", each.number or "-")

    return {
        "timeline": svg(timeline(planned, link), "Timeline of each aircraft"),
        "map": svg(route_map(planned, link=link), "Map of the day's routes"),
    }


def flight(context: PageContext) -> Response:
    """Show one flight, with who is on it and all that can be done to it."""
    planned = _planned(context.view)
    return context.day_page(
        "flight.html",
        planned=planned,
        flight=flight_of(planned, context.request.path_params["number"]),
    )


def flight_of(planned: PlannedDay, number: str) -> Flight:
    """The one with a number."""
    for each in planned.outcome.plan.flights:
        if number and each.number == number:
            return each
    raise UnhasError(f"The plan has no flight {number}. It may have been planned again.")


def plan(context: PageContext) -> Response:
    """Draft the day: afresh, or with the least change. Ask first if a decision has to go."""
    backend, day, signature, before = (
        context.backend,
        context.day,
        context.signature,
        context.view.planned,
    )
    if done := backend.stored_by(signature):
        return context.go(saying_stored(address(day), done))
    order = replace(drafting.least_change(backend, day), keep=not context["afresh"])
    edit = Edit(day, "Updated the plan" if order.keep and before else "Planned the day")

    def work(progress: Progress) -> JobResult:
        [proposal] = drafting.propose(backend, edit, day, order, progress)
        if proposal.edit.values and before:
            return offer(before, [proposal], KEEP, partial(drafting.keep, backend))
        progress("Writing the papers", None)
        return JobResult(
            address=saying_stored(address(day), drafting.keep(backend, proposal, signature))
        )

    return context.work(Job(f"Planning {day:%A} {day.day} {day:%B}", day, address(day)), work)


def search_longer(context: PageContext) -> Response:
    """Offer a cheaper plan for the draft's passengers, if a longer search finds one."""
    backend, day = context.backend, context.day
    if (draft := _improvable(context.view)) is None:
        raise UnhasError("Only a draft that is up to date, of a day not begun, can be improved.")

    def work(progress: Progress) -> JobResult:
        if (better := drafting.search_longer(backend, draft, progress)) is None:
            return JobResult("nothing_better.html")
        return offer(draft.planned, [better], KEEP, partial(drafting.keep, backend))

    return context.work(Job("Searching longer", day, address(day)), work)


def edit(context: PageContext) -> Response:
    """Show what an edit would do, and offer to keep it."""
    backend, day, before = context.backend, context.day, _planned(context.view)
    if context["action"] not in _EDITS:
        raise UnhasError("The board has no such action.")
    make, fields = _EDITS[context["action"]]
    if "route" in context.form:  # its stops are counted along the route that was seen
        route = " ".join(before.outcome.plan.routes.get(context["aircraft"], ()))
        backend.require_as_seen(
            digest_of(context["route"]), route, decision(day, "routes", context["aircraft"], "")[0]
        )
    wanted = make(Board(backend.folder(), before), *(context[name] for name in fields))
    # A decision that can no longer be kept must not stand in the way of lifting another.
    order = replace(drafting.least_change(backend, day), insists=make is not Board.lift)

    def work(progress: Progress) -> JobResult:
        ways = drafting.propose(backend, wanted, day, order, progress, drafting.WORTH_OFFERING)
        if any(
            each.number == context["flight"] != ""
            for each in ways[0].draft.planned.problem.standing
        ):
            raise UnhasError(f"{context['flight']} has left, so only a record can change it.")
        return offer(before, ways, KEEP, partial(drafting.keep, backend))

    return context.work(Job("With your change", day, address(day)), work)


def take_offer(context: PageContext) -> Response:
    """The board has shown what it does, so it is kept at once."""
    backend, day, signature = context.backend, context.day, context.signature
    if done := backend.stored_by(signature):
        return context.go(saying_stored(address(day), done))
    before = _planned(context.view)
    wanted = Board(backend.folder(), before).take_offer(context["offer"])
    order = replace(drafting.least_change(backend, day), insists=True)
    quoted = max(each.cost for each in before.outcome.offers if each.text == context["offer"])

    def work(progress: Progress) -> JobResult:
        [way] = drafting.propose(backend, wanted, day, order, progress)
        if way.draft.planned.outcome.plan.cost > before.outcome.plan.cost + quoted + 1:
            return offer(before, [way], KEEP, partial(drafting.keep, backend))
        return JobResult(
            address=saying_stored(address(day), drafting.keep(backend, way, signature))
        )

    return context.work(Job("With your change", day, address(day)), work)


def offer(
    before: PlannedDay,
    ways: Sequence[Proposal],
    verb: str,
    take: Callable[[Proposal, Signature], StoredChange],
) -> JobResult:
    """The least change, and any cheaper way beside it, each with how it differs from before."""
    titles = ("The least change", "The cheapest") if ways[1:] else ("",)
    options, choices = [], dict[str, Choice]()
    for title, way in zip(titles, ways, strict=True):
        button, planned = f"{verb} {title.lower() or 'this plan'}", way.draft.planned
        options.append((title, button, planned, _differences(before, planned)))
        choices[button] = partial(_choose, take, way)
    return JobResult("preview.html", {"before": before, "options": options}, choices)


def _differences(before: PlannedDay, planned: PlannedDay) -> list[Change]:
    """List the aircraft whose day changes, and then the bookings, by flight number."""
    plans = before.outcome.plan, planned.outcome.plan
    found = [each for each in changes(planned.problem, *plans) if each.kind == "aircraft"]
    return found + changed_journeys(*plans, (before.cancelled, planned.cancelled))


def _choose(
    take: Callable[[Proposal, Signature], StoredChange],
    way: Proposal,
    signature: Signature,
    _: object,
) -> StoredChange:
    return take(way, signature)


def undo(context: PageContext) -> Response:
    """Take back any one change."""
    backend, signature, back = context.backend, context.signature, context.back(address())
    number = int(context["change"][:15]) if context["change"].isdecimal() else 0

    def work(progress: Progress) -> JobResult:
        return JobResult(
            address=saying_stored(back, drafting.undo(backend, number, signature, progress))
        )

    return context.work(Job("Undoing", None, back, can_stop=False), work)


def review(context: PageContext) -> Response:
    """What the draft changes of the published plan."""
    if (view := context.view).draft is None:
        return context.go(address(context.day))
    found = _differences(view.published, view.draft.planned) if view.published else []
    earlier = drafting.days_before(context.backend, context.day)
    seen = drafting.approval_digest(context.backend, context.day)
    return context.day_page("approve.html", earlier=earlier, seen_days=seen, changes=found)


def approve(context: PageContext) -> Response:
    """Publish the draft that was seen."""
    backend, day, signature = context.backend, context.day, context.signature

    def work(_: Progress) -> JobResult:
        change = drafting.approve_draft(
            backend, day, context["seen"], context.desk.approve, signature
        )
        return JobResult(address=saying_stored(address(day), change))

    job = Job("Publishing", day, address(day), can_stop=False, stage="Writing the papers")
    return context.work(job, work)


def _improvable(view: DayView) -> Draft | None:
    """The day's draft, if it could be approved as it is and a search could change it."""
    holds = view.standing in (DayState.DRAFT, DayState.AWAITED)
    is_searched = view.planned and view.planned.problem.connections(view.day) is None
    return view.draft if holds and is_searched and not view.has_begun else None


def _planned(view: DayView) -> PlannedDay:
    if view.planned is None:
        raise UnhasError("The day has no plan yet.")
    return view.planned
