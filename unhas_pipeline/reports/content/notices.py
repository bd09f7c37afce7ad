"""What one organisation is told of a day: its own passengers, and nobody else's."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from unhas_pipeline.domain.changes import Change
from unhas_pipeline.domain.demand import Request, organisation_names
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.reports.content.itineraries import Itinerary, Part, itineraries
from unhas_pipeline.reports.content.name_lists import NO_NAMES, NameList, Names
from unhas_pipeline.reports.content.name_lists import spelt as spelt_names
from unhas_pipeline.reports.wording import amount


class Notice(NamedTuple):
    """For an organisation, or for one booking that names none."""

    to: str
    itineraries: list[Itinerary]
    changes: list[Change]
    """Since the version before."""
    withdrawn: dict[tuple[str, int], Request]
    """The parts that an earlier version told of and this has not, by request id and place."""


def notices(
    planned: PlannedDay,
    earlier: Sequence[PlannedDay],
    name_list: NameList,
    rows: Mapping[str, Sequence[Names]],
) -> dict[str, Notice]:
    """By whom they are to, in small letters. One whose bookings are all gone is told so too.

    A request belongs to the organisation that its latest version names. One with neither that nor
    a reference may add up the rows of strangers, whose names `rows` has by request.
    """
    requests = {
        key: r for each in (*earlier, planned) for key, r in each.requests_as_booked.items()
    }
    found, spelt = dict[str, Notice](), organisation_names(requests.values())

    def notice(request_id: str) -> Notice:
        request = requests[request_id]
        to = spelt[request.organisation] or request.booked_id
        return found.setdefault(to.casefold(), Notice(to, [], [], {}))

    before = earlier[-1].outcome.plan if earlier else Plan()
    for itinerary in itineraries(planned, name_list, before):
        notice(itinerary.request.request_id).itineraries.append(itinerary)
    for change in planned.changes:
        if change.kind == "request" and (request := requests.get(change.subject)):
            label = f"{request.booking_reference} {request.origin} to {request.destination}"
            notice(change.subject).changes.append(change._replace(subject=label.strip()))
    for version in earlier:
        for request, parts in itineraries(version, NO_NAMES):
            own = notice(request.request_id)
            still = sum(len(p) for r, p in own.itineraries if r.request_id == request.request_id)
            for place in range(still, len(parts)):
                own.withdrawn[request.request_id, place] = request
    apart = (each for whole in found.values() for each in _apart(whole, rows.get(whole.to, ())))
    return dict(sorted((each.to.casefold(), each) for each in apart))


def _apart(whole: Notice, rows: Sequence[Names]) -> Iterator[Notice]:
    """A notice for each row's passengers, and one without names for the rest."""
    trips = whole.itineraries
    if any(request.organisation or request.booking_reference for request, _ in trips):
        yield whole
        return
    named = dict.fromkeys(name for _, parts in trips for p in parts for name in p.people if name)
    listed = {name for row in rows for name in row}
    groups = [*rows, *((name,) for name in named if name not in listed)]
    has_rest = any(not p.people or "" in p.people for _, parts in trips for p in parts)
    if not named or (len(groups) == 1 and not has_rest):
        yield whole
        return
    for number, group in enumerate([*groups, ("",)], start=1):
        own = [Itinerary(r, [*_parts_for(r, parts, group)]) for r, parts in trips]
        if own := [each for each in own if each.parts]:
            to = f"{whole.to} ({number})" if any(group) else whole.to
            yield whole._replace(to=to, itineraries=own)


def _parts_for(request: Request, parts: Sequence[Part], group: Names) -> Iterator[Part]:
    for part in parts:
        if own := tuple(name for name in part.people if name in group):
            yield part._replace(
                amount=amount(request, len(own), 0), names=spelt_names(own, len(own)), people=own
            )
        elif not part.people and not any(group):
            yield part
