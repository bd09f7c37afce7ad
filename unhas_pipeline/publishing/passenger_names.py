"""The names for a day's papers. They are kept in files of their own, never in the store.

A day's file lets its papers be written again, and names follow those who wait to the next day,
after the request file has been archived.
"""

import json
import math
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.identity import but_for_names
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.inputs.bookings.journeys import without
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import drafts
from unhas_pipeline.reports.content.name_lists import NameList, Names, names_aboard, names_waiting
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.files import put
from unhas_pipeline.warehouse.store import Store, WarehousePaths


def name_list_for(folder: DataFolder, store: Store, planned: PlannedDay) -> NameList:
    """The names of a day that is about to be published, in the order in which they get seats."""
    day = planned.problem.day
    on_file, as_published = (
        folder.passenger_names(day),
        kept(store.paths, day, reading.version_of(store.db, day)),
    )
    booked = {r.request_id: r for r in planned.as_planned.booked}
    ids = dict(planned.known_as) | {
        k: r.request_id for k, r in but_for_names(booked.values(), folder.requests(day)).items()
    }
    # Whoever has flown keeps a name, even if the booking's row is gone.
    known = {
        **as_published,
        **{
            ids.get(r.request_id, r.request_id): on_file.get(r.request_id, ())
            for r in folder.requests(day)
        },
        **{key: names for key, names in _carried_over(folder, store, planned).items() if names},
    }
    name_list = {
        r.request_id: _still_booked(folder, store.paths, planned, r, names)
        for r in planned.as_planned.booked
        if (names := known.get(r.request_id))
    }
    for request_id, gone in _boarded(store, planned).items():
        name_list[request_id] = _put_first(gone, name_list.get(request_id, ()))
    return {key: names for key, names in name_list.items() if any(names)}


def _still_booked(
    folder: DataFolder, paths: WarehousePaths, planned: PlannedDay, request: Request, names: Names
) -> Names:
    """A request's names without those whom the desk has taken off it, as far as the plan is too."""
    names += ("",) * (request.passengers - len(names))
    trip, net = folder.journeys.trip_for(request), planned.problem.request.get(request.request_id)
    if trip is None or any(
        p.request_id == request.request_id for p in planned.outcome.plan.gave_up
    ):
        return names
    standing, size = folder.journeys.standing(trip), net.passengers if net else 0
    if request.requested_day < planned.problem.day and trip.value.get("name_changes"):
        names = with_swaps(paths, request, trip.names, standing.gone_names, names)
    left = without(names, standing.gone_names)
    left = without(left, [""] * min(standing.unnamed, len(left) - size))
    return left if len(left) >= size else names


def with_swaps(
    paths: WarehousePaths, request: Request, booked: Names, gone: Names, names: Names
) -> Names:
    """The names of some who wait, after the desk has swapped any since their own day's papers."""
    files = sorted(paths.state.glob(f"names/{request.requested_day}.*.json"))
    then = _read(files[-1]).get(request.booked_id, booked) if files else booked
    # Those papers also lack whoever had cancelled by then, so such names come last.
    new = sorted(without(without(booked, then), names), key=lambda name: name in gone)
    return tuple(new.pop(0) if new and name not in booked else name for name in names)


def keep(paths: WarehousePaths, day: date, version: int, name_list: NameList) -> None:
    """Write the names of a version, or with 0 of the draft, before it is stored."""
    path = _file(paths, day, version)
    path.unlink(missing_ok=True)
    if name_list:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        put(path, json.dumps(dict(name_list), ensure_ascii=False).encode())


def forget_before(paths: WarehousePaths, day: date, version: int) -> None:
    """Delete the names of a day's draft and earlier versions."""
    for earlier in range(version):
        _file(paths, day, earlier).unlink(missing_ok=True)


def kept(paths: WarehousePaths, day: date, version: int) -> NameList:
    """The names of a version. None are known once their file is deleted."""
    return _read(_file(paths, day, version))


def all_kept(paths: WarehousePaths) -> Iterator[tuple[date, int]]:
    """The day and the version of each list of names."""
    for path in sorted(paths.state.glob("names/????-??-??.*.json")):
        yield date.fromisoformat(path.name[:10]), int(path.name.split(".")[1])


def _read(path: Path) -> NameList:
    """The names in one of these files."""
    if not path.exists():
        return {}
    try:
        return {key: tuple(names) for key, names in json.loads(path.read_bytes()).items()}
    except ValueError:
        raise UnhasError(f"{path} is damaged. Delete it to go on without its names.") from None


def _file(paths: WarehousePaths, day: date, version: int) -> Path:
    return paths.state / "names" / f"{day}.{version}.json"


def _last_before(store: Store, day: date) -> tuple[PlannedDay | None, NameList]:
    """The plan that a day's carryover comes from, be it published or a draft, with its names."""
    published = reading.statuses(store.db)
    last = max((d for d in (*published, *drafts.days(store.paths)) if d < day), default=day)
    is_current = last in published and not published[last].stale
    if last != day and not is_current and (draft := drafts.load(store.paths, last)):
        return draft.planned, kept(store.paths, last, 0)
    name_list = kept(store.paths, last, reading.version_of(store.db, last)) if last != day else {}
    return reading.published_day(store.db, last) if name_list else None, name_list


def _carried_over(folder: DataFolder, store: Store, planned: PlannedDay) -> dict[str, Names]:
    """Where others wait than was planned, a request has all the names that it may stand for."""
    day = planned.problem.day
    before, name_list = _last_before(store, day)
    if before is None:
        return {}
    request, plan = before.requests_as_booked, before.outcome.plan
    waiting: dict[str, Names] = {}
    for (request_id, place), names in names_waiting(before.problem, plan, name_list).items():
        key = request[request_id].waiting_at(place).request_id
        waiting[key] = waiting.get(key, ()) + names
    expected = {r.request_id: r.passengers for r in before.left_waiting}

    def of_part(part: Request) -> Names:
        own, fewer = (
            waiting.get(part.request_id, ()),
            expected.get(part.request_id, 0) - part.passengers,
        )
        if not fewer:
            return own
        everyone, trip = _of_booking(part, request, name_list), folder.journeys.trip_for(part)
        left = without(everyone, folder.journeys.standing(trip).gone_names) if trip else everyone
        # The seats of those who cancelled by name have gone to the first who waited.
        return left[-part.passengers :] if len(everyone) - len(left) == fewer else everyone

    carried = (r for r in planned.as_planned.booked if r.requested_day < day and r.passengers)
    return {part.request_id: of_part(part) for part in carried}


def _of_booking(part: Request, requests: Mapping[str, Request], name_list: NameList) -> Names:
    lists = (name_list.get(key, ()) for key, r in requests.items() if r.booked_id == part.booked_id)
    return sum(dict.fromkeys(lists), ())


def _boarded(store: Store, planned: PlannedDay) -> dict[str, Names]:
    """Whom the published papers put on the flights that have left, earliest first."""
    day, past = planned.problem.day, planned.problem.past
    old = reading.published_day(store.db, day) if past else None
    if old is None or past is None:
        return {}
    plan, now = old.outcome.plan, planned.outcome.plan.flight
    left = {now[f.aircraft, f.leg].number: f.departure for f in past.flights}
    name_list = kept(store.paths, day, reading.version_of(store.db, day))
    parties = zip(plan.people_aboard, names_aboard(old.problem, plan, name_list), strict=True)
    boarded = [
        ([left.get(plan.flight[leg].number, math.inf) for leg in party.legs], party, names)
        for party, names in parties
        if plan.flight[party.legs[0]].number in left
    ]
    found: dict[str, Names] = {}
    for _, party, names in sorted(boarded, key=lambda entry: [*entry[0], math.inf]):
        found[party.request_id] = found.get(party.request_id, ()) + names
    return found


def _put_first(first: Names, names: Names) -> Names:
    ahead, rest = [], list(names)
    for name in first:
        if name in rest:
            rest.remove(name)
            ahead.append(name)
    return (*ahead, *rest)
