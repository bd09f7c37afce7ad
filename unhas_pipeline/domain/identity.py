"""Knowing a booking again, although its id is made from what users can correct."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Request

_STAND_IN = re.compile("REF-[0-9A-F]{6}")


def stand_in(reference: str) -> str:
    """The code that takes the place of a reference with a name in it."""
    return f"REF-{hashlib.sha256(reference.casefold().encode()).hexdigest()[:6].upper()}"


def code_of(reference: str) -> str:
    """Give a code that is equal for a reference and for the code that stands in for it."""
    return reference if _STAND_IN.fullmatch(reference) else stand_in(reference)


def coded(request: Request) -> Request:
    """A request as it is whether or not its passengers' names show its reference to hold one."""
    head, found, tail = request.request_id.rpartition(f"/{request.booking_reference}")
    if not request.booking_reference:
        return request
    code = code_of(request.booking_reference)
    request_id = f"{head}/{code}{tail}" if found else request.request_id
    return replace(request, request_id=request_id, booking_reference=code)


def could_have_had(request: Request, request_id: str) -> bool:
    """Whether it has that id, or had it before a name was corrected."""
    head, found, tail = request.request_id.rpartition(f"/{request.booking_reference}")
    reference = request_id.removeprefix(f"{head}/").removesuffix(tail)
    is_alike = bool(found) and request_id == f"{head}/{reference}{tail}"
    return is_alike and code_of(reference) == coded(request).booking_reference


def but_for_names(old: Iterable[Request], new: Iterable[Request]) -> dict[str, Request]:
    """Find the new requests whose id has changed only through a corrected name, by their
    new ids.
    """
    then, now = ({request.request_id: request for request in each} for each in (old, new))
    gone = {coded(r).request_id: r for key, r in then.items() if key not in now}
    return {
        key: replace(r, request_id=was.request_id, booking_reference=was.booking_reference)
        for key, r in now.items()
        if key not in then and (was := gone.pop(coded(r).request_id, None))
    }


def but_for_organisation(old: Iterable[Request], new: Iterable[Request]) -> dict[str, Request]:
    """Find the new requests whose id has changed only through a corrected organisation.

    That is part of the id where there is no reference.
    """

    def terms(request: Request) -> Request:
        return replace(request, request_id="", organisation="", sequence=0)

    then, now = ({r.request_id: r for r in each if not r.booking_reference} for each in (old, new))
    gone = defaultdict(list)
    for request in sorted((then[key] for key in then.keys() - now), key=lambda r: r.sequence):
        gone[terms(request)].append(request.request_id)
    return {
        r.request_id: replace(r, request_id=gone[terms(r)].pop(0))
        for r in sorted(now.values(), key=lambda r: r.sequence)
        if r.request_id not in then and gone[terms(r)]
    }


def renamed(inputs: DayInputs, requests: Mapping[str, Request]) -> DayInputs:
    """Inputs in which these replace the requests with those ids, in all that names them."""

    def name(key: str) -> str:
        return requests[key].request_id if key in requests else key

    problem, overrides, records = inputs.problem, inputs.problem.overrides, inputs.records
    overrides = replace(
        overrides,
        seats=tuple(replace(pin, request_id=name(pin.request_id)) for pin in overrides.seats),
        must_fly=frozenset(map(name, overrides.must_fly)),
    )
    own = tuple(requests.get(request.request_id, request) for request in problem.requests)
    rows = tuple(replace(row, request=name(row.request)) for row in records.cancellations)
    links = (
        each._replace(later=name(each.later), earlier=name(each.earlier)) for each in problem.links
    )
    return replace(
        inputs,
        problem=replace(problem, requests=own, overrides=overrides, links=tuple(links)),
        implied={name(key): count for key, count in inputs.implied.items()},
        records=replace(records, cancellations=rows),
    )
