"""Whether a draft has to wait, whether it still holds, and when it has waited too long."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

from unhas_pipeline.domain import clock
from unhas_pipeline.domain.check_in import minute_on, newly_due
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.differences import Cause, Difference, Fact, Topic, differences
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.logbook import bears_on_plan, whole_minutes
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Party, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.records import Records
from unhas_pipeline.inputs.chain import ONE_DAY, local_now
from unhas_pipeline.inputs.day import logbook_of, read_again
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.publishing.alerts import Alert, Outbox
from unhas_pipeline.reports.wording import readable
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.store import WarehousePaths

_MINUTES_TO_APPROVE = 15
"""A new plan may use a check-in's last minute, so its draft must hold for a little longer."""


def is_required(folder: DataFolder, day: date) -> bool:
    """Whether a day needs approval. A day that is over needs none, and nor does a rest day."""
    is_over = day < local_now(folder).date()
    return folder.settings.approval and not is_over and not folder.is_rest_day(day)


def is_ahead(problem: Problem) -> bool:
    """Whether a day has not yet come."""
    return problem.day > clock.today(problem.rules.timezone)


def minute_now(problem: Problem) -> int | None:
    """The clock in minutes from the start of a day, or None once that day is over."""
    return minute_on(problem.day, clock.now(problem.rules.timezone))


def has_begun(db: Connection, published: PlannedDay, records: Records) -> bool:
    """Whether a flight of a published day has left, by its records or by the clock."""
    return is_under_way(published, records, reading.first_published_at(db, published.problem.day))


def is_under_way(published: PlannedDay, records: Records, first_published_at: float) -> bool:
    """Whether a flight of a published day has left, given when the day was first published.

    The clock says nothing of a day that was first planned after the event, as for a study.
    """
    no_shows = any(each.reason == "no-show" for each in records.cancellations)
    past = published.problem.past
    was_cut = past and past.binding and not is_ahead(published.problem)
    if was_cut or records.movements or no_shows:
        return True
    problem, flights = published.problem, published.outcome.plan.flights
    if not flights:
        return False
    first = divmod(min(flight.departure for flight in flights), 60)
    take_off = datetime(
        *problem.day.timetuple()[:3], *first, tzinfo=ZoneInfo(problem.rules.timezone)
    )
    was_in_time = first_published_at < take_off.timestamp() + 60 * (_MINUTES_TO_APPROVE + 1)
    return was_in_time and take_off <= clock.now()


def objections(folder: DataFolder, db: Connection, draft: Draft, handover: Handover) -> list[Cause]:
    """How the inputs, the handover and the published day differ from those of a draft."""
    day, published = draft.day, reading.published_day(db, draft.day)
    if reading.version_of(db, day) != draft.replaces:
        return ["another plan of the day has been published"]
    if handover.digest(day) != draft.handover.digest(day):
        return [*differences(draft.handover.facts(day), handover.facts(day))]
    now = read_again(folder, draft.inputs, handover.waiting)
    if changed := differences(draft.inputs.facts(), now.facts()):
        return [*changed]
    if changed := _changed_allowances(folder, draft, handover):
        return [*changed]
    has_left = published and not draft.begun and has_begun(db, published, now.records)
    if has_left:
        return ["a flight of the published plan has left"]
    return [*_missed(draft, published.outcome.plan if published else Plan())]


def _changed_allowances(folder: DataFolder, draft: Draft, handover: Handover) -> list[Difference]:
    """The aircraft that may fly more than when the draft was made, or less than it has them."""
    planned = draft.planned
    now = replace(draft.inputs.problem, logbook=logbook_of(folder, draft.day, handover)).allowances
    hours = planned.outcome.plan.hours
    return [
        Difference(Fact(Topic.ALLOWANCE, name), then, minutes)
        for name, (minutes, _) in (() if planned.rest_day else now.items())
        for then in [planned.allowed.get(name, draft.inputs.problem.allowances[name][0])]
        if bears_on_plan(then, minutes, whole_minutes(hours.get(name, 0)))
    ]


def _missed(draft: Draft, published: Plan) -> list[str]:
    """The check-ins and take-offs that have passed while a draft waited, and that nobody knew."""
    problem, plan = draft.planned.problem, draft.planned.outcome.plan
    if not draft.made_at or (now := minute_now(problem)) is None:
        return []
    cut, over = problem.past.until if problem.past else 0, now - _MINUTES_TO_APPROVE
    due = problem.check_in.due if problem.check_in else ()
    at_gate = {each.request_id for each in due} - {p.request_id for p in published.people_aboard}
    firsts = (
        plan.flight[each.legs[0]]
        for each in newly_due(plan, published)
        if isinstance(each, Party)
        and each.request_id not in at_gate
        and problem.request[each.request_id].priority != Priority.EVACUATION
    )
    minutes = draft.inputs.options.check_in_minutes
    closed = sorted({f.number for f in firsts if cut <= f.departure < over + minutes})
    gone = (f for f in plan.flights if f.departure < over and not draft.begun)
    return [f"the check-in for {number} is over" for number in closed] or [
        f"the take-off time of {flight.number} has passed" for flight in gone
    ]


def last_deadline(settings: Settings) -> datetime | None:
    """The latest time at which it was `publish_unapproved_at`."""
    if not settings.approval or settings.publish_unapproved_at is None:
        return None
    now = clock.now(settings.timezone)
    today = datetime.combine(now, settings.publish_unapproved_at, now.tzinfo)
    return today if today <= now else today - ONE_DAY


def is_overdue(settings: Settings, draft: Draft, has_no_plan: bool) -> bool:
    """Whether a draft of tomorrow, or of an earlier day, has waited past the deadline.

    A day with no plan to fly does not wait for a second one because its bookings came late.
    """
    if (deadline := last_deadline(settings)) is None:
        return False
    if draft.made_at < deadline.timestamp() and draft.day <= deadline.date() + ONE_DAY:
        return True
    night = datetime.combine(draft.day - ONE_DAY, settings.plan_at, deadline.tzinfo)
    return has_no_plan and deadline >= night


def announce(folder: DataFolder, paths: WarehousePaths, waiting: Iterable[Draft]) -> None:
    """Raise `draft_ready`, once for each draft that needs approval."""
    for draft in (draft for draft in waiting if is_required(folder, draft.day)):
        plan, day = draft.planned.outcome.plan, draft.day
        text = (
            f"The draft of {day} is ready: {plan.flown} fly, {plan.spilled} wait, "
            f"cost {draft.planned.problem.rules.money(plan.cost)}. Approve it at the desk."
        )
        alert = Alert("draft_ready", str(day), readable(text))
        Outbox(paths).raise_once(f"draft {day}", {str(draft.made_at): alert})


def tell_of_decisions(paths: WarehousePaths, draft: Draft) -> bool:
    """Raise an alert, once, for each decision that a plan has set aside. Say if any is new."""
    text = "A decision for {day} cannot be kept, and the day is planned without it: {text}."
    alerts = {
        each.text: Alert(
            "decision_set_aside",
            str(draft.day),
            readable(text.format(day=draft.day, text=each.text)),
        )
        for each in draft.planned.set_aside
    }
    return bool(Outbox(paths).raise_once(f"decisions {draft.day}", alerts))
