"""What the desk has changed of a trip, and what a new export makes of that.

The register keeps the trip as the export last had it, under `_export`, and beside it each of the
`TERMS` that the desk has set. A trip that the desk booked has `made` in place of an export. These
fields may follow:

- `cancelled`: how many `remain` from each day on, where "" is the trip's own day; the `names` that
  are gone; whether the `cargo` is; and how many of those who left have `moved` to a new trip.
- `promise`: its `seats`, and the `position` that they are for.
- `queued`: the time of booking, and how many requests without such a time came before it.
- `left`: the ids that it had before it was moved, and `beside`: the export's trips that it joined.
- `kept`: it flies whatever became of the way out.
- `turn`: the day that it had before it was moved past a cancelled trip, which still comes after it.
- `name_changes`: how often its names were changed. `reduced`: its count was lowered.
- `_formerly`: the keys that it had under other references. `_note`: what an export has undone.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from unhas_pipeline.domain.demand import Priority, Request, Window, organisation_key
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.bookings.sources import Position
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.register.things import Value

POSITION = ("day", "origin", "destination")
BLANK: Value = {
    "passengers": None,
    "names": [],
    "organisation": "",
    "priority": Priority.NORMAL.value,
    "confirmed": False,
    "together": False,
    "cargo": [0.0, 0],
    "pickup": [*Window()],
    "delivery": [*Window()],
    "spill_penalty": 0.0,
}
TERMS = (*POSITION, *BLANK)
_PEOPLE = ("passengers", "names", "cancelled")


class Disagreement(NamedTuple):
    """A field that the export and the desk have changed in different ways."""

    field: str
    export: Any
    desk: Any

    def __str__(self) -> str:
        if self.field == "passengers":
            return f"the export says {counted(self.export, 'passenger')}, and the desk {self.desk}"
        if self.field == "names" or isinstance(self.export, list):
            return f"the export and the desk have changed the {self.field} in different ways"
        return f"the export says {self.field} {self.export}, and the desk {self.desk}"


_OTHER_NAMES = Disagreement("names", [], [])


def terms_of(request: Request, names: Sequence[str]) -> Value:
    """A trip as the register keeps it."""
    return {
        "day": str(request.requested_day),
        "origin": request.origin,
        "destination": request.destination,
        "passengers": request.passengers,
        "names": list(names),
        "organisation": request.organisation,
        "priority": request.priority.value,
        "confirmed": request.confirmed,
        "together": request.together,
        "cargo": [request.cargo_kg, request.pieces],
        "pickup": [*request.pickup],
        "delivery": [*request.delivery],
        "spill_penalty": request.spill_penalty,
        "reference": request.booking_reference,
        "id": request.request_id,
        "booked_at": request.booked_at and str(request.booked_at),
        "listed_on": request.listed_on and str(request.listed_on),
    }


def made(terms: Value, is_automatic: bool, beside: Sequence[str]) -> Value:
    """A trip that the desk books. `beside` has the export's trips that it is known not to be."""
    fixed = {name: terms[name] for name in (*POSITION, "reference")}
    given = {name: terms[name] for name in BLANK if terms[name] != BLANK[name]}
    return {"made": fixed | {"is_automatic": is_automatic, "beside": list(beside)}, **given}


def base_of(value: Value) -> Value:
    """The terms without the desk's changes."""
    return value.get("_export") or BLANK | value["made"]


def standing(value: Value) -> Value:
    """The terms with the desk's changes."""
    return base_of(value) | {name: value[name] for name in TERMS if name in value}


def position_of(terms: Value) -> Position:
    """When and where a trip goes."""
    return Position(date.fromisoformat(terms["day"]), terms["origin"], terms["destination"])


def request_of(value: Value, request_id: str, sequence: int) -> Request:
    """The request of a trip that the desk has made or changed."""
    terms, promise = standing(value), value.get("promise")
    is_promised = bool(promise and promise["position"] == [terms[name] for name in POSITION])
    seats = promise["seats"] if promise and is_promised else terms["passengers"]
    booked_at = value["queued"][0] if "queued" in value else terms.get("booked_at")
    listed_on = terms.get("listed_on")
    return Request(
        request_id,
        *position_of(terms),
        terms["passengers"],
        Priority(terms["priority"]),
        Window(*terms["pickup"]),
        Window(*terms["delivery"]),
        terms["spill_penalty"],
        terms["reference"],
        terms["organisation"],
        cargo_kg=terms["cargo"][0],
        pieces=terms["cargo"][1],
        together=terms["together"],
        sequence=sequence,
        confirmed=terms["confirmed"] or is_promised,
        promise="made" if is_promised else "",
        booked_at=datetime.fromisoformat(booked_at) if booked_at else None,
        promised_seats=seats if seats < terms["passengers"] else None,
        source="file" if "_export" in value and "day" not in value else "desk",
        listed_on=date.fromisoformat(listed_on) if listed_on else None,
    )


def remaining(value: Value, passengers: int) -> int:
    """How many of a trip's passengers the desk has not cancelled."""
    return min([passengers, *value.get("cancelled", {}).get("remain", {}).values()])


def turn_kept(value: Value, old: str, new: str, cancelled_days: Iterable[str]) -> Value:
    """The `turn` of a trip that moves from one day to another.

    Without it, a cancelled return that is passed would count as a way out that nobody makes.
    """
    turn = min(value.get("turn", old), old)
    return {"turn": turn} if any(turn <= day <= new for day in cancelled_days) else {}


def rebased(
    value: Value, export: Value, desk_wins: bool, others: Callable[[], list[Value]]
) -> tuple[Value, list[Disagreement]]:
    """The desk's changes on top of a new export. A field that one alone changed is that one's.

    `others` gives what is stored of the booking's other trips.
    """
    base = base_of(value)
    if base["names"] is None:  # they were erased, and must not come back
        export = export | {"names": None}
    if export == base:
        return value, []
    new, clashes = {n: f for n, f in value.items() if n not in _PEOPLE} | {"_export": export}, []
    for name in (
        name for name in TERMS if name in new and not _is_same(name, export[name], base[name])
    ):
        is_disputed = not _is_same(name, export[name], value[name])
        clashes += [Disagreement(name, export[name], value[name])] * is_disputed
        if not (is_disputed and desk_wins):
            del new[name]
    if export["day"] != base["day"]:
        cancelled = (standing(other)["day"] for other in others() if "cancelled" in other)
        new |= turn_kept(value, standing(value)["day"], export["day"], cancelled)
    people, disputed = _people(value, export, others)
    if disputed and desk_wins:
        people = _insisted(value, export)
    return new | people, clashes + disputed


def _people(
    value: Value, export: Value, others: Callable[[], list[Value]]
) -> tuple[Value, list[Disagreement]]:
    """The count, the names and the cancellation, which have to fit one another."""
    base, own = base_of(value), {name: value[name] for name in _PEOPLE if name in value}
    count: int = export["passengers"]
    names: list[str] = export["names"] or []
    wanted, clashes = remaining(value, standing(value)["passengers"]), []
    if count != base["passengers"]:
        if wanted != base["passengers"] and not _has_caught_up(value, export, others):
            clashes = [
                Disagreement("passengers", count, wanted) if count != wanted else _OTHER_NAMES
            ]
        is_swap = "names" in own and "passengers" not in own
        own = _as_a_limit(own, count) | ({"names": own["names"]} if is_swap else {})
        if "names" in value and not (is_swap or names) and len(_still_on(value)) <= count:
            own["names"] = _still_on(value)
    if names == (base["names"] or []):
        return own, clashes
    if "names" in own:
        gone = _taken_off(value, others) if count != base["passengers"] else set()
        merged = _merged_names(base["names"] or [], own.pop("names"), names, gone)
        if len(merged) > own.get("passengers", count):
            clashes = clashes or [_OTHER_NAMES]
        elif _folded(merged) != _folded(names):
            own["names"] = merged
    if gone_names := _cancelled_names(own):
        now: list[str] = own.get("names", names)
        before = standing(value)["names"] or []
        own["cancelled"] = own["cancelled"] | {"names": [*_respelt(gone_names, before, now)]}
    return own, clashes


def _has_caught_up(value: Value, export: Value, others: Callable[[], list[Value]]) -> bool:
    """Whether the export has just those whom the desk has left on this trip, or on its way out."""
    wanted = remaining(value, standing(value)["passengers"])
    if not _folded(_cancelled_names(value)).isdisjoint(_folded(export["names"] or ())):
        return False
    if export["passengers"] == wanted:
        return True
    gone = _folded([name for other in others() for name in _cancelled_names(other)])
    by_name = wanted - len(gone & _folded(_still_on(value)))
    cut = (remaining(other, wanted) for other in others() if "cancelled" in other)
    return export["passengers"] in (by_name, *cut)


def _insisted(value: Value, export: Value) -> Value:
    """The desk's passengers whatever the export says. Those whom it has besides are cancelled."""
    terms, cancelled = standing(value), value.get("cancelled")
    pinned = {name: terms[name] for name in _PEOPLE if name in terms}
    pinned |= {"cancelled": cancelled} if cancelled else {}
    if "passengers" in value or not cancelled or export["passengers"] <= terms["passengers"]:
        return pinned
    listed, stay = export["names"] or [], _folded(_still_on(value))
    names = _merged_names(base_of(value)["names"] or [], terms["names"] or [], listed, set())
    own = {"cancelled": cancelled | {"names": [name for name in names if folded(name) not in stay]}}
    return own | ({"names": names} if names != listed else {})


def _cancelled_names(value: Value) -> list[str]:
    return list(value.get("cancelled", {}).get("names", ()))


def _taken_off(value: Value, others: Callable[[], list[Value]]) -> set[str]:
    """The names that the desk has cancelled on a trip, or on the booking's trips before it."""
    day = standing(value)["day"]
    before = () if value.get("kept") else (o for o in others() if standing(o)["day"] < day)
    return _folded([name for each in (value, *before) for name in _cancelled_names(each)])


def _still_on(value: Value) -> list[str]:
    gone = _folded(_cancelled_names(value))
    return [name for name in standing(value)["names"] or () if folded(name) not in gone]


def _as_a_limit(own: Value, count: int) -> Value:
    """A cancellation that takes nobody off the export's count still holds for earlier plans."""
    if "cancelled" in own and remaining(own, count) == count:
        return {"cancelled": own["cancelled"] | {"names": []}}
    return {}


def _merged_names(base: list[str], desk: list[str], export: list[str], gone: set[str]) -> list[str]:
    """Merge the names that the desk and the export have each removed and added.

    A name that the desk swapped in keeps its place. Of the desk's additions, those that are `gone`
    are left out where no place is free for them.
    """
    removed, known = _folded(base) - _folded(desk), _folded(base) | _folded(export)
    added, merged = [name for name in desk if folded(name) not in known], []
    for name in export:
        if folded(name) not in removed:
            merged.append(name)
        elif added:
            merged.append(added.pop(0))
    return merged + [name for name in added if folded(name) not in gone]


def _respelt(gone: list[str], before: list[str], now: list[str]) -> Iterator[str]:
    """The cancelled names as a list has them now. One that was corrected is known by its place."""
    spelt, old = {folded(name): name for name in now}, _folded(before)
    for name in gone:
        if folded(name) in spelt:
            yield spelt[folded(name)]
        elif (
            len(before) == len(now)
            and name in before
            and folded(now[before.index(name)]) not in old
        ):
            yield now[before.index(name)]


def _folded(names: Sequence[str]) -> set[str]:
    return set(map(folded, names))


def _is_same(name: str, one: Any, other: Any) -> bool:
    if name == "organisation":
        return organisation_key(one) == organisation_key(other)
    return bool(one == other)
