"""Planning a day at the desk, and keeping or approving what comes of it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from operator import eq

from unhas_pipeline.desk.backend import DeskBackend, Signature
from unhas_pipeline.desk.going_back import effect_of, gone_back
from unhas_pipeline.desk.overview import DayState, DayView
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.options import PlanOrder
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.progress import Progress, silent
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.costing import WORTH_TELLING
from unhas_pipeline.publishing import approval, calendar, publication
from unhas_pipeline.publishing.causes import first_causes
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.register.things import ConflictError, Edit, Kind, StoredChange, Thing, Value
from unhas_pipeline.register.undoing import undoing
from unhas_pipeline.warehouse.database import snapshot

LONGER = 8
"""How many times the usual effort a search gets when an officer asks for a longer one."""
WORTH_OFFERING = WORTH_TELLING
_MOST_TOGETHER = 62
Approver = Callable[[date, str], None]
"""Publishes a day's draft in a person's name, as a run of Dagster's."""


@dataclass(frozen=True)
class Proposal:
    """A draft that an officer has been shown, with the change that has to be stored with it."""

    edit: Edit
    draft: Draft
    replaces: str
    """`plan_digest` of the day when it was made."""
    found: dict[Thing, Value | None]
    """What the things of the edit were then."""


def plan_digest(backend: DeskBackend, day: date) -> str:
    """Give a text that changes whenever a day gets another draft, or is published."""
    status, draft = backend.overview.statuses().get(day), backend.overview.view(day).draft
    return digest_of((status and status.version, draft and draft.made_at))


def pipeline_for(
    backend: DeskBackend,
    folder: DataFolder,
    progress: Progress = silent,
    order: PlanOrder | None = None,
) -> Pipeline:
    """Make a pipeline that does what `unhas plan --draft` does."""
    return Pipeline(
        lambda: folder, backend.paths, progress, replace(order or PlanOrder(), draft=True)
    )


def read_day(pipeline: Pipeline, day: date) -> tuple[DayInputs, Handover]:
    """What a day is planned from."""
    handover = pipeline.handover(day)
    return read_inputs(pipeline.folder, day, handover), handover


def propose(
    backend: DeskBackend,
    edit: Edit,
    day: date,
    order: PlanOrder,
    progress: Progress = silent,
    cheaper: float | None = None,
) -> list[Proposal]:
    """The plan that an edit leads to, and the cheapest way too if it saves the share `cheaper`."""
    replaces, folder = plan_digest(backend, day), backend.folder()
    pipeline = pipeline_for(backend, folder.after(edit), progress, order)
    inputs, handover = read_day(pipeline, day)
    ways = [pipeline.plan(inputs, handover)]
    outcome = ways[0].planned.outcome
    if (
        cheaper is not None
        and outcome.cheaper
        and outcome.cheaper.saving >= cheaper * outcome.plan.cost
    ):
        cheapest = replace(pipeline, order=replace(pipeline.order, cheapest=True))
        ways.append(cheapest.plan(inputs, handover))
    if effect := _effect_to_reverse(folder, edit):

        def plan_with(overrides: Overrides) -> Draft:
            insisting = replace(pipeline, order=replace(pipeline.order, insists=True))
            return insisting.plan(
                replace(inputs, problem=replace(inputs.problem, overrides=overrides)), handover
            )

        if back := gone_back(ways[0], effect, plan_with):
            # Planned once more, its flights get back the margins that the pins have taken away.
            ways[0] = back if back.begun else pipeline.plan_on(inputs, handover, back)
    return [_proposal(backend, folder, edit, way, replaces) for way in ways]


def search_longer(backend: DeskBackend, old: Draft, progress: Progress) -> Proposal | None:
    """A cheaper plan that leaves nobody whom a draft flies, if a longer search finds one."""
    replaces = plan_digest(backend, old.day)
    pipeline = pipeline_for(
        backend, backend.folder(), progress, PlanOrder(keep=True, cheapest=True)
    )
    inputs, handover = read_day(pipeline, old.day)
    # Under the draft's own seed, the search would begin by repeating itself.
    options = replace(
        inputs.options,
        long_effort=LONGER * inputs.options.effort,
        seed=int(old.planned.outcome.plan.cost) ^ inputs.options.seed,
    )
    new = replace(pipeline.plan(replace(inputs, options=options), handover), inputs=inputs)
    before, after = old.planned.outcome.plan, new.planned.outcome.plan
    leaves_no_more = (
        after.waiting <= before.waiting and after.waiting_pieces <= before.waiting_pieces
    )
    if not (leaves_no_more and after.cost <= before.cost - 1):
        return None
    return Proposal(Edit(old.day, "Took a cheaper plan from a longer search"), new, replaces, {})


def least_change(backend: DeskBackend, day: date) -> PlanOrder:
    """The order that updates a day's plan, and leaves the flights that have left."""
    return PlanOrder(keep=True, from_minute=backend.overview.minute(backend.overview.view(day)))


def only_adds(view: DayView, proposal: Proposal) -> bool:
    """Whether it moves no flight of the published day, and seats everybody else as before."""
    if view.actual is None or view.draft or view.is_outdated:
        return False
    old, new = view.actual.plan, proposal.draft.planned.outcome.plan
    times = ({(f.number, f.aircraft, f.departure) for f in plan.flights} for plan in (old, new))
    return eq(*times) and {*old.people_aboard} <= {*new.people_aboard}


def keep(backend: DeskBackend, proposal: Proposal, signature: Signature) -> StoredChange:
    """Store the change and its draft.

    A decision conflicts only with another on the same thing. If the day has got another plan
    meanwhile, the decision is taken into that one.
    """
    day, edit = proposal.draft.day, proposal.edit
    with backend.planning_lock():
        if done := backend.stored_by(signature):
            return done
        is_overtaken = plan_digest(backend, day) != proposal.replaces
        if is_overtaken and not edit.values:
            raise _overtaken(backend, day)
        if not edit.values:
            save(backend, proposal.draft)
        change = backend.store(lambda folder: _unless_changed(backend, folder, proposal), signature)
        if is_overtaken:
            with suppress(UnhasError):  # the day then says that it needs a new plan
                order = least_change(backend, day)
                save(
                    backend,
                    propose(backend, Edit(day, ""), day, replace(order, insists=True))[0].draft,
                )
        elif edit.values:
            save(backend, proposal.draft)
        return change


def keep_and_approve(
    backend: DeskBackend, proposal: Proposal, approve: Approver, signature: Signature
) -> StoredChange:
    """Publish the very plan that was shown, provided that all that it rests on is as it was."""
    day = proposal.draft.day

    def make(folder: DataFolder) -> Edit:
        require_holding(backend, folder.after(proposal.edit), proposal.draft)
        return _unless_changed(backend, folder, proposal)

    with backend.planning_lock():
        if done := backend.stored_by(signature):
            return done
        if plan_digest(backend, day) != proposal.replaces:
            raise _overtaken(backend, day)
        backend.store(make, Signature(signature.by))
        pipeline_for(backend, backend.folder()).save(proposal.draft)
        return _approve(backend, day, approve, signature)


def days_before(backend: DeskBackend, day: date) -> list[DayView]:
    """The flying days that have to be published before a day can be."""
    folder, days = backend.folder(), backend.overview
    pending = calendar.pending_days(folder, days.statuses(), day - ONE_DAY)
    return days.days(*(each for each in pending[:_MOST_TOGETHER] if not folder.is_rest_day(each)))


def approval_digest(backend: DeskBackend, day: date) -> str:
    """`plan_digest` of a day and of those that are approved together with it."""
    return " ".join(
        plan_digest(backend, each) for each in (*(v.day for v in days_before(backend, day)), day)
    )


def approve_draft(
    backend: DeskBackend, day: date, seen: str, approve: Approver, signature: Signature
) -> StoredChange:
    """Publish the draft that was seen, after those of the days before it.

    The run checks each against the register as it publishes.
    """
    with backend.planning_lock():
        if done := backend.stored_by(signature):
            return done
        if approval_digest(backend, day) != seen:
            raise _overtaken(backend, day)
        earlier = days_before(backend, day)
        for view in (*earlier, backend.overview.view(day)):
            if view.draft:
                require_holding(backend, backend.folder(), view.draft)
        for view in earlier if all(view.draft for view in earlier) else ():
            _approve(backend, view.day, approve, Signature(signature.by))
        return _approve(backend, day, approve, signature)


def undo(
    backend: DeskBackend, number: int, signature: Signature, progress: Progress = silent
) -> StoredChange:
    """Take back a change. After a decision, the plan goes back too."""

    def make(_: DataFolder) -> Edit:
        with backend.history() as register:
            return undoing(register, number)

    if done := backend.stored_by(signature):
        return done
    edit = make(backend.folder())
    is_decision = {thing.kind for thing in edit.values} == {Kind.DECISION}
    if is_decision and edit.day and backend.overview.view(edit.day).planned:
        try:
            [proposal] = propose(backend, edit, edit.day, least_change(backend, edit.day), progress)
        except UnhasError:  # the day says why it cannot be planned
            return backend.store(make, signature)
        return keep(backend, proposal, signature)
    return backend.store(make, signature)


def require_holding(backend: DeskBackend, folder: DataFolder, draft: Draft) -> None:
    """Refuse a draft if anything that it rests on has changed, and say what."""
    with snapshot(backend.paths.warehouse, missing_ok=True) as db:
        handover = Rehearsal(folder, backend.paths, db, draft.day).handover
        causes = approval.objections(folder, db, draft, handover)
    if causes:
        told = " ".join(first_causes(causes))
        raise ConflictError(f"Something has changed meanwhile, so this was not stored. {told}")


def save(backend: DeskBackend, draft: Draft) -> None:
    """Store a draft. If it is the published plan and that still holds, the day needs none."""
    view = backend.overview.view(draft.day)
    is_same = view.published and not draft.planned.changes
    if is_same and view.draft and not view.is_outdated and view.standing != DayState.FAULTY:
        with backend.open() as store:
            publication.discard_draft(store, draft.day)
    else:
        pipeline_for(backend, backend.folder()).save(draft)


def _approve(
    backend: DeskBackend, day: date, approve: Approver, signature: Signature
) -> StoredChange:
    approve(day, signature.by)
    return backend.store(lambda _: Edit(day, "Approved and published"), signature)


def _proposal(
    backend: DeskBackend, folder: DataFolder, edit: Edit, draft: Draft, replaces: str
) -> Proposal:
    """Keeping it lifts the decisions that it has set aside. A new decision notes what it did."""
    before, lost = backend.overview.view(draft.day).planned, draft.planned.set_aside
    values = dict(edit.values)
    for thing, value in edit.values.items():
        if value and before and thing.kind is Kind.DECISION and not edit.undoes:
            effect = effect_of(
                before.outcome.plan,
                draft.planned.outcome.plan,
                value["subject"] * (value["about"] == "seats"),
            )
            old = folder.register.get(thing) or {}
            first = old.get("_first") or old.get("_effect")
            values[thing] = (
                value | {"_effect": effect} | ({"_first": _joined(first, effect)} if first else {})
            )
    values |= {Thing(Kind.DECISION, each.key): None for each in lost}
    text = edit.text + f", and lifted: {'; '.join(each.text for each in lost)}" * bool(lost)
    inputs = draft.inputs.deciding(each for each in draft.inputs.decisions if each not in lost)
    draft = replace(draft, inputs=inputs, planned=replace(draft.planned, set_aside=()))
    found = {thing: folder.register.get(thing) for thing in values}
    return Proposal(replace(edit, text=text, values=values), draft, replaces, found)


def _joined(first: Value, then: Value) -> Value:
    """What two decisions in a row have done."""
    aircraft = dict(first["aircraft"])
    for name, (was, route) in then["aircraft"].items():
        aircraft[name] = [aircraft.get(name, [was])[0], route]
    return first | {"aircraft": aircraft, "added_cost": first["added_cost"] + then["added_cost"]}


def _effect_to_reverse(folder: DataFolder, edit: Edit) -> Value | None:
    """An undoing reverses the last decision on a thing, and lifting reverses all of them."""
    for thing, new in edit.values.items():
        if (
            thing.kind is Kind.DECISION
            and (old := folder.register.get(thing))
            and (new is None or edit.undoes)
        ):
            return old.get("_effect") if edit.undoes else old.get("_first") or old.get("_effect")
    return None


def _unless_changed(backend: DeskBackend, folder: DataFolder, proposal: Proposal) -> Edit:
    for thing, found in proposal.found.items():
        backend.require_as_seen(digest_of(found), folder.register.get(thing), thing)
    return proposal.edit


def _overtaken(backend: DeskBackend, day: date) -> ConflictError:
    with backend.history() as register:
        last = register.changes_of(day, 1)
    told = f"The last change was by {last[0].by}: {last[0].text}. " if last else ""
    return ConflictError(
        f"The day has got another plan since you opened the page. {told}"
        "Yours was not stored. Look at the day as it is now."
    )
