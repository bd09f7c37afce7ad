"""Taking edits of the bookings, the airports and the fleet into a day without changing its past."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from unhas_pipeline.domain.cancelling import Counts
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.identity import but_for_names, but_for_organisation, coded, renamed
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.records import Cancellation, Records
from unhas_pipeline.domain.words import counted
from unhas_pipeline.planning.flying.day import Events, fly


@dataclass(frozen=True)
class Corrected:
    """A day's inputs and handover in which all who have left are booked as they were."""

    inputs: DayInputs
    handover: Handover
    known_as: dict[str, str]
    warnings: tuple[str, ...] = ()


def with_ids_kept(inputs: DayInputs, handover: Handover, earlier: PlannedDay) -> Corrected:
    """Keep the ids of bookings whose names were corrected, on a day that has not begun."""
    both = earlier.as_planned.booked, inputs.problem.requests
    kept = but_for_names(*both) | but_for_organisation(*both)
    return Corrected(renamed(inputs, kept), handover, {k: r.request_id for k, r in kept.items()})


def with_past_kept(
    inputs: DayInputs, handover: Handover, published: PlannedDay, until: int | None
) -> Corrected:
    """Keep the bookings as they flew, on a day of which some legs may have left."""
    old, moved = published.as_planned.booked, Records((), inputs.records.movements)
    flown = fly(published, Events(old, inputs.problem.network, moved, until))
    gone = {r.request_id: r for r in old if any(each[r.request_id] for each in flown.boarded)}
    kept = but_for_names(old, inputs.problem.requests)
    kept |= but_for_organisation(old, inputs.problem.requests)
    own = {r.request_id: kept.get(r.request_id, r) for r in inputs.problem.requests}
    warnings = [*_recognise(old, gone, own)]
    inputs = renamed(inputs, own)
    booked = {r.request_id: r for r in (*handover.waiting, *inputs.problem.requests)}
    for key, was in gone.items():
        now = booked.get(key, was.reduced_to(0, 0))
        booked[key] = _at_least(was, now, flown.boarded, inputs.records.cancellations)
        if booked[key] != now:
            warnings.append(
                f"{key} was edited after a flight had left with it, so it stays booked with "
                f"{_amount(booked[key])}. Only its record or a no-show corrects what has flown."
            )
    left = [flown.legs[leg] for leg in sorted(flown.actual.facts.left)]
    network = with_past_network(inputs.problem.network, published, left, gone.values())
    day, left_ids = inputs.day, {request.booked_id for request in gone.values()}
    implied = {key: n for key, n in inputs.implied.items() if key not in left_ids}
    implied |= {key: n for key, n in published.implied.items() if key in left_ids}
    return Corrected(
        replace(
            inputs,
            implied=implied,
            problem=replace(
                inputs.problem,
                network=network,
                requests=tuple(r for r in booked.values() if r.requested_day == day),
            ),
        ),
        replace(handover, waiting=tuple(r for r in booked.values() if r.requested_day < day)),
        {key: r.request_id for key, r in own.items() if key != r.request_id},
        tuple(warnings),
    )


def with_past_network(
    now: Network, published: PlannedDay, left: Sequence[Flight], boarded: Iterable[Request] = ()
) -> Network:
    """An aircraft that has flown and is gone from the fleet stays, on the ground."""
    then = published.problem.network
    gone = [then.aircraft[name] for name in sorted({f.aircraft for f in left} - {*now.aircraft})]
    needed = {a.hub: f"{a.name} has flown from its hub there" for a in gone}
    needed |= {r.destination: f"{r.request_id} has left for it" for r in boarded}
    for f in left:
        needed |= dict.fromkeys(
            (f.origin, f.destination), f"leg {f.leg} of {f.aircraft} has used it"
        )
    for code, why in needed.items():
        if code not in now.airport:
            raise UnhasError(
                f"The airports file lacks {code}, but on {published.problem.day} {why}. List it "
                "again; a code can change once no day that has used it is to be planned again."
            )
    return replace(now, fleet=(*now.fleet, *gone), grounded=now.grounded | {a.name for a in gone})


def _recognise(
    old: Sequence[Request], gone: dict[str, Request], own: dict[str, Request]
) -> Iterator[str]:
    """Give those that have left their old ids, in `own`, which has the requests by their new."""
    then = {request.request_id: request for request in old}
    free = {k: r for k, r in own.items() if _terms(then.get(r.request_id)) != _terms(r)}
    lost = gone.keys() - {r.request_id for k, r in own.items() if k not in free}

    def match(likeness: Callable[[Request], object]) -> Iterator[tuple[Request, Request]]:
        alike = defaultdict(list)
        for key, request in free.items():
            alike[likeness(request)].append(key)
        for was in (gone[key] for key in sorted(lost)):
            if keys := alike[likeness(was)]:
                now = free.pop(key := keys.pop(0))
                own[key] = replace(now, request_id=was.request_id)
                lost.remove(was.request_id)
                yield was, now

    _ = [*match(_terms), *match(lambda request: request.request_id)]
    free, others = {k: r for k, r in free.items() if r.request_id not in then}, free
    for was, now in match(_without_reference):
        yield (
            f"{was.request_id} has left, and {now.request_id} is new and otherwise the same, so it "
            "counts as that booking under a corrected reference."
        )
    for key, request in others.items():
        if request.request_id in gone and own[key] is request:  # its id is another's now
            ids = (f"{request.request_id}#{number}" for number in count(2))
            taken = {*then, *(r.request_id for r in own.values())}
            own[key] = replace(request, request_id=next(i for i in ids if i not in taken))


def _terms(request: Request | None) -> Request | None:
    """Give a request without its id, its counts and its place in the queue."""
    return request and replace(coded(request).reduced_to(0, 0), request_id="", sequence=0)


def _without_reference(request: Request) -> Request:
    """The organisation counts as a reference, as it is in the id of one that has none."""
    return replace(request, request_id="", sequence=0, booking_reference="", organisation="")


def _at_least(
    was: Request, now: Request, boarded: Counts, cancellations: Iterable[Cancellation]
) -> Request:
    """Enough for those who have left, and for the cancellations, which must not reach them."""
    key = was.request_id
    rows = [c for c in cancellations if c.request in (key, was.booked_id) and c.reason != "no-show"]
    passengers, pieces = boarded.passengers[key], boarded.pieces[key]
    if any(row.passengers is None for row in rows):
        passengers, pieces = was.passengers, was.pieces
    passengers = min(passengers + sum(row.passengers or 0 for row in rows), was.passengers)
    now = replace(now, passengers=max(now.passengers, passengers))
    if pieces and (now.pieces < pieces or round(now.piece_kg - was.piece_kg, 6)):
        pieces = max(now.pieces, pieces)
        return replace(now, pieces=pieces, cargo_kg=pieces * was.piece_kg)
    return now


def _amount(request: Request) -> str:
    parts = ((request.passengers, "passenger"), (request.pieces, "piece"))
    return " and ".join(counted(*part) for part in parts if part[0])
