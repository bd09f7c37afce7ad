"""Taking back one change, and leaving all others as they are."""

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.register.database import Reading
from unhas_pipeline.register.things import ConflictError, Edit, Kind, StoredChange, Value, Version

_ABSENT = object()


def undoing(register: Reading, number: int) -> Edit:
    """The edit that puts back each field of a change, unless a later change rests on it."""
    change = register.change(number)
    if change is None or not change.can_be_undone:
        state = "has been undone already" if change and change.undone_by else "cannot be undone"
        raise UnhasError(f"That change {state}.")
    values = {}
    for version in register.versions_by(number):
        history = register.versions_of(version.thing)
        later = [each for each in history if each.change.number > number]
        if later and version.thing.kind is Kind.PROOF:  # the later plan has room for the rest too
            continue
        if resting := _resting_on(version, later):
            raise ConflictError(
                f"A later change rests on this one. {resting.by}: {resting.text}. "
                "Undo that one first, or make a new change."
            )
        values[version.thing] = _put_back(version, history[-1].after)
    return Edit(change.day, f"Undone: {change.text}", values, number)


def _resting_on(version: Version, later: list[Version]) -> StoredChange | None:
    """The last later change of the same fields. All that stand rest on one that made a thing."""
    if not later or later[-1].after == version.after:
        return None
    now, own = later[-1].after, _changed(version)
    is_new = version.before is None and "_export" not in (version.after or {})
    if now is None or version.after is None or is_new:
        resting = later
    else:
        differ = {
            name for name in own if now.get(name, _ABSENT) != version.after.get(name, _ABSENT)
        }
        resting = [each for each in later if differ & _changed(each)]
    standing = [each for each in resting if each.change.can_be_undone]
    return (standing or resting)[-1].change if resting else None


def _changed(version: Version) -> set[str]:
    """The fields that an officer sees."""
    before, after = version.before or {}, version.after or {}
    names = (name for name in {*before, *after} if not name.startswith("_"))
    return {name for name in names if before.get(name, _ABSENT) != after.get(name, _ABSENT)}


def _put_back(version: Version, now: Value | None) -> Value | None:
    if now == version.after:
        return version.before
    before, after, own = version.before or {}, version.after or {}, _changed(version)
    notes = {
        name for name in before if name.startswith("_") and (now or {}).get(name) == after.get(name)
    }
    kept = {name: value for name, value in (now or {}).items() if name not in own}
    return kept | {name: before[name] for name in before.keys() & (own | notes)}
